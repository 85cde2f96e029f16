"""The properties on which the guarantee rests."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from seeded_networks import E_METHODS, METHODS, RULES, Network, method_id, random_network

from netexplorer import Activity, read_messages
from tests.results import discover


def decided_by(network, method, period):
    """Each pair's stop and frozen value, if it stopped by then."""
    table = network.sparse(**method).pairs
    stopped = table[(table["stopping_period"] <= period).fillna(False)]
    columns = ["source", "target", "stopping_period", "log10_e_value"]
    return stopped[columns].sort_values(columns[:2], ignore_index=True)


@pytest.mark.slow
@pytest.mark.parametrize("method", E_METHODS, ids=method_id)
def test_the_future_changes_no_bet_weight_or_discovery(method):
    decisions = 0
    for seed in range(400, 420):
        network, rng = random_network(seed), np.random.default_rng(seed)
        known = int(rng.integers(1, network.x.shape[1] + 1))
        future = rng.random((len(network.x), rng.integers(1, 40))) < rng.random()
        other = network.but(x=np.hstack([network.x[:, :known], future]))

        before = decided_by(network, method, known)
        pd.testing.assert_frame_equal(before, decided_by(other, method, known), atol=1e-9)
        decisions += len(before)

        results = network.sparse(**method), other.sparse(**method)
        for row in np.flatnonzero(network.x[:, :known].any(axis=1))[:5]:
            names = network.pairs[row]
            one, two = (result.trajectory(*names) for result in results)
            # The next period's bet is placed before that period is seen, so it too must agree.
            placed = min(known + 1, len(one))
            assert_allclose(one["lambda"][:placed], two["lambda"][:placed], rtol=1e-6, atol=1e-6)
            assert_allclose(one["log10_threshold"][:known], two["log10_threshold"][:known])
            if results[0].settings.chosen_procedure.uses_weights:
                weights = [r.answer.weights[r.activity.find_pair(*names)] for r in results]
                assert weights[0] == weights[1]
    assert decisions > 10


@pytest.mark.parametrize("rule", RULES)
def test_nothing_is_bet_until_the_arrival_weight_is_known(rule):
    for network in map(random_network, range(430, 440)):
        result = network.sparse(procedure="sequential", rule=rule)
        for row in np.flatnonzero(network.x.any(axis=1))[:5]:
            bets = result.trajectory(*network.pairs[row])["lambda"]
            assert_allclose(bets[: network.x[row].argmax() + 1], 0, atol=1e-9)


@pytest.mark.sweep
@pytest.mark.parametrize("method", METHODS, ids=method_id)
def test_renaming_nodes_and_shuffling_pairs_changes_nothing(method):
    for seed in range(500, 512):
        network, rng = random_network(seed), np.random.default_rng(seed)
        new_name = dict(zip("abcdefg", rng.permutation(list("ZyÄ10w中")), strict=True))
        order = rng.permutation(len(network.x))
        renamed = [tuple(new_name[node] for node in network.pairs[row]) for row in order]
        other = network.but(x=network.x[order], pairs=renamed)
        one, two = network.sparse(**method).pairs, other.sparse(**method).pairs
        one.index = pd.Index(network.rows(one), dtype=int)
        two.index = pd.Index(order[other.rows(two)], dtype=int)
        one, two = (t.drop(columns=["source", "target"]).sort_index() for t in (one, two))
        pd.testing.assert_frame_equal(one, two, check_exact=True)


@pytest.mark.slow
def test_shuffled_and_repeated_messages_give_the_matrix_result():
    rng = np.random.default_rng(0)
    pairs = [(a, b) for a in "abcde" for b in "abcde" if a != b]
    x = rng.random((len(pairs), 150)) < rng.choice([0.03, 0.1, 0.5], (len(pairs), 1))
    row, day = np.repeat(np.nonzero(x), 2, axis=1)
    log = pd.DataFrame(np.array(pairs)[row], columns=["source", "target"])
    log["time"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(day + rng.random(len(day)), "D")
    network = Network(x, pairs)
    in_order, shuffled = read_messages(log), read_messages(log.sample(frac=1, random_state=1))
    for method in METHODS:
        one, two = (discover(a, **network.settings(method)).edges for a in (in_order, shuffled))
        pd.testing.assert_frame_equal(one, two, check_exact=True)
        assert set(network.rows(one)) == network.dense(**method).found != set()


def test_weights_sum_to_at_most_n():
    for network in map(random_network, range(600, 660)):
        weights = network.sparse(procedure="sequential").answer.weights
        assert weights.sum() <= len(network.x) * (1 + 1e-12)
        assert (weights >= 0.5).all()


@pytest.mark.parametrize("x", [np.eye(50), np.ones((50, 1))], ids=["in turn", "at once"])
def test_weights_use_the_whole_budget_when_every_pair_arrives(x):
    assert discover(
        Activity.from_matrix(x), procedure="sequential"
    ).answer.weights.sum() == pytest.approx(50)


def test_no_edge_is_discovered_on_its_weight_alone():
    # The first pair speaks once, and the strong pairs bring the bar below its weight.
    x = np.zeros((2000, 80), dtype=bool)
    x[0, 0], x[1:, 1:] = True, True
    result = discover(Activity.from_matrix(x, family_size=10**12), procedure="sequential", cap=0.5)
    lone = result.activity.find_pair("0", "0'")
    assert (
        np.log(result.answer.weights[lone]) + result.answer.process.path(lone).max()
        > -result.answer.log_cutoff
    )
    assert result.is_found.sum() == len(x) - 1
    assert not result.is_found[lone]


@pytest.mark.sweep
@pytest.mark.parametrize("rule", RULES)
def test_sequential_with_equal_weights_contains_ebh_and_is_never_later(rule):
    gained = 0
    for network in map(random_network, range(700, 800)):
        plain = network.sparse(procedure="ebh", rule=rule)
        sequential = network.sparse(procedure="sequential", rule=rule, weights="equal")
        assert sequential.is_found[plain.found].all()
        stopped = plain.answer.stopped.period >= 0
        assert (
            sequential.answer.stopped.period[stopped] <= plain.answer.stopped.period[stopped]
        ).all()
        assert_array_equal(sequential.answer.stopped.period >= 0, sequential.is_found)
        gained += len(sequential.found) - len(plain.found)
    assert gained > 0


def test_the_learned_process_is_never_below_half_the_adaptive_one():
    for network in map(random_network, range(800, 830)):
        learned, adaptive = (network.sparse(rule=r).answer.process for r in ("learned", "adaptive"))
        assert (learned.at_cell >= adaptive.at_cell - np.log(2) - 1e-9).all()


@pytest.mark.parametrize("procedure", ["by", "ebh"])
def test_the_randomised_set_contains_the_plain_one(procedure):
    gained = 0
    for seed in range(900, 980):
        network = random_network(seed)
        plain = network.found(procedure=procedure)
        randomised = network.found(procedure=procedure, randomize=seed)
        assert plain <= randomised
        assert randomised == network.found(procedure=procedure, randomize=seed)
        gained += len(randomised - plain)
    assert gained > 0


@pytest.mark.parametrize("procedure", ["by", "ebh"])
def test_a_tiny_draw_discovers_no_silent_pair(procedure):
    seed = min(range(2000), key=lambda seed: np.random.default_rng(seed).random())
    network = Network.of([[1] * 8, [0] * 7 + [1], [0] * 8, [0] * 8])
    result = network.sparse(procedure=procedure, randomize=seed)
    assert result.answer.step_up.uniform < 0.01
    # The bar stops at α, short of the P = 1 of a silent pair and of a pair without evidence.
    assert np.exp(result.answer.log_cutoff) == pytest.approx(network.alpha)
    assert result.edges[["source", "seed"]].to_numpy().tolist() == [["s0", seed]]
