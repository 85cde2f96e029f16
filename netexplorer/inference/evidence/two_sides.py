"""Evidence that one side's mean chance of contact is below a given multiple of the other's.

Neither mean is known. So for each chance p, bet that the higher side's mean is above p and that the
lower side's is below ratio·p, and keep the least that the two bets win together.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import rel_entr

from netexplorer.arrays import Flags, Floats, Ints, run_starts
from netexplorer.inference.evidence.stakes import (
    CONTACT_STAKES,
    STAKES_ON_SILENCE,
    contact_gains,
    log_above,
    log_below,
    log_products,
)

_MOST_STEPS = 100
# The search ends when log E is this close to its least: far closer than a tie with a threshold.
_PRECISION = 1e-12
_BLOCK_ROWS = 1 << 13


class Side(NamedTuple):
    """For each series: in how many of so many periods it was active."""

    contacts: Ints
    periods: Ints

    @property
    def rate(self) -> Floats:
        return self.contacts / np.maximum(self.periods, 1)

    def take(self, rows: Ints | Flags | slice) -> "Side":
        return Side(self.contacts[rows], self.periods[rows])


def log_gap(higher: Side, lower: Side, ratio: Floats) -> Floats:
    """log E. It depends on the counts alone, so equal rows are worked out once."""
    order = np.lexsort((ratio, *higher, *lower))
    starts = run_starts(*(column[order] for column in (ratio, *higher, *lower)))
    distinct, least = order[starts], np.empty(len(starts))
    for at in range(0, len(distinct), _BLOCK_ROWS):
        rows = distinct[at : at + _BLOCK_ROWS]
        least[at : at + _BLOCK_ROWS] = _least(higher.take(rows), lower.take(rows), ratio[rows])
    log_e = np.empty(len(order))
    log_e[order] = least.repeat(np.diff(starts, append=len(order)))
    return log_e


def log_gap_bound(higher: Side, lower: Side, ratio: Floats) -> Floats:
    """At least `log_gap`, and far cheaper: one p, with the stakes that hindsight would choose."""
    chance = _pooled_chance(higher, lower, ratio)
    above = higher.periods * _divergence(np.maximum(higher.rate, chance), chance)
    chance = np.minimum(chance * ratio, 1)
    return np.asarray(above + lower.periods * _divergence(np.minimum(lower.rate, chance), chance))


def _divergence(rate: Floats, chance: Floats) -> Floats:
    return np.asarray(rel_entr(rate, chance) + rel_entr(1 - rate, 1 - chance))


def _highest_chance(ratio: Floats) -> Floats:
    return np.minimum(1 / ratio, 1)


def _pooled_chance(higher: Side, lower: Side, ratio: Floats) -> Floats:
    pooled = (higher.contacts + lower.contacts) / (higher.periods + ratio * lower.periods)
    return np.minimum(pooled, _highest_chance(ratio))


def _least(higher: Side, lower: Side, ratio: Floats) -> Floats:
    """log E is convex in p, so Newton's method finds the least. A bracket keeps its steps safe."""

    def slope_and_bend(rows: Ints, chance: Floats) -> tuple[Floats, Floats]:
        up = _derivatives(higher.take(rows), chance, CONTACT_STAKES)
        down = _derivatives(lower.take(rows), chance * ratio[rows], STAKES_ON_SILENCE)
        return up[0] + ratio[rows] * down[0], up[1] + ratio[rows] ** 2 * down[1]

    rows, low, high = np.arange(len(ratio)), np.zeros(len(ratio)), _highest_chance(ratio)
    is_at_low, is_at_high = slope_and_bend(rows, low)[0] >= 0, slope_and_bend(rows, high)[0] <= 0
    chance = np.select([is_at_low, is_at_high], [low, high], _pooled_chance(higher, lower, ratio))
    rows = rows[~(is_at_low | is_at_high)]
    for _ in range(_MOST_STEPS):
        slope, bend = slope_and_bend(rows, chance[rows])
        goes_on = slope**2 > _PRECISION * bend
        rows, slope, bend = rows[goes_on], slope[goes_on], bend[goes_on]
        if not len(rows):
            break
        low[rows] = np.where(slope < 0, chance[rows], low[rows])
        high[rows] = np.where(slope > 0, chance[rows], high[rows])
        newton = chance[rows] - slope / bend
        is_inside = (low[rows] < newton) & (newton < high[rows])
        chance[rows] = np.where(is_inside, newton, (low[rows] + high[rows]) / 2)
    return log_above(*higher, chance) + log_below(*lower, chance * ratio)


def _derivatives(side: Side, level: Floats, stakes: Floats) -> tuple[Floats, Floats]:
    """The first and the second of a log mixture, by its level."""
    products = log_products(contact_gains(side.contacts, stakes), side.periods, level, stakes)
    shares = np.exp(products - products.max(axis=1, keepdims=True))
    shares /= shares.sum(axis=1, keepdims=True)
    steepness = stakes / (1 + np.multiply.outer(level, stakes))
    mean = (shares * steepness).sum(axis=1)
    variance = (shares * (steepness - mean[:, None]) ** 2).sum(axis=1)
    periods = side.periods.astype(float)
    return -periods * mean, periods * (variance + mean**2) + periods**2 * variance
