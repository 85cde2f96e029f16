"""SQLite databases. The file is never written to, and its views are not trusted."""

import math
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.archives import unpacked_limit
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.table import SAMPLE_ROWS, Likeness, Row, Table
from netexplorer.reading.formats.workbook import chosen_part, part_choices
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten

MAGIC = b"SQLite format 3\0"
_LISTING = r"""SELECT name FROM sqlite_master WHERE type IN ('table', 'view')
    AND name NOT LIKE 'sqlite\_%' ESCAPE '\' AND sql NOT LIKE 'CREATE VIRTUAL%'"""
_LONGEST_BINARY_ID = 256
# One call of some others, such as replace, can run for hours and cannot be interrupted.
_FUNCTIONS = """abs avg coalesce count date datetime group_concat hex ifnull iif julianday length
    like lower max min nullif round strftime substr substring sum time total typeof unixepoch
    upper"""


def open_table(file: File, options: ReadOptions, log_likeness: Likeness) -> Table | None:
    with closing(Database(file)) as database:
        names = database.tables
        if wanted := chosen_part(file, "table", names, options):
            return _table(database, wanted, names)
        if len(names) > limits.MAX_DATABASE_TABLES:
            raise NetExplorerError(
                f"{file.name} has more than {limits.MAX_DATABASE_TABLES:,} tables. "
                "Name the table that holds the log."
            )
        tables, faults = {}, []
        for name in names:
            try:
                if table := _table(database, name, names):
                    tables[name] = table
            except NetExplorerError as fault:
                faults.append(fault)
    if faults and not any(map(log_likeness, tables.values())):
        raise faults[0]
    chosen = _likeliest(file, tables, log_likeness)
    if chosen:
        chosen.notices += [Notice(str(fault)) for fault in faults[:3]]
    return chosen


def _likeliest(file: File, tables: dict[str, Table], log_likeness: Likeness) -> Table | None:
    if len(tables) < 2:
        return next(iter(tables.values()), None)
    likeness = {name: log_likeness(table) for name, table in tables.items()}
    most = max(likeness.values())
    best = [name for name in tables if likeness[name] == most]
    if len(best) > 1:
        if file.is_member and not most:
            return None
        raise NetExplorerError(
            f"{file.name} has several tables, and none is clearly the log: "
            f"{shorten(', '.join(best), 300)}. Choose one.",
            part_choices("table", best),
        )
    if others := [name for name in tables if 0 < likeness[name] < most]:
        text = f"Only the table {shorten(best[0])!r} of {file.name} was read; others may be logs."
        tables[best[0]].notices.append(Notice(text, part_choices("table", others)))
    return tables[best[0]]


def _table(database: "Database", name: str, names: list[str]) -> Table | None:
    file, columns = database.file, database.columns(name)
    sample = [list(row.fields) for row in islice(database.rows(name, columns), SAMPLE_ROWS)]

    def rows() -> Iterator[Row]:
        with closing(Database(file)) as again:
            yield from again.rows(name, columns)

    if not sample:
        return None
    return Table(
        file,
        f"table {shorten(name)!r} of an SQLite database; a line is a row",
        columns,
        True,
        sample,
        rows=rows,
        expected_rows=file.size // 100,
        sheets=names,
        sheet_option="table",
        notices=journal_notices(file),
        number_columns=database.number_columns(name, columns),
    )


def journal_notices(file: File) -> list[Notice]:
    with suppress(OSError):
        if Path(f"{file.path}-wal").stat().st_size:
            text = (
                f"The newest rows may be missing: they wait in {file.name}-wal, which is not "
                "read. Close the program that uses the database, and read it again."
            )
            return [Notice(text)]
    return []


class Database:
    """A connection with one allowance of time, since a view can compute without end."""

    def __init__(self, file: File) -> None:
        self.file, self._subject = file, file.name
        self._seconds_left = limits.DATABASE_SECONDS * (1 + file.size / 10**7)
        self._deadline = math.inf
        page_size = int.from_bytes(file.head(18)[16:])
        if page_size and file.size % page_size:  # SQLite would fill the last page with empty rows
            raise self._unreadable("it is cut off")
        address = f"{file.path.absolute().as_uri()}?mode=ro&immutable=1"
        try:
            self._connection = sqlite3.connect(address, uri=True, check_same_thread=False)
        except sqlite3.Error as error:
            raise self._unreadable(error) from None
        self._connection.text_factory = lambda text: text.decode(errors="replace")
        self._connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.MAX_LINE_LENGTH)
        self._connection.set_authorizer(_authorize)
        self._connection.set_progress_handler(lambda: time.monotonic() > self._deadline, 500)

    def close(self) -> None:
        self._connection.close()

    @cached_property
    def tables(self) -> list[str]:
        return [str(name) for (name,) in self.run(_LISTING)]

    def _names_in(self, table: str) -> set[str]:
        is_there = table.lower() in map(str.lower, self.tables)
        return {name.lower() for name in self.columns(table)} if is_there else set()

    def has(self, table: str, columns: list[str]) -> bool:
        return {*map(str.lower, columns)} <= self._names_in(table)

    def select(self, table: str, columns: str) -> Iterator[list[str]]:
        """Versions of a program differ, so a missing column is empty and a table has no rows."""
        if present := self._names_in(table):
            wanted = columns.lower().split()
            there = [name for name in wanted if name in present or name == "rowid"]
            for row in self.rows(table, there) if there else ():
                cells = dict(zip(there, row.fields, strict=True))
                yield [cells.get(name, "") for name in wanted]

    def columns(self, table: str) -> list[str]:
        self._subject = f"The table {shorten(table)!r} of {self.file.name}"
        cursor = self._timed(self._connection.execute, f"SELECT * FROM {_quoted(table)} LIMIT 0")
        return [column[0] for column in cursor.description]

    def number_columns(self, table: str, columns: list[str]) -> frozenset[int]:
        """Any column may hold any type, so the first rows are asked."""
        kinds = ", ".join(f"typeof({_quoted(column)})" for column in columns)
        rows = self.run(f"SELECT {kinds} FROM {_quoted(table)} LIMIT {SAMPLE_ROWS}")
        return frozenset(at for at, held in enumerate(zip(*rows, strict=True)) if "real" in held)

    def rows(self, table: str, columns: list[str]) -> Iterator[Row]:
        self._subject = f"The table {shorten(table)!r} of {self.file.name}"
        cells = ", ".join(
            f"CASE WHEN typeof({c}) = 'blob' AND length({c}) > {_LONGEST_BINARY_ID} "
            f"THEN NULL ELSE {c} END"
            for c in map(_quoted, columns)
        )
        room = unpacked_limit(self.file.size)
        for line, values in enumerate(self.run(f"SELECT {cells} FROM {_quoted(table)}"), 1):
            fields = [*map(_cell_text, values)]
            room -= sum(map(len, fields)) + 20
            if room < 0:
                raise self._unreadable("it gives far more than the file holds")
            yield Row(line, fields)

    def run(self, query: str) -> Iterator[tuple[Any, ...]]:
        cursor = self._timed(self._connection.execute, query)
        while rows := self._timed(cursor.fetchmany, 20):
            yield from rows

    def _timed(self, call: Any, argument: Any) -> Any:
        self._deadline = time.monotonic() + self._seconds_left
        try:
            return call(argument)
        except (sqlite3.Error, ValueError) as error:
            is_late = time.monotonic() > self._deadline
            raise self._unreadable("it takes too long" if is_late else error) from None
        finally:
            self._seconds_left = self._deadline - time.monotonic()

    def _unreadable(self, cause: object) -> NetExplorerError:
        return NetExplorerError(
            f"{self._subject} cannot be read: {shorten(str(cause), 100)}. "
            "Copy the database again, or export the log from it as CSV."
        )


def _authorize(action: int, _: str | None, function: str | None, *where: str | None) -> int:
    allowed = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ) or (
        action == sqlite3.SQLITE_FUNCTION and str(function).lower() in _FUNCTIONS.split()
    )
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _cell_text(value: Any) -> str:
    if isinstance(value, bytes):
        text = value.decode(errors="replace")
        return text if text.isprintable() and "\ufffd" not in text else value.hex()
    if isinstance(value, float):  # a REAL column turns the id 7 into 7.0
        return str(value).removesuffix(".0")
    return "" if value is None else str(value)
