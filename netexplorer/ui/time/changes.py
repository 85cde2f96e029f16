"""What changed at a date: when, which ties, and who."""

from functools import partial

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.discovery import Discovery
from netexplorer.ui.controls.canvas import link_canvas, show_canvas
from netexplorer.ui.controls.text import say
from netexplorer.ui.network.filter_form import filter_form
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.ui.time import change_controls, change_panels
from netexplorer.ui.time.change_export import export_menu
from netexplorer.ui.time.listed_changes import ChangeListing, change_listing
from netexplorer.views.words import changes as words


def show_changes(workspace: Workspace, dataset: Dataset, found: Discovery) -> None:
    changes = dataset.changes(workspace.work.changes, found.settings.alpha)
    try:
        _ = changes.split
    except NetExplorerError as error:
        say(str(error), "error")
        change_controls.way_back(workspace, dataset)
        return
    listing = change_listing(dataset, found, changes)
    with st.container(gap="xsmall"):
        _show_trend(workspace, changes)
        _show_headline(workspace, listing)
        change_controls.control_row(workspace, changes)
        with st.container(gap="xsmall"):  # one slot whatever it holds, so that nothing is rebuilt
            for notice in words.notices(changes):
                say(notice, "info")
        if not changes.settings.planned:
            change_controls.mark_charts(workspace, changes)
    _show_ties(workspace, listing)
    with st.container(key="wrapping-people-and-groups"):
        left, right = st.columns(2)
    with left:
        change_panels.show_people(dataset, changes)
    with right:
        change_panels.show_groups(listing)


def _show_trend(workspace: Workspace, changes: Changes) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if note := words.trend_note(changes):
            say(note, "warning")
            if not changes.settings.relative:
                date = changes.settings.at or changes.activity.calendar.label(changes.split.at)
                ask = partial(change_controls.ask, workspace, relative=True, at=date)
                st.button("Show changes relative to everyone", on_click=ask)


def _show_headline(workspace: Workspace, listing: ChangeListing) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="headline"):
        with st.container(gap=None):
            say(words.headline(listing.changes), "lead")
            say(words.terms(listing.changes), "faint")
        with st.popover("Filter"):
            filter_form(workspace, listing.dataset, listing.found)
        with st.popover("Export", type="primary"):
            export_menu(workspace, listing)


def _show_ties(workspace: Workspace, listing: ChangeListing) -> None:
    dataset, appearance = listing.dataset, workspace.appearance
    with st.container(key="wrapping-changed-ties"):
        left, right = st.columns(2)
    with left, st.container(gap="xsmall", key="change-picture"):
        looks = listing, appearance, dataset.token
        picture = dataset.latest("change picture", looks, lambda: listing.picture(appearance))
        if picture["edges"]:
            show_canvas(dataset, "time", picture)
        for remark in listing.remarks():
            say(remark, "info")
        if len(listing.changes.ties):
            say(words.limits(listing.changes), "faint")
        say("Of the sidebar only α counts here; the rest picks the edges drawn behind.", "faint")
    with right, st.container(gap="xsmall", key="change-list"):
        with st.container(gap="xsmall"):
            if not len(listing.changes.ties):
                say(words.limits(listing.changes), "info")
            pairs, faint = change_panels.show_list(workspace, listing)
        shown = [*dataset.selection.edges[:1], *pairs[:1].tolist()][:1]
        if shown:
            change_panels.show_pair(workspace, dataset, listing.changes, shown[0])
        link_canvas(dataset, "time", shown, faint)
