"""`explore`, under both baselines, against the dense reference."""

import dense_exploration
import numpy as np
import pytest
from explored_networks import FAMILIES, activity_of, case, explore, explore_densely, rows_of
from numpy.testing import assert_allclose, assert_array_equal
from seeded_networks import Network

from netexplorer.inference import sorted_keys
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.questions.ever.baselines import activity as activity_baseline
from netexplorer.inference.questions.ever.baselines import mixing, rate
from netexplorer.inference.selection import support

LN10 = np.log(10)
SEEDS = range(18)


def result_of(family, seed):
    network, dense, place = case(family, seed)
    return explore(activity_of(network), family, dense.levels[place], network.alpha)


def assert_same(network, dense, place, family):
    """Returns how many edges were found, so that callers can tell an idle comparison."""
    alpha = network.alpha
    result = explore(activity_of(network), family, dense.levels[place], alpha)
    table, found = result.pairs, dense.found(place, alpha)
    rows = network.rows(table)
    assert sorted(rows) == np.flatnonzero(network.x.any(axis=1)).tolist()
    assert set(network.rows(result.edges)) == found
    assert not found or result.edges.equals(table.head(len(found)))
    assert_array_equal(table["stopping_period"].fillna(0), dense.dates(place, alpha)[rows])
    assert_allclose(table["strength"], dense.strengths(alpha)[rows])
    assert table["strength"].fillna(0).is_monotonic_decreasing
    assert_allclose(table["log10_e_value"] * LN10, dense.peaks[place, rows, -1], atol=1e-7)
    assert_array_equal(table["adjusted_p"] <= alpha, table["discovered"])
    assert_allclose(result.exploration.levels, dense.levels)
    counts = [len(dense.found(each, alpha)) for each in range(len(dense.levels))]
    assert result.exploration.edge_counts.tolist() == counts
    return len(found)


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_random_networks(family):
    assert np.count_nonzero([assert_same(*case(family, seed), family) for seed in SEEDS]) >= 6


@pytest.mark.sweep
@pytest.mark.parametrize("family", FAMILIES)
def test_results_do_not_depend_on_the_block_size_or_the_kind_of_search(family, monkeypatch):
    monkeypatch.setattr(rate, "_BLOCK_CELLS", 60)
    monkeypatch.setattr(activity_baseline, "_BLOCK_TURNS", 300)
    monkeypatch.setattr(mixing, "_BLOCK_TERMS", 20)
    monkeypatch.setattr(sorted_keys, "_MOST_WORDS_PER_KEY", 0)
    assert sum(assert_same(*case(family, seed), family) for seed in SEEDS[:4])


@pytest.mark.parametrize("family", ["adaptive", "seasonal", "activity, directed"])
@pytest.mark.parametrize(
    "rows",
    [np.zeros((3, 5)), [[1], [1]], [[1] * 30], [[1] * 40, [0] * 39 + [1]], [[1, 1, 0] * 9] * 12],
    ids=["no activity", "one period", "one pair", "always active", "all tied"],
)
def test_corners(rows, family):
    network = Network.of(rows)
    assert_same(network, explore_densely(network, family), 2, family)


@pytest.mark.sweep
@pytest.mark.parametrize("family", FAMILIES)
def test_a_trajectory_shows_the_peak_meeting_its_bar_on_the_discovery_date(family):
    discovered = 0
    for seed in SEEDS[:10]:
        (network, dense, place), result = case(family, seed), result_of(family, seed)
        for row in rows_of(network, result.activity)[result.ranking[::3][:4]]:
            path = result.trajectory(*network.pairs[row])
            assert_array_equal(path["active"], network.x[row])
            assert_allclose(path["log10_e_value"] * LN10, dense.paths[place, row], atol=1e-7)
            assert_allclose(path["log10_peak"] * LN10, dense.peaks[place, row], atol=1e-7)
            noise = path.get("noise_level", dense.levels[place])
            factors = 1 + path["lambda"] * (path["active"] - noise)
            assert_allclose(np.cumsum(np.log(factors)), dense.paths[place, row], atol=1e-5)
            assert_array_equal(path["stopped"], path["log10_peak"] >= path["log10_threshold"])
            discovered += path["stopped"].any()
    assert discovered >= 4


@pytest.mark.parametrize("family", FAMILIES[3:])
def test_a_trajectory_sets_contacts_beside_those_expected(family):
    for seed in SEEDS[:5]:
        (network, dense, place), result = case(family, seed), result_of(family, seed)
        rates = dense_exploration.rates_by_activity(network.x, network.pairs, network.directed)
        for row in np.flatnonzero(network.x.any(axis=1))[::7]:
            path, r = (
                result.trajectory(*network.pairs[row]),
                np.nan_to_num(rates[row], posinf=np.inf),
            )
            ratio = dense.levels[place]
            assert_allclose(path["expected"], 1 - np.exp(-r))
            assert_allclose(path["noise_level"], 1 - np.exp(-ratio * r))


@pytest.mark.sweep
@pytest.mark.parametrize("family", FAMILIES)
def test_what_holds_in_a_view(family):
    lost = 0
    for seed in SEEDS:
        (network, dense, place), result = case(family, seed), result_of(family, seed)
        rows, rng = rows_of(network, result.activity), np.random.default_rng(seed)
        for size in (0, 1, 3, len(rows) // 2):
            view = rng.permutation(result.ranking[: 4 * size])[:size]
            within = dense.strengths(network.alpha, rows[view])[rows[view]]
            assert_allclose(result.exploration.strength_within(view), within)
            assert_array_equal(result.exploration.holds(view), within >= dense.levels[place])
            assert_array_equal(
                result.exploration.holds(view, dense.levels[1]), within >= dense.levels[1]
            )
            lost += np.sum(np.nan_to_num(within) < result.exploration.strength(view))
    assert lost, "no view was too small for any of its edges"


@pytest.mark.sweep
@pytest.mark.parametrize("family", FAMILIES)
def test_adjusted_p_is_the_smallest_alpha_that_finds_the_pair(family):
    checked = 0
    for seed in SEEDS:
        (network, dense, place), result = case(family, seed), result_of(family, seed)
        table = result.pairs
        for row, smallest in list(zip(network.rows(table), table["adjusted_p"], strict=True))[:12]:
            assert row not in dense.found(place, smallest * (1 - 1e-6))
            if smallest < 1:
                assert row in dense.found(place, smallest * (1 + 1e-6))
                checked += 1
        for smallest in table["adjusted_p"][table["adjusted_p"] < 1][:2]:
            again = discover_with(result.activity, result.settings.changed(alpha=smallest))
            assert_array_equal(again.pairs["adjusted_p"] <= smallest, again.pairs["discovered"])
            assert len(again.found) >= np.sum(table["adjusted_p"] <= smallest)
    assert checked >= 20


def test_selection_where_the_limits_on_the_peak_and_on_the_allowance_decide():
    """Those limits need sets of tens of thousands; heavy weights bring them within reach."""
    rng = np.random.default_rng(0)
    for _ in range(10):
        weights, log_peak = 10 ** rng.uniform(-4, 2, 40), rng.uniform(0, 12, 40) ** 1.2
        smallest = np.exp(support.log_smallest_alpha(log_peak, np.log(weights)))
        for alpha in (1e-5, 1e-4, 1e-3, 0.03, 0.3, 0.9):
            expected = dense_exploration.supported(log_peak, weights, alpha)
            need = support.needed_size(log_peak, np.log(weights), alpha)
            assert set(np.flatnonzero(support.largest_set(need))) == expected
            assert set(np.flatnonzero(smallest <= alpha * (1 + 1e-9))) == expected
    # However large the set, its allowance counts as 10⁴ at most.
    at_limit = np.log(dense_exploration.C / 1e4 / 1e-6) + np.repeat([0.01, -0.01], 50_000)
    need = support.needed_size(at_limit, np.full(100_000, np.log(1e-6)), 0.5)
    assert_array_equal(support.largest_set(need), np.repeat([True, False], 50_000))
