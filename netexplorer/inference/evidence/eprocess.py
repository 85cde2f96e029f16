"""Every pair's e-process, in logs, at a cost that follows the active cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Protocol

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import FIXED_POINT, Floats, Ints, run_starts, to_fixed_point
from netexplorer.inference.blocks import for_each, sum_within
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.inference.selection.stepup import TIE

# Small enough for the temporaries to stay in the processor's cache, and large enough for threads.
_BLOCK_CELLS = 1 << 17


Cells = slice | Ints


class Rule(Protocol):
    """One way to bet on one Activity, given as logs of the factors 1 + λ(X - π).

    The λ of a period may depend on earlier periods only.
    """

    def before_arrival(self, until: Ints) -> Floats:
        """Summed over the periods before `until`, for a pair that has not yet been active."""

    def active(self, cells: Cells) -> Floats:
        """In the cells' own periods."""

    def silent(self, cells: Cells, until: Ints) -> Floats:
        """Summed over the silent periods after each cell and before `until`."""


@dataclass(frozen=True)
class Stopped:
    """For each pair: the period in which it stopped, or NEVER, and log E then, or at the end."""

    period: Ints
    log_e: Floats


class EProcess:
    def __init__(self, activity: Activity, rules: list[Rule], shares: tuple[int, ...]) -> None:
        """The mean of the rules' products, each with its share of the starting wealth."""
        self._activity, self._rules, self._shares = activity, rules, shares
        products = [_running_product(activity, rule) for rule in self._rules]
        self._rules_at_cell = [at_cell for at_cell, _ in products]
        self.at_cell = self._mean(self._rules_at_cell)
        self.at_end = self._mean([at_end for _, at_end in products])

    def after(self, cells: Ints, period: Ints) -> Floats:
        """log E at the end of `period`, where each cell is its pair's latest by then."""
        return self._mean(
            [
                at_cell[cells] + rule.silent(cells, period + 1)
                for rule, at_cell in zip(self._rules, self._rules_at_cell, strict=True)
            ]
        )

    def path(self, pair: int) -> Floats:
        """One pair's log E at the end of every period, never stopped."""
        active = self._activity.periods_of(pair)
        waiting, later = np.split(np.arange(self._activity.n_periods), active[:1])
        latest = self._activity.indptr[pair] + np.searchsorted(active, later, side="right") - 1
        lead_in = self._mean([rule.before_arrival(waiting + 1) for rule in self._rules])
        return np.concatenate([lead_in, self.after(latest, later)])

    def stop_at(self, log_level: float) -> Stopped:
        """Stop each pair when E first reaches the level. Only an active period can raise E."""
        reached = np.flatnonzero(self.at_cell >= log_level - TIE)
        first = reached[run_starts(self._activity.cell_pair[reached])]
        return self.stop_in(first, self._activity.cell_period[first], self.at_cell[first])

    def stop_in(self, cells: Ints, period: Ints, log_e: Floats) -> Stopped:
        """Stop the cells' pairs as given; the others run to the end."""
        stopped = Stopped(np.full(self._activity.n_pairs, NEVER), self.at_end.copy())
        pairs = self._activity.cell_pair[cells]
        stopped.period[pairs], stopped.log_e[pairs] = period, log_e
        return stopped

    def _mean(self, logs: list[Floats]) -> Floats:
        if len(logs) == 1:
            return logs[0]
        mean = np.empty(len(logs[0]))

        def fill(low: int, high: int) -> None:
            mean[low:high] = log_mean([log[low:high] for log in logs], self._shares)

        _in_blocks(fill, np.arange(0, len(mean) + _BLOCK_CELLS, _BLOCK_CELLS))
        return mean


def _running_product(activity: Activity, rule: Rule) -> tuple[Floats, Floats]:
    """log E just after each cell, and for each pair after the last period."""
    indptr, until, arrival = activity.indptr, activity.cell_until, activity.first_period
    at_cell, at_end = np.empty(indptr[-1]), np.empty(activity.n_pairs)

    def fill(low: int, high: int) -> None:
        cells, pairs = slice(indptr[low], indptr[high]), slice(low, high)
        first = indptr[pairs] - indptr[low]
        silence = to_fixed_point(rule.silent(cells, until[cells]))
        steps = to_fixed_point(rule.active(cells))
        steps += silence
        steps[first] += to_fixed_point(rule.before_arrival(arrival[pairs]))
        sum_within(steps, first)
        at_end[pairs] = steps[indptr[low + 1 : high + 1] - indptr[low] - 1] / FIXED_POINT
        steps -= silence
        np.multiply(steps, 1 / FIXED_POINT, out=at_cell[cells])

    bounds = np.searchsorted(indptr, np.arange(0, indptr[-1], _BLOCK_CELLS))
    _in_blocks(fill, np.union1d(bounds, [activity.n_pairs]))
    return at_cell, at_end


def log_mean(logs: Sequence[Floats], shares: tuple[int, ...]) -> Floats:
    """log of the mean of several products, each counted as often as its share."""
    counted = (log + np.log(n) if n > 1 else log for log, n in zip(logs, shares, strict=True))
    return reduce(_log_add, counted) - np.log(sum(shares))


def _in_blocks(fill: Callable[[int, int], None], bounds: Ints) -> None:
    for_each(lambda block: fill(*block), list(pairwise(bounds.tolist())))


def _log_add(a: Floats, b: Floats) -> Floats:
    """np.logaddexp, from ufuncs that NumPy vectorises."""
    return np.maximum(a, b) + np.log1p(np.exp(-np.minimum(np.abs(a - b), 50)))
