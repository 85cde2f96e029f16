"""Slack's workspace export: a folder for each conversation, and in it a file for each day."""

import re
from collections.abc import Iterator
from contextlib import suppress

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.jsonstream import JsonStream
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import open_unchecked, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import (
    Copies,
    Record,
    open_json,
    record,
    text,
    utc_time,
)
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.slack_workspace import SLACKBOT, Workspace, lists_dms, shown_name

_LIST_OF_RECORDS = re.compile(r"\s*\[\s*\{")
_STAMP = re.compile(r"\d{9,10}\.\d{6}")
_MENTION = re.compile(r"<@([UW][A-Z0-9]+)(?:>|\|[^<>]{0,99}>?)")
_DAY_FILE = re.compile(r"/\d{4}-\d\d-\d\d\.json$")
_BOOKKEEPING = re.compile(
    r"(^|/)(integration_logs|canvases|lists|file_conversations|huddle_transcripts|content_flags"
    r"|channels|groups|dms|mpims)\.json$"
)
_WRITTEN = {
    "", "thread_broadcast", "reply_broadcast", "me_message", "file_share", "file_comment",
    "bot_message",
}  # fmt: skip


def read(files: list[File], options: ReadOptions) -> list[Table]:
    firsts = {file: _first_record(file) for file in files}
    days = [file for file in files if _is_message(firsts[file])]
    if not days:
        return []
    workspace = Workspace()
    rest = {file: first for file, first in firsts.items() if not _is_message(first)}
    others = [file for file, first in rest.items() if _read_listing(file, first, workspace)]
    # These are empty, or damaged, which reading them will say.
    days += [
        f for f, first in rest.items() if _DAY_FILE.search(f.name) and (not first or "ts" in first)
    ]
    if workspace.direct and not any(file.folder for file in days):
        raise NetExplorerError(
            f"{days[0].name} was given without its folder, which tells whose conversation it is. "
            "Give Slack's export as the zip, or as the folder that it unpacks to."
        )

    def posts() -> Iterator[Post]:
        copies = Copies(days)
        for file in days:
            copies.next_file()
            conversation, seen = workspace.conversation_of(file), set()
            with open_json(file) as values:
                for line, item in values.items():
                    post = _post(file, line, conversation, record(item), workspace)
                    # Tools that fetch a channel and then its threads get some messages twice.
                    key = post.id, post.author, post.content
                    skip = (
                        workspace.why_outside(post) or post.skip or Skip.DUPLICATE * (key in seen)
                    )
                    seen.add(key)
                    yield copies.marked(post._replace(skip=skip) if skip else post, post.id)

    description = "a Slack export; a line is a message"
    return [table_of_posts(days + others, description, posts, roster=workspace.roster)]


def _read_listing(file: File, first: Record, workspace: Workspace) -> bool:
    """Whether it is one of the export's lists. Those of people and conversations are taken in."""
    if "id" in first and {"profile", "is_bot"} & first.keys():
        workspace.read_users(file)
    elif "id" in first and ({"members", "is_archived"} & first.keys() or lists_dms(file)):
        workspace.read_conversations(file)
    else:
        return bool(_BOOKKEEPING.search(file.name))
    return True


def _first_record(file: File) -> Record:
    """Only what tells the kind of file, as there may be very many."""
    with suppress(NetExplorerError):
        if _LIST_OF_RECORDS.match(peek(file, 200)):
            with open_unchecked(file) as stream:
                first = record(next(JsonStream(file, stream).items())[1])
            return {key: first[key] if key in ("type", "ts") else None for key in first}
    return {}


def _is_message(first: Record) -> bool:
    is_log = bool({"to", "recipient", "recipients", "receiver", "target"} & first.keys())
    has_stamp = bool(_STAMP.fullmatch(text(first.get("ts"))))
    return has_stamp and first.get("type") == "message" and not is_log


def _post(file: File, line: int, conversation: str, message: Record, workspace: Workspace) -> Post:
    roster, person = workspace.roster, workspace.person
    stamp, subtype = text(message.get("ts")), text(message.get("subtype"))
    author = person(text(message.get("user") or record(message.get("comment")).get("user")))
    if not author:
        author, subtype = workspace.bot(message), subtype or "bot_message"
    if subtype not in _WRITTEN:
        skip = Skip.DUPLICATE if subtype == "message_changed" else Skip.SERVICE
        return Post(file, line, author, utc_time(stamp), conversation, skip=skip)
    if author and author not in roster.names:
        names = shown_name(record(message.get("user_profile"))), text(message.get("username"))
        if name := names[0] or names[1] or shown_name(record(message.get("bot_profile"))):
            roster.names[author] = name
        if subtype == "bot_message" or message.get("bot_id"):
            roster.bots.add(author)
    thread = text(message.get("thread_ts"))
    parent = text(message.get("parent_user_id") or record(message.get("root")).get("user"))
    is_root, content = thread == stamp, text(message.get("text"))
    return Post(
        file,
        line,
        author,
        utc_time(stamp),
        conversation,
        f"{conversation}/{stamp}",
        f"{conversation}/{thread}" if thread and not is_root else "",
        "" if is_root or parent == SLACKBOT else person(parent),
        [*map(person, [*_MENTION.findall(content), *_mentions_in(message.get("blocks"))])],
        content=_MENTION.sub(lambda at: f"@{roster.names.get(person(at[1]), at[1])}", content),
    )


def _mentions_in(blocks: object) -> Iterator[str]:
    """Beside blocks, a message's text is only a fallback, and may be empty."""
    waiting = [blocks]
    while waiting:
        match waiting.pop():
            case {"type": "user", "user_id": str(user)}:
                yield text(user)
            case {"type": "mrkdwn", "text": str(words)}:
                yield from _MENTION.findall(words)
            case dict(block):
                waiting += [part for part in block.values() if isinstance(part, dict | list)]
            case list(parts):
                waiting += parts
