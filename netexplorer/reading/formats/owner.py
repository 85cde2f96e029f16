"""A log that names only the other party gets a column with its owner, and is then like any."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from netexplorer.errors import NetExplorerError
from netexplorer.reading.formats.table import Row, Table, sql_text


def with_owner(tables: list[Table], owner: str | None) -> list[Table]:
    """An export that has an owner has named them already."""
    if owner is None:
        return tables
    if all(table.known and not table.has_owner for table in tables):
        raise needless_owner(tables[0])
    return [table if table.known else _with_column(table, owner) for table in tables]


def _with_column(table: Table, owner: str) -> Table:
    width, header = len(table.columns), "owner"
    while header in map(str.casefold, table.columns):
        header += " of the log"

    def extended(cells: Sequence[str]) -> list[str]:
        return [*cells[:width], *[""] * (width - len(cells)), owner, *cells[width:]]

    def rows() -> Iterator[Row]:
        assert table.rows is not None
        return (Row(line, extended(cells), problem) for line, cells, problem in table.rows())

    later = table.later_rows
    return replace(
        table,
        columns=[*table.columns, header],
        sample=[*map(extended, table.sample)],
        direct=table.direct and f"SELECT *, {sql_text(owner)} AS c{width} FROM ({table.direct})",
        rows=rows if table.rows else None,
        later_rows=(lambda: [*map(extended, later())]) if later else None,
        owner_column=width,
        _staged=None,
    )


def needless_owner(table: Table) -> NetExplorerError:
    return NetExplorerError(
        f"{table.file.name} says by itself who wrote to whom, so it needs no owner. To "
        "give someone another name, use aliases.",
        {"Go on without an owner": {"owner": None}},
    )
