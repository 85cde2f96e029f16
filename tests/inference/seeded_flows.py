"""Small random logs with amounts, each with a window to test in."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import permutations

import numpy as np
from dense_averages import all_windows

from netexplorer import Activity
from netexplorer.amounts import Unit

PAIRS = list(permutations("abcdefg", 2))


@dataclass(frozen=True, eq=False)
class Flows:
    amounts: np.ndarray  # pairs × periods
    window: tuple = (0, 0)
    parts: int = 1
    alpha: float = 0.1

    @cached_property
    def rows(self):
        """The matrix row of each of the Activity's pairs."""
        return np.flatnonzero(self.amounts.any(axis=1))

    @cached_property
    def activity(self):
        is_active = self.amounts > 0
        contacts = Activity.from_matrix(is_active, pairs=PAIRS[: len(is_active)])
        return replace(contacts, cell_amounts=self.amounts[is_active], unit=Unit("tonnes"))

    def values(self, question):
        return self.amounts if question == "amount" else self.amounts > 0


@cache
def random_flows(seed):
    """Silent, rare, steady and short-lived pairs, with amounts of very different sizes."""
    rng = np.random.default_rng(seed)
    size, periods = len(PAIRS), int(rng.choice([2, 12, 60, 131], p=[0.05, 0.1, 0.45, 0.4]))
    chance = rng.choice([0, 0.01, 0.1, 0.5, 0.9, 1], (size, 1))
    begins, ends = np.sort(rng.integers(-periods, 2 * periods, (2, size, 1)), axis=0)
    is_alive = (np.arange(periods) >= begins) & (np.arange(periods) <= ends)
    usual = 10 ** rng.uniform(-2, rng.choice([3, 15]), (size, 1))
    amounts = usual * rng.lognormal(0, rng.choice([0, 1, 3]), (size, periods))
    amounts *= rng.random((size, periods)) < chance * is_alive
    windows = sorted(all_windows(periods), key=lambda window: window[0] - window[1])
    start, stop = windows[int(rng.random() ** 3 * len(windows))]
    parts = min(int(rng.choice([1, 1, 2, 3])), stop - start)
    return Flows(amounts, (start, stop), parts, float(rng.choice([0.02, 0.1, 0.5])))
