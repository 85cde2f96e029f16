"""What a Discovery hands out, and several of them side by side."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from seeded_networks import METHODS, Network, method_id

from netexplorer import NetExplorerError, read_messages
from netexplorer.inference.comparison import Comparison, discover_with, rival_settings, sweep
from netexplorer.inference.settings import Settings
from tests.results import discover

COLUMNS = [
    "source", "target", "messages", "active_periods", "first_seen", "last_seen", "p_value",
    "log10_e_value", "stopping_period", "stopping_time", "adjusted_p", "discovered", "strength",
    "reverse_messages", "mutual",
]  # fmt: skip


@pytest.fixture(scope="module")
def network():
    """Steady pairs favour BH and BY, and early bursts the e-values, so the procedures disagree."""
    rng = np.random.default_rng(5)
    chance = np.repeat(rng.choice([0, 0.1, 0.17, 0.2, 0.3], (80, 1)), 150, axis=1)
    chance[:20] = np.where(np.arange(150) < 20, rng.uniform(0.3, 0.9, (20, 1)), 0)
    return Network.of(rng.random(chance.shape) < chance)


def compare(network, **settings):
    activity = network.sparse().activity
    return Comparison.of(Settings(network.pi, **settings), partial(discover_with, activity))


def test_an_edge_worked_by_hand():
    days = [1, 2, 2, 3, 5, 1]
    log = pd.DataFrame({"source": ["ann"] * 5 + ["bob"], "target": ["bob"] * 5 + ["cy"]})
    log["time"] = [f"2024-03-0{day} 12:00" for day in days]
    (edge,) = discover(read_messages(log), pi=0.1).edges.to_dict("records")
    # No bet on day 1. Then λ = 9.99 multiplies E by 9.991 a day, which passes n/α = 60 on day 3.
    assert edge == {
        "source": "ann",
        "target": "bob",
        "messages": 5,
        "active_periods": 4,
        "first_seen": "2024-03-01",
        "last_seen": "2024-03-05",
        "p_value": pytest.approx(5 * 0.1**4 * 0.9 + 0.1**5),
        "log10_e_value": pytest.approx(np.log10(9.991**2)),
        "stopping_period": 3,
        "stopping_time": "2024-03-03",
        "adjusted_p": pytest.approx(6 / 9.991**2),
        "discovered": True,
        "strength": pytest.approx(float("nan"), nan_ok=True),
        "reverse_messages": 0,
        "mutual": False,
    }


@pytest.mark.parametrize("method", METHODS, ids=method_id)
def test_edges_are_the_top_of_pairs_and_the_cutoff_divides_them(network, method):
    result = network.sparse(**method)
    edges, pairs = result.edges, result.pairs
    assert list(edges) == COLUMNS
    assert 0 < len(edges) < len(pairs)
    pd.testing.assert_frame_equal(edges, pairs.head(len(edges)))
    assert pairs["adjusted_p"].is_monotonic_increasing
    assert (pairs["stopping_period"].isna() == pairs["stopping_time"].isna()).all()
    assert ((result.answer.log_p <= result.answer.log_cutoff) == result.is_found).all()
    for places in ([1, 0], [len(pairs) - 1, 0]):
        expected = pairs.iloc[sorted(places)].reset_index(drop=True)
        pd.testing.assert_frame_equal(result.rows(result.ranking[places]), expected)
        listed = pairs.iloc[places].reset_index(drop=True)
        pd.testing.assert_frame_equal(result.rows_as_listed(result.ranking[places]), listed)


@pytest.mark.parametrize("directed", [True, False])
def test_to_networkx(network, directed):
    result = network.but(directed=directed).sparse()
    graph = result.to_networkx()
    assert graph.is_directed() == directed
    assert graph.number_of_edges() == len(result.edges)
    assert result.edges["stopping_period"].isna().any()
    for edge in result.edges.to_dict("records"):
        attributes = graph.edges[edge.pop("source"), edge.pop("target")]
        assert attributes == {name: value for name, value in edge.items() if pd.notna(value)}


def test_an_empty_result_keeps_its_columns(network):
    nothing = network.but(pi=0.95)
    assert list(nothing.sparse().edges) == COLUMNS
    assert nothing.sparse().to_networkx().number_of_nodes() == 0
    assert compare(nothing).table.empty
    assert not compare(nothing).overlaps().to_numpy().any()


def test_a_silent_pair_has_no_trajectory(network):
    with pytest.raises(NetExplorerError, match="never active"):
        network.sparse().trajectory("t0", "s0")


def test_a_comparison_reports_each_procedures_own_set(network):
    comparison = compare(network)
    sets = {name: network.dense(procedure=name).found for name in ("bh", "by", "ebh")}
    sets["sequential"] = network.dense(procedure="sequential", rule="learned").found
    assert len(set(map(frozenset, sets.values()))) == 4
    table = comparison.table
    assert sorted(network.rows(table)) == sorted(set.union(*sets.values()))
    for name, found in sets.items():
        assert set(network.rows(table[table[name]])) == found
    overlaps = comparison.overlaps()
    assert overlaps.to_numpy().tolist() == [
        [len(a & b) for b in sets.values()] for a in sets.values()
    ]
    for words, flags in zip(comparison.found_by, table[list(sets)].to_numpy(), strict=True):
        assert words == ("All four" if flags.all() else " + ".join(overlaps.index[flags]))


def test_rivals_keep_the_papers_three_as_they_are():
    def described(**settings):
        return [(s.procedure, s.rule, s.randomize) for s in rival_settings(Settings(**settings))]

    assert described(procedure="sequential", rule="learned") == [
        ("bh", "adaptive", None),
        ("by", "adaptive", None),
        ("ebh", "adaptive", None),
        ("sequential", "learned", None),
    ]
    assert described(rule="periodic", lambdas=(1,), randomize=4) == [
        ("bh", "periodic", None),
        ("by", "periodic", 4),
        ("ebh", "periodic", 4),
        ("sequential", "learned", None),
    ]


@pytest.mark.parametrize(
    ("own", "name", "column"),
    [
        ({"procedure": "explore"}, "Explore", "explore"),
        ({"procedure": "sequential", "weights": "open"}, "Sequential e-BH", "sequential"),
        ({"rule": "seasonal"}, "e-BH, seasonal", "ebh_seasonal"),
    ],
)
def test_the_fourth_rival_is_the_users_own_choice(network, own, name, column):
    comparison = compare(network, **own)
    assert comparison.settings[3] == Settings(network.pi, **own)
    assert comparison.names == ["BH", "BY", "e-BH", name]
    assert comparison.table["ebh"].sum() == len(network.dense().found)
    assert comparison.table[column].sum() == len(network.sparse(**own).found) > 0


def test_beside_the_activity_baseline_the_papers_three_take_the_given_pi():
    own = Settings(baseline="activity", ratio=5)
    *paper, fourth = rival_settings(own, Settings(0.05, procedure="explore"))
    assert [(each.pi, each.rule) for each in paper] == [(0.05, "adaptive")] * 3
    assert fourth == own


def test_a_sweep_puts_explore_at_the_levels_that_it_tested(network):
    table = pd.DataFrame(sweep(network.sparse().activity, [Settings(0.07, procedure="explore")]))
    levels = table.loc[table["setting"] == "pi", "value"].tolist()
    assert levels == [0.01, 0.015, 0.05, 0.07, 0.15, 0.4, 0.7]


def test_a_sweep_counts_the_edges_at_each_setting(network):
    table = pd.DataFrame(sweep(network.sparse().activity, rival_settings(Settings(0.1, 0.07))))
    edges = table.set_index(["setting", "value", "procedure"])["edges"]
    assert edges["pi", 0.2, "BY"] == len(
        network.but(pi=0.2, alpha=0.07).dense(procedure="by").found
    )
    assert edges["alpha", 0.07, "e-BH"] == len(network.but(alpha=0.07).dense().found)
    assert table["procedure"].nunique() == 4


def test_a_sweep_skips_values_of_pi_that_the_settings_forbid(network):
    settings = Settings(pi=0.1, rule="periodic", lambdas=(3,))
    table = pd.DataFrame(sweep(network.sparse().activity, rival_settings(settings)[:3]))
    assert table.loc[table["setting"] == "pi", "value"].max() == 0.2
