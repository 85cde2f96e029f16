"""MessageLog: open files that can be read again and again with other options."""

import hashlib
import tempfile
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from netexplorer.activity import Activity
from netexplorer.calendar import DAY, Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns import find_layouts, layout_notices
from netexplorer.reading.files import File, Unpacker, as_file
from netexplorer.reading.formats import open_table
from netexplorer.reading.formats.parquet import from_frame
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.periods import Extent, make_calendar, period_index
from netexplorer.reading.report import (
    Notice,
    ReadingReport,
    Skip,
    SkippedRow,
    describe_skips,
    shorten,
)
from netexplorer.reading.scan import Scan, scan_tables
from netexplorer.reading.screening import Screener
from netexplorer.reading.skipped import fetch_skipped
from netexplorer.reading.table import Progress, Table
from netexplorer.reading.tally import Tally

_EXAMPLES = 3
_FAULTS_ALWAYS_ALLOWED = 5
_FILES_DESCRIBED = 5


def no_progress(share: float, text: str) -> None:
    pass


class MessageLog:
    """Temporary copies live in one private folder, removed on `close` or with this object."""

    def __init__(self, sources: Any) -> None:
        self._folder = tempfile.TemporaryDirectory(
            prefix="netexplorer-", ignore_cleanup_errors=True
        )
        self._scratch = Path(self._folder.name)
        self._lock = threading.RLock()
        self._tables: tuple[object, list[Table]] | None = None
        self._scan: tuple[object, Scan] | None = None
        self._notices: list[Notice] = []
        try:
            with self.explaining_errors():
                self.originals = [self._as_file(s) for s in _as_list(sources)]
                self.files = [part for file in self.originals for part in self._unpack(file)]
        except BaseException:
            self.close()
            raise

    def _as_file(self, source: Any) -> File:
        convert = from_frame if isinstance(source, pd.DataFrame) else as_file
        return convert(source, self._scratch)

    def _unpack(self, file: File) -> list[File]:
        unpacker = Unpacker(file, self._scratch)
        files = unpacker.files()
        if unpacker.left_out:
            names = shorten(", ".join(unpacker.left_out), 200)
            self._notices.append(Notice(f"Left out of {file.name}, as they hold no data: {names}."))
        return files

    def close(self) -> None:
        self._folder.cleanup()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def name(self) -> str:
        more = len(self.originals) - 1
        return self.originals[0].name + (f" and {more} more" if more else "")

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
        key = options.sheet, options.encoding
        with self.explaining_errors():
            if not self._tables or self._tables[0] != key:
                opened = [open_table(file, options, self._scratch) for file in self.files]
                self._tables = key, [table for table in opened if table]
            if not self._tables[1]:
                raise NetExplorerError(
                    f"{self.name} has no rows of messages. A log needs one row for each message, "
                    "with who sent it, who received it, and when."
                )
            return self._tables[1]

    def _scanned(self, options: ReadOptions, progress: Progress) -> tuple[list[Table], Scan]:
        tables = self.tables(options)
        layouts = find_layouts(tables, options)
        key = tables, [layout.roles for layout in layouts]
        if not self._scan or self._scan[0] != key:
            scan = scan_tables(tables, layouts, self._scratch, progress)
            if self._scan:
                self._scan[1].discard()
            self._scan = key, scan
        return tables, self._scan[1]

    def activity(self, options: ReadOptions, progress: Progress = no_progress) -> Activity:
        """The files are read again only if the sheet, the encoding or the columns have changed."""
        with self.explaining_errors():
            tables, scan = self._scanned(options, progress)
            screener = Screener(scan, options)
            extent, counts = Extent(screener.times.clock), Counter[Skip]()
            wanted: dict[int, list[tuple[int, int]]] = defaultdict(list)
            for rows in screener:
                extent.add(rows.wall, rows.tick)
                for reason in map(Skip, np.unique(rows.skip[rows.skip > 0])):
                    where = np.flatnonzero(rows.skip == reason) + rows.batch.first_row
                    shown = where[: max(_EXAMPLES - counts[reason], 0)]
                    wanted[rows.batch.table] += [(row, reason) for row in shown]
                    counts[reason] += len(where)
            examples = tuple(self._fetch(tables, scan, wanted, progress))
            skipped = {reason.text: counts[reason] for reason in sorted(counts)}
            total = sum(scan.table_rows)
            _require_enough_rows(total, counts, describe_skips(skipped, examples), options)

            calendar = make_calendar(extent, options)
            tally, done = Tally(screener.names.nodes, calendar, options), 0
            for rows in screener:
                for source, target, tick, count in screener.messages(rows):
                    tally.add(source, target, period_index(calendar, tick), count)
                done += len(rows.skip)
                progress(done / total, f"Grouping by period: {done:,} rows")
            how, notices = self._describe(tables, screener, extent, calendar, options)
            per_period = tally.messages_per_period()
            return tally.activity(ReadingReport(how, notices, total, skipped, examples, per_period))

    def skipped_rows(self, options: ReadOptions) -> pd.DataFrame:
        """Every skipped row, with its file, its line and the reason."""
        with self.explaining_errors():
            tables, scan = self._scanned(options, no_progress)
            wanted: dict[int, list[tuple[int, int]]] = defaultdict(list)
            for rows in Screener(scan, options):
                where = np.flatnonzero(rows.skip)
                wanted[rows.batch.table] += zip(
                    where + rows.batch.first_row, rows.skip[where], strict=True
                )
            found = list(self._fetch(tables, scan, wanted, no_progress))
        return pd.DataFrame(found, columns=SkippedRow._fields)

    def _fetch(
        self, tables: list[Table], scan: Scan, wanted: dict[int, list[Any]], progress: Progress
    ) -> Iterator[SkippedRow]:
        for index, entries in wanted.items():
            rows, reasons = np.array(sorted(entries), dtype=np.int64).reshape(-1, 2).T
            total = scan.table_rows[index]
            yield from fetch_skipped(tables[index], total, rows, reasons, self._scratch, progress)

    def _describe(
        self,
        tables: list[Table],
        screener: Screener,
        extent: Extent,
        calendar: Calendar,
        options: ReadOptions,
    ) -> tuple[tuple[str, ...], tuple[Notice, ...]]:
        laid_out = list(zip(tables, find_layouts(tables, options), strict=True))
        how = [
            f"{shorten(table.file.name, 200)}: {table.description}; {layout.describe(table)}."
            for table, layout in laid_out[:_FILES_DESCRIBED]
        ]
        if len(self.files) > len(how):
            how.append(f"In all {len(tables):,} file(s) with rows, of {len(self.files):,}.")
        zone = f", time zone {calendar.timezone}" if calendar.clock == "dates" else ""
        how.append(
            f"Times: {screener.times}{zone}; {calendar.length:,} period(s) of "
            f"{calendar.period.span(1)}, from {calendar.label(0)} to "
            f"{calendar.label(calendar.length - 1)}."
        )
        notices = [
            extent.strays(),
            *_time_notices(screener, extent, calendar, options),
            *(n for t, layout in laid_out for n in (*t.notices, *layout_notices(t, layout))),
            *screener.names.notices,
            *self._notices,
        ]
        distinct = {notice.text: notice for notice in notices if notice}
        return (*how, *screener.names.how), tuple(distinct.values())[:20]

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
                f"The data could not be read: {cause.replace(str(self._scratch), '')}. Check that "
                "the file is complete and readable, and that the disk is not full."
            ) from None


def _as_list(sources: Any) -> list[Any]:
    if not isinstance(sources, list | tuple):
        return [sources]
    if not sources:
        raise NetExplorerError("No file was given. Name at least one.")
    return list(sources)


def _require_enough_rows(
    total: int, counts: Counter[Skip], details: list[str], options: ReadOptions
) -> None:
    faults = sum(count for reason, count in counts.items() if reason.is_fault)
    rows = total - counts[Skip.COMMENT] - counts[Skip.EMPTY]
    explanation = "\n".join(details)
    if counts.total() == total:
        reset = {"Use all times": {"start": None, "end": None}} if counts[Skip.OUT_OF_RANGE] else {}
        raise NetExplorerError(
            f"None of the {total:,} rows can be used. Check the columns and the date range.\n"
            f"{explanation}",
            reset,
        )
    if faults > options.max_skipped * rows and (
        faults > _FAULTS_ALWAYS_ALLOWED or 2 * faults >= rows
    ):
        raise NetExplorerError(
            f"{faults:,} of the {rows:,} rows cannot be read, so a result could mislead. "
            f"Check the columns, or mend the rows.\n{explanation}",
            {"Go on without those rows": {"max_skipped": 1.0}},
        )


def _time_notices(
    screener: Screener, extent: Extent, calendar: Calendar, options: ReadOptions
) -> Iterator[Notice]:
    scale = screener.times.scale
    if scale and options.time_unit is None and scale.unit in ("step", "serial"):
        yield Notice(
            f"The times are plain numbers, and were read as {scale}.",
            {"They are seconds from a start": {"time_unit": "s"}},
        )
    is_short = calendar.period.unit != "month" and calendar.period.size < DAY
    if calendar.clock == "dates" and is_short and not extent.has_time_of_day:
        yield Notice(
            "No message has a time of day, so periods shorter than a day add only silence. "
            "Use days, or choose the column with the time of day."
        )
