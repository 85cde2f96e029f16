"""Controls that change how the network looks, and never what was discovered."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.reading.nodetable import read_node_table
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import renewed, uploader
from netexplorer.ui.session import redraw_if_changed
from netexplorer.ui.state.arranging import tidy
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.work import Shown
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import BY_COLUMN, EDGE_COLOURS, LABELS, NODE_SIZES, Appearance


def appearance_form(workspace: Workspace, dataset: Dataset) -> None:
    looks, table = workspace.appearance, workspace.work.node_table
    colours = {"community": "Found groups", "none": "Nothing"}
    colours |= {BY_COLUMN + name: name for name in dataset.activity.people.attributes}

    inks = EDGE_COLOURS.copy()
    if not workspace.settings.chosen_procedure.has_dates:
        del inks["date"]

    def choice(label: str, value: str, key: str, options: dict[str, str]) -> str:
        shown = value if value in options else next(iter(options))
        chosen = renewed(
            st.selectbox, label, shown, key=key, options=options, format_func=options.get
        )
        return value if chosen == shown else str(chosen)  # a column may only be hidden for now

    with st.container(horizontal=True, wrap=False):
        size = choice("Size nodes by", looks.size_nodes, "size", NODE_SIZES)
        colour = choice("Colour nodes by", looks.colour_nodes, "colour", colours)
    with st.container(horizontal=True, wrap=False):
        ink = choice("Style edges by", looks.colour_edges, "ink", inks)
        labels = choice("Names on the picture", looks.labels, "labels", LABELS)
    workspace.decide("the change of appearance", appearance=Appearance(size, colour, ink, labels))
    redraw_if_changed(workspace)
    if workspace.work.shown is not Shown.REAL_NAMES:  # a node table goes by the real ones
        table = None
    else:
        uploader(
            "Node table (optional): a column id with the log's names, then label and any others",
            partial(_take_node_table, workspace),
            key="nodes",
            max_upload_size=100,
            width=560,
        )
    if table:
        nodes = dataset.activity.nodes
        matches = dataset.latest("matches", table, lambda: table.matches(nodes))
        advice = "" if matches else " Its id column must hold the names that the log uses."
        say(
            f"{table.name} describes {matches:,} of the {len(nodes):,} nodes.{advice}",
            "faint" if matches else "warning",
        )
    with st.container(horizontal=True):
        st.button(
            "Tidy the layout",
            on_click=partial(tidy, workspace),
            args=("network",),
            help="Nodes keep their places when settings change, and where you drag them. "
            "This lays them out afresh.",
        )
        if table and st.button("Remove the node table"):
            workspace.decide("removing the node table", node_table=None)
            st.rerun()


def _take_node_table(workspace: Workspace, files: list[UploadedFile]) -> None:
    try:
        table = read_node_table(files[0])
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))
        return
    colour = next((BY_COLUMN + name for name in table.attributes), "community")
    looks = replace(workspace.appearance, colour_nodes=colour)
    workspace.decide("adding the node table", node_table=table, appearance=looks)
