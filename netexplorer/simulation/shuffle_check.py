"""What an analysis still finds when a log's partners are left to chance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.simulation.shuffle import shuffled


@dataclass(frozen=True, eq=False)
class Shuffle:
    """The result on one shuffled log."""

    seed: int
    edges: int
    shared: int  # those that are edges of the real log too
    moved: float  # the share of contacts that are no longer between the same two
    edge_counts: Ints | None  # at each level, if the procedure has levels


def shuffled_for(
    real: Discovery, seed: int, progress: Callable[[float], object] | None = None
) -> Activity:
    """Within the groups that the result discounts, if there are any."""
    grouping = real.answer.grouping
    return shuffled(real.activity, seed, progress, grouping.of_node if grouping else None)


def rerun_shuffled(
    real: Discovery, seed: int, progress: Callable[[float], object] | None = None
) -> Shuffle:
    """Shuffle the log, and test it with the same settings. See `shuffled` for `progress`."""
    logs = real.activity, shuffled_for(real, seed, progress)
    result = Discovery(logs[1], real.settings)
    edges = (_pair_keys(each.activity)[each.found] for each in (real, result))
    unmoved = _in_both(*map(_contact_keys, logs))
    return Shuffle(
        seed,
        len(result.found),
        _in_both(*edges),
        1 - unmoved / max(len(real.activity.cell_period), 1),
        result.exploration.edge_counts if result.exploration else None,
    )


def _pair_keys(activity: Activity) -> Ints:
    return activity.source.astype(np.int64) * len(activity.nodes) + activity.target


def _contact_keys(activity: Activity) -> Ints:
    return _pair_keys(activity)[activity.cell_pair] * activity.n_periods + activity.cell_period


def _in_both(one: Ints, other: Ints) -> int:
    return len(np.intersect1d(one, other, assume_unique=True))
