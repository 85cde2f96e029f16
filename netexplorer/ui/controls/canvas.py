"""The network viewer as a Streamlit component, and its link to the shared selection."""

import uuid
from collections.abc import Sequence

import streamlit as st

from netexplorer.ui.session import redraw_if_changed, session_workspace
from netexplorer.ui.state.arranging import drag
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.views.assets import asset, viewer_script
from netexplorer.views.picture.network import Picture

_canvas = st.components.v2.component(
    "netexplorer_canvas",
    js=viewer_script() + asset("canvas.js", __package__),
    css=asset("view.css"),
)
_link = st.components.v2.component("netexplorer_selection", js=asset("selection.js", __package__))


def show_canvas(dataset: Dataset, page: str, picture: Picture) -> None:
    dragged = [[node, *point] for node, point in dataset.layouts.dragged(page).items()]
    data = {"picture": picture, "place": dataset.token + page, "dragged": dragged}
    _canvas(data=data, key=f"canvas-{page}")


def link_canvas(
    dataset: Dataset, page: str, shown: Sequence[int], faint: Sequence[int] = ()
) -> None:
    """Marks these pairs on the page's canvas, and lets its clicks change the selection."""
    place, activity, selection = dataset.token + page, dataset.activity, dataset.selection

    # A click reruns only this part of the page. It is use all the same, and a drag is a step.
    if not (workspace := session_workspace()):
        st.rerun()
    redraw_if_changed(workspace)

    def take_click() -> None:
        chosen = st.session_state["selection"].get("chosen")
        if chosen and chosen["place"] == place:
            edges = tuple(pair for pair in chosen["edges"] if 0 <= pair < activity.n_pairs)
            dataset.select(Selection(edges, chosen["node"]))

    def take_move() -> None:
        moved = st.session_state["selection"].get("moved")
        if moved and moved["place"] == place and moved["node"] in range(len(activity.nodes)):
            drag(workspace, page, moved["node"], (float(moved["x"]), float(moved["y"])))

    data = {
        "place": place,
        "edges": list(shown),
        "node": selection.node,
        "faint": list(faint),
        "isExample": not selection.edges and selection.node is None,
        # A new one makes the browser apply even a selection that has not changed here.
        "turn": uuid.uuid4().hex,
    }
    _link(data=data, key="selection", on_chosen_change=take_click, on_moved_change=take_move)
