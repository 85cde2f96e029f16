"""Which ties last: the timeline, a page of edges at a time, and the table of them all."""

from functools import partial

import numpy as np
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import STATUS_MEANING, STATUSES, Lives
from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.follow import choose_edge
from netexplorer.ui.controls.picking import picking_chart
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.theme import text_colour
from netexplorer.ui.controls.tie_table import tie_table
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.timeline import timeline_answer, timeline_chart
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.sentences import person_name
from netexplorer.views.words.ties import by_strength, life_table
from netexplorer.words import counted

_ROWS = 25
_PAGES_LISTED = 5
_ORDERS = {
    "Strongest first": lambda lives: np.arange(len(lives.pairs)),
    "Oldest first": lambda lives: np.argsort(lives.began, kind="stable"),
    "Newest first": lambda lives: np.argsort(-lives.began, kind="stable"),
    "Longest silent first": lambda lives: np.argsort(lives.last, kind="stable"),
    "By status": lambda lives: np.argsort(lives.status, kind="stable"),
}


def show_timeline(workspace: Workspace, dataset: Dataset, found: Discovery) -> None:
    """Of all edges, or of the chosen person's."""
    activity, view, node = dataset.activity, dataset.time_view, dataset.selection.node
    edges, whose = by_strength(found), "the"
    if not len(edges):
        say("No edge was found, so there is none to follow. The Network page says why.", "lead")
        say("Changes needs no edges: it tests every pair.", "faint")
        return
    if node is not None:
        name = person_name(activity, node)
        if len(theirs := pairs_of(activity, node, edges)):
            edges, whose = theirs, f"{name}'s"
        else:
            say(f"{name} has no edge, so these are everyone's.", "info")
    lives = dataset.latest("lives", (found, node), lambda: Lives(activity, edges))
    say(timeline_answer(lives, whose), "lead")

    with st.container(horizontal=True, vertical_alignment="center"):
        pairs = _listed(dataset, lives)
        st.space("stretch")
        page = _page(dataset, pairs)
    if not len(pairs):
        say(f"None of them has the status “{view.status.lower()}”.", "info")
        return
    holding = Holding.of(found, pairs)
    if holding.sentence:
        say(holding.sentence, "faint")
    chosen, faint = dataset.selection.edges, np.isin(pairs[page], holding.faint)
    chart = timeline_chart(found, pairs[page], faint, chosen, text_colour())
    picking_chart(chart, partial(choose_edge, dataset), key="timeline")
    discovery = "◆ its discovery, " if found.settings.chosen_procedure.has_dates else ""
    say(
        f"Bars are contacts, and pale bands busy spells. ○ is where the tie began, {discovery}"
        "and ▲ or ▼ a confirmed rise or fall. On the right are its status and last contact. "
        + STATUS_MEANING,
        "faint",
    )
    if chosen and chosen[0] not in pairs:
        reason = "is not among these" if found.is_found[chosen[0]] else "is not an edge"
        say(f"The selected pair {reason}, so it has no row.", "info")

    inputs = found, node, view.status, view.order
    table = dataset.latest("life table", inputs, lambda: life_table(found, Lives(activity, pairs)))
    shown = table.drop(columns=["messages", "reverse_messages"])
    tie_table(dataset, found, pairs, shown, "lives", holding)
    label = f"Download {counted(len(pairs), 'edge')} (CSV)"
    download_csv(workspace, label, "timeline.csv", lambda: table)


def _listed(dataset: Dataset, lives: Lives) -> Ints:
    view, hidden = dataset.time_view, {"label_visibility": "collapsed"}
    kept = {"All": np.ones(len(lives.pairs), dtype=bool)}
    kept |= {status.title(): lives.status == status for status in STATUSES}
    view.status = bound(
        st.segmented_control,
        "Show",
        view.status,
        key="status",
        options=kept,
        required=True,
        **hidden,
    )
    view.order = bound(
        st.selectbox, "Order", view.order, key="order", options=_ORDERS, width=190, **hidden
    )
    order = _ORDERS[view.order](lives)
    return lives.pairs[order[kept[view.status][order]]]


def _page(dataset: Dataset, pairs: Ints) -> slice:
    """It turns to a newly chosen edge, and back to the start for other rows."""
    view, chosen = dataset.time_view, dataset.selection.edges[:1]
    rows, pages = hash(pairs.tobytes()), -(-len(pairs) // _ROWS)
    rows_before, chosen_before = view.seen
    if chosen != chosen_before and len(places := np.flatnonzero(np.isin(pairs, chosen))):
        view.page = int(places[0]) // _ROWS + 1
    elif rows != rows_before:
        view.page = 1
    view.seen = rows, chosen
    if pages > 1:
        rows_shown = st.container(width="content")
        key = f"timeline-page-{hash(view.seen)}"  # a new widget takes its default
        width = 36 * (min(pages, _PAGES_LISTED) + 2)
        view.page = st.pagination(
            pages, default=view.page, max_visible_pages=_PAGES_LISTED, width=width, key=key
        )
        with rows_shown:
            first, last = (view.page - 1) * _ROWS + 1, min(view.page * _ROWS, len(pairs))
            say(f"Rows {first:,} to {last:,} of {len(pairs):,}", "faint")
    elif pages:
        with st.container(width="content"):
            say(counted(len(pairs), "row"), "faint")
    return slice((view.page - 1) * _ROWS, view.page * _ROWS)
