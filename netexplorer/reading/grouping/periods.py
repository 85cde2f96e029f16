"""Cutting time into periods, and noticing stray dates that would add a great many."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from netexplorer.activity import MAX_PERIODS
from netexplorer.arrays import Ints
from netexplorer.calendar import DAY, Calendar, Clock, Period, to_instants, to_wall_clock
from netexplorer.errors import NetExplorerError
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice
from netexplorer.reading.values.dates import EPOCH
from netexplorer.reading.values.numbers import UNIT_CHOICES
from netexplorer.words import counted

_YEARS = range(1800, 2101)
_STRAY_SHARE = 0.05
_SHORTEST_STRAY_GAP = 60
_DATES_THAT_SHOW_A_GRID = 4


class Extent:
    """When the used rows lie."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.first, self.last = 2**62, -(2**62)
        self.has_time_of_day = False
        self.resolution = 0  # the greatest step that all times are multiples of apart
        self._walls: list[int] = []  # the earliest and the latest of each batch
        self._last_end = -(2**62)
        self._rows_per_day: list[pd.Series] = []

    @property
    def counts_years(self) -> bool:
        return self.clock == "steps" and int(self.first) in _YEARS and int(self.last) in _YEARS

    def add(self, wall: Ints, tick: Ints, rows: Ints | None = None) -> None:
        """`rows` is how many each time stands for, if not one."""
        if not len(tick):
            return
        self.first, self.last = min(self.first, int(tick.min())), max(self.last, int(tick.max()))
        self._walls += int(wall.min()), int(wall.max())
        for some in (wall[:1_000], wall):  # a few mostly settle it, and dividing is quicker
            apart = some - self._walls[0] if self.resolution != 1 else some[:0]
            apart = apart[apart % self.resolution != 0] if self.resolution else apart
            self.resolution = int(np.gcd.reduce(apart, initial=self.resolution))
        day = wall if self.clock == "steps" else wall // DAY
        self.has_time_of_day = self.has_time_of_day or bool((day * DAY != wall).any())
        self._rows_per_day.append(_count_each(day) if rows is None else pd.Series(rows, day))

    def prolong(self, tick: Ints) -> None:
        """To the ends of contacts that last."""
        self.last = int(tick.max(initial=self.last))
        self._last_end = int(tick.max(initial=self._last_end))

    def _days(self) -> tuple[Ints, Ints]:
        rows = pd.concat(self._rows_per_day).groupby(level=0).sum()
        return rows.index.to_numpy(), rows.to_numpy()

    def wider_spacing(self, period: Period) -> Period | None:
        """The months or weeks between the dates of a table grouped by more than `period`."""
        if self.clock != "dates" or self.has_time_of_day:
            return None
        days = self._days()[0]
        if len(days) < _DATES_THAT_SHOW_A_GRID:
            return None
        months = _month(days * DAY)
        if (_month((days - 1) * DAY) != months).all() or (_month((days + 1) * DAY) != months).all():
            count = int(np.gcd.reduce(np.diff(months)))
            is_shorter = period.count < count if period.unit == "month" else period.size < 28 * DAY
            return Period(count, "month") if is_shorter else None
        weeks, rest = divmod(int(np.gcd.reduce(np.diff(days))), 7)
        is_shorter = period.unit != "month" and period.size < weeks * 7 * DAY
        return Period(weeks, "week") if is_shorter and not rest else None

    def _bulk(self) -> tuple[int, int, int] | None:
        """Where a few rows lie farther from the rest than the rest is long: the positions of the
        rest's first and last day, and how many rows lie outside."""
        days, counts = self._days()
        # Many rows may share one placeholder date, so days are weighed as well as rows.
        for weights in (counts, np.ones_like(counts)) if self.clock != "elapsed" else ():
            low, high = _core(days, weights)
            outside = counts.sum() - counts[low : high + 1].sum()
            if 0 < outside < counts.sum() / 2:
                return low, high, outside
        return None

    def core_span(self) -> int:
        """The seconds that the log covers, without stray dates."""
        if bulk := self._bulk():
            days = self._days()[0]
            return int(days[bulk[1]] - days[bulk[0]] + 1) * DAY
        return max(*self._walls, self._last_end) - min(self._walls) + min(self.resolution, DAY)

    @property
    def last_start(self) -> str:
        return self._label(self._days()[0][-1])

    def strays(self) -> Notice | None:
        if not (bulk := self._bulk()):
            return None
        days, (low, high, outside) = self._days()[0], bulk
        start, end = self._label(days[low]), self._label(days[high])
        far = " and ".join(
            self._label(d) for d in days[[0, -1]] if not days[low] <= d <= days[high]
        )
        return Notice(
            f"There are stray dates, as far out as {far}, in {counted(outside, 'row')}; the rest "
            f"lie from {start} to {end}. The empty time between counts as silent periods, which "
            "distorts the test.",
            {f"Use only {start} to {end}": {"start": start, "end": end}},
        )

    def _label(self, day: int) -> str:
        return str(day if self.clock == "steps" else date.fromordinal(int(day) + EPOCH))


def _count_each(days: Ints) -> pd.Series:
    first = days.min()
    if days.max() - first > len(days):
        return pd.Series(days).value_counts(sort=False)
    counts = np.bincount(days - first)
    return pd.Series(counts[counts > 0], np.flatnonzero(counts) + first)


def _core(days: Ints, weights: Ints) -> tuple[int, int]:
    """The first and the last of the days that no long gap parts from the bulk."""
    total = np.cumsum(weights)
    if total[-1] < 4:
        return 0, len(days) - 1
    trim = max(1, int(total[-1] * _STRAY_SHARE))
    low, high = np.searchsorted(total, [trim + 1, total[-1] - trim])
    gaps = np.flatnonzero(np.diff(days) > max(days[high] - days[low], _SHORTEST_STRAY_GAP))
    return gaps[gaps < low].max(initial=-1) + 1, gaps[gaps >= high].min(initial=len(days) - 1)


def make_calendar(extent: Extent, options: ReadOptions) -> Calendar:
    period = _period_for(extent.clock, options)
    if extent.counts_years:
        period = replace(period, steps_are_years=True)
    origin = _origin(extent, period, options.timezone)
    calendar = Calendar(1, period, origin, extent.clock, options.timezone)
    length = int(period_index(calendar, np.array([extent.last]))[0]) + 1
    if length > MAX_PERIODS:
        strays = extent.strays()
        raise NetExplorerError(
            f"Periods of one {period} make {length:,} of them, and the limit is "
            f"{MAX_PERIODS:,}. "
            + (strays.text if strays else "Choose longer periods, or a shorter date range."),
            strays.choices if strays else None,
        )
    return Calendar(length, period, origin, extent.clock, options.timezone)


def period_index(calendar: Calendar, tick: Ints) -> Ints:
    if calendar.period.unit == "month":
        tick = _month(tick)
    return (tick - calendar.origin) // calendar.period.size


def _month(seconds: Ints) -> Ints:
    return seconds.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)


def _period_for(clock: Clock, options: ReadOptions) -> Period:
    period = Period.parse(options.period)
    if clock == "steps":
        if period.unit == "step" or options.period == ReadOptions.period:
            return Period(period.count, "step")
        raise NetExplorerError(
            f"The times were read as step numbers, which have no {period.unit}s. Say what unit "
            "they are in, or give the period as a number of steps.",
            UNIT_CHOICES | {"Step numbers": {"time_unit": "step", "period": "1"}},
        )
    if period.unit == "step" or (period.unit == "month" and clock == "elapsed"):
        raise NetExplorerError(
            f"These times cannot be cut into {period.unit}s. Give a period such as 1h, 1d or 1w.",
            {"Use days": {"period": "1d"}},
        )
    return period


def _origin(extent: Extent, period: Period, timezone: str) -> int:
    """The start of the first message's period. Periods are counted off from a natural start."""
    first = np.array([extent.first])
    if extent.clock != "dates":
        anchor = extent.first if extent.clock == "steps" else 0
    elif period.unit == "month":
        first = _month(first)
        anchor = first[0] - first[0] % 12 if 12 % period.count == 0 else first[0]
    elif period.unit == "week":
        anchor = extent.first - (extent.first + 3 * DAY) % (7 * DAY)  # Monday
    elif period.follows_wall_clock:
        anchor = extent.first - extent.first % DAY
    else:
        anchor = to_instants(to_wall_clock(first, timezone) // DAY * DAY, timezone)[0]
    return int(first[0] - (first[0] - anchor) % period.size)
