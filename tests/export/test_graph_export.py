import io

import networkx as nx
import pandas as pd
import pytest

from netexplorer.export.gexf import to_gexf
from netexplorer.export.graphml import to_graphml
from netexplorer.export.publication import Publication
from netexplorer.reading.nodetable import read_node_table
from tests.results import described


@pytest.fixture(
    params=[(to_graphml, nx.read_graphml), (to_gexf, nx.read_gexf)], ids=["graphml", "gexf"]
)
def round_trip(request):
    write, read = request.param

    def round_trip(found, positions=None, nodes=None):
        published = Publication(described(found, nodes), positions=positions)
        return read(io.BytesIO(b"".join(write(published))))

    return round_trip


def places(graph):
    spots = {name: data.get("viz", {}).get("position", data) for name, data in graph.nodes.items()}
    return {name: (spot["x"], spot["y"]) for name, spot in spots.items()}


def test_names_are_as_typed(round_trip, found, odd_names):
    graph = round_trip(found)
    assert set(graph.edges) == {(name, "hub") for name in [*odd_names, "slow"]}
    assert all(label == name for name, label in graph.nodes(data="label"))


def test_edges_carry_the_table_with_its_types(round_trip, found):
    graph = round_trip(found)
    for row in found.edges.to_dict("records"):
        data = graph.edges[row.pop("source"), row.pop("target")]
        for column, value in row.items():
            expected = None if pd.isna(value) else value
            assert (data.get(column), type(data.get(column))) == (expected, type(expected))
    stopped = graph.edges["=1+1", "hub"]
    assert (stopped["stopping_period"], stopped["stopping_time"]) == (5, "2024-01-05")
    assert "stopping_time" not in graph.edges["slow", "hub"]


def test_an_edge_weighs_as_much_as_its_messages(round_trip, found):
    weights = nx.get_edge_attributes(round_trip(found), "weight")
    assert (weights["007", "hub"], weights["slow", "hub"], len(weights)) == (20, 8, 10)


@pytest.mark.parametrize("directed", [True, False])
def test_direction(round_trip, discovery_of, directed):
    assert round_trip(discovery_of(["ann"], directed=directed)).is_directed() == directed


def test_nodes_get_places_of_their_own_and_the_same_each_time(round_trip, found):
    first = places(round_trip(found))
    assert len(set(first.values())) == len(first) == 11
    assert places(round_trip(found)) == first


def test_places_from_the_screen_are_kept_with_y_pointing_up(round_trip, found):
    names = found.activity.nodes
    kept = places(round_trip(found, {node: (node + 0.5, 2.0) for node in range(len(names))}))
    assert kept == {name: (node + 0.5, -2.0) for node, name in enumerate(names) if name != "once"}


def test_places_for_only_some_nodes_are_not_used(round_trip, found):
    assert places(round_trip(found, {0: (1.0, 2.0)})) == places(round_trip(found))


def test_a_node_table_adds_labels_and_attributes_without_displacing_ours(round_trip, found):
    table = read_node_table(io.BytesIO(b"id,label,team,x,size,start\nhub,<b>Hub</b>,ops,a,b,c\n"))
    graph = round_trip(found, nodes=table)
    given = {
        "label": "<b>Hub</b>",
        "team": "ops",
        "node_x": "a",
        "node_size": "b",
        "node_start": "c",
    }
    assert {key: graph.nodes["hub"][key] for key in given} == given
    assert graph.nodes["slow"]["label"] == "slow"
    assert places(graph) == places(round_trip(found))


def test_characters_that_xml_cannot_hold_are_spelled_out(round_trip, discovery_of):
    assert (r"a\x07b", "hub") in round_trip(discovery_of(["a\x07b"])).edges


def test_spelling_out_merges_no_two_nodes(round_trip, discovery_of):
    found = discovery_of(["a\x07b", r"a\x07b"])
    assert round_trip(found).number_of_edges() == len(found.edges) >= 2


def test_an_empty_result_is_an_empty_graph(round_trip, discovery_of):
    assert len(round_trip(discovery_of(["ann"], pi=0.99))) == 0


@pytest.mark.parametrize("directed", [True, False])
def test_nodes_carry_the_figures_of_the_node_table(round_trip, discovery_of, directed):
    found = discovery_of(["ann", "bob"], directed=directed)
    graph, people = round_trip(found), found.nodes.set_index("name")
    assert graph.nodes["hub"]["degree"] == 3 and graph.nodes["hub"]["betweenness"] == 1
    for name, data in graph.nodes.items():
        assert data["community"] == data["group"]
        for column, value in people.loc[name].items():
            assert data.get(column) == (None if pd.isna(value) else value)


def test_a_column_called_like_a_figure_keeps_its_name(round_trip, found):
    table = read_node_table(io.BytesIO(b"id,degree,Group\nhub,PhD,ops\n"))
    hub = round_trip(found, nodes=table).nodes["hub"]
    assert (hub["degree"], hub["Group"]) == ("PhD", "ops")
    assert (hub["network_degree"], hub["network_group"]) == (10, 1)
