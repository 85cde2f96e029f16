"""What both comparisons show: the pictures, and below them a table beside the evidence."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.comparison import SideBySide
from netexplorer.structure.network import Network
from netexplorer.ui.controls import downloads
from netexplorer.ui.controls.canvas import link_canvas, show_canvas
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.network import evidence_panel
from netexplorer.ui.network.edge_table import edge_table
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.comparisons import comparison_picture
from netexplorer.views.picture.network import Picture
from netexplorer.views.words import differences, sentences

_COMPARED = {False: "The procedures", True: "Two questions"}


def show_switches(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        workspace.pages.compares_questions = bound(
            st.segmented_control,
            "What to compare",
            workspace.pages.compares_questions,
            key="compared",
            options=list(_COMPARED),
            format_func=_COMPARED.get,
            required=True,
            label_visibility="collapsed",
        )
        workspace.pages.overlay = bound(
            st.toggle, "Overlay in one picture", workspace.pages.overlay, key="overlay"
        )
        say("Click an edge, and its evidence appears below.", "faint")


def show_pictures(workspace: Workspace, dataset: Dataset, comparison: SideBySide) -> None:
    overlay = workspace.pages.overlay

    def draw() -> Picture:
        graph = Network(dataset.activity, comparison.pairs[: sentences.MAX_DRAWN_EDGES])
        kind = sorted(each.chosen_question.id for each in comparison.settings)
        backdrop = dataset.layouts.backdrop(comparison.settings)
        positions = dataset.layouts.arranged("compare", graph, kind=tuple(kind), backdrop=backdrop)
        return comparison_picture(comparison, graph, positions, overlay, backdrop)

    inputs = comparison.settings, overlay
    show_canvas(dataset, "compare", dataset.latest("comparison picture", inputs, draw))
    if notice := sentences.cap_notice(len(comparison.pairs)):
        say(notice, "info")


@st.fragment
def show_details(
    workspace: Workspace,
    dataset: Dataset,
    comparison: SideBySide,
    listed: Callable[[], tuple[Ints, pd.DataFrame]],
    show_evidence: Callable[[list[int]], None],
) -> None:
    """`listed` introduces the table, and returns its pairs and rows."""
    with explained():
        left, right = st.columns(2, gap="medium")
        with left:
            pairs, rows = listed()
            edge_table(dataset, pairs, rows, comparison.results[0], key=type(comparison).__name__)
        first = int((pairs if len(pairs) else comparison.pairs)[0])
        shown = evidence_panel.shown_pairs(dataset, comparison.pairs, first)
        example = "Click any edge or row to see why the results differ."
        with right, st.container(gap="xsmall", key="beside"):
            evidence_panel.show_heading(dataset, comparison.pairs, shown, example, page="compare")
            show_evidence(shown)
            link_canvas(dataset, "compare", shown)


def show_verdicts(comparison: SideBySide, pair: int) -> None:
    rows = [differences.verdict(result, pair) for result in comparison.results]
    table = pd.DataFrame(rows, pd.Index(comparison.names), ["Found", "Its value", "Needed"])
    st.table(table, border="horizontal")


def show_download(workspace: Workspace, name: str, table: Callable[[], pd.DataFrame]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        downloads.download_csv(workspace, "Download the comparison (CSV)", name, table)
        downloads.raw_names_switch(workspace)
