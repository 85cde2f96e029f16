"""What was read, what was skipped and why."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from netexplorer.arrays import Floats


class Skip(IntEnum):
    """Why a row is left out. Where several apply, the lowest is reported."""

    COMMENT = 1
    EMPTY = 2
    QUOTING = 3
    MALFORMED = 4
    SURPLUS = 5
    NO_SENDER = 6
    NO_RECIPIENT = 7
    BAD_TIME = 8
    BAD_COUNT = 9
    OUT_OF_RANGE = 10
    SELF = 11

    @property
    def is_fault(self) -> bool:
        return Skip.QUOTING <= self <= Skip.BAD_COUNT

    @property
    def text(self) -> str:
        return _SKIP_TEXTS[self]


_SKIP_TEXTS = {
    Skip.COMMENT: "comment",
    Skip.EMPTY: "empty row",
    Skip.QUOTING: "quotation mark never closed",
    Skip.MALFORMED: "not a JSON record",
    Skip.SURPLUS: "more fields than columns",
    Skip.NO_SENDER: "no sender",
    Skip.NO_RECIPIENT: "no recipient",
    Skip.BAD_TIME: "time missing or unreadable",
    Skip.BAD_COUNT: "count missing, negative or unreadable",
    Skip.OUT_OF_RANGE: "outside the date range",
    Skip.SELF: "sent to oneself",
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
    """Something to check. `choices` are remedies, as in NetExplorerError."""

    text: str
    choices: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class ReadingReport:
    how: tuple[str, ...]
    notices: tuple[Notice, ...]
    rows: int
    skipped: Mapping[str, int]
    examples: tuple[SkippedRow, ...]
    messages_per_period: Floats = field(repr=False)

    @property
    def used(self) -> int:
        return self.rows - sum(self.skipped.values())

    def row_lines(self) -> list[str]:
        counts = f"{self.rows:,} rows: {self.used:,} used, {self.rows - self.used:,} skipped."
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


def shorten(text: str, length: int = 60) -> str:
    """One printable line: a file's control characters must not reach a terminal."""
    line = "".join(char if char.isprintable() else " " for char in text[: length + 1])
    return line if len(line) <= length else line[:length] + "…"
