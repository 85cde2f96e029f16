"""The models. Each draws a pairs × periods matrix, and says what is true of it.

Under a fixed rate, a pair is a true edge when its chance, given the past, can exceed π. `planted`
marks the pairs that a model is asked to make true edges.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np
from numpy.random import Generator
from scipy.special import expit, logit

from netexplorer.arrays import Flags, Floats
from netexplorer.simulation import favourites, payments, skewed
from netexplorer.simulation.draw import Draw, Truth


@dataclass(frozen=True)
class Parameter:
    name: str
    label: str
    default: float
    low: float = 0.0
    high: float = 1.0


def _pairs_among_few_nodes(count: int) -> tuple[tuple[str, str], ...]:
    """Named so that an Activity keeps their order."""
    nodes = math.ceil((1 + math.sqrt(1 + 8 * count)) / 2)
    names = [f"n{node:0{len(str(nodes))}}" for node in range(1, nodes + 1)]
    return tuple(islice(combinations(names, 2), count))


@dataclass(frozen=True)
class Model:
    draw: Callable[..., Draw]
    summary: str
    parameters: tuple[Parameter, ...]
    independent: bool = True
    pairs: int = 300
    pi: float = 0.1
    # Those under which its truth is known, by id. It was made for the first.
    questions: tuple[str, ...] = ("frequent", "average", "lasting")
    directed: bool = False
    name_pairs: Callable[[int], tuple[tuple[str, str], ...]] = _pairs_among_few_nodes
    most_planted: Callable[[int], int] = lambda pairs: pairs


def _independent(rng: Generator, chance: Floats, periods: int) -> Draw:
    return Draw(rng.random((len(chance), periods)) < chance, Truth(chance.max(axis=1), chance))


def iid(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Draw:
    return _independent(rng, np.where(planted, rate, pi)[:, None], periods)


def level_shift(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, length: float
) -> Draw:
    early = np.where(planted, rate, pi)[:, None]
    return _independent(rng, np.where(np.arange(periods) < length, early, pi / 2), periods)


def periodic(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Draw:
    # The paper draws each chance afresh from a uniform range. Given the past, the chance is then
    # that range's mean, and drawing from the mean gives the same data.
    peak = np.where(planted, rate, 0.75 * pi)[:, None]
    return _independent(rng, np.where(np.arange(periods) % 5 == 4, peak, pi / 4), periods)


def logistic(rng: Generator, planted: Flags, periods: int, pi: float, coupling: float) -> Draw:
    slopes = logit(pi) * np.array([1, 2 / 3])
    by_crowd = expit((1 + coupling * np.arange(len(planted) + 1))[:, None] * slopes)
    x, kind = np.empty((periods, len(planted)), dtype=bool), planted.astype(int)
    crowd, chance = 0, np.empty(x.shape)
    for period, draws in enumerate(rng.random(x.shape)):
        chance[period] = by_crowd[crowd][kind]
        x[period] = draws < chance[period]
        crowd = int(np.count_nonzero(x[period]))
    # The truth belongs to the model, not to one draw: any crowd can occur from period 2 on.
    peak = by_crowd.max(axis=0) if periods > 1 else by_crowd[0]
    return Draw(x.T, Truth(peak[kind], chance.T))


def bernoulli_var(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Draw:
    after_active, after_silent = np.where(planted, rate, pi), 0.8 * pi
    x = np.zeros((periods + 1, len(planted)), dtype=bool)
    for period, draws in enumerate(rng.random((periods, len(planted)))):
        x[period + 1] = draws < np.where(x[period], after_active, after_silent)
    # Period 1 follows a silent period.
    peak = np.maximum(after_active * (periods > 1), after_silent)
    return Draw(x[1:].T, Truth(peak, np.where(x[:-1], after_active, after_silent).T))


def common_shock(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, shocks: float
) -> Draw:
    chance = np.where(planted, rate, pi)
    shared = rng.random(periods) < shocks
    draws = np.where(shared, rng.random(periods), rng.random((len(planted), periods)))
    return Draw(draws < chance[:, None], Truth(chance, chance[:, None]))


def bursty(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, length: float
) -> Draw:
    chance = np.tile(pi * rng.random((len(planted), 1)) ** 8, periods)
    x = rng.random((len(planted), periods), dtype=np.float32) < chance
    edges = np.flatnonzero(planted)
    since_start = np.arange(periods) - rng.integers(0, periods, (len(edges), 1))
    fading = length * rng.lognormal(0, 0.7, (len(edges), 1))
    burst = np.where(since_start >= 0, rate * np.exp(-since_start.clip(min=0) / fading), 0)
    chance[edges] = np.maximum(burst, chance[edges])
    x[edges] = rng.random(burst.shape) < chance[edges]
    return Draw(x, Truth(chance.max(axis=1), chance))


MODELS = {
    "iid": Model(
        iid,
        "Steady and independent. Noise pairs are active with chance π, true edges a little more.",
        (Parameter("rate", "Chance of a true edge", 0.15),),
    ),
    "level-shift": Model(
        level_shift,
        "True edges are busy at first. Then every pair falls to half of π.",
        (
            Parameter("rate", "Early chance of a true edge", 0.5),
            Parameter("length", "Periods before the fall", 30, 1, 100_000),
        ),
    ),
    "periodic": Model(
        periodic,
        "True edges stand out in every fifth period only. The periodic rule is told which.",
        (Parameter("rate", "Chance of a true edge in every fifth period", 0.25),),
    ),
    "logistic": Model(
        logistic,
        "The more pairs were active in the last period, the fewer are active now.",
        (Parameter("coupling", "Coupling (c); the paper has 1", 1.0, 0, 10),),
        independent=False,
    ),
    "var": Model(
        bernoulli_var,
        "Bernoulli VAR: after a silent period every pair's chance is 0.8π. After an active one it "
        "is π for noise, and higher for a true edge.",
        (Parameter("rate", "Chance of a true edge after an active period", 0.6),),
    ),
    "common-shock": Model(
        common_shock,
        "Strong dependence: in some periods one shared draw decides for every pair at once.",
        (
            Parameter("rate", "Chance of a true edge", 0.2),
            Parameter("shocks", "Share of periods with a shared draw", 0.5),
        ),
        independent=False,
    ),
    "bursty": Model(
        bursty,
        "Like real messaging: most pairs are nearly silent. A true edge flares up once, at any "
        "time, and fades.",
        (
            Parameter("rate", "Chance at the start of a burst", 0.5),
            Parameter("length", "Typical periods for a burst to fade", 20, 1, 100_000),
        ),
        pairs=4950,
        pi=0.02,
    ),
    "favourites": Model(
        favourites.favourites,
        "Writers and readers are unequally busy, and that changes. Partners are random, except "
        "that some writers prefer one reader. Those are the true edges of the activity baseline; "
        "under a fixed rate, pairs that are only busy are true edges too.",
        (
            Parameter("rate", "Chance that a writer turns to their favourite", 0.5),
            Parameter("spread", "How unequal activity is", 0.8, 0, 3),
        ),
        independent=False,
        pairs=22_500,
        questions=("preferred", "frequent"),
        directed=True,
        name_pairs=favourites.named_pairs,
        most_planted=lambda pairs: favourites.sides(pairs)[1],
    ),
    "skewed": Model(
        skewed.skewed,
        "A few people send and receive most messages. Each message picks its sender and its "
        "recipient independently, so only the planted pairs prefer each other. Those are the true "
        "edges of the activity baseline; under a fixed rate, busy pairs are true edges too.",
        (
            Parameter("rate", "Extra messages of a true edge in a period", 0.3, 0, 10),
            Parameter("spread", "How unequal activity is (σ)", 2, 0, 4),
            Parameter("messages", "Messages in a period", 2000, 1, 100_000),
        ),
        pairs=22_350,
        questions=("preferred", "frequent", "average", "lasting"),
        directed=True,
        name_pairs=skewed.named_pairs,
    ),
    "payments": Model(
        payments.payments,
        "Amounts with a heavy tail, and shocks that all pairs share. Noise pairs pay "
        f"{payments.NOISE_AMOUNT:g} in a period on average, which is the level. True edges pay "
        "more: half of them all along, and half in one burst.",
        (
            Parameter("factor", "How many times as much a true edge pays", 10, 1, 1e6),
            Parameter("spread", "How heavy the tail is (σ)", 1.5, 0, 5),
            Parameter("shocks", "Share of periods with a shared draw", 0.5),
        ),
        independent=False,
        questions=("amount",),
    ),
}
