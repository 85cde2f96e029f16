"""The seasonal rule, explore and the activity baseline as docs/method.md states them.

Every pair, period and level, in plain loops. It shares no code with the engine.
"""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass

import dense_reference
import numpy as np
from dense_reference import ROUNDING
from scipy.optimize import brentq

C = 1 + math.log(1e7)
RATES = [digit * 10.0**power for power in range(-6, -2) for digit in (1, 2, 5)]
RATES += [0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, *(tenths / 10 for tenths in range(2, 10))]
RATIOS = [1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000]


def supported(log_peak, weights, alpha, view=None):
    """The largest set of rows, within the view, that supports itself."""
    rows = np.flatnonzero(weights > 0) if view is None else np.array(view, dtype=int)
    rows = rows[log_peak[rows] >= math.log(1 / alpha) - ROUNDING]
    for size in range(len(rows), 0, -1):
        bar = math.log(C / min(alpha * size, 1e4))
        passing = rows[log_peak[rows] + np.log(weights[rows]) >= bar - ROUNDING]
        if len(passing) >= size and alpha * size >= 1e-3 * (1 - ROUNDING):
            return set(passing.tolist())
    return set()


@dataclass
class Explored:
    levels: list
    paths: np.ndarray  # log E: levels × pairs × periods
    weights: np.ndarray

    def __post_init__(self):
        self.peaks = np.minimum.accumulate(np.maximum.accumulate(self.paths, axis=2), axis=0)

    def found(self, level, alpha, period=-1, view=None):
        return supported(self.peaks[level, :, period], self.weights, alpha, view)

    def dates(self, level, alpha):
        """Counted from 1; 0 for never."""
        dates = np.zeros(len(self.weights), dtype=int)
        for t in reversed(range(self.paths.shape[2])):
            dates[list(self.found(level, alpha, t))] = t + 1
        return dates

    def strengths(self, alpha, view=None):
        strengths = np.full(len(self.weights), np.nan)
        for level, value in enumerate(self.levels):
            strengths[list(self.found(level, alpha, view=view))] = value
        return strengths


def explore_rates(x, pairs, directed, rule, cycles=None):
    reverse = dense_reference.reverse_rows(pairs, directed)
    forecasts = dense_reference.seasonal_forecasts(x, reverse, cycles) if rule == "seasonal" else 0
    paths = []
    for pi in RATES:
        cap = 1 / pi - 0.01
        bettors, shares = [dense_reference.adaptive_bets(x, pi, cap)], [1]
        if rule == "learned":
            bettors, shares = [*bettors, dense_reference.learned_bets(x, reverse, pi, cap)], [1, 1]
        if rule == "seasonal":
            bettors, shares = [*bettors, dense_reference.bet(forecasts, pi, cap)], [1, 9]
        paths.append(dense_reference.mixed(x, pi, bettors, shares)[0])
    return Explored(RATES, np.array(paths), dense_reference.open_weights(x))


def rates_from_senders(links):
    """a[i]·v[j] for each sender and recipient of these links."""
    sent, received = Counter(i for i, _ in links), Counter(j for _, j in links)
    v = {j: -math.log(1 - senders / (len(sent) + 0.5)) for j, senders in received.items()}
    rates = {}
    for i, k in sent.items():
        others = [v[j] for j in received if j != i]

        def surplus(a, others=others, k=k):
            return sum(1 - math.exp(-a * each) for each in others) - k

        a = math.inf if k == len(others) else brentq(surplus, 0, 1e6, xtol=1e-14)
        rates |= {(i, j): a * v[j] for j in received if j != i}
    return rates


def rates_by_activity(x, pairs, directed, group=None):
    """r for each pair and period; NaN where the period is no opportunity."""
    rates, group = np.full(x.shape, np.nan), group or {}
    for t in range(x.shape[1]):
        links = [pairs[row] for row in np.flatnonzero(x[:, t]) if pairs[row][0] != pairs[row][1]]
        links += [] if directed else [(j, i) for i, j in links]
        blocks, found = defaultdict(list), {}
        for i, j in links:
            blocks[group.get(i), group.get(j)].append((i, j))
        for block in blocks.values():
            exchanged = rates_from_senders([(j, i) for i, j in block])
            found |= {
                (i, j): max(r, exchanged[j, i]) for (i, j), r in rates_from_senders(block).items()
            }
        rates[:, t] = [found.get(pair, np.nan) for pair in pairs]
    return rates


def explore_activity(x, pairs, directed, group=None):
    x = x & np.array([[a != b] for a, b in pairs])
    rates = rates_by_activity(x, pairs, directed, group)
    factors = np.ones((len(RATIOS), *x.shape))
    for row in np.flatnonzero(x.any(axis=1)):
        hits = opportunities = 0
        for t in np.flatnonzero(~np.isnan(rates[row])):
            if x[row, :t].any():
                pi = 1 - np.exp(-np.array(RATIOS) * rates[row, t])
                q = (hits + 0.5) / (opportunities + 1)
                bet = q > pi
                factors[bet, row, t] = q / pi[bet] if x[row, t] else (1 - q) / (1 - pi[bet])
                hits, opportunities = hits + x[row, t], opportunities + 1
    return Explored(RATIOS, np.cumsum(np.log(factors), axis=2), dense_reference.open_weights(x))
