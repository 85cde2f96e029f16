"""Forecast a pair from how pairs in the same situation have behaved so far."""

from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.cache import remembered
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.questions.ever.rules.situation_bets import (
    SituationForecaster,
    SituationRule,
)
from netexplorer.inference.questions.ever.rules.situations import Situations, sum_before

MAX_TABLE_ENTRIES = 100_000_000


def _forecast(hits: Ints, trials: Ints, pi: float) -> Floats:
    return (hits + pi) / (trials + 1)


def learned_rule(activity: Activity, terms: Bets) -> SituationRule:
    """One gap class at a time, which lets it take more periods than the Forecaster."""
    situations = Situations(activity, "learned", MAX_TABLE_ENTRIES)
    forecasts = (
        (gap_class, _forecast(sum_before(hits), sum_before(trials), terms.pi))
        for gap_class, hits, trials in situations.tallies()
    )
    return SituationRule(situations, forecasts, terms)


class LearnedForecaster(SituationForecaster):
    rule = "learned"

    def forecast(self, where: Any, pi: float) -> Floats:
        hits, trials = remembered(self.activity, "learned totals", self._totals)
        return _forecast(hits[where], trials[where], pi)

    def _totals(self) -> tuple[Ints, Ints]:
        _, hits, trials = zip(*self.situations.tallies(), strict=True)
        return sum_before(np.array(hits[::-1])), sum_before(np.array(trials[::-1]))
