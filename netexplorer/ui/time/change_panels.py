"""The tables of the Changes view, and the chosen tie's contacts and evidence."""

from functools import partial

import numpy as np
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.changes.result import Changes
from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.follow import choose_edge
from netexplorer.ui.controls.picking import picking_table
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.theme import text_colour
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.network.rows_behind import rows_button
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.ui.state.workspace import Workspace
from netexplorer.ui.time.listed_changes import ChangeListing
from netexplorer.views.charts.changes import contacts_chart, evidence_chart
from netexplorer.views.picture.style import groups_by
from netexplorer.views.words import change_tables
from netexplorer.views.words import changes as words
from netexplorer.views.words.sentences import end_headings, pair_name, person_name
from netexplorer.words import counted

_LONGEST_NAME = 22
_FOUND_GROUPS = "Found groups"


def show_list(workspace: Workspace, listing: ChangeListing) -> tuple[Ints, list[int]]:
    """Returns the ties listed, and those of them that do not hold on their own."""
    dataset, changes, pairs = listing.dataset, listing.changes, listing.pairs
    activity, view, node = dataset.activity, dataset.time_view, dataset.selection.node
    if node is not None:
        pairs = pairs_of(activity, node, pairs)
        say(f"{person_name(activity, node)}: {counted(len(pairs), 'changed tie')}", "subtitle")
    if not len(pairs):
        return pairs, []
    rose = changes.ties.claims.rose[changes.rows_of(pairs)]
    kinds = {"All": pairs, "Rose": pairs[rose], "Fell": pairs[~rose]}
    with st.container(horizontal=True, vertical_alignment="center"):
        view.direction = bound(
            st.segmented_control,
            "List",
            view.direction,
            key="direction",
            options=kinds,
            required=True,
            label_visibility="collapsed",
        )
        pairs = kinds[view.direction]
        if not len(pairs):
            say(f"None of them {view.direction.lower()}.")
            return pairs, []
        st.space("stretch")
        label = f"Download {counted(len(pairs), 'change')} (CSV)"
        download_csv(
            workspace, label, "changes.csv", partial(change_tables.edge_rows, changes, pairs)
        )
    holds = listing.holds(pairs)
    _tie_table(dataset, changes, pairs, holds)
    if len(pairs) < len(listing.pairs):
        say(words.holding_sentence(holds, len(changes.pairs)), "faint")
    return pairs, pairs[~holds].tolist()


def _tie_table(dataset: Dataset, changes: Changes, pairs: Ints, holds: np.ndarray) -> None:
    rate = partial(
        st.column_config.NumberColumn, format="%.0f%%", help=words.rates_meaning(changes)
    )
    scale = ", relative" if changes.settings.relative else ""
    columns = end_headings(dataset.activity) | {
        "size": st.column_config.TextColumn(f"Change{scale}", help="The size that is confirmed."),
        "before": rate("Before"),
        "after": rate("After"),
    }
    rows = change_tables.tie_rows(changes, pairs)[list(columns)]
    rows = rows.assign(before=100 * rows["before"], after=100 * rows["after"])
    if not holds.all():  # in words too, for those who cannot tell the grey
        rows, columns["holds"] = rows.assign(holds=np.where(holds, "yes", "no")), "Holds alone"
    picking_table(
        dataset.activity.people.labelled(rows, _LONGEST_NAME),
        pairs,
        partial(choose_edge, dataset),
        key=f"changed-ties-{dataset.token}",
        columns=columns,
        chosen=dataset.selection.edges,
        faint=~holds,
        most_rows=6,
    )


def show_pair(workspace: Workspace, dataset: Dataset, changes: Changes, pair: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="actions"):
        say(pair_name(dataset.activity, pair), "subtitle")
        rows_button(workspace, dataset, [pair])
    weighed, ink = changes.weigh(pair), text_colour()
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        with st.container(key="change-contacts"):
            st.vega_lite_chart(**contacts_chart(changes, weighed, ink), width="stretch")
        with st.container(key="change-evidence", width=200):
            st.vega_lite_chart(**evidence_chart(changes, weighed, ink), width="stretch")
    say(words.why(changes, weighed))
    say("Ticks are contacts. A factor is confirmed where its evidence reaches the line.", "faint")


def show_people(dataset: Dataset, changes: Changes) -> None:
    say("Who became busier or quieter", "subtitle")
    if not len(changes.people):
        say("Nobody shows a change. Someone may have changed all the same.", "faint")
        return
    rows, period = change_tables.people_rows(changes), dataset.activity.calendar.period
    nodes, selected = rows.index.to_numpy(), dataset.selection.node
    partners = partial(st.column_config.NumberColumn, format="%.2f")
    columns = {
        "name": "Name",
        "before": partners("Partners before"),
        "after": partners("After"),
        "size": st.column_config.TextColumn("Confirmed change"),
    }
    picking_table(
        rows.assign(name=dataset.activity.people.short(nodes, _LONGEST_NAME))[list(columns)],
        nodes,
        lambda node: dataset.select(Selection(node=node)),
        key=f"changed-people-{dataset.token}",
        columns=columns,
        chosen=() if selected is None else (selected,),
        most_rows=8,
    )
    absolute = f" {words.PEOPLE_ARE_ABSOLUTE}" if changes.settings.relative else ""
    say(f"Partners are per {period}. Click someone to see only their ties.{absolute}", "faint")


def show_groups(listing: ChangeListing) -> None:
    dataset, view = listing.dataset, listing.dataset.time_view
    if not (len(listing.changes.ties) or len(listing.changes.people)):
        return
    attributes = [None, *dataset.activity.people.attributes]
    with st.container(horizontal=True, vertical_alignment="center"):
        say("By group", "subtitle")
        if len(attributes) > 1:
            view.attribute = bound(
                st.selectbox,
                "Count by",
                view.attribute if view.attribute in attributes else None,
                key="count-by",
                options=attributes,
                format_func=lambda name: name or _FOUND_GROUPS,
                label_visibility="collapsed",
                width=200,
            )
    groups = groups_by(listing.found.network, view.attribute)
    rows = change_tables.group_rows(listing.changes, groups, dataset.group_names.of(groups))
    with st.container(key="changed-groups-table"):
        st.dataframe(
            rows,
            height=33 * (min(len(rows), 8) + 1) + 2,
            column_config=change_tables.GROUP_HEADINGS,
            hide_index=True,
        )
    say(change_tables.GROUPS_MEANING, "faint")
