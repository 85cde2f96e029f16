"""Two columns as sender and recipient, and what can be measured of them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from scipy.special import pdtr

from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.vocabulary.headers import are_plain_opposites, are_twins, shared_words

OVERLAP = 0.3
_SHARE_OF_LOOPS = 0.3
_BY_CHANCE = 0.002
_RESEMBLANCE = 0.3


@dataclass(eq=False)
class Pair:
    source: Profile
    target: Profile
    beside: Sequence[Profile] = ()  # the table's other columns
    comes_first: bool = False  # after at most a row number and the time

    @property
    def columns(self) -> tuple[Profile, Profile]:
        return self.source, self.target

    @cached_property
    def rows(self) -> list[tuple[str, str]]:
        return [row for row in zip(self.source.cells, self.target.cells, strict=True) if all(row)]

    @cached_property
    def overlap(self) -> float:
        """Senders are recipients too: the share of either column that the other has as well."""
        a, b = (c.uses if c.is_number else c.members for c in self.columns)
        shares = [
            sum(uses for name, uses in own.items() if name in other) / max(len(column.values), 1)
            for column, own, other in ((self.source, a, b), (self.target, b, a))
        ]
        # Any small numbers lie among other numbers, so for those both shares must be high.
        return min(1.0, min(shares) if self.are_numbers else sum(shares) / 2)

    @property
    def are_numbers(self) -> bool:
        return self.source.is_number and self.target.is_number

    @cached_property
    def loops(self) -> int:
        return sum(a == b for a, b in self.rows)

    @cached_property
    def _loops_by_chance(self) -> float:
        a, b = (Counter(side) for side in zip(*self.rows, strict=True)) if self.rows else ({}, {})
        return sum(uses * b.get(name, 0) for name, uses in a.items()) / max(len(self.rows), 1)

    @property
    def loops_by_chance(self) -> bool:
        """People seldom write to themselves. Two ratings agree as often as chance has it."""
        return self.loops >= max(3, self._loops_by_chance / 2) and not self.keeps_partners

    @cached_property
    def keeps_partners(self) -> bool:
        """Whether the same pairs recur more than with the recipients dealt out anew."""
        rows = [row for row in self.rows if row[0] != row[1]]
        dealt = [(row[0], rows[at * 7_919 % len(rows) - 1][1]) for at, row in enumerate(rows)]
        real, by_chance = (len({frozenset(row) for row in each}) for each in (rows, dealt))
        return real + 6 < 0.85 * by_chance

    @property
    def acts_like_people(self) -> bool:
        few = self.loops <= self._loops_by_chance / 4
        avoids_loops = few and pdtr(self.loops, self._loops_by_chance) < _BY_CHANCE
        return self.overlap >= OVERLAP / 2 and (avoids_loops or self.keeps_partners)

    @property
    def is_backed(self) -> bool:
        shares_names = self.overlap >= OVERLAP and not self.are_numbers
        return self.acts_like_people or shares_names or self._is_described

    @cached_property
    def _is_described(self) -> bool:
        """Whether two other columns say the same of either end, such as its class."""
        return any(
            a is not b and Pair(a, b).overlap >= OVERLAP
            for a, b in product(*([c for c in self.beside if c.sorts(end)] for end in self.columns))
        )

    @property
    def describes_others(self) -> bool:
        names = [
            c for c in self.beside if c not in self.columns and not (c.is_measure or c.is_text)
        ]
        return self.loops_by_chance and all(any(map(end.sorts, names)) for end in self.columns)

    @property
    def are_alike(self) -> bool:
        return self.source.shape is not None and self.source.shape == self.target.shape

    @cached_property
    def resemblance(self) -> float:
        """From 0 to 1. In a short log few names recur, but both ends still spell them alike."""
        a, b = self.columns
        if not a.outline or a.outline != b.outline or 3 * self.loops > len(self.rows):
            return 0
        lows, highs = zip(a.extent, b.extent, strict=True)
        shared = (min(highs) - max(lows) + 1) / (max(highs) - min(lows) + 1)
        variety = min(a.distinct, b.distinct) / max(a.distinct, b.distinct)
        return 1 if self.are_alike and not self.are_numbers else max(shared, 0) * variety

    @property
    def looks_alike(self) -> bool:
        return self.resemblance >= _RESEMBLANCE

    @property
    def are_twins(self) -> bool:
        return are_twins(self.source.header, self.target.header)

    @cached_property
    def are_plain_opposites(self) -> bool:
        """As home_team and away_team are. Numbers under a bare home and away may be scores."""
        a, b = self.source.header, self.target.header
        if not are_plain_opposites(a, b) or self.is_mostly_loops:
            return False
        has_numbers = self.source.is_number or self.target.is_number
        return bool(shared_words(a, b)) or not has_numbers

    @property
    def is_mostly_loops(self) -> bool:
        return self.loops > len(self.rows) / 2

    @property
    def are_one_kind(self) -> bool:
        return self.overlap >= OVERLAP or self.are_alike or self._is_described

    @property
    def has_many_loops(self) -> bool:
        return self.loops > max(2, _SHARE_OF_LOOPS * len(self.rows))

    @property
    def is_mutual(self) -> bool:
        """Whether many pairs come both ways round, which those of two kinds cannot."""
        pairs = [*dict.fromkeys(self.rows)]
        dealt = [(a, pairs[at * 7_919 % len(pairs) - 1][1]) for at, (a, _) in enumerate(pairs)]
        real, by_chance = (
            sum((b, a) in each for a, b in each if a != b) for each in ({*pairs}, {*dealt})
        )
        return real > 2 * by_chance + 6

    @property
    def may_be_numbered_apart(self) -> bool:
        """Then a number meets itself just as often as chance has it."""
        is_chance = max(3, self._loops_by_chance / 2) <= self.loops <= 2 * self._loops_by_chance
        return self.are_numbers and is_chance and not (self.are_twins or self.is_mutual)

    @property
    def is_far_fetched(self) -> bool:
        has_id = any(
            (column.is_unique and (column.counts_rows or not self.looks_alike))
            or column.distinct == 1
            for column in self.columns
        )
        return has_id or self.describes_others or self.is_mostly_loops

    def groups(self, other: "Pair") -> bool:
        """Whether it only sorts the other's people into classes, as banks do accounts."""
        ends = zip(self.columns, other.columns, strict=True)
        return all(own is not theirs and own.sorts(theirs) for own, theirs in ends)

    def is_same_as(self, other: "Pair") -> bool:
        """Whether both give one network, as ids and as names."""
        return all(
            a is b or (a.follows(b, 1) and b.follows(a, 1))
            for a, b in zip(self.columns, other.columns, strict=True)
        )
