"""Network: the discovered edges, and beside them the evidence for the chosen ones."""

import streamlit as st

from netexplorer.ui import downloads, evidence_panel
from netexplorer.ui.appearance import appearance_form, filter_form
from netexplorer.ui.canvas import link_canvas, show_canvas
from netexplorer.ui.edge_table import edge_table
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.listing import Listing
from netexplorer.ui.no_data import require_dataset
from netexplorer.ui.text import explained, say
from netexplorer.views import sentences
from netexplorer.views.charts import discoveries_chart

workspace = current_workspace()
dataset = require_dataset(workspace)
found = dataset.result(workspace.settings)

with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
    say(sentences.summary(found), "lead")
    with st.popover("Appearance"):
        appearance_form(workspace, dataset)
    with st.popover("Filter"):
        filter_form(workspace)
    with st.popover("Export", type="primary"):
        downloads.export_menu(workspace, dataset, found)

inputs = found.settings, workspace.filters
listing = dataset.latest("listing", inputs, lambda: Listing(dataset, found, workspace.filters))
is_empty = not len(found.found) and not len(listing.pairs)

left, right = st.columns([11, 9], gap="medium")
with left:
    with st.container(gap="xsmall"):
        for remark in listing.remarks():
            say(remark, "info")
        if is_empty:
            cause, *advice, caution = sentences.why_empty(found)
            say(cause, "warning")
            say("What to try", "subtitle")
            say("\n".join(f"•  {line}" for line in advice))
            say(caution, "faint")
    if not is_empty:
        looks = *inputs, workspace.style, dataset.token
        picture = dataset.latest("picture", looks, lambda: listing.picture(workspace.style))
        show_canvas(dataset, "network", picture)

below = st.container()


@st.fragment
def linked_views() -> None:
    """A click reruns only this, so it never tests or lays out again."""
    with explained():
        ranked = listing.pairs if len(listing.pairs) else found.found
        strongest = int(ranked[0]) if len(ranked) else sentences.closest_pair(found)
        shown = evidence_panel.shown_pairs(dataset, listing.pairs, strongest)
        example = "The strongest edge. Click any edge, node or row to see its own."
        example = "The pair that came closest." if is_empty else example
        with st.container(gap="xsmall"):
            evidence_panel.show_heading(dataset, listing.pairs, shown, example)
            evidence_panel.show_chart(found, shown)
            evidence_panel.show_reasons(found, shown)
            link_canvas(dataset, "network", shown)
        with below:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                with st.container(width=460):
                    evidence_panel.lookup_form(dataset)
                st.space("stretch")
                downloads.download_csv(workspace, "Download CSV", "edges.csv", lambda: found.edges)
                downloads.picked_download(workspace, dataset, found)
            if not is_empty:
                edge_table(dataset, listing.pairs, listing.table)


with right:
    linked_views()

if len(found.found):
    say(sentences.WHOLE_SET, "faint")
    say("Discoveries over time", "subtitle")
    st.vega_lite_chart(**discoveries_chart(found), width="stretch")
    if never := int(found.edges["stopping_period"].isna().sum()):
        say(
            f"{sentences.counted(never, 'more edge')} never stopped, and passed at the end.",
            "faint",
        )
