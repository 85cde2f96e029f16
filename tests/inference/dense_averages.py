"""The average and amount questions as docs/method.md states them, for a log in steps.

Every pair, period, stake and level. It shares no code with the engine.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import dense_reference
import numpy as np
from dense_exploration import RATES
from dense_reference import ROUNDING
from scipy.special import logsumexp

AMOUNTS = [digit * 10.0**power for power in range(-4, 24) for digit in (1, 1.5, 2, 3, 5, 7)]
LEVELS = {"average": RATES, "amount": AMOUNTS}
STAKES = {"average": [2.0**k for k in range(-3, 9)], "amount": [4.0**k for k in range(-40, 8)]}


def all_windows(periods):
    """(start, stop) between marks or the log's ends, each with its share."""
    bounds = [*range(0, periods, math.ceil(periods / 48)), periods]
    ends = {(a, b): (a == 0) + (b == periods) for a in bounds for b in bounds if a < b}
    kinds = list(ends.values())
    return {window: 1 / 3 / kinds.count(kind) for window, kind in ends.items()}


@dataclass
class Averaged:
    y: np.ndarray  # pairs × periods; every possible pair has a row
    question: str
    window: tuple
    share: float
    parts: int = 1

    @property
    def levels(self):
        return LEVELS[self.question]

    @cached_property
    def weights(self):
        return dense_reference.open_weights(self.y > 0) / (1 - (300 / (len(self.y) + 300)) ** 0.3)

    @cached_property
    def log_e(self):
        """Levels × pairs."""
        counted = np.array(self.y, dtype=float)
        counted[np.arange(len(counted)), (counted > 0).argmax(axis=1)] = 0
        start, stop = self.window
        cuts = [start + (stop - start) * k // self.parts for k in range(self.parts + 1)]
        levels, stakes, of_parts = np.array(self.levels)[:, None], STAKES[self.question], []
        for k in range(self.parts):
            part = counted[:, cuts[k] : cuts[k + 1]]
            products = [
                np.log1p(stake * part).sum(axis=1) - part.shape[1] * np.log1p(stake * levels)
                for stake in stakes
            ]
            of_parts.append(logsumexp(products, axis=0) - math.log(len(stakes)))
        return np.min(of_parts, axis=0) - math.log(self.parts)

    def found(self, place, alpha, view=None):
        rows = np.flatnonzero(self.weights > 0) if view is None else np.array(view, dtype=int)
        rows = rows[self.log_e[place, rows] >= -math.log(alpha) - ROUNDING]
        value = self.log_e[place, rows] + np.log(self.weights[rows] * self.share)
        for size in range(len(rows), 0, -1):
            passing = rows[value >= -math.log(alpha * size) - ROUNDING]
            if len(passing) >= size:
                return set(passing.tolist())
        return set()

    def strengths(self, alpha, view=None):
        strengths = np.full(len(self.y), np.nan)
        for place, level in enumerate(self.levels):
            strengths[list(self.found(place, alpha, view))] = level
        return strengths
