"""Gephi's sets of times, such as <[2024-03-11, 2024-03-14]; [2024-04-02, 2024-04-02]>."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from netexplorer.reading.formats.table import SAMPLE_ROWS, Row, Table
from netexplorer.reading.values.looks import mostly
from netexplorer.reading.vocabulary.headers import hints_at_time

_SET = re.compile(r"<[\[(].*[\])]>")
_GROUP = re.compile(r"[\[(]([^\[\]()]*)[\])]")


def with_single_times(table: Table) -> Table:
    """Each interval or moment becomes a row, and the intervals' ends a last column."""
    at = next((at for at in range(len(table.columns)) if _holds_sets(table, at)), None)
    if at is None:
        return table
    header, width = table.columns[at], len(table.columns)
    groups = [group for value in table.values(at) for group in _groups(value)]
    are_intervals = "stamp" not in header.lower() and all(len(group) == 2 for group in groups)

    def spread(cells: Sequence[str]) -> Iterator[list[str]]:
        cells = [*cells, *[""] * (width - len(cells))]
        found = _groups(cells[at])
        for start, *end in (found if are_intervals else [[t] for g in found for t in g]) or [[""]]:
            last = ["".join(end[:1]).replace("Infinity", "")] if are_intervals else []
            yield [*cells[:at], start, *cells[at + 1 : width], *last, *cells[width:]]

    def rows() -> Iterator[Row]:
        assert table.rows is not None
        return (row._replace(fields=cells) for row in table.rows() for cells in spread(row.fields))

    columns = [*table.columns, "end"] if are_intervals else [*table.columns]
    columns[at] = header if hints_at_time(header) else "start"
    sample = [cells for row in table.sample for cells in spread(row)][:SAMPLE_ROWS]
    return replace(table, columns=columns, sample=sample, rows=rows, direct=None, later_rows=None)


def _holds_sets(table: Table, at: int) -> bool:
    """A weight that changes over time is written in the same way."""
    header = table.columns[at]
    is_named = hints_at_time(header) or "interval" in header.lower()
    return is_named and mostly(_SET.fullmatch, table.values(at))


def _groups(cell: str) -> list[list[str]]:
    return [[part.strip() for part in group.split(",")] for group in _GROUP.findall(cell)]
