"""Following the chosen person or edge from one page to the others."""

import streamlit as st

from netexplorer.ui.controls.text import say
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.ui.state.views import PROFILE, TIMELINE
from netexplorer.views.words.sentences import pair_name, person_name
from netexplorer.words import counted

_WAYS = {"network": "In the network", "people": "Profile", "time": "Over time"}


def follow_buttons(dataset: Dataset, here: str) -> None:
    """A button for each other page that shows the selection."""
    if dataset.selection == Selection():
        return
    for page, label in _WAYS.items():
        if page != here and st.button(label, key=f"follow-{page}"):
            if page == "people":
                dataset.people_view.tab = PROFILE
            elif page == "time":
                dataset.time_view.tab = TIMELINE
            st.switch_page(f"pages/{page}.py")


def selection_bar(dataset: Dataset, here: str) -> None:
    """At the foot of the window, where it is in sight after any click and moves nothing."""
    selection, activity = dataset.selection, dataset.activity
    if len(selection.edges) > 1:
        title = counted(len(selection.edges), "edge")
    elif selection.edges:
        title = pair_name(activity, selection.edges[0])
    elif selection.node is not None:
        title = person_name(activity, selection.node)
    else:
        return
    with st.bottom.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key="chosen"
    ):
        say(f"Selected: {title}")
        follow_buttons(dataset, here)
        st.button("Clear", on_click=setattr, args=(dataset, "selection", Selection()))


def choose_edge(dataset: Dataset, pair: int) -> None:
    """The chosen person stays chosen if the edge is one of theirs."""
    node, activity = dataset.selection.node, dataset.activity
    is_theirs = node in (activity.source[pair], activity.target[pair])
    dataset.selection = Selection((pair,), node if is_theirs else None)


def open_profile(dataset: Dataset, node: int) -> None:
    dataset.select(Selection(node=node))
    dataset.people_view.tab = PROFILE
