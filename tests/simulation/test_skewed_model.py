"""Senders and recipients drawn independently by very unequal weights, so no pair is preferred."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from netexplorer.simulation.scenario import Scenario
from tests.results import discover


def drawn(periods, true_edges, pairs, replication=0, **parameters):
    scenario = Scenario("skewed", periods, true_edges, pairs, 0.1, 0.1, tuple(parameters.items()))
    return scenario.draw(0, replication)


def test_the_stated_chances_are_those_of_the_draws_and_add_up_to_the_messages():
    data = drawn(5000, 0, 90, messages=20, spread=1)
    assert_allclose(-np.log1p(-data.truth.peak).sum(), 20)
    chance = data.truth.peak[data.observed]
    error = np.sqrt(chance * (1 - chance) / 5000)
    assert (np.abs(data.activity.active_periods / 5000 - chance) <= 4 * error).all()
    assert [data.activity.names_of(p) for p in range(3)] == [
        data.pairs[r] for r in data.observed[:3]
    ]


def test_a_sender_who_lacks_some_recipients_is_silent():
    data = drawn(50, 0, 25)  # six people have 30 pairs, and five of them have all of theirs
    assert (data.truth.peak > 0).all()
    assert drawn(50, 0, 24).observed.max() < 20


@pytest.mark.slow
@pytest.mark.parametrize("replication", range(3))
def test_noise_gives_no_edge_at_the_ratio_2(replication):
    data = drawn(200, 0, 300 * 299, replication)
    result = discover(data.activity, baseline="activity")
    assert not data.truth_under(result.settings).any()
    assert len(result.found) == 0
    assert len(discover(data.activity, 0.1).found) > 500, "busy pairs pass a fixed rate"


def test_planted_favourites_are_found_among_the_noise_and_nothing_else():
    data = drawn(200, 90, 150 * 149)
    result = discover(data.activity, baseline="activity")
    truth = data.truth_under(result.settings)
    assert truth[data.observed[result.found]].all()
    assert len(result.found) > 0.7 * truth.sum() > 50
