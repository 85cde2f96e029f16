"""A model of amounts: heavy-tailed, and in some periods driven by one shock for all pairs."""

import numpy as np
from numpy.random import Generator

from netexplorer.arrays import Flags
from netexplorer.simulation.draw import Draw, Truth

NOISE_AMOUNT = 100.0  # a noise pair's mean in one period, and the level that is tested


def payments(
    rng: Generator,
    planted: Flags,
    periods: int,
    pi: float,
    factor: float,
    spread: float,
    shocks: float,
) -> Draw:
    """Half of the planted pairs pay `factor` times as much all along, and half for a third of the
    time. Noise pairs sit exactly on the level."""
    shape = len(planted), periods
    chance = rng.uniform(0.1, 0.9, (len(planted), 1))
    since_start = np.arange(periods) - rng.integers(0, periods - periods // 3, chance.shape)
    in_burst = (since_start >= 0) & (since_start <= periods // 3)
    is_large = planted[:, None] & (in_burst | (rng.random(chance.shape) < 0.5))
    mean = NOISE_AMOUNT * np.where(is_large, factor, 1)

    is_shared = rng.random(periods) < shocks
    x = np.where(is_shared, rng.random(periods), rng.random(shape)) < chance
    luck = np.where(is_shared, rng.standard_normal(periods), rng.standard_normal(shape))
    amounts = mean / chance * np.exp(spread * luck - spread**2 / 2)
    return Draw(x, Truth(chance[:, 0], chance, mean_amount=mean), amounts)
