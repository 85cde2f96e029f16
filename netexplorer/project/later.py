"""Cleaning later files as the project's own were, before they join it."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from netexplorer.calendar import Period
from netexplorer.errors import NetExplorerError
from netexplorer.project.cleaning import Cleaner
from netexplorer.project.manifest import JUDGED_ROLES, STATED_ROLES, Contents
from netexplorer.project.rows import Rows
from netexplorer.reading.columns.layout import find_layouts
from netexplorer.reading.columns.roles import UNDECIDED, Layout
from netexplorer.reading.columns.unused import unused_column_notices
from netexplorer.reading.files.file import new_path
from netexplorer.reading.formats.table import Table
from netexplorer.reading.grouping.amounts import AmountReader
from netexplorer.reading.grouping.messages import Moments, Screened
from netexplorer.reading.grouping.row_finder import RowFinder
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.grouping.skipped import Skips
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, SkippedRow
from netexplorer.reading.values.dates import half_converted_notices, readings

_EXAMPLES = 3
_SHARE_THAT_MAY_CHANGE = 0.2
_CLOCKS = {"dates": "dates", "elapsed": "times from a start", "steps": "step numbers"}


@dataclass(frozen=True, eq=False)
class Later:
    rows: Rows
    dropped: dict[str, int]  # by reason
    examples: tuple[SkippedRow, ...]
    notices: list[Notice]
    scan: Scan
    finder: RowFinder
    options: ReadOptions

    def column_notices(self, period: Period) -> list[Notice]:
        table, layout = self.scan.tables[0], self.scan.layouts[0]
        return list(unused_column_notices(table, layout, period, self.options))

    def every_dropped_row(self) -> list[SkippedRow]:
        return list(self.finder.every_row(_skips(Cleaner(self.scan, self.options), None)[1]))


def saved_layouts(
    tables: list[Table], options: ReadOptions, saved: Contents
) -> list[Layout] | None:
    """Under the same header the same columns count, as they would in one reading of all files."""
    header, positions = saved.habits.header, saved.habits.positions
    if not all(tuple(table.columns) == header and not table.known for table in tables):
        return None
    stated: dict[str, Any] = {role: positions[role] for role in STATED_ROLES if role in positions}
    judged: dict[str, Any] = {r: positions[r] - 1 if r in positions else None for r in JUDGED_ROLES}
    links = saved.parts[-1].links
    layouts = find_layouts(tables, replace(options, **stated, link=",".join(links) or None))
    return [replace(layout, **judged, links=links) for layout in layouts]


def clean_later(
    name: str, scan: Scan, options: ReadOptions, saved: Contents, scratch: Path
) -> Later:
    if any(layout.links == UNDECIDED for layout in scan.layouts):
        raise NetExplorerError(
            f"{name} says who wrote each message, but no column clearly says to whom. Give it the "
            "columns of the project's earlier files, or name them.",
            about=("target", "reply_to", "link"),
        )
    options = _with_saved_habits(options, scan, saved)
    cleaner, finder = Cleaner(scan, options), RowFinder(scan.tables, scan.table_rows, scratch)
    faults, dropped = _skips(cleaner, _EXAMPLES)
    # On its own, or a wholly unreadable month would pass as a small share of all rows.
    faults.require_enough_rows(sum(scan.table_rows), finder.examples(faults), options)
    if cleaner.times.clock != saved.clock:
        raise NetExplorerError(
            f"The project's times are {_CLOCKS[saved.clock]}, but those of {name} were read as "
            f"{_CLOCKS[cleaner.times.clock]}. Check that it belongs to the same log.",
            about=("time", "time_unit"),
        )
    path = new_path(scratch)
    contents = cleaner.write(path, {*saved.attributes, *_steady_attributes(scan, options)})
    table, layout = scan.tables[0], scan.layouts[0]
    described = "; ".join(filter(None, (table.description, layout.describe(table))))
    notices = [
        *cleaner.notices,
        *scan.notices,
        *(notice for each in scan.tables for notice in each.notices),
    ]
    notices += half_converted_notices(scan.days) if scan.has_iso_dates else []
    if any(part not in saved.parts for part in contents.parts):
        text = f"{name} has other columns or links than the project's earlier files."
        notices.append(Notice(f"{text} Check that both count the same thing."))
    rows = Rows(name, path, contents, f"as added; {described}", tuple(cleaner.part_files))
    return Later(rows, dropped.by_text(), finder.examples(dropped), notices, scan, finder, options)


def _with_saved_habits(options: ReadOptions, scan: Scan, saved: Contents) -> ReadOptions:
    """Only where the later files do not speak against them."""
    order, counts = saved.habits.date_order, scan.count_evidence
    fits = all("" in read or order in read for read in map(readings, scan.days) if read)
    is_open = counts.only_point == counts.only_comma
    if scan.has_amounts:
        marks, _ = AmountReader.as_written(
            scan, replace(options, decimal="point")
        ).decimal_evidence()
        is_open &= not marks
    return replace(
        options,
        date_order=options.date_order or (order if fits else None),
        decimal=options.decimal or (saved.habits.decimal if is_open else None),
        time_unit=options.time_unit or ("step" if saved.clock == "steps" else None),
    )


def _skips(cleaner: Cleaner, keep: int | None) -> tuple[Skips, Skips]:
    """The rows with a fault, and those of them that go no further."""
    faults, dropped, nothing = Skips(keep), Skips(keep), np.empty(0, np.int64)
    for rows in cleaner.judged():
        for skips, skip in ((faults, rows.fault), (dropped, rows.fault * ~rows.is_kept)):
            skips.add(
                Screened(rows.batch, skip, nothing, np.empty(0), Moments(nothing, nothing), None)
            )
    return faults, dropped


def _steady_attributes(scan: Scan, options: ReadOptions) -> list[str]:
    cells = len(scan.cells)
    return [
        name
        for name, traits in scan.traits.items()
        if name.casefold() == (options.group_by or "").casefold()
        or traits.by_node(np.arange(cells), cells)[1] <= _SHARE_THAT_MAY_CHANGE * cells
    ]
