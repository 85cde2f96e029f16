"""The activity baseline within groups: against the dense reference, and in a made-up office."""

from dataclasses import replace
from functools import cache
from itertools import permutations

import dense_exploration
import numpy as np
import pandas as pd
import pytest
from explored_networks import activity_of, network_with_preferences
from numpy.testing import assert_allclose, assert_array_equal

import netexplorer
from netexplorer import Activity, NetExplorerError
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.reading.nodetable import NodeTable
from netexplorer.simulation.shuffle_check import rerun_shuffled, shuffled_for
from netexplorer.views.words import sentences
from tests.results import discover


def described(activity, **attributes):
    table = pd.DataFrame(attributes, dtype="str").fillna("")
    return replace(activity, node_table=NodeTable("people.csv", {}, table))


@pytest.mark.slow
@pytest.mark.parametrize("directed", [True, False])
def test_random_networks_equal_the_dense_reference(directed):
    edges = 0
    for seed in range(10):
        network, rng = network_with_preferences(seed, directed), np.random.default_rng(seed)
        team = {f"p{node}": str(rng.choice(["red", "blue", ""])) for node in range(1, 22)}
        team["p0"] = "red"
        dense = dense_exploration.explore_activity(network.x, network.pairs, directed, team)
        activity = described(activity_of(network), team=team)
        table = discover(activity, alpha=0.5, baseline="activity", ratio=1, within="team").pairs
        rows = network.rows(table)
        assert_allclose(table["log10_e_value"] * np.log(10), dense.peaks[0, rows, -1], atol=1e-7)
        assert_allclose(table["strength"], dense.strengths(0.5)[rows])
        assert_array_equal(table["stopping_period"].fillna(0), dense.dates(0, 0.5)[rows])
        edges += table["discovered"].sum()
    assert edges >= 5


@cache
def office(favourites, seed=0):
    """Ten departments of twelve, who write thirty times as much inside their own."""
    rng, names = np.random.default_rng(seed), [f"p{at:03}@d{at % 10}.org" for at in range(120)]
    source, target = np.array(list(permutations(range(120), 2))).T
    sending, receiving = rng.lognormal(0, 0.5, (2, 120))
    is_inside = source % 10 == target % 10
    rate = 0.003 * sending[source] * receiving[target] * np.where(is_inside, 30, 1)
    planted = [rng.choice(np.flatnonzero(kind), favourites) for kind in (is_inside, ~is_inside)]
    rate[np.concatenate(planted)] += 1
    pairs = [(names[a], names[b]) for a, b in zip(source, target, strict=True)]
    x = rng.random((len(rate), 200)) < -np.expm1(-rate)[:, None]
    return Activity.from_matrix(x, pairs=pairs), [{pairs[row] for row in rows} for rows in planted]


def edges_of(result):
    return {result.activity.names_of(pair) for pair in result.found}


@pytest.mark.parametrize("seed", range(2))
def test_departments_make_edges_unless_they_are_discounted(seed):
    activity, _ = office(0, seed)
    assert len(discover(activity, baseline="activity").found) > 500
    assert len(discover(activity, baseline="activity", within="domain").found) == 0


def test_favourites_are_found_within_departments_and_nothing_else():
    activity, (inside, across) = office(20)
    found = edges_of(discover(activity, baseline="activity", within="domain"))
    assert found <= inside | across
    assert len(found & inside) >= 10


def test_the_shuffle_check_shuffles_within_the_same_groups():
    activity, _ = office(20)
    real = discover(activity, baseline="activity", within="domain")
    assert rerun_shuffled(real, 0).edges == 0
    is_inside = [
        np.sum((log.source % 10 == log.target % 10)[log.cell_pair])
        for log in (activity, shuffled_for(real, 0))
    ]
    assert is_inside[0] == is_inside[1]


def test_hidden_names_give_the_same_edges_and_do_not_show_the_attribute():
    activity, pseudonyms = office(20)[0], Pseudonyms("key")
    real = described(activity, **{"Ann's team": {name: name[-5:] for name in activity.nodes}})
    shown, hidden = (
        discover(log, baseline="activity", within="Ann's team")
        for log in (real, pseudonyms.activity(real))
    )
    assert {tuple(pseudonyms.of(edge)) for edge in edges_of(shown)} == edges_of(hidden)
    assert "their activity and their groups (by Ann's team) explain" in sentences.headline(shown)
    words = [sentences.headline(hidden), sentences.methods_paragraph(hidden)]
    words += hidden.answer.details.values()
    assert "by attribute 1" in words[0] and "Ann" not in "".join(words)


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ("aaaaaa", "Everyone is in the same group by team"),
        ("abcdef", "Most people are alone in their group by team"),
        (["a", "a", "b", "b", "", ""], "For 2 of 6 people, team is unknown. They are one group"),
    ],
)
def test_groups_that_may_not_be_what_was_meant_get_a_warning(values, warning):
    log = Activity.from_matrix(np.eye(3))
    activity = described(log, team=dict(zip(log.nodes, values, strict=True)))
    with pytest.warns(UserWarning, match=warning):
        netexplorer.discover(activity, baseline="activity", within="team")


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"within": "domain"}, "no meaning under .*choose the activity baseline"),
        ({"baseline": "activity", "within": "group"}, "Nobody .* has a value.*Choose 'domain'"),
        ({"baseline": "activity", "within": pd.DataFrame()}, "found in the network will not do"),
    ],
)
def test_refusals(settings, cause):
    with pytest.raises(NetExplorerError, match=cause):
        netexplorer.discover(office(20)[0], **settings)


def test_a_ratio_below_2_gets_a_warning(recwarn):
    activity = Activity.from_matrix(np.eye(3))
    netexplorer.discover(activity, baseline="activity", ratio=1.6)  # it is rounded up to 2
    assert not recwarn
    with pytest.warns(UserWarning, match="model of chance is strained"):
        strained = netexplorer.discover(activity, baseline="activity", ratio=1.5)._result
    assert "strained" in sentences.cautions(strained)
    assert "Below the ratio 2" in sentences.reminder(strained)
