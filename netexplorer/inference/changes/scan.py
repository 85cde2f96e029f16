"""How many ties and people changed at each mark: this shows when things changed."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.blocks import for_each
from netexplorer.inference.cache import remembered
from netexplorer.inference.changes.claims import Confirmed
from netexplorer.inference.changes.people import person_claims
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.changes.split import Split, require_two_periods, split_at_mark
from netexplorer.inference.changes.ties import tie_claims
from netexplorer.marks import marks_of

Test = Callable[[Activity, Split, ChangeSettings, float], Confirmed]


def changed_ties(
    activity: Activity, split: Split, settings: ChangeSettings, alpha: float
) -> Confirmed:
    claims = tie_claims(activity, split, settings.relative, np.arange(activity.n_pairs))
    return Confirmed.among(claims, settings.least_factor, alpha)


def changed_people(
    activity: Activity, split: Split, settings: ChangeSettings, alpha: float
) -> Confirmed:
    """Never relative: the periods with k partners do not move in proportion to the whole log."""
    return Confirmed.among(person_claims(activity, split), settings.least_factor, alpha)


class Counts(NamedTuple):
    """Of ties or of people, at each mark."""

    rose: Ints
    fell: Ints
    log_evidence: Floats  # of them all together


@dataclass(frozen=True, eq=False)
class Scan:
    """Of the settings, the date and the plan play no part."""

    activity: Activity
    settings: ChangeSettings
    alpha: float

    @property
    def marks(self) -> tuple[int, ...]:
        require_two_periods(self.activity.calendar)
        return marks_of(self.activity.calendar).periods

    @property
    def ties(self) -> Counts:
        return self._counts(changed_ties, self.settings.relative)

    @property
    def people(self) -> Counts:
        return self._counts(changed_people)

    @property
    def busiest(self) -> int:
        """The mark with the most changes; of several the surest, and with none the middle one."""
        counted = [self.ties] if self.settings.relative else [self.ties, self.people]
        rose, fell, log_evidence = np.sum(counted, axis=0)
        if not (rose + fell).any():
            return self.marks[len(self.marks) // 2]
        return self.marks[np.lexsort((log_evidence, rose + fell))[-1]]

    def _counts(self, test: Test, *also_asked: object) -> Counts:
        activity, settings = self.activity, self.settings

        def tally(mark: int) -> tuple[int, int, float]:
            split = split_at_mark(activity.calendar, mark, settings.reach)
            found = test(activity, split, settings, self.alpha)
            return found.claims.rose.sum(), (~found.claims.rose).sum(), found.log_e.sum()

        def count() -> Counts:
            first, *others = self.marks  # the first runs alone, and fills the caches for the others
            rows = [tally(first), *for_each(tally, others)]
            return Counts(*map(np.array, zip(*rows, strict=True)))

        asked = settings.reach, settings.least_factor, self.alpha, *also_asked
        return remembered(activity, (test, *asked), count)
