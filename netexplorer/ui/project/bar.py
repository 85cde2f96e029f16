"""On the Data page: save, add later data, close, and what the later data brought."""

from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.project.changes import Changes
from netexplorer.project.log import ProjectLog
from netexplorer.ui import session
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.controls.widgets import upload_menu
from netexplorer.ui.project.saving import save_project_button
from netexplorer.ui.state import projects
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words.sentences import end_headings

_SHOWN = {"messages": "Messages", "first_seen": "First contact", "last_seen": "Last contact"}
_ROWS_SHOWN = 5_000


def project_bar(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if workspace.loaded and workspace.is_read and not workspace.visit:
            save_project_button(workspace)
            upload_menu(
                "Add later data",
                "Later messages of the same log. Any that are here already count once.",
                partial(_add_later, workspace),
                key="later",
                accept_multiple_files=True,
            )
            log = workspace.source.log if workspace.source else None
            if isinstance(log, ProjectLog) and log.has_later_data:
                st.button(
                    "Undo the later data",
                    on_click=projects.remove_later,
                    args=(workspace, log),
                    help="Goes back to your work as it stood before the latest files were added.",
                )
        with st.popover("Close and delete"):
            say(
                "This deletes the app's copy of the data and all your choices. Your own files and "
                "saved projects stay as they are."
            )
            st.button("Delete now", type="primary", on_click=session.close_and_delete)
        say(f"Kept through a reload; deleted after {session.idle_time()} without use.", "faint")


def _add_later(workspace: Workspace, files: list[UploadedFile]) -> None:
    try:
        with st.spinner("Adding the later data"):
            projects.add_later(workspace, files)
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))


def show_changes(workspace: Workspace) -> None:
    with st.container(), explained():
        if workspace.is_read and not workspace.visit and (changes := projects.changes(workspace)):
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
    say(f"{changes.caution} To keep the later data, save the project.", "faint")
