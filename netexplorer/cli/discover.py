"""`netexplorer discover`: from files to edges."""

import argparse
import sys
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from netexplorer.cli.terminal import ProgressLine, explain, say, write_table
from netexplorer.errors import NetExplorerError
from netexplorer.export.atomic import write_whole
from netexplorer.export.recipe import MAX_BYTES, Recipe
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import PROCEDURES, RULES, WEIGHTS, Settings
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import DATE_ORDERS, SPLITS, TIME_UNITS, ReadOptions
from netexplorer.views import sentences


def register(commands: Any) -> None:
    # Flags that are not given stay absent, so that a recipe can supply them.
    parser = commands.add_parser(
        "discover",
        help="write the discovered edges as CSV",
        argument_default=argparse.SUPPRESS,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run, output=None, all=False, raw_names=False, recipe=None)
    parser.set_defaults(save_recipe=None, skipped=None, files=[])
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="one log, in one or more files; - is standard input",
    )
    add(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="CSV, or by its ending .graphml, .gexf, .html",
    )
    add("--all", action="store_true", help="write every observed pair, discovered or not")
    add("--raw-names", action="store_true", help="do not guard names against spreadsheet formulas")
    add("--skipped", type=Path, metavar="CSV", help="write the skipped rows here")
    add(
        "--recipe",
        type=Path,
        metavar="JSON",
        help="repeat a saved analysis; other flags override it",
    )
    add("--save-recipe", type=Path, metavar="JSON", help="save this analysis")

    add = parser.add_argument_group(
        "reading", "COL is a name or a position from 1; guessed if absent."
    ).add_argument
    add("--source", metavar="COL", help="who sent")
    add("--target", metavar="COL", help="who received")
    add("--time", metavar="COL", help="when")
    add("--time-of-day", metavar="COL", help="the clock, if apart from the date; '' for none")
    add("--count", metavar="COL", help="how many messages a row stands for; '' for none")
    add("--min-count", type=float, metavar="N", help="active at N or more in a period")
    add("--period", help="such as 15min, 1h, 1d, 1w, 1mo, or a number of steps (1d)")
    add("--time-unit", choices=TIME_UNITS, help="for times that are plain numbers")
    add("--date-order", choices=DATE_ORDERS, help="for dates such as 01/02/2024")
    add("--timezone", help="whose calendar the periods follow (UTC)")
    add("--start", metavar="DATE", help="the first day to use")
    add("--end", metavar="DATE", help="the last day to use")
    add("--undirected", dest="directed", action="store_false", help="both directions are one pair")
    add("--self-loops", action="store_true", help="keep messages to oneself")
    add(
        "--family-size",
        type=int,
        metavar="N",
        help="n, if the possible pairs were known beforehand",
    )
    add("--merge-case", action="store_true", help="merge names that differ only in case")
    add("--split-recipients", choices=SPLITS, help="when a cell holds several recipients (auto)")
    add("--sheet", help="a workbook's sheet, by name or position")
    add("--encoding", help="a text file's encoding, such as cp1252")
    add(
        "--max-skipped", type=float, metavar="SHARE", help="stop above this share of bad rows (0.1)"
    )

    add = parser.add_argument_group("testing").add_argument
    add("--pi", type=float, help="the noise level: a chance per period (0.01)")
    add("--alpha", type=float, help="the false discovery rate (0.1)")
    add("--procedure", choices=PROCEDURES, help="(ebh); sequential is this project's extension")
    add("--rule", choices=RULES, help="how to bet (adaptive); learned is this project's extension")
    add("--lambdas", type=numbers, metavar="L,L,...", help="the periodic rule's cycle of bets")
    add("--cap", type=float, help="the largest bet (1/pi - 0.01)")
    add("--weights", choices=WEIGHTS, help="for the sequential procedure (arrival)")
    add("--randomize", type=int, metavar="SEED", help="randomise by or ebh")


def numbers(text: str) -> tuple[float, ...]:
    return tuple(map(float, text.split(",")))


def run(arguments: argparse.Namespace) -> None:
    recipe = _open_recipe(arguments.recipe) if arguments.recipe else None
    reading = replace(recipe.reading if recipe else ReadOptions(), **_given(arguments, ReadOptions))
    changes = _given(arguments, Settings)
    if changes.get("rule", "periodic") != "periodic":
        changes.setdefault("lambdas", None)
    settings = replace(recipe.settings if recipe else Settings(), **changes)
    files = arguments.files or _recipe_files(recipe, arguments.recipe)
    _check_outputs(arguments, files)

    with MessageLog([sys.stdin.buffer if file == "-" else file for file in files]) as log:
        if recipe and (warning := recipe.mismatch(log)):
            say(f"Warning: {warning}")
        try:
            activity = log.activity(reading, ProgressLine())
        finally:  # the rows are wanted most when there are too many to go on
            if arguments.skipped:
                write_table(log.skipped_rows(reading), arguments.skipped, arguments.raw_names)
        found = discover_with(activity, settings)
        _write(found, log, arguments)
        if arguments.save_recipe:
            write_whole(arguments.save_recipe, Recipe.of(log, reading, settings).to_json())
    _summarise(found)


def _given(arguments: argparse.Namespace, kind: type[ReadOptions | Settings]) -> dict[str, Any]:
    return {f.name: getattr(arguments, f.name) for f in fields(kind) if f.name in arguments}


def _open_recipe(path: Path) -> Recipe:
    try:
        with path.open("rb") as stream:
            return Recipe.from_json(stream.read(MAX_BYTES))
    except OSError as error:
        raise NetExplorerError(f"The recipe {path} cannot be opened: {error.strerror}.") from None


def _recipe_files(recipe: Recipe | None, path: Path) -> list[str]:
    """A recipe can point only at files that lie beside it."""
    if not recipe:
        raise NetExplorerError("Name the file to read, as in: netexplorer discover messages.csv")
    return [str(path.resolve().parent / Path(name).name) for name in recipe.files]


def _check_outputs(arguments: argparse.Namespace, files: list[str]) -> None:
    inputs = {Path(file).resolve() for file in files}
    for output in filter(None, (arguments.output, arguments.skipped, arguments.save_recipe)):
        if output.resolve() in inputs:
            raise NetExplorerError(f"{output} is also an input. Choose another name to write to.")
        if not output.resolve().parent.is_dir():
            raise NetExplorerError(f"{output} cannot be written: its folder does not exist.")
    if arguments.all and _format(arguments) != "csv":
        raise NetExplorerError(
            "--all writes a table, not a network. Give it an output ending in .csv."
        )


def _format(arguments: argparse.Namespace) -> str:
    ending = arguments.output.suffix.lower()[1:] if arguments.output else ""
    return ending if ending in ("graphml", "gexf", "html") else "csv"


def _write(found: Discovery, log: MessageLog, arguments: argparse.Namespace) -> None:
    kind = _format(arguments)
    if kind == "csv":
        write_table(
            found.pairs if arguments.all else found.edges, arguments.output, arguments.raw_names
        )
        return
    from netexplorer.export import graphs, report  # slow to import, and rarely needed

    if kind == "html":
        content = report.to_html(found, log.name, log.sha256)
    else:
        content = (graphs.to_graphml if kind == "graphml" else graphs.to_gexf)(found)
    write_whole(arguments.output, content)


def _summarise(found: Discovery) -> None:
    activity, report = found.activity, found.activity.report
    assert report is not None
    say("\n".join([*report.how, *report.row_lines()]))
    for notice in report.notices:
        say(explain(f"Check: {notice.text}", notice.choices))
    say(
        f"{len(activity.nodes):,} nodes; {activity.n_pairs:,} active pairs of "
        f"n = {activity.family_size:,} possible."
    )
    say(sentences.summary(found))
    if found.settings.procedure == "bh":
        say(sentences.BH_WARNING)
    say(sentences.WHOLE_SET if len(found.found) else "\n".join(sentences.why_empty(found)))
