"""MessageLog: open files that can be read again and again with other options."""

import hashlib
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, Self

import duckdb
import pandas as pd
import pyarrow as pa

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.bystanders import left_out_notices, open_tables
from netexplorer.reading.columns.layout import find_layouts
from netexplorer.reading.files.archives import Unpacker
from netexplorer.reading.files.file import File, as_file, as_path
from netexplorer.reading.files.folders import Folder, open_folder
from netexplorer.reading.files.scratch import Scratch
from netexplorer.reading.formats.owner import with_owner
from netexplorer.reading.formats.parquet import from_frame
from netexplorer.reading.formats.table import Progress, Table, no_progress
from netexplorer.reading.grouping.messages import Screener
from netexplorer.reading.grouping.passes import group_messages
from netexplorer.reading.grouping.row_finder import RowFinder
from netexplorer.reading.grouping.rows_behind import rows_behind
from netexplorer.reading.grouping.scan import Scan, scan_tables
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.overlap.account import (
    renaming_notices,
    require_known_chats,
    uncounted_notices,
)
from netexplorer.reading.overlap.survey import SURVEY_OPTIONS, Survey, may_overlap
from netexplorer.reading.report import Notice, SkippedRow, shorten


class MessageLog:
    """Temporary copies live in one private folder, removed on `close` or with this object."""

    def __init__(self, sources: Any) -> None:
        self._folder = Scratch()
        self.scratch = self._folder.path
        self._lock = threading.RLock()
        self._tables: tuple[object, list[Table], list[Notice]] | None = None
        self._scan: tuple[object, Scan, RowFinder] | None = None
        self._survey: tuple[object, Survey] | None = None
        self._notices: list[Notice] = []
        try:
            with self.explaining_errors():
                self.originals = [self._original(s) for s in _as_list(sources)]
                self.files = [part for file in self.originals for part in self._unpack(file)]
        except BaseException:
            self.close()
            raise

    def _original(self, source: Any) -> File | Folder:
        if isinstance(source, str | os.PathLike) and source != "" and as_path(source).is_dir():
            return open_folder(as_path(source), self.scratch)
        convert = from_frame if isinstance(source, pd.DataFrame) else as_file
        return convert(source, self.scratch)

    def _unpack(self, original: File | Folder) -> list[File]:
        unpacker = Unpacker(original, self.scratch)
        files = unpacker.files()
        self._notices += left_out_notices(unpacker.left_out)
        return files

    def close(self) -> None:
        self._folder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        more = len(self.originals) - 1
        return self.originals[0].name + (f" and {more} more" if more else "")

    @property
    def original_names(self) -> tuple[str, ...]:
        return tuple(file.name for file in self.originals)

    @cached_property
    def sha256(self) -> str:
        """One file's SHA-256; for several, that of their sorted digests, one on each line."""
        with self.explaining_errors():
            digests = sorted(file.sha256() for file in self.originals)
        return (
            digests[0]
            if len(digests) == 1
            else hashlib.sha256("\n".join(digests).encode()).hexdigest()
        )

    def tables(self, options: ReadOptions) -> list[Table]:
        with self.explaining_errors():
            return self._opened(options)[0]

    def activity(self, options: ReadOptions, progress: Progress = no_progress) -> Activity:
        """The files are read again only if the sheet, the encoding or the columns have changed."""
        with self.explaining_errors():
            scan, finder = self._scanned(options, progress)
            notices = [*self._overlap_notices(options), *self._notices, *self._opened(options)[1]]
            return group_messages(scan, finder, notices, options, progress)

    def scan(self, options: ReadOptions) -> Scan:
        with self.explaining_errors():
            return self._scanned(options, no_progress)[0]

    def skipped_rows(self, options: ReadOptions) -> pd.DataFrame:
        """Every skipped row, with its file, its line and the reason."""
        with self.explaining_errors():
            scan, finder = self._scanned(options, no_progress)
            skips = Skips(keep=None)
            for rows in Screener(scan, options).rows():
                skips.add(rows)
            return pd.DataFrame(list(finder.every_row(skips)), columns=SkippedRow._fields)

    def rows_behind(self, options: ReadOptions, first: str, second: str) -> pd.DataFrame:
        """The rows that were counted between two nodes, either way round, in the order of time.

        The columns are "from" and "to", which name the nodes; the files' own; "file" and "line".
        """
        with self.explaining_errors():
            scan, finder = self._scanned(options, no_progress)
            return rows_behind(scan, Screener(scan, options), finder, (first, second))

    def _opened(self, options: ReadOptions) -> tuple[list[Table], list[Notice]]:
        key = (
            options.sheet,
            options.table,
            options.encoding,
            options.separator,
            options.names_columns,
            options.names_any_column,
            options.owner,
        )
        if not self._tables or self._tables[0] != key:
            tables, notices = open_tables(self.files, options, self.scratch)
            self._tables = key, with_owner(tables, options.owner), notices
        return self._tables[1:]

    def _scanned(self, options: ReadOptions, progress: Progress) -> tuple[Scan, RowFinder]:
        scan, finder = self._as_read(options, progress)
        if options.overlap == "once" and len(self.files) > 1:
            survey = self._surveyed(scan, options)
            require_known_chats(survey, options)
            scan = survey.united(drops_copies=True)
        return scan, finder

    def _overlap_notices(self, options: ReadOptions) -> Iterator[Notice]:
        assert self._scan
        if options.overlap != "keep" and may_overlap(scan := self._scan[1]):
            survey = self._surveyed(scan, options)
            yield from renaming_notices(survey)
            yield from () if options.overlap else uncounted_notices(survey)

    def _surveyed(self, scan: Scan, options: ReadOptions, saved: int = 0) -> Survey:
        key = scan, [getattr(options, name) for name in SURVEY_OPTIONS]
        if not self._survey or self._survey[0] != key:
            self._survey = key, Survey(scan, options, saved)
        return self._survey[1]

    def _as_read(self, options: ReadOptions, progress: Progress) -> tuple[Scan, RowFinder]:
        tables = self.tables(options)
        layouts = find_layouts(tables, options)
        key = tables, layouts
        if not self._scan or self._scan[0] != key:
            scan = scan_tables(tables, layouts, self.scratch, progress)
            if self._scan:
                self._scan[1].discard()
            self._scan = key, scan, RowFinder(tables, scan.table_rows, self.scratch)
        return self._scan[1:]

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        try:
            with self._lock:
                yield
        except MemoryError:
            raise NetExplorerError(
                "There is not enough memory for this log. "
                "Use a shorter date range, or longer periods."
            ) from None
        except (OSError, duckdb.Error, pa.ArrowException, UnicodeError) as error:
            cause = shorten(str(getattr(error, "strerror", None) or error), 160)
            raise NetExplorerError(
                f"The data could not be read: {cause.replace(str(self.scratch), '')}. Check that "
                "the file is complete and readable, and that the disk is not full."
            ) from None


def _as_list(sources: Any) -> list[Any]:
    if not isinstance(sources, list | tuple):
        return [sources]
    if not sources:
        raise NetExplorerError("No file was given. Name at least one.")
    return list(sources)
