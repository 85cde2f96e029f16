"""The one pass over the files. DuckDB streams the rows; they are kept on disk as numbers."""

import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from shutil import rmtree

import duckdb
import numpy as np
import pyarrow as pa

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.reading.columns import Layout
from netexplorer.reading.dictionary import Dictionary
from netexplorer.reading.formats.delimited import COMMENT_PATTERN
from netexplorer.reading.report import Skip
from netexplorer.reading.table import Progress, Table, connect
from netexplorer.reading.times import Kind, number_sql, time_columns

BATCH_ROWS = 1_000_000
_NUMBERS_SAMPLED = 2_000
_MIDNIGHT = r"[T ]+(00?:00(:00(\.0+)?)?|12:00(:00)? AM)$"


@dataclass(frozen=True)
class Batch:
    """Consecutive rows of one table. Texts are replaced by their number in a dictionary."""

    table: int
    first_row: int
    sender: Ints
    recipient: Ints
    kind: Ints
    value: Floats
    day: Ints
    clock: Ints
    count: Floats  # empty without a count column
    problem: Ints


class _Irregular(Exception):
    """DuckDB cannot read a table in place."""


class Scan:
    def __init__(
        self, tables: list[Table], layouts: list[Layout], scratch: Path, progress: Progress
    ) -> None:
        self.layouts = layouts
        self.table_rows = [0] * len(tables)
        self._folder = Path(tempfile.mkdtemp(dir=scratch))
        self._stored: list[tuple[int, int, Path]] = []
        self._names, self._days, self._clocks = Dictionary(), Dictionary(), Dictionary()
        self.is_sender: Flags = np.zeros(0, dtype=bool)
        self._numbers: list[Floats] = [np.empty(0)]
        self._number_rows = self._timed_rows = 0
        try:
            self._read(tables, scratch, progress)
        except BaseException:
            self.discard()
            raise
        self.cells, self.days, self.clocks = (
            dictionary.texts() for dictionary in (self._names, self._days, self._clocks)
        )
        self.number_sample = np.concatenate(self._numbers)
        self.mostly_numbers = 2 * self._number_rows > self._timed_rows

    def _read(self, tables: list[Table], scratch: Path, progress: Progress) -> None:
        with connect(scratch) as database:
            for index, (table, layout) in enumerate(zip(tables, self.layouts, strict=True)):
                query = _message_query(table.query(scratch, progress), table, layout)
                try:
                    for batch in database.sql(query).to_arrow_reader(BATCH_ROWS):
                        self._store(index, batch)
                        done = sum(self.table_rows)
                        expected = max(sum(each.expected_rows for each in tables), done, 1)
                        progress(done / expected, f"Reading: {done:,} rows")
                except (duckdb.Error, pa.ArrowException, OSError) as error:
                    if table.direct and table.rows:
                        raise _Irregular from error
                    raise

    def _store(self, table: int, batch: pa.RecordBatch) -> None:
        if not batch.num_rows:
            return
        kind, value, problem = (_numbers(batch, name) for name in ("kind", "value", "problem"))
        sender, recipient = (_encode(self._names, batch, name) for name in ("sender", "recipient"))
        written = batch.filter(kind == Kind.WRITTEN)
        day, clock = _encode(self._days, written, "day"), _encode(self._clocks, written, "clock")
        count = _numbers(batch, "count") if "count" in batch.schema.names else np.empty(0)
        self.is_sender = np.pad(self.is_sender, (0, len(self._names) - len(self.is_sender)))
        self.is_sender[sender] = True
        numbers = value[(kind == Kind.NUMBER) & (np.abs(value) < 1e30) & (problem == 0)]
        self._number_rows += len(numbers)
        self._timed_rows += int(np.count_nonzero(problem == 0))
        self._numbers.append(numbers[:: 1 + len(numbers) // _NUMBERS_SAMPLED].copy())

        path = self._folder / str(len(self._stored))
        with path.open("wb") as stream:
            for column in (sender, recipient, kind, value, day, clock, count, problem):
                np.save(stream, column)
        self._stored.append((table, self.table_rows[table], path))
        self.table_rows[table] += batch.num_rows

    def batches(self) -> Iterator[Batch]:
        for table, first_row, path in self._stored:
            with path.open("rb") as stream:
                yield Batch(table, first_row, *(np.load(stream) for _ in range(8)))

    def cell_uses(self) -> Ints:
        uses = np.zeros(len(self.cells), dtype=np.int64)
        for batch in self.batches():
            uses += np.bincount(np.append(batch.sender, batch.recipient), minlength=len(uses))
        return uses

    def discard(self) -> None:
        rmtree(self._folder, ignore_errors=True)


def scan_tables(
    tables: list[Table], layouts: list[Layout], scratch: Path, progress: Progress
) -> Scan:
    try:
        return Scan(tables, layouts, scratch, progress)
    except _Irregular:
        # Files of one export tend to share their faults; staging all spares a retry for each.
        for table in tables:
            table.direct = None if table.rows else table.direct
        return Scan(tables, layouts, scratch, progress)


def _numbers(batch: pa.RecordBatch, name: str) -> np.ndarray:
    return np.asarray(batch[name].to_numpy(zero_copy_only=False))


def _encode(dictionary: Dictionary, batch: pa.RecordBatch, name: str) -> Ints:
    return dictionary.encode(batch[name], _numbers(batch, f"{name}_hash"))


def _message_query(query: str, table: Table, layout: Layout) -> str:
    sender, recipient, time = (f"c{at}" for at in (layout.source, layout.target, layout.time))
    moment = time
    if layout.time_of_day is not None:
        day = f"regexp_replace(trim({time}), '{_MIDNIGHT}', '')"
        moment = f"{day} || ' ' || nullif(trim(c{layout.time_of_day}), '')"
    count = "" if layout.count is None else f", {number_sql(f'c{layout.count}')} AS count"
    cells = ", ".join(f"c{at}" for at in layout.roles.values())
    # A stray separator before the time would have made it unreadable; one after it does no harm.
    harmless = Skip.SURPLUS if layout.time == max(layout.roles.values()) else 0
    comment = (
        f"(c0 < '&' AND regexp_matches(c0, '{COMMENT_PATTERN}'))" if table.has_comments else "false"
    )
    messages = time_columns(
        f"""SELECT coalesce({sender}, '') AS sender, coalesce({recipient}, '') AS recipient,
            {moment} AS t {count},
            CASE WHEN problem NOT IN (0, {harmless}) THEN problem
                 WHEN {comment} THEN {Skip.COMMENT}
                 WHEN coalesce({time}, '') >= '!' THEN 0
                 WHEN trim(concat({cells})) = '' THEN {Skip.EMPTY}
                 ELSE 0 END::TINYINT AS problem
        FROM ({query})"""
    )
    hashes = (f'hash("{text}") AS {text}_hash' for text in ("sender", "recipient", "day", "clock"))
    return f"SELECT *, {', '.join(hashes)} FROM ({messages})"
