"""What the questions about a mean in chosen dates share: the selection, and the evidence shown."""

from abc import abstractmethod
from dataclasses import replace
from functools import cached_property, partial
from typing import ClassVar

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.inference.cache import latest, remembered
from netexplorer.inference.evidence.trajectory import NEVER, Evidence, Strip, Trace
from netexplorer.inference.evidence.window_means import WindowMeans
from netexplorer.inference.questions.answer import Answer, LevelledAnswer, Verdict
from netexplorer.inference.questions.asked import Procedure
from netexplorer.inference.questions.dates import PLANNED, Dates
from netexplorer.inference.questions.parameter import Values
from netexplorer.inference.selection import weighted
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.selection.support import largest_set
from netexplorer.windows import Window
from netexplorer.words import from_log

# A level's pairs that can be in a set, and the smallest set in which each passes.
Needs = tuple[Ints, Ints]


class Averages(LevelledAnswer):
    """The claim is that the mean over the dates, of what was to be expected, is above the level."""

    kind_of_means: ClassVar[type[WindowMeans]]
    measure: ClassVar[str]  # what is averaged, for a methods paragraph
    strip_title: ClassVar[str]

    @abstractmethod
    def mean_in_words(self, mean: float) -> str:
        """A pair's own mean in one period."""

    @property
    @abstractmethod
    def level_in_figures(self) -> str: ...

    @cached_property
    def dates(self) -> Dates:
        return Dates.of(self.activity.calendar, self.asked.values)

    @property
    def window(self) -> Window:
        return self.dates.window

    @cached_property
    def means(self) -> WindowMeans:
        return self.kind_of_means(self.activity, self.dates.parts)

    def window_rate(self, pairs: Ints) -> Floats:
        """The observed mean in one period of the dates."""
        return (
            self.kind_of_means(self.activity, [self.window]).sums(pairs)[:, 0] / self.window.length
        )

    def closeness(self, pairs: Ints) -> Floats:
        return self.window_rate(pairs)

    def supported(self, place: int, is_inside: Flags) -> Ints:
        pairs, need = self._needs(place)
        inside = is_inside[pairs]
        return pairs[inside][largest_set(need[inside])]

    @cached_property
    def found(self) -> Ints:
        return self._strongest_first(np.flatnonzero(self._highest_of_edges >= self.place))

    def places(self, pairs: Ints) -> Ints:
        """The edges' own need none of the lower levels, which take most of the work."""
        places = self._highest_of_edges[pairs]
        return places if (places >= self.place).all() else self.highest[pairs]

    def log_e(self, pairs: Ints) -> Floats:
        return self.means.log_e(pairs, self.asked.level)

    def adjusted_p(self, ranked: Ints) -> Floats:
        # A smaller α finds a part of the edges, so for those the other pairs are not needed.
        log_e, log_alpha, alpha = self.log_e(ranked), np.zeros(len(ranked)), self.asked.alpha
        gained = np.flatnonzero(log_e > 0)
        log_weight = self.log_weight[ranked[gained]]
        log_alpha[gained] = weighted.log_smallest_alpha(log_e[gained], log_weight)
        return np.where(np.abs(log_alpha - np.log(alpha)) <= TIE, alpha, np.exp(log_alpha))

    def evidence(self, pair: int) -> Evidence:
        log_e, bets = self.means.path(pair, self.asked.level)
        periods = np.arange(self.activity.n_periods)
        is_inside = (periods >= self.window.start) & (periods < self.window.stop)
        return Evidence(log_e, bets, {"in_window": is_inside})

    def log_threshold(self, pair: int) -> Floats:
        return np.full(self.activity.n_periods, self._log_bar(pair))

    def verdict(self, pair: int) -> Verdict:
        weakest = self.dates.parts[int(self.means.log_parts(pair, self.asked.level).argmin())]
        return Verdict(self.log_e(np.array([pair]))[0], self._log_bar(pair), weakest.stop - 1)

    def closest_pair(self) -> int:
        """Of those whose own mean is above the level, if there are any."""
        everyone = np.arange(self.activity.n_pairs)
        rate = self.window_rate(everyone)
        above = np.flatnonzero(rate > self.asked.level)
        if len(above) and (log_e := self.log_e(above)).max() > 0:
            return int(
                above[np.argmax(np.where(log_e > 0, log_e + self.log_weight[above], -np.inf))]
            )
        return int(np.argmax(rate))

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        dates, periods = self.dates, self.activity.n_periods
        values, so_far, allowed = self.means.series(pair), np.zeros(periods), np.zeros(periods)
        for part in dates.parts:
            is_inside = np.arange(periods - part.start) < part.length
            so_far[part.start :] = np.cumsum(values[part.start :] * is_inside)
            allowed[part.start :] = np.cumsum(is_inside) * self.asked.level
        key, spans = "The dates are shaded. Only the evidence at their end counts.", dates.parts
        if dates.parts[1:]:
            key = "The parts are shaded. Each starts afresh, and must end above the threshold."
        elif self.window.length == periods:
            key, spans = "Dots are contacts. Only the evidence at the end counts.", ()
        return Trace(
            log_e=evidence.log_e,
            log_threshold=self.log_threshold(pair),
            is_moving=True,
            decided=self.verdict(pair).period if self.is_found[pair] else NEVER,
            note="weakest part" if dates.parts[1:] else "confirmed",
            ignored_after=self.window.stop,
            spans=spans,
            strip=Strip(self.strip_title, so_far, allowed, "the level"),
            key=key,
            strip_key="Below is the sum so far, with what the level allows shaded.",
        )

    @property
    def when(self) -> str:
        return self.dates.words

    @property
    def null(self) -> str:
        dates, level = self.dates, self.level_in_figures
        where = f"the periods {dates.span(self.window)}"
        if dates.parts[1:]:
            where = f"at least one of {len(dates.parts)} equal parts of {where}"
        return f"its {self.measure} given the past, averaged over {where}, was at most {level}"

    @property
    def details(self) -> dict[str, str]:
        dates = self.dates
        chosen = "fixed beforehand" if dates.is_planned else "free to move between marks"
        parts = {"Parts": str(len(dates.parts))} if dates.parts[1:] else {}
        return {"Dates tested": f"{self.window.words(dates.calendar)}, {chosen}", **parts}

    @property
    def notices(self) -> list[str]:
        return [*super().notices, *filter(None, [self.dates.moved_notice, self._silence])]

    def reason(self, pair: int) -> str:
        if self.is_found[pair]:
            return super().reason(pair)
        log_e, log_bar, _ = self.verdict(pair)
        evidence = f"its evidence is {from_log(log_e)}, and its threshold {from_log(log_bar)}"
        return self.obstacle(pair) + (f" ({evidence})" if log_e > 0 else "")

    def obstacle(self, pair: int) -> str:
        dates, level = self.dates, self.asked.level
        own = self.means.sums(np.array([pair]))[0] / [part.length for part in dates.parts]
        is_below = own.min() <= level
        at = int((own if is_below else self.means.log_parts(pair, level)).argmin())
        part = dates.parts[at]
        where = dates.span(part) if dates.parts[1:] else "in these dates"
        if not own[at]:
            return f"it had no contact {where}"
        average = f"its average {where}, {self.mean_in_words(own[at])},"
        if is_below:
            return f"{average} is not above the level"
        values = self.means.series(pair)[slice(*part)]
        if np.count_nonzero(values) == 1 and part.start <= self.activity.first_period[pair]:
            return f"its only contact {where} was its very first, which is no evidence yet"
        return f"{average} is above the level, but {self._doubt(values)}"

    def _doubt(self, values: Floats) -> str:
        """Why these values, whose mean is above the level, do not confirm it."""
        return "not by enough to rule out chance among so many pairs"

    def advice(self, with_flags: bool) -> list[str]:
        if self._silence:
            return [self._silence]
        tips = super().advice(with_flags) if self.edge_counts.any() else []
        if self.dates.parts[1:]:
            tips.append("Each part must confirm the level by itself. Few pairs may last that long.")
        if self.window.length < self.activity.n_periods:
            tips.append("Longer dates give more evidence.")
        return tips or super().advice(with_flags)

    @cached_property
    def _silence(self) -> str:
        """Empty unless no pair can be an edge, because nothing happened in a part of the dates."""
        activity, dates = self.activity, self.dates
        busy = remembered(activity, "busy periods", partial(np.bincount, activity.cell_period))
        for part in dates.parts:
            if not busy[slice(*part)].any():
                return (
                    f"Nobody was in touch {dates.span(part)}, so there is no edge. Move the dates."
                )
        return ""

    @cached_property
    def log_weight(self) -> Floats:
        """Each pair's part of the whole error budget."""
        weigh = partial(weighted.log_pair_weights, self.activity)
        return remembered(self.activity, "pair weights", weigh) + np.log(self.dates.share)

    def _log_bar(self, pair: int) -> float:
        """In a set of this pair and the other edges."""
        size = len(self.found) + (not self.is_found[pair])
        return float(weighted.log_bar(size, self.log_weight[pair], self.asked.alpha))

    @cached_property
    def _highest_of_edges(self) -> Ints:
        return self._highest_among(np.ones(self.activity.n_pairs, dtype=bool), self.place)

    @cached_property
    def _known_needs(self) -> dict[int, Needs]:
        """By place. Answers that differ only in their level share them."""
        inputs = self.kind_of_means, self.dates, self.asked.alpha
        return latest(self.activity, "needs", inputs, dict)

    def _needs(self, place: int) -> Needs:
        known, alpha = self._known_needs, self.asked.alpha
        if place not in known:
            # Whoever asks below the chosen level wants them all, or soon will.
            places = range(self.place if place >= self.place else 0, len(self.levels))
            missing = [each for each in places if each not in known]
            most = max(self.activity.n_pairs, 1)
            log_floor = weighted.log_bar(most, self.log_weight, alpha) - TIE
            rungs = self.means.climb([self.levels[each] for each in missing], log_floor)
            for each, (pairs, log_e) in zip(missing, rungs, strict=True):
                need = weighted.needed_size(log_e, self.log_weight[pairs], alpha)
                known[each] = pairs.astype(np.int32), need.astype(np.int32)
        return known[place]


_FIXED_FIRST = "The period, direction, question and number of parts must be chosen beforehand."
_LATER_DATA = "Later data are not covered: each run is valid by itself."
_SELECTION = (
    "the largest self-supporting set, with open weights, on e-values that average over fixed "
    "stakes, a selection that is valid for all {} and self-supporting subsets at once"
)
ANY_DATES = Procedure(
    title="Averaging",
    method=_SELECTION.format("windows between marks, levels"),
    scope="The guarantee holds whichever dates and level you settle on, and for the edges that "
    f"hold on their own in any part of the network. {_FIXED_FIRST} {_LATER_DATA}",
    short_scope="the guarantee holds wherever you set the dates and the level",
    is_extension=True,
    has_levels=True,
    has_dates=False,
)
PLANNED_DATES = replace(
    ANY_DATES,
    title="Planned averaging",
    method="a test of one window that was fixed beforehand: " + _SELECTION.format("levels"),
    scope="The guarantee needs dates that were fixed before looking. It then holds whichever level "
    "you settle on, and for the edges that hold on their own in any part of the network. "
    f"{_FIXED_FIRST} {_LATER_DATA}",
    short_scope="the guarantee holds at any level, but only for dates fixed before looking",
)


def window_rates(answer: Answer, pairs: Ints) -> Floats:
    assert isinstance(answer, Averages)
    return answer.window_rate(pairs)


def procedure_for(values: Values) -> Procedure:
    return PLANNED_DATES if values[PLANNED.name] else ANY_DATES


NO_BETS_TO_SET = {
    **dict.fromkeys(("rule", "lambdas", "cap"), "it averages over bets of its own"),
    "procedure": "it has a test of its own",
    "baseline": "it sets every pair against one level",
    "weights": "it always uses open weights",
    "randomize": "nothing in it is drawn at random",
}
