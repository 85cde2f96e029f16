"""What a procedure for a fixed rate is, and what their answers share."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.eprocess import EProcess, Stopped
from netexplorer.inference.evidence.pvalues import log_binomial_tail
from netexplorer.inference.evidence.trajectory import Evidence, Trace
from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.asked import Asked, Procedure
from netexplorer.inference.questions.ever.rules import RULES, Betting
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.selection.stepup import StepUp
from netexplorer.words import counted


@dataclass(frozen=True, kw_only=True)
class RateProcedure(Procedure):
    """Its `method` may hold {bets} and {weights}."""

    answer: Callable[[Activity, Asked], Answer]
    uses_weights: bool = False
    # The weightings that it accepts, the default first. A procedure that uses none ignores them.
    weights: tuple[str, ...] = ("arrival", "equal")
    rule: str = "adaptive"  # the default
    can_be_randomised: bool = False

    @property
    def rules(self) -> tuple[str, ...]:
        """The λ rules that it accepts."""
        return tuple(
            name for name, rule in RULES.items() if rule.forecasters or not self.has_levels
        )


class RateAnswer(Answer):
    """Tests every pair against one noise level π, by a λ rule."""

    @property
    def betting(self) -> Betting:
        return RULES[self.asked["rule"]]

    @property
    def uses_weights(self) -> bool:
        return (
            isinstance(procedure := self.asked.procedure, RateProcedure) and procedure.uses_weights
        )

    @property
    def bets(self) -> Bets:
        asked = self.asked
        waits = self.uses_weights and asked["weights"] != "equal"
        return Bets(asked.level, asked["cap"], asked["lambdas"], waits)

    @cached_property
    def log_tail(self) -> Floats:
        """log of each pair's binomial p-value."""
        activity = self.activity
        return log_binomial_tail(activity.active_periods, activity.n_periods, self.asked.level)

    def log_p_value(self, pairs: Ints) -> Floats:
        return self.log_tail[pairs]

    @property
    def null(self) -> str:
        return (
            "its chance of being active in a period, given the past, never exceeded "
            f"π = {self.asked.level:g}"
        )

    @property
    def method(self) -> str:
        bets, seed = f"e-processes with the λ rule {self._rule_in_words}", self.asked["randomize"]
        method = super().method.format(bets=bets, weights=self.asked["weights"])
        return method if seed is None else f"{method}, randomised with seed {seed}"

    @property
    def details(self) -> dict[str, str]:
        asked = self.asked
        return {
            "Betting rule (λ)": self._rule_in_words if asked.procedure.uses_e_values else "",
            "Weights": asked["weights"] if self.uses_weights else "",
            "Seed": "" if asked["randomize"] is None else str(asked["randomize"]),
        }

    @property
    def _rule_in_words(self) -> str:
        rule = str(self.asked["rule"])
        if self.asked.procedure.has_levels:
            return rule
        if lambdas := self.bets.lambdas:
            named = self.activity.calendar.cycle_positions(len(lambdas))
            bets = [f"{name} {lambdas[at]:.4g}" for at, name in named]
            return f"{rule} (λ = {', '.join(bets or (f'{value:.4g}' for value in lambdas))})"
        return f"{rule} (λ at most {self.bets.max_bet:.6g})"


class StepUpAnswer(RateAnswer):
    """Steps up on one value P for each pair, in a family of n. E-values stop at n/α."""

    @property
    @abstractmethod
    def log_p(self) -> Floats:
        """log P for each observed pair."""

    @cached_property
    def step_up(self) -> StepUp:
        return StepUp(self.activity.family_size, self.asked.alpha, self.asked["randomize"])

    @cached_property
    def process(self) -> EProcess:
        rules = [bettor(self.activity, self.bets) for bettor in self.betting.bettors]
        return EProcess(self.activity, rules, self.betting.shares)

    @property
    def log_stopping_level(self) -> float:
        return float(np.log(self.activity.family_size) - np.log(self.asked.alpha))

    @cached_property
    def stopped(self) -> Stopped:
        return self.process.stop_at(self.log_stopping_level)

    @cached_property
    def found(self) -> Ints:
        return self.step_up.select(self.log_p)

    @cached_property
    def ranking(self) -> Ints:
        return np.argsort(self.log_p, kind="stable")

    @property
    def log_cutoff(self) -> float:
        """The final bar on P: every discovered pair is at or below it, every other above."""
        return float(self.step_up.log_threshold(max(len(self.found), 1)))

    @cached_property
    def stop(self) -> Ints:
        return self.stopped.period

    def log_e(self, pairs: Ints) -> Floats:
        return self.stopped.log_e[pairs]

    def adjusted_p(self, ranked: Ints) -> Floats:
        return self.step_up.adjust(self.log_p[ranked])

    def evidence(self, pair: int) -> Evidence:
        return Evidence.of_path(self.activity, pair, self.asked.level, self.process.path(pair))

    def log_threshold(self, pair: int) -> Floats:
        return np.full(self.activity.n_periods, self.log_stopping_level)

    def closest_pair(self) -> int:
        peaks = self.process.at_cell
        if peaks.max() > 0:
            return int(self.activity.cell_pair[peaks.argmax()])
        return int(self.activity.active_periods.argmax())

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        return replace(super()._trace(pair, evidence), threshold_name="stopping threshold n/α")

    @property
    def other_procedure(self) -> str | None:
        return None if self.asked.procedure.has_levels else "explore"

    def advice(self, with_flags: bool) -> list[str]:
        activity, bets, lines = self.activity, self.bets, []
        if self.asked.procedure.uses_e_values and not max(bets.lambdas or (bets.max_bet,)):
            lines.append("Every bet λ is 0, so evidence cannot grow. Raise the cap, or the rates.")
        if activity.n_periods * -np.log(bets.pi) < self.log_stopping_level:
            lines.append(
                f"With {counted(activity.n_periods, 'period')}, even a pair active in every one "
                "could not pass alone. Choose shorter periods, or use a longer log."
            )
        lines.append(
            f"Lower the noise level π if contact less often than once in "
            f"{activity.calendar.period.span(1 / bets.pi)} still counts as a relationship."
        )
        if activity.directed:
            how = "with --undirected" if with_flags else "on the Data page"
            lines.append(f"If direction does not matter, ignore it {how}: both then add up.")
        lines.append(
            "Settings picked after seeing results carry no guarantee; confirm on new data."
        )
        return lines
