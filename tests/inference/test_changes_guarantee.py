"""Seeded Monte Carlo: the false discovery rate at the worst of all marks, reaches and factors.

A claim is judged by the true chances, averaged over the two sides that it is about.
"""

from itertools import permutations, product

import numpy as np
import pytest

from netexplorer import Activity
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.scan import changed_people, changed_ties
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.changes.split import split_at_mark
from netexplorer.inference.changes.turns import confirmed_turns
from netexplorer.marks import marks_of

ALPHA, PERIODS, TURN = 0.1, 240, 120
PAIRS = list(permutations([f"p{number:02}" for number in range(15)], 2))
TIME = np.arange(PERIODS)
FALLEN, RISEN = range(0, 200, 20), range(1, 200, 20)


def chances(rng, drift=1.0, planted=True):
    """Steady ties and strays, all times the drift."""
    chance = np.tile(rng.choice([0.003, 0.05, 0.3, 0.5], (len(PAIRS), 1)), PERIODS)
    if planted:
        chance[FALLEN] = np.where(TIME < TURN, 0.5, 0.05)
        chance[RISEN] = np.where(TIME < TURN, 0.05, 0.5)
    return chance * drift


def drawn(rng, chance):
    """In half of the periods all pairs share one draw, so they act together."""
    draws = np.where(rng.random(PERIODS) < 0.5, rng.random(PERIODS), rng.random(chance.shape))
    x = draws < chance
    return Activity.from_matrix(x, pairs=PAIRS), chance[x.any(axis=1)]


def false_share(found, chance, split):
    claims, total = found.claims, np.cumsum(np.pad(chance, ((0, 0), (1, 0))), axis=1)
    pair, (at, stop), length = claims.subject, split.after, claims.before.periods
    before = (total[pair, at] - total[pair, at - length]) / length
    after = (total[pair, stop] - total[pair, at]) / (stop - at)
    higher, lower = np.where(claims.rose, (after, before), (before, after))
    is_false = lower * found.factor >= higher * claims.trend * (1 - 1e-9)
    return is_false.sum() / max(len(found), 1)


def worst_share(activity, chance):
    marks = marks_of(activity.calendar)
    shares = []
    for mark, reach in product(marks.periods, (None, 6)):
        split = split_at_mark(activity.calendar, mark, reach)
        for asked in ({}, {"relative": True}, {"factor": 3}):
            found = changed_ties(activity, split, ChangeSettings(**asked), ALPHA)
            shares.append(false_share(found, chance, split))
    return max(shares)


@pytest.mark.slow
@pytest.mark.parametrize("planted", [False, True])
@pytest.mark.parametrize("drift", [1.0, np.linspace(1.8, 0.3, PERIODS)], ids=["level", "drifting"])
def test_the_worst_choice_made_after_looking_keeps_the_rate(drift, planted):
    rng = np.random.default_rng(1)
    worst = [worst_share(*drawn(rng, chances(rng, drift, planted))) for _ in range(12)]
    assert np.mean(worst) <= ALPHA


def test_a_planned_test_of_steady_ties_and_people_seldom_finds_anything():
    rng, settings = np.random.default_rng(2), ChangeSettings(at=TURN + 1, planned=True)
    runs = [Changes(drawn(rng, chances(rng, planted=False))[0], settings) for _ in range(60)]
    assert np.mean([len(found.ties) > 0 for found in runs]) <= ALPHA
    assert np.mean([len(found.people) > 0 for found in runs]) <= ALPHA


@pytest.mark.slow
def test_steady_people_show_no_change_at_any_mark():
    rng, wrong = np.random.default_rng(3), []
    for _ in range(20):
        activity, _ = drawn(rng, chances(rng, planted=False))
        splits = [split_at_mark(activity.calendar, mark, None) for mark in TIME[5::5]]
        wrong.append(
            any(changed_people(activity, split, ChangeSettings(), ALPHA) for split in splits)
        )
    assert np.mean(wrong) <= ALPHA


@pytest.mark.parametrize(
    ("drift", "relative"), [(1.0, False), (np.linspace(1.2, 0.8, PERIODS), True)]
)
def test_planted_changes_are_found_with_their_date(drift, relative):
    rng, power = np.random.default_rng(4), []
    planted = {(*PAIRS[row], "fell") for row in FALLEN} | {(*PAIRS[row], "rose") for row in RISEN}
    for _ in range(10):
        activity, _ = drawn(rng, chances(rng, drift))
        edges = Changes(activity, ChangeSettings(at=TURN + 1, relative=relative)).edges
        named = set(edges[["source", "target", "change"]].itertuples(index=False, name=None))
        power.append(len(named & planted) / len(planted))
    assert np.mean(power) >= 0.8
    assert abs(Changes(activity, ChangeSettings(relative=relative)).split.at - TURN) <= 5


def test_each_tie_is_confirmed_at_its_own_mark_and_steady_ones_at_none():
    rng, wrong = np.random.default_rng(7), []
    turn = np.arange(60, 200, 10)
    for _ in range(8):
        chance = np.full((len(PAIRS), PERIODS), 0.3)
        chance[:14] = np.where((turn[:, None] > TIME) == (turn[:, None] % 20 == 0), 0.8, 0.02)
        activity, _ = drawn(rng, chance)
        mark, rose = confirmed_turns(activity, np.arange(activity.n_pairs), ALPHA)
        assert (np.abs(mark[:14] - turn) <= 15).all() and (rose[:14] == (turn % 20 > 0)).all()
        wrong.append((mark[14:] >= 0).sum() / (mark >= 0).sum())
    assert np.mean(wrong) <= ALPHA


def test_when_everything_quietens_ties_fall_but_none_relative_to_everyone():
    rng = np.random.default_rng(5)
    activity, _ = drawn(rng, chances(rng, np.where(TIME < TURN, 1.8, 0.3), planted=False))
    assert len(Changes(activity, ChangeSettings(at=TURN + 1)).ties) > 80
    assert len(Changes(activity, ChangeSettings(at=TURN + 1, relative=True)).ties) == 0


def test_someone_who_leaves_or_takes_over_is_found():
    rng, chance = np.random.default_rng(6), np.full((len(PAIRS), PERIODS), 0.02)
    chance[["p03" in pair for pair in PAIRS], TURN:] = 0.001
    chance[["p07" in pair and "p03" not in pair for pair in PAIRS], TURN:] = 0.07
    activity = Activity.from_matrix(rng.random(chance.shape) < chance, pairs=PAIRS)
    nodes = Changes(activity, ChangeSettings(at=TURN + 1)).nodes
    assert dict(zip(nodes["name"], nodes["change"], strict=True)) == {"p03": "fell", "p07": "rose"}
