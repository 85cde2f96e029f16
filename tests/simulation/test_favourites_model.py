"""The model with unequal activity and planted preferences: its stated truth, and FDR in it."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from netexplorer.inference.settings import Settings
from netexplorer.simulation import favourites
from netexplorer.simulation.scenario import Scenario
from netexplorer.simulation.study import ACTIVITY_METHOD, Study, summarise
from tests.results import discover

RATIO_2 = Settings(baseline="activity")


def drawn(periods, true_edges, pairs, replication=0, **parameters):
    scenario = Scenario(
        "favourites", periods, true_edges, pairs, 0.1, 0.1, tuple(parameters.items())
    )
    return scenario.draw(0, replication)


def as_cube(data, side):
    """Periods × writers × readers."""
    x = np.zeros((side * side, data.activity.n_periods), dtype=bool)
    x[data.observed[data.activity.cell_pair], data.activity.cell_period] = True
    return x.T.reshape(-1, side, side)


def stated_chances(x, true_edges, rate):
    """Each pair's chance in each period, from the numbers of partners alone."""
    side, writes, places = x.shape[1], x.any(axis=2), x.sum(axis=1)
    can_claim = writes & (places > 0) & (np.arange(side) < true_edges)
    free, elsewhere, here = favourites.chances(places, can_claim, rate)[:, :, None, :]
    claiming = np.where(np.eye(side, dtype=bool), here, elsewhere)
    return np.where(can_claim[:, :, None], claiming, free) * writes[:, :, None]


def test_the_stated_chances_are_those_of_the_draws():
    x = as_cube(drawn(20_000, 4, 36, rate=0.6), 6)
    chance = stated_chances(x, 4, 0.6)
    assert_allclose(chance.sum(axis=2), x.sum(axis=2), atol=1e-12)
    assert_allclose(chance.sum(axis=1), x.sum(axis=1), atol=1e-12)
    for low, high in ((0, 0.2), (0.2, 0.5), (0.5, 1.01)):
        among = (chance >= low) & (chance < high)
        surplus = ((x - chance) * among).sum(axis=0)
        spread = np.sqrt((chance * (1 - chance) * among).sum(axis=0).clip(min=0))
        assert (np.abs(surplus) <= 4 * spread + 1e-6).all()


def test_the_truth_is_the_highest_chance_and_its_rate_over_that_expected():
    data = drawn(40, 5, 100)
    chance = stated_chances(as_cube(data, 10), 5, 0.5).reshape(40, -1)
    assert_allclose(data.truth.peak, chance.max(axis=0), atol=1e-12)
    for ratio in (1.5, 2, 5):
        found = discover(data.activity, baseline="activity", ratio=ratio)
        noise = [found.trajectory(*data.pairs[row])["noise_level"] for row in data.observed]
        exceeds = (chance.T[data.observed] > np.array(noise) + 1e-9).any(axis=1)
        assert_array_equal(data.truth_under(found.settings)[data.observed], exceeds)
        assert 0 < exceeds.sum() < len(exceeds)


def test_by_default_the_true_edges_are_planted_pairs_among_unequally_busy_people():
    data = drawn(200, 90, 22_500)
    true = [
        pair for pair, is_true in zip(data.pairs, data.truth_under(RATIO_2), strict=True) if is_true
    ]
    assert 85 <= len(true) <= 90
    assert all(writer[-3:] == reader[-3:] <= "090" for writer, reader in true)
    received = as_cube(data, 150).sum(axis=(0, 1))
    assert np.quantile(received, 0.9) > 5 * np.quantile(received, 0.1)


def test_pairs_that_fill_no_square_are_silent():
    data = drawn(30, 3, 32)
    assert data.activity.family_size == len(data.truth.peak) == 32
    assert data.observed.max() < 30


def test_other_models_do_not_claim_to_know_this_truth():
    assert Scenario("iid", 10, 1, 10, 0.1).draw(0).truth_under(RATIO_2) is None


@pytest.mark.parametrize("true_edges", [10, 60])
def test_fdr_is_at_most_alpha(true_edges):
    study = Study.grid(["favourites"], [200], [true_edges], 20, seed=0, pairs=3600)
    (row,) = summarise(list(replace(study, methods=(ACTIVITY_METHOD,)).run())).itertuples()
    assert row.fdr <= 0.1
    assert row.power > 0.2, "kept only by finding nothing"


def test_without_preferences_every_pair_is_null_at_the_ratio_1_and_busy_ones_are_not_found():
    any_found = []
    for replication in range(30):
        data = drawn(200, 0, 3600, replication, spread=1.5)
        result = discover(data.activity, baseline="activity", ratio=1)
        assert not data.truth_under(result.settings).any()
        assert data.truth.peak_ratio.max() == pytest.approx(1), "the nulls are not at their limit"
        any_found.append(len(result.found) > 0)
    assert np.mean(any_found) <= 0.1
    assert len(discover(data.activity, 0.02).found) > 10
