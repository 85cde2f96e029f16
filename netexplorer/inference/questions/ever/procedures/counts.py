"""BH and BY: step up on the binomial tail of each pair's number of active periods."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from netexplorer.arrays import Floats
from netexplorer.inference.evidence.trajectory import Evidence, Trace
from netexplorer.inference.questions.answer import Verdict
from netexplorer.inference.questions.ever.procedures.base import (
    RateProcedure,
    StepUpAnswer,
)
from netexplorer.inference.selection.stepup import harmonic
from netexplorer.words import from_log, power_of_ten


class TailAnswer(StepUpAnswer):
    @cached_property
    def log_p(self) -> Floats:
        return self.log_tail

    def verdict(self, pair: int) -> Verdict:
        log_bar = self.log_cutoff - (self.log_p[pair] - self.log_tail[pair])
        return Verdict(self.log_tail[pair], log_bar, self.activity.n_periods - 1)

    def closest_pair(self) -> int:
        return int(self.activity.active_periods.argmax())

    def reason(self, pair: int) -> str:
        activity, (log_p, log_bar, _) = self.activity, self.verdict(pair)
        allowed = power_of_ten(np.log10(activity.n_periods * self.asked.level))
        return (
            f"it was active in {activity.active_periods[pair]:,} of {activity.n_periods:,} "
            f"periods, where noise allows {allowed} on average, and its p-value {from_log(log_p)} "
            f"is {'within' if self.is_found[pair] else 'above'} the cut-off of {from_log(log_bar)}"
        )

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        trace = super()._trace(pair, evidence)
        return replace(trace, key=f"{trace.key} {self.asked.procedure.title} does not use it.")


class CautiousTailAnswer(TailAnswer):
    @cached_property
    def log_p(self) -> Floats:
        return self.log_tail + np.log(harmonic(self.activity.family_size))


BH = RateProcedure(
    answer=TailAnswer,
    title="BH",
    note="Counts each pair's active periods over the whole log.",
    method="the Benjamini-Hochberg procedure on binomial tail probabilities",
    condition="if pairs are independent or positively dependent",
    dependence="independence or positive dependence",
    warning="BH keeps its guarantee only if pairs are independent or positively dependent, which "
    "messages often are not. BY and e-BH keep theirs under any dependence.",
    uses_e_values=False,
)
BY = RateProcedure(
    answer=CautiousTailAnswer,
    title="BY",
    note="Counts each pair's active periods, cautiously. Good for steady contact.",
    method="the Benjamini-Yekutieli procedure on binomial tail probabilities",
    uses_e_values=False,
    can_be_randomised=True,
)
