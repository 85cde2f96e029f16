"""What this much data could have shown: the thinnest tie whose end, or start, is confirmed."""

from typing import NamedTuple

import numpy as np

from netexplorer.inference.changes.result import Changes
from netexplorer.inference.evidence.two_sides import Side, log_gap
from netexplorer.inference.selection.weighted import log_pair_weights, needed_size

_RATES_TRIED = 200


class Thinnest(NamedTuple):
    """Shares of the periods on its busy side. None where even contact in all would not do."""

    that_stops: float | None
    that_starts: float | None


def thinnest_ties(changes: Changes) -> Thinnest:
    """For a tie that is silent on the other side, and is the only one to change.

    The one that stops is among the first to appear.
    """
    activity, settings, (before, after, share) = changes.activity, changes.settings, changes.split
    trend = changes.trend if settings.relative else 1.0

    def thinnest(busy: int, silent: int, ratio: float, log_weight: float) -> float | None:
        contacts = np.unique(np.geomspace(1, max(busy, 1), _RATES_TRIED).round().astype(int))
        ones = np.ones_like(contacts)
        log_e = log_gap(
            Side(contacts.clip(max=busy), busy * ones),
            Side(0 * ones, silent * ones),
            ratio / settings.least_factor * ones,
        )
        passing = contacts[needed_size(log_e, log_weight, changes.alpha) == 1]
        return passing[0] / busy if len(passing) else None

    earlier = before.stop - max(before.start, 1)  # a pair's first contact is no evidence
    log_fall_weight = log_pair_weights(activity).max(initial=-np.inf) + np.log(share / 2)
    log_rise_weight = np.log(share / (2 * activity.family_size))
    return Thinnest(
        thinnest(earlier, after.length, trend, log_fall_weight),
        thinnest(after.length, before.length, 1 / trend, log_rise_weight),
    )
