"""Ways to bring data in: an upload, an example, a recipe."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import FORMAT, MAX_BYTES, Recipe
from netexplorer.project.log import open_log
from netexplorer.reading.options import AUTO, ReadOptions
from netexplorer.ui import examples
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import upload_menu, uploader
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace

_EXAMPLES = (
    ("Open CollegeMsg", examples.college_messages, examples.COLLEGE_CREDIT),
    ("Open the synthetic office", examples.office_messages, examples.OFFICE_CREDIT),
)


def open_files(
    workspace: Workspace, files: Sequence[Any], credit: str = "", as_in_paper: bool = False
) -> None:
    try:
        source = Source.of(open_log(list(files)), ReadOptions(period=AUTO), credit)
        workspace.open(source, as_in_paper)
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))


def _open_recipe(workspace: Workspace, files: list[UploadedFile]) -> None:
    try:
        workspace.apply(Recipe.from_json(files[0].read(MAX_BYTES)))
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))
        return
    if not (workspace.work.recipe or workspace.waiting):
        workspace.notes.append(("The recipe is applied, and the data match it.", False))


def _take_upload(workspace: Workspace, files: list[UploadedFile]) -> None:
    """A recipe may come together with its data."""
    recipes = [file for file in files if f'"{FORMAT}"'.encode() in file.getbuffer()[:80].tobytes()]
    logs = [file for file in files if not any(file is recipe for recipe in recipes)]
    for file in files:
        file.seek(0)
    if logs:
        open_files(workspace, logs)
    if recipes:
        _open_recipe(workspace, recipes)


def opening_form(workspace: Workspace) -> None:
    uploader(
        "Upload a message log (a table of sender, recipient and time, a chat export, or mail) or "
        "a saved project",
        partial(_take_upload, workspace),
        key="log",
        accept_multiple_files=True,
        help="Tables in CSV, text, Excel, ODS, Parquet, JSON or SQLite. Exports of Slack, Discord, "
        "Telegram, WhatsApp, Messenger and Microsoft 365's message trace. Mail as mbox or eml. "
        "Zip a folder to upload it. Files chosen together are read as one log. For more than "
        "1 GB, start with `netexplorer app FILE`.",
    )
    has_data = workspace.source is not None
    with st.container(horizontal=True):
        for label, example, credit in _EXAMPLES:
            with st.container(width="content" if has_data else "stretch"):
                if st.button(label, help=credit if has_data else None):
                    open_files(workspace, [example()], credit)
                    st.rerun()
                if not has_data:
                    say(credit, "faint")
        if st.button("Open CollegeMsg as in the paper", help="By day, with e-BH at π = 0.01."):
            college = [examples.college_messages()]
            open_files(workspace, college, examples.COLLEGE_CREDIT, as_in_paper=True)
            st.rerun()
        upload_menu(
            "Open a recipe",
            "A recipe saved by Export restores the reading options and the settings",
            partial(_open_recipe, workspace),
            key="recipe",
            max_upload_size=MAX_BYTES // 10**6,
        )
    if workspace.work.recipe and not has_data:
        say(
            f"The recipe waits for its data: upload {', '.join(workspace.work.recipe.files)}.",
            "info",
        )
