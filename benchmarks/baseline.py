"""The baseline: e-BH as an analyst would script it. Usage: python -m benchmarks.baseline LOG OUT

It shares no code with netexplorer, so it checks the result as well as the time.
"""

import sys

import numpy as np
import pandas as pd
from statsmodels.stats.multitest import multipletests

PI, ALPHA = 0.01, 0.1


def stopped_e_values(active: np.ndarray, pi: float, level: float) -> np.ndarray:
    """The dense e-process with the adaptive rule, for a days × pairs array."""
    e_value, count = np.ones(active.shape[1]), np.zeros(active.shape[1])
    for day, today in enumerate(active):
        bet = np.clip((count / max(day, 1) - pi) / (pi * (1 - pi)), 0, 1 / pi - 0.01)
        e_value = np.where(e_value < level, e_value * (1 + bet * (today - pi)), e_value)
        count += today
    return e_value


def main(log: str, output: str) -> None:
    messages = pd.read_csv(log, parse_dates=["time"])
    day = (messages.time - messages.time.min().normalize()).dt.days.to_numpy()
    by_pair = messages.groupby(["sender", "recipient"])
    pairs = by_pair.size().index.to_frame(index=False, name=["source", "target"])
    active = np.zeros((day.max() + 1, len(pairs)), dtype=bool)
    active[day, by_pair.ngroup().to_numpy()] = True

    nodes = pd.concat([pairs.source, pairs.target]).nunique()
    family = nodes * (nodes - 1)
    e_value = stopped_e_values(active, PI, family / ALPHA)
    # The silent pairs would not fit in memory; scaling α counts them all the same.
    level = ALPHA * len(pairs) / family
    discovered = multipletests(1 / np.maximum(e_value, 1), level, "fdr_bh")[0]
    pairs.assign(e_value=e_value)[discovered].to_csv(output, index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
