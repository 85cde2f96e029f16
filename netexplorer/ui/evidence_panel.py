"""Beside the network: the chosen pairs' e-processes, and why each was or was not discovered."""

from dataclasses import replace

import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.ui.dataset import Dataset, Selection
from netexplorer.ui.edge_table import touches
from netexplorer.ui.text import say
from netexplorer.views import sentences
from netexplorer.views.evidence import MAX_OVERLAID, evidence_chart

_NAMES_LISTED = 5_000


def shown_pairs(dataset: Dataset, listed: Ints, fallback: int) -> list[int]:
    """The chosen edges; else the chosen node's strongest; else `fallback`, as an example."""
    node = dataset.selection.node
    around = [] if node is None else listed[touches(dataset, listed, node)].tolist()
    if node is not None and not around:  # new settings have taken the node out of the picture
        dataset.selection = replace(dataset.selection, node=None)
    return list(dataset.selection.edges) or around[:MAX_OVERLAID] or [fallback]


def show_heading(dataset: Dataset, listed: Ints, shown: list[int], example: str) -> None:
    selection, activity = dataset.selection, dataset.activity
    title, hint = sentences.pair_name(activity, shown[0]), "Shift-click more edges to overlay them."
    if len(selection.edges) > 1:
        title = f"{len(shown):,} edges"
        hint = f"The chart shows the first {MAX_OVERLAID}." if len(shown) > MAX_OVERLAID else hint
    elif not selection.edges and selection.node is not None:
        edges = int(touches(dataset, listed, selection.node).sum())
        title = f"{activity.nodes[selection.node]}: {sentences.counted(edges, 'edge')}"
        strongest = f"The chart shows the strongest {MAX_OVERLAID}. " * (edges > MAX_OVERLAID)
        hint = f"{strongest}The table lists this node's edges."
    elif not selection.edges:
        hint = example
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        with st.container(gap=None):
            say(title, "subtitle")
            say(hint, "faint")
        if selection != Selection():
            st.button("Clear", on_click=setattr, args=(dataset, "selection", Selection()))


def show_chart(found: Discovery, shown: list[int]) -> None:
    with st.container(key="evidence"):
        st.vega_lite_chart(**evidence_chart(found, shown), width="stretch")


def show_reasons(found: Discovery, shown: list[int]) -> None:
    if len(shown) == 1:
        say(sentences.why(found, shown[0]))
    else:
        with st.expander("Why each was, or was not, discovered"):
            for pair in shown[:MAX_OVERLAID]:
                say(sentences.why(found, pair))
    ignored = "" if found.settings.uses_e_values else f" {found.settings.name} does not use it."
    say(
        "Dots are active periods. Evidence rises with each, and sinks in silence; the faint part "
        f"comes after the stop.{ignored}",
        "faint",
    )


def lookup_form(dataset: Dataset) -> None:
    """Any pair, discovered or not."""
    activity, keys = dataset.activity, [f"lookup-{end}-{dataset.token}" for end in (0, 1)]

    def names() -> list[str]:
        return [(st.session_state.get(key) or "").strip() for key in keys]

    def look_up() -> None:
        if (pair := activity.find_pair(*names())) is not None:
            dataset.selection = Selection((pair,))

    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        for key, label in zip(keys, ("Look up any pair: from", "to"), strict=True):
            options = _suggestions(dataset, names()[0] if label == "to" else None)
            st.selectbox(
                label,
                options,
                None,
                key=key,
                on_change=look_up,
                placeholder="Type a name",
                accept_new_options=True,
            )
    unknown = [name for name in names() if name and activity.find_node(name) is None]
    if unknown:
        say(f"Nobody in the log is called {unknown[0]}. Check the spelling and the case.", "info")
    elif all(names()) and activity.find_pair(*names()) is None:
        say("This pair was never active, so it has no evidence and cannot be discovered.", "info")


def _suggestions(dataset: Dataset, first: str | None) -> list[str]:
    """Everyone, or those whom `first` was in touch with. Other names can still be typed."""
    activity = dataset.activity
    node = activity.find_node(first) if first else None
    if node is None:
        return [] if first is not None else activity.nodes[:_NAMES_LISTED].tolist()
    partners = {*activity.target[activity.source == node].tolist()}
    if not activity.directed:
        partners.update(activity.source[activity.target == node].tolist())
    return list(activity.nodes[sorted(partners)[:_NAMES_LISTED]])
