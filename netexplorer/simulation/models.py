"""The models. Each draws a pairs × periods matrix, and gives each pair's highest chance.

A pair is a true edge when that chance, given the past, exceeds π. `planted` marks the pairs that a
model is asked to make so. A model that knows its truth under the activity baseline also gives each
pair's highest ratio.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np
from numpy.random import Generator
from scipy.special import expit, logit

from netexplorer.arrays import Flags, Floats
from netexplorer.simulation import favourites, skewed

Drawn = tuple[Flags, Floats]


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
    draw: Callable[..., Drawn | tuple[Flags, Floats, Floats]]
    summary: str
    parameters: tuple[Parameter, ...]
    independent: bool = True
    pairs: int = 300
    pi: float = 0.1
    baselines: tuple[str, ...] = ("rate",)  # those under which its truth is known
    directed: bool = False
    name_pairs: Callable[[int], tuple[tuple[str, str], ...]] = _pairs_among_few_nodes
    most_planted: Callable[[int], int] = lambda pairs: pairs


def _independent(rng: Generator, chance: Floats, periods: int) -> Drawn:
    return rng.random((len(chance), periods)) < chance, chance.max(axis=1)


def iid(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Drawn:
    return _independent(rng, np.where(planted, rate, pi)[:, None], periods)


def level_shift(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, length: float
) -> Drawn:
    early = np.where(planted, rate, pi)[:, None]
    return _independent(rng, np.where(np.arange(periods) < length, early, pi / 2), periods)


def periodic(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Drawn:
    # The paper draws each chance afresh from a uniform range. Given the past, the chance is then
    # that range's mean, and drawing from the mean gives the same data.
    peak = np.where(planted, rate, 0.75 * pi)[:, None]
    return _independent(rng, np.where(np.arange(periods) % 5 == 4, peak, pi / 4), periods)


def logistic(rng: Generator, planted: Flags, periods: int, pi: float, coupling: float) -> Drawn:
    slopes = logit(pi) * np.array([1, 2 / 3])
    by_crowd = expit((1 + coupling * np.arange(len(planted) + 1))[:, None] * slopes)
    x, kind = np.empty((periods, len(planted)), dtype=bool), planted.astype(int)
    crowd = 0
    for period, draws in enumerate(rng.random(x.shape)):
        x[period] = draws < by_crowd[crowd][kind]
        crowd = int(np.count_nonzero(x[period]))
    # The truth belongs to the model, not to one draw: any crowd can occur from period 2 on.
    return x.T, (by_crowd.max(axis=0) if periods > 1 else by_crowd[0])[kind]


def bernoulli_var(rng: Generator, planted: Flags, periods: int, pi: float, rate: float) -> Drawn:
    after_active, after_silent = np.where(planted, rate, pi), 0.8 * pi
    x = np.zeros((periods + 1, len(planted)), dtype=bool)
    for period, draws in enumerate(rng.random((periods, len(planted)))):
        x[period + 1] = draws < np.where(x[period], after_active, after_silent)
    # Period 1 follows a silent period.
    return x[1:].T, np.maximum(after_active * (periods > 1), after_silent)


def common_shock(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, shocks: float
) -> Drawn:
    chance = np.where(planted, rate, pi)
    shared = rng.random(periods) < shocks
    draws = np.where(shared, rng.random(periods), rng.random((len(planted), periods)))
    return draws < chance[:, None], chance


def bursty(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, length: float
) -> Drawn:
    peak = pi * rng.random(len(planted)) ** 8
    x = rng.random((len(planted), periods), dtype=np.float32) < peak[:, None]
    edges = np.flatnonzero(planted)
    since_start = np.arange(periods) - rng.integers(0, periods, (len(edges), 1))
    fading = length * rng.lognormal(0, 0.7, (len(edges), 1))
    burst = np.where(since_start >= 0, rate * np.exp(-since_start.clip(min=0) / fading), 0)
    x[edges], peak[edges] = _independent(rng, np.maximum(burst, peak[edges, None]), periods)
    return x, peak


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
        baselines=("rate", "activity"),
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
        baselines=("rate", "activity"),
        directed=True,
        name_pairs=skewed.named_pairs,
    ),
}
