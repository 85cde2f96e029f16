"""What a question gives for one log. Every table, chart and export is made from an Answer."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.groupings import Grouping
from netexplorer.inference.evidence.trajectory import NEVER, Evidence, Strip, Trace
from netexplorer.inference.questions.asked import Asked
from netexplorer.windows import Window, whole_log
from netexplorer.words import counted, from_log, moment, periods_noun

NO_LEVEL = -1


class Verdict(NamedTuple):
    """The p-value or e-value that decided a pair, and its bar, in logs."""

    log_value: float
    log_bar: float
    period: int  # when they were compared; under a moving bar, when it passed or came closest


@dataclass(frozen=True, eq=False, repr=False)
class Answer(ABC):
    """Each part is computed when first used. Pairs are numbers of the Activity's pairs."""

    activity: Activity
    asked: Asked

    @property
    @abstractmethod
    def found(self) -> Ints:
        """The discovered pairs, strongest first."""

    @property
    @abstractmethod
    def ranking(self) -> Ints:
        """Every observed pair, strongest first. It begins with `found`."""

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
        """In each period, the log E that this pair must meet."""

    @abstractmethod
    def verdict(self, pair: int) -> Verdict: ...

    @abstractmethod
    def closest_pair(self) -> int:
        """Where nothing was found: the pair that did best."""

    @property
    @abstractmethod
    def null(self) -> str:
        """Ends "For each pair, the null hypothesis was that ..."."""

    @cached_property
    def is_found(self) -> Flags:
        return self.flags(self.found)

    def flags(self, pairs: Ints) -> Flags:
        flags = np.zeros(self.activity.n_pairs, dtype=bool)
        flags[pairs] = True
        return flags

    @cached_property
    def stop(self) -> Ints:
        """For each observed pair, the period in which it stopped or was confirmed, or NEVER."""
        return np.full(self.activity.n_pairs, NEVER)

    def log_p_value(self, pairs: Ints) -> Floats:
        """NaN unless the question has a test by counts."""
        return np.full(len(pairs), np.nan)

    def strength(self, pairs: Ints) -> Floats:
        """NaN unless the procedure has levels."""
        return np.full(len(pairs), np.nan)

    def trace(self, pair: int) -> Trace:
        """One pair's evidence beside its threshold, as every chart draws it."""
        return self._trace(pair, self.evidence(pair))

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        stop = int(self.stop[pair])
        note = "stopping time"
        if stop != NEVER and self.is_found[pair]:
            note = f"confirmed {moment(self.activity.calendar, stop)}"
        return Trace(
            log_e=evidence.log_e,
            log_threshold=self.log_threshold(pair),
            decided=stop,
            note=note,
            ignored_after=stop,
            strip=Strip("bet λ", evidence.bets),
            key="Dots are contacts; the faint part decides nothing.",
        )

    @property
    def window(self) -> Window:
        """The periods that the claim is about."""
        return whole_log(self.activity.calendar)

    @property
    def grouping(self) -> Grouping | None:
        """The groups within which chance is worked out, if there are any."""
        return None

    @property
    def when(self) -> str:
        return "at some point"

    @property
    def claim(self) -> str:
        """Ends "An edge is a pair in touch ..."."""
        return f"{self.asked.levels.claim(self.asked.level, self.activity)}, {self.when}"

    @property
    def method(self) -> str:
        """Ends "Pairs were selected by ..."."""
        return self.asked.procedure.method

    @property
    def details(self) -> dict[str, str]:
        """The settings besides the level and α, in words, by their titles."""
        return {}

    @property
    def notices(self) -> list[str]:
        """What the user must know of how the question was taken."""
        return [self.asked.rounding_notice] if self.asked.rounding_notice else []

    def reason(self, pair: int) -> str:
        """Ends "The pair was discovered: ...", or "... was not discovered: ..."."""
        log_e, log_bar, _ = self.verdict(pair)
        side = "past" if self.is_found[pair] else "short of"
        return f"its evidence is {from_log(log_e)}, {side} its threshold of {from_log(log_bar)}"

    def obstacle(self, pair: int) -> str:
        """For a pair that is no edge: the same as briefly as it can be said."""
        return self.reason(pair)

    def facts(self, pair: int) -> str:
        """The pair's contact beside what the level allows, if there is more to say."""
        return ""

    def advice(self, with_flags: bool) -> list[str]:
        """What to try where nothing was found: in the app, or by these flags."""
        return []

    @property
    def other_procedure(self) -> str | None:
        """One that may find more, and is worth a try where nothing was found."""
        return None


class LevelledAnswer(Answer):
    """The edges of every level at once, and those that hold on their own in any part.

    A *place* is a level's index in `levels`.
    """

    @abstractmethod
    def supported(self, place: int, is_inside: Flags) -> Ints:
        """The largest self-supporting set among the flagged pairs. It shrinks as places rise."""

    @property
    def levels(self) -> tuple[float, ...]:
        return self.asked.levels.values

    @property
    def place(self) -> int:
        """That of the chosen level."""
        return self._place_of(self.asked.level)

    @property
    def floor_place(self) -> int:
        """That of the lowest level that says much."""
        floor = self.asked.levels.floor(self.activity)
        return self._place_of(min(floor.level, self.levels[-1]))

    def closeness(self, pairs: Ints) -> Floats | Ints:
        """Of two pairs with one strength, that with more of this comes first."""
        return self.activity.active_periods[pairs]

    @property
    def closeness_name(self) -> str:
        return f"active {periods_noun(self.activity.calendar.period)}"

    @cached_property
    def highest(self) -> Ints:
        """Each pair's strength, as a place, or NO_LEVEL."""
        return self._highest_among(np.ones(self.activity.n_pairs, dtype=bool))

    def places(self, pairs: Ints) -> Ints:
        return self.highest[pairs]

    @cached_property
    def edge_counts(self) -> Ints:
        """The number of edges at each of `levels`."""
        reaching = np.bincount(self.highest + 1, minlength=len(self.levels) + 1)[1:]
        return np.cumsum(reaching[::-1])[::-1]

    def strength(self, pairs: Ints) -> Floats:
        """The highest level at which each pair is an edge, or NaN if there is none.

        It does not depend on the chosen level: the edges at a level are the pairs whose strength
        is at least that.
        """
        return self._as_levels(self.places(pairs))

    def edges_at(self, level: float) -> Ints:
        """The edges at any level, strongest first."""
        return self._strongest_first(np.flatnonzero(self.highest >= self._place_of(level)))

    def holds(self, view: Ints, level: float | None = None) -> Flags:
        """Which pairs of a view hold on their own: the guarantee covers these as a set.

        A view is any distinct pairs, however chosen. The level is by default the chosen one.
        """
        place = self.place if level is None else self._place_of(level)
        return np.isin(view, self.supported(place, self.flags(view)))

    def strength_within(self, view: Ints) -> Floats:
        """The highest level at which each pair of a view `holds` in it, or NaN."""
        return self._as_levels(self._highest_among(self.flags(view))[view])

    @cached_property
    def found(self) -> Ints:
        return self.edges_at(self.asked.level)

    @cached_property
    def ranking(self) -> Ints:
        return self._strongest_first(np.arange(self.activity.n_pairs))

    def advice(self, with_flags: bool) -> list[str]:
        if not (filled := np.count_nonzero(self.edge_counts)):
            return [
                "No level has an edge. Use a longer log, or shorter periods if its times allow."
            ]
        levels, activity = self.asked.levels, self.activity
        lower = (
            f"Lower the {levels.name} to {self.levels[filled - 1]:g}, which gives "
            f"{counted(self.edge_counts[filled - 1], 'edge')}."
        )
        if filled > self.floor_place:
            return [f"{lower} The guarantee allows it."]
        return [
            f"{lower} The guarantee allows it, but below "
            f"{levels.short(self.levels[self.floor_place], activity)} an edge says little, because "
            f"{levels.floor(activity).why}. No pair clearly rises above that."
        ]

    def _place_of(self, asked: float) -> int:
        level = self.asked.levels.rounded_up(asked)
        if level is None:
            raise NetExplorerError(f"There is no level {asked:g}. Use at most {self.levels[-1]:g}.")
        return self.levels.index(level)

    def _as_levels(self, places: Ints) -> Floats:
        return np.append(self.levels, np.nan)[places]

    def _strongest_first(self, pairs: Ints) -> Ints:
        return pairs[np.lexsort((-self.closeness(pairs), -self.places(pairs)))]

    def _highest_among(self, is_inside: Flags, lowest: int = 0) -> Ints:
        highest = np.full(self.activity.n_pairs, NO_LEVEL, dtype=np.int16)
        for place in range(lowest, len(self.levels)):
            pairs = self.supported(place, is_inside)
            if not len(pairs):
                break
            highest[pairs] = place
        return highest
