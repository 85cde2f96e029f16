"""What `discover` and `changes` share: from files, a project or a database to an Activity."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.cli import projects
from netexplorer.cli.console import say
from netexplorer.cli.database import add_database_flag, database_inputs, open_database
from netexplorer.cli.destinations import require_safe
from netexplorer.cli.reading_flags import add_reading_flags
from netexplorer.cli.terminal import ProgressLine, explain, write, write_table
from netexplorer.errors import NetExplorerError
from netexplorer.export.formats import output_format
from netexplorer.export.pseudonyms import HIDDEN_LOG, Pseudonyms
from netexplorer.export.recipe import MAX_BYTES, Recipe
from netexplorer.export.shell import flag_name
from netexplorer.export.tables import has_formulas
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.opening import Request
from netexplorer.inference.questions.parameter import Values
from netexplorer.inference.settings import Settings
from netexplorer.project.log import is_project, open_log
from netexplorer.project.saving import project_bytes
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import with_tables
from netexplorer.reading.options import ReadOptions

if TYPE_CHECKING:
    from netexplorer.reading.warehouse.log import WarehouseLog

    Log = MessageLog | WarehouseLog

_GUARDED = "that look like formulas got a leading '. --raw-names leaves them as they are."


def add_analysis_flags(parser: argparse.ArgumentParser, endings: str, nodes: str) -> None:
    """`endings` are those of the output besides .csv, and `nodes` says whom that table has."""
    # Flags that are not given stay absent, so that a recipe can supply them.
    parser.argument_default = argparse.SUPPRESS
    parser.set_defaults(files=[], output=Path("-"), raw_names=False, hide_names=None)
    parser.set_defaults(skipped=None, recipe=None, save_recipe=None, nodes_output=None)
    parser.set_defaults(command=parser.prog)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="the files of one log; - is standard input")
    add("-o", "--output", type=Path, metavar="OUT", help=f"a file ending in .csv, {endings}")
    add("--nodes-output", type=Path, metavar="CSV", help=f"write a table of {nodes} here")
    add("--raw-names", action="store_true", help="do not guard names against spreadsheet formulas")
    add("--hide-names", type=Path, metavar="KEY", help="write pseudonyms; makes or reuses this key")
    add("--skipped", type=Path, metavar="CSV", help="write the skipped rows here")
    add("--recipe", type=Path, metavar="JSON", help="repeat a saved analysis; flags override it")
    add("--save-recipe", type=Path, metavar="JSON", help="save this analysis")
    add_database_flag(parser)
    projects.add_project_flags(parser)
    add_reading_flags(parser)


@dataclass(frozen=True)
class Analysis:
    arguments: argparse.Namespace
    log: Log
    reading: ReadOptions
    real: Activity  # with the real names, where that of `found` may have pseudonyms
    found: Discovery  # computed only if it is used
    change_settings: ChangeSettings

    @property
    def name(self) -> str:
        return HIDDEN_LOG if self.arguments.hide_names else self.log.name

    @property
    def sha256(self) -> str | None:
        """Of files only: a table's covers only its shape."""
        is_told = isinstance(self.log, MessageLog) and not self.arguments.hide_names
        return self.log.sha256 if is_told else None

    def write_edges(self, table: pd.DataFrame) -> None:
        write_table(table, self.arguments.output, self.arguments.raw_names)
        if not self.arguments.raw_names and has_formulas(table[["source", "target"]]):
            say(f"Names {_GUARDED}")

    def write_nodes(self, table: pd.DataFrame) -> None:
        write_table(table, self.arguments.nodes_output, self.arguments.raw_names)
        if not self.arguments.raw_names and has_formulas(table.select_dtypes("str")):
            say(f"In the table of nodes, texts {_GUARDED}")

    def project_to_save(self) -> bytes | None:
        """Call it before any result is written, as it may be refused."""
        log, path = self.log, self.arguments.save_project
        if not (path and isinstance(log, MessageLog)):
            return None
        return project_bytes(
            log, self.reading, self.found, replacing=path, changes=self.change_settings
        )

    def save(self, project: bytes | None) -> None:
        """Call it last: once the project is written, its new edges are new no more."""
        if self.arguments.save_recipe:
            recipe = Recipe.of(self.log, self.reading, self.found, self.change_settings)
            write(recipe.to_json(), self.arguments.save_recipe)
        if project:
            write(project, self.arguments.save_project)


@contextmanager
def opened_analysis(
    arguments: argparse.Namespace, testing: Values, changing: Values
) -> Iterator[Analysis]:
    """The flags' values of Settings and of ChangeSettings override a recipe's, or a project's."""
    recipe = _open_recipe(arguments.recipe) if arguments.recipe else None
    given = {f.name: getattr(arguments, f.name) for f in fields(ReadOptions) if f.name in arguments}
    is_database = arguments.database is not None
    files = database_inputs(arguments) if is_database else _files(recipe, arguments)

    def choose(saved: Recipe | None) -> tuple[ReadOptions, Request, ChangeSettings]:
        saved = saved or Recipe(ReadOptions(), Settings(), (), "")
        reading = replace(saved.reading, **with_tables(given))
        return reading, Request(testing, saved.settings), saved.changes.changed(**changing)

    # Bad flags are refused before any file is unpacked, but a project's must be known first.
    with_project = not recipe and not is_database and any(map(is_project, files))
    choices = None if with_project else choose(recipe)
    tables = given.get("aliases"), given.get("node_table")
    _require_outputs(arguments, [*files, arguments.recipe, *tables])

    def opened() -> AbstractContextManager[Log]:
        if is_database and choices:
            return open_database(arguments.database, choices[0])
        return open_log([_source(file) for file in files])

    with projects.turn_to_save(arguments), opened() as log:
        if recipe and (warning := recipe.mismatch(log)):
            say(f"Warning: {warning}")
        recipe = recipe or projects.own_recipe(log)
        if recipe and recipe.correction:
            say(f"Warning: {recipe.correction}")
        reading, request, change_settings = choices or choose(recipe)
        activity = real = _read(log, reading, arguments)
        if arguments.hide_names:
            activity = Pseudonyms.from_file(arguments.hide_names).activity(activity)
        settings = request.settings_for(activity)
        if request.is_automatic:
            say(f"The {settings.asked.levels.name} was set to {settings.level:g}, as in the app.")
        if recipe and settings.lambdas and "lambdas" not in testing:
            lambdas = activity.calendar.realigned(settings.lambdas, recipe.cycle)
            settings = settings.changed(lambdas=tuple(lambdas))
        found = Discovery(activity, settings)
        yield Analysis(arguments, log, reading, real, found, change_settings)


def summarise_reading(activity: Activity) -> None:
    report = activity.report
    assert report is not None
    say("\n".join([*report.how, *report.row_lines()]))
    for notice in report.notices:
        say(explain(f"Check: {notice.text}", notice))
    say(
        f"{len(activity.nodes):,} nodes; {activity.n_pairs:,} active pairs of "
        f"n = {activity.family_size:,} possible."
    )


def _require_outputs(arguments: argparse.Namespace, inputs: Sequence[Any]) -> None:
    names = "output", "nodes_output", "skipped", "save_recipe", "new_edges", "hide_names"
    outputs = [getattr(arguments, name) for name in names]
    require_safe(filter(None, outputs), filter(None, inputs))
    projects.require_project_outputs(arguments, outputs, inputs)
    for output in ("skipped", "save_recipe", "save_project"):
        if arguments.hide_names and getattr(arguments, output):
            raise NetExplorerError(
                f"{flag_name(output)} writes real names, so it does not go with --hide-names. "
                "Run the command once for each."
            )
    if arguments.nodes_output and output_format(arguments.nodes_output) != "csv":
        raise NetExplorerError("--nodes-output writes a table. Name a file ending in .csv.")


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
        raise NetExplorerError(f"Name the file to read, as in: {arguments.command} messages.csv")
    path = arguments.recipe
    files = [path.absolute().parent / Path(name).name for name in recipe.files]
    with suppress(OSError):
        if all(file.is_file() or _is_subfolder(file, path) for file in files):
            return files
    if recipe.files == (recipe.reading.table,):
        raise NetExplorerError(
            f"The recipe's table ({recipe.files[0]}) is in a database, whose address is never "
            f"saved. Name it, as in: {arguments.command} --database URL --recipe {path}"
        )
    raise NetExplorerError(
        f"The recipe's data ({', '.join(recipe.files)}) are not in its folder. "
        f"Name them, as in: {arguments.command} FILE --recipe {path}"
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
