"""Controls that change how the network looks, and never what was discovered."""

from functools import partial

import streamlit as st

from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import renewed
from netexplorer.ui.session import redraw_if_changed
from netexplorer.ui.state.arranging import tidy
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import BY_COLUMN, EDGE_COLOURS, LABELS, NODE_SIZES, Appearance


def appearance_form(workspace: Workspace, dataset: Dataset) -> None:
    looks = workspace.appearance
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
    st.button("Tidy the layout", on_click=partial(tidy, workspace), args=("network",))
    # No tooltip: a choice above leaves the pointer on the button, and it would cover that menu.
    say("Nodes keep their places until you drag them, or lay them out afresh here.", "faint")
