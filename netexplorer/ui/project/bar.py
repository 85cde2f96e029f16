"""On the Data page: save, add later data, close, and what the later data brought."""

from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.project.changes import Changes
from netexplorer.ui import session
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.controls.widgets import upload_menu
from netexplorer.ui.project.history_bar import log_names
from netexplorer.ui.project.saving import save_project_button
from netexplorer.ui.state import projects
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words.sentences import end_headings

_SHOWN = {"messages": "Messages", "first_seen": "First contact", "last_seen": "Last contact"}
_ROWS_SHOWN = 5_000


def project_bar(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if workspace.loaded and workspace.is_read and not workspace.work.visit:
            save_project_button(workspace)
            upload_menu(
                "Add later data",
                "Later messages of the same log. Any that are here already count once.",
                partial(_add_later, workspace),
                key="later",
                accept_multiple_files=True,
            )
            if workspace.source and workspace.source.has_later_data:
                st.button(
                    "Take out the later data",
                    on_click=projects.remove_later,
                    args=(workspace,),
                    help="Removes the files that were added last. Your choices stay.",
                )
        # Under the name of a refused file, it would seem to close only that.
        if workspace.is_read or not workspace.work.read:
            _close_menu(workspace)
            say(f"Kept through a reload; deleted after {session.idle_time()} without use.", "faint")


def _close_menu(workspace: Workspace) -> None:
    with st.popover("Close and delete"):
        say(
            "This deletes the app's copy of the data, all your choices, and all that Undo could "
            "bring back. It cannot be undone. Your own files and saved projects stay as they are."
        )
        if unsaved := workspace.store.history.unsaved:
            say(f"Not saved yet: your work on {log_names(unsaved)}.", "warning")
        st.button("Delete now", type="primary", on_click=workspace.close_and_delete)


def _add_later(workspace: Workspace, files: list[UploadedFile]) -> None:
    try:
        with st.spinner("Adding the later data"):
            projects.add_later(workspace, files)
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))


def show_changes(workspace: Workspace) -> None:
    with st.container(), explained():
        if (
            workspace.is_read
            and not workspace.work.visit
            and (changes := projects.changes(workspace))
        ):
            with st.container(border=True, gap="xsmall"):
                _show_changes(workspace, changes)


def _show_changes(workspace: Workspace, changes: Changes) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        say(changes.headline, "subtitle")
        if len(changes.new):
            download_csv(
                workspace, "Download the new edges", "new-edges.csv", lambda: changes.table
            )
    if len(changes.new):
        shown = end_headings(changes.found.activity) | _SHOWN
        table = changes.found.rows(changes.new[:_ROWS_SHOWN])[list(shown)]
        table = changes.found.activity.people.labelled(table)
        st.dataframe(
            table, column_config=shown, hide_index=True, height=min(180, 36 + 33 * len(table))
        )
    advice = " To keep the later data, save the project." if workspace.work.is_unsaved else ""
    say(changes.caution + advice, "faint")
