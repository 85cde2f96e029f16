"""Beside the network: the chosen pairs' e-processes, and why each was or was not discovered."""

from collections.abc import Callable
from dataclasses import astuple

import numpy as np
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls.follow import follow_buttons
from netexplorer.ui.controls.text import say
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.views.charts.evidence import MAX_OVERLAID, evidence_chart
from netexplorer.views.words import edge_facts, sentences
from netexplorer.views.words.holding import Holding
from netexplorer.words import counted


def shown_pairs(dataset: Dataset, listed: Ints, fallback: int) -> list[int]:
    """The chosen edges; else the chosen node's strongest; else `fallback`, as an example.

    For a node without an edge it is the pair in which that node was most often active.
    """
    activity, (edges, node) = dataset.activity, astuple(dataset.selection)
    if edges or node is None:
        return list(edges) or [fallback]
    if around := pairs_of(activity, node, listed)[:MAX_OVERLAID].tolist():
        return list(around)
    own = pairs_of(activity, node, np.arange(activity.n_pairs))
    return [int(own[activity.active_periods[own].argmax()]) if len(own) else fallback]


def show_heading(
    dataset: Dataset,
    listed: Ints,
    shown: list[int],
    example: str,
    more_buttons: Callable[[], None] = lambda: None,
    page: str = "network",
) -> None:
    """`example` says what is shown while nothing is chosen."""
    selection, activity = dataset.selection, dataset.activity
    title = sentences.pair_name(activity, shown[0])
    hint = "Shift-click edges, or tick rows, to overlay more."
    if len(selection.edges) > 1:
        title = f"{len(shown):,} edges"
        hint = f"The chart shows the first {MAX_OVERLAID}." if len(shown) > MAX_OVERLAID else hint
    elif not selection.edges and selection.node is not None:
        edges = len(pairs_of(activity, selection.node, listed))
        title = f"{sentences.person_name(activity, selection.node)}: {counted(edges, 'edge')}"
        first = f", and the chart the first {MAX_OVERLAID}" * (edges > MAX_OVERLAID)
        hint = f"The table shows this node's edges{first}."
        hint = hint if edges else "It has no edge here. This is its most active pair."
    elif not selection.edges:
        hint = example
    with st.container(gap=None):
        say(title, "subtitle")
        say(hint, "faint")
    with st.container(horizontal=True, gap="xxsmall", key="actions"):
        more_buttons()
        follow_buttons(dataset, page)
        if selection != Selection():
            st.button("Clear", on_click=setattr, args=(dataset, "selection", Selection()))


def show_chart(found: Discovery, shown: list[int]) -> None:
    with st.container(key="evidence"):
        st.vega_lite_chart(**evidence_chart(found, shown), width="stretch")
    trace = found.trace(shown[0])
    say(f"{trace.key} {trace.strip_key}".strip(), "faint")


def show_holding(dataset: Dataset, found: Discovery, listed: Ints) -> list[int]:
    """Says how the guarantee covers the chosen part, and returns the edges to draw faint."""
    edges, node = astuple(dataset.selection)
    if len(edges) > 1 or (edges and node is None and found.exploration):
        view = np.array(edges)
    elif node is not None:
        view = pairs_of(dataset.activity, node, listed)
    else:
        return []
    holding = Holding.of(found, view)
    if holding.sentence:
        # With one of a node's edges chosen, the heading no longer names the node.
        is_unnamed = node is not None and len(edges) == 1
        about = f"Around {sentences.person_name(found.activity, node)}: " if is_unnamed else ""
        say(about + holding.sentence, "faint" if len(view) == 1 else "info")
    return holding.faint


def show_reasons(found: Discovery, shown: list[int]) -> None:
    if len(shown) > 1:
        with st.expander("Why each was, or was not, discovered"):
            for pair in shown[:MAX_OVERLAID]:
                say(sentences.why(found, pair))
        return
    [pair] = shown
    say(f"{sentences.why(found, pair)} {edge_facts.strength_fact(found, pair)}".strip())
    if against := found.answer.facts(pair):
        say(against)
    say(edge_facts.contact_facts(found.activity, pair))
