"""From a forecast for every situation to the logs of a pair's factors.

A silent stretch passes through one gap class after another, so its cost is a few differences of
prefix sums that assume no echo, plus a correction for each echo in it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import FIXED_POINT, Floats, Ints, run_starts, to_fixed_point
from netexplorer.inference.blocks import distinct
from netexplorer.inference.evidence.eprocess import Cells
from netexplorer.inference.questions.ever.rules.base import Bets, bet, default_cap
from netexplorer.inference.questions.ever.rules.situations import (
    Situations,
    situations_of,
    sum_before,
)

# For a rule that holds the tables of all gap classes at once.
MOST_HELD_ENTRIES = 20_000_000


class SituationRule:
    """The Rule for one π. `forecasts` has each gap class with its table."""

    def __init__(
        self, situations: Situations, forecasts: Iterable[tuple[int, Floats]], terms: Bets
    ) -> None:
        self._activity, self._row, self._width = (
            situations.activity,
            situations.row,
            situations.width,
        )
        self._pi, self._cap = terms.pi, terms.max_bet
        self._bet_at_cell = np.zeros(len(self._row) + 1)
        self._loss_before: dict[int, Floats] = {}
        correction = self._place_bets(situations, forecasts)
        self._echo_key = situations.echo_cell * self._width + situations.echo_period
        self._echoes_before = np.concatenate(
            [[0], np.cumsum(np.bincount(situations.echo_cell, minlength=len(self._row)))]
        )
        self._correction_before = np.concatenate([[0], np.cumsum(to_fixed_point(correction))])

    def _place_bets(
        self, situations: Situations, forecasts: Iterable[tuple[int, Floats]]
    ) -> Floats:
        """Fill in the bets of every gap class; return what each silent echo changes."""
        correction = np.zeros(len(situations.echo_slot))
        for gap_class, forecast in forecasts:
            plain, echoed = bet(forecast, self._pi, self._cap)
            ending = np.flatnonzero(situations.last_class == gap_class)
            end_slot = self._row[ending] + self._activity.cell_until[ending]
            heard = np.flatnonzero(situations.echo_class == gap_class)
            slot, hit = situations.echo_slot[heard], situations.echo_hit[heard]
            self._bet_at_cell[ending + 1] = plain.ravel()[end_slot]
            self._bet_at_cell[situations.echo_cell[heard[hit]] + 1] = echoed.ravel()[slot[hit]]
            loss = np.log1p(-self._pi * plain)
            correction[heard] = (np.log1p(-self._pi * echoed) - loss).ravel()[slot] * ~hit
            if loss.any():
                self._loss_before[gap_class] = sum_before(loss).ravel()
        self._bet_at_cell[self._activity.indptr] = 0
        return correction

    def before_arrival(self, until: Ints) -> Floats:
        return np.zeros(len(until))

    def active(self, cells: Cells) -> Floats:
        return np.log1p(self._bet_at_cell[cells] * (1 - self._pi))

    def silent(self, cells: Cells, until: Ints) -> Floats:
        total = self._echo_correction(cells, until)
        row = self._row[cells].astype(np.intp)
        start, end = row + self._activity.cell_period[cells], row + until
        where = np.arange(len(row))
        for gap_class in sorted(self._loss_before):
            reached = np.flatnonzero(end - start > 1 << gap_class)
            if not len(reached):
                break
            start, end, where = start[reached], end[reached], where[reached]
            loss = self._loss_before[gap_class]
            left = np.minimum(start + (2 << gap_class), end)
            total[where] += loss[left] - loss[start + (1 << gap_class)]
        return total

    def _echo_correction(self, cells: Cells, until: Ints) -> Floats:
        first, last = self._echoes_before[:-1][cells], self._echoes_before[1:][cells].copy()
        cut = np.flatnonzero((until < self._activity.cell_until[cells]) & (last > first))
        cell = self._echo_key[first[cut]] // self._width
        last[cut] = np.searchsorted(self._echo_key, cell * self._width + until[cut])
        return (self._correction_before[last] - self._correction_before[first]) / FIXED_POINT


class SituationForecaster(ABC):
    """The Forecaster, for any π. It costs three look-ups for each cell.

    The prefix sums of a stretch split into a part that depends only on where the stretch begins and
    one that depends only on where it ends, given the gap class in which it ends.
    """

    rule: str

    def __init__(self, activity: Activity) -> None:
        self.activity = activity

    @cached_property
    def situations(self) -> Situations:
        return Situations(self.activity, self.rule, MOST_HELD_ENTRIES)

    @abstractmethod
    def forecast(self, where: Any, pi: float) -> Floats:
        """At an index into the axes gap class × echo × count class × period."""

    def of_pair(self, pair: int, levels: Sequence[float]) -> Floats:
        situations = situations_of(self.activity, pair)
        later = np.array([self.forecast(situations, pi) for pi in levels])
        return np.pad(later, ((0, 0), (self.activity.n_periods - later.shape[1], 0)))

    def steps(self) -> "_SituationSteps":
        return _SituationSteps(self)


class _SituationSteps:
    def __init__(self, forecaster: SituationForecaster) -> None:
        self._forecast = forecaster.forecast
        situations, activity = forecaster.situations, forecaster.activity
        self._shape = situations.gap_classes, situations.height, situations.width
        size = situations.height * situations.width

        # Keys number the entries of gap class × count class × period; an echo doubles them.
        row = situations.last_class * np.int32(size) + situations.row
        ends = 2 * (row + activity.cell_until)
        ends[situations.echo_cell[situations.echo_hit]] += 1
        begins, begin_slot = distinct(row + activity.cell_period)
        ends, end_slot = distinct(ends)
        self._end_situations = self._situation(ends // 2, ends % 2)
        bounds = size * np.arange(1, situations.gap_classes)
        self._begins, self._ends = (
            np.split(keys % size, keys.searchsorted(bounds)) for keys in (begins, ends // 2)
        )

        silent = np.flatnonzero(~situations.echo_hit)
        keys = situations.echo_class[silent] * np.int32(size) + situations.echo_slot[silent]
        echoes, self._echo_slot = distinct(keys)
        self._echo_situations = [self._situation(echoes, echo) for echo in (0, 1)]
        self._first_echoes = run_starts(situations.echo_cell[silent])
        echo_slot = np.zeros(len(row), dtype=np.int32)
        hearing = situations.echo_cell[silent[self._first_echoes]]
        echo_slot[hearing] = np.arange(1, len(hearing) + 1)
        # The stretch after one cell belongs to the step to the next.
        self.slots = [np.roll(slot, 1) for slot in (begin_slot, end_slot, echo_slot)]

    def _situation(self, keys: Ints, echo: Ints | int) -> tuple[Any, ...]:
        gap_class, count_class, period = np.unravel_index(keys, self._shape)
        return gap_class, echo, count_class, period

    def tables(self, pi: float) -> list[Ints]:
        highest = pi + default_cap(pi) * pi * (1 - pi)  # the forecast whose bet is the cap

        def loss(where: Any) -> Ints:
            chance = self._forecast(where, pi).clip(pi, highest)
            return to_fixed_point(np.log((1 - chance) / (1 - pi)))

        from_begin, to_end = [], []
        passed = np.zeros(self._shape[1:], dtype=np.int64)  # the lower classes, by where one begins
        for gap_class, (begins, ends) in enumerate(zip(self._begins, self._ends, strict=True)):
            before = sum_before(loss((gap_class, 0)))
            entry, leaving = 1 << gap_class, 2 << gap_class
            passed[:, :-entry] -= before[:, entry:]
            from_begin.append(passed.take(begins))
            to_end.append(before.take(ends))
            passed[:, :-leaving] += before[:, leaving:]

        gain = np.log(self._forecast(self._end_situations, pi).clip(pi, highest) / pi)
        plain, echoed = map(loss, self._echo_situations)
        by_echoes = np.zeros(len(self._first_echoes) + 1, dtype=np.int64)
        np.add.reduceat(
            (echoed - plain).take(self._echo_slot), self._first_echoes, out=by_echoes[1:]
        )
        return [
            np.concatenate(from_begin),
            np.concatenate(to_end) + to_fixed_point(gain),
            by_echoes,
        ]
