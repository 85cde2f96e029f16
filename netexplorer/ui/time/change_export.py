"""The Changes view's Export menu."""

from dataclasses import replace

import streamlit as st

from netexplorer.export.changes import ChangePublication
from netexplorer.export.formats import changes_as_file
from netexplorer.export.publication import Screen
from netexplorer.ui.controls.downloads import download, download_csv, raw_names_switch
from netexplorer.ui.controls.text import say
from netexplorer.ui.sharing.export_menu import filter_in_words
from netexplorer.ui.sharing.hiding import hide_names_switch
from netexplorer.ui.sharing.repeating import repeat_panel
from netexplorer.ui.state.workspace import Workspace
from netexplorer.ui.time.listed_changes import ChangeListing
from netexplorer.views.picture.style import Style


def export_menu(workspace: Workspace, listing: ChangeListing) -> None:
    dataset, changes, style = listing.dataset, listing.changes, workspace.style

    def offer(label: str, ending: str, hint: str) -> None:
        def build() -> bytes:
            return changes_as_file(_publication(listing, style), ending)

        download(label, f"changes.{ending}", build, help=hint)

    with st.container(gap="xsmall", width=470):
        say("Tables", "faint")
        with st.container(horizontal=True, gap="xsmall"):
            ties, people = "Changed ties (CSV)", "Changed people (CSV)"
            download_csv(workspace, ties, "changes.csv", lambda: changes.edges, type="primary")
            download_csv(workspace, people, "changed-people.csv", lambda: changes.nodes)
            offer("Excel", "xlsx", "Ties, people, groups, dates and settings in one workbook.")
        raw_names_switch(workspace)
        say("To show, with your filter", "faint")
        with st.container(horizontal=True, gap="xsmall"):
            offer("Report (HTML)", "html", "One file that works offline, and prints.")
            offer("Picture (PNG)", "png", "4,000 pixels wide, with its legend.")
            offer("Picture (SVG)", "svg", "Sharp at any size, and can be edited.")
        if not dataset.simulated:
            hide_names_switch(workspace)
            tested = replace(changes.settings, at=dataset.activity.calendar.label(changes.split.at))
            repeat_panel(workspace, dataset, listing.found, tested)


def _publication(listing: ChangeListing, style: Style) -> ChangePublication:
    dataset, found = listing.dataset, listing.found
    words = (
        filter_in_words(dataset, found) if listing.is_filtered or listing.edges.is_filtered else ""
    )
    screen = Screen(listing.picture(style), listing.pairs, words, tuple(listing.remarks()))
    digest = dataset.source.log.sha256 if dataset.source else None
    attribute = dataset.time_view.attribute
    return ChangePublication(listing.changes, found, dataset.name, digest, style, attribute, screen)
