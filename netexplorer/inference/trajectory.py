"""One pair's evidence, period by period."""

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Floats
from netexplorer.inference.eprocess import NEVER


def trajectory_frame(
    activity: Activity, pair: int, pi: float, path: Floats, threshold: Floats, stop: int
) -> pd.DataFrame:
    index = np.arange(activity.n_periods)
    active = np.zeros(activity.n_periods, dtype=bool)
    active[activity.periods_of(pair)] = True
    # E[t]/E[t-1] = 1 + λ(X - π), solved for λ. A mean of products is itself such a product.
    bets = np.expm1(np.diff(path, prepend=0)) / (active - pi)
    return pd.DataFrame(
        {
            "period": index + 1,
            "time": activity.calendar.starts(index),
            "active": active,
            "lambda": np.maximum(bets, 0) + 0.0,
            "log10_e_value": path / np.log(10),
            "log10_threshold": threshold / np.log(10),
            "stopped": (index >= stop) & (stop != NEVER),
        }
    )
