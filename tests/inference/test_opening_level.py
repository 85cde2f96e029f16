"""The level on which a log opens: above its background, with its ties and most of its people."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import netexplorer
from netexplorer import Activity, NetExplorerError, read_messages
from netexplorer.inference.background import background_rate
from netexplorer.views.words.sentences import reminder, why_empty
from tests.results import discover


def log_with(chances, people, seed=0):
    """`chances` has a row for each ordered pair, and a column for each day."""
    pairs = list(permutations(map(str, range(people)), 2))
    active = np.random.default_rng(seed).random(chances.shape) < chances
    return Activity.from_matrix(active, pairs=pairs), pairs


def planted_log(people, days, noise, ties, rates, rhythm=(1,)):
    rng = np.random.default_rng(people + days)
    chances = np.full(people * (people - 1), noise, dtype=float)
    planted = rng.choice(len(chances), ties, replace=False)
    chances[planted] = rng.uniform(*rates, ties)
    activity, pairs = log_with(np.outer(chances, np.resize(rhythm, days)), people)
    return activity, {pairs[at] for at in planted}


def opened(activity):
    return discover(activity, "auto", procedure="explore")


@pytest.mark.parametrize(
    ("people", "days", "noise", "ties", "rates", "rhythm"),
    [
        (12, 90, 0.0, 10, (0.3, 0.6), (1,)),
        (20, 180, 0.02, 20, (0.2, 0.5), (1,)),
        (30, 60, 0.01, 30, (0.4, 0.8), (1,)),
        (30, 365, 0.2, 40, (0.6, 0.9), (1,)),
        (40, 180, 0.005, 20, (0.15, 0.3), (1,)),
        (40, 180, 0.1, 60, (0.4, 0.8), (1,)),
        (50, 180, 0.05, 400, (0.25, 0.8), (1,)),  # crowded, and yet all of them ties
        (120, 120, 0.001, 600, (0.15, 0.7), (1,)),
        (30, 480, 0.1, 30, (0.5, 0.9), (1, 0, 0)),  # silent at night
    ],
)
def test_nine_in_ten_edges_are_planted_and_nine_in_ten_planted_are_shown(
    people, days, noise, ties, rates, rhythm
):
    activity, planted = planted_log(people, days, noise, ties, rates, rhythm)
    found = opened(activity)
    shown = set(map(activity.names_of, found.found))
    assert found.settings.level > noise and found.settings.level >= 1 / days
    assert len(shown & planted) >= 0.9 * max(len(shown), len(planted))
    assert background_rate(activity) == pytest.approx(noise, rel=0.3, abs=0.001)


@pytest.mark.parametrize("noise", [0.03, 0.3])
def test_noise_alone_opens_on_nothing_and_says_why(noise):
    found = opened(planted_log(20, 180, noise, 0, (0, 0))[0])
    assert not len(found.found) and found.exploration.edge_counts[0] > 0
    assert "quieter pairs are in touch once in" in why_empty(found)[-1]
    lower = discover(found.activity, noise / 2, procedure="explore")
    assert "says little" in reminder(lower) and reminder(found) == ""


def test_a_short_chat_does_not_open_below_once_in_its_length():
    days = [np.isin(np.arange(12), active) for active in ((0, 4, 9), (1, 4, 11), (6,))]
    pairs = [("ann", "bob"), ("bob", "ann"), ("cat", "ann")]
    found = opened(Activity.from_matrix(days, pairs=pairs))
    assert found.settings.level == 0.1 and found.exploration.edge_counts[0] > 0
    assert "the log lasts only 12 steps" in why_empty(found)[-1]


def test_two_people_who_write_daily_are_not_their_own_background():
    activity, _ = log_with(np.full((2, 100), 0.8), 2)
    assert len(opened(activity).found) == 2


def test_a_crowded_firm_is_thinned_only_while_most_of_its_staff_keep_a_tie():
    rng, people = np.random.default_rng(0), 80
    busy = rng.lognormal(0, 1.1, people)
    chances = np.outer(busy, busy)[~np.eye(people, dtype=bool)] * rng.lognormal(-6.5, 2, 80 * 79)
    found = opened(log_with(np.outer(chances.clip(max=0.8), np.ones(270)), people)[0])
    at_floor = found.exploration.edge_counts[found.exploration.floor_place]
    assert len(found.found) < at_floor / 2
    assert len(found.network.nodes) >= people / 2


def test_a_few_large_flows_do_not_open_at_a_trifle():
    steady = [(f"n{n}", f"n{n + 1}", at, 2_000) for n in range(6) for at in range(150)]
    strays = [(f"n{n + 1}", f"n{n}", at, 2_000) for n in range(6) for at in (9, 70, 140)]
    log = pd.DataFrame(steady + strays, columns=["from", "to", "step", "paid"])
    found = discover(read_messages(log, amount="paid"), question="amount", level="auto")
    assert found.exploration.edge_counts[0] == 12 and len(found.found) == 6


@pytest.mark.parametrize("procedure", ["ebh", "bh", "by", "sequential"])
def test_auto_is_refused_where_it_would_void_the_guarantee(procedure):
    with pytest.raises(NetExplorerError, match=r"void the guarantee.*Choose the procedure explore"):
        netexplorer.discover(Activity.from_matrix([[1, 1]]), "auto", procedure=procedure)
