"""What the columns of a table hold, judged on a sample."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np

from netexplorer.reading.formats.table import LIST_SEPARATOR, Table
from netexplorer.reading.values.addresses import node_name
from netexplorer.reading.values.looks import (
    are_dates,
    looks_like_clock,
    looks_like_date,
    looks_like_number,
    mostly,
    numbers_in,
)
from netexplorer.reading.vocabulary import has_word
from netexplorer.reading.vocabulary.headers import (
    header_rank,
    hints_at_time,
    names_other_things,
    names_person,
    names_quantity,
    names_reply,
)

MOST_COLUMNS_JUDGED = 60
_ROWS_THAT_SHOW_AN_ID = 10
_IP_ADDRESS = re.compile(r"[0-9]+(\.[0-9]+){3}")
_PHONE_NUMBER = re.compile(r"\+?[0-9 ()-]{7,}")
_AMOUNT = re.compile(r"\D{0,8}\d[\d\s.,'’]{0,30}([eE][+-]?\d+)?\D{0,8}")
_COLOUR = re.compile(r"#[0-9a-fA-F]{6}|rgba?\(.*")
_TRUTHS = {"true", "false", "yes", "no"}
_SHAPES = (
    re.compile(r"\S+@\S+"),
    _PHONE_NUMBER,
    _IP_ADDRESS,
    re.compile(r"[A-Z][a-z]+,? [A-Z][a-z]+"),
)


@dataclass(eq=False)
class Profile:
    """One column."""

    at: int
    header: str  # empty if the table has none
    opening: list[str]  # the filled cells of the first rows, in their order
    raw: list[str]  # a cell for each sampled row

    @cached_property
    def cells(self) -> list[str]:
        names = {cell: node_name(cell[:300].removesuffix(LIST_SEPARATOR)) for cell in {*self.raw}}
        return [names[cell] for cell in self.raw]

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.raw if cell]

    @cached_property
    def uses(self) -> Counter[str]:
        return Counter(filter(None, self.cells))

    @cached_property
    def members(self) -> Counter[str]:
        """The same, with lists of recipients taken apart."""
        found = Counter[str]()
        for cell in self.values:
            parts = re.split(f"[;,{LIST_SEPARATOR}]", cell[:1_000])
            found.update({node_name(cell[:300]), *map(node_name, parts[:20])} - {""})
        return found

    @property
    def distinct(self) -> int:
        return len(self.uses)

    @cached_property
    def is_number(self) -> bool:
        return mostly(looks_like_number, self.values)

    @cached_property
    def is_written_date(self) -> bool:
        return mostly(looks_like_date, self.values)

    @cached_property
    def is_date(self) -> bool:
        return are_dates(self.values)

    @cached_property
    def is_measure(self) -> bool:
        """Fractions, signed numbers, clocks, vectors, colours and yes or no are no names."""
        if self.is_number:
            if names_quantity(self.header) or (self.is_date and hints_at_time(self.header)):
                return True
            numbers = np.array(numbers_in(list(self.uses)[:400]))
            # -1 and -2 may stand for nobody.
            gaps = 2 if len(numbers) > 20 or names_person(self.header) else 1
            return bool((numbers % 1 != 0).mean() > 0.2 or (numbers < 0).sum() > gaps)
        if {*map(str.lower, list(self.uses)[:9])} <= _TRUTHS:
            return True
        is_vector = mostly(lambda value: len(re.findall(r"\d\.\d+[, ]", value)) > 2, self.values)
        # T20 is a clock only after a date.
        is_clock = mostly(lambda v: looks_like_clock(v) and v[0] not in "Tt", self.values)
        is_colour = mostly(_COLOUR.fullmatch, self.values)
        return is_vector or self.is_written_date or is_clock or is_colour

    @cached_property
    def is_text(self) -> bool:
        spread = self.values[:: 1 + len(self.values) // 200]
        words = [value.split() for value in spread if not re.search(r"\w@\w|;|\x1f", value)]
        long = sum(len(each) > 4 for each in words)
        phrases = sum(len(each) > 1 and all(w.islower() for w in each[1:]) for each in words)
        varies = len({*map(len, words)}) > 1
        return bool(spread) and long + phrases * varies >= 0.3 * len(spread)

    @cached_property
    def counts_rows(self) -> bool:
        numbers = numbers_in(self.opening)
        return len(numbers) > 3 and all(b == a + 1 for a, b in pairwise(numbers))

    @property
    def is_row_number(self) -> bool:
        return self.at == 0 and self.counts_rows and self.is_unique

    @cached_property
    def is_sorted(self) -> bool:
        """Files that were joined step back now and then."""
        steps = np.diff(numbers_in(self.opening))
        rising, falling = int((steps > 0).sum()), int((steps < 0).sum())
        return max(rising, falling) > 20 * min(rising, falling)

    @property
    def is_unique(self) -> bool:
        return self.distinct == len(self.values) >= _ROWS_THAT_SHOW_AN_ID

    @property
    def names_other_things(self) -> bool:
        return names_other_things(self.header)

    @cached_property
    def shape(self) -> int | None:
        """Which of the usual forms of a name it has."""
        names = list(self.uses)
        return next((at for at, form in enumerate(_SHAPES) if mostly(form.fullmatch, names)), None)

    @cached_property
    def outline(self) -> str:
        """What most of its values come to, with runs of letters as a and of digits as 0."""
        outlines = Counter(
            re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name)) for name in list(self.uses)[:100]
        )
        return next((form for form, uses in outlines.items() if 2 * uses > outlines.total()), "")

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The least and the greatest number, or length of a name."""
        sizes = numbers_in(self.values) if self.is_number else [*map(len, self.uses)]
        return min(sizes, default=0), max(sizes, default=0)

    @property
    def is_ip_address(self) -> bool:
        return self.shape == _SHAPES.index(_IP_ADDRESS)

    @cached_property
    def is_phone_number(self) -> bool:
        """Ids and byte counts are digits too, so a header or a prefix must say so."""
        header = self.header
        is_named = has_word(header, "headers.phones") and not self.names_other_things
        is_dialled = mostly(re.compile(r"\+\d|0[1-9]|00[1-9]").match, self.values)
        return (
            self.shape == _SHAPES.index(_PHONE_NUMBER)
            and (is_named or is_dialled)
            and not self.is_written_date
        )

    @cached_property
    def lists_addresses(self) -> bool:
        return sum(len(value) < 999 and value.count("@") > 1 for value in self.values) > 1

    @cached_property
    def holds_amounts(self) -> bool:
        return mostly(_AMOUNT.fullmatch, self.values) and not self.is_written_date

    @property
    def has_cents(self) -> bool:
        return self.holds_amounts and mostly(re.compile(r"\d[.,]\d\d?\D*$").search, self.values)

    @property
    def is_a_code(self) -> bool:
        """Such as 0 and 1, or 1 to 7."""
        is_short = all(value.isdecimal() and len(value) < 3 for value in self.uses)
        return is_short and self.distinct < 10 and not has_word(self.header, "amounts.money")

    def sorts(self, other: "Profile") -> bool:
        """Whether it puts the other column's values into a few classes."""
        return 1 < self.distinct < other.distinct and self.follows(other)

    def follows(self, other: "Profile", repeats: int = 8) -> bool:
        """Whether the other column's value, where it recurs, nearly always fixes this one's."""
        rows = [both for both in zip(other.cells, self.cells, strict=True) if all(both)]
        keys = len(dict(rows))
        return len(rows) - keys >= repeats and len(set(rows)) - keys <= keys // 20


def worth_judging(columns: list[Profile]) -> list[Profile]:
    """Of a wide table, the first columns, and later ones whose header names a role."""
    roles = "time", "author", "source", "text", "conversation"
    later = [
        column
        for column in columns[MOST_COLUMNS_JUDGED:]
        if names_reply(column.header)
        or any(header_rank(column.header, role) is not None for role in roles)
    ]
    return columns[:MOST_COLUMNS_JUDGED] + later[:MOST_COLUMNS_JUDGED]


_PROFILES: WeakKeyDictionary[Table, list[Profile]] = WeakKeyDictionary()


def profiles(table: Table) -> list[Profile]:
    """Rows from all over the file count: the first rows of a sorted log have one sender."""
    if table not in _PROFILES:
        rows = table.sample + (table.later_rows() if table.later_rows else [])
        _PROFILES[table] = [
            Profile(at, name if table.has_header else "", table.values(at), [r[at] for r in rows])
            for at, name in enumerate(table.columns)
        ]
    return _PROFILES[table]
