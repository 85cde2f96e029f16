"""The table of people and the columns on replies, against networkx and pandas."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import netexplorer
from netexplorer.structure import people
from netexplorer.structure.betweenness import betweenness
from netexplorer.structure.reciprocity import KINDS, reciprocity
from netexplorer.views.words.roster import Roster
from tests.results import discover

COLUMNS = ["name", "group", "degree", "betweenness", "pagerank", "sent", "received", "messages"]


def test_centralities_are_those_of_networkx_and_zero_without_an_edge(found, messages):
    table, graph = found.nodes.set_index("name"), found.to_networkx()
    assert list(found.nodes) == COLUMNS
    assert list(table.index) == sorted({*messages.source, *messages.target})
    assert nx.number_of_selfloops(graph) and 30 < len(graph) < len(table)
    for column, expected in {
        "degree": dict(nx.Graph(graph).degree),
        "betweenness": nx.betweenness_centrality(nx.Graph(graph)),
        "pagerank": nx.pagerank(graph, tol=1e-13, max_iter=1000),
    }.items():
        assert_allclose(table[column], [expected.get(name, 0) for name in table.index], atol=1e-9)
    assert set(table.index[table["group"].notna()]) == set(graph)


def test_messages_count_the_whole_log(found, messages):
    table = found.nodes.set_index("name")
    for name, row in table.iterrows():
        sent, received = messages.source == name, messages.target == name
        assert row["messages"] == (sent | received).sum()
        if found.activity.directed:
            assert (row["sent"], row["received"]) == (sent.sum(), received.sum())
    assert table[["sent", "received"]].isna().all(axis=None) == (not found.activity.directed)


def test_an_empty_result_still_lists_everyone(found, nothing):
    assert nothing.nodes["messages"].equals(found.nodes["messages"])
    assert not nothing.nodes[["degree", "betweenness", "pagerank"]].any(axis=None)
    assert nothing.nodes["group"].isna().all()
    assert nothing.groups.empty and list(nothing.groups) == list(found.groups)


def test_attributes_come_last_and_displace_nothing(found):
    given = pd.DataFrame({"group": "g", "node_group": "n", "role": "r"}, ["p1", "stranger"])
    table = people.with_attributes(found.nodes, given).set_index("name")
    assert list(table)[-3:] == ["node_group", "node_node_group", "role"]
    assert list(table.loc["p1"])[-3:] == ["g", "n", "r"]
    assert table.loc["p2", "role"] == "" and len(table) == len(found.nodes)


def test_replies_are_those_of_a_join_with_the_reversed_log(found, messages):
    table, activity = found.pairs, found.activity
    kinds = reciprocity(activity, found.ranking, found.is_found)
    if not activity.directed:
        assert table[["reverse_messages", "mutual"]].isna().all(axis=None) and set(kinds) == {""}
        return
    counts = messages[messages.source != messages.target].value_counts(["source", "target"])
    edges = set(found.to_networkx().edges)
    for row, kind in zip(table.itertuples(), kinds, strict=True):
        a, b = row.source, row.target
        back, both = counts.get((b, a), 0), a != b and {(a, b), (b, a)} <= edges
        assert (row.reverse_messages, row.mutual) == (back, both)
        assert kind == ("" if a == b else KINDS[0 if both else 1 if back else 2])
    assert set(kinds[table["discovered"]]) == {"", *KINDS}


def test_an_estimate_finds_the_great_brokers_and_keeps_small_components_exact():
    parts = nx.barabasi_albert_graph(1500, 2, seed=1), nx.path_graph(6), nx.path_graph(2)
    graph = igraph.Graph.from_networkx(nx.disjoint_union_all(parts))
    exact, rough = betweenness(graph), betweenness(graph, most_visits=2_000_000)
    assert rough.is_estimated and not exact.is_estimated
    assert_allclose(rough.values[1500:], exact.values[1500:])
    assert exact.values[1502] > 0
    top = people.leaders(exact.values, 5)
    assert_allclose(rough.values[top], exact.values[top], rtol=0.25)
    assert np.array_equal(betweenness(graph, most_visits=2_000_000).values, rough.values)


def test_a_huge_network_says_that_it_is_approximate():
    pairs = [(str(a), str(b)) for a, b in nx.barabasi_albert_graph(5000, 2, seed=1).edges]
    activity = netexplorer.Activity.from_matrix(np.ones((len(pairs), 9)), pairs=pairs)
    assert discover(activity).nodes["approximate"].all()


@pytest.mark.parametrize("procedure", ["ebh", "explore"])
def test_nearest_misses_are_a_persons_best_pairs_that_are_no_edges(found, procedure):
    result = discover(found.activity, pi=0.2, procedure=procedure)
    activity, table = result.activity, result.pairs
    missed = people.pairs_of(activity, activity.find_node("p0"), np.flatnonzero(~result.is_found))
    nearest = Roster(result).nearest_misses(missed, 5)
    own = table[~table.discovered & ((table.source == "p0") | (table.target == "p0"))]
    order = ["strength", "active_periods", "messages", "source", "target"]
    expected = own.sort_values(order, ascending=[False] * 3 + [True] * 2).head(5)
    assert [activity.names_of(pair) for pair in nearest] == list(
        zip(expected.source, expected.target, strict=True)
    )


def test_active_pairs_in_each_period(found, messages):
    activity = found.activity
    pairs = people.pairs_of(activity, activity.find_node("p3"), np.arange(activity.n_pairs))
    own = messages[(messages.source == "p3") | (messages.target == "p3")]
    ends = tuple if activity.directed else frozenset
    days = [
        day for day, _ in {(row.day, ends((row.source, row.target))) for row in own.itertuples()}
    ]
    expected = np.bincount(days, minlength=activity.n_periods)
    assert np.array_equal(people.active_per_period(activity, pairs), expected)
