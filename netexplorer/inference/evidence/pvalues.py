"""Binomial tail probabilities, in logs."""

import numpy as np
from scipy.special import betainc, gammaln

from netexplorer.arrays import Floats, Ints

_UNDERFLOW = 1e-200


def log_binomial_tail(active: Ints, periods: int, pi: float) -> Floats:
    """log Pr[Binomial(periods, π) ≥ active], finite even where the tail underflows."""
    by_count = np.zeros(int(active.max(initial=0)) + 1)
    counts = np.flatnonzero(np.bincount(active)[1:]) + 1
    tail = betainc(counts, periods - counts + 1, pi)
    by_count[counts] = np.log(np.maximum(tail, _UNDERFLOW))
    far = counts[tail < _UNDERFLOW]
    by_count[far] = _log_far_tail(far, periods, pi)
    return by_count[active]


def _log_far_tail(counts: Ints, periods: int, pi: float) -> Floats:
    """The first term times the sum of the terms' ratios to it, which shrink geometrically."""
    first = gammaln(periods + 1) - gammaln(counts + 1) - gammaln(periods - counts + 1)
    first += counts * np.log(pi) + (periods - counts) * np.log1p(-pi)
    total, term, k = np.ones(len(counts)), np.ones(len(counts)), counts
    while (term > 1e-17).any():
        term = term * np.maximum(periods - k, 0) / (k + 1) * pi / (1 - pi)
        total, k = total + term, k + 1
    return first + np.log(total)
