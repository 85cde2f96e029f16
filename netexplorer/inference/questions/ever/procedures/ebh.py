"""e-BH: step up on 1/E, with each e-process stopped when it reaches n/α."""

from functools import cached_property

from netexplorer.arrays import Floats
from netexplorer.inference.questions.ever.procedures.base import Procedure, StepUpDecision, Verdict


class EValueDecision(StepUpDecision):
    @cached_property
    def log_p(self) -> Floats:
        return -self.stopped.log_e

    def verdict(self, pair: int) -> Verdict:
        return Verdict(self.stopped.log_e[pair], -self.log_cutoff, self.activity.n_periods - 1)


EBH = Procedure(
    decide=EValueDecision,
    title="e-BH",
    note="Follows each pair's evidence through time. Good for bursts.",
    method="the e-BH procedure on {bets}, each stopped at n/α",
    can_be_randomised=True,
)
