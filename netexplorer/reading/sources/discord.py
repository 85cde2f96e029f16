"""Discord, as DiscordChatExporter writes it in JSON: a file for each channel or thread."""

import re
from collections.abc import Iterator

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import (
    Copies,
    Record,
    chat_messages,
    listed,
    open_json,
    record,
    text,
)
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.same_chats import chat_name, plain_title

_SIGNS = (r"^\s*\{", r'"guild"\s*:\s*\{', r'"channel"\s*:\s*\{', r'"messages"\s*:\s*\[')
# The exporter writes a number where it has no name for the type. 20 and 23 answer a command.
_WRITTEN = {"", "Default", "Reply", "ChatInputCommand", "ContextMenuCommand", "0", "19", "20", "23"}
_ALL_DELETED_ACCOUNTS = "456226577798135808"
_DELETED = "Deleted User"


def read(files: list[File], options: ReadOptions) -> list[Table]:
    exports, roster = [file for file in files if is_export(file)], Roster()

    def posts() -> Iterator[Post]:
        copies, partners = Copies(exports), {}
        ids_by_name: dict[str, set[str]] = {}
        for file in exports:
            copies.next_file()
            chat: Record = {}
            conversation = ""
            with open_json(file) as values:
                for line, message in chat_messages(values, chat, {"channel"}):
                    channel = record(chat.get("channel"))
                    conversation = conversation or _conversation(file, channel, roster)
                    post = _post(file, line, conversation, channel, message, roster)
                    if _is_direct(channel):
                        partners[post.conversation] = text(channel.get("name"))
                        if post.author and not post.skip:
                            roster.members[post.conversation].add(post.author)
                    else:
                        roster.groups.add(post.conversation)
                    author = record(message.get("author"))
                    for key in ("name", "nickname"):
                        ids_by_name.setdefault(text(author.get(key)), set()).add(post.author)
                    yield copies.marked(post, post.id or f"{post.conversation} {post.time}")
        _add_silent_partners(roster, partners, ids_by_name)

    description = "a Discord export; a line is a message"
    return [table_of_posts(exports, description, posts, roster=roster)] if exports else []


def person_id(account: str, conversation: str) -> str:
    """Deleted accounts share one id, so they can be told apart only by where they wrote."""
    return f"{account}/{conversation}" if account == _ALL_DELETED_ACCOUNTS else account


def is_export(file: File) -> bool:
    start = peek(file, 20_000)
    return all(re.search(sign, start) for sign in _SIGNS)


def _is_direct(channel: Record) -> bool:
    return text(channel.get("type")) in ("DirectTextChat", "1")


def _conversation(file: File, channel: Record, roster: Roster) -> str:
    own_id, title = text(channel.get("id")), text(channel.get("name"))
    conversation = own_id or chat_name(title, file)
    signs = ChatSigns("Discord", own_id, plain_title(title), _is_direct(channel), file.name)
    roster.chats[conversation] = signs
    return conversation


def _post(
    file: File, line: int, conversation: str, channel: Record, message: Record, roster: Roster
) -> Post:
    author = _person(record(message.get("author")), conversation, roster)
    time, own_id = text(message.get("timestamp")), text(message.get("id"))
    # A bot that answers a command in a direct chat must not make a group of it.
    is_guest = author in roster.bots and _is_direct(channel) and "interaction" in message
    if is_guest or text(message.get("type")) not in _WRITTEN:
        return Post(file, line, author, time, conversation, skip=Skip.SERVICE)
    reference = record(message.get("reference"))
    parent = "" if reference.get("type") == "Forward" else text(reference.get("messageId"))
    # A thread has the id of the message that began it.
    if not parent and "Thread" in text(channel.get("type")) and own_id != conversation:
        parent = conversation
    mentions = [
        _person(record(user), conversation, roster) for user in listed(message.get("mentions"))
    ]
    return Post(
        file,
        line,
        author,
        time,
        conversation,
        own_id,
        parent,
        mentions=[*filter(None, mentions)],
        content=text(message.get("content")),
    )


def _person(user: Record, conversation: str, roster: Roster) -> str:
    name = text(user.get("name"))
    person = person_id(text(user.get("id")), conversation) or name
    # A webhook, such as a bridge from another chat, writes for many people under one id.
    if user.get("isBot") is True and user.get("discriminator") == "0000":
        person = f"{person}/{name}"
    if name:
        roster.names[person] = name
    if user.get("isBot") is True:
        roster.bots.add(person)
    return person


def _add_silent_partners(
    roster: Roster, partners: dict[str, str], ids_by_name: dict[str, set[str]]
) -> None:
    """A direct chat bears the name of the other person, but not their id."""
    for conversation, name in partners.items():
        members, ids = roster.members[conversation], ids_by_name.get(name, set())
        if name == _DELETED and len(members) == 1 and not members & ids:
            members.add(person := person_id(_ALL_DELETED_ACCOUNTS, conversation))
            roster.names[person] = name
        elif name and len(members) == 1 and not members & ids:
            members.update(ids if len(ids) == 1 else [name])
