"""Groups, the ties between them, and their names."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from netexplorer.structure.group_names import ChosenGroup, GroupNames
from netexplorer.structure.groups import Groups
from netexplorer.structure.network import Network


def by_team(found, team_of):
    names = found.activity.nodes
    values = pd.Series([team_of(int(name[1:])) for name in names], names, "str", "team")
    return Groups.by_attribute(found.network, values)


def teams(number):
    return "abc"[number // 12] if number < 36 else "idle" if number > 55 else ""


def test_found_groups_divide_the_network_about_as_well_as_louvain(found):
    graph, table = nx.Graph(found.to_networkx()), found.groups
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    louvain = nx.community.modularity(graph, nx.community.louvain_communities(graph, seed=0))
    assert nx.community.modularity(graph, table["members"]) > max(louvain - 0.02, 0.4)
    assert table["size"].is_monotonic_decreasing
    numbers = found.nodes.set_index("name")["group"]
    assert all((numbers[row.members] == row.group).all() for row in table.itertuples())


def test_they_are_the_pictures_communities_in_any_order_of_the_edges(found):
    shown = Network(found.activity, found.found[::-1])
    assert list(found.nodes["group"].iloc[shown.nodes]) == list(shown.communities)


@pytest.mark.parametrize("source", ["found", "attribute"])
def test_ties_are_counted_as_networkx_does(found, source):
    groups = Groups.found(found.network) if source == "found" else by_team(found, teams)
    directed, members = found.to_networkx(), groups.table["members"]
    graph = nx.Graph(directed)
    graph.add_nodes_from(found.activity.nodes)
    for row in groups.table.itertuples():
        assert row.size == len(row.members)
        assert row.ties_inside == graph.subgraph(row.members).number_of_edges()
        assert row.ties_outside == nx.cut_size(graph, row.members)
        assert graph.degree[row.best_connected] == max(dict(graph.degree(row.members)).values())
        inside = {found.activity.names_of(pair) for pair in groups.inside(row.group)}
        assert len(inside) == directed.subgraph(row.members).number_of_edges()
    matrix = groups.ties_between(3)
    assert matrix.shape == (3, 3) and np.triu(matrix, 1).any()
    for a, b in np.ndindex(3, 3):
        inside = graph.subgraph(members[a]).number_of_edges()
        assert matrix[a, b] == (inside if a == b else nx.cut_size(graph, members[a], members[b]))


def test_an_attribute_groups_also_those_without_an_edge_but_not_those_without_a_value(found):
    groups = by_team(found, teams)
    assert groups.titles == ("a", "b", "c", "idle")
    assert list(groups.figures["size"]) == [12, 12, 12, 4]
    assert len(by_team(found, lambda number: "").table) == 0


def test_a_name_follows_its_members_when_the_groups_change(found):
    before = by_team(found, teams)
    names = GroupNames().renamed(before, 2, "Sales").renamed(before, 3, "Ops")
    assert names.of(before) == ["a", "Sales", "Ops", "idle"]
    grown = by_team(found, lambda number: "z" if 14 <= number < 24 or number > 40 else "")
    assert names.of(grown) == ["Sales"]
    scattered = by_team(found, lambda number: "xyz"[number % 3])
    assert names.of(scattered) == ["Sales (part) + Ops (part)", "y", "z"]
    assert not {"Sales", "Ops"} & set(names.of(Groups.found(found.network)))


def test_no_name_goes_without_a_word(found):
    before = by_team(found, teams)
    names = GroupNames().renamed(before, 2, "Sales").renamed(before, 3, "Ops")
    joined = by_team(found, lambda number: "z" if 12 <= number < 36 else "")
    assert names.of(joined) == ["Sales + Ops"]
    together = names.renamed(joined, 1, "Trade")
    assert together.of(joined) == ["Trade"]
    assert {"Sales", "Ops"} <= set(together.of(before))
    without_sales = by_team(found, lambda number: "z" if 24 <= number < 36 else "")
    assert (names.of(without_sales), names.unplaced(without_sales)) == (["Ops"], ["Sales"])


def test_a_chosen_group_is_followed_when_the_numbers_change(found):
    chosen = ChosenGroup.of(by_team(found, teams), 3)
    assert chosen.number_among(by_team(found, lambda number: "az"[20 <= number < 40])) == 2
    assert chosen.number_among(by_team(found, lambda number: "az"[number >= 33])) == 1
    assert chosen.number_among(by_team(found, lambda number: "a" if number < 9 else "")) is None


def test_a_name_can_be_changed_and_taken_back(found):
    groups = Groups.found(found.network)
    names = GroupNames().renamed(groups, 1, "First").renamed(groups, 1, "Second")
    assert names.of(groups)[:2] == ["Second", "Group 2"]
    assert names.renamed(groups, 1, "") == GroupNames()
    assert names.of(Groups.found(Network(found.activity, found.found[:0]))) == []
