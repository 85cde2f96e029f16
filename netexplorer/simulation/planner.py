"""How likely each procedure is to find one edge, from the size of the data alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netexplorer.activity import MAX_FAMILY_SIZE, MAX_PERIODS, Activity
from netexplorer.arrays import Flags
from netexplorer.errors import NetExplorerError, is_number, require_one_of
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.inference.evidence.window_means import ContactMeans
from netexplorer.inference.questions.dates import Dates
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.procedures.counts import (
    CautiousTailAnswer,
    TailAnswer,
)
from netexplorer.inference.questions.ever.procedures.ebh import EValueAnswer
from netexplorer.inference.questions.ever.procedures.explore import EXPLORE
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.selection import weighted
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.selection.support import log_bar
from netexplorer.inference.selection.weights import share_left
from netexplorer.inference.settings import Settings
from netexplorer.simulation.scenario import require_count

COPIES = 1_000
# A rule that learns from other pairs gets this many copies of the edge at a time to learn from.
PEERS = 100
PLANNED_RULES = EXPLORE.rules
_MOST_EARLIER = 10**12
_ROWS = ("bh", "by", "ebh", "sequential", "explore")
_DATES_TITLES = {False: "Dates chosen after looking", True: "Dates fixed beforehand"}
_CELLS_AT_ONCE = 5_000_000
_MOST_CELLS = 100_000_000


@dataclass(frozen=True)
class Plan:
    """An edge that is active with chance `rate` for `duration` periods from period `start`, and
    silent otherwise, in a family where `others` edges are found besides.

    Explore's weight for the edge depends on how many pairs appeared `earlier`: by default, just the
    other edges. `rule` sets the bets of every e-value procedure.
    """

    family_size: int
    periods: int
    pi: float
    alpha: float
    rate: float
    duration: int
    start: int = 1
    others: int = 0
    rule: str = "adaptive"
    earlier: int | None = None

    def __post_init__(self) -> None:
        Settings(self.pi, self.alpha)
        require_count("The number of possible pairs (n)", self.family_size, 1, MAX_FAMILY_SIZE)
        require_count("The number of periods", self.periods, 1, MAX_PERIODS)
        if not (is_number(self.rate) and 0 < self.rate <= 1):
            raise NetExplorerError(
                f"The edge's chance is {self.rate}, but must be above 0 and at most 1."
            )
        require_count("The edge's first period", self.start, 1, self.periods)
        require_count("The edge's duration", self.duration, 1, self.periods - self.start + 1)
        require_count("The number of other edges", self.others, 0, self.family_size - 1)
        require_one_of("The planner's λ rule", self.rule, PLANNED_RULES)
        if self.earlier is not None:
            most = min(self.family_size - 1, _MOST_EARLIER)
            require_count("The number of pairs that appear earlier", self.earlier, 0, most)

    def chances(self, seed: int = 0) -> pd.DataFrame:
        """The share of simulated copies of the edge that each procedure finds.

        Sequential e-BH has equal weights. It and explore have found the other edges before this one
        begins. The learned and seasonal rules learn from PEERS pairs like it and no others, which
        flatters them. Explore has no row where π is above its highest level.
        """
        titles = [PROCEDURES[name].title for name in _ROWS]
        return self._share_found(self._by_procedure, titles, seed)

    def chances_on_average(self, choices: Sequence[Dates], seed: int = 0) -> pd.DataFrame:
        """The same for the test of averages, with a row for each way to choose the dates."""

        def passes(activity: Activity) -> list[Flags]:
            everyone, spent = (
                np.arange(activity.n_pairs),
                1 - share_left(np.array(self.family_size)),
            )
            log_weights = [self._log_weight + np.log(dates.share / spent) for dates in choices]
            return [
                ContactMeans(activity, dates.parts).log_e(everyone, self.pi)
                >= weighted.log_bar(self.others + 1, log_weight, self.alpha) - TIE
                for dates, log_weight in zip(choices, log_weights, strict=True)
            ]

        titles = [_DATES_TITLES[dates.is_planned] for dates in choices]
        return self._share_found(passes, titles, seed)

    def lowest_mean(self, dates: Dates) -> float:
        """The edge's mean chance in the part of the dates in which that is lowest."""
        start, stop = self.start - 1, self.start - 1 + self.duration
        shares = ((min(stop, p.stop) - max(start, p.start)) / p.length for p in dates.parts)
        return self.rate * max(min(shares), 0)

    def _share_found(
        self, passes: Callable[[Activity], list[Flags]], titles: list[str], seed: int
    ) -> pd.DataFrame:
        rng = np.random.default_rng(seed)
        copies = min(COPIES, _MOST_CELLS // self.periods)
        at_once = max(1, min(self.family_size, _CELLS_AT_ONCE // self.periods))
        if RULES[self.rule].learns_from_others:
            at_once = min(at_once, PEERS)
        sizes = [min(at_once, copies - done) for done in range(0, copies, at_once)]
        found = [np.count_nonzero(passes(self._copies(rng, size)), axis=1) for size in sizes]
        chance = np.sum(found, axis=0) / copies
        error = np.sqrt(chance * (1 - chance) / copies)
        return pd.DataFrame({"procedure": titles[: len(chance)], "chance": chance, "se": error})

    def _copies(self, rng: np.random.Generator, copies: int) -> Activity:
        x = np.zeros((copies, self.periods), dtype=bool)
        spell = slice(self.start - 1, self.start - 1 + self.duration)
        x[:, spell] = rng.random((copies, self.duration)) < self.rate
        return Activity.from_matrix(x, family_size=self.family_size)

    def _by_procedure(self, activity: Activity) -> list[Flags]:
        settings = Settings(self.pi, self.alpha, rule=self.rule)
        bh, by, ebh = (
            answer(activity, settings.asked)
            for answer in (TailAnswer, CautiousTailAnswer, EValueAnswer)
        )
        # Each copy is judged alone, at the bar that the other edges set.
        passes = [result.step_up.passes(result.log_p, self.others + 1) for result in (bh, by, ebh)]
        bar = -float(ebh.step_up.log_threshold(self.others + 1))
        passes.append(ebh.process.stop_at(bar).period != NEVER)
        if RATES.rounded_up(self.pi):
            passes.append(
                self._explored(activity, settings.changed(procedure="explore", rule=self.rule))
            )
        return passes

    def _explored(self, activity: Activity, settings: Settings) -> Flags:
        log_peak = EXPLORE.answer(activity, settings.asked).log_e(np.arange(activity.n_pairs))
        return log_peak >= log_bar(np.array(self.others + 1), self._log_weight, self.alpha) - TIE

    @property
    def _log_weight(self) -> float:
        """The edge's open weight."""
        earlier = min(self.others, _MOST_EARLIER) if self.earlier is None else self.earlier
        return float(np.log(-np.diff(share_left(earlier + np.arange(2)))[0]))
