"""What changed at one date, with all that the views and exports need of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.changes.claims import Confirmed, Weighed
from netexplorer.inference.changes.people import partners_of
from netexplorer.inference.changes.scan import Scan, changed_people, changed_ties
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.changes.split import Split, split_as_asked, split_at_mark
from netexplorer.inference.changes.ties import cells_before, overall_trend, tie_claims
from netexplorer.inference.questions.parameter import ALPHA

ROSE, FELL = "rose", "fell"
_NOTABLE_TREND = 4 / 3


@dataclass(frozen=True, eq=False, repr=False)
class Changes:
    """Each part is computed when first used. `api/changes.py` describes the public ones."""

    activity: Activity
    settings: ChangeSettings
    alpha: float = ALPHA.default

    @cached_property
    def split(self) -> Split:
        if self.settings.at is None:
            return split_at_mark(self.activity.calendar, self.scan.busiest, self.settings.reach)
        return split_as_asked(self.activity.calendar, self.settings)

    @property
    def scan(self) -> Scan:
        return Scan(self.activity, self.settings, self.alpha)

    @cached_property
    def ties(self) -> Confirmed:
        return changed_ties(self.activity, self.split, self.settings, self.alpha)

    @cached_property
    def people(self) -> Confirmed:
        return changed_people(self.activity, self.split, self.settings, self.alpha)

    @property
    def trend(self) -> float:
        """The whole log's activity after the date, as a multiple of that before it."""
        since = np.array([self.split.before.start])
        return float(overall_trend(self.activity, self.split, since)[0])

    @property
    def has_trend(self) -> bool:
        """Whether that is large, and rests on more than a handful of contacts. It is no test."""
        cells, sides = cells_before(self.activity), (self.split.before, self.split.after)
        noise = np.sqrt(sum(1 / (cells[stop] - cells[start] + 1) for start, stop in sides))
        return bool(abs(np.log(self.trend)) >= max(np.log(_NOTABLE_TREND), 3 * noise))

    @cached_property
    def pairs(self) -> Ints:
        """The pairs that changed, the largest change first."""
        return self.ties.claims.subject[self.ties.ranking]

    def rows_of(self, pairs: Ints) -> Ints:
        """The rows in `ties` of pairs that changed."""
        return np.searchsorted(self.ties.claims.subject, pairs)

    def weigh(self, pair: int) -> Weighed:
        """The evidence for any observed pair, changed or not."""
        own = tie_claims(self.activity, self.split, self.settings.relative, np.array([pair]))
        return self.ties.weigh(own)

    @cached_property
    def edges(self) -> pd.DataFrame:
        activity, claims = self.activity, self.ties.claims
        return pd.DataFrame(
            {
                "source": pd.array(activity.nodes[activity.source[self.pairs]], dtype="str"),
                "target": pd.array(activity.nodes[activity.target[self.pairs]], dtype="str"),
                **_change_columns(self.ties, claims.before.rate, claims.after.rate),
            }
        )

    @cached_property
    def nodes(self) -> pd.DataFrame:
        people, partners = self.people.claims.subject, partners_of(self.activity)
        before, after = partners.mean(self.split.before), partners.mean(self.split.after)
        return pd.DataFrame(
            {
                "name": pd.array(self.activity.nodes[people[self.people.ranking]], dtype="str"),
                **_change_columns(self.people, before[people], after[people]),
            }
        )


def _change_columns(found: Confirmed, before: Floats, after: Floats) -> dict[str, Any]:
    rows = found.ranking
    return {
        "change": pd.array(np.where(found.claims.rose[rows], ROSE, FELL), dtype="str"),
        "factor": found.largest.factor[rows],
        "before": before[rows],
        "after": after[rows],
    }
