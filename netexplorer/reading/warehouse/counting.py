"""From the groups to an Activity, by the steps of a file, with each group weighed by its rows."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import THREADS, Floats, Ints
from netexplorer.calendar import Period
from netexplorer.reading.formats.table import Table, no_progress
from netexplorer.reading.grouping import account
from netexplorer.reading.grouping.filling import Filler
from netexplorer.reading.grouping.messages import Screener
from netexplorer.reading.grouping.periods import Extent, make_calendar
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.grouping.spans import Spans
from netexplorer.reading.grouping.tally import Tally
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import ReadingReport, Skip
from netexplorer.reading.warehouse.groups import Groups


class _GroupScan(Scan):
    def __init__(self, table: Table, groups: Groups, scratch: Path) -> None:
        super().__init__([table], [groups.layout], scratch, no_progress)
        self._rows = groups.rows.astype(float)
        if groups.number_sample is not None:
            self.number_sample, self.mostly_numbers = groups.number_sample, True

    def weights(self, batch: Batch) -> Floats:
        return self._rows[batch.first_row :][: len(batch.sender)]

    def cell_uses(self) -> Ints:
        uses = np.zeros(len(self.cells), dtype=np.int64)
        for batch in self.batches():
            for cells in (batch.sender, batch.recipient):
                np.add.at(uses, cells, self.weights(batch).astype(np.int64))
        return uses


def count_groups(table: Table, groups: Groups, options: ReadOptions, scratch: Path) -> Activity:
    """`table` is the groups' cells, opened as a file."""
    scan = _GroupScan(table, groups, scratch)
    screener = Screener(scan, replace(options, decimal="point"))
    by_wall_clock = Period.parse(options.period).follows_wall_clock
    extent, skips, total = Extent(screener.times.clock), Skips(keep=0), int(groups.rows.sum())
    for rows in screener.rows(by_wall_clock):
        weights = scan.weights(rows.batch).astype(np.int64)
        extent.add(*rows.start, weights[rows.used])
        for reason in np.unique(rows.skip[rows.skip > 0]):
            skips.counts[Skip(reason)] += int(weights[rows.skip == reason].sum())
    skips.require_enough_rows(total, (), options)

    calendar = make_calendar(extent, options)
    with ThreadPoolExecutor(THREADS) as pool:
        tally = Tally(screener.nodes, calendar, options, pool)
        filler = Filler(screener, calendar, Spans(calendar, extent), tally, options)
        for rows in screener.rows(by_wall_clock):
            filler.add(rows, scan.weights(rows.batch)[rows.used])
        activity = filler.activity()

    used = total - skips.counts.total()
    report = ReadingReport(
        how=(*account.describe(scan, screener, calendar), *screener.how, *filler.how),
        notices=(
            *account.time_notices(screener, extent, calendar, options, used),
            *screener.notices,
            *filler.notices,
            *account.direction_notices(scan, activity),
        ),
        rows=total,
        skipped=skips.by_text(),
        examples=(),
        messages_per_period=tally.messages_per_period(),
        attributes=screener.cast.attributes,
        likely_aliases=tuple(screener.cast.likely_aliases),
        merged_names=screener.cast.merged_names,
        display_names=screener.cast.display_names,
    )
    return replace(activity, report=report)
