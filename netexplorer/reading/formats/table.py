"""Every format ends as a Table: columns of text that DuckDB can scan."""

import glob
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
import pyarrow as pa

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File, new_path
from netexplorer.reading.formats.known import Known
from netexplorer.reading.report import Notice, Skip

SAMPLE_ROWS = 400
# Joins the items of a real list (JSON, Parquet, mail headers), so that none is split again.
LIST_SEPARATOR = "\x1f"
# In a table of several files, the lines of the n-th are numbered from n times this.
LINES_PER_PART = 10**10
_STAGE_CELLS = 300_000

Progress = Callable[[float, str], object]
# How much a table looks like a log, from 0 on. It chooses among the sheets or tables of a file.
Likeness = Callable[["Table"], int]


def no_progress(share: float, text: str) -> None:
    pass


class Row(NamedTuple):
    line: int
    fields: Sequence[str]
    problem: int = 0


@dataclass(eq=False)
class Table:
    """`direct` is a query that reads the file in place. If there is none, or DuckDB finds the file
    irregular, `rows` are staged as Parquet instead. Either way the columns are c0, c1, ..."""

    file: File
    description: str
    columns: list[str]
    has_header: bool
    sample: list[list[str]]
    direct: str | None = None
    rows: Callable[[], Iterator[Row]] | None = None
    first_line: int = 1
    has_comments: bool = False
    has_decimal_points: bool = True  # so that 1.125 is not suspected of being 1125
    number_columns: frozenset[int] = frozenset()  # those that the file stores as numbers
    is_ragged: bool = False  # cut at spaces, into rows of many lengths
    expected_rows: int = 0
    sheets: list[str] = field(default_factory=list)
    sheet_option: str = "sheet"  # the option that chooses among them
    notices: list[Notice] = field(default_factory=list)
    parts: list[File] = field(default_factory=list)  # if it is made of several files
    known: Known | None = None
    remarks: list[str] = field(default_factory=list)  # the titles and comments above it
    later_rows: Callable[[], list[list[str]]] | None = None  # more samples, from all over
    has_owner: bool = False  # its reader has named the owner already
    owner_column: int | None = None  # one that was added for them
    _staged: str | None = None

    def __post_init__(self) -> None:
        width = len(self.columns)
        if width > limits.MAX_COLUMNS:
            raise too_many_columns(self.file)
        self.sample = [[*map(str.strip, r[:width]), *[""] * (width - len(r))] for r in self.sample]

    @property
    def files(self) -> list[File]:
        return self.parts or [self.file]

    def place(self, line: int) -> tuple[str, int]:
        """The name of the file that has this line of the table, and the line in that file."""
        part, line = divmod(line, LINES_PER_PART)
        return self.files[part].name, line

    def values(self, column: int) -> list[str]:
        """The sample's non-empty values in one column."""
        return [row[column] for row in self.sample if row[column]]

    def query(self, scratch: Path, progress: Progress = no_progress) -> str:
        """The columns, with `problem` (a Skip or 0), `rest` (surplus fields) and `line`.

        `line` is NULL where it follows from the row's position.
        """
        if self.direct:
            return f"SELECT *, 0 AS problem, '' AS rest, NULL::BIGINT AS line FROM ({self.direct})"
        if not self._staged:
            path = self._stage(new_path(scratch), progress)
            self._staged = f"FROM read_parquet({sql_path(path)}, hive_partitioning = false)"
        return self._staged

    def _stage(self, path: Path, progress: Progress) -> Path:
        import pyarrow.parquet as pq

        assert self.rows is not None
        width, rows, staged = len(self.columns), self.rows(), 0
        texts = [(f"c{column}", pa.string()) for column in range(width)]
        schema = pa.schema([*texts, ("rest", "string"), ("problem", "int8"), ("line", "int64")])
        with pq.ParquetWriter(path, schema, compression="none") as writer:
            while (columns := _columns(islice(rows, _STAGE_CELLS // width), width))[0]:
                writer.write(pa.table(columns, schema=schema))
                staged += len(columns[0])
                share = staged / max(self.expected_rows, staged + 1)
                progress(share, f"Preparing: {staged:,} rows")
        self.expected_rows = staged
        return path

    def lines_follow_rows(self, rows: int) -> bool:
        """False if blank lines or line breaks in quotes put line numbers ahead of row numbers."""
        if not (self.direct and self.rows):
            return True
        breaks, last = 0, b""
        for last in self.file.blocks():
            breaks += last.count(b"\n")
        trailing = last[len(last.rstrip(b"\r\n")) :].count(b"\n")
        return breaks - trailing + 1 == self.first_line - 1 + rows


def _columns(rows: Iterator[Row], width: int) -> list[list[Any]]:
    """By way of one flat list: holding the rows themselves keeps the garbage collector busy."""
    cells: list[Any] = []
    for line, fields, problem in rows:
        rest = ""
        if len(fields) != width:
            rest = ",".join(fields[width:]).strip(", ")
            fields = [*fields[:width], *[""] * (width - len(fields))]
        cells += fields
        cells += rest, problem or (Skip.SURPLUS if rest else 0), line
    return [cells[at :: width + 3] for at in range(width + 3)]


def connect(scratch: Path) -> duckdb.DuckDBPyConnection:
    database = duckdb.connect(
        config={"autoinstall_known_extensions": False, "temp_directory": str(scratch / "spill")}
    )
    database.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
    database.execute("SET enable_external_file_cache = false")
    # Room to read ahead while Python is busy with the batch before.
    database.execute("SET max_streaming_buffer_size = '128MB'")
    return database


def shown_cell(cell: str) -> str:
    return cell.strip(LIST_SEPARATOR).replace(LIST_SEPARATOR, "; ")


def sql_text(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def sql_path(path: Path) -> str:
    return sql_text(glob.escape(str(path)))


def too_many_columns(file: File) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name} has more than {limits.MAX_COLUMNS:,} columns. "
        "Export only the sender, the recipient and the time."
    )


def line_too_long(file: File, line: int) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name}: line {line:,} is longer than {limits.MAX_LINE_LENGTH:,} characters. "
        "Export the log with one message on each line, and without attachments."
    )
