"""Groups, found or taken from an attribute: the ties between them, and one group in detail."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.names import shortened
from netexplorer.people import LONGEST_IN_TABLE
from netexplorer.structure.group_names import ChosenGroup
from netexplorer.structure.groups import Groups
from netexplorer.structure.network import Network
from netexplorer.ui.controls.canvas import link_canvas, show_canvas
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.picking import picking_chart, picking_table
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.theme import text_colour
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.people.everyone import show_people
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.people import MOST_IN_MATRIX, group_matrix
from netexplorer.views.picture.group_picture import group_picture
from netexplorer.views.picture.layout import arrange
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.roster import Roster, groups_answer, people
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES, cap_notice, isolated
from netexplorer.views.words.ties import by_strength
from netexplorer.words import counted

_COLUMNS: dict[str, Any] = {
    "name": "Group",
    "size": "People",
    "ties_inside": "Ties inside",
    "ties_outside": "Ties out",
    "best_connected": "Best connected",
}


def show_groups(workspace: Workspace, dataset: Dataset, roster: Roster) -> None:
    view, answer = dataset.people_view, st.container()
    groups = _chosen_groups(dataset, roster)
    if not len(groups):
        with answer:
            cause = "No edge was found" if view.attribute is None else "Nobody has this attribute"
            say(f"{cause}, so there are no groups.", "lead")
        return
    names = dataset.group_names.of(groups)
    followed = view.group.number_among(groups) if view.group else None
    group = followed or 1
    view.group = view.group or ChosenGroup.of(groups, group)
    with answer:
        say(groups_answer(groups, names), "lead")
        if unplaced := dataset.group_names.unplaced(groups):
            listed = ", ".join(map(isolated, unplaced))
            say(f"Nobody from {listed} is in a group under these settings. Names are kept.", "info")
        elif not followed and view.group != ChosenGroup.of(groups, group):
            say(
                "Nobody from the group that was open is in one now, so this is the largest.", "info"
            )

    def choose(number: int) -> None:
        view.group = ChosenGroup.of(groups, number)

    numbers = np.arange(1, len(groups) + 1)
    best = roster.people.labels_of(groups.figures["best_connected"].tolist())
    has_ties = groups.figures["ties_inside"] + groups.figures["ties_outside"] > 0
    table = groups.figures.assign(
        name=pd.array(shortened(names, LONGEST_IN_TABLE), dtype="str"),
        best_connected=pd.Series(shortened(best, LONGEST_IN_TABLE), dtype="str").where(has_ties),
    )[list(_COLUMNS)]
    with st.container(horizontal=True, gap="medium", key="side-by-side"):
        with st.container(gap=None):
            largest = f" the {MOST_IN_MATRIX} largest" * (len(groups) > MOST_IN_MATRIX)
            say(f"Ties within and between{largest} groups", "faint")
            picking_chart(group_matrix(groups, names, text_colour()), choose, key="matrix")
        with st.container(gap="xsmall"):
            say("Click a group to see its members, or to name it.", "faint")
            # A table fits its columns only when it is new, and would clip a longer name.
            key = f"groups-{dataset.token}-{hash(tuple(names))}"
            picking_table(table, numbers, choose, key=key, columns=_COLUMNS, chosen=[group])
    _show_group(workspace, dataset, roster, groups, group)
    download_csv(
        workspace,
        "Download all groups' members (CSV)",
        "groups.csv",
        lambda: _members(groups, names),
    )


def _chosen_groups(dataset: Dataset, roster: Roster) -> Groups:
    view, attributes = dataset.people_view, roster.people.attributes
    ways = {"": "Found in the network"} | {name: f"By {name}" for name in attributes}
    before = view.attribute if view.attribute in ways else None
    view.attribute = before
    if len(ways) > 1:
        options = {"options": ways, "format_func": ways.get, "label_visibility": "collapsed"}
        key = f"group-by-{dataset.token}"
        view.attribute = bound(st.selectbox, "Groups", before or "", key=key, width=260, **options)
        view.attribute = view.attribute or None
    if view.attribute != before:
        view.group = None
    if view.attribute is None:
        return roster.groups
    values = attributes[view.attribute]
    return dataset.latest(
        "groups",
        (roster, view.attribute),
        lambda: Groups.by_attribute(roster.groups.network, values),
    )


def _show_group(
    workspace: Workspace, dataset: Dataset, roster: Roster, groups: Groups, group: int
) -> None:
    name = dataset.group_names.of(groups)[group - 1]
    members, figures = groups.members(group), groups.figures.iloc[group - 1]
    # Each group has its own field, so a name that is typed cannot land on the next one clicked.
    key = f"group-name-{hash((dataset.token, groups.attribute, members.tobytes(), name))}"

    def rename() -> None:
        typed = " ".join(st.session_state[key].split())
        names = dataset.group_names.renamed(groups, group, typed)
        workspace.annotate("naming a group", group_names=names)

    with st.container(horizontal=True, vertical_alignment="center"):
        say(name, "title")
        st.text_input(
            "Name this group",
            "" if name == groups.titles[group - 1] else name,
            key=key,
            on_change=rename,
            placeholder="Name this group",
            label_visibility="collapsed",
            width=260,
        )
    inside, ties = groups.inside(group), counted(figures["ties_inside"], "tie")
    edges = f" ({counted(len(inside), 'edge')})" if len(inside) > figures["ties_inside"] else ""
    say(
        f"{isolated(name)} has {people(len(members))}, with {ties}{edges} among them and "
        f"{figures['ties_outside']:,} to others."
    )
    if len(inside):
        _show_edges(workspace, dataset, roster, inside)
    show_people(dataset, roster, members, "members")


def _show_edges(workspace: Workspace, dataset: Dataset, roster: Roster, inside: Ints) -> None:
    found, style = roster.found, workspace.style
    edges = by_strength(found)
    inside = edges[np.isin(edges, inside)]
    page = f"group-{hash(inside.tobytes())}"  # each group keeps its own zoom
    graph, holding = Network(dataset.activity, inside[:MAX_DRAWN_EDGES]), Holding.of(found, inside)
    picture = dataset.latest(
        "group picture",
        (found, page, style, dataset.token),
        lambda: group_picture(found, graph, arrange(graph), style),
    )
    if remark := f"{holding.sentence} {cap_notice(len(inside))}".strip():
        say(remark, "faint")
    with st.container(key="group-picture"):
        show_canvas(dataset, page, picture)
        link_canvas(dataset, page, dataset.selection.edges, holding.faint)


def _members(groups: Groups, names: list[str]) -> pd.DataFrame:
    table = groups.table.assign(group_name=names).explode("members")
    return table.rename(columns={"members": "name"})[["group", "group_name", "name"]].astype(
        {"group_name": "str", "name": "str"}
    )
