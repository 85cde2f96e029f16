"""Claims that a tie or a person changed, and the step-up that confirms some of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints, run_starts
from netexplorer.inference.changes.settings import FACTORS
from netexplorer.inference.evidence.two_sides import Side, log_gap, log_gap_bound
from netexplorer.inference.selection.support import largest_set
from netexplorer.inference.selection.weighted import log_bar, size_for_weighted, supported


class Claims(NamedTuple):
    """A row for each way in which a subject, a pair or a person, may have changed."""

    subject: Ints
    series: Ints  # tells a subject's claims apart: a person's k, or the mark
    rose: Flags
    higher: Side  # the later side of a rise, and the earlier side of a fall
    lower: Side
    trend: Floats  # the ratio of the lower side to the higher that counts as no change
    log_weight: Floats

    @classmethod
    def joined(cls, parts: Sequence["Claims"]) -> "Claims":
        def column(*pieces: Any) -> Any:
            if isinstance(pieces[0], Side):
                return Side(*map(np.concatenate, zip(*pieces, strict=True)))
            return np.concatenate(pieces)

        return cls(*map(column, *parts))

    def take(self, rows: Ints) -> "Claims":
        columns: list[Any] = [column.take(rows) for column in self]
        return Claims(*columns)

    @property
    def before(self) -> Side:
        return Side(*np.where(self.rose, self.lower, self.higher))

    @property
    def after(self) -> Side:
        return Side(*np.where(self.rose, self.higher, self.lower))

    def log_e(self, factor: float) -> Floats:
        return log_gap(self.higher, self.lower, self.trend / factor)

    def log_bound(self, factor: float) -> Floats:
        return log_gap_bound(self.higher, self.lower, self.trend / factor)

    def best(self, log_e: Floats) -> Ints:
        """Each subject's row with the largest weighted value."""
        order = np.lexsort((-(log_e + self.log_weight), self.subject))
        return order[run_starts(self.subject[order])]

    def pointing_right(self, factor: float) -> "Claims":
        """Those that the observed rates bear out. The others have E ≤ 1."""
        return self.take(np.flatnonzero(self.higher.rate * self.trend > self.lower.rate * factor))

    def hopeful(self, factor: float, alpha: float) -> "Claims":
        """Without rows that could be in no self-supporting set, at this factor or a higher."""
        claims = self.pointing_right(factor)
        # The weighted value alone is judged, since it alone decides between a subject's rows.
        need = size_for_weighted(claims.log_bound(factor) + claims.log_weight, alpha)
        return claims.take(np.flatnonzero(largest_set(need)))


class Selected(NamedTuple):
    claims: Claims  # one for each subject
    log_e: Floats

    @classmethod
    def among(cls, claims: Claims, factor: float, alpha: float) -> "Selected":
        log_e = claims.log_e(factor)
        rows = claims.best(log_e)
        rows = rows[supported(log_e[rows], claims.log_weight[rows], alpha)]
        return cls(claims.take(rows), log_e[rows])


class Largest(NamedTuple):
    """The highest factor at which each subject's change is confirmed, and in which series."""

    factor: Floats
    series: Ints


class Weighed(NamedTuple):
    """One subject's likeliest change, with its evidence and its threshold at each of `factors`."""

    claim: Claims
    factors: tuple[float, ...]
    log_e: Floats
    log_threshold: Floats


@dataclass(frozen=True, eq=False)
class Confirmed:
    """The changes by at least `factor`. Arrays have a value for each subject, in their order."""

    hopeful: Claims
    factor: float
    alpha: float

    @classmethod
    def among(cls, claims: Claims, factor: float, alpha: float) -> "Confirmed":
        return cls(claims.hopeful(factor, alpha), factor, alpha)

    @cached_property
    def _selected(self) -> Selected:
        return Selected.among(self.hopeful, self.factor, self.alpha)

    @cached_property
    def _by_factor(self) -> dict[float, Selected]:
        selected, claims = {self.factor: self._selected}, self.hopeful
        for factor in FACTORS[FACTORS.index(self.factor) + 1 :]:
            claims = claims.hopeful(factor, self.alpha)
            selected[factor] = Selected.among(claims, factor, self.alpha)
        return selected

    @property
    def claims(self) -> Claims:
        return self._selected.claims

    @property
    def log_e(self) -> Floats:
        return self._selected.log_e

    def __len__(self) -> int:
        return len(self.log_e)

    @cached_property
    def largest(self) -> Largest:
        largest = Largest(np.empty(len(self)), self.claims.series.copy())
        for factor, (claims, _) in self._by_factor.items():
            _, rows, theirs = np.intersect1d(
                2 * self.claims.subject + self.claims.rose,
                2 * claims.subject + claims.rose,
                return_indices=True,
            )
            largest.factor[rows], largest.series[rows] = factor, claims.series[theirs]
        return largest

    @cached_property
    def ranking(self) -> Ints:
        """The rows, the largest change first, and of equal ones the surest."""
        return np.lexsort((-self.log_e, -self.largest.factor))

    def holds(self, rows: Ints) -> Flags:
        """Which rows of a view hold on their own: the guarantee covers these as a set."""
        return supported(self.log_e[rows], self.claims.log_weight[rows], self.alpha)

    def weigh(self, own: Claims) -> Weighed:
        """`own` has all the rows of one subject, confirmed or not."""
        claim = own.take(own.best(own.log_e(self.factor)))
        ways = own.take(np.flatnonzero(own.rose == claim.rose[0]))
        sizes = [
            len(claims.subject) + (claim.subject[0] not in claims.subject)
            for claims, _ in self._by_factor.values()
        ]
        return Weighed(
            claim,
            tuple(self._by_factor),
            np.array([ways.log_e(factor).max() for factor in self._by_factor]),
            np.array([log_bar(size, claim.log_weight[0], self.alpha) for size in sizes]),
        )
