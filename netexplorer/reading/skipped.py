"""Going back to the files for the rows that were skipped."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.reading.report import Skip, SkippedRow
from netexplorer.reading.table import LIST_SEPARATOR, Progress, Table, connect

_BATCH_ROWS = 100_000


def fetch_skipped(
    table: Table, total: int, rows: Ints, reasons: Ints, scratch: Path, progress: Progress
) -> Iterator[SkippedRow]:
    """The given rows, in rising order, of a table that has `total`."""
    if not len(rows):
        return
    if not table.lines_follow_rows(total):
        table.direct = None  # staging records the line of each row
    fields = [*(f"c{at}" for at in range(len(table.columns))), "rest"]
    with connect(scratch) as database:
        done = 0
        for batch in database.sql(table.query(scratch, progress)).to_arrow_reader(_BATCH_ROWS):
            low, high = np.searchsorted(rows, [done, done + batch.num_rows])
            records = batch.take(rows[low:high] - done).to_pylist()
            for row, reason, record in zip(rows[low:high], reasons[low:high], records, strict=True):
                cells = ((record[name] or "").strip(LIST_SEPARATOR) for name in fields)
                content = " | ".join(cells).rstrip("| ").replace(LIST_SEPARATOR, "; ")
                line = record["line"] or table.first_line + int(row)
                yield SkippedRow(table.file.name, line, Skip(reason).text, content)
            done += batch.num_rows
            if high == len(rows):
                return
