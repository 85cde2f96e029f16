"""Ways to bring data in: an upload, an example, a recipe."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import FORMAT, MAX_BYTES, Recipe
from netexplorer.inference.questions.amount import AMOUNT
from netexplorer.inference.settings import Settings
from netexplorer.project.log import open_log
from netexplorer.reading.options import AUTO, ReadOptions
from netexplorer.ui import example_payments, examples
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import upload_menu, uploader
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace


class _Example(NamedTuple):
    label: str
    data: Callable[[], Any]
    credit: str
    reading: ReadOptions = ReadOptions(period=AUTO)
    draft: Draft | None = None  # without one, the sidebar stays as it is


_EXAMPLES = (
    _Example("Open CollegeMsg", examples.college_messages, examples.COLLEGE_CREDIT),
    _Example("Open the synthetic office", examples.office_messages, examples.OFFICE_CREDIT),
    _Example(
        "Open the synthetic payments",
        example_payments.payments,
        example_payments.CREDIT,
        ReadOptions(period="1w", amount="amount"),
        Draft(AMOUNT.id),
    ),
)
_AS_IN_THE_PAPER = _Example(
    "Open CollegeMsg as in the paper",
    examples.college_messages,
    examples.COLLEGE_CREDIT,
    ReadOptions(period="1d"),
    Draft.stating(Settings()),
)


def open_files(workspace: Workspace, files: Sequence[Any]) -> None:
    try:
        workspace.open(Source.uploaded(open_log(list(files))))
    except NetExplorerError as error:
        workspace.notes.append((str(error), True))


def _example_button(workspace: Workspace, example: _Example, hint: str | None) -> None:
    if st.button(example.label, help=hint):
        try:
            source = Source.of(open_log([example.data()]), example.reading, example.credit)
            source.study.own_draft = example.draft
            workspace.open(source)
        except NetExplorerError as error:
            workspace.notes.append((str(error), True))
        st.rerun()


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
        "Telegram, WhatsApp, Messenger, X, Reddit, Stack Exchange and Microsoft 365's message "
        "trace. A phone's backup of messages or calls. Mail as mbox or eml. "
        "Zip a folder to upload it. Files chosen together are read as one log. For more than "
        "1 GB, start with `netexplorer app FILE`.",
    )
    has_data = workspace.source is not None
    with st.container(horizontal=True):
        for example in _EXAMPLES:
            with st.container(width="content" if has_data else "stretch"):
                _example_button(workspace, example, example.credit if has_data else None)
                if not has_data:
                    say(example.credit, "faint")
        _example_button(workspace, _AS_IN_THE_PAPER, "By day, with e-BH at π = 0.01.")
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
