"""What was read, what was skipped and why."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum, auto
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

from netexplorer.arrays import Floats
from netexplorer.people import NamesById
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.words import counted

PREVIEW_ROWS = 3


class Skip(IntEnum):
    """Why a row is left out. Where several apply, the lowest is reported."""

    COMMENT = auto()
    EMPTY = auto()
    FILTERED = auto()
    NAMELESS = auto()
    SERVICE = auto()
    DUPLICATE = auto()
    UNDELIVERED = auto()
    ANONYMOUS = auto()
    QUOTING = auto()
    MALFORMED = auto()
    SURPLUS = auto()
    UNKNOWN_KIND = auto()
    NO_SENDER = auto()
    NO_RECIPIENT = auto()
    BAD_TIME = auto()
    BAD_END = auto()
    BAD_AMOUNT = auto()
    HUGE_AMOUNT = auto()
    BAD_COUNT = auto()
    OUT_OF_RANGE = auto()
    NO_AMOUNT = auto()
    OTHER_CURRENCY = auto()
    OTHER_SIGN = auto()
    EXCLUDED = auto()
    MASS_MAIL = auto()
    LARGE_CONVERSATION = auto()
    PARENT_MISSING = auto()
    UNLINKED = auto()
    SELF = auto()
    SAME_GROUP = auto()

    @property
    def is_fault(self) -> bool:
        return Skip.QUOTING <= self <= Skip.BAD_COUNT

    @property
    def text(self) -> str:
        return _SKIP_TEXTS[self]


_SKIP_TEXTS = {
    Skip.COMMENT: "comment",
    Skip.EMPTY: "empty row",
    Skip.FILTERED: "left out by the filter",
    Skip.NAMELESS: "of a kind that names no second party",
    Skip.SERVICE: "service message",
    Skip.DUPLICATE: "copy of a message already read",
    Skip.UNDELIVERED: "not delivered",
    Skip.ANONYMOUS: "withheld number or deleted account",
    Skip.QUOTING: "quotation mark never closed",
    Skip.MALFORMED: "not a JSON record",
    Skip.SURPLUS: "more fields than columns",
    Skip.UNKNOWN_KIND: "of a type that tells no direction",
    Skip.NO_SENDER: "no sender",
    Skip.NO_RECIPIENT: "no recipient",
    Skip.BAD_TIME: "time missing or unreadable",
    Skip.BAD_END: "end unreadable, or before the start",
    Skip.BAD_AMOUNT: "amount unreadable",
    Skip.HUGE_AMOUNT: "amount infinite or absurdly large",
    Skip.BAD_COUNT: "count missing, negative or unreadable",
    Skip.OUT_OF_RANGE: "outside the date range",
    Skip.NO_AMOUNT: "amount 0 or empty",
    Skip.OTHER_CURRENCY: "amount in another currency or unit",
    Skip.OTHER_SIGN: "amount of the other sign",
    Skip.EXCLUDED: "from or to someone who is left out",
    Skip.MASS_MAIL: "sent to more people than the cap allows",
    Skip.LARGE_CONVERSATION: f"in a conversation of more than {MAX_MEMBERS} people",
    Skip.PARENT_MISSING: "reply to a message that is not in the log",
    Skip.UNLINKED: "addressed to nobody in particular",
    Skip.SELF: "sent to oneself",
    Skip.SAME_GROUP: "sent within one group",
}


class SkippedRow(NamedTuple):
    file: str
    line: int
    reason: str
    content: str

    def __str__(self) -> str:
        return f"{self.file}, line {self.line:,}: {shorten(self.content, 100)}"


@dataclass(frozen=True)
class Notice:
    """Something to check. `choices` and `about` are remedies, as in NetExplorerError."""

    text: str
    choices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    about: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class ReadingReport:
    how: tuple[str, ...]
    notices: tuple[Notice, ...]
    rows: int
    skipped: Mapping[str, int]
    examples: tuple[SkippedRow, ...]
    messages_per_period: Floats = field(repr=False)
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)  # text, by node
    likely_aliases: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    period_reason: str = ""  # why this period, if it was chosen for the user
    likely_amounts: tuple[str | int, ...] = ()  # unused columns, as the option would name them
    merged_names: NamesById = field(default_factory=dict, repr=False)  # that gave way to a node's
    display_names: NamesById = field(default_factory=dict, repr=False)  # beside mail addresses
    link_account: str = ""  # how many messages each link accounts for

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """One that an earlier release pickled lacks the newer fields."""
        factories = {each.name: each.default_factory for each in fields(self)}
        vars(self).update({name: make() for name, make in factories.items() if callable(make)})
        vars(self).update(state)

    @property
    def used(self) -> int:
        return self.rows - sum(self.skipped.values())

    def row_lines(self) -> list[str]:
        counts = (
            f"{counted(self.rows, 'row')}: {self.used:,} used, {self.rows - self.used:,} skipped."
        )
        return [counts, *describe_skips(self.skipped, self.examples)]

    def __str__(self) -> str:
        notices = (f"Check: {notice.text}" for notice in self.notices)
        return "\n".join([*self.how, *self.row_lines(), *notices])


def describe_skips(counts: Mapping[str, int], examples: tuple[SkippedRow, ...]) -> list[str]:
    lines = []
    for reason, count in counts.items():
        lines.append(f"  {count:,} × {reason}")
        lines += [f"      {row}" for row in examples if row.reason == reason]
    return lines


def listing(values: Iterable[str], most: int = 6) -> str:
    """A column's values in a sentence, such as "'failed', 'pending' or empty"."""
    words = [repr(shorten(value, 30)) if value else "empty" for value in islice(values, most + 1)]
    *first, last = [*words[:most], "others"] if len(words) > most else words or ["nothing"]
    return f"{', '.join(first)} or {last}" if first else last


def shorten(text: str, length: int = 60) -> str:
    """One printable line: a file's control characters must not reach a terminal."""
    line = "".join(char if char.isprintable() else " " for char in text[: length + 1])
    return line if len(line) <= length else line[:length] + "…"
