"""Marks: the few dates at which a log may be cut after looking at it.

One error budget is shared among all the windows between marks, so fewer marks leave more for each.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from math import ceil, comb

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.calendar import DAY, HOUR, Calendar, Period
from netexplorer.windows import Window

MOST_PIECES = 48


@dataclass(frozen=True)
class Marks:
    """`bounds` has 0, then each mark, then T. A *piece* runs from one bound to the next."""

    bounds: tuple[int, ...]
    piece: Period

    @property
    def unit(self) -> str:
        """A piece in words: "week", or "2 steps"."""
        return str(self.piece)

    @property
    def periods(self) -> tuple[int, ...]:
        """The marks themselves: each is the first period of a piece."""
        return self.bounds[1:-1]

    def __len__(self) -> int:
        return len(self.bounds) - 2

    def nearest(self, period: int) -> int:
        """The nearest mark, the earlier of two. There must be one."""
        return _nearest(self.periods, period)

    def snap(self, window: Window) -> Window:
        """With each end on its nearest bound. If they would meet, the piece in its middle."""
        start, stop = _nearest(self.bounds, window.start), _nearest(self.bounds, window.stop)
        if start < stop:
            return Window(start, stop)
        piece = np.searchsorted(self.bounds, (window.start + window.stop - 1) // 2, side="right")
        return Window(self.bounds[piece - 1], self.bounds[piece])

    def share(self, window: Window) -> float:
        """A snapped window's part of the budget.

        Those with both, one and neither of the log's ends get a third each, split equally.
        """
        own_ends = (window.start != self.bounds[0]) + (window.stop != self.bounds[-1])
        return 1 / (3 * (1, 2 * len(self), comb(len(self), 2))[own_ends])

    def around(self, mark: int, pieces: int) -> Window:
        """So many pieces each way, cut short at the log's ends."""
        place = self.bounds.index(mark)
        return Window(
            self.bounds[max(place - pieces, 0)], self.bounds[min(place + pieces, len(self) + 1)]
        )


@lru_cache(maxsize=32)
def marks_of(calendar: Calendar) -> Marks:
    """At each new period, hour, day, week, month, quarter or year: the finest that will do."""
    length, period = calendar.length, calendar.period
    if length > MOST_PIECES:
        for unit, number in _numbered_units(calendar):
            marks = np.flatnonzero(np.diff(number) > 0) + 1
            if 0 < len(marks) < MOST_PIECES:
                return Marks((0, *marks.tolist(), length), Period(1, unit))
    step = ceil(length / MOST_PIECES)
    return Marks((*range(0, length, step), length), replace(period, count=step * period.count))


def _numbered_units(calendar: Calendar) -> Iterator[tuple[str, Ints]]:
    """For ever longer units, the number of the one in which each period starts."""
    if calendar.clock == "steps":
        return
    starts = calendar.starts(np.arange(calendar.length))
    seconds = starts.astype(np.int64)
    yield "hour", seconds // HOUR
    yield "day", seconds // DAY
    if calendar.clock == "elapsed":
        yield "week", seconds // (7 * DAY)
        return
    yield "week", (seconds + 3 * DAY) // (7 * DAY)  # 1970 began three days after a Monday
    months = starts.astype("datetime64[M]").astype(np.int64)
    yield "month", months
    yield "quarter", months // 3
    yield "year", months // 12


def _nearest(bounds: tuple[int, ...], period: int) -> int:
    return min(bounds, key=lambda bound: abs(bound - period))
