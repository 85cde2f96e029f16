"""Explore: one guarantee for every level, α, end date and view at once."""

from functools import cached_property, partial

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.cache import remembered
from netexplorer.inference.evidence.eprocess import NEVER
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import Evidence
from netexplorer.inference.questions.ever.baselines.base import Processes
from netexplorer.inference.questions.ever.procedures.base import Decision, Procedure, Verdict
from netexplorer.inference.selection import support
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.selection.weights import open_shares

_NO_LEVEL = -1


class Exploration(Decision):
    """The results at every level of the baseline, for one α. `Discovery.exploration` is this.

    A level is a value of π, or under the activity baseline a ratio; `Settings.level` is the chosen
    one. Pairs are numbers of the Activity's pairs.

    The peaks are worked out once for each Activity, baseline and rule. So a result at another α or
    level is cheap, and is made as any other:

        discover_with(activity, replace(settings, alpha=0.05))
        discover_with(activity, settings.at_level(0.1))
    """

    @property
    def levels(self) -> tuple[float, ...]:
        """Ascending. The edges of each level are among those of the one before."""
        return self.settings.chosen_baseline.levels

    @cached_property
    def edge_counts(self) -> Ints:
        """The number of edges at each of `levels`."""
        reaching = np.bincount(self._highest + 1, minlength=len(self.levels) + 1)[1:]
        return np.cumsum(reaching[::-1])[::-1]

    def strength(self, pairs: Ints) -> Floats:
        """The highest level at which each pair is an edge, or NaN if there is none.

        It does not depend on the chosen level: the edges at a level are the pairs whose strength
        is at least that.
        """
        return self._as_levels(self._highest[pairs])

    def edges_at(self, level: float) -> Ints:
        """The edges at any level, strongest first."""
        return self._strongest_first(np.flatnonzero(self._highest >= self._place_of(level)))

    def holds(self, view: Ints, level: float | None = None) -> Flags:
        """Which pairs of a view hold on their own: the guarantee covers these as a set.

        A view is any distinct pairs, however chosen. The level is by default the chosen one.
        """
        place = self._place if level is None else self._place_of(level)
        return np.isin(view, self._supported(place, self._flags(view)))

    def strength_within(self, view: Ints) -> Floats:
        """The highest level at which each pair of a view `holds` in it, or NaN."""
        return self._as_levels(self._highest_among(self._flags(view))[view])

    @cached_property
    def found(self) -> Ints:
        return self.edges_at(self.settings.level)

    @cached_property
    def ranking(self) -> Ints:
        return self._strongest_first(np.arange(self.activity.n_pairs))

    @cached_property
    def stop(self) -> Ints:
        """Each edge's discovery date. Its e-process goes on."""
        rises, is_edge = self._peaks[self._place].rises, self._highest >= self._place
        of_edges = is_edge[self.activity.cell_pair[rises.cell]]
        cells = rises.cell[of_edges]
        pair, period = self.activity.cell_pair[cells], self.activity.cell_period[cells]
        need = self._need(pair, rises.log_peak[of_edges])
        dates = np.full(self.activity.n_pairs, NEVER)
        dates[is_edge] = support.discovery_dates(pair, period, need)
        return dates

    def log_e(self, pairs: Ints) -> Floats:
        """log of the peak M after the last period."""
        kept, log_peak = self._peaks[self._place], np.zeros(self.activity.n_pairs)
        is_left_behind = self._flags(pairs) & self._can_gain
        is_left_behind[kept.pair] = False
        if is_left_behind.any():
            anything = np.zeros(self.activity.n_pairs)
            levels = self.levels[: self._place + 1]
            rest = self._climb(np.flatnonzero(is_left_behind), levels, anything, anything)[-1]
            log_peak[rest.pair] = rest.log_peak
        log_peak[kept.pair] = kept.log_peak
        return log_peak[pairs]

    def adjusted_p(self, ranked: Ints) -> Floats:
        # A smaller α finds a part of the edges, so for those the other pairs are not needed.
        peaks, alpha = self._peaks[self._place], self.settings.alpha
        wanted = self._flags(ranked)[peaks.pair]
        pairs, log_alpha = peaks.pair[wanted], np.zeros(self.activity.n_pairs)
        log_alpha[pairs] = support.log_smallest_alpha(
            peaks.log_peak[wanted], self._log_weight[pairs]
        )
        is_tied = np.abs(log_alpha[ranked] - np.log(alpha)) <= TIE
        return np.where(is_tied & (log_alpha[ranked] < 0), alpha, np.exp(log_alpha[ranked]))

    def evidence(self, pair: int) -> Evidence:
        """At the chosen level, with `log10_peak`: it is the peak that must meet the threshold."""
        by_level = self._processes.evidence(pair, self.levels[: self._place + 1])
        highest = [np.maximum.accumulate(each.log_e) for each in by_level]
        chosen = by_level[-1]
        peak = {"log10_peak": np.min(highest, axis=0).clip(min=0) / np.log(10)}
        return Evidence(chosen.log_e, chosen.bets, {**peak, **chosen.more})

    def log_threshold(self, pair: int) -> Floats:
        """The bar for the peak in a set of this pair and the other edges found by each period."""
        dates = self.stop[self.found[self.found != pair]]
        others = np.cumsum(np.bincount(dates, minlength=self.activity.n_periods))
        return support.log_bar(others + 1, self._log_weight[pair], self.settings.alpha)

    def verdict(self, pair: int) -> Verdict:
        log_peak = self.evidence(pair).more["log10_peak"] * np.log(10)
        # The peak only rises and the bar only falls, so they are closest at the end.
        period = self.activity.n_periods - 1 if self.stop[pair] == NEVER else int(self.stop[pair])
        return Verdict(log_peak[period], self.log_threshold(pair)[period], period)

    def closest_pair(self) -> int:
        for peaks in self._peaks[self._place :: -1]:
            if len(peaks.pair):
                return int(peaks.pair[np.argmax(peaks.log_peak + self._log_weight[peaks.pair])])
        return int(np.argmax(self.activity.active_periods * self._can_gain))

    @property
    def _processes(self) -> Processes:
        return self.settings.chosen_baseline.processes(self.activity, self.settings)

    @property
    def _place(self) -> int:
        return self._place_of(self.settings.level)

    def _place_of(self, asked: float) -> int:
        level = self.settings.chosen_baseline.level_for(asked)
        if level is None:
            raise NetExplorerError(f"There is no level {asked:g}. Use at most {self.levels[-1]:g}.")
        return self.levels.index(level)

    def _as_levels(self, places: Ints) -> Floats:
        return np.append(self.levels, np.nan)[places]

    def _flags(self, pairs: Ints) -> Flags:
        flags = np.zeros(self.activity.n_pairs, dtype=bool)
        flags[pairs] = True
        return flags

    def _strongest_first(self, pairs: Ints) -> Ints:
        return pairs[np.lexsort((-self.activity.active_periods[pairs], -self._highest[pairs]))]

    @cached_property
    def _log_weight(self) -> Floats:
        def share() -> Floats:
            is_tested, log_weight = (
                self._processes.is_tested,
                np.full(self.activity.n_pairs, -np.inf),
            )
            log_weight[is_tested] = np.log(open_shares(self.activity.first_period[is_tested]))
            return log_weight

        return remembered(self.activity, ("log weights", self.settings.baseline), share)

    @property
    def _can_gain(self) -> Flags:
        """Nothing is bet on the first active period, so a pair with no other keeps the peak 1."""
        return self._processes.is_tested & (self.activity.active_periods > 1)

    @cached_property
    def _peaks(self) -> list[Peaks]:
        def climb() -> list[Peaks]:
            floor = support.log_floor(self._log_weight)
            ceiling = support.log_ceiling(self._log_weight, self.activity.n_pairs)
            return self._climb(np.flatnonzero(self._can_gain), self.levels, floor, ceiling)

        return remembered(
            self.activity, ("peaks", self.settings.baseline, self.settings.rule), climb
        )

    def _climb(
        self, pairs: Ints, levels: tuple[float, ...], log_floor: Floats, log_ceiling: Floats
    ) -> list[Peaks]:
        start = partial(Climb, self.activity, log_floor, log_ceiling)
        blocks = self._processes.climb(pairs, levels, start)
        # Taking each level out of the blocks frees it as it is joined.
        return [Peaks.joined([block.pop(0) for block in blocks if block]) for _ in levels]

    def _need(self, pairs: Ints, log_peak: Floats) -> Ints:
        return support.needed_size(log_peak, self._log_weight[pairs], self.settings.alpha)

    def _supported(self, place: int, is_inside: Flags) -> Ints:
        peaks = self._peaks[place]
        inside = np.flatnonzero(is_inside[peaks.pair])
        pairs = peaks.pair[inside]
        return pairs[support.largest_set(self._need(pairs, peaks.log_peak[inside]))]

    def _highest_among(self, is_inside: Flags) -> Ints:
        highest = np.full(self.activity.n_pairs, _NO_LEVEL, dtype=np.int8)
        for place in range(len(self.levels)):
            pairs = self._supported(place, is_inside)
            if not len(pairs):
                break
            highest[pairs] = place
        return highest

    @cached_property
    def _highest(self) -> Ints:
        """Each pair's strength, as a place in `levels`."""
        return self._highest_among(np.ones(self.activity.n_pairs, dtype=bool))


EXPLORE = Procedure(
    decide=Exploration,
    title="Explore",
    note="This project's extension: its guarantee holds at every level, date and view at once, so "
    "you may look first and choose afterwards. Each edge gets a strength.",
    method="the largest self-supporting set, with open weights, on the peaks of {bets}, a "
    "selection that is valid for all levels, end dates and self-supporting subsets at once",
    scope="The guarantee holds whichever level and end date you settle on, and for the edges that "
    "hold on their own in any part. The period, start date, direction, rule and baseline must be "
    "chosen beforehand.",
    is_extension=True,
    has_moving_bar=True,
    has_levels=True,
    uses_weights=True,
    weights=("open",),
    rule="seasonal",
)
