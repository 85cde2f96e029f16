"""Memory follows the active cells: nothing is as large as n, or as pairs × periods."""

import gc
import tracemalloc
import weakref

import numpy as np
import pytest
from scipy import sparse
from seeded_networks import METHODS, method_id

from netexplorer import Activity
from tests.results import discover

PAIRS, PERIODS = 20_000, 10_000
# A fifth of one byte for each pair and period.
BUDGET = PAIRS * PERIODS // 5


@pytest.fixture(scope="module")
def matrix():
    rng = np.random.default_rng(0)
    row = np.concatenate([np.arange(PAIRS), rng.integers(300, size=20_000)])
    period = (row * 7 + rng.integers(200, size=len(row))) % PERIODS
    return sparse.csr_array((np.ones(len(row), dtype=bool), (row, period)), (PAIRS, PERIODS))


def edges_within_budget(matrix, pairs, **settings):
    tracemalloc.start()
    try:
        activity = Activity.from_matrix(matrix, pairs=pairs, family_size=10**15)
        result = discover(activity, **settings)
        edges, path = result.edges, result.trajectory(*pairs[0])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(path) == PERIODS
    assert peak < BUDGET
    return len(edges)


@pytest.mark.sweep
@pytest.mark.parametrize("method", METHODS, ids=method_id)
def test_a_huge_family_costs_no_memory(matrix, method):
    pairs = [(str(row // 2), "hub")[:: 1 if row % 2 else -1] for row in range(PAIRS)]
    lambdas = (1, 2) if method.get("rule") == "periodic" else None
    assert edges_within_budget(matrix, pairs, pi=1e-4, lambdas=lambdas, **method) > 100


@pytest.mark.sweep
@pytest.mark.parametrize("settings", [{"rule": "adaptive"}, {}, {"baseline": "activity"}], ids=str)
def test_explore_holds_nothing_as_large_as_pairs_by_periods(matrix, settings):
    pairs = [(f"s{row % 150}", f"t{(row // 150 + row) % 150}") for row in range(PAIRS)]
    assert edges_within_budget(matrix, pairs, procedure="explore", **settings) > 10


@pytest.mark.slow
def test_the_longest_run_of_the_largest_losses_does_not_overflow():
    periods, almost_ruin = 5_000_000, np.nextafter(2, 0)
    x = sparse.csr_array(([1], ([0], [0])), (1, periods))
    result = discover(Activity.from_matrix(x), 0.5, rule="periodic", lambdas=[almost_ruin])
    assert result.answer.stopped.log_e[0] == pytest.approx(
        periods * np.log1p(-almost_ruin / 2), rel=1e-6
    )


@pytest.mark.parametrize("rule", ["adaptive", "learned"])
def test_a_dropped_result_frees_its_activity_without_the_garbage_collector(rule):
    activity = Activity.from_matrix([[1, 0, 1, 1, 1, 1]])
    alive = weakref.ref(activity)
    gc.disable()
    try:
        assert len(discover(activity, rule=rule).found) == 1
        del activity
        assert alive() is None
    finally:
        gc.enable()
