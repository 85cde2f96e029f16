"""A model of busy and quiet people, a few of whom prefer one partner.

Writers write to readers. First comes the schedule: in which periods each writer writes, to one
reader, and how many writers each reader hears from. It stands for the model's parameters, and gives
everyone's number of partners. Then each period is wired. A writer whose favourite reader has a
place takes it with chance `rate`, and the other writers fill the other places in random order.

A pair's chance, given the past and the numbers of partners, can so be worked out exactly.
"""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import binom

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.inference.questions.ever.baselines.mixing import NOT_FACING, fit_mixing
from netexplorer.simulation.draw import Draw, Truth


def sides(pairs: int) -> tuple[int, int]:
    """How many writers and readers. Any pairs left over belong to a writer who never writes."""
    readers = math.isqrt(pairs)
    return pairs // readers, readers


def named_pairs(pairs: int) -> tuple[tuple[str, str], ...]:
    """Writer by writer, named so that an Activity keeps their order."""
    ends = (divmod(pair, sides(pairs)[1]) for pair in range(pairs))
    return tuple((f"writer {a + 1:03}", f"reader {b + 1:03}") for a, b in ends)


def favourites(
    rng: Generator, planted: Flags, periods: int, pi: float, rate: float, spread: float
) -> Draw:
    """Only the number of planted pairs is used: writer i prefers reader i, for that many."""
    writers, readers = sides(len(planted))
    writes = rng.random((periods, writers)) < -np.expm1(-0.5 * _zeal(rng, periods, writers, spread))
    appeal = _zeal(rng, periods, readers, spread)
    places = rng.multinomial(writes.sum(axis=1), appeal / appeal.sum(axis=1, keepdims=True))
    can_claim = writes[:, :readers] & (places > 0) & (np.arange(readers) < planted.sum())

    x = np.zeros((len(planted), periods), dtype=bool)
    claims = can_claim & (rng.random(can_claim.shape) < rate)
    period, writer = np.nonzero(claims)
    x[writer * readers + writer, period] = True
    period, writer = np.nonzero(writes & ~np.pad(claims, ((0, 0), (0, writers - readers))))
    reader = np.tile(np.arange(readers), periods).repeat((places - claims).ravel())
    x[writer * readers + reader[np.lexsort((rng.random(len(period)), period))], period] = True

    by_writer = chances(places, can_claim, rate)
    highest = [
        _highest(each, writes, can_claim) for each in (by_writer, _ratios(by_writer, places))
    ]
    chance, ratio = (np.pad(each.ravel(), (0, len(planted) - each.size)) for each in highest)
    return Draw(x, Truth(chance, peak_ratio=ratio))


def _zeal(rng: Generator, periods: int, people: int, spread: float) -> Floats:
    """Each person has a level of their own, which waxes and wanes. Every week has a lull."""
    time = np.arange(periods)[:, None]
    wave = np.sin(2 * np.pi * (time / rng.uniform(30, 300, people) + rng.random(people)))
    return np.exp(spread * (rng.standard_normal(people) + wave)) * np.where(time % 7 < 5, 1, 0.3)


def chances(places: Ints, can_claim: Flags, rate: float) -> Floats:
    """An active writer's chance of each reader in each period, for three kinds of writer: one who
    can claim no place, one who can claim another reader's, and one who can claim this reader's."""
    total, claimants = (each.sum(axis=1, keepdims=True) for each in (places, can_claim))

    def per_place(others: Ints, taken: int) -> Floats:
        """E[1 / free places], if so many are taken and so many other writers can claim one."""
        others = others.clip(min=0)
        claims = np.arange(others.max() + 1)
        refusals = (others - claims).clip(min=0)
        weights = binom(others, claims) * rate**claims * (1 - rate) ** refusals
        return (weights / (total - taken - claims).clip(min=1)).sum(axis=1, keepdims=True)

    def without_claiming(others: Ints) -> Floats:
        if_left = (1 - rate) * places * per_place(others - 1, 0)
        if_claimed = rate * (places - 1) * per_place(others - 1, 1)
        return np.where(can_claim, if_left + if_claimed, places * per_place(others, 0))

    favourite = rate + (1 - rate) * places * per_place(claimants - 1, 0)
    return np.array(
        [without_claiming(claimants), (1 - rate) * without_claiming(claimants - 1), favourite]
    )


def _ratios(chance: Floats, places: Ints) -> Floats:
    """The rates that give these chances, over those that the activity baseline expects."""
    periods, writers = len(places), places.sum(axis=1)
    period, reader = np.nonzero(places)
    # Each period has a side of writers, who have one partner each, and a side of readers.
    side = np.concatenate([2 * np.arange(periods).repeat(writers), 2 * period + 1])
    partners = np.concatenate([np.ones(writers.sum(), dtype=int), places[period, reader]])
    facing = np.arange(2 * periods) ^ 1
    mixing = fit_mixing(side, partners, np.full(len(side), NOT_FACING), facing)
    first_writer = (np.cumsum(writers) - writers)[period]
    expected = np.full(places.shape, np.inf)
    expected[period, reader] = mixing.rate(first_writer, writers.sum() + np.arange(len(period)))
    with np.errstate(divide="ignore"):
        rate = -np.log1p(-chance.clip(max=1))
    return np.divide(rate, expected, out=np.zeros_like(rate), where=np.isfinite(expected))


def _highest(by_kind: Floats, writes: Flags, can_claim: Flags) -> Floats:
    """Writers × readers: the highest value over the periods in which the writer writes."""
    readers = can_claim.shape[1]
    highest = np.zeros((writes.shape[1], readers))
    for writer, is_active in enumerate(writes.T):
        periods = np.flatnonzero(is_active)
        values = by_kind[0, periods]
        if writer < readers:
            claiming = can_claim[periods, writer]
            values[claiming] = by_kind[1, periods[claiming]]
            values[claiming, writer] = by_kind[2, periods[claiming], writer]
        highest[writer] = values.max(axis=0, initial=0)
    return highest
