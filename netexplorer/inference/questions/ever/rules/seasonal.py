"""The learned rule's situations, smoothed, and scaled by the rhythm of the day or the week."""

from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.cache import remembered
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.questions.ever.rules.rhythm import rhythm
from netexplorer.inference.questions.ever.rules.situation_bets import (
    SituationForecaster,
    SituationRule,
)
from netexplorer.inference.questions.ever.rules.situations import sum_before

_HIGHEST_FORECAST = 0.95
# Imagined trials: they pull a situation toward its gap class g, and the class toward 2⁻ᵍ/4.
_SITUATION_PRIOR = 10
_GAP_CLASS_PRIOR = 4


def _base_rate(gap_class: int, hits: Ints, exposure: Floats | Ints) -> Floats:
    """Hits for each unit of exposure, in earlier periods."""
    hits, exposure = sum_before(hits), sum_before(exposure)
    class_hits = hits.sum(axis=(0, 1)) + 2.0**-gap_class
    class_rate = class_hits / (exposure.sum(axis=(0, 1)) + _GAP_CLASS_PRIOR)
    return (hits + _SITUATION_PRIOR * class_rate) / (exposure + _SITUATION_PRIOR)


class SeasonalForecaster(SituationForecaster):
    rule = "seasonal"

    def forecast(self, where: Any, pi: float) -> Floats:
        """It does not depend on π, so every level and every procedure share it."""
        return remembered(self.activity, "seasonal forecasts", self._learn)[where]

    def _learn(self) -> Floats:
        situations = self.situations
        # Each gap class's trials wait here until they are turned into its forecasts.
        forecasts = np.empty((situations.gap_classes, 2, situations.height, situations.width))
        all_hits = np.empty(forecasts.shape, dtype=np.int32)
        expected = np.zeros(situations.width)
        for gap_class, hits, trials in situations.tallies():
            all_hits[gap_class], forecasts[gap_class] = hits, trials
            expected += (_base_rate(gap_class, hits, trials) * trials).sum(axis=(0, 1))
        observed = all_hits.sum(axis=(0, 1, 2))
        # The tables have a last column for the end of the log, where nothing is bet.
        scale = np.append(rhythm(self.activity.calendar, observed[:-1], expected[:-1]), 1)
        for gap_class, table in enumerate(forecasts):
            table[:] = _base_rate(gap_class, all_hits[gap_class], scale * table) * scale
        return np.minimum(forecasts, _HIGHEST_FORECAST, out=forecasts)


def seasonal_rule(activity: Activity, terms: Bets) -> SituationRule:
    forecaster = SeasonalForecaster(activity)
    forecasts = enumerate(forecaster.forecast(..., terms.pi))
    return SituationRule(forecaster.situations, forecasts, terms)
