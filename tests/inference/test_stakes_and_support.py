"""The stake mixtures and the weighted step-up, against their definitions."""

from itertools import combinations, product

import numpy as np
import pytest

from netexplorer import Activity
from netexplorer.inference.evidence import stakes
from netexplorer.inference.selection import weighted

SERIES = np.array(list(product([0, 1], repeat=8)))


def test_the_mixtures_equal_the_plain_products():
    kappa = 2.0 ** np.arange(-3, 9)
    for log_e, bets in ((stakes.log_above, kappa), (stakes.log_below, 1 / (1 + kappa) - 1)):
        plain = np.mean([(1 + k * SERIES).prod(axis=1) / (1 + k * 0.3) ** 8 for k in bets], axis=0)
        assert np.exp(log_e(SERIES.sum(axis=1), 8, 0.3)) == pytest.approx(plain)


@pytest.mark.parametrize("log_e", [stakes.log_above, stakes.log_below])
def test_the_expectation_is_at_most_one_however_the_chance_varies(log_e):
    def expectation(chances):
        likelihood = np.where(SERIES, chances, 1 - chances).prod(axis=1)
        return likelihood @ np.exp(log_e(SERIES.sum(axis=1), 8, chances.mean()))

    assert expectation(np.full(8, 0.3)) == pytest.approx(1)
    assert expectation(np.linspace(0, 0.9, 8)) < 1


def test_long_logs_do_not_overflow_and_levels_broadcast():
    log_e = stakes.log_above(np.array([0, 4_000_000]), 5_000_000, np.array([[1e-6], [0.9]]))
    assert log_e.shape == (2, 2) and np.isfinite(log_e).all()
    assert (log_e > 0).tolist() == [[False, True], [False, False]]


@pytest.mark.parametrize("seed", range(10))
def test_the_step_up_finds_the_union_of_all_self_supporting_sets(seed):
    rng = np.random.default_rng(seed)
    e, weight = np.exp(rng.uniform(1, 5, 8)), rng.dirichlet(np.ones(8))
    union = {
        member
        for size in range(1, 9)
        for members in combinations(range(8), size)
        if all(e[i] >= 10 and weight[i] * e[i] >= 10 / size for i in members)
        for member in members
    }
    found = weighted.supported(np.log(e), np.log(weight), 0.1)
    assert set(np.flatnonzero(found)) == union
    bar = weighted.log_bar(max(len(union), 1), np.log(weight), 0.1)
    assert ((np.log(e) >= bar) == found).all()


def test_the_highest_level_and_no_claims_at_all():
    log_e = np.log([[1e6, 25, 9], [1e3, 15, 1], [10, 1, 1]])
    assert weighted.highest_level(log_e, np.log(0.3), 0.1).tolist() == [1, 0, weighted.NO_LEVEL]
    assert weighted.highest_level(np.empty((3, 0)), 0.0, 0.1).tolist() == []


def test_the_weights_of_a_whole_family_sum_to_one():
    activity = Activity.from_matrix(np.triu(np.ones((6, 6))))
    weights = np.exp(weighted.log_pair_weights(activity))
    assert weights.sum() == pytest.approx(1) and (np.diff(weights) < 0).all()
