"""Which columns say when. Several candidates are returned where none is clearly the time."""

import re
from itertools import combinations

import numpy as np

from netexplorer.calendar import DAY
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.date_parts import date_columns
from netexplorer.reading.columns.headers import named_columns
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.formats.table import Table
from netexplorer.reading.report import shorten
from netexplorer.reading.values.looks import (
    looks_like_time,
    mostly,
    rough_seconds,
)
from netexplorer.reading.vocabulary.headers import (
    header_rank,
    hints_at_time,
    names_later_change,
)

_FIVE_DIGITS = re.compile(r"\d{5}")
_ROWS_THAT_SHOW_WEIGHTS = 8


def time_candidates(table: Table, free: list[Profile]) -> list[Profile]:
    """Best first. Plain numbers without a telling header must still pass `is_backed_as_time`."""
    written = [column for column in free if column.is_written_date]
    if named := named_columns(free, "time"):
        best = named[0][2]
        if best.is_date or date_columns(table, best.at):
            return [best]
        dated = written or [c for c in free if c.is_date and hints_at_time(c.header)]
        unused = [c for c in dated if c.distinct > 1 and not _describes_someone(c, free)]
        return [*_distinct_times(unused), best] if unused else [best]
    if written:
        return _distinct_times(written)
    has_dates = any(column.is_date and hints_at_time(column.header) for column in free)
    for column in [] if has_dates else free:
        if header_rank(column.header, "time") is not None and not mostly(
            looks_like_time, column.values
        ):
            raise NetExplorerError(
                f"No column of {table.file.name} holds times that can be read; it has "
                f"{shorten(next(iter(column.values), ''), 100)!r}. Write times with a date, such "
                "as 2024-03-15 14:56, or as step numbers."
            )
    numeric = [
        c for c in free if c.is_number and (hints_at_time(c.header) or not c.names_other_things)
    ]
    dated = [c for c in numeric if c.is_date and not _names_people(c, free)]
    if dated := [c for c in dated if hints_at_time(c.header)] or dated:
        return _distinct_times(_likeliest_numbers(dated), prefers_variety=False)
    numeric = [c for c in numeric if hints_at_time(c.header)] or numeric
    return [max(numeric, key=lambda column: _merit(column, free))] if numeric else []


def _likeliest_numbers(dated: list[Profile]) -> list[Profile]:
    """Ids can lie in the range of dates. Five digits say less than ten, and a log is in order,
    whereas ids recur or scatter over decades."""
    dated = [c for c in dated if not mostly(_FIVE_DIGITS.fullmatch, c.values)] or dated
    if not any(column.is_sorted and not column.counts_rows for column in dated):
        return dated
    return [
        column
        for column in dated
        if column.is_sorted
        or (
            2 * column.distinct > len(column.values)
            and np.nanstd(rough_seconds(column.values)) < 3 * 365 * DAY
        )
    ]


def _describes_someone(dates: Profile, free: list[Profile]) -> bool:
    """Such as a date of birth."""
    names = (c for c in free if c is not dates and header_rank(c.header, "time") is None)
    return any(dates.follows(column) for column in names)


def _names_people(column: Profile, free: list[Profile]) -> bool:
    """Phone numbers and ids can pass for Unix times, but the other end has the same ones."""
    if column.is_sorted and len(column.values) > _ROWS_THAT_SHOW_WEIGHTS:
        return False  # a start shares values with its end
    pairs = (Pair(column, other) for other in free if other is not column and other.is_number)
    return any(pair.overlap > 0.3 and 2 * pair.loops <= len(column.values) for pair in pairs)


def _distinct_times(dated: list[Profile], prefers_variety: bool = True) -> list[Profile]:
    """One for each stretch of time: a call's start, answer and end give the same network."""
    dated = [column for column in dated if not names_later_change(column.header)] or dated
    if prefers_variety:
        most = max(column.distinct for column in dated)
        dated = [column for column in dated if 2 * column.distinct > most]
    kept: list[Profile] = []
    for column in sorted(dated, key=lambda column: not hints_at_time(column.header)):
        if not any(_lie_close(column, other) for other in kept):
            kept.append(column)
    return kept


def _lie_close(later: Profile, earlier: Profile) -> bool:
    """Also true of an end and its start, however long the contact."""
    a, b = rough_seconds(later.raw[:200]), rough_seconds(earlier.raw[:200])
    gaps = (a - b)[np.isfinite(a - b)]
    if not len(gaps):
        return False
    span = np.nanmax(b) - np.nanmin(b)
    return bool(np.median(abs(gaps)) <= DAY or (gaps.min() >= 0 and np.median(gaps) <= 2 * span))


def _merit(column: Profile, free: list[Profile]) -> tuple[bool, bool, bool, bool, int]:
    others = [other for other in free[:12] if other is not column]
    shared = max((Pair(column, other).overlap for other in others), default=0)
    elsewhere = max((Pair(*two).overlap for two in combinations(others, 2)), default=0)
    return (
        column.distinct > 1 or (column.at >= 2 and len(free) == 3),
        not column.counts_rows or len(free) == 3,
        column.at >= 2 or (column.is_sorted and column.at == 0 and shared <= elsewhere),
        column.is_sorted,
        column.at,
    )


def is_backed_as_time(column: Profile, pair: Pair, free: list[Profile]) -> bool:
    """Plain numbers may as well be weights, ratings or row numbers."""
    if (
        column.is_date
        or hints_at_time(column.header)
        or len(column.values) < _ROWS_THAT_SHOW_WEIGHTS
    ):
        return not (column.is_date and column.is_number and _may_be_an_id(column))
    rivals = [
        c for c in free if c.is_number and c.distinct > 1 and c not in (column, *pair.columns)
    ]
    rivals = [c for c in rivals if not (c.counts_rows or c.names_other_things)]
    if column.counts_rows:
        return column.at == 2 and len(free) == 3 and not column.header
    if column.is_sorted:
        return not any(c.is_sorted for c in rivals)
    contacts = {*zip(pair.source.cells, pair.target.cells, strict=True)}
    recurs = len(contacts) < 0.95 * len(column.values)
    return recurs and column.distinct > 5 and not (rivals or column.is_measure or column.header)


def _may_be_an_id(column: Profile) -> bool:
    return (
        not hints_at_time(column.header)
        and column.counts_rows
        and column.at == 0
        and len(column.values[0]) != 8
    )
