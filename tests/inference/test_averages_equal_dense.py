"""The average and amount questions against the dense reference."""

import numpy as np
import pytest
from dense_averages import Averaged, all_windows
from numpy.testing import assert_allclose, assert_array_equal
from seeded_flows import PAIRS, Flows, random_flows

from netexplorer.marks import marks_of
from netexplorer.windows import Window
from tests.results import discover

LN10 = np.log(10)
SEEDS = range(16)
PLACES = {"average": (0, 9, 12, 16, 18), "amount": (0, 12, 24, 31, 60)}
both_questions = pytest.mark.parametrize("question", PLACES)


def case(question, seed, flows=None):
    """The log, the reference's work on it, a place to test at, and the engine's result."""
    flows, is_planned = flows or random_flows(seed), seed % 4 == 3
    share = 1 if is_planned else all_windows(flows.amounts.shape[1])[flows.window]
    dense = Averaged(flows.values(question), question, flows.window, share, flows.parts)
    place, (start, stop) = PLACES[question][seed % 5], flows.window
    result = discover(
        flows.activity,
        alpha=flows.alpha,
        question=question,
        window=(start + 1, stop),
        parts=flows.parts,
        planned=is_planned,
        **{"pi" if question == "average" else "level": dense.levels[place]},
    )
    return flows, dense, place, result


def assert_same(flows, dense, place, result):
    """Returns how many edges were found, so that callers can tell an idle comparison."""
    edges, table, rows = result.edges, result.pairs, flows.rows[result.ranking]
    found = dense.found(place, flows.alpha)
    assert set(flows.rows[result.found]) == found
    assert not found or edges.equals(table.head(len(found)))
    assert_allclose(table["log10_e_value"] * LN10, dense.log_e[place, rows], atol=1e-7)
    assert_allclose(table["strength"], dense.strengths(flows.alpha)[rows])
    assert table["strength"].fillna(0).is_monotonic_decreasing
    assert_allclose(table["window_rate"], dense.y[rows, slice(*flows.window)].mean(axis=1))
    assert_array_equal(table["adjusted_p"] <= flows.alpha, table["discovered"])
    assert table[["p_value", "stopping_period", "stopping_time"]].isna().all(axis=None)
    assert_allclose(result.exploration.levels, dense.levels)
    counts = [len(dense.found(each, flows.alpha)) for each in range(len(dense.levels))]
    assert result.exploration.edge_counts.tolist() == counts
    return len(found)


@pytest.mark.slow
@both_questions
def test_random_logs(question):
    assert np.count_nonzero([assert_same(*case(question, seed)) for seed in SEEDS]) >= 8


@both_questions
@pytest.mark.parametrize(
    "amounts",
    [np.zeros((3, 5)), [[2], [1]], [[1] * 30], [[1e18] * 40, [0] * 39 + [1]], [[5, 5, 0] * 9] * 12],
    ids=["no activity", "one period", "one pair", "huge", "all tied"],
)
def test_corners(question, amounts):
    amounts = np.array(amounts, dtype=float)
    assert_same(*case(question, 1, Flows(amounts, (0, amounts.shape[1]))))


@pytest.mark.parametrize("periods", [2, 3, 48, 49, 131])
def test_the_windows_shares_are_the_references_and_sum_to_at_most_1(periods):
    marks = marks_of(Flows(np.ones((1, periods))).activity.calendar)
    shares = all_windows(periods)
    assert {each: marks.share(Window(*each)) for each in shares} == pytest.approx(shares)
    assert sum(shares.values()) <= 1 + 1e-12


@both_questions
def test_what_holds_in_a_view(question):
    lost = 0
    for seed in SEEDS[:6]:
        (flows, dense, place, result), rng = case(question, seed), np.random.default_rng(seed)
        for size in (0, 1, 4):
            view = rng.permutation(result.ranking[: 4 * size])[:size]
            within = dense.strengths(flows.alpha, flows.rows[view])[flows.rows[view]]
            assert_array_equal(result.exploration.holds(view), within >= dense.levels[place])
            assert_allclose(result.exploration.strength_within(view), within)
            lost += np.sum(np.nan_to_num(within) < result.exploration.strength(view))
    assert lost, "no view was too small for any of its edges"


@both_questions
def test_adjusted_p_is_the_smallest_alpha_that_finds_the_pair(question):
    checked = 0
    for seed in SEEDS[:6]:
        flows, dense, place, result = case(question, seed)
        for row, least in zip(flows.rows[result.ranking], result.pairs["adjusted_p"], strict=True):
            if least > 1e-300:
                assert row not in dense.found(place, least * (1 - 1e-6))
                assert least == 1 or row in dense.found(place, least * (1 + 1e-6))
                checked += least < 1
    assert checked >= 20


@both_questions
def test_an_edge_ends_each_part_above_its_threshold_and_other_pairs_do_not(question):
    discovered = 0
    for seed in SEEDS[:8]:
        flows, dense, place, result = case(question, seed)
        for pair in result.ranking[::4]:
            row, trace = flows.rows[pair], result.trace(pair)
            ends = [part.stop - 1 for part in result.answer.dates.parts]
            assert trace.log_e[ends].min() == pytest.approx(dense.log_e[place, row], abs=1e-7)
            assert (trace.log_e >= trace.log_threshold)[ends].all() == result.is_found[pair]
            assert trace.strip.values[ends].sum() == pytest.approx(
                dense.y[row, slice(*flows.window)].sum()
            )
            discovered += result.is_found[pair]
    assert discovered >= 8


@both_questions
def test_a_trajectorys_bets_give_its_evidence(question):
    amounts = np.random.default_rng(0).integers(0, 3, (1, 40)).astype(float)
    _, dense, place, result = case(question, 2, Flows(amounts, (0, 30)))
    path, counted = result.trajectory(*PAIRS[0]), dense.y[0].astype(float)
    counted[result.activity.first_period[0]] = 0
    factors = 1 + path["lambda"] * (counted - dense.levels[place])
    assert_allclose(np.cumsum(np.log10(factors)), path["log10_e_value"], atol=1e-9)
    assert path["in_window"].tolist() == [True] * 30 + [False] * 10
