"""Columns that were not used, although they would change the meaning of the rows."""

from collections.abc import Iterator

import numpy as np

from netexplorer.calendar import DAY, Period
from netexplorer.reading.columns.conditions import row_notices
from netexplorer.reading.columns.direction import direction_notices
from netexplorer.reading.columns.headers import misfit
from netexplorer.reading.columns.profile import MOST_COLUMNS_JUDGED, Profile, profiles
from netexplorer.reading.columns.roles import Layout, as_option, free_columns
from netexplorer.reading.formats.table import LIST_SEPARATOR, Table
from netexplorer.reading.options import NO_COLUMN, ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.values.looks import has_time_of_day, numbers_in, rough_seconds
from netexplorer.reading.vocabulary.headers import (
    header_rank,
    is_copy_header,
    names_end,
    names_quantity,
    names_trait,
)


def copy_columns(table: Table, roles: dict[str, int]) -> tuple[int, ...]:
    """The Cc and Bcc columns, spelled like the recipients': beside "To: (Name)", "CC: (Name)"."""
    if "target" not in roles:
        return ()
    target = table.columns[roles["target"]]
    return tuple(c for c in free_columns(table, roles) if is_copy_header(table.columns[c], target))


def unused_column_notices(
    table: Table, layout: Layout, period: Period, options: ReadOptions
) -> Iterator[Notice]:
    copies = copy_columns(table, layout.roles)
    if table.known:
        copies = tuple(c for c in copies if any(v != LIST_SEPARATOR for v in table.values(c)))
    if copies and not layout.copies and "recipient" in layout.links:
        names = " and ".join(shorten(table.columns[column]) for column in copies)
        yield Notice(
            f"The recipients in {names} are not counted.", {"Count them too": {"include_cc": True}}
        )
    if layout.doubt:
        yield Notice(layout.doubt, about=("source", "target"))
    if table.known and table.known.shown:
        shown = [profiles(table)[at] for at in table.known.shown if at not in layout.used]
        yield from row_notices(table, layout, shown, options)
        return
    free = [column for column in profiles(table) if column.at not in layout.used]
    if layout.count is None and options.count != NO_COLUMN:
        yield from _count_notices(table, layout, free[:MOST_COLUMNS_JUDGED])
    if options.until != NO_COLUMN:
        yield from _end_notices(table, layout, free, period)
    if options.directed and not (layout.turning or options.direction == NO_COLUMN):
        yield from direction_notices(table, layout, free[:MOST_COLUMNS_JUDGED])
    yield from row_notices(table, layout, free[:MOST_COLUMNS_JUDGED], options)
    yield from _zone_notices(free)


def _zone_notices(free: list[Profile]) -> Iterator[Notice]:
    for column in free:
        name = shorten(column.header)
        if header_rank(name, "zone") is not None and {*column.values} - {"UTC", "0"}:
            yield Notice(f"The column {name} is not applied to the times.")


def _count_notices(table: Table, layout: Layout, free: list[Profile]) -> Iterator[Notice]:
    """In a table with one row for each pair and period, the unused columns of numbers with a 0."""
    if layout.links != ("recipient",):
        return
    roles = [
        at
        for role in ("source", "target", "time", "time_of_day")
        if (at := layout.roles.get(role)) is not None
    ]
    rows = [tuple(row[at] for at in roles) for row in table.sample]
    times_recur = 2 * len({row[2:] for row in rows}) <= len(rows)
    has_clock = layout.time_of_day is not None or any(
        map(has_time_of_day, table.values(layout.time))
    )
    if len(set(rows)) < len(rows) or (has_clock and not times_recur):
        return
    columns = [
        column.at
        for column in free
        if not misfit("count", column)
        and not (_is_index(column) or names_trait(column.header))
        and ("count" in column.header.lower() or not names_quantity(column.header))
        and 0 == min(numbers := numbers_in(column.values), default=1) < max(numbers, default=0)
    ]
    if names := {shorten(table.columns[column]): column + 1 for column in columns[:3]}:
        yield Notice(
            "Each row counts as one message, also where it has 0 in "
            f"{' or '.join(names)}. If that is the number of messages, say so.",
            {f"Count by {name}": {"count": position} for name, position in names.items()}
            | {"One message a row": {"count": NO_COLUMN}},
        )


def _is_index(column: Profile) -> bool:
    """Row numbers keep their gaps when a data frame is filtered and saved."""
    return column.at == 0 and column.is_unique and column.is_sorted


def _end_notices(
    table: Table, layout: Layout, free: list[Profile], period: Period
) -> Iterator[Notice]:
    if layout.until is not None:
        if not all(profiles(table)[layout.until].raw):
            yield Notice(
                f"Some rows have nothing in {shorten(table.columns[layout.until])}. They count "
                "only at their start; if they are still going on, fill in a last date."
            )
        return
    start = profiles(table)[layout.time]
    size = 28 * DAY if period.unit == "month" else period.size
    for column in free[:MOST_COLUMNS_JUDGED]:
        is_named = names_end(column.header) or header_rank(column.header, "target") is not None
        is_alike = column.is_date == start.is_date and column.is_number == start.is_number
        if not (is_alike and (is_named or (column.is_date and not table.has_header))):
            continue
        lengths = rough_seconds(column.raw[:400]) - rough_seconds(start.raw[:400])
        lengths = lengths[np.isfinite(lengths)]
        if len(lengths) and (lengths >= 0).mean() > 0.9 and (lengths >= size).mean() > 0.05:
            name = shorten(table.columns[column.at])
            yield Notice(
                f"The column {name} seems to say when each contact ends, but each counts only at "
                "its start.",
                {f"Count every period up to {name}": {"until": as_option(table, column.at)}},
            )
            return
