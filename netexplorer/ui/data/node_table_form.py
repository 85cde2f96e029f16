"""What is known of the people besides their contacts: a node table with labels and attributes."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.reading.nodetable import read_node_table
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import uploader
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import BY_COLUMN


def node_table_form(workspace: Workspace, loaded: Dataset) -> None:
    with st.expander("Add names, teams or roles", key="node-table"):
        uploader(
            "Node table: a column id with the log's names, then label and any others, such as team",
            partial(_take, workspace),
            key="nodes",
            max_upload_size=100,
        )
        if table := workspace.work.node_table:
            nodes = loaded.activity.nodes
            matches = loaded.latest("matches", table, lambda: table.matches(nodes))
            advice = "" if matches else " Its id column must hold the names that the log uses."
            with st.container(horizontal=True, vertical_alignment="center"):
                say(
                    f"{table.name} describes {matches:,} of the {len(nodes):,} nodes.{advice}",
                    "plain" if matches else "warning",
                )
                if st.button("Remove the node table"):
                    workspace.decide("removing the node table", node_table=None)
                    st.rerun()


def _take(workspace: Workspace, files: list[UploadedFile]) -> None:
    try:
        table = read_node_table(files[0])
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))
        return
    colour = next((BY_COLUMN + name for name in table.attributes), "community")
    looks = replace(workspace.appearance, colour_nodes=colour)
    workspace.decide("adding the node table", node_table=table, appearance=looks)
