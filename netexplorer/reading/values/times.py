"""Times, from a column of text to ticks.

DuckDB converts ISO times and numbers. Any other time it only cuts into a date and a clock: there
are few distinct ones of either, so Python can afford to read each with care.
"""

from dataclasses import dataclass
from enum import IntEnum

import duckdb
import numpy as np
import pyarrow as pa

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.calendar import DAY, Clock
from netexplorer.reading.formats.table import sql_text
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.values.clocks import CLOCK_PATTERN, COMPACT, parse_clock
from netexplorer.reading.values.dates import ORDER_NAMES, read_dates
from netexplorer.reading.values.numbers import NumberScale, date_scale, number_scale

_ISO_WITH_ZONE = r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-](0\d|1[0-4])(:?[0-5]\d)?)"
_ISO_LOCAL = r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?"
_DATE_RANGE = (-62_000_000_000, 253_300_000_000)  # within the years 1 to 9999, in every zone
_NUMBER_RANGE = (-(2**53), 2**53)
_PIECE = 8_192


class Kind(IntEnum):
    LOCAL = 0
    ZONED = 1
    NUMBER = 2
    WRITTEN = 3


def _number_sql(text: str) -> str:
    """A decimal comma is accepted. `1,234` could mean two things, and is not."""
    return rf"""coalesce(try_cast({text} AS DOUBLE), try_cast(CASE
        WHEN NOT contains({text}, ',') OR regexp_full_match({text}, '[1-9]\d?\d?,\d{{3}}') THEN NULL
        WHEN regexp_full_match({text}, '\d{{1,3}}(,\d{{3}})+') THEN replace({text}, ',', '')
        ELSE replace({text}, ',', '.') END AS DOUBLE))"""


def time_columns(query: str) -> str:
    """Replace a query's column `t` by `kind`, `value` and, for a WRITTEN one, `written`."""
    return rf"""
        SELECT * EXCLUDE (t),
            CASE kind
                WHEN {Kind.LOCAL} THEN epoch_us(try_cast(t AS TIMESTAMP)) / 1e6
                WHEN {Kind.ZONED} THEN epoch_us(try_cast(t AS TIMESTAMPTZ)) / 1e6
                WHEN {Kind.NUMBER} THEN {_number_sql("t")} END AS value,
            CASE WHEN kind = {Kind.WRITTEN} THEN left(coalesce(t, ''), 200) END AS written
        FROM (
            SELECT *, CASE
                WHEN t LIKE '____-__-_____:__:__' AND t NOT LIKE '%+%' THEN {Kind.LOCAL}
                WHEN regexp_full_match(t, '{_ISO_WITH_ZONE}') THEN {Kind.ZONED}
                WHEN regexp_full_match(t, '{_ISO_LOCAL}') THEN {Kind.LOCAL}
                WHEN {_number_sql("t")} IS NOT NULL THEN {Kind.NUMBER}
                ELSE {Kind.WRITTEN} END::TINYINT AS kind
            FROM ({query})
        )"""


def cut_written(database: duckdb.DuckDBPyConnection, texts: pa.Array) -> pa.RecordBatch:
    """Each written time as `day` and `clock`, with their hashes."""
    # In pieces, which DuckDB shares out among its threads.
    pieces = pa.table({"t": texts}).to_batches(_PIECE)
    query = rf"""
        WITH spelled AS (
            SELECT regexp_replace(trim(replace(replace(t, chr(160), ' '), chr(8239), ' ')),
                '{COMPACT}', '\1T\2') AS t FROM written
        ), cut AS (
            SELECT t, regexp_extract(t, {sql_text(CLOCK_PATTERN)}) AS found FROM spelled
        )
        SELECT replace(t, found, ' ') AS day,
            regexp_replace(found, '(\d\d[:.]?\d\d[:.]?\d\d)[.,:]\d+', '\1') AS clock,
            hash(day) AS day_hash, hash(clock) AS clock_hash
        FROM cut"""
    found = database.from_arrow(pa.Table.from_batches(pieces)).query("written", query)
    assert found is not None
    return found.to_arrow_table().combine_chunks().to_batches()[0]


@dataclass(frozen=True)
class TimeReader:
    """The decisions that need the whole column, and the tables that apply them."""

    scale: NumberScale | None
    order: str | None
    midnight: Floats  # for each distinct written date
    seconds: Floats  # for each distinct written clock
    clock_zoned: Flags
    may_count_from_2001: bool = False

    @classmethod
    def decide(
        cls,
        days: list[str],
        clocks: list[str],
        numbers: Floats,
        mostly_numbers: bool,
        options: ReadOptions,
    ) -> "TimeReader":
        day_numbers, order = read_dates(days, options.date_order)
        parsed = [parse_clock(text) or (np.nan, False) for text in clocks]
        seconds, zoned = np.array(parsed, dtype=float).reshape(-1, 2).T
        scale = None
        if len(numbers):
            stated = mostly_numbers or options.time_unit not in (None, "step")
            scale = number_scale(numbers, options.time_unit) if stated else date_scale(numbers)
        if scale and scale.clock != "dates" and not mostly_numbers:
            scale = None
        is_early = bool(scale and not options.time_unit and scale.may_count_from_2001(numbers))
        return cls(scale, order, day_numbers * DAY, seconds, zoned.astype(bool), is_early)

    @property
    def clock(self) -> Clock:
        return self.scale.clock if self.scale else "dates"

    def ticks(self, kind: Ints, value: Floats, day: Ints, clock: Ints) -> tuple[Ints, Flags, Flags]:
        """Each row's seconds or step, whether that is UTC's, and whether it could be read.

        `day` and `clock` have an entry for each WRITTEN row only.
        """
        zoned, is_number, ticks = kind == Kind.ZONED, kind == Kind.NUMBER, value.copy()
        if len(day):
            written = kind == Kind.WRITTEN
            ticks[written] = self.midnight[day] + self.seconds[clock]
            zoned[written] = self.clock_zoned[clock]
        if is_number.any():
            numbers = np.where(np.abs(value[is_number]) < 1e30, value[is_number], np.nan)
            ticks[is_number] = self.scale.ticks(numbers) if self.scale else np.nan
            zoned[is_number] = bool(self.scale and self.scale.zoned)
        low, high = _DATE_RANGE if self.clock == "dates" else _NUMBER_RANGE
        readable = (ticks > low) & (ticks < high)
        if self.clock != "dates":
            readable &= is_number
        ticks[~readable] = 0
        return np.floor(ticks, out=ticks).astype(np.int64), zoned, readable

    def __str__(self) -> str:
        dates = f"dates, {ORDER_NAMES[self.order]}" if self.order else "dates"
        return str(self.scale) if self.scale else dates
