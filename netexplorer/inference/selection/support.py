"""Self-supporting sets: the selection of `explore`.

A set R supports itself at α if α|R| ≥ 10⁻³, and each member's peak M and weight w have M ≥ 1/α and
w·M ≥ C / min(α|R|, 10⁴). Call α|R| the set's *allowance*: the false edges that it is allowed.
A union of such sets supports itself, so among any pairs there is a largest.
"""

import numpy as np

from netexplorer.arrays import Flags, Floats, Ints, run_starts
from netexplorer.inference.selection.stepup import TIE

LEAST_ALLOWANCE = 1e-3
MOST_ALLOWANCE = 1e4
# What it costs to cover every allowance between those two at once.
PRICE = 1 + float(np.log(MOST_ALLOWANCE / LEAST_ALLOWANCE))
_NO_SIZE = 2**31 - 1


def log_bar(size: Ints, log_weight: float, alpha: float) -> Floats:
    """The peak that a member of a set of this size must have."""
    allowance = alpha * size
    bar = np.log(PRICE / np.minimum(allowance, MOST_ALLOWANCE)) - log_weight
    return np.where(
        allowance >= LEAST_ALLOWANCE * (1 - TIE), np.maximum(bar, -np.log(alpha)), np.inf
    )


def log_floor(log_weight: Floats) -> Floats:
    """A peak below this is in no set, at any α."""
    return np.log(PRICE / MOST_ALLOWANCE) - log_weight - TIE


def log_ceiling(log_weight: Floats, pairs: int) -> Floats:
    """A peak above this passes in every set of at most so many pairs, at any α."""
    return np.maximum(np.log(PRICE) - log_weight, np.log(max(pairs, 1))) - np.log(LEAST_ALLOWANCE)


def _log_allowance(log_peak: Floats, log_weight: Floats) -> Floats:
    """The least allowance at which each peak passes."""
    needed = np.maximum(np.log(PRICE) - log_weight - log_peak, np.log(LEAST_ALLOWANCE))
    return np.where(log_peak >= log_floor(log_weight), needed, np.inf)


def needed_size(log_peak: Floats, log_weight: Floats, alpha: float) -> Ints:
    """The smallest set in which each peak passes."""
    log_size = _log_allowance(log_peak, log_weight) - (np.log(alpha) + TIE)
    size = np.minimum(np.ceil(np.exp(np.minimum(log_size, 30))), _NO_SIZE).astype(np.intp)
    size[log_peak < -np.log(alpha) - TIE] = _NO_SIZE
    return size


def largest_set(need: Ints) -> Flags:
    """A step-up: the largest k for which k pairs need a set of k or fewer."""
    content = np.cumsum(np.bincount(np.minimum(need, len(need) + 1), minlength=1))
    sizes = np.flatnonzero(content >= np.arange(len(content)))
    return need <= sizes[-1]


def discovery_dates(pair: Ints, period: Ints, need: Ints) -> Ints:
    """When each member of a self-supporting set is first in one, without a loop over the periods.

    The rows say from which period on a pair needs so large a set, and come pair by pair. Each row
    starts as a claim to be found in its own period, and is put off until the pairs' earliest claims
    fill the set that it needs. Claims only move later, so they settle on the earliest dates that
    support one another.
    """
    members = len(run_starts(pair))
    can_pass = need <= members
    pair, period, need = pair[can_pass], period[can_pass], need[can_pass]
    first = run_starts(pair)
    dates = period[first]
    while True:
        filled_on = np.sort(dates)
        later = np.minimum.reduceat(np.maximum(period, filled_on.take(need - 1)), first)
        if (later == dates).all():
            return dates
        dates = later


def log_smallest_alpha(log_peak: Floats, log_weight: Floats) -> Floats:
    """The smallest α at which each of these pairs is in a self-supporting set of them."""
    return log_alpha_for(log_peak, _log_allowance(log_peak, log_weight))


def log_alpha_for(log_peak: Floats, allowance: Floats) -> Floats:
    """The same, from the log of the least allowance at which each value passes.

    The whole set holds down to the α that its most demanding member asks, by 1/M or by its
    allowance. Below that this member is in no set, so drop it, and go on with the rest.
    """
    order = np.argsort(-allowance)
    allowance, inverse = allowance[order], -log_peak[order]
    log_sizes = np.log(np.arange(len(order), 0, -1))
    # Only these few can ever ask more by 1/M than by their allowance. The most demanding is last.
    by_peak = np.flatnonzero(inverse > allowance - log_sizes[:1])
    waiting = by_peak[np.argsort(inverse[by_peak])].tolist()
    inverses, allowances = (
        dict(zip(waiting, inverse[waiting].tolist(), strict=True)),
        allowance.tolist(),
    )

    is_dropped, dropped, asked, head = [False] * len(order), [], [], 0
    for log_size in log_sizes.tolist():
        while is_dropped[head]:
            head += 1
        while waiting and is_dropped[waiting[-1]]:
            waiting.pop()
        member, asks = head, allowances[head] - log_size
        if waiting and inverses[waiting[-1]] > asks:
            member, asks = waiting[-1], inverses[waiting[-1]]
        is_dropped[member] = True
        dropped.append(member)
        asked.append(asks)
    log_alpha = np.empty(len(order))
    log_alpha[order[dropped]] = np.minimum.accumulate(np.minimum(asked, 0))
    return log_alpha
