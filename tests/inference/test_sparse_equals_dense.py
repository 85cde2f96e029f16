"""The sparse engine against the dense reference, and BH and BY against statsmodels."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import binom
from seeded_networks import E_METHODS, METHODS, Network, method_id, random_network
from statsmodels.stats.multitest import multipletests

from netexplorer.inference.evidence import eprocess
from netexplorer.inference.questions.ever.rules import adaptive

LN10 = np.log(10)
RANDOMISED = [{"procedure": name, "randomize": seed} for name in ("by", "ebh") for seed in (0, 3)]


def assert_same(network, method):
    """Returns how many edges were found, so that callers can tell an idle comparison."""
    result, dense = network.sparse(**method), network.dense(**method)
    table = result.pairs
    rows = network.rows(table)
    assert sorted(rows) == np.flatnonzero(network.x.any(axis=1)).tolist()
    assert set(network.rows(table[table["discovered"]])) == dense.found
    assert_array_equal(table["active_periods"], network.x.sum(axis=1)[rows])
    assert_array_equal(table["stopping_period"].fillna(0), dense.stop[rows])
    assert_allclose(table["log10_e_value"] * LN10, dense.log_e[rows], atol=1e-7)
    assert_allclose(
        result.answer.log_tail[result.ranking], dense.log_tail[rows], rtol=1e-9, atol=1e-12
    )
    assert_allclose(result.answer.log_p[result.ranking], dense.log_p[rows], atol=1e-7)
    if result.settings.chosen_procedure.uses_weights:
        assert_allclose(result.answer.weights[result.ranking], dense.weights[rows])
    assert_array_equal(table["adjusted_p"] <= network.alpha, table["discovered"])
    return len(dense.found)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS + RANDOMISED, ids=method_id)
def test_random_networks(method):
    counts = [assert_same(random_network(seed), method) for seed in range(60)]
    assert np.count_nonzero(counts) >= 20


@pytest.mark.sweep
@pytest.mark.parametrize("method", E_METHODS, ids=method_id)
def test_trajectories(method):
    for seed in range(100, 112):
        network = random_network(seed)
        result, dense = network.sparse(**method), network.dense(**method)
        for row in np.flatnonzero(network.x.any(axis=1))[:8]:
            path = result.trajectory(*network.pairs[row])
            period = np.arange(1, network.x.shape[1] + 1)
            assert_array_equal(path["period"], period)
            assert_array_equal(path["active"], network.x[row])
            assert_allclose(path["log10_e_value"] * LN10, dense.paths[row], atol=1e-7)
            assert_allclose(path["lambda"], dense.bets[row], rtol=1e-6, atol=1e-6)
            assert_array_equal(path["stopped"], (period >= dense.stop[row]) & (dense.stop[row] > 0))
            # The picture explains the decision: a pair stops where it first meets its threshold.
            crossed = path["log10_e_value"] >= path["log10_threshold"] - 1e-9
            assert_array_equal(path["stopped"], np.maximum.accumulate(crossed))


@pytest.mark.sweep
@pytest.mark.parametrize("method", E_METHODS, ids=method_id)
def test_results_do_not_depend_on_the_block_size(method, monkeypatch):
    monkeypatch.setattr(eprocess, "_BLOCK_CELLS", 7)
    assert sum(assert_same(random_network(seed), method) for seed in range(200, 206))


@pytest.mark.sweep
@pytest.mark.parametrize("cells_per_entry", [0, np.inf], ids=["table", "formula"])
@pytest.mark.parametrize("method", E_METHODS, ids=method_id)
def test_the_adaptive_rule_is_the_same_by_table_and_formula(method, cells_per_entry, monkeypatch):
    monkeypatch.setattr(adaptive, "_CELLS_PER_ENTRY", cells_per_entry)
    assert sum(assert_same(random_network(seed), method) for seed in range(300, 312))


CORNERS = {
    "no activity": Network.of(np.zeros((3, 5))),
    "one period": Network.of([[1], [1], [0], [0]], pi=0.001, lambdas=(900,)),
    "one pair": Network.of([[1, 0, 1, 1, 1, 0]]),
    "always active": Network.of([[1] * 40, [0] * 40, [0] * 39 + [1], [1] + [0] * 39]),
    "all tied": Network.of([[1, 1, 0, 1, 1, 0, 0]] * 12),
    "underflow": Network.of([[1] * 400, [1, 0] * 200, [1, 0, 0, 0] * 100, [0] * 400], pi=0.001),
    "tiny π": Network.of([[1, 0, 0, 1, 0, 1], [0, 1, 0, 0, 0, 0], [0] * 6], pi=1e-6),
    "π near 1": Network.of([[1] * 300, [1] * 299 + [0], [0] * 300], pi=0.97),
    "cap of 0": Network.of([[1] * 9, [0, 1, 0] * 3], cap=0),
    "mean exactly π": Network.of([[1, 0, 0, 0] * 9, [0, 0, 0, 1] * 9], pi=0.25),
}


@pytest.mark.sweep
@pytest.mark.parametrize("method", METHODS, ids=method_id)
@pytest.mark.parametrize("corner", CORNERS)
def test_corners(corner, method):
    assert_same(CORNERS[corner], method)


def test_underflowing_tails_keep_their_order_and_value():
    result = CORNERS["underflow"].sparse(procedure="bh")
    assert result.edges["active_periods"].tolist() == [400, 200, 100]
    assert result.answer.log_tail[0] == pytest.approx(400 * np.log(0.001))
    assert result.edges["p_value"].iloc[0] == 0


def test_a_p_value_exactly_on_its_bar_is_discovered():
    # P = 1/16 for both active pairs, and αK/n = (1/8)·2/4.
    network = Network.of([[1] * 4] * 2 + [[0] * 4] * 2, pi=0.5, alpha=0.125)
    assert network.found(procedure="bh") == {0, 1}
    assert network.but(alpha=0.124999).found(procedure="bh") == set()


@pytest.mark.parametrize("procedure", ["ebh", "sequential"])
def test_an_e_value_exactly_on_its_bar_stops(procedure):
    # Each active period doubles E, and n/α = 8.
    network = Network.of([[1, 1, 1, 0], [0] * 4], pi=0.2, alpha=0.25, lambdas=(1.25,))
    method = {"procedure": procedure, "rule": "periodic", "weights": "equal"}
    assert network.sparse(**method).edges["stopping_period"].tolist() == [3]
    assert network.but(alpha=0.249999).found(**method) == set()


def test_a_discovery_can_carry_a_pair_that_is_silent_in_that_period():
    # Bars: 8 alone, 4 for two. The first pair reaches 8·(3/4)² = 4.5 as the second reaches 4.5.
    x = [[1, 1, 0, 1, 0, 0], [0, 1, 0, 1, 1, 1]]
    network = Network.of(x, pi=0.2, alpha=0.25, lambdas=(1.25,))
    method = {"procedure": "sequential", "rule": "periodic", "weights": "equal"}
    assert assert_same(network, method) == 2


@pytest.mark.parametrize("procedure", ["bh", "by"])
def test_statsmodels_agrees_once_the_silent_pairs_are_filled_in(procedure):
    found = 0
    for network in [*map(random_network, range(300, 380)), *CORNERS.values()]:
        p = binom.sf(network.x.sum(axis=1) - 1, network.x.shape[1], network.pi)
        rejected, adjusted = multipletests(p, network.alpha, f"fdr_{procedure}")[:2]
        # statsmodels settles an exact tie with the bar by rounding; the engine lets it pass.
        rejected |= np.isclose(adjusted, network.alpha, rtol=1e-12, atol=0)
        table = network.sparse(procedure=procedure).pairs
        rows = network.rows(table)
        assert set(network.rows(table[table["discovered"]])) == set(np.flatnonzero(rejected))
        assert_allclose(table["p_value"], p[rows], rtol=1e-9, atol=1e-300)
        assert_allclose(table["adjusted_p"], adjusted[rows], rtol=1e-9, atol=1e-300)
        found += rejected.sum()
    assert found > 100
