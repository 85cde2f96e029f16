"""How often each value of a column occurs in the whole log, for someone who sets a filter."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

import duckdb

from netexplorer.reading.columns.roles import require_column
from netexplorer.reading.formats.table import Table, connect
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import Column, ReadOptions
from netexplorer.reading.vocabulary.values import folded

_MOST_VALUES = 1_000


class Census(NamedTuple):
    counts: Counter[str]  # of the commonest; spellings that a filter takes for one are one
    rows: int


_COUNTED: WeakKeyDictionary[Table, dict[int, Census]] = WeakKeyDictionary()


def count_values(log: MessageLog, options: ReadOptions, column: Column) -> Census:
    """Before any filter."""
    counts, rows = Counter[str](), 0
    spellings: dict[str, str] = {}
    for table in log.tables(options):
        at, counted = require_column(table, "filter", column), _COUNTED.setdefault(table, {})
        if at not in counted:
            with log.explaining_errors():
                counted[at] = _count(table, at, log.scratch)
        for value, count in counted[at].counts.items():
            counts[spellings.setdefault(folded(value), value)] += count
        rows += counted[at].rows
    return Census(counts, rows)


def _count(table: Table, at: int, scratch: Path) -> Census:
    query = f"""SELECT trim(coalesce(c{at}, '')) AS cell, count(*) AS n, sum(n) OVER ()
        FROM ({table.query(scratch)}) WHERE problem = 0
        GROUP BY cell ORDER BY n DESC, cell LIMIT {_MOST_VALUES}"""
    try:
        with connect(scratch) as database:
            found = database.sql(query).fetchall()
    except duckdb.Error:
        if not (table.direct and table.rows):
            raise
        table.direct = None  # it is irregular, and must be staged
        return _count(table, at, scratch)
    return Census(Counter({cell: n for cell, n, _ in found}), found[0][2] if found else 0)
