"""From a scan to an Activity: one pass finds the calendar, and a second fills it."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import THREADS
from netexplorer.calendar import Period
from netexplorer.reading.columns.amounts import likely_amounts
from netexplorer.reading.formats.table import Progress
from netexplorer.reading.grouping import account
from netexplorer.reading.grouping.filling import Filler
from netexplorer.reading.grouping.messages import Screener
from netexplorer.reading.grouping.pace import natural_pace
from netexplorer.reading.grouping.periods import Extent, make_calendar
from netexplorer.reading.grouping.row_finder import RowFinder
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.grouping.spans import Spans
from netexplorer.reading.grouping.tally import Tally
from netexplorer.reading.options import AUTO, ReadOptions
from netexplorer.reading.report import Notice, ReadingReport
from netexplorer.reading.steps.cap import MassMailShare

_EXAMPLES = 3
_MOST_NOTICES = 20


def group_messages(
    scan: Scan,
    finder: RowFinder,
    file_notices: list[Notice],
    asked: ReadOptions,
    progress: Progress,
) -> Activity:
    screener, total = Screener(scan, asked), sum(scan.table_rows)
    by_wall_clock = asked.period == AUTO or Period.parse(asked.period).follows_wall_clock
    mass_mail = MassMailShare(
        scan, screener.addressing, screener.times.clock, len(screener.cast.nodes)
    )
    extent, skips = _survey(screener, by_wall_clock, None if asked.max_recipients else mass_mail)
    examples = finder.examples(skips)
    account.require_plausible_columns(scan, skips)
    skips.require_enough_rows(total, examples, asked)

    options, reason = asked, ""
    if asked.period == AUTO:
        pace = natural_pace(extent)
        options = replace(asked, period=pace.period.code)
        reason = f"Periods of {pace.period.span(1)} were chosen, as {pace.reason}."
        by_wall_clock = pace.period.follows_wall_clock
        if not by_wall_clock and options.timezone != "UTC":
            extent, _ = _survey(screener, by_wall_clock)

    calendar = make_calendar(extent, options)
    with ThreadPoolExecutor(THREADS) as pool:
        tally, done = Tally(screener.nodes, calendar, options, pool), 0
        filler = Filler(screener, calendar, Spans(calendar, extent), tally, options)
        for rows in screener.rows(by_wall_clock):
            filler.add(rows, np.broadcast_to(1.0, len(rows.start.tick)))
            done += len(rows.skip)
            progress(done / total, f"Grouping by period: {done:,} rows")
        activity = filler.activity()

    used = total - skips.counts.total()
    notices = [
        *account.time_notices(screener, extent, calendar, asked, used),
        *screener.notices,
        *mass_mail.notices,
        *filler.notices,
        *file_notices,
        *account.column_notices(scan, skips, calendar, asked),
        *account.direction_notices(scan, activity),
        *(notice for table in scan.tables for notice in table.notices),
    ]
    how = [*account.describe(scan, screener, calendar), reason, *screener.how, *filler.how]
    how.append(mass_mail.how)
    report = ReadingReport(
        tuple(filter(None, how)),
        tuple({notice.text: notice for notice in notices}.values())[:_MOST_NOTICES],
        total,
        skips.by_text(),
        examples,
        tally.messages_per_period(),
        screener.cast.attributes,
        tuple(screener.cast.likely_aliases),
        reason,
        likely_amounts(scan.tables[0], scan.layouts[0]),
        screener.cast.merged_names,
        screener.cast.display_names,
        screener.link_account,
    )
    return replace(activity, report=report)


def _survey(
    screener: Screener, by_wall_clock: bool, mass_mail: MassMailShare | None = None
) -> tuple[Extent, Skips]:
    extent, skips = Extent(screener.times.clock), Skips(_EXAMPLES)
    for rows in screener.rows(by_wall_clock):
        extent.add(*rows.start)
        if rows.end:
            extent.prolong(rows.end.tick)
        skips.add(rows)
        if mass_mail and not len(rows.count):  # a row with a count is no single message
            mass_mail.add(rows.batch, rows.used, rows.start.wall)
    return extent, skips
