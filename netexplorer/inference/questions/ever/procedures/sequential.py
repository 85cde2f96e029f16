"""Sequential e-BH: run e-BH after every period, and freeze each pair when it is discovered."""

from functools import cached_property

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.eprocess import NEVER, Stopped
from netexplorer.inference.questions.ever.procedures.base import Procedure, StepUpDecision, Verdict
from netexplorer.inference.selection.freezing import freeze_on_discovery, log_value
from netexplorer.inference.selection.weights import WEIGHTS


class SequentialDecision(StepUpDecision):
    @cached_property
    def weights(self) -> Floats:
        assert self.settings.weights is not None
        return WEIGHTS[self.settings.weights](self.activity)

    @cached_property
    def stopped(self) -> Stopped:
        return freeze_on_discovery(self.activity, self.process, self.weights, self.settings.alpha)

    @cached_property
    def log_p(self) -> Floats:
        return -log_value(self.stopped.log_e, np.log(self.weights), self.settings.alpha)

    @cached_property
    def ranking(self) -> Ints:
        """Many values w·E are 0; E tells those apart."""
        rest = np.delete(np.arange(self.activity.n_pairs), self.found)
        order = np.lexsort((-self.stopped.log_e[rest], self.log_p[rest]))
        return np.concatenate([self.found, rest[order]])

    def log_threshold(self, pair: int) -> Floats:
        dates = self.stop[self.found[self.found != pair]]
        others = np.cumsum(np.bincount(dates, minlength=self.activity.n_periods))
        bar = self.log_stopping_level - np.log(self.weights[pair] * (others + 1))
        return np.maximum(bar, -np.log(self.settings.alpha))

    def verdict(self, pair: int) -> Verdict:
        path, bar, stop = self.process.path(pair), self.log_threshold(pair), int(self.stop[pair])
        period = int(np.argmax(path - bar)) if stop == NEVER else stop
        return Verdict(path[period], bar[period], period)


SEQUENTIAL = Procedure(
    decide=SequentialDecision,
    title="Sequential e-BH",
    note="This project's extension of e-BH: it keeps an edge from the day it passes, under the "
    "same guarantee. It finds most with open weights and the seasonal rule.",
    method="e-BH after every period, with {weights} weights, on {bets}, each frozen at its "
    "discovery",
    is_extension=True,
    has_moving_bar=True,
    uses_weights=True,
    weights=tuple(WEIGHTS),
)
