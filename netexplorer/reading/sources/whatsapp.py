"""WhatsApp's exported chats, from Android and iOS: a text file for each."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import partial

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import open_text, open_unchecked, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip, shorten
from netexplorer.reading.sources.chats import ASSISTANT, Copies
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.same_chats import chat_name, first_exports, plain_title
from netexplorer.reading.sources.whatsapp_chat import Chat, Line
from netexplorer.reading.sources.whatsapp_lines import FORMS, clock_text, date_text, plain
from netexplorer.reading.values.dates import EPOCH, read_dates, readings

# Programs write logs with the same opening.
_NO_NAME = re.compile(r"\b(DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|TRACE)\b|[\t=]|->|→|^<|\[\d+\]")
_MORE_CELLS = re.compile(r"\d(,| \D+ )\D+$")  # after the clock, where one word may mean PM
_NAMED_MENTION = re.compile("@\u2068([^\u2068\u2069]{1,100})\u2069")
_NUMBER_MENTION = re.compile(r"(?<!\w)@(\d{7,15})\b")
# Android writes `a.zip (file attached)` and iOS `<attached: a.zip>`, in the phone's language.
_ATTACHMENT = re.compile(r": ([^:/]{1,255}) \([^()]{1,40}\)$|<[^<>:]{1,40}: ?([^<>/]{1,255})>")


def read(files: list[File], options: ReadOptions) -> list[Table]:
    chats = [Chat(open_text(f, options.encoding), form) for f in files if (form := _form(f))]
    if not chats:
        return []
    roster, orders = Roster(), [_date_order(chat) for chat in chats]
    # Phones differ. While they agree, one chat may settle the order of another's dates.
    if len({*orders} - {None}) < 2:
        orders = [None] * len(chats)
    exports = [chat.text.file for chat in chats]

    def messages(at: int) -> Iterator[tuple[str, str, str]]:
        posts = _posts(chats[at], "", orders[at])
        return ((post.author, post.time, words) for post, words in posts if not post.skip)

    # With no ids, a copy is the same words at the same time among the same people.
    firsts = first_exports([chat.members for chat in chats], messages)
    names = {at: chat_name(chats[at].title, exports[at]) for at in set(firsts)}
    for chat, first in zip(chats, firsts, strict=True):
        _enrol(chat, names[first], roster)

    def posts() -> Iterator[Post]:
        copies = Copies(exports)
        for chat, first, order in zip(chats, firsts, orders, strict=True):
            copies.next_file()
            for post, words in _posts(chat, names[first], order):
                if "@" in post.text:  # whose numbers these are shows only once all are read
                    roster.unknown_mentions.update(_NUMBER_MENTION.findall(post.text))
                yield copies.marked(post, post.conversation, post.time, words)

    table = table_of_posts(exports, "a WhatsApp export", posts, roster=roster, bytes_per_post=70)
    table.notices += [notice for chat in chats for notice in chat.notices]
    return [table]


def is_export(file: File) -> bool:
    return file.name.lower().endswith(".txt") and _form(file) is not None


def attachments(files: list[File]) -> dict[str, File]:
    """The names of the files that were sent in the chats among these, each with its chat."""
    found = {}
    for chat in filter(is_export, files):
        with open_unchecked(chat) as stream:
            for line in iter(partial(stream.readline, limits.MAX_LINE_LENGTH), ""):
                if "(" in line or "<" in line:
                    for android, ios in _ATTACHMENT.findall(plain(line[:1_000])):
                        found[android or ios] = chat
    return found


def _enrol(chat: Chat, conversation: str, roster: Roster) -> None:
    roster.members[conversation] = set(chat.members)
    if chat.is_group:
        roster.groups.add(conversation)
    if chat.title or conversation not in roster.chats:
        is_direct = bool(chat.title) and len(chat.members) < 3 and conversation not in roster.groups
        roster.chats[conversation] = ChatSigns(
            "WhatsApp", "", plain_title(chat.title), is_direct, chat.text.file.name
        )


def _form(file: File) -> re.Pattern[str] | None:
    opening = peek(file, 1_000).lstrip().split("\n")[:3]
    stamps = (form.match(line) for line in opening for form in FORMS)
    if not (first := next(filter(None, stamps), None)):
        return None
    lines = peek(file, 200_000).split("\n")
    rests = [line[stamp.end() :] for line in lines if (stamp := first.re.match(line))]
    authors = [rest.partition(": ")[0] for rest in rests if ": " in rest]
    if not authors or 2 * sum(bool(_NO_NAME.search(name)) for name in authors) >= len(authors):
        return None
    is_announced = any("WhatsApp" in text or "\u200e" in text for text in (file.name, *rests))
    if not clock_text(first["clock"]) and _MORE_CELLS.search(first["clock"]):
        return None
    return first.re if is_announced or 4 * len(authors) >= len(rests) else None


def _date_order(chat: Chat) -> str | None:
    with suppress(NetExplorerError):
        return read_dates([date_text(day) or "" for day in chat.dates], None)[1]
    return None


def _posts(chat: Chat, conversation: str, order: str | None) -> Iterator[tuple[Post, str]]:
    """Each with its words."""
    file, days = chat.text.file, {day: _day(day, order) for day in chat.dates}
    by_number = {re.sub(r"\D", "", name): name for name in chat.writers if name.startswith("+")}
    for line in chat.lines():
        day, clock = days.get(line.date), clock_text(line.clock)
        if not (day and clock):
            raise _unknown_time(file, line)
        post = Post(
            file, line.number, line.author, f"{day} {clock}", conversation, content=line.text
        )
        if chat.is_service(line):
            post = post._replace(author="", skip=Skip.SERVICE)
        elif "@" in line.text:
            mentions = _mentions(line.text, chat.writers, by_number)
            post = post._replace(mentions=mentions, text=_NAMED_MENTION.sub("", line.text))
        yield post, line.text


def _mentions(words: str, writers: set[str], by_number: dict[str, str]) -> list[str]:
    """An unknown number is left to the aliases: it may be someone who writes under a name."""
    names = [plain(name) for name in _NAMED_MENTION.findall(words)]
    # Someone who is no contact writes as `~ Ada`, and is mentioned as `~Ada`.
    names = [name if name in writers else re.sub(r"^~ ?", "~ ", name) for name in names]
    names += [by_number.get(number, "") for number in _NUMBER_MENTION.findall(words)]
    return [name for name in names if name not in ("", "all", ASSISTANT)]


def _day(written: str, order: str | None) -> str | None:
    day = date_text(written)
    number = readings(day).get(order) if day and order else None
    return day if number is None else date.fromordinal(number + EPOCH).isoformat()


def _unknown_time(file: File, line: Line) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name}, line {line.number:,}: the time {shorten(plain(line.date + line.clock))!r} "
        "is in a calendar or a language that is not known. Set the phone to the Gregorian "
        "calendar and the 24-hour clock, and export the chat again."
    )
