"""The Network page's Export menu."""

import streamlit as st

from netexplorer.export.formats import as_file
from netexplorer.export.publication import Publication, Screen
from netexplorer.inference.discovery import Discovery
from netexplorer.ui.controls.downloads import download, download_csv, raw_names_switch
from netexplorer.ui.controls.text import say
from netexplorer.ui.network.listed_edges import listing_of
from netexplorer.ui.sharing.hiding import hide_names_switch
from netexplorer.ui.sharing.repeating import repeat_panel
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import Style, groups_by
from netexplorer.words import counted


def export_menu(workspace: Workspace, dataset: Dataset, found: Discovery) -> None:
    def offer(label: str, name: str, hint: str) -> None:
        def build() -> bytes:
            return as_file(_publication(dataset, found, workspace.style), name.partition(".")[2])

        download(label, name, build, help=hint)

    with st.container(gap="xsmall", width=470):
        say("Tables", "faint")
        with st.container(horizontal=True, gap="xsmall"):
            edges, pairs = "Discovered edges (CSV)", "All active pairs (CSV)"
            download_csv(workspace, edges, "edges.csv", lambda: found.edges, type="primary")
            offer("Excel", "network.xlsx", "Edges, people, groups and settings in one workbook.")
            download_csv(workspace, pairs, "all-pairs.csv", lambda: found.pairs)
        raw_names_switch(workspace)
        say("To show, with your appearance and filter", "faint")
        with st.container(horizontal=True, gap="xsmall"):
            offer("Report (HTML)", "report.html", "One file that works offline, and prints.")
            offer("Picture (PNG)", "network.png", "4,000 pixels wide, with its legend.")
            offer("Picture (SVG)", "network.svg", "Sharp at any size, and can be edited.")
        say("For Gephi and other network tools", "faint")
        with st.container(horizontal=True, gap="xsmall"):
            offer("GEXF", "network.gexf", "With colours, and times for Gephi's timeline.")
            offer("GraphML", "network.graphml", "For networkx, igraph and others.")
        if not dataset.simulated:
            hide_names_switch(workspace)
            repeat_panel(workspace, dataset, found)


def _publication(dataset: Dataset, found: Discovery, style: Style) -> Publication:
    listing = listing_of(dataset, found)
    words = filter_in_words(dataset, found) if listing.is_filtered else ""
    screen = Screen(listing.picture(style), listing.pairs, words, tuple(listing.remarks()))
    digest = dataset.source.log.sha256 if dataset.source else None
    return Publication(
        found, dataset.name, digest, style, dataset.layouts.places("network"), screen
    )


def filter_in_words(dataset: Dataset, found: Discovery) -> str:
    filters, group = dataset.filters, ""
    if filters.group:
        groups = groups_by(found.network, filters.group.attribute)
        number = filters.group.number_among(groups)
        group = dataset.group_names.of(groups)[number - 1] if number else "no group"
    parts = [
        filters.active_periods and f"at least {counted(filters.active_periods, 'active period')}",
        filters.messages and f"at least {counted(filters.messages, 'message')}",
        filters.replies,
        group and f"inside {group}",
        filters.first and f"the strongest {filters.first:,}",
    ]
    return f"A filter was applied: {'; '.join(str(part) for part in parts if part)}."
