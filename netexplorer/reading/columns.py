"""Which column is the sender, the recipient, the time and the count."""

from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import numpy as np

from netexplorer.errors import NetExplorerError
from netexplorer.reading.clocks import parse_clock, split_clock
from netexplorer.reading.numbers import date_scale
from netexplorer.reading.options import NO_COLUMN, Column, ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.table import Table
from netexplorer.reading.values import (
    looks_like_clock,
    looks_like_date,
    looks_like_number,
    looks_like_time,
    mostly,
    to_number,
)
from netexplorer.reading.vocabulary import header_rank

ROLE_NAMES = {
    "source": "sender",
    "target": "recipient",
    "time": "time",
    "time_of_day": "time of day",
    "count": "count",
}
_MOST_COLUMNS_GUESSED = 40


@dataclass(frozen=True)
class Layout:
    """Positions from 0."""

    source: int
    target: int
    time: int
    time_of_day: int | None = None
    count: int | None = None
    guessed_from_values: bool = False

    @property
    def roles(self) -> dict[str, int]:
        return {role: at for role in ROLE_NAMES if (at := getattr(self, role)) is not None}

    def describe(self, table: Table) -> str:
        parts = (f"{ROLE_NAMES[r]} = {shorten(table.columns[at])}" for r, at in self.roles.items())
        return ", ".join(parts)


def find_layouts(tables: list[Table], options: ReadOptions) -> list[Layout]:
    """Tables with the same columns are read alike, so that a short file cannot be misguessed."""
    layouts: dict[tuple[str, ...], Layout] = {}
    for table in sorted(tables, key=lambda table: (not table.has_header, -len(table.sample))):
        key = tuple(table.columns)
        if key not in layouts:
            alike = [layouts[other] for other in layouts if len(other) == len(key)]
            borrow = alike and not table.has_header
            layouts[key] = alike[0] if borrow else find_layout(table, options)
    return [layouts[tuple(table.columns)] for table in tables]


def find_layout(table: Table, options: ReadOptions) -> Layout:
    if len(table.columns) < 3:
        raise NetExplorerError(
            f"{table.file.name} has {len(table.columns)} column(s), but a log needs three: who "
            f"sent, who received, and when. It was read as {table.description}, and begins "
            f"{shorten(' | '.join(table.sample[0]))!r}."
        )
    chosen = {
        role: _position(table, role, wanted)
        for role in ROLE_NAMES
        if (wanted := getattr(options, role)) not in (None, NO_COLUMN)
    }
    if len(set(chosen.values())) < len(chosen):
        raise NetExplorerError(
            "One column was chosen for two roles. Give the sender, the recipient and the time "
            "a column each."
        )
    _fill_from_headers(table, chosen, options)
    by_name = {"source", "target", "time"} <= chosen.keys()
    if "time" not in chosen:
        chosen["time"] = _time_from_values(table, chosen)
    if options.time_of_day is None:
        _pair_date_with_clock(table, chosen)
    _fill_nodes_from_values(table, chosen)
    return replace(Layout(**chosen), guessed_from_values=not by_name)  # type: ignore[arg-type]


def layout_notices(table: Table, layout: Layout) -> list[Notice]:
    notices = []
    if layout.guessed_from_values:
        notices.append(Notice(f"Columns were guessed from their values: {layout.describe(table)}."))
    unused = [table.columns[column] for column in _free(table, layout.roles)]
    for name in unused:
        if name.lower() in ("cc", "bcc"):
            notices.append(
                Notice(f"The column {name} is not used. To count it, add it to the recipients.")
            )
    return notices


def _position(table: Table, role: str, wanted: Column) -> int:
    if isinstance(wanted, str):
        for names in (table.columns, [name.casefold() for name in table.columns]):
            for spelling in (wanted.strip(), wanted.strip().casefold()):
                if spelling in names:
                    return names.index(spelling)
    text = str(wanted)
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(table.columns):
        return int(text) - 1
    raise NetExplorerError(
        f"{table.file.name} has no column {shorten(text)!r} for the {ROLE_NAMES[role]}. Choose one "
        f"by name or by position from 1: {shorten(', '.join(table.columns), 300)}."
    )


def _free(table: Table, chosen: dict[str, int]) -> list[int]:
    return [column for column in range(len(table.columns)) if column not in chosen.values()]


def _fill_from_headers(table: Table, chosen: dict[str, int], options: ReadOptions) -> None:
    for role in ("source", "target", "time", "count") if table.has_header else ():
        if role in chosen or (role == "count" and options.count == NO_COLUMN):
            continue
        ranked = [
            (_misfit(role, table.values(column)), rank, column)
            for column in _free(table, chosen)
            if (rank := header_rank(table.columns[column], role)) is not None
        ]
        if ranked and min(ranked)[0] < 3:
            chosen[role] = min(ranked)[2]
    # "a" means "to" in French, but beside "b" it is only the first of two.
    names = [name.lower() for name in table.columns]
    if "source" not in chosen and options.target is None and {"a", "b"} <= {*names}:
        chosen.pop("target", None)


def _misfit(role: str, values: list[str]) -> int:
    """0 if the values suit the role, 3 if they rule it out."""
    if role == "time":
        return 0 if _are_dates(values) else 1 if mostly(looks_like_number, values) else 3
    if role == "count":
        return 0 if mostly(looks_like_number, values) and not _any_negative(values) else 3
    # "source" may name the system that logged the rows, and then never varies.
    return 0 if len(set(values)) > 1 else 1 if values else 2


def _any_negative(values: list[str]) -> bool:
    return any(value.startswith("-") for value in values)


def _numbers(values: list[str]) -> list[float]:
    return [to_number(value) for value in values if looks_like_number(value)]


def _are_dates(values: list[str]) -> bool:
    if mostly(looks_like_number, values):
        return date_scale(np.array(_numbers(values))) is not None
    return mostly(looks_like_date, values)


def _overlap(table: Table, first: int, second: int) -> float:
    """Senders are recipients too, so their columns share values."""
    a, b = set(table.values(first)), set(table.values(second))
    return len(a & b) / (len(a | b) + 10)


def _time_from_values(table: Table, chosen: dict[str, int]) -> int:
    free = _free(table, chosen)[:_MOST_COLUMNS_GUESSED]
    if written := [column for column in free if mostly(looks_like_date, table.values(column))]:
        return written[0]
    named = [c for c in free if header_rank(table.columns[c], "time") is not None]
    numeric = [column for column in free if mostly(looks_like_number, table.values(column))]
    unreadable = [c for c in named if not mostly(looks_like_time, table.values(c))]
    if unreadable or not numeric:
        suspects = [value for column in unreadable for value in table.values(column)]
        seen = suspects[0] if suspects else " | ".join(table.sample[0])
        raise NetExplorerError(
            f"No column of {table.file.name} holds times that can be read; it has "
            f"{shorten(seen, 100)!r}. Write times with a date, such as 2024-03-15 14:56, or as "
            "step numbers."
        )

    def merit(column: int) -> tuple[bool, bool, bool, bool, int]:
        numbers = _numbers(table.values(column))
        others = [other for other in free if other != column]
        shared = max((_overlap(table, column, other) for other in others), default=0)
        elsewhere = max((_overlap(table, *two) for two in combinations(others, 2)), default=0)
        in_order = all(a <= b for a, b in pairwise(numbers))
        return (
            _are_dates(table.values(column)) and shared <= elsewhere,
            len(set(numbers)) > 1 or column >= 2,
            column >= 2 or (in_order and column == 0 and shared < elsewhere),
            in_order and len(set(numbers)) > 1,
            column,
        )

    return max(numeric, key=merit)


def _pair_date_with_clock(table: Table, chosen: dict[str, int]) -> None:
    time, free = chosen["time"], _free(table, chosen)
    if mostly(looks_like_clock, table.values(time)) and not _are_dates(table.values(time)):
        if dates := [column for column in free if _are_dates(table.values(column))]:
            chosen["time"], chosen["time_of_day"] = dates[0], time
        return
    values = table.values(time)
    if not _are_dates(values) or any(map(_has_time_of_day, values)):
        return
    for column in free:
        # A column of clocks may be a duration, unless its name or its place says otherwise.
        is_named = header_rank(table.columns[column], "time") is not None
        expected = is_named if table.has_header else column == time + 1
        if expected and mostly(looks_like_clock, table.values(column)):
            chosen["time_of_day"] = column
            return


def _has_time_of_day(value: str) -> bool:
    if looks_like_number(value):
        return not (value.isdigit() and len(value) in (5, 8))
    return parse_clock(split_clock(value)[1]) != (0, False)


def _fill_nodes_from_values(table: Table, chosen: dict[str, int]) -> None:
    missing = [role for role in ("source", "target") if role not in chosen]
    free = [column for column in _free(table, chosen) if table.values(column)]
    if len(free) < len(missing):
        raise NetExplorerError(
            f"{table.file.name} has no column left for the {ROLE_NAMES[missing[-1]]}. "
            "A log needs one each for who sent, who received, and when."
        )
    free = free[:_MOST_COLUMNS_GUESSED]
    if len(missing) == 2:
        pair = max(combinations(free, 2), key=lambda two: _likeness(table, *two))
        chosen["source"], chosen["target"] = pair
    elif missing:
        known = chosen.get("source", chosen.get("target", 0))
        chosen[missing[0]] = max(free, key=lambda column: _likeness(table, known, column))


def _likeness(table: Table, first: int, second: int) -> tuple[float, bool]:
    """Shared values count, unless a column numbers the rows or copies the other."""
    values = table.values(first), table.values(second)
    counter = any(_counts_rows(column) for column in values)
    return (0 if counter or values[0] == values[1] else _overlap(table, first, second)), not counter


def _counts_rows(values: list[str]) -> bool:
    numbers = _numbers(values)
    return len(numbers) > 3 and all(b == a + 1 for a, b in pairwise(numbers))
