"""Files that were sent in a chat. They are no part of the log, whatever they hold."""

import re
from collections import defaultdict

from netexplorer.reading.files.file import File
from netexplorer.reading.sources import discord, messenger, telegram, whatsapp

# Where Telegram, Messenger and DiscordChatExporter put them, below the chat's own folder.
_THEIR_FOLDER = re.compile(r"(?:chats/chat_\d+/)?(?:files|media|[^/]+_Files)/")
_SLACKS_FOLDER = re.compile(r"/__uploads/")
_JSON_CHATS = (telegram.is_export, messenger.is_export, discord.is_export)


def attached_files(files: list[File]) -> set[File]:
    """With the members of attached archives, and with an unreadable archive beside a chat."""
    in_folder = defaultdict(list)
    for file in files:
        in_folder[file.folder].append(file)
    found = {file for file in files if _SLACKS_FOLDER.search(file.name)}
    has_chat: dict[str, bool] = {}
    named: dict[str, dict[str, File]] = {}

    def is_attached(file: File, folder: str, path: str) -> bool:
        if folder not in named:
            named[folder] = whatsapp.attachments(in_folder[folder])
        if named[folder].get(path.partition("/")[0], file) is not file:
            return True
        if not (_THEIR_FOLDER.match(path) or file.fault):
            return False
        if folder not in has_chat:
            has_chat[folder] = any(map(_is_chat, in_folder[folder]))
        return has_chat[folder] and file.is_member

    for file in files if len(files) > 1 else []:
        parts = file.name.split("/")
        places = (("/".join(parts[:at]), "/".join(parts[at:])) for at in range(len(parts)))
        if any(is_attached(file, folder, path) for folder, path in places if folder in in_folder):
            found.add(file)
    return found


def _is_chat(file: File) -> bool:
    return whatsapp.is_export(file) or any(is_export(file) for is_export in _JSON_CHATS)
