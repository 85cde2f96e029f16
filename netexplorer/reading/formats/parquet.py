"""Parquet files, and DataFrames by way of Parquet."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import pyarrow as pa
from pandas.api.types import infer_dtype

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File, new_path
from netexplorer.reading.formats.table import (
    LIST_SEPARATOR,
    SAMPLE_ROWS,
    Row,
    Table,
    connect,
    sql_path,
    sql_text,
)
from netexplorer.reading.vocabulary.headers import NAME_KEYS

MAGIC = b"PAR1"
_FRACTIONS = ("float", "double", "decimal")
# A DataFrame's column of objects is written as text. This note says that they were numbers.
_HOLDS_NUMBERS = "netexplorer: numbers"


def open_table(file: File, scratch: Path) -> Table | None:
    source = f"read_parquet({sql_path(file.path)}, hive_partitioning = false)"
    with connect(scratch) as database:
        try:
            relation = database.sql(f"FROM {source}")
        except duckdb.Error:
            raise NetExplorerError(
                f"{file.name} is a Parquet file that is damaged or incomplete. Export it again."
            ) from None
        names, kinds = relation.columns, [kind.id for kind in relation.types]
        texts = (
            f"{_as_text(f'#{at + 1}', kind)} AS c{at}" for at, kind in enumerate(relation.types)
        )
        query = f"SELECT {', '.join(texts)} FROM {source}"
        sample = database.sql(f"{query} LIMIT {SAMPLE_ROWS}").fetchall()
        noted = database.sql(
            f"SELECT decode(key) FROM parquet_kv_metadata({sql_path(file.path)}) "
            f"WHERE value = '{_HOLDS_NUMBERS}'"
        ).fetchall()
        [(rows,)] = database.sql(f"SELECT count(*) FROM {source}").fetchall()
    if not rows:
        return None
    has_header = names != [str(at) for at in range(len(names))]
    return Table(
        file,
        "a table with typed columns; a line is a row",
        names if has_header else [f"column {at + 1}" for at in range(len(names))],
        has_header,
        [[cell or "" for cell in row] for row in sample],
        direct=query,
        expected_rows=rows,
        number_columns=frozenset(
            at for at, kind in enumerate(kinds) if kind in _FRACTIONS or (str(at),) in noted
        ),
    )


def plain_rows(file: File, scratch: Path) -> list[list[str]]:
    """The header and every row of a small table."""
    if not (table := open_table(file, scratch)):
        return []
    return [table.columns, *(list(row.fields) for row in rows_of(table, scratch))]


def rows_of(table: Table, scratch: Path) -> Iterator[Row]:
    """Of any table. Parquet alone has no `rows` of its own."""
    if table.rows:
        yield from table.rows()
        return
    with connect(scratch) as database:
        result, line = database.execute(str(table.direct)), 0
        while rows := result.fetchmany(SAMPLE_ROWS):
            for row in rows:
                line += 1
                yield Row(line, [cell or "" for cell in row])


def _as_text(column: str, typed: Any) -> str:
    kind = str(typed)
    if typed.id == "list":
        separator, item = sql_text(LIST_SEPARATOR), _as_text("item", typed.child)
        items = f"list_transform({column}, lambda item: {item})"
        return f"array_to_string({items}, {separator}) || {separator}"
    parts = dict(typed.children) if typed.id == "struct" else {}
    if key := next((key for key in NAME_KEYS if key in parts), None):
        return _as_text(f"struct_extract({column}, '{key}')", parts[key])
    if kind in ("FLOAT", "DOUBLE"):  # a gap in a column of ids turns 7 into 7.0
        return rf"nullif(regexp_replace({column}::VARCHAR, '\.0$', ''), 'nan')"
    if typed.id == "decimal":  # warehouses keep whole ids as DECIMAL(38, 9) and the like
        return rf"regexp_replace({column}::VARCHAR, '\.0+$', '')"
    return f"try(decode({column}))" if kind == "BLOB" else f"{column}::VARCHAR"


def from_frame(frame: pd.DataFrame, scratch: Path) -> File:
    import pyarrow.parquet as pq

    if any(frame.index.names) or isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_to_arrow(frame.iloc[:, at]) for at in range(frame.shape[1])]
    path = new_path(scratch)
    if columns:
        notes = {
            str(at): _HOLDS_NUMBERS
            for at in range(len(columns))
            if infer_dtype(frame.iloc[:SAMPLE_ROWS, at])
            in ("decimal", "floating", "mixed-integer-float")
        }
        table = pa.table(columns, names=[*map(str, frame.columns)], metadata=notes)
        pq.write_table(table, path, compression="none")
    return File("the DataFrame", path)


def _to_arrow(column: pd.Series) -> pa.Array:
    if column.dtype != object and not isinstance(column.dtype, pd.PeriodDtype):
        try:
            return pa.array(column, from_pandas=True)
        except (pa.ArrowException, OverflowError):
            pass
    return pa.array([_cell_text(value) for value in column], pa.string())


def _cell_text(value: Any) -> str | None:
    if pd.api.types.is_list_like(value):
        return LIST_SEPARATOR.join([*map(_plain_text, value), ""])
    return None if pd.isna(value) else _plain_text(value)


def _plain_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():  # a gap in a column turns 7 into 7.0
        return str(value).removesuffix(".0")
    if isinstance(value, Decimal) and value.is_finite() and value.adjusted() < 100:
        whole = value.to_integral_value()
        return f"{whole:f}" if whole == value else str(value)
    return str(value)
