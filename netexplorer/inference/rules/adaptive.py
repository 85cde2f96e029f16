"""The paper's rule: bet on the pair's own mean so far."""

import numpy as np
from scipy.special import gammaln

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.rules.base import Cells, bet
from netexplorer.inference.settings import Settings


class AdaptiveRule:
    def __init__(self, activity: Activity, settings: Settings) -> None:
        self._activity = activity
        self._pi, self._cap = pi, cap = settings.pi, settings.max_bet
        periods = activity.n_periods
        # log (k-1)!, with a finite filler at k = 0, where only empty ranges look.
        self._log_gamma = gammaln(np.arange(periods + 1).clip(min=1))
        # For S active periods: the first k at which S/k no longer reaches the cap, or exceeds π.
        count = np.arange(1, activity.active_periods.max(initial=0) + 1)
        uncapped = np.floor(count / (pi + cap * pi * (1 - pi))) + 1
        self._uncapped_from = np.minimum(np.maximum(uncapped, count + 1), periods).astype(np.int32)
        self._idle_from = np.minimum(np.ceil(count / pi), periods).astype(np.int32)

    def before_arrival(self, until: Ints) -> Floats:
        return np.zeros(len(until))

    def active(self, cells: Cells) -> Floats:
        mean = self._activity.cell_rank[cells] / np.maximum(self._activity.cell_period[cells], 1)
        return np.log1p(bet(mean, self._pi, self._cap) * (1 - self._pi))

    def silent(self, cells: Cells, until: Ints) -> Floats:
        rank = self._activity.cell_rank[cells].astype(np.intp)
        start = self._activity.cell_period[cells].astype(np.intp) + 1
        low = np.minimum(np.maximum(self._uncapped_from[rank], start), until)
        high = np.minimum(np.maximum(self._idle_from[rank], low), until)
        # From start to low the bet is capped, and each period costs 1 - πλ̄. From low to high,
        # period k costs (k-S)/(k(1-π)), which telescopes. After high nothing is bet.
        table, count = self._log_gamma, rank + 1
        telescoped = (table[high - count] - table[low - count]) - (table[high] - table[low])
        capped = (low - start) * np.log1p(-self._pi * self._cap)
        return capped + telescoped - (high - low) * np.log1p(-self._pi)
