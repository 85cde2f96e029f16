"""e-BH: step up on 1/E, with each e-process stopped when it reaches n/α."""

from dataclasses import replace
from functools import cached_property

from netexplorer.arrays import Floats
from netexplorer.inference.evidence.trajectory import NEVER, Evidence, Trace
from netexplorer.inference.questions.answer import Verdict
from netexplorer.inference.questions.ever.procedures.base import (
    RateProcedure,
    StepUpAnswer,
)
from netexplorer.words import from_log, moment


class EValueAnswer(StepUpAnswer):
    @cached_property
    def log_p(self) -> Floats:
        return -self.stopped.log_e

    def verdict(self, pair: int) -> Verdict:
        return Verdict(self.stopped.log_e[pair], -self.log_cutoff, self.activity.n_periods - 1)

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        return replace(super()._trace(pair, evidence), log_cutoff=-self.log_cutoff)

    def reason(self, pair: int) -> str:
        log_e, log_cutoff, _ = self.verdict(pair)
        stop, value = int(self.stop[pair]), from_log(log_e)
        if stop != NEVER:
            return (
                f"confirmed {moment(self.activity.calendar, stop)} (its stopping time), when its "
                f"evidence reached {value}, past the threshold of "
                f"{from_log(self.log_stopping_level)}"
            )
        cutoff, peak = from_log(log_cutoff), self.evidence(pair).log_e.max(initial=0)
        if self.is_found[pair]:
            return (
                f"it has no date, but its evidence ended at {value}, past the cut-off of {cutoff}"
            )
        if peak >= log_cutoff:
            return (
                f"its evidence peaked at {from_log(peak)}, short of the stopping threshold, and "
                f"fell back to {value}, below the final cut-off of {cutoff}"
            )
        return f"its evidence never rose above {from_log(peak)}, and the final cut-off is {cutoff}"


EBH = RateProcedure(
    answer=EValueAnswer,
    title="e-BH",
    note="Follows each pair's evidence through time. Good for bursts.",
    method="the e-BH procedure on {bets}, each stopped at n/α",
    can_be_randomised=True,
)
