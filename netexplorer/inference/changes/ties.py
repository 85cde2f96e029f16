"""The claims that a pair's chance of contact fell or rose."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.cache import remembered
from netexplorer.inference.changes.claims import Claims
from netexplorer.inference.changes.split import Split
from netexplorer.inference.evidence.two_sides import Side
from netexplorer.inference.selection.weighted import log_pair_weights


def tie_claims(activity: Activity, split: Split, relative: bool, pairs: Ints) -> Claims:
    """A fall and a rise for each of these pairs, but no fall for one that has only just arrived.

    A fall's weight depends on when the pair arrived, so its evidence must begin after that.
    """
    (start, at), stop = split.before, split.after.stop
    at_start, at_split, at_stop = (
        _contacts_before(activity, end, pairs) for end in (start, at, stop)
    )
    before = Side(at_split - at_start, np.full(len(pairs), at - start))
    after = Side(at_stop - at_split, np.full(len(pairs), stop - at))

    def trend(since: Ints) -> Floats:
        return overall_trend(activity, split, since) if relative else np.ones(len(since))

    rises = Claims(
        subject=pairs,
        series=np.zeros(len(pairs), dtype=np.int8),
        rose=np.ones(len(pairs), dtype=bool),
        higher=after,
        lower=before,
        trend=(1 / trend(np.array([start]))).repeat(len(pairs)),
        log_weight=np.full(len(pairs), np.log(split.share / (2 * activity.family_size))),
    )
    rows = np.flatnonzero(activity.first_period[pairs] < at - 1)
    older, arrival = pairs[rows], activity.first_period[pairs[rows]]
    since = np.maximum(arrival + 1, start)
    weights = remembered(activity, "log pair weights", lambda: log_pair_weights(activity))
    falls = Claims(
        subject=older,
        series=np.zeros(len(rows), dtype=np.int8),
        rose=np.zeros(len(rows), dtype=bool),
        higher=Side(before.contacts[rows] - (arrival >= start), at - since),
        lower=after.take(rows),
        trend=trend(since),
        log_weight=weights[older] + np.log(split.share / 2),
    )
    return Claims.joined([falls, rises])


def overall_trend(activity: Activity, split: Split, since: Ints) -> Floats:
    """The whole log's active pairs per period on the later side, over those since these periods."""
    cells, (at, stop) = cells_before(activity), split.after
    later = (cells[stop] - cells[at] + 1) / (stop - at)
    return np.asarray(later / ((cells[at] - cells[since] + 1) / (at - since)))


def cells_before(activity: Activity) -> Ints:
    """For each period and for T: the active periods of all pairs before it."""

    def count() -> Ints:
        per_period = np.bincount(activity.cell_period, minlength=activity.n_periods)
        return np.append(0, np.cumsum(per_period))

    return remembered(activity, "cells before", count)


def _contacts_before(activity: Activity, period: int, pairs: Ints) -> Ints:
    if period in (0, activity.n_periods):
        return activity.active_periods[pairs] if period else np.zeros(len(pairs), dtype=np.int64)
    is_earlier = activity.cell_period < period
    return np.add.reduceat(is_earlier, activity.indptr[:-1], dtype=np.int32)[pairs]
