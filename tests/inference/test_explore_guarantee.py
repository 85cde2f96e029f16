"""What the guarantee of `explore` rests on, and an explorer who tries to break it."""

from itertools import permutations

import numpy as np
import pytest
from explored_networks import FAMILIES, RATE_FAMILIES, activity_of, case, explore, rows_of
from numpy.testing import assert_allclose, assert_array_equal

from netexplorer import Activity
from netexplorer.inference.questions.ever.procedures import explore as explore_procedure
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.selection import support
from netexplorer.inference.selection.weights import open_shares, share_left
from netexplorer.simulation.shuffle import shuffled
from tests.results import discover


def continued(network, known, rng):
    """The first periods as they were; then others, in which new people take part too."""
    people = sorted({name for pair in network.pairs for name in pair})
    newcomers = [("!new", name) for name in people] + [(name, "~new") for name in people]
    future = rng.random((len(network.x) + len(newcomers), rng.integers(1, 40))) < rng.random() ** 2
    past = np.pad(network.x[:, :known], ((0, len(newcomers)), (0, 0)))
    return network.but(x=np.hstack([past, future]), pairs=network.pairs + newcomers)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.slow
def test_later_periods_and_new_people_remove_no_edge_lower_no_strength_and_move_no_date(family):
    edges = 0
    for seed in range(18):
        (network, dense, place), rng = case(family, seed), np.random.default_rng(seed)
        known = network.x.shape[1] * 3 // 4 + 1
        logs = network.but(x=network.x[:, :known]), continued(network, known, rng)
        results = (explore(activity_of(n), family, dense.levels[place], n.alpha) for n in logs)
        before, after = (result.pairs.set_index(["source", "target"]) for result in results)
        after = after.loc[before.index]
        assert (after["strength"].fillna(0) >= before["strength"].fillna(0)).all()
        assert (after["adjusted_p"] <= before["adjusted_p"] * (1 + 1e-9)).all()
        dates = after["stopping_period"].fillna(0)
        assert_array_equal(before["stopping_period"].fillna(0), dates.where(dates <= known, 0))
        assert after["discovered"][before["discovered"]].all()
        edges += before["discovered"].sum()
    assert edges >= 10


@pytest.mark.sweep
@pytest.mark.parametrize("family", RATE_FAMILIES)
def test_no_bet_or_weight_sees_the_period_that_it_bets_on(family):
    bets = 0
    for seed in range(10):
        (network, dense, place), rng = case(family, seed), np.random.default_rng(seed)
        known = network.x.shape[1] // 2
        logs = network, continued(network, known, rng)
        results = [explore(activity_of(n), family, dense.levels[place], 0.1) for n in logs]
        for row in np.flatnonzero(network.x[:, :known].any(axis=1))[:3]:
            one, two = (result.trajectory(*network.pairs[row]) for result in results)
            placed = one["lambda"][: known + 1]
            assert_allclose(placed, two["lambda"][: known + 1], rtol=1e-6, atol=1e-6)
            assert_allclose(placed[: network.x[row].argmax() + 1], 0, atol=1e-9)
            assert_array_equal(one["log10_threshold"][:known], two["log10_threshold"][:known])
            bets += placed.iloc[-1] > 0
    assert bets >= 5


@pytest.mark.parametrize("family", FAMILIES[3:])
def test_an_activity_bet_sees_the_numbers_of_partners_but_not_who_they_are(family):
    changed_bets = 0
    for seed in range(12):
        network, _, _ = case(family, seed)
        log = activity_of(network)
        last = Activity.from_matrix(network.x[:, -1:], pairs=network.pairs, directed=log.directed)
        x = network.x.copy()
        x[:, -1] = False
        x[rows_of(network, shuffled(last, seed)), -1] = True
        results = [explore(each, family, 1, 0.1) for each in (log, activity_of(network.but(x=x)))]
        for row in np.flatnonzero((x != network.x).any(axis=1) & x[:, :-1].any(axis=1))[:6]:
            one, two = (result.trajectory(*network.pairs[row]) for result in results)
            assert_array_equal(one["lambda"], two["lambda"])
            assert_array_equal(one["lambda"][: x[row].argmax() + 1], 0)
            changed_bets += one["lambda"].iloc[-1] > 0
    assert changed_bets >= 10


def test_open_weights_sum_to_less_than_1_however_many_pairs_come():
    rng = np.random.default_rng(0)
    for arrivals in (np.arange(10**6), np.zeros(10**6, dtype=int), rng.integers(50, size=10**6)):
        assert open_shares(arrivals).sum() == pytest.approx(1 - (300 / 1_000_300) ** 0.3)
    assert 0 < share_left(np.array([10**18]))[0] < 1e-4


def worst_mean_share(weight):
    """E f / w. Here f is the most that one false pair can add to FDP/α, which is 1/(α|R|) for the
    smallest set that takes it, and its peak has the heaviest tail allowed, Pr[M ≥ x] = 1/x."""
    alpha, log_peak = 1e-5, np.linspace(0, 60, 600_001)
    size = support.needed_size(log_peak, np.log([weight]), alpha)
    f = np.where(size < size.max(), 1 / (alpha * size), 0)
    return np.sum(f[1:] * -np.diff(np.exp(-log_peak))) / weight


@pytest.mark.slow
@pytest.mark.parametrize("weight", [1e-9, 1e-11, 1e-13])
def test_a_null_pair_adds_at_most_its_weight(weight):
    # The bound is met almost exactly, so this would notice a price that is a little too low.
    assert 0.999 < worst_mean_share(weight) <= 1 + 1e-4


@pytest.mark.slow
def test_that_check_fails_with_a_price_of_1(monkeypatch):
    monkeypatch.setattr(support, "PRICE", 1.0)
    assert worst_mean_share(1e-11) == pytest.approx(1 + np.log(1e7), rel=1e-3)


PEOPLE, PERIODS, TRUE_EDGES = 12, 60, 40
PAIRS = [(str(a), str(b)) for a, b in permutations(range(PEOPLE), 2)]
ALPHAS = (1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 0.99)


def dependent_log(rng):
    """Null pairs sit exactly on a level. In most periods one draw decides for all pairs at once."""
    chance = rng.choice([0.01, 0.05, 0.1, 0.2], len(PAIRS))
    chance[rng.permutation(len(PAIRS))[:TRUE_EDGES]] = 0.7
    draws = np.where(
        rng.random(PERIODS) < 0.7, rng.random(PERIODS), rng.random((len(PAIRS), PERIODS))
    )
    activity = Activity.from_matrix(draws < chance[:, None], pairs=PAIRS)
    chance_of = dict(zip(PAIRS, chance, strict=True))
    return activity, np.array([chance_of[activity.names_of(p)] for p in range(activity.n_pairs)])


def worst_share(activity, chance, rule):
    """The highest FDP/α over levels, α and views, for an explorer who knows the truth.

    The best view takes the false edges that pass in a set of some size, and fills it up with true
    ones. The best date is the last: a set that supports itself once does so ever after.
    """
    worst = 0
    for alpha in ALPHAS:
        exploration = discover(activity, 0.9, alpha, "explore", rule=rule).exploration
        for level in RATES.values:
            edges = exploration.edges_at(level)
            false, true = edges[chance[edges] <= level], edges[chance[edges] > level]
            for padding in range(len(true) + 1) if len(false) else ():
                view = np.concatenate([false, true[:padding]])
                shown = view[exploration.holds(view, level)]
                worst = max(worst, np.sum(chance[shown] <= level) / max(len(shown), 1) / alpha)
    return worst


def mean_worst_share(rule, runs):
    rng = np.random.default_rng(0)
    return np.mean([worst_share(*dependent_log(rng), rule) for _ in range(runs)])


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["adaptive", "seasonal"])
def test_a_hostile_explorer_keeps_the_mean_of_fdp_over_alpha_at_most_1(rule):
    assert mean_worst_share(rule, 60) <= 1
    activity, chance = dependent_log(np.random.default_rng(0))
    found = discover(activity, 0.2, procedure="explore", rule=rule).found
    assert np.sum(chance[found] > 0.2) > 0.9 * TRUE_EDGES, "kept only by finding nothing"


@pytest.mark.slow
def test_the_explorer_wins_if_every_pair_gets_the_whole_budget(monkeypatch):
    monkeypatch.setattr(explore_procedure, "open_shares", lambda first: np.ones(len(first)))
    assert mean_worst_share("adaptive", 12) > 1


@pytest.mark.parametrize("family", FAMILIES[1:])
def test_the_peak_is_the_least_over_the_lower_levels(family):
    """A higher level loses less in silence, so its e-value can rise higher. That must not count."""
    excesses = []
    for network, dense, _ in (case(family, seed) for seed in range(18)):
        excess = dense.paths.max(axis=2) - dense.peaks[:, :, -1]
        place, row = np.unravel_index(excess.argmax(), excess.shape)
        if excess[place, row] > 1e-3:
            table = explore(activity_of(network), family, dense.levels[place], 0.1).pairs
            log_peak = table["log10_e_value"][network.rows(table).index(row)] * np.log(10)
            assert log_peak == pytest.approx(dense.peaks[place, row, -1], abs=1e-7)
            excesses.append(excess[place, row])
    assert excesses


@pytest.mark.parametrize("directed", [True, False])
def test_a_broadcast_makes_edges_under_a_fixed_rate_but_none_under_activity(directed):
    rng, staff = np.random.default_rng(0), [f"p{number:02}" for number in range(40)]
    chatter = [(a, b) for a in staff for b in staff if a < b or (directed and a > b)]
    x = np.vstack([np.tile([True, False], (40, 60)), rng.random((len(chatter), 120)) < 0.01])
    pairs = [("boss", name) for name in staff] + chatter
    activity = Activity.from_matrix(x, pairs=pairs, directed=directed)
    assert discover(activity, 0.1, procedure="explore").edges["source"].tolist() == ["boss"] * 40
    result = discover(activity, baseline="activity", ratio=1)
    assert not result.exploration.edge_counts.any()
    path = result.trajectory("boss", "p00")
    assert_array_equal(path["expected"], path["active"])
