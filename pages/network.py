"""Network: the discovered edges, and beside them the evidence for the chosen ones."""

from functools import partial

import streamlit as st

from netexplorer.ui.controls.canvas import link_canvas, show_canvas
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.data.summary import show_notices
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.network import evidence_panel
from netexplorer.ui.network.appearance import appearance_form
from netexplorer.ui.network.filter_form import filter_form
from netexplorer.ui.network.listed_edges import listing_of
from netexplorer.ui.network.rows_behind import rows_button
from netexplorer.ui.network.table_panel import table_panel
from netexplorer.ui.network.unconfirmed_panel import show_carried, unconfirmed_panel
from netexplorer.ui.sharing.export_menu import export_menu
from netexplorer.views.charts.over_time import discoveries_chart
from netexplorer.views.words import sentences
from netexplorer.words import counted

workspace = current_workspace()
dataset = require_dataset(workspace)
found = dataset.result(workspace.settings)

with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="headline"):
    with st.container(gap=None):
        say(sentences.headline(found), "lead")
        say(sentences.terms(found), "faint")
    with st.popover("Appearance"):
        appearance_form(workspace, dataset)
    with st.popover("Filter"):
        filter_form(workspace, dataset, found)
    with st.popover("Export", type="primary"):
        export_menu(workspace, dataset, found)

listing, style = listing_of(dataset, found), workspace.style
is_empty = not len(found.found) and not len(listing.pairs)

left, right = st.container(key="side-by-side").columns([2, 1])
with left:
    with st.container(gap="xsmall"):
        show_carried(workspace, found)
        for remark in listing.remarks():
            say(remark, "info")
        if is_empty:
            cause, *advice = sentences.why_empty(found)
            show_notices(workspace, dataset.activity)
            say(cause, "warning")
            say("What to try", "subtitle")
            for line in advice:
                say(line, "item")
        elif reminder := sentences.reminder(found):
            say(reminder, "faint")
    if not is_empty:
        looks = listing, style, dataset.token
        picture = dataset.latest("picture", looks, lambda: listing.picture(style, with_weaker=True))
        show_canvas(dataset, "network", picture)
below = st.container(gap="xsmall")


@st.fragment
def linked_views() -> None:
    """A click reruns only this, so it never tests or lays out again."""
    with explained():
        ranked = listing.pairs if len(listing.pairs) else found.found
        first = int(ranked[0]) if len(ranked) else sentences.closest_pair(found)
        shown = evidence_panel.shown_pairs(dataset, listing.pairs, first)
        example = "Click any edge, node or row to see its evidence."
        example = "The pair that came closest." if is_empty else example
        with st.container(gap="xsmall", key="beside"):
            rows = partial(rows_button, workspace, dataset, shown)
            evidence_panel.show_heading(dataset, listing.pairs, shown, example, rows)
            with st.container():  # one slot whatever it holds, so that the chart is not rebuilt
                faint = evidence_panel.show_holding(dataset, found, listing.pairs)
            evidence_panel.show_chart(found, shown)
            evidence_panel.show_reasons(found, shown)
        link_canvas(dataset, "network", shown, faint)
        with below:
            table_panel(workspace, listing)
            unconfirmed_panel(dataset, found)


with right:
    linked_views()

if len(found.found) and found.settings.chosen_procedure.has_dates:
    say("Discoveries over time", "subtitle")
    st.vega_lite_chart(**discoveries_chart(found), width="stretch")
    if undated := int(found.edges["stopping_period"].isna().sum()):
        reason = "the evidence stayed below the stopping threshold, and it took the whole log"
        say(f"{counted(undated, 'more edge')} without a date: {reason}.", "faint")
