"""Bets that the user fixes in advance, one for each position of a cycle."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.questions.ever.rules.base import Cells

if TYPE_CHECKING:
    from netexplorer.inference.settings import Settings


class PeriodicRule:
    def __init__(self, activity: Activity, settings: Settings) -> None:
        self._activity = activity
        bets = np.resize(np.asarray(settings.lambdas), activity.n_periods).clip(0, settings.cap)
        self._gain = np.log1p(bets * (1 - settings.level))
        self._loss_before = np.concatenate([[0], np.cumsum(np.log1p(-bets * settings.level))])
        # An arrival weight is known only after the first active period; no bet may precede it.
        self._waits = settings.uses_arrival_weights

    def before_arrival(self, until: Ints) -> Floats:
        return np.zeros(len(until)) if self._waits else self._loss_before[until]

    def active(self, cells: Cells) -> Floats:
        gain = self._gain[self._activity.cell_period[cells]]
        return gain * (self._activity.cell_rank[cells] > 0) if self._waits else gain

    def silent(self, cells: Cells, until: Ints) -> Floats:
        return self._loss_before[until] - self._loss_before[self._activity.cell_period[cells] + 1]
