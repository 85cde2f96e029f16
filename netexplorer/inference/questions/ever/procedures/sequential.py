"""Sequential e-BH: run e-BH after every period, and freeze each pair when it is discovered."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.eprocess import Stopped
from netexplorer.inference.evidence.trajectory import NEVER, Evidence, Trace
from netexplorer.inference.questions.answer import Verdict
from netexplorer.inference.questions.ever.procedures.base import RateProcedure, StepUpAnswer
from netexplorer.inference.selection.freezing import freeze_on_discovery, log_value
from netexplorer.inference.selection.weights import WEIGHTS
from netexplorer.words import from_log, moment


class SequentialAnswer(StepUpAnswer):
    @cached_property
    def weights(self) -> Floats:
        return WEIGHTS[self.asked["weights"]](self.activity)

    @cached_property
    def stopped(self) -> Stopped:
        return freeze_on_discovery(self.activity, self.process, self.weights, self.asked.alpha)

    @cached_property
    def log_p(self) -> Floats:
        return -log_value(self.stopped.log_e, np.log(self.weights), self.asked.alpha)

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
        return np.maximum(bar, -np.log(self.asked.alpha))

    def verdict(self, pair: int) -> Verdict:
        path, bar, stop = self.process.path(pair), self.log_threshold(pair), int(self.stop[pair])
        period = int(np.argmax(path - bar)) if stop == NEVER else stop
        return Verdict(path[period], bar[period], period)

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        return replace(
            super()._trace(pair, evidence), threshold_name="moving threshold", is_moving=True
        )

    def reason(self, pair: int) -> str:
        log_e, log_bar, period = self.verdict(pair)
        when, value, bar = (
            moment(self.activity.calendar, period),
            from_log(log_e),
            from_log(log_bar),
        )
        if self.is_found[pair]:
            return (
                f"confirmed {when} (its stopping time), when its evidence stood at {value}, past "
                f"its threshold of {bar}"
            )
        return (
            f"its evidence never met its threshold, and came closest {when}, with {value} against "
            f"{bar}"
        )


SEQUENTIAL = RateProcedure(
    answer=SequentialAnswer,
    title="Sequential e-BH",
    note="This project's extension of e-BH: it keeps an edge from the day it passes, under the "
    "same guarantee. It finds most with open weights and the seasonal rule.",
    method="e-BH after every period, with {weights} weights, on {bets}, each frozen at its "
    "discovery",
    is_extension=True,
    uses_weights=True,
    weights=tuple(WEIGHTS),
)
