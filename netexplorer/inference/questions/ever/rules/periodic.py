"""Bets that the user fixes in advance, one for each position of a cycle."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.eprocess import Cells
from netexplorer.inference.questions.ever.rules.base import Bets


class PeriodicRule:
    def __init__(self, activity: Activity, terms: Bets) -> None:
        self._activity = activity
        bets = np.resize(np.asarray(terms.lambdas), activity.n_periods).clip(0, terms.cap)
        self._gain = np.log1p(bets * (1 - terms.pi))
        self._loss_before = np.concatenate([[0], np.cumsum(np.log1p(-bets * terms.pi))])
        self._waits = terms.waits_for_arrival

    def before_arrival(self, until: Ints) -> Floats:
        return np.zeros(len(until)) if self._waits else self._loss_before[until]

    def active(self, cells: Cells) -> Floats:
        gain = self._gain[self._activity.cell_period[cells]]
        return gain * (self._activity.cell_rank[cells] > 0) if self._waits else gain

    def silent(self, cells: Cells, until: Ints) -> Floats:
        return self._loss_before[until] - self._loss_before[self._activity.cell_period[cells] + 1]
