"""The situations by which the learned and the seasonal rule class a pair, and their tallies.

A situation is a gap class (floor log2 of the periods since the pair was last active), a count class
(floor log2 of its active periods) and whether there is an *echo*: the reverse pair was active in
the last two periods. A table for one gap class has the axes echo × count class × period.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.blocks import ranges


class Tally(NamedTuple):
    """How many pairs were in each situation of one gap class, and how many of them were active."""

    gap_class: int
    hits: Ints
    trials: Ints


class Situations:
    """Where every cell, and every echo, lies in the tables. Nothing here depends on π."""

    def __init__(self, activity: Activity, rule: str, most_entries: int) -> None:
        self.activity = activity
        self.width = activity.n_periods + 1
        log2 = _floor_log2(np.arange(self.width))
        self.height = int(log2[activity.active_periods.max(initial=1)]) + 1
        if self.height * self.width * (int(log2[-1]) + 1) > most_entries:
            raise NetExplorerError(
                f"{activity.n_periods:,} periods are too many for the {rule} rule. "
                "Choose longer periods, a shorter date range, or the adaptive rule."
            )
        start, until = activity.cell_period, activity.cell_until
        # A *slot* is a place in a flat table of count class × period. Each cell's row begins here.
        self.row = log2[activity.cell_rank + 1].astype(np.int32) * self.width
        # The gap class in which the silence after each cell ends.
        self.last_class = log2[until - start]
        self.gap_classes = int(self.last_class.max(initial=0)) + 1

        self.echo_cell, self.echo_period = _find_echoes(activity)
        self.echo_class = log2[self.echo_period - start[self.echo_cell]]
        self.echo_slot = self.row[self.echo_cell] + self.echo_period
        self.echo_hit = self.echo_period == until[self.echo_cell]

    def tallies(self) -> Iterator[Tally]:
        """From the highest gap class down. Each period's own counts, not running totals."""
        start, until = self.activity.cell_period, self.activity.cell_until
        outlasting = self._count(start[:0])  # stretches that go beyond this class, by start
        for gap_class in reversed(range(self.gap_classes)):
            ending = np.flatnonzero(self.last_class == gap_class)
            row = self.row[ending]
            hits = self._count(row + until[ending])
            entering = outlasting + self._count(row + start[ending])
            change = _delay(entering, 1 << gap_class) - _delay(outlasting, 2 << gap_class)
            trials = np.cumsum(change - _delay(hits, 1), axis=1)
            outlasting = entering

            heard = np.flatnonzero(self.echo_class == gap_class)
            slot = self.echo_slot[heard]
            echo_trials, echo_hits = self._count(slot), self._count(slot[self.echo_hit[heard]])
            yield Tally(
                gap_class,
                np.array([hits - echo_hits, echo_hits], dtype=np.int32),
                np.array([trials - echo_trials, echo_trials], dtype=np.int32),
            )

    def _count(self, slots: Ints) -> Ints:
        return np.bincount(slots, minlength=self.height * self.width).reshape(self.height, -1)


def situations_of(activity: Activity, pair: int) -> tuple[Ints, Ints, Ints, Ints]:
    """One pair's gap class, echo, count class and period, in every period after its first."""
    active = activity.periods_of(pair)
    period = np.arange(active[0] + 1, activity.n_periods)
    count = np.searchsorted(active, period)
    reverse = int(activity.find_pairs(activity.target[[pair]], activity.source[[pair]])[0])
    spoken = activity.periods_of(reverse) if reverse >= 0 else active[:0]
    echo = np.searchsorted(spoken, period) > np.searchsorted(spoken, period - 2)
    return _floor_log2(period - active[count - 1]), echo.astype(np.intp), _floor_log2(count), period


def sum_before(table: np.ndarray) -> np.ndarray:
    """Each period's total over strictly earlier periods: this is what forbids looking ahead."""
    return _delay(np.cumsum(table, axis=-1), 1)


def _delay(table: np.ndarray, periods: int) -> np.ndarray:
    delayed = np.zeros_like(table)
    delayed[..., periods:] = table[..., :-periods]
    return delayed


def _floor_log2(counts: Ints) -> Ints:
    return (np.frexp(counts.clip(min=1))[1] - 1).astype(np.int8)


def _find_echoes(activity: Activity) -> tuple[Ints, Ints]:
    """Each period in which a pair that has been active hears an echo, and its latest cell before.

    They come in the order of the cells. An undirected pair is its own reverse.
    """
    reverse = activity.find_pairs(activity.target, activity.source)
    listeners = np.flatnonzero(reverse >= 0)
    counts = activity.active_periods[reverse[listeners]]
    listener = np.repeat(listeners, counts)
    spoken_cell = ranges(activity.indptr[reverse[listeners]], counts)
    spoken = activity.cell_period[spoken_cell]
    audible = np.flatnonzero(spoken + 2 > activity.first_period[listener])
    listener, spoken = listener[audible], spoken[audible]

    period = np.column_stack([spoken + 1, spoken + 2])
    # The second period is left to the next cell if that one follows at once.
    wanted = period < activity.n_periods
    wanted[:, 1] &= activity.cell_until[spoken_cell[audible]] > period[:, 0]
    wanted[:, 0] &= spoken >= activity.first_period[listener]
    kept = np.flatnonzero(wanted)
    period, stride = period.ravel()[kept], np.int64(activity.n_periods)
    cell_key = activity.cell_pair * stride + activity.cell_period
    return np.searchsorted(cell_key, listener[kept // 2] * stride + period) - 1, period
