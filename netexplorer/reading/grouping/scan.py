"""The one pass over the files. DuckDB streams the rows; they are kept on disk as numbers."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from shutil import rmtree
from typing import NamedTuple

import duckdb
import numpy as np
import pyarrow as pa

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.formats.table import Progress, Table, connect
from netexplorer.reading.grouping.dictionary import Dictionary
from netexplorer.reading.grouping.query import END, message_query, uniform_times
from netexplorer.reading.grouping.stream import stream_rows
from netexplorer.reading.grouping.traits import Traits
from netexplorer.reading.report import Skip
from netexplorer.reading.steps.direction import Direction
from netexplorer.reading.steps.filter import Filter
from netexplorer.reading.values.counts import CountEvidence
from netexplorer.reading.values.times import Kind, cut_written

_NUMBERS_SAMPLED = 2_000


class RawTimes(NamedTuple):
    kind: Ints
    value: Floats
    day: Ints  # for each WRITTEN row only
    clock: Ints


class RawAmounts(NamedTuple):
    with_point: Floats
    with_comma: Floats
    frame: Ints  # what stands around the digits, as its number in `Scan.amount_frames`


@dataclass(frozen=True)
class Batch:
    """Consecutive rows of one table. Texts are replaced by their number in a dictionary."""

    table: int
    first_row: int
    sender: Ints
    recipient: Ints
    start: RawTimes
    end: RawTimes | None
    links: dict[str, Ints]  # by role
    counts: Floats  # as read with a decimal point, and with a comma; empty without such a column
    problem: Ints
    amounts: RawAmounts | None = None


class Amendment(NamedTuple):
    """What comparing the files with each other has changed."""

    copies: Ints  # rows, counted through all tables, in rising order
    conversations: Ints  # the number that each now has

    def applied(self, batch: Batch, first_row: int) -> Batch:
        low, high = np.searchsorted(self.copies, [first_row, first_row + len(batch.sender)])
        batch.problem[self.copies[low:high] - first_row] = Skip.DUPLICATE
        if "conversation" in batch.links:
            batch.links["conversation"] = self.conversations[batch.links["conversation"]]
        return batch


class _Irregular(Exception):
    """DuckDB cannot read a table in place."""


class Scan:
    def __init__(
        self, tables: list[Table], layouts: list[Layout], scratch: Path, progress: Progress
    ) -> None:
        self.tables, self.layouts, self.count_evidence = tables, layouts, CountEvidence()
        self.table_rows = [0] * len(tables)
        self._folder = Path(tempfile.mkdtemp(dir=scratch))
        self._stored: list[tuple[int, int, list[str], Path]] = []
        self._names, self._days, self._clocks = Dictionary(), Dictionary(), Dictionary()
        ids = Dictionary()
        self.dictionaries = {
            "message_id": ids,
            "reply_to": ids,
            "replied_author": self._names,
            "mentioned": self._names,
            "conversation": Dictionary(),
            "text": Dictionary(),
        }
        self.amount_frames = Dictionary()
        self.traits: defaultdict[str, Traits] = defaultdict(Traits)
        self.is_sender: Flags = np.zeros(0, dtype=bool)
        self.is_recipient: Flags = np.zeros(0, dtype=bool)
        self._numbers: list[Floats] = [np.empty(0)]
        self._number_rows = self._timed_rows = 0
        self.has_iso_dates = False
        self._filter, self._direction = Filter(), Direction()
        try:
            self._read(scratch, progress)
            self.notices = [*self._filter.finish(), *self._direction.finish()]
        except BaseException:
            self.discard()
            raise
        self.cells, self.days, self.clocks = (
            dictionary.texts() for dictionary in (self._names, self._days, self._clocks)
        )
        self.number_sample = np.concatenate(self._numbers)
        self.mostly_numbers = 2 * self._number_rows > self._timed_rows
        self.amendment: Amendment | None = None
        # A table without a column for it is one conversation, numbered after the named ones.
        named = len(self.dictionaries["conversation"])
        self.table_conversations: Ints = named + np.arange(len(tables))

    def _read(self, scratch: Path, progress: Progress) -> None:
        with connect(scratch) as database, database.cursor() as cutter:
            for index, (table, layout) in enumerate(zip(self.tables, self.layouts, strict=True)):
                query = message_query(table.query(scratch, progress), table, layout)
                try:
                    with closing(
                        stream_rows(database, query, uniform_times(table, layout))
                    ) as stream:
                        for batch, times in stream:
                            self._store(index, batch, times, cutter)
                            self._tell(progress)
                except (duckdb.Error, pa.ArrowException, OSError) as error:
                    if table.direct and table.rows:
                        raise _Irregular from error
                    raise

    def _tell(self, progress: Progress) -> None:
        done = sum(self.table_rows)
        expected = max(sum(each.expected_rows for each in self.tables), done, 1)
        progress(done / expected, f"Reading: {done:,} rows")

    def _store(
        self,
        table: int,
        batch: pa.RecordBatch,
        times: pa.RecordBatch,
        cutter: duckdb.DuckDBPyConnection,
    ) -> None:
        if not batch.num_rows:
            return
        layout = self.layouts[table]
        problem = self._filter.apply(layout, batch, _numbers(batch, "problem"))
        start = self._times(cutter, times)
        kind, value = start.kind, start.value
        sender, recipient = (_encode(self._names, batch, name) for name in ("sender", "recipient"))
        end = () if layout.until is None else self._times(cutter, batch, END)
        links = {
            role: _encode(dictionary, batch, role)
            for role, dictionary in self.dictionaries.items()
            if role in layout.roles
        }
        self._note_attributes(layout, batch, sender, recipient)
        ends = sender, recipient
        sender, recipient, problem = self._direction.apply(layout, batch, ends, problem)
        counts = np.empty((2, 0))
        if "with_point" in batch.schema.names:
            counts = np.array([_numbers(batch, "with_point"), _numbers(batch, "with_comma")])
            self.count_evidence.add(*counts[:, problem == 0])
        amounts: tuple[np.ndarray, ...] = ()
        if layout.amount is not None:
            readings = (_numbers(batch, f"amount_with_{mark}") for mark in ("point", "comma"))
            amounts = *readings, _encode(self.amount_frames, batch, "amount_frame")
        if new := len(self._names) - len(self.is_sender):
            self.is_sender = np.pad(self.is_sender, (0, new))
            self.is_recipient = np.pad(self.is_recipient, (0, new))
        self.is_sender[sender] = self.is_recipient[recipient] = True
        for role in links.keys() & {"mentioned", "replied_author"}:
            self.is_recipient[links[role]] = True
        numbers = value[(kind == Kind.NUMBER) & (problem == 0)]
        numbers = numbers[np.abs(numbers) < 1e30]
        self._number_rows += len(numbers)
        self._timed_rows += int(np.count_nonzero(problem == 0))
        self.has_iso_dates |= bool(((kind == Kind.LOCAL) & (problem == 0)).any())
        self._numbers.append(numbers[:: 1 + len(numbers) // _NUMBERS_SAMPLED].copy())

        path = self._folder / str(len(self._stored))
        with path.open("wb") as stream:
            columns = sender, recipient, counts, problem, *start, *end, *links.values(), *amounts
            for column in columns:
                np.save(stream, column)
        self._stored.append((table, self.table_rows[table], list(links), path))
        self.table_rows[table] += batch.num_rows

    def _note_attributes(self, layout: Layout, batch: pa.RecordBatch, *ends: Ints) -> None:
        for at, attribute in enumerate(layout.attributes):
            for side, cells in zip(("source", "target"), ends, strict=True):
                if (name := f"{side}_{at}") in batch.schema.names:
                    self.traits[attribute.name].add(
                        cells, batch[name], _numbers(batch, f"{name}_hash")
                    )

    def _times(
        self, cutter: duckdb.DuckDBPyConnection, batch: pa.RecordBatch, prefix: str = ""
    ) -> RawTimes:
        days = clocks = np.empty(0, np.int32)
        if len(written := batch[f"{prefix}written"].drop_null()):
            distinct = written.dictionary_encode()
            cut, codes = cut_written(cutter, distinct.dictionary), distinct.indices.to_numpy()
            days = _encode(self._days, cut, "day")[codes]
            clocks = _encode(self._clocks, cut, "clock")[codes]
        kind, value = (_numbers(batch, prefix + name) for name in ("kind", "value"))
        return RawTimes(kind, value, days, clocks)

    def batches(self) -> Iterator[Batch]:
        done = 0
        for batch in self._as_read():
            yield self.amendment.applied(batch, done) if self.amendment else batch
            done += len(batch.sender)

    def _as_read(self) -> Iterator[Batch]:
        for table, first_row, roles, path in self._stored:
            with path.open("rb") as stream:
                sender, recipient, counts, problem = (np.load(stream) for _ in range(4))
                start = RawTimes(*(np.load(stream) for _ in RawTimes._fields))
                lasts = self.layouts[table].until is not None
                end = RawTimes(*(np.load(stream) for _ in RawTimes._fields)) if lasts else None
                links = {role: np.load(stream) for role in roles}
                amounts = None
                if self.layouts[table].amount is not None:
                    amounts = RawAmounts(*(np.load(stream) for _ in RawAmounts._fields))
            yield Batch(
                table, first_row, sender, recipient, start, end, links, counts, problem, amounts
            )

    @property
    def has_amounts(self) -> bool:
        return any(layout.amount is not None for layout in self.layouts)

    def weights(self, batch: Batch) -> Floats:
        """How many rows of the log each row stands for."""
        return np.broadcast_to(1.0, len(batch.sender))

    def cell_uses(self) -> Ints:
        uses = np.zeros(len(self.cells), dtype=np.int64)
        for batch in self.batches():
            cells = np.array([batch.sender, batch.recipient])
            if self.amendment:
                cells = cells[:, batch.problem != Skip.DUPLICATE]
            uses += np.bincount(cells.ravel(), minlength=len(uses))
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
