"""Saving the work as a project, and adding later data to it."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.inference.discovery import Discovery
from netexplorer.project.changes import Changes, LastSave
from netexplorer.project.log import FILE_OPTIONS, ProjectLog, is_project
from netexplorer.project.saving import project_bytes
from netexplorer.reading.files.file import File
from netexplorer.ui.state.arranging import note_places
from netexplorer.ui.state.saved_view import view_of
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.work import Shown, Work
from netexplorer.ui.state.workspace import Workspace


def save(workspace: Workspace) -> bytes:
    with workspace.store.lock:
        workspace.keep_settings()
        work, source, found = _own_result(workspace)
        assert workspace.loaded is not None
        drawn = work.annotating(arrangements=workspace.loaded.layouts.as_drawn())
    view = view_of(drawn.annotations, work.appearance, work.node_table)
    view = replace(view, names_key=work.names_key, credit=source.credit)
    content = project_bytes(source.log, source.options, found, view, changes=work.changes)
    study = source.study
    study.kept, study.is_saved = work.worth_saving, True
    study.last_save = LastSave.now(source.options, found)
    return content


def add_later(workspace: Workspace, files: Sequence[Any]) -> None:
    """By way of a project of the rows so far. All choices, and the picture, stay."""
    if any(map(is_project, files)):
        raise NetExplorerError(
            "That is a project, and two projects cannot be joined. Add the later log's own files."
        )
    workspace.keep_settings()
    _, source, found = _own_result(workspace)
    earlier = io.BytesIO(project_bytes(source.log, source.options, found))
    earlier.name = source.log.name if len(source.log.originals) == 1 else "earlier data"
    now = replace(LastSave.now(source.options, found), moment="before the later data")
    log, before = ProjectLog([earlier, *files]), source.before_later or now
    extended = replace(source, log=log, options=log.archive.recipe.reading, before_later=before)
    _go_on_with(workspace, "adding the later data", extended)


def remove_later(workspace: Workspace) -> None:
    """Takes out the files that were added last. The choices made since then stay."""
    source = workspace.source
    if not (workspace.is_current and source and source.has_later_data):
        return
    original = source.log.originals[0]
    assert isinstance(original, File)
    content = io.BytesIO(original.path.read_bytes())
    content.name = original.name
    log = ProjectLog([content])
    as_read = {name: getattr(log.archive.recipe.reading, name) for name in FILE_OPTIONS}
    earlier = replace(
        source, log=log, options=replace(source.options, **as_read), before_later=None
    )
    _go_on_with(workspace, "taking out the later data", earlier)


def changes(workspace: Workspace) -> Changes | None:
    """What the later data have brought, if there are any."""
    dataset, source, settings = workspace.loaded, workspace.work.read, workspace.settings
    if not (dataset and source and source.has_later_data):
        return None
    last = source.study.last_save or source.before_later
    assert last is not None
    return dataset.latest(
        "changes",
        (last, settings),
        lambda: Changes.since(last, source.options, dataset.result(settings)),
    )


def _go_on_with(workspace: Workspace, label: str, source: Source) -> None:
    note_places(workspace)
    workspace.decide(label, source=source, recipe_warning=None)
    if workspace.source != source:  # another tab came first
        source.log.close()


def _own_result(workspace: Workspace) -> tuple[Work, Source, Discovery]:
    work, dataset = workspace.work, workspace.loaded
    workspace.require_current(workspace.dataset)
    if not (dataset and work.read) or work.shown is not Shown.REAL_NAMES:
        raise NetExplorerError("Go back to your own data, with its real names, and try again.")
    return work, work.read, dataset.result(work.settings)
