"""How far two stretches agree in the time that both cover. Two exports of one log agree fully."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints, ranks_within, run_starts
from netexplorer.reading.overlap.stretches import Stretch

_NEARLY_ALL = 0.9  # a few messages may have been deleted between two exports
_TWINS_THAT_CONVINCE = 5


@dataclass(frozen=True)
class Agreement:
    twins: int  # rows that both have
    fewer: int  # the rows in the shared time, on the side with fewer
    more: int
    is_instant: bool  # they share only one day or second, which may have been cut in two

    @property
    def is_contained(self) -> bool:
        """One has nearly all that the other has."""
        return self.twins > 0 and self.twins >= _NEARLY_ALL * self.fewer

    @property
    def is_mutual(self) -> bool:
        return self.twins > 0 and self.twins >= _NEARLY_ALL * self.more

    @property
    def is_ample(self) -> bool:
        return self.twins >= _TWINS_THAT_CONVINCE

    @property
    def convinces(self) -> bool:
        return self.is_mutual or (self.is_contained and self.is_ample)

    @property
    def conflicts(self) -> bool:
        return not self.is_instant and 2 * self.twins < self.fewer


class Agreements:
    """Between all stretches at once. Rows are twins if they are equal in the columns of `key`."""

    def __init__(self, rows: pd.DataFrame, key: list[str], stretches: int) -> None:
        from scipy import sparse

        group = groups_of(rows, key)
        stretch = rows["stretch"].to_numpy()
        slot, _ = pd.factorize(group * len(rows) + turns(group * stretches + stretch))
        shape = len(rows), stretches
        has = sparse.csr_array((np.ones(len(rows), np.int64), (slot, stretch)), shape)
        self._twins = sparse.triu(has.T @ has, 1).todok()

    def pairs(self, least: int = 1) -> list[tuple[int, int]]:
        """The numbers of the stretches that have so many twins."""
        return [(int(a), int(b)) for (a, b), twins in self._twins.items() if twins >= least]

    def between(self, one: Stretch, other: Stretch) -> Agreement:
        low, high = max(one.first, other.first), min(one.last, other.last)
        if low > high:
            return Agreement(0, 0, 0, False)
        twins = self._twins.get(tuple(sorted((one.number, other.number))), 0)
        if low == high:
            fewer, more = sorted(each.rows_within(low, low) for each in (one, other))
            return Agreement(int(twins), fewer, more, True)
        # Either may have only a part of the first and the last day.
        ends = sum(min(one.rows_within(at, at), other.rows_within(at, at)) for at in (low, high))
        fewer, more = sorted(each.rows_within(low + 1, high - 1) for each in (one, other))
        return Agreement(int(twins), ends + fewer, ends + more, False)


def groups_of(rows: pd.DataFrame, key: list[str]) -> Ints:
    return np.asarray(rows.groupby(key, sort=False).ngroup())


def turns(kinds: Ints) -> Ints:
    """How many of its kind come before each. Rows that are alike pair off one by one, so a third
    in the same second has no twin."""
    order, turn = np.argsort(kinds, kind="stable"), np.empty(len(kinds), np.int64)
    turn[order] = ranks_within(np.diff(run_starts(kinds[order]), append=len(kinds)))
    return turn
