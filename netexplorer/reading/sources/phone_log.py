"""A phone's messages and calls. They name only the other party, and the owner is one more node."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import OWNER, ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Copies, utc_time
from netexplorer.reading.sources.posts import STATUS, Post, table_of_posts

SECONDS = "Seconds"  # the heading of a call's length
_NO_NUMBER = ("", "null", "-1", "-2", "-3", "insert-address-token", "unknown", "private")
_NO_NAME = ("", "null", "(Unknown)")
_NUMBER = re.compile(r"\+?[0-9\s().\-]+")
_SHORTEST_NUMBER = 7  # that can be told again with a country code before it
_FROM, _TO, _CC, _BCC = "137", "151", "130", "129"  # the types of an MMS's addresses


class Way(Enum):
    IN = auto()
    OUT = auto()


class Outcome(NamedTuple):
    way: Way | None
    status: str
    skip: int = 0


RECEIVED, SENT = Outcome(Way.IN, "received"), Outcome(Way.OUT, "sent")
UNSENT = Outcome(Way.OUT, "not sent", Skip.UNDELIVERED)
NO_MESSAGE = Outcome(None, "", Skip.SERVICE)
UNKNOWN = Outcome(None, "", Skip.UNKNOWN_KIND)
# By Android's own numbers. 3 to 6 are a draft, the outbox, a failure and the queue.
_MESSAGE_BOXES = {"1": RECEIVED, "2": SENT} | dict.fromkeys("3456", UNSENT)
_CALL_TYPES = {
    "1": Outcome(Way.IN, "answered"),
    "2": Outcome(Way.OUT, "dialled"),
    "3": Outcome(Way.IN, "missed"),
    "4": Outcome(Way.IN, "voicemail"),
    "5": Outcome(Way.IN, "rejected"),
    "6": Outcome(Way.IN, "blocked"),
    "7": Outcome(Way.IN, "answered"),
}


class Entry(NamedTuple):
    line: int
    time: str
    kind: str  # such as SMS or call
    outcome: Outcome
    others: Sequence[str]  # in a group, they may include the owner's own number
    sender: str = ""  # if it is named apart from the others
    contact: str = ""  # the address book's name for the only other party
    seconds: str = ""
    text: str = ""
    addressed: Sequence[str] = ()  # those of an MMS's recipients who may be the owner


class Parties(NamedTuple):
    sender: str
    recipients: list[str]
    addressed: list[str]  # as in an Entry


def android_message(box: str) -> Outcome:
    return _MESSAGE_BOXES.get(box, UNKNOWN)


def android_call(kind: str) -> Outcome:
    return _CALL_TYPES.get(kind, UNKNOWN)


def android_time(number: str) -> str:
    """Milliseconds, but seconds for an MMS. Some apps write a date instead."""
    if not number.isdecimal():
        return number
    return utc_time(number, 1_000 if len(number) > 10 else 1) if number.strip("0") else ""


def is_mms_report(kind: str) -> bool:
    """Of a delivery, or that a message was read."""
    return kind in ("134", "135", "136")


def mms_parties(addresses: Iterable[tuple[str, str]]) -> Parties:
    """From each address and its type."""
    listed = [(address, kind) for address, kind in addresses if _plain(address)]
    sender = next((address for address, kind in listed if kind == _FROM), "")
    recipients = [address for address, kind in listed if kind in (_TO, _CC, _BCC)]
    # Google Messages files RCS as MMS, with the owner in To and all others, the sender too, in Cc.
    to = [address for address, kind in listed if kind == _TO]
    return Parties(sender, recipients, to if (sender, _CC) in listed else recipients)


def phone_table(
    files: list[File],
    description: str,
    entries: Callable[[File], Iterator[Entry]],
    options: ReadOptions,
) -> Table:
    roster, owner = Roster(), options.owner or OWNER

    @cache
    def numbers() -> _Numbers:
        return _Numbers((entry for file in files for entry in entries(file)), owner, roster)

    def posts() -> Iterator[Post]:
        copies = Copies(files)
        for file in files:
            copies.next_file()
            for entry in entries(file):
                post = _post(file, entry, numbers().person, owner)
                yield copies.marked(post, post.conversation, entry.kind, entry.time, entry.text)

    details = ["Kind", STATUS, SECONDS]
    table = table_of_posts(
        files,
        f"{description} of one owner, called {owner!r} here; a line is a message or a call",
        posts,
        roster=roster,
        links=("recipient",),
        details=details,
    )
    table.has_owner = True
    return table


def _post(file: File, entry: Entry, person: Callable[[str], str], owner: str) -> Post:
    way, status, skip = entry.outcome
    others = [each for each in dict.fromkeys(map(person, entry.others)) if each not in ("", owner)]
    if way is Way.OUT:
        author, recipients = owner, others or [*filter(None, map(person, entry.others))][:1]
    else:
        author = person(entry.sender) or (others[0] if len(others) == 1 else "")
        recipients = [owner, *(each for each in others if each != author)]
    return Post(
        file,
        entry.line,
        author,
        entry.time,
        ", ".join(sorted({author, *recipients} - {owner})),
        recipients=recipients,
        content=entry.text,
        skip=skip or (0 if author and recipients else Skip.ANONYMOUS),
        details=[entry.kind, status, entry.seconds],
    )


class _Numbers:
    """Who is behind each spelling of a number, which takes a pass over all the entries."""

    def __init__(self, entries: Iterator[Entry], owner: str, roster: Roster) -> None:
        seen, own, contacts = set[str](), {_plain(owner)}, {}
        for entry in entries:
            sender, others = _plain(entry.sender), [*filter(None, map(_plain, entry.others))]
            seen.update(others, [sender])
            own.add(_own_number(entry))
            if len(others) == 1 and entry.contact not in _NO_NAME:
                contacts[others[0]] = entry.contact
        self._full = _with_country_codes(seen | own)
        self._own, self._owner = {self._full.get(each, each) for each in own - {""}}, owner
        roster.names |= {self.person(number): name for number, name in contacts.items()}
        roster.names.pop(owner, None)

    def person(self, written: str) -> str:
        number = _plain(written)
        number = self._full.get(number, number)
        return self._owner if number in self._own else number


def _own_number(entry: Entry) -> str:
    """The owner's number, if the entry gives it away. Some phones put the other's in its place."""
    sender = _plain(entry.sender)
    if entry.outcome.way is Way.OUT:
        return "" if _endings([sender]) <= _endings(entry.others) else sender
    # It arrived, so the owner is among its recipients: the only one, or the one who is no other.
    others = _endings([sender, *(entry.others if entry.addressed[1:] else ())])
    own = [number for number in entry.addressed if not _endings([number]) <= others]
    return _plain(own[0]) if sender and len(own) == 1 else ""


def _endings(numbers: Sequence[str]) -> set[str]:
    return {_plain(number)[-_SHORTEST_NUMBER:] for number in numbers}


def _plain(written: str) -> str:
    text = written.strip().removesuffix("/TYPE=PLMN")
    if text.lower() in _NO_NUMBER:
        return ""
    return re.sub(r"[^\d+]", "", text) if _NUMBER.fullmatch(text) else text


def _with_country_codes(numbers: set[str]) -> dict[str, str]:
    """A phone notes a number as it was dialled, and again as the network gives it."""
    by_ending = defaultdict(list)
    for number in numbers:
        if len(number) >= _SHORTEST_NUMBER and number.lstrip("+").isdecimal():
            by_ending[number[-_SHORTEST_NUMBER:]].append(number)
    found = {}
    for alike in (each for each in by_ending.values() if 1 < len(each) < 100):
        for number in (each for each in alike if not each.startswith("+")):
            digits = number.lstrip("0")
            fitting = [each for each in alike if re.fullmatch(rf"[+0]*\d{{0,3}}{digits}", each)]
            if len({each.lstrip("+0") for each in fitting} - {digits}) <= 1:
                found[number] = max(fitting, key=lambda n: (len(n.lstrip("+0")), n[0] == "+", n))
    return found
