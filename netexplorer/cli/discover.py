"""`netexplorer discover`: from files to edges."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from netexplorer.activity import Activity
from netexplorer.cli import projects
from netexplorer.cli.console import say
from netexplorer.cli.database import add_database_flag, database_inputs, open_database
from netexplorer.cli.destinations import require_safe
from netexplorer.cli.reading_flags import add_reading_flags
from netexplorer.cli.terminal import ProgressLine, explain, write, write_table
from netexplorer.cli.testing_flags import add_testing_flags, given_settings
from netexplorer.errors import NetExplorerError
from netexplorer.export.formats import ENDINGS, as_file, output_format
from netexplorer.export.pseudonyms import HIDDEN_LOG, Pseudonyms
from netexplorer.export.recipe import MAX_BYTES, Recipe
from netexplorer.export.shell import flag_name
from netexplorer.export.tables import has_formulas
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.project.log import is_project, open_log
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import with_tables
from netexplorer.reading.options import ReadOptions
from netexplorer.views.words import sentences

if TYPE_CHECKING:
    from netexplorer.reading.warehouse.log import WarehouseLog

    Log = MessageLog | WarehouseLog

_GUARDED = "that look like formulas got a leading '. --raw-names leaves them as they are."


def add_flags(parser: argparse.ArgumentParser) -> None:
    # Flags that are not given stay absent, so that a recipe can supply them.
    parser.argument_default = argparse.SUPPRESS
    parser.set_defaults(run=run, files=[], output=Path("-"), all=False, raw_names=False)
    parser.set_defaults(hide_names=None)
    parser.set_defaults(skipped=None, recipe=None, save_recipe=None, nodes_output=None)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="the files of one log; - is standard input")
    add("-o", "--output", type=Path, metavar="OUT", help=f"a file ending in .csv, {ENDINGS}")
    add("--nodes-output", type=Path, metavar="CSV", help="write a table of all the nodes here")
    add("--all", action="store_true", help="write every observed pair, discovered or not")
    add("--raw-names", action="store_true", help="do not guard names against spreadsheet formulas")
    add("--hide-names", type=Path, metavar="KEY", help="write pseudonyms; makes or reuses this key")
    add("--skipped", type=Path, metavar="CSV", help="write the skipped rows here")
    add("--recipe", type=Path, metavar="JSON", help="repeat a saved analysis; flags override it")
    add("--save-recipe", type=Path, metavar="JSON", help="save this analysis")

    add_database_flag(parser)
    projects.add_project_flags(parser)
    add_reading_flags(parser)
    add_testing_flags(parser)


def run(arguments: argparse.Namespace) -> None:
    recipe = _open_recipe(arguments.recipe) if arguments.recipe else None
    given = _given_reading(arguments)
    is_database = arguments.database is not None
    files = database_inputs(arguments) if is_database else _files(recipe, arguments)
    # Bad flags are refused before any file is unpacked, but a project's must be known first.
    with_project = not recipe and not is_database and any(map(is_project, files))
    choices = None if with_project else _choices(recipe, arguments)
    outputs: tuple[Path | None, ...]
    outputs = arguments.output, arguments.nodes_output, arguments.skipped, arguments.save_recipe
    inputs = *files, arguments.recipe, given.get("aliases"), given.get("node_table")
    outputs += arguments.new_edges, arguments.hide_names
    require_safe(filter(None, outputs), filter(None, inputs))
    projects.require_project_outputs(arguments, outputs, inputs)
    _require_nameless(arguments)
    kind = output_format(arguments.output)
    if arguments.all and kind != "csv":
        raise NetExplorerError("--all writes a table, not a network. Name a file ending in .csv.")
    if arguments.nodes_output and output_format(arguments.nodes_output) != "csv":
        raise NetExplorerError("--nodes-output writes a table. Name a file ending in .csv.")

    def opened() -> AbstractContextManager[Log]:
        if is_database and choices:
            return open_database(arguments.database, choices[0])
        return open_log([_source(file) for file in files])

    with projects.turn_to_save(arguments), opened() as log:
        if recipe and (warning := recipe.mismatch(log)):
            say(f"Warning: {warning}")
        recipe = recipe or projects.own_recipe(log)
        reading, settings = choices or _choices(recipe, arguments)
        activity = real = _read(log, reading, arguments)
        if arguments.hide_names:
            activity = Pseudonyms.from_file(arguments.hide_names).activity(activity)
        if recipe and settings.lambdas and "lambdas" not in arguments:
            lambdas = activity.calendar.realigned(settings.lambdas, recipe.cycle)
            settings = settings.changed(lambdas=tuple(lambdas))
        found = discover_with(activity, settings)
        project = projects.project_to_save(log, reading, found, arguments)
        if kind == "csv":
            _write_edges(found, arguments)
        else:
            write(_published(found, log, kind, arguments), arguments.output)
        if arguments.nodes_output:
            _write_nodes(found, arguments)
        if arguments.save_recipe:
            write(Recipe.of(log, reading, found).to_json(), arguments.save_recipe)
        changes = projects.changes_since_save(log, reading, found, real)
        projects.write_project_outputs(project, found, changes, arguments)
    _summarise(found)
    projects.summarise_project(log, changes, arguments)


def _choices(recipe: Recipe | None, arguments: argparse.Namespace) -> tuple[ReadOptions, Settings]:
    given = with_tables(_given_reading(arguments))
    reading = replace(recipe.reading if recipe else ReadOptions(), **given)
    settings = (recipe.settings if recipe else Settings()).changed(**given_settings(arguments))
    return reading, settings


def _require_nameless(arguments: argparse.Namespace) -> None:
    for output in ("skipped", "save_recipe", "save_project"):
        if arguments.hide_names and getattr(arguments, output, None):
            raise NetExplorerError(
                f"{flag_name(output)} writes real names, so it does not go with --hide-names. "
                "Run the command once for each."
            )


def _given_reading(arguments: argparse.Namespace) -> dict[str, Any]:
    return {f.name: getattr(arguments, f.name) for f in fields(ReadOptions) if f.name in arguments}


def _open_recipe(path: Path) -> Recipe:
    try:
        with path.open("rb") as stream:
            return Recipe.from_json(stream.read(MAX_BYTES))
    except OSError as error:
        raise NetExplorerError(
            f"The recipe {path} cannot be opened: {error.strerror}. Check its name and folder."
        ) from None


def _files(recipe: Recipe | None, arguments: argparse.Namespace) -> Sequence[str | Path]:
    """A recipe can point only at files and folders that lie beside it."""
    if arguments.files:
        return list(arguments.files)
    if not recipe:
        raise NetExplorerError("Name the file to read, as in: netexplorer discover messages.csv")
    path = arguments.recipe
    files = [path.absolute().parent / Path(name).name for name in recipe.files]
    with suppress(OSError):
        if all(file.is_file() or _is_subfolder(file, path) for file in files):
            return files
    if recipe.files == (recipe.reading.table,):
        raise NetExplorerError(
            f"The recipe's table ({recipe.files[0]}) is in a database, whose address is never "
            f"saved. Name it, as in: netexplorer discover --database URL --recipe {path}"
        )
    raise NetExplorerError(
        f"The recipe's data ({', '.join(recipe.files)}) are not in its folder. "
        f"Name them, as in: netexplorer discover FILE --recipe {path}"
    )


def _is_subfolder(folder: Path, recipe: Path) -> bool:
    """Names such as `..` must not lead out of the recipe's folder."""
    return folder.is_dir() and folder.name != ".." and folder != recipe.absolute().parent


def _source(file: str | Path) -> str | Path | IO[bytes]:
    if file != "-":
        return file
    if sys.stdin is None:
        raise NetExplorerError("Standard input is closed. Name the file to read.")
    return sys.stdin.buffer


def _read(log: Log, reading: ReadOptions, arguments: argparse.Namespace) -> Activity:
    def write_skipped() -> None:
        if arguments.skipped and isinstance(log, MessageLog):
            write_table(log.skipped_rows(reading), arguments.skipped, arguments.raw_names)

    try:
        activity = log.activity(reading, ProgressLine())
    except NetExplorerError:
        # The rows are wanted most when there are too many to go on, but the first error stands.
        with suppress(NetExplorerError):
            write_skipped()
        raise
    write_skipped()
    return activity


def _write_edges(found: Discovery, arguments: argparse.Namespace) -> None:
    table = found.pairs if arguments.all else found.edges
    write_table(table, arguments.output, arguments.raw_names)
    if not arguments.raw_names and has_formulas(table[["source", "target"]]):
        say(f"Names {_GUARDED}")


def _write_nodes(found: Discovery, arguments: argparse.Namespace) -> None:
    write_table(found.nodes, arguments.nodes_output, arguments.raw_names)
    if not arguments.raw_names and has_formulas(found.nodes.select_dtypes("str")):
        say(f"In the table of nodes, texts {_GUARDED}")
    if found.network.betweenness.is_estimated:
        say("The network is huge, so betweenness is approximate: it comes from a sample of nodes.")


def _published(found: Discovery, log: Log, kind: str, arguments: argparse.Namespace) -> bytes:
    from netexplorer.export.publication import Publication  # slow to import, and rarely needed

    if arguments.hide_names:
        return as_file(Publication(found, HIDDEN_LOG), kind)
    sha256 = log.sha256 if isinstance(log, MessageLog) else None  # a table's covers only its shape
    return as_file(Publication(found, log.name, sha256), kind)


def _summarise(found: Discovery) -> None:
    activity, report = found.activity, found.activity.report
    assert report is not None
    say("\n".join([*report.how, *report.row_lines()]))
    for notice in report.notices:
        say(explain(f"Check: {notice.text}", notice))
    say(
        f"{len(activity.nodes):,} nodes; {activity.n_pairs:,} active pairs of "
        f"n = {activity.family_size:,} possible."
    )
    for line in found.answer.notices:
        say(line)
    say(sentences.summary(found))
    procedure = found.settings.chosen_procedure
    if procedure.warning:
        say(procedure.warning)
    say(
        procedure.scope
        if len(found.found)
        else "\n".join(sentences.why_empty(found, with_flags=True))
    )
