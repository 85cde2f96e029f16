"""BH and BY: step up on the binomial tail of each pair's number of active periods."""

from functools import cached_property

import numpy as np

from netexplorer.arrays import Floats
from netexplorer.inference.questions.ever.procedures.base import Procedure, StepUpDecision, Verdict
from netexplorer.inference.selection.stepup import harmonic


class TailDecision(StepUpDecision):
    @cached_property
    def log_p(self) -> Floats:
        return self.log_tail

    def verdict(self, pair: int) -> Verdict:
        log_bar = self.log_cutoff - (self.log_p[pair] - self.log_tail[pair])
        return Verdict(self.log_tail[pair], log_bar, self.activity.n_periods - 1)

    def closest_pair(self) -> int:
        return int(self.activity.active_periods.argmax())


class CautiousTailDecision(TailDecision):
    @cached_property
    def log_p(self) -> Floats:
        return self.log_tail + np.log(harmonic(self.activity.family_size))


BH = Procedure(
    decide=TailDecision,
    title="BH",
    note="Counts each pair's active periods over the whole log.",
    method="the Benjamini-Hochberg procedure on binomial tail probabilities",
    condition="if pairs are independent or positively dependent",
    dependence="independence or positive dependence",
    warning="BH keeps its guarantee only if pairs are independent or positively dependent, which "
    "messages often are not. BY and e-BH keep theirs under any dependence.",
    uses_e_values=False,
)
BY = Procedure(
    decide=CautiousTailDecision,
    title="BY",
    note="Counts each pair's active periods, cautiously. Good for steady contact.",
    method="the Benjamini-Yekutieli procedure on binomial tail probabilities",
    uses_e_values=False,
    can_be_randomised=True,
)
