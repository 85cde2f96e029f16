"""What the report says of a reading: how it went, and what the user should check."""

import re
from collections.abc import Iterator

import numpy as np

from netexplorer.activity import Activity
from netexplorer.calendar import DAY, Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.unused import unused_column_notices
from netexplorer.reading.grouping.messages import Screener
from netexplorer.reading.grouping.pace import natural_pace
from netexplorer.reading.grouping.periods import Extent
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.options import AUTO, ReadOptions
from netexplorer.reading.report import Notice, Skip, shorten
from netexplorer.reading.values.numbers import FROM_2001
from netexplorer.words import counted

_FILES_DESCRIBED = 5
_ROWS_THAT_SHOW_A_PACE = 24
_ROWS_THAT_SHOW_LOOPS = 10
_SHARE_OF_LOOPS = 0.3
_NEARLY_ALL = 0.97
_PAIRS_THAT_SHOW_AN_ORDER = 10
_SAYS_UNDIRECTED = re.compile(r"(?i)^%\s*sym\b|\bundirected\b")
_IGNORE_DIRECTION = {"Ignore direction": {"directed": False}}


def describe(scan: Scan, screener: Screener, calendar: Calendar) -> Iterator[str]:
    for table, layout in zip(scan.tables[:_FILES_DESCRIBED], scan.layouts, strict=False):
        parts = table.description, layout.describe(table)
        yield f"{table.file.name}: {'; '.join(filter(None, parts))}."
    if len(scan.tables) > _FILES_DESCRIBED:
        yield f"In all {len(scan.tables):,} files were read."
    zone = f", time zone {shorten(calendar.timezone)}" if calendar.clock == "dates" else ""
    times = "years" if calendar.period.steps_are_years else screener.times
    yield (
        f"Times: {times}{zone}; {counted(calendar.length, 'period')} of "
        f"{calendar.period.span(1)}, from {calendar.label(0)} to "
        f"{calendar.label(calendar.length - 1)}."
    )


def _many_loops(scan: Scan, skips: Skips) -> str:
    loops, rows = skips.counts[Skip.SELF], sum(scan.table_rows)
    is_named = all(layout.links == ("recipient",) for layout in scan.layouts)
    is_many = is_named and rows >= _ROWS_THAT_SHOW_LOOPS and loops > _SHARE_OF_LOOPS * rows
    return f"In {loops:,} of the {rows:,} rows the sender is the recipient." if is_many else ""


def require_plausible_columns(scan: Scan, skips: Skips) -> None:
    """The columns were judged on a sample, which the whole log may belie."""
    table, layout = scan.tables[0], scan.layouts[0]
    if layout.is_guessed and (loops := _many_loops(scan, skips)):
        raise NetExplorerError(
            f"{loops} So these may be the wrong columns of {table.file.name}: "
            f"{layout.describe(table)}. Confirm them, or choose others.",
            {"They are right": layout.pinned},
            about=("source", "target"),
        )


def column_notices(
    scan: Scan, skips: Skips, calendar: Calendar, options: ReadOptions
) -> Iterator[Notice]:
    if not (options.source and options.target) and (loops := _many_loops(scan, skips)):
        yield Notice(f"{loops} Check that the columns name people.", about=("source", "target"))
    seen = set()
    for table, layout in zip(scan.tables, scan.layouts, strict=True):
        if (key := (*table.columns, layout)) not in seen:
            seen.add(key)
            yield from unused_column_notices(table, layout, calendar.period, options)


def direction_notices(scan: Scan, activity: Activity) -> Iterator[Notice]:
    yield from scan.notices
    if not activity.directed:
        return
    table = scan.tables[0]
    kinds = (table.values(at) for at, name in enumerate(table.columns) if name.lower() == "type")
    if any(map(_SAYS_UNDIRECTED.search, table.remarks)) or any(
        {*map(str.lower, values)} == {"undirected"} for values in kinds
    ):
        text = f"{table.file.name} says that its pairs have no direction, but each was given one."
        yield Notice(text, _IGNORE_DIRECTION)
    elif scan.layouts[0].links == ("recipient",) and (pairs := _in_one_order(activity)):
        yield Notice(
            f"{pairs} comes in one order only, as in logs of meetings. If it does not matter who "
            "is named first, the arrows mean nothing.",
            _IGNORE_DIRECTION,
        )


def _in_one_order(activity: Activity) -> str:
    """Which pairs do, in words; empty if the order of the two seems to mean something."""
    source, target = activity.source, activity.target
    if len(source) < _PAIRS_THAT_SHOW_AN_ORDER:
        return ""
    # A few pairs nearly always settle it, and spare the search among millions.
    step = 1 + len(source) // 2_000
    sample = [(a, b) for a, b in zip(source[::step], target[::step], strict=True) if a != b]
    names = [(activity.nodes[a], activity.nodes[b]) for a, b in sample]
    as_text = sum(a < b for a, b in names)
    as_numbers = sum((len(a), a) < (len(b), b) for a, b in names)
    is_sorted = max(as_text, as_numbers) > _NEARLY_ALL * len(sample)
    for first, second in [] if is_sorted else sample:
        low, high = np.searchsorted(source, np.array([second, second + 1], source.dtype))
        if first in target[low:high]:
            return ""
    sends, receives = (
        np.bincount(end, minlength=len(activity.nodes)) > 0 for end in (source, target)
    )
    if (sends & receives).sum() < max(3, len(sends) / 10):  # customers and shops, say
        return ""
    if ((activity.find_pairs(target, source) >= 0) & (source != target)).any():
        return "Nearly every pair" if is_sorted else ""
    return "Every pair"


def time_notices(
    screener: Screener, extent: Extent, calendar: Calendar, options: ReadOptions, rows: int
) -> Iterator[Notice]:
    if strays := extent.strays():
        yield strays
    scale = screener.times.scale
    is_guess = options.time_unit is None and not calendar.period.steps_are_years
    if scale and is_guess and scale.unit in ("step", "serial"):
        choices = {"They are seconds from a start": {"time_unit": "s"}}
        text = f"The times are plain numbers, and were read as {scale}."
        yield Notice(text, choices)
    if screener.times.may_count_from_2001:
        text = (
            f"The times were read as {scale}, and begin on {calendar.label(0)}. If they count "
            "from 2001, as in iMessage, they are 31 years later."
        )
        yield Notice(text, FROM_2001)
    if options.period == AUTO:
        return
    is_short = calendar.period.unit != "month" and calendar.period.size < DAY
    if spacing := extent.wider_spacing(calendar.period):
        yield Notice(
            f"The dates lie {spacing.span(1)} apart, so shorter periods add only silence.",
            {f"Use periods of {spacing.span(1)}": {"period": spacing.code}},
        )
    elif calendar.clock == "dates" and is_short and not extent.has_time_of_day:
        yield Notice(
            "No message has a time of day, so periods shorter than a day add only silence. "
            "Use days, or choose the column with the time of day.",
            about=("period", "time_of_day"),
        )
    elif options.period == ReadOptions.period and rows >= _ROWS_THAT_SHOW_A_PACE:
        pace = natural_pace(extent)
        if calendar.clock != "steps" and pace.period != calendar.period:
            yield Notice(
                f"Days make {counted(calendar.length, 'period')}. Periods of "
                f"{pace.period.span(1)} fit better, as {pace.reason}.",
                {f"Use periods of {pace.period.span(1)}": {"period": pace.period.code}},
            )
