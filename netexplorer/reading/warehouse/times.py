"""Grouping a column of times in the database.

Rows may share a key only if they lie in one period, and on one side of the date range. Their
earliest time then stands for them all, and is read as a file's would be.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import ibis
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Floats, Ints
from netexplorer.calendar import DAY, HOUR, Clock, Period
from netexplorer.errors import NetExplorerError
from netexplorer.reading.grouping.messages import range_bound
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import shorten
from netexplorer.reading.values.numbers import (
    APPLE,
    APPLE_EPOCH,
    APPLE_NANOSECONDS_FROM,
    PER_SECOND,
    number_scale,
)
from netexplorer.reading.warehouse.columns import engine_of
from netexplorer.reading.warehouse.connection import fetch
from netexplorer.reading.warehouse.zones import Zone, nearby

MAX_UNGROUPED_TIMES = 10_000
_FIRST_DAY, _LAST_DAY = -717_600, 2_931_800  # around all that is read as a date
_CHECKED_SECONDS = 7 * 10**9  # from 1970; every driver can hand over such a time
_OUTSIDE = 2**60
_NUMBERS_SAMPLED = 2_000
# Without backslashes, which engines quote differently.
_DATE, _MINUTE = "^[0-9]{4}-[0-9]{2}-[0-9]{2}", "[T ]([01][0-9]|2[0-3]):[0-5][0-9]"
_SECOND, _HOURS_OFF = ":[0-5][0-9]([.][0-9]+)?", "[+-](0[0-9]|1[0-4])"
_ISO = f"{_DATE}({_MINUTE}({_SECOND}(Z|{_HOURS_OFF}(:?[0-5][0-9])?)?)?)?$"
_ISO_LENGTHS = {DAY: 10, HOUR: 13, 60: 16, 1: 19}


@dataclass(frozen=True)
class Times:
    key: ibis.Value
    moment: ibis.Value
    as_stored: Callable[[pa.ChunkedArray], pa.ChunkedArray] = lambda moments: moments
    number_sample: Floats | None = None  # of all rows, to tell their unit


def group_times(table: ibis.Table, name: str, options: ReadOptions) -> Times:
    column = table[name]
    kind = column.type()
    if kind.is_numeric():
        return _numbers(table, column, options)
    if (kind.is_timestamp() or kind.is_date()) and engine_of(table) != "sqlite":  # text there
        return _timestamps(table, column, options)
    return _texts(table, column, options)


def _timestamps(table: ibis.Table, column: ibis.Column, options: ReadOptions) -> Times:
    stamp = column.cast("timestamp") if column.type().is_date() else column
    is_instant = stamp.type().timezone is not None
    if engine_of(table) in ("pyspark", "databricks"):  # Ibis does not tell their two types apart
        is_instant = _spark_type(table, column) == "timestamp"
    seconds = stamp.truncate("s").epoch_seconds().cast("int64")
    is_checked = seconds.between(-_CHECKED_SECONDS, _CHECKED_SECONDS)
    days = fetch(
        table.group_by((seconds // DAY).name("day")).aggregate(
            stamp=stamp.max(where=is_checked), seconds=seconds.max(where=is_checked)
        )
    )
    stated = days["stamp"].drop_null().to_numpy().astype("datetime64[s]").astype(np.int64)
    if not np.array_equal(stated, days["seconds"].drop_null().to_numpy()):
        raise NetExplorerError(
            f"The database turns the times in {shorten(column.get_name())} into other Unix seconds "
            "than they stand for. Set the session's time zone to UTC, or give the time as a number."
        )
    key = _period_key(seconds, days["day"].drop_null().to_numpy(), is_instant, "dates", options)
    stored = pa.timestamp("s", "UTC" if is_instant else None)
    return Times(key, seconds, lambda moments: moments.cast(stored))


def _spark_type(table: ibis.Table, column: ibis.Column) -> str:
    """Such as "timestamp", which is an instant, "timestamp_ntz" or "date"."""
    typeof = ibis.udf.scalar.builtin(
        lambda value: None, name="typeof", signature=((column.type(),), "string")
    )
    return str(fetch(table.select(kind=typeof(column)).limit(1))[0][0].as_py())


def _numbers(table: ibis.Table, column: ibis.Column, options: ReadOptions) -> Times:
    number = _within(column, 1e30).ifelse(column.cast("float64"), ibis.null("float64"))
    sample = _number_sample(table, number)
    if not len(sample):
        return Times(number, number)
    scale = number_scale(sample, options.time_unit)
    if scale.unit not in (*PER_SECOND, APPLE):
        if scale.clock != "steps":
            distinct = fetch(table.aggregate(times=number.nunique()))[0][0].as_py()
            _require_few(distinct, column, f"are written as {scale}")
        return Times(number, number, number_sample=sample)
    if scale.unit == APPLE:
        is_fine = number.abs() >= APPLE_NANOSECONDS_FROM
        exact = is_fine.ifelse(number / float(PER_SECOND["ns"]), number) + APPLE_EPOCH
    else:
        exact = number / float(PER_SECOND[scale.unit])
    seconds = _within(exact, 2.0**53).ifelse(exact, ibis.null("float64")).floor()
    days = fetch(table.select(day=seconds // DAY).distinct())["day"].drop_null().to_numpy()
    key = _period_key(seconds, days, scale.zoned, scale.clock, options)
    return Times(key, number, number_sample=sample)


def _within(number: ibis.Value, limit: float) -> ibis.Value:
    """False also for NaN, and for text in a column of SQLite."""
    return (number > -limit) & (number < limit)


def _number_sample(table: ibis.Table, number: ibis.Value) -> Floats:
    """Evenly spaced quantiles, from a histogram. A table's first rows are often its earliest."""
    place = (number.sign() * (number.abs() + 1).ln() * _NUMBERS_SAMPLED).floor()
    bins = fetch(
        table.group_by(place.name("place")).aggregate(
            low=number.min(), high=number.max(), rows=number.count()
        )
    ).drop_null()
    if not bins.num_rows:
        return np.empty(0)
    bins = bins.sort_by("low")
    ends = np.column_stack([bins["low"], bins["high"]]).ravel()
    below = np.cumsum(np.repeat(bins["rows"].to_numpy() / 2, 2))
    size = int(min(below[-1], 2 * _NUMBERS_SAMPLED))
    return np.asarray(ends[np.searchsorted(below, (np.arange(size) + 0.5) * below[-1] / size)])


def _texts(table: ibis.Table, column: ibis.Column, options: ReadOptions) -> Times:
    """ISO times are cut after the day, the hour or the minute. Others are few, or refused."""
    text = column.cast("string")
    is_iso = text.re_search(_ISO)
    forms = table.select(is_iso=is_iso, start=is_iso.ifelse(text.substr(0, 10), text)).distinct()
    counted = forms.filter(~forms.is_iso).aggregate(times=lambda rows: rows.count())
    _require_few(fetch(counted)[0][0].as_py(), column, "are text that is no ISO time")
    dates = fetch(forms.filter(forms.is_iso))["start"]
    midnights = pc.strptime(dates, "%Y-%m-%d", "s", error_is_null=True).drop_null()
    zone = _zone(midnights.cast(pa.int64()).to_numpy() // DAY, options)
    period = Period.parse(options.period)
    local = DAY if period.unit == "month" else math.gcd(period.size, DAY)
    zoned = math.gcd(local, zone.grain)

    def cut(grain: int) -> ibis.Value:
        return text.substr(0, next(n for unit, n in _ISO_LENGTHS.items() if grain % unit == 0))

    suffix = text.substr(19).re_replace("^[.0-9]*", "").fill_null("")
    start = ibis.cases(
        (suffix == "", cut(local if period.follows_wall_clock else zoned)),
        (suffix.isin(["Z", "+00", "+0000", "+00:00"]), cut(zoned)),
        (suffix.substr(3).fill_null("").isin(["", "00", ":00"]), cut(math.gcd(zoned, HOUR))),
        else_=cut(math.gcd(zoned, 60)),
    )
    return Times(is_iso.ifelse(start + " " + suffix, "=" + text), text)


def _require_few(distinct: int, column: ibis.Column, form: str) -> None:
    if distinct > MAX_UNGROUPED_TIMES:
        raise NetExplorerError(
            f"{distinct:,} different times in {shorten(column.get_name())} {form}, which the "
            "database cannot group by period. Turn the column into a timestamp, in a view or an "
            "Ibis expression, or export the table to a file."
        )


def _used(days: Ints, options: ReadOptions) -> Ints:
    low = max(range_bound(options.start, "dates", is_end=False) // DAY - 2, _FIRST_DAY)
    high = min(range_bound(options.end, "dates", is_end=True) // DAY + 2, _LAST_DAY)
    return days[(days >= low) & (days <= high)]


def _zone(days: Ints, options: ReadOptions) -> Zone:
    if options.timezone == "UTC":  # text may then be steps, whose range has no dates
        return Zone.around(days[:0], "UTC")
    return Zone.around(_used(days, options) if len(days) else days, options.timezone)


def _period_key(
    seconds: ibis.Value, days: Ints, is_instant: bool, clock: Clock, options: ReadOptions
) -> ibis.Value:
    """Where periods of several units begin depends on the first row used, so each unit is a key."""
    period, wall = Period.parse(options.period), seconds
    if clock == "elapsed":
        key = seconds // period.size
    else:
        zone = _zone(days, options)
        if is_instant and zone.offsets.any():
            wall = seconds + _stepwise(seconds, zone.changes, zone.offsets)
        if period.unit == "month":
            months = np.unique(nearby(_used(days, options)).astype("M8[D]").astype("M8[M]"))
            starts = months.astype("M8[s]").astype(np.int64)
            key = _stepwise(wall, starts, np.arange(len(starts) + 1))
        elif period.unit == "week":
            key = (wall + 3 * DAY) // (7 * DAY)  # 1970 began on a Thursday
        elif period.follows_wall_clock:
            key = wall // math.gcd(period.size, DAY)
        else:
            key = seconds // math.gcd(period.size, zone.grain)
    low = range_bound(options.start, clock, is_end=False)
    high = range_bound(options.end, clock, is_end=True)
    if options.start is not None or options.end is not None:
        key = ibis.cases((wall < low, -_OUTSIDE), (wall >= high, _OUTSIDE), else_=key)
    return seconds.isnull().ifelse(ibis.null("int64"), key)


def _stepwise(x: ibis.Value, starts: Ints, values: Ints) -> ibis.Value:
    """`values[i]`, where i of the starts are at most x. By halving, so a row takes few tests."""
    if not len(starts):
        return ibis.literal(int(values[0]), "int64")
    half = len(starts) // 2
    return (x < int(starts[half])).ifelse(
        _stepwise(x, starts[:half], values[: half + 1]),
        _stepwise(x, starts[half + 1 :], values[half + 1 :]),
    )
