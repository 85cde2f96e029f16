"""A model in which a few people send and receive most messages, and partners are left to chance.

Everyone has a lognormal weight as a sender, and another as a recipient. Each message draws its two
ends independently by those weights, so no pair is preferred, and two busy people write many times
in one period. A planted pair exchanges further messages on top.
"""

import math
from itertools import islice, permutations

import numpy as np
from numpy.random import Generator

from netexplorer.arrays import Flags
from netexplorer.simulation.draw import Draw, Truth


def people_for(pairs: int) -> int:
    """The fewest who have so many directed pairs."""
    return math.ceil((1 + math.sqrt(1 + 4 * pairs)) / 2)


def named_pairs(pairs: int) -> tuple[tuple[str, str], ...]:
    """Sender by sender, named so that an Activity keeps their order."""
    names = [f"person {number:03}" for number in range(1, people_for(pairs) + 1)]
    return tuple(islice(permutations(names, 2), pairs))


def skewed(
    rng: Generator,
    planted: Flags,
    periods: int,
    pi: float,
    rate: float,
    spread: float,
    messages: float,
) -> Draw:
    pairs, people = len(planted), people_for(len(planted))
    sending, receiving = rng.lognormal(0, spread, (2, people))
    # Whoever can write to only some of the others would prefer those, and so writes nothing.
    sending[pairs // (people - 1) :] = 0
    by_chance = np.outer(sending, receiving)[~np.eye(people, dtype=bool)][:pairs]
    by_chance *= messages / by_chance.sum()
    total = by_chance + planted * (by_chance > 0) * rate
    chance = -np.expm1(-total)
    ratio = np.divide(total, by_chance, out=np.zeros(pairs), where=by_chance > 0)
    x = rng.random((pairs, periods)) < chance[:, None]
    return Draw(x, Truth(chance, chance[:, None], ratio))
