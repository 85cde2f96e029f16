"""Below the picture: the listed edges as a table, with its downloads and the look-up."""

import numpy as np
import streamlit as st

from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls import downloads
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.network.edge_table import edge_table
from netexplorer.ui.network.listed_edges import Listing
from netexplorer.ui.network.lookup_form import lookup_form
from netexplorer.ui.network.picked_edges import Picks
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words import sentences
from netexplorer.words import counted


def table_panel(workspace: Workspace, listing: Listing) -> None:
    dataset, found, node = listing.dataset, listing.found, listing.dataset.selection.node
    pairs = listing.pairs if node is None else pairs_of(dataset.activity, node, listing.pairs)
    is_all = len(pairs) == len(found.found) and found.is_found[pairs].all()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="listed"):
        rows = f"Download CSV ({counted(len(pairs), 'row')})"
        downloads.download_csv(workspace, rows, "edges.csv", lambda: found.rows(pairs), key="rows")
        if not is_all:
            label = f"All edges ({len(found.found):,})"
            downloads.download_csv(workspace, label, "edges.csv", lambda: found.edges, key="all")
        picks = Picks(found, np.array(dataset.picked, dtype=int), pairs)
        _picked_buttons(workspace, dataset, picks)
        lookup = st.popover("Look up any pair", key="lookup", on_change="rerun")
        if lookup.open:
            with lookup:
                lookup_form(dataset)
        st.space("stretch")
        dataset.all_columns = bound(st.toggle, "All columns", dataset.all_columns, key="columns")
    if picks.remark:
        say(picks.remark, "faint")
    if not len(listing.pairs):
        return
    table = listing.table
    if not dataset.all_columns:
        table = table.drop(columns=[each.name for each in found.columns if not each.is_main])
    edge_table(dataset, listing.pairs, table, found, key="edges")
    say(sentences.order_note(found), "faint")


def _picked_buttons(workspace: Workspace, dataset: Dataset, picks: Picks) -> None:
    if len(picks.edges):
        label = f"Download the {len(picks.edges):,} picked"
        downloads.download_csv(workspace, label, "picked-edges.csv", picks.table, key="picked")
    if dataset.ticked:
        st.button("Untick all", type="tertiary", on_click=dataset.unpick_all)
