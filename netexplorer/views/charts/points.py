"""Which periods of a pair's evidence a chart needs."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.inference.evidence.trajectory import Trace


def charted_periods(activity: Activity, pair: int, trace: Trace, most: int) -> Ints:
    """About `most` evenly spread, and those at which a line turns. Of active periods that would
    lie on one pixel, the last."""
    active = activity.periods_of(pair).astype(np.int64)
    active = active[np.diff(active * most // activity.n_periods, append=-1) != 0]
    spread = np.linspace(0, activity.n_periods - 1, most).round().astype(int)
    turns = np.concatenate([active, [trace.decided], *trace.spans])
    return np.unique(np.concatenate([spread, turns, turns - 1]).clip(0, activity.n_periods - 1))
