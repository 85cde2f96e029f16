"""The life of each tie: when it began, and whether it goes on. It describes, and tests nothing."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Ints, Texts, ranks_within, run_starts
from netexplorer.structure.people import cells_of
from netexplorer.structure.spells import QUIET_SHARE, Spells, find_spells

STATUSES = ONGOING, SLOWED, STOPPED = "ongoing", "slowed", "stopped"
STATUS_MEANING = (
    "A tie is ongoing if its last busy spell reaches the end of the log, slowed if contact goes on "
    "at a much lower rate, and otherwise stopped. A stray message starts no spell. This is a "
    "description, not a test."
)
LULL_MEANING = (
    "A tie is quiet between its busy spells, and after the last. A stray message starts no spell. "
    "This is a description, not a test."
)
_FEWEST_CONTACTS_IF_SLOWED = 3


class Stretches(NamedTuple):
    place: Ints  # in `Lives.pairs`; ascending
    start: Ints
    stop: Ints  # the period after its last


@dataclass(frozen=True, eq=False)
class Lives:
    """Each member has a value for each of `pairs`. Periods are indexed from 0."""

    activity: Activity
    pairs: Ints

    @property
    def first(self) -> Ints:
        return self.activity.first_period[self.pairs]

    @cached_property
    def last(self) -> Ints:
        return self.activity.cell_period[self.activity.indptr[self.pairs + 1] - 1]

    @property
    def silence(self) -> Ints:
        """The periods since the last contact, at the end of the log."""
        return self.activity.n_periods - 1 - self.last

    @property
    def longest_pause(self) -> Ints:
        """The most silent periods between two contacts."""
        pauses = np.diff(self._periods, prepend=0) - 1
        pauses[ranks_within(self._lengths) == 0] = 0
        return np.maximum.reduceat(pauses, run_starts(self._places))

    @cached_property
    def began(self) -> Ints:
        """The first contact in a spell."""
        return self._spells.first[run_starts(self._spells.place)]

    @cached_property
    def status(self) -> Texts:
        """One of STATUSES. A spell tails off, so only the later half of the time since counts."""
        spells, end = self._spells, self.activity.n_periods
        since = (spells.last[self._last_spells] + 1 + end) // 2
        is_late = self._periods >= since[self._places]
        late = np.bincount(self._places[is_late], minlength=len(self.pairs))
        has_slowed = (late >= _FEWEST_CONTACTS_IF_SLOWED) & (
            late > (end - since) * spells.busy_chance * QUIET_SHARE / 2
        )
        cases = [spells.reaches_end, has_slowed]
        return np.select(cases, [ONGOING, SLOWED], STOPPED).astype(object)

    @property
    def counts(self) -> dict[str, int]:
        return {status: int((self.status == status).sum()) for status in STATUSES}

    @property
    def columns(self) -> dict[str, pd.api.extensions.ExtensionArray]:
        return {
            "began": pd.array(self.activity.calendar.labels(self.began), dtype="str"),
            "status": pd.array(self.status, dtype="str"),
        }

    def spells(self) -> Stretches:
        spells = self._spells
        stop = spells.last + 1
        stop[self._last_spells[spells.reaches_end]] = self.activity.n_periods
        return Stretches(spells.place, spells.first, stop)

    def lulls(self) -> Stretches:
        """The time after each spell, until the next or the end of the log."""
        place, start, stop = self.spells()
        until = np.roll(start, -1)
        until[self._last_spells] = self.activity.n_periods
        rows = np.flatnonzero(stop < until)
        return Stretches(place[rows], stop[rows], until[rows])

    def runs(self, together: int = 1) -> Stretches:
        """Unbroken active periods. Silences shorter than `together` periods do not break a run."""
        goes_on = np.diff(self._periods, prepend=0) <= together
        begins = ~(goes_on & (ranks_within(self._lengths) > 0))
        ends = np.roll(begins, -1)
        return Stretches(self._places[begins], self._periods[begins], self._periods[ends] + 1)

    @cached_property
    def _spells(self) -> Spells:
        return find_spells(self._periods, self._lengths, self.activity.n_periods)

    @cached_property
    def _last_spells(self) -> Ints:
        return np.cumsum(np.bincount(self._spells.place, minlength=len(self.pairs))) - 1

    @cached_property
    def _lengths(self) -> Ints:
        return self.activity.active_periods[self.pairs]

    @cached_property
    def _places(self) -> Ints:
        return np.repeat(np.arange(len(self.pairs)), self._lengths)

    @cached_property
    def _periods(self) -> Ints:
        return self.activity.cell_period[cells_of(self.activity, self.pairs)].astype(np.int64)
