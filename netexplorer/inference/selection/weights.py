"""How the error budget is shared among the pairs. Each scheme's weights sum to at most n."""

from collections.abc import Callable

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.selection.stepup import harmonic


def arrival_weights(activity: Activity) -> Floats:
    """1/2 + n/(2·j·H(n)) for the j-th pair to appear.

    Pairs that arrive in the same period share the mean of their ranks' weights.
    """
    arrivals = np.bincount(activity.first_period)
    period_of_rank = np.repeat(np.arange(len(arrivals)), arrivals)
    inverse_ranks = np.bincount(period_of_rank, 1 / np.arange(1, activity.n_pairs + 1))
    mean_inverse_rank = (inverse_ranks / arrivals.clip(min=1))[activity.first_period]
    n = activity.family_size
    return 0.5 + n / (2 * harmonic(n)) * mean_inverse_rank


def share_left(arrived: Ints) -> Floats:
    """The part of the budget that open weights keep back after so many pairs have appeared."""
    return (300 / (arrived + 300)) ** 0.3


def open_shares(first_period: Ints) -> Floats:
    """left(j-1) - left(j) for the j-th pair to appear.

    They sum to less than 1 however many pairs come. Those of one period share their mean.
    """
    arrivals = np.bincount(first_period)
    left = share_left(np.cumsum(np.append(0, arrivals)))
    return (-np.diff(left) / arrivals.clip(min=1))[first_period]


WEIGHTS: dict[str, Callable[[Activity], Floats]] = {
    "arrival": arrival_weights,
    "equal": lambda activity: np.ones(activity.n_pairs),
    "open": lambda activity: float(activity.family_size) * open_shares(activity.first_period),
}
