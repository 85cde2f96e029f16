"""Discord, as DiscordChatExporter writes it in CSV. It has no replies, only mentions by name."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.formats.quoted import quoted_rows
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Copies
from netexplorer.reading.sources.discord import person_id
from netexplorer.reading.sources.display_names import unknown_mentions
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.same_chats import chat_name, first_exports
from netexplorer.reading.values.ids import digest

_HEADER = re.compile(r"(AuthorID.)?Author([,;\t])Date.Content.Attachments(.Reactions)?\2?\n")
# As in "Server - Category - general [123].csv"; a direct chat lies in "Direct Messages".
_FILE_NAME = re.compile(r"(?P<server>[^/]+?) - [^/]* \[(?P<channel>\d+)\][^/]*$")
_SERVICE = re.compile(
    r"Joined the server\.|Pinned a message\.|Started a thread\.|Left the group\."
    r"|Started a call( that lasted [\d,]+ minutes)?\.|Changed the channel (icon\.|name[.:].*)"
    r"|(Added|Removed) (a recipient|.{1,40} (to|from) the group)\."
)
_DISCRIMINATOR = re.compile(r"#\d{4}$")
_AFTER_AT_SIGN = re.compile(r"(?<![\w<])@([^@\n]+)")
_RAW_MENTION = re.compile(r"<@!?(\d+)>")


class _Message(NamedTuple):
    line: int
    account: str
    name: str
    time: str
    content: str


class _Export:
    def __init__(self, file: File, header: re.Match[str], options: ReadOptions) -> None:
        self.file, self.has_ids, self._separator = file, bool(header[1]), header[2]
        self._text = open_text(file, options.encoding)
        named = _FILE_NAME.search(file.name.rpartition("/")[2])
        self.channel = named["channel"] if named else ""
        self.is_in_server = bool(named and named["server"] != "Direct Messages")

    def messages(self) -> Iterator[_Message]:
        for line, fields, _ in quoted_rows(self._text, self._separator, has_header=True):
            cells = [*fields, "", "", ""] if self.has_ids else [fields[0], *fields, "", ""]
            yield _Message(line, _account(self.file, line, cells[0]), *cells[1:4])

    def opening(self) -> str:
        """What a later export of the whole chat has in common with this one."""
        return digest(" ".join(message.time for message in islice(self.messages(), 3)))[:8]


def read(files: list[File], options: ReadOptions) -> list[Table]:
    starts = ((file, _HEADER.match(peek(file, 400).replace('"', ""))) for file in files)
    exports, roster = (
        [_Export(file, header, options) for file, header in starts if header],
        Roster(),
    )
    if not exports:
        return []
    firsts = first_exports(
        [export.channel and export for export in exports],
        lambda at: ((each.account, each.time, each.content) for each in exports[at].messages()),
    )
    chats = [exports[at] for at in firsts]
    names = {chat: chat.channel or chat_name("", chat.file) for chat in set(chats)}
    for chat, name in names.items():
        roster.chats[name] = ChatSigns("Discord", chat.channel, file=chat.file.name)
        if chat.is_in_server:
            roster.groups.add(name)
    own_files = [export.file for export in exports]

    def posts() -> Iterator[Post]:
        copies, texts = Copies(own_files), set[str]()
        for export, chat in zip(exports, chats, strict=True):
            copies.next_file()
            place = chat.channel or chat.opening()
            for line, account, name, time, content in export.messages():
                author = person_id(account, place)
                roster.names[author] = _DISCRIMINATOR.sub("", name) or author
                post = Post(
                    export.file,
                    line,
                    author,
                    time,
                    names[chat],
                    mentions=_RAW_MENTION.findall(content) if export.has_ids else (),
                    text=content,
                    content=content,
                    skip=Skip.SERVICE if _SERVICE.fullmatch(content) else 0,
                )
                if "@" in content:
                    texts.update(f"@{piece[:100]}" for piece in _AFTER_AT_SIGN.findall(content))
                yield copies.marked(post, post.conversation, time, content)
        roster.unknown_mentions = unknown_mentions(texts, set(roster.names.values()))

    return [table_of_posts(own_files, "a Discord export", posts, roster=roster, bytes_per_post=150)]


def _account(file: File, line: int, account: str) -> str:
    if re.fullmatch(r"\d[.,]?\d*E\+\d\d", account):
        raise NetExplorerError(
            f"{file.name}, line {line:,}: a spreadsheet has rounded the author's id to {account}, "
            "so people cannot be told apart. Use the file as it was exported."
        )
    return account
