"""A time that is spread over several columns: year, month and day, or a date and a clock."""

import re

from netexplorer.reading.columns.roles import free_columns
from netexplorer.reading.formats.table import Table
from netexplorer.reading.values.looks import (
    are_dates,
    has_time_of_day,
    looks_like_clock,
    looks_like_date,
    mostly,
)
from netexplorer.reading.vocabulary.headers import date_part, header_rank, names_clock


def date_columns(table: Table, time: int) -> tuple[int, ...]:
    """The columns year, month and day, if the time is only one of them."""
    found = {
        part: column
        for column, name in enumerate(table.columns)
        if (part := date_part(name)) and all(len(value) < 5 for value in table.values(column))
    }
    if time not in found.values() or not {"year", "month"} <= found.keys():
        return ()
    return tuple(found[part] for part in ("year", "month", "day") if part in found)


def pair_date_with_clock(
    table: Table, chosen: dict[str, int], is_in_parts: bool, may_change: bool
) -> None:
    time, free = chosen["time"], free_columns(table, chosen)
    values = table.values(time)
    if _are_clocks(values):
        if dates := [column for column in free if are_dates(table.values(column))]:
            chosen["time"], chosen["time_of_day"] = dates[0], time
        return
    if not is_in_parts and (not are_dates(values) or any(map(has_time_of_day, values))):
        return
    for column in free:
        # A column of clocks may be a duration, unless its name or its place says otherwise.
        name, others = table.columns[column], table.values(column)
        is_named = header_rank(name, "time") is not None
        expected = is_named if table.has_header else column == time + 1
        is_hour = names_clock(name) and bool(others) and all(map(_is_number_of_a_clock, others))
        if is_hour or (expected and _are_clocks(others)):
            chosen["time_of_day"] = column
            return
        if (
            may_change
            and names_clock(name)
            and are_dates(others)
            and len({*others}) >= len({*values})
        ):
            chosen["time"] = column  # the date is only a copy of its first half
            return


def _are_clocks(values: list[str]) -> bool:
    """20.03.26 could be a clock, but a whole column of possible dates is none."""
    are_dotted_dates = all(":" not in value and looks_like_date(value) for value in values)
    return mostly(looks_like_clock, values) and not are_dotted_dates


def _is_number_of_a_clock(value: str) -> bool:
    """An hour, 1456, 145600 or a share of a day."""
    if re.fullmatch(r"0\.\d+", value):
        return True
    padded = value.zfill(len(value) + len(value) % 2)
    return bool(re.fullmatch(r"([01]\d|2[0-3])([0-5]\d){0,2}|[0-5]\d([0-5]\d)?", padded))
