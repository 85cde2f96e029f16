"""Which columns of a table hold the log, and what a database cannot be asked to do."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import ibis
import pyarrow as pa
import pyarrow.parquet as pq

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.bystanders import open_tables
from netexplorer.reading.columns.layout import find_layout
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.files.file import File, new_path
from netexplorer.reading.formats.owner import with_owner
from netexplorer.reading.formats.table import LIST_SEPARATOR, SAMPLE_ROWS, Table
from netexplorer.reading.options import AUTO, NO_COLUMN, ReadOptions
from netexplorer.reading.report import shorten
from netexplorer.reading.warehouse.connection import fetch

_NEED_SINGLE_ROWS = (
    "until", "message_id", "reply_to", "conversation", "mentions", "turn_gap", "max_recipients",
)  # fmt: skip
_FOR_FILES = ("sheet", "encoding", "separator", "decimal", "overlap", "same_chat")
_IN_A_VIEW = "in a view or an Ibis expression"


def refuse_options(options: ReadOptions) -> None:
    def refuse(name: str, reason: str, instead: Any = None) -> NetExplorerError:
        return NetExplorerError(
            f"The option {name} cannot be used with a database: {reason}.",
            {"Go on without it": {name: instead}},
        )

    by_row = "it needs the single rows. Export the table to a file, or leave the option out"
    for name in _NEED_SINGLE_ROWS:
        if getattr(options, name) not in (None, NO_COLUMN):
            raise refuse(name, by_row)
    if options.links not in ((), ("recipient",)):
        raise refuse("link", by_row)
    for name in _FOR_FILES:
        if getattr(options, name) not in (None, ()):
            raise refuse(name, "it says how files are written")
    if options.time_of_day not in (None, NO_COLUMN):
        raise refuse("time_of_day", f"join the date and the clock {_IN_A_VIEW}", NO_COLUMN)
    if options.period == AUTO:
        reason = "the rows are grouped by period before they are seen, so it cannot be auto"
        raise refuse("period", reason, ReadOptions.period)


def as_parquet(rows: pa.Table, name: str, scratch: Path) -> File:
    pq.write_table(rows, path := new_path(scratch), compression="none")
    return File(name, path)


def choose_columns(
    table: ibis.Table, name: str, options: ReadOptions, scratch: Path
) -> tuple[Table, Layout]:
    """The first rows as a file would give them, and the layout that they show."""
    texts = {column: as_text(table[column]) for column in table.columns}
    rows = fetch(table.select(**texts).limit(SAMPLE_ROWS))
    if not rows.num_rows:
        raise NetExplorerError(f"There are no rows in {name}. Check the table, and any filter.")
    options = replace(options, table=None)
    [sample], _ = open_tables([as_parquet(rows, name, scratch)], options, scratch)
    if sample.known:
        raise NetExplorerError(
            f"The columns of {name} are those of an export that is read row by row. Save it as a "
            "file, or name the sender, the recipient and the time.",
            about=("source", "target", "time"),
        )
    [sample] = with_owner([sample], options.owner)
    layout = find_layout(sample, options)
    _require_plain_log(table, sample, layout, options)
    return sample, layout


def _require_plain_log(
    table: ibis.Table, sample: Table, layout: Layout, options: ReadOptions
) -> None:
    name, found = sample.file.name, layout.describe(sample)
    if layout.is_conversation or layout.target is None:
        raise NetExplorerError(
            f"No column of recipients was found in {name}, and a database cannot link replies or "
            "mentions. Name the columns, or export the table to a file.",
            about=("source", "target", "time"),
        )
    if layout.is_guessed:  # a file is sampled all over, but a table only at its start
        raise NetExplorerError(
            f"The columns of {name} do not say what they hold. Its first rows suggest: {found}. "
            "Confirm them, or choose others.",
            {"They are right": layout.pinned},
            about=("source", "target", "time"),
        )
    if layout.date_parts or layout.time_of_day is not None:
        raise NetExplorerError(
            f"The time in {name} is spread over several columns ({found}). Join them into one "
            f"timestamp {_IN_A_VIEW}.",
            None if layout.date_parts else {"Use the date alone": {"time_of_day": NO_COLUMN}},
        )
    for role, without in (("count", "One message a row"), ("amount", "Go on without amounts")):
        if (at := layout.roles.get(role)) is not None and not table[at].type().is_numeric():
            raise NetExplorerError(
                f"The {role} column {shorten(table.columns[at])} does not hold numbers. "
                f"Cast it {_IN_A_VIEW}.",
                {without: {role: NO_COLUMN}},
            )
    if layout.other_amount is not None:
        raise NetExplorerError(
            f"The amounts in {name} are spread over two columns ({found}). Join them into one "
            f"{_IN_A_VIEW}.",
            {"Go on without amounts": {"amount": NO_COLUMN}},
        )
    if (options.group_by or "").casefold() in {each.name.casefold() for each in layout.attributes}:
        raise NetExplorerError(
            "The option group_by cannot take an attribute from a database's columns. Give it in "
            "a node table, or choose the groups' columns as sender and recipient.",
            about=("node_table", "source", "target"),
        )


def engine_of(expression: ibis.Expr) -> str:
    return str(ibis.get_backend(expression).name)


def as_text(column: ibis.Column) -> ibis.Value:
    """As a Parquet file's cell is read. Fractions are left to that reader, which drops `.0`."""
    kind = column.type()
    if kind.is_array() and not kind.value_type.is_nested():
        return column.cast("array<string>").join(LIST_SEPARATOR) + LIST_SEPARATOR
    if kind.is_nested() or kind.is_geospatial():
        return ibis.null("string")
    # SQLite keeps any value in any column, whatever its declared type.
    if (kind.is_floating() or kind.is_decimal()) and engine_of(column) != "sqlite":
        return column
    if kind.is_floating():
        return column.cast("string").re_replace("[.]0$", "")
    return column.cast("string") + ""  # joining drops SQLite's NOCASE and PostgreSQL's citext
