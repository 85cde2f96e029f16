"""Self-supporting sets for e-values that are taken once, at the end of a window.

A set R supports itself at α if each member's e-value E and weight w have E ≥ 1/α and
w·E ≥ 1/(α|R|). The weight is the member's whole part of the budget, its window's share included.
A union of such sets supports itself, so among any claims there is a largest.
"""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.selection.support import largest_set, log_alpha_for
from netexplorer.inference.selection.weights import open_shares, share_left

NO_SET = 2**31 - 1
NO_LEVEL = -1


def log_pair_weights(activity: Activity) -> Floats:
    """Open weights, scaled so that those of all n possible pairs would sum to 1."""
    spent = 1 - share_left(np.array(activity.family_size))
    return np.log(open_shares(activity.first_period) / spent)


def log_bar(size: int, log_weight: Floats | float, alpha: float) -> Floats:
    """The log E that a member of a set of this size must have."""
    return np.maximum(-np.log(size) - log_weight, 0) - np.log(alpha)


def size_for_weighted(log_weighted: Floats, alpha: float) -> Ints:
    """The smallest set in which each value of w·E is enough."""
    log_size = -(log_weighted + np.log(alpha) + TIE)
    return np.ceil(np.exp(np.clip(log_size, 0, np.log(NO_SET - 1)))).astype(np.intp)


def needed_size(log_e: Floats, log_weight: Floats | float, alpha: float) -> Ints:
    """The smallest set in which each claim passes, or NO_SET."""
    size = size_for_weighted(log_e + log_weight, alpha)
    return np.where(log_e >= -np.log(alpha) - TIE, size, NO_SET)


def supported(log_e: Floats, log_weight: Floats | float, alpha: float) -> Flags:
    """The largest self-supporting set among these claims. Give a view's alone to see what holds."""
    return largest_set(needed_size(log_e, log_weight, alpha))


def highest_level(log_e: Floats, log_weight: Floats | float, alpha: float) -> Ints:
    """The last level at which each claim is `supported`, or NO_LEVEL.

    `log_e` has a row for each level, and no column rises.
    """
    return np.sum([supported(row, log_weight, alpha) for row in log_e], axis=0, dtype=int) - 1


def log_smallest_alpha(log_e: Floats, log_weight: Floats) -> Floats:
    """The smallest α at which each of these claims is in a self-supporting set of them."""
    return log_alpha_for(log_e, -log_e - log_weight)
