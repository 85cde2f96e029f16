"""The recipe, the command and the Python that repeat the analysis on screen."""

import streamlit as st

from netexplorer.export.recipe import Recipe, self_contained
from netexplorer.export.repeat import RECIPE_FILE, Repetition
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.discovery import Discovery
from netexplorer.project.log import ProjectLog
from netexplorer.reading.files.file import File
from netexplorer.ui.controls.downloads import download
from netexplorer.ui.controls.text import say
from netexplorer.ui.project.saving import save_project_button
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace


def repeat_panel(
    workspace: Workspace, dataset: Dataset, found: Discovery, changes: ChangeSettings | None = None
) -> None:
    """With `changes`, the command and the Python repeat those, and not the discovery."""
    source = dataset.source
    if workspace.work.hides_names or not source:
        say("A project, a recipe or a command holds real names. Show names to get them.", "faint")
        return
    say("To keep, or to repeat", "faint")
    with st.container(horizontal=True, gap="xsmall"):
        save_project_button(workspace)
        download(
            "Recipe (JSON)",
            RECIPE_FILE,
            lambda: Recipe.of(source.log, source.options, found, workspace.work.changes).to_json(),
            help="The reading options and the settings, without the data.",
        )
    with st.expander("The command and the Python"):
        _show_code(source, found, changes)


def _show_code(source: Source, found: Discovery, changes: ChangeSettings | None) -> None:
    originals = source.log.originals
    saved = source.log.archive.recipe if isinstance(source.log, ProjectLog) else None
    reading = self_contained(source.options, found)
    repetition = Repetition(source.log.original_names, reading, found.settings, saved, changes)
    recipe = f", with the recipe saved as {RECIPE_FILE}" * repetition.needs_recipe
    say(f"Run either in the folder that holds {source.log.name}{recipe}.", "faint")
    # The command is pasted where the browser runs, which may not be where the app does.
    on_windows = "Windows" in st.context.headers.get("User-Agent", "")
    st.code(repetition.command(on_windows), None, wrap_lines=True)
    st.code(repetition.python(), "python", wrap_lines=True)
    if source.credit and not saved and isinstance(example := originals[0], File):
        # The user has no file of it.
        download("Download this example's log", example.name, example.path.read_bytes)
