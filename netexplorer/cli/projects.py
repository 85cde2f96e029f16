"""What the commands do with projects."""

import argparse
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from itertools import islice
from pathlib import Path

from netexplorer.activity import Activity
from netexplorer.cli.console import say
from netexplorer.cli.destinations import require_safe
from netexplorer.errors import NetExplorerError
from netexplorer.export.atomic import sole_writer
from netexplorer.export.formats import output_format
from netexplorer.export.recipe import Data, Recipe
from netexplorer.inference.discovery import Discovery
from netexplorer.project.changes import Changes, LastSave
from netexplorer.project.guard import require_project_name
from netexplorer.project.log import ProjectLog, is_project
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import shorten

_EDGES_NAMED = 10
_ABSENT = "(no longer in the log)"


def add_project_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "projects", "FILE may be a project, and the other files later data to add to it."
    ).add_argument
    add("--save-project", type=Path, default=None, metavar="OUT", help="such as study.netexplorer")


def add_new_edges_flag(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--new-edges",
        type=Path,
        default=None,
        metavar="CSV",
        help="edges since the project's last save",
    )


def require_project_outputs(
    arguments: argparse.Namespace,
    outputs: Sequence[Path | None],
    inputs: Sequence[str | Path | None],
) -> None:
    """Of all inputs only the project may be written over, and only by its own next version."""
    if arguments.new_edges and output_format(arguments.new_edges) != "csv":
        raise NetExplorerError("--new-edges writes a table. Name a file ending in .csv.")
    for output in filter(is_project, outputs):
        raise NetExplorerError(f"{output} is a project. Choose another name to write to.")
    if arguments.save_project:
        require_project_name(arguments.save_project)
        others = [source for source in inputs if source and not is_project(source)]
        require_safe(filter(None, (*outputs, arguments.save_project)), others)


def turn_to_save(arguments: argparse.Namespace) -> AbstractContextManager[None]:
    """Held from before the project is read, so that two runs add their months one after another."""
    if not (path := arguments.save_project):
        return nullcontext()
    return sole_writer(path, lambda: say(f"Waiting for another run that is saving {path}."))


def own_recipe(log: Data) -> Recipe | None:
    return log.archive.recipe if isinstance(log, ProjectLog) else None


def changes_since_save(
    log: Data, reading: ReadOptions, found: Discovery, real: Activity
) -> Changes | None:
    """`found` may be under pseudonyms, and `real` is its Activity with the real names."""
    if not isinstance(log, ProjectLog):
        return None
    last, hidden = LastSave.of(log.archive), found.activity
    if hidden.real_order is not None:
        shown = dict(zip(real.nodes[hidden.real_order], hidden.nodes, strict=True))
        edges = [(shown.get(a, _ABSENT), shown.get(b, _ABSENT)) for a, b in last.edges]
        last = replace(last, edges=edges)
    return Changes.since(last, reading, found)


def summarise_project(log: Data, changes: Changes | None, arguments: argparse.Namespace) -> None:
    has_grown = isinstance(log, ProjectLog) and log.has_later_data
    if changes and (has_grown or len(changes.new) or changes.gone):
        activity = changes.found.activity
        sign = "→" if activity.directed else "—"
        lines = [changes.headline]
        for mark, edges, count in (
            ("new", map(activity.names_of, changes.new), len(changes.new)),
            ("gone", changes.gone, len(changes.gone)),
        ):
            named = islice(edges, _EDGES_NAMED)
            lines += [f"  {mark}: {shorten(a)} {sign} {shorten(b)}" for a, b in named]
            lines += [f"  and {count - _EDGES_NAMED:,} more"] * (count > _EDGES_NAMED)
        if len(changes.new) > _EDGES_NAMED and not arguments.new_edges:
            lines.append("--new-edges CSV lists all the new ones.")
        say("\n".join([*lines, changes.caution]))
    if arguments.save_project:
        say(f"Saved the project as {arguments.save_project}.")
    elif has_grown:
        say("The project's file is unchanged. To keep the later data in it, add --save-project.")
