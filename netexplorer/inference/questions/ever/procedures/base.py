"""What a procedure is: its traits and words, and the Decision that it makes on an Activity."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.eprocess import EProcess, Stopped
from netexplorer.inference.evidence.pvalues import log_binomial_tail
from netexplorer.inference.evidence.trajectory import Evidence
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.selection.stepup import StepUp

if TYPE_CHECKING:
    from netexplorer.inference.settings import Settings

WHOLE_SET = (
    "The guarantee is for the whole set of edges, under settings chosen beforehand. It does not "
    "carry over to a filtered part, to several procedures combined, or to the best of many tries."
)


@dataclass(frozen=True, kw_only=True)
class Procedure:
    decide: Callable[[Activity, Settings], Decision]

    title: str
    note: str  # what it does, for someone choosing
    method: str  # for a methods paragraph; may hold {bets} and {weights}
    scope: str = WHOLE_SET  # what the guarantee covers
    condition: str = ""  # what the guarantee needs, if anything
    dependence: str = "any dependence"
    warning: str = ""
    is_extension: bool = False  # this project's, not the paper's

    uses_e_values: bool = True
    has_moving_bar: bool = False  # an edge is found on the date that it meets its own bar
    has_levels: bool = False  # it tests all the baseline's levels, and takes no cap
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

    @property
    def has_final_cutoff(self) -> bool:
        """Whether an e-value that never stopped can still pass at the end."""
        return self.uses_e_values and not self.has_moving_bar


class Verdict(NamedTuple):
    """The p-value or e-value that decided a pair, and its bar, in logs."""

    log_value: float
    log_bar: float
    period: int  # when they were compared; under a moving bar, when it passed or came closest


@dataclass(frozen=True, eq=False, repr=False)
class Decision(ABC):
    """One procedure's work on one Activity. Each part is computed when first used."""

    activity: Activity
    settings: Settings

    @property
    @abstractmethod
    def found(self) -> Ints:
        """The discovered pairs, strongest first."""

    @property
    @abstractmethod
    def ranking(self) -> Ints:
        """Every observed pair, strongest first. It begins with `found`."""

    @property
    @abstractmethod
    def stop(self) -> Ints:
        """For each observed pair, the period in which it stopped or was discovered, or NEVER."""

    @abstractmethod
    def log_e(self, pairs: Ints) -> Floats:
        """log of these pairs' e-values."""

    @abstractmethod
    def adjusted_p(self, ranked: Ints) -> Floats:
        """The smallest α that finds each pair of `found`, or of `ranking`."""

    @abstractmethod
    def evidence(self, pair: int) -> Evidence:
        """One pair's e-process and bets in every period."""

    @abstractmethod
    def log_threshold(self, pair: int) -> Floats:
        """In each period, the log E that stops this pair."""

    @abstractmethod
    def verdict(self, pair: int) -> Verdict: ...

    @abstractmethod
    def closest_pair(self) -> int:
        """Where nothing was found: the pair that did best."""

    @cached_property
    def log_tail(self) -> Floats:
        """log of each pair's binomial p-value; NaN where there is no one π to count against."""
        activity = self.activity
        if self.settings.pi is None:
            return np.full(activity.n_pairs, np.nan)
        return log_binomial_tail(activity.active_periods, activity.n_periods, self.settings.level)

    def strength(self, pairs: Ints) -> Floats:
        """Only a procedure with levels gives one."""
        return np.full(len(pairs), np.nan)


class StepUpDecision(Decision):
    """Steps up on one value P for each pair, in a family of n. E-values stop at n/α."""

    @property
    @abstractmethod
    def log_p(self) -> Floats:
        """log P for each observed pair."""

    @cached_property
    def step_up(self) -> StepUp:
        return StepUp(self.activity.family_size, self.settings.alpha, self.settings.randomize)

    @cached_property
    def process(self) -> EProcess:
        return EProcess(self.activity, self.settings)

    @property
    def log_stopping_level(self) -> float:
        return float(np.log(self.activity.family_size) - np.log(self.settings.alpha))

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

    @property
    def stop(self) -> Ints:
        return self.stopped.period

    def log_e(self, pairs: Ints) -> Floats:
        return self.stopped.log_e[pairs]

    def adjusted_p(self, ranked: Ints) -> Floats:
        return self.step_up.adjust(self.log_p[ranked])

    def evidence(self, pair: int) -> Evidence:
        return Evidence.of_path(self.activity, pair, self.settings.level, self.process.path(pair))

    def log_threshold(self, pair: int) -> Floats:
        return np.full(self.activity.n_periods, self.log_stopping_level)

    def closest_pair(self) -> int:
        peaks = self.process.at_cell
        if peaks.max() > 0:
            return int(self.activity.cell_pair[peaks.argmax()])
        return int(self.activity.active_periods.argmax())
