"""The paper's rule: bet on the pair's own mean so far."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import gammaln

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, to_fixed_point
from netexplorer.inference.blocks import distinct
from netexplorer.inference.evidence.eprocess import Cells
from netexplorer.inference.questions.ever.rules.base import Bets, bet, default_cap

_Formula = Callable[[Ints, Ints], Floats]
_CELLS_PER_ENTRY = 2


class AdaptiveRule:
    def __init__(self, activity: Activity, terms: Bets) -> None:
        self._activity = activity
        factors = _Factors(activity, terms.pi, terms.max_bet)
        self._gain = _tabulated(factors.gain, activity)
        self._loss_before = _tabulated(factors.loss_before, activity)

    def before_arrival(self, until: Ints) -> Floats:
        return np.zeros(len(until))

    def active(self, cells: Cells) -> Floats:
        return self._gain(self._activity.cell_rank[cells], self._activity.cell_period[cells])

    def silent(self, cells: Cells, until: Ints) -> Floats:
        rank, start = self._activity.cell_rank[cells], self._activity.cell_period[cells] + 1
        return self._loss_before(rank, until) - self._loss_before(rank, start)


class AdaptiveForecaster:
    def __init__(self, activity: Activity) -> None:
        self._activity = activity

    def steps(self) -> "_AdaptiveSteps":
        return _AdaptiveSteps(self._activity)

    def of_pair(self, pair: int, levels: Sequence[float]) -> Floats:
        period = np.arange(self._activity.n_periods)
        mean = np.searchsorted(self._activity.periods_of(pair), period) / np.maximum(period, 1)
        return np.broadcast_to(mean, (len(levels), len(mean)))


class _AdaptiveSteps:
    """A step has a part for the rank and period of its cell, and one for those of the last."""

    def __init__(self, activity: Activity) -> None:
        self._activity, periods = activity, np.int64(activity.n_periods)
        keys, slot = distinct(activity.cell_rank * periods + activity.cell_period)
        self._rank, self._period = np.divmod(keys, periods)
        self.slots = [slot, np.roll(slot, 1)]

    def tables(self, pi: float) -> list[Ints]:
        factors = _Factors(self._activity, pi, default_cap(pi))
        rank, period = self._rank, self._period
        to_cell = factors.loss_before((rank - 1).clip(min=0), period) + factors.gain(rank, period)
        return [to_fixed_point(to_cell), to_fixed_point(-factors.loss_before(rank, period + 1))]


class _Factors:
    """Logs of the factors, by a cell's rank and a period."""

    def __init__(self, activity: Activity, pi: float, cap: float) -> None:
        self._pi, self._cap = pi, cap
        periods = activity.n_periods
        # log (k-1)!, with a finite filler at k = 0, where only empty ranges look.
        self._log_gamma = gammaln(np.arange(periods + 1).clip(min=1))
        # For S active periods: the first k at which S/k no longer reaches the cap, or exceeds π.
        count = np.arange(1, activity.active_periods.max(initial=0) + 1)
        uncapped = np.floor(count / (pi + cap * pi * (1 - pi))) + 1
        self._uncapped_from = np.minimum(np.maximum(uncapped, count + 1), periods).astype(np.int32)
        self._idle_from = np.minimum(np.ceil(count / pi), periods).astype(np.int32)

    def gain(self, rank: Ints, period: Ints) -> Floats:
        mean = rank / np.maximum(period, 1)
        return np.log1p(bet(mean, self._pi, self._cap) * (1 - self._pi))

    def loss_before(self, rank: Ints, until: Ints) -> Floats:
        """Over the periods from S to `until`, all silent, for a pair with S = rank + 1 active."""
        rank = rank.astype(np.intp)
        count, table = rank + 1, self._log_gamma
        until = np.maximum(until, count)
        low = np.minimum(self._uncapped_from[rank], until)
        high = np.minimum(np.maximum(self._idle_from[rank], low), until)
        # From S to low the bet is capped, and each period costs 1 - πλ̄. From low to high,
        # period k costs (k-S)/(k(1-π)), which telescopes. After high nothing is bet.
        telescoped = (table[high - count] - table[low - count]) - (table[high] - table[low])
        capped = (low - count) * np.log1p(-self._pi * self._cap)
        return capped + telescoped - (high - low) * np.log1p(-self._pi)


def _tabulated(formula: _Formula, activity: Activity) -> _Formula:
    """Where cells far outnumber their ranks × periods, each value is worked out only once."""
    ranks, width = int(activity.active_periods.max(initial=0)), activity.n_periods + 1
    if _CELLS_PER_ENTRY * ranks * width > len(activity.cell_period):
        return formula
    table = formula(*np.divmod(np.arange(ranks * width), width))
    # The table is smaller than the cells, and narrow numbers are quicker to multiply.
    step = np.int32(width) if len(table) < 2**31 else np.int64(width)
    return lambda rank, period: table.take(rank * step + period)
