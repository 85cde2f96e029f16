"""Explore: one guarantee for every level, α, end date and view at once."""

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.inference.cache import remembered
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import NEVER, Evidence, Trace
from netexplorer.inference.questions.answer import LevelledAnswer, Verdict
from netexplorer.inference.questions.ever.baselines.base import Processes
from netexplorer.inference.questions.ever.baselines.rate import RateProcesses
from netexplorer.inference.questions.ever.procedures.base import RateAnswer, RateProcedure
from netexplorer.inference.selection import support
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.selection.weights import open_shares
from netexplorer.words import from_log, moment


class Exploration(LevelledAnswer):
    """The peaks of one baseline's e-processes at every level, and the sets that they support.

    The peaks are worked out once for each Activity and `bets_key`, so an answer at another α or
    level is cheap.
    """

    @property
    @abstractmethod
    def processes(self) -> Processes: ...

    @property
    @abstractmethod
    def bets_key(self) -> Hashable:
        """All that `processes` depends on, besides the Activity."""

    @cached_property
    def stop(self) -> Ints:
        """Each edge's discovery date. Its e-process goes on."""
        rises, is_edge = self._peaks[self.place].rises, self.highest >= self.place
        of_edges = is_edge[self.activity.cell_pair[rises.cell]]
        cells = rises.cell[of_edges]
        pair, period = self.activity.cell_pair[cells], self.activity.cell_period[cells]
        need = self._need(pair, rises.log_peak[of_edges])
        dates = np.full(self.activity.n_pairs, NEVER)
        dates[is_edge] = support.discovery_dates(pair, period, need)
        return dates

    def log_e(self, pairs: Ints) -> Floats:
        """log of the peak M after the last period."""
        kept, log_peak = self._peaks[self.place], np.zeros(self.activity.n_pairs)
        is_left_behind = self.flags(pairs) & self._can_gain
        is_left_behind[kept.pair] = False
        if is_left_behind.any():
            anything = np.zeros(self.activity.n_pairs)
            levels = self.levels[: self.place + 1]
            rest = self._climb(np.flatnonzero(is_left_behind), levels, anything, anything)[-1]
            log_peak[rest.pair] = rest.log_peak
        log_peak[kept.pair] = kept.log_peak
        return log_peak[pairs]

    def adjusted_p(self, ranked: Ints) -> Floats:
        # A smaller α finds a part of the edges, so for those the other pairs are not needed.
        peaks, alpha = self._peaks[self.place], self.asked.alpha
        wanted = self.flags(ranked)[peaks.pair]
        pairs, log_alpha = peaks.pair[wanted], np.zeros(self.activity.n_pairs)
        log_alpha[pairs] = support.log_smallest_alpha(
            peaks.log_peak[wanted], self._log_weight[pairs]
        )
        is_tied = np.abs(log_alpha[ranked] - np.log(alpha)) <= TIE
        return np.where(is_tied & (log_alpha[ranked] < 0), alpha, np.exp(log_alpha[ranked]))

    def evidence(self, pair: int) -> Evidence:
        """At the chosen level, with `log10_peak`: it is the peak that must meet the threshold."""
        by_level = self.processes.evidence(pair, self.levels[: self.place + 1])
        highest = [np.maximum.accumulate(each.log_e) for each in by_level]
        chosen = by_level[-1]
        peak = {"log10_peak": np.min(highest, axis=0).clip(min=0) / np.log(10)}
        return Evidence(chosen.log_e, chosen.bets, {**peak, **chosen.more})

    def log_threshold(self, pair: int) -> Floats:
        """The bar for the peak in a set of this pair and the other edges found by each period."""
        dates = self.stop[self.found[self.found != pair]]
        others = np.cumsum(np.bincount(dates, minlength=self.activity.n_periods))
        return support.log_bar(others + 1, self._log_weight[pair], self.asked.alpha)

    def verdict(self, pair: int) -> Verdict:
        log_peak = self.evidence(pair).more["log10_peak"] * np.log(10)
        # The peak only rises and the bar only falls, so they are closest at the end.
        period = self.activity.n_periods - 1 if self.stop[pair] == NEVER else int(self.stop[pair])
        return Verdict(log_peak[period], self.log_threshold(pair)[period], period)

    def closest_pair(self) -> int:
        for peaks in self._peaks[self.place :: -1]:
            if len(peaks.pair):
                return int(peaks.pair[np.argmax(peaks.log_peak + self._log_weight[peaks.pair])])
        return int(np.argmax(self.activity.active_periods * self._can_gain))

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        trace = super()._trace(pair, evidence)
        return replace(
            trace,
            log_peak=evidence.more["log10_peak"] * np.log(10),
            threshold_name="moving threshold",
            is_moving=True,
            ignored_after=NEVER,
            key="Dots are contacts; the faint line is its peak.",
        )

    def reason(self, pair: int) -> str:
        log_peak, log_bar, period = self.verdict(pair)
        value, bar = from_log(log_peak), from_log(log_bar)
        if self.is_found[pair]:
            return (
                f"confirmed {moment(self.activity.calendar, period)} (its stopping time), when "
                f"its evidence had peaked at {value}, past its threshold of {bar}"
            )
        if np.isinf(log_bar):
            return "at so small an α there are too few edges to support it"
        return f"its evidence peaked at {value}, short of its threshold of {bar}"

    @cached_property
    def _log_weight(self) -> Floats:
        def share() -> Floats:
            is_tested, log_weight = (
                self.processes.is_tested,
                np.full(self.activity.n_pairs, -np.inf),
            )
            log_weight[is_tested] = np.log(open_shares(self.activity.first_period[is_tested]))
            return log_weight

        return remembered(self.activity, ("log weights", self.bets_key), share)

    @property
    def _can_gain(self) -> Flags:
        """Nothing is bet on the first active period, so a pair with no other keeps the peak 1."""
        return self.processes.is_tested & (self.activity.active_periods > 1)

    @cached_property
    def _peaks(self) -> list[Peaks]:
        def climb() -> list[Peaks]:
            floor = support.log_floor(self._log_weight)
            ceiling = support.log_ceiling(self._log_weight, self.activity.n_pairs)
            return self._climb(np.flatnonzero(self._can_gain), self.levels, floor, ceiling)

        return remembered(self.activity, ("peaks", self.bets_key), climb)

    def _climb(
        self, pairs: Ints, levels: tuple[float, ...], log_floor: Floats, log_ceiling: Floats
    ) -> list[Peaks]:
        start = partial(Climb, self.activity, log_floor, log_ceiling)
        blocks = self.processes.climb(pairs, levels, start)
        # Taking each level out of the blocks frees it as it is joined.
        return [Peaks.joined([block.pop(0) for block in blocks if block]) for _ in levels]

    def _need(self, pairs: Ints, log_peak: Floats) -> Ints:
        return support.needed_size(log_peak, self._log_weight[pairs], self.asked.alpha)

    def supported(self, place: int, is_inside: Flags) -> Ints:
        peaks = self._peaks[place]
        inside = np.flatnonzero(is_inside[peaks.pair])
        pairs = peaks.pair[inside]
        return pairs[support.largest_set(self._need(pairs, peaks.log_peak[inside]))]


class RateExploration(Exploration, RateAnswer):
    @property
    def processes(self) -> Processes:
        return RateProcesses(self.activity, self.betting)

    @property
    def bets_key(self) -> Hashable:
        return self.asked["rule"]


EXPLORE = RateProcedure(
    answer=RateExploration,
    title="Explore",
    note="This project's extension: its guarantee holds at every level, date and view at once, so "
    "you may look first and choose afterwards. Each edge gets a strength.",
    method="the largest self-supporting set, with open weights, on the peaks of {bets}, a "
    "selection that is valid for all levels, end dates and self-supporting subsets at once",
    scope="The guarantee holds whichever level and end date you settle on, and for the edges that "
    "hold on their own in any part. The period, start date, direction, rule and baseline must be "
    "chosen beforehand.",
    short_scope="the guarantee holds wherever you set the level",
    is_extension=True,
    covers_later_data=True,
    has_levels=True,
    uses_weights=True,
    weights=("open",),
    rule="seasonal",
)
