"""From an analysis to the bytes of its project."""

import io
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import Recipe
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.discovery import Discovery
from netexplorer.project.archive import pack
from netexplorer.project.changes import as_saved, edge_names
from netexplorer.project.cleaning import Cleaner
from netexplorer.project.guard import require_nothing_lost
from netexplorer.project.log import ProjectLog
from netexplorer.project.manifest import Contents, Manifest, View
from netexplorer.project.rows import Rows, for_cleaned
from netexplorer.reading.files.file import new_path
from netexplorer.reading.grouping.cast import Cast
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions


def project_bytes(
    log: MessageLog,
    reading: ReadOptions,
    found: Discovery,
    view: View | None = None,
    replacing: Path | None = None,
    changes: ChangeSettings | None = None,
) -> bytes:
    """Without `view` or `changes`, a project keeps its own. It is read back before it is given.

    `replacing` is where it will be written, which must lose nothing by that.
    """
    if isinstance(log, ProjectLog):
        changes = changes or log.archive.recipe.changes
    with log.explaining_errors():
        path = new_path(log.scratch)
        try:
            contents = _write_rows(log, reading, found.activity, path)
            if replacing:
                require_nothing_lost(replacing, log, Rows(log.name, path, contents))
            manifest = Manifest(
                datetime.now(UTC).isoformat(timespec="seconds"),
                history(log),
                edge_names(found),
                contents,
                view or (log.archive.manifest.view if isinstance(log, ProjectLog) else View()),
            )
            content = pack(manifest, Recipe.of(log, as_saved(reading, found), found, changes), path)
        finally:
            path.unlink(missing_ok=True)
    _require_same_reading(content, found.activity)
    return content


def history(log: MessageLog) -> list[list[str]]:
    names = list(log.original_names)
    if not isinstance(log, ProjectLog):
        return [names]
    return [*log.archive.manifest.history, *([names[1:]] if log.has_later_data else [])]


def _write_rows(log: MessageLog, reading: ReadOptions, activity: Activity, path: Path) -> Contents:
    assert activity.report is not None
    attributes = set(activity.report.attributes.columns)
    if not isinstance(log, ProjectLog):
        scan = log.scan(reading)
        return Cleaner(scan, reading, [*Cast(scan, reading).authors()]).write(path, attributes)
    joined = log.joined(reading)
    scan, cleaned = joined.whole, for_cleaned(reading, joined.stretches)
    cleaner = Cleaner(scan, cleaned, [*Cast(scan, cleaned).authors()], is_digested=True)
    contents = cleaner.write(path, attributes)
    first, last = joined.stretches[0].contents, joined.stretches[-1].contents
    habits = replace(
        last.habits,
        date_order=last.habits.date_order or first.habits.date_order,
        decimal=last.habits.decimal or first.habits.decimal,
    )
    unmatched = contents.unmatched_mentions or first.unmatched_mentions
    return replace(contents, habits=habits, unmatched_mentions=unmatched)


def _require_same_reading(content: bytes, activity: Activity) -> None:
    stream = io.BytesIO(content)
    stream.name = "This project"
    with ProjectLog([stream]) as log:
        again = log.activity(log.archive.recipe.reading)
    arrays = ("nodes", "source", "target", "indptr", "cell_period")
    if not (
        (again.calendar, again.family_size) == (activity.calendar, activity.family_size)
        and all(np.array_equal(getattr(again, name), getattr(activity, name)) for name in arrays)
        and np.allclose(again.messages, activity.messages, rtol=1e-9, atol=0)
        and again.unit == activity.unit
        and np.allclose(again.amounts.of_cell, activity.amounts.of_cell, rtol=1e-9, atol=0)
    ):
        raise NetExplorerError(
            "The project was not saved, as it would not give this result again. It keeps no "
            "unreadable rows, and here they decide who is who, or who is in a conversation. "
            "Mend or remove the skipped rows, and save again."
        )
