"""The claims that a person became quieter or busier.

For each k of PARTNERS, a person has a series that is 1 in periods with at least k partners.
"""

from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, run_starts
from netexplorer.inference.cache import remembered
from netexplorer.inference.changes.claims import Claims
from netexplorer.inference.changes.split import Split
from netexplorer.inference.evidence.two_sides import Side
from netexplorer.windows import Window

PARTNERS = 2 ** np.arange(8)


class Partners(NamedTuple):
    """How many others each person was in touch with, either way. The rows are in time order."""

    period: Ints
    person: Ints
    partners: Ints
    everyone: int

    def during(self, window: Window) -> slice:
        return slice(*np.searchsorted(self.period, np.array(window, dtype=self.period.dtype)))

    def mean(self, window: Window) -> Floats:
        """Each person's partners per period."""
        rows = self.during(window)
        return np.bincount(self.person[rows], self.partners[rows], self.everyone) / window.length


def partners_of(activity: Activity) -> Partners:
    return remembered(activity, "partners", lambda: _count_partners(activity))


def _count_partners(activity: Activity) -> Partners:
    everyone, lengths = len(activity.nodes), activity.active_periods
    source, target = activity.source, activity.target
    counts = (source != target).repeat(lengths)
    if activity.directed:
        counts[_answered_cells(activity)] = False
    base = activity.cell_period[counts].astype(np.int64) * everyone
    keys = np.concatenate([base + end.repeat(lengths)[counts] for end in (source, target)])
    keys.sort()
    starts = run_starts(keys)
    period, person = np.divmod(keys[starts], everyone)
    count = np.diff(starts, append=len(keys))
    return Partners(
        period.astype(np.int32), person.astype(np.int32), count.astype(np.int32), everyone
    )


def _answered_cells(activity: Activity) -> Ints:
    """Where two people wrote to each other in one period, one of their two cells."""
    reverse = activity.find_pairs(activity.target, activity.source)
    cells = np.flatnonzero((reverse > np.arange(activity.n_pairs)).repeat(activity.active_periods))
    keys = activity.cell_pair.astype(np.int64) * activity.n_periods + activity.cell_period
    mirrored = reverse[activity.cell_pair[cells]] * activity.n_periods + activity.cell_period[cells]
    return cells[keys.take(np.searchsorted(keys, mirrored), mode="clip") == mirrored]


def person_claims(activity: Activity, split: Split) -> Claims:
    """A fall and a rise for each series that is ever 1 on either side."""
    everyone = len(activity.nodes)
    earlier, later = (
        _periods_with_partners(activity, side) for side in (split.before, split.after)
    )
    rows = np.flatnonzero(earlier + later)
    before = Side(earlier[rows], np.full(len(rows), split.before.length))
    after = Side(later[rows], np.full(len(rows), split.after.length))
    person, series = np.divmod(rows, len(PARTNERS))
    log_weight = np.full(len(rows), np.log(split.share / (2 * len(PARTNERS) * everyone)))
    rose, trend = np.ones(len(rows), dtype=bool), np.ones(len(rows))
    falls = Claims(person, series, ~rose, before, after, trend, log_weight)
    return Claims.joined([falls, Claims(person, series, rose, after, before, trend, log_weight)])


def _periods_with_partners(activity: Activity, window: Window) -> Ints:
    """For each person, then each k of PARTNERS: the periods with at least k."""
    partners = partners_of(activity)

    def highest_series() -> Ints:
        series = np.searchsorted(PARTNERS, partners.partners, side="right") - 1
        return partners.person.astype(np.intp) * len(PARTNERS) + series

    keys = remembered(activity, "highest series", highest_series)[partners.during(window)]
    periods = np.bincount(keys, minlength=partners.everyone * len(PARTNERS))
    return np.cumsum(periods.reshape(-1, len(PARTNERS))[:, ::-1], axis=1)[:, ::-1].ravel()
