"""Excel and OpenDocument workbooks."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import dropwhile, islice
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File, is_workbook_zip
from netexplorer.reading.formats.header import find_start
from netexplorer.reading.formats.sheetsize import refuse_oversize
from netexplorer.reading.formats.table import SAMPLE_ROWS, Likeness, Row, Table
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten


def open_table(file: File, options: ReadOptions, log_likeness: Likeness) -> Table | None:
    sheets = read_sheets(file)
    names = list(sheets)
    if name := chosen_part(file, "sheet", names, options):
        return _sheet_table(file, name, sheets[name], names)
    found = {name: _sheet_table(file, name, sheet, names) for name, sheet in sheets.items()}
    tables = {name: table for name, table in found.items() if table}
    likeness = {name: log_likeness(table) for name, table in tables.items()}
    logs = sorted(filter(likeness.get, tables), key=lambda name: -likeness[name])
    if not logs:
        return next(iter(tables.values()), None)
    chosen, *others = logs
    if others:
        tables[chosen].notices.append(
            Notice(
                f"Only the sheet {chosen!r} of {file.name} was read; others look like logs too.",
                part_choices("sheet", others),
            )
        )
    return tables[chosen]


def read_sheets(file: File) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook

    try:
        if is_workbook_zip(file):
            refuse_oversize(file)
        with file.path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        return {name: book.get_sheet_by_name(name) for name in book.sheet_names}
    except (NetExplorerError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust library is no Exception
        raise NetExplorerError(
            f"{file.name} cannot be opened as a workbook ({shorten(str(error))}). "
            "Remove any password, or save the sheet as CSV."
        ) from None


def sheet_rows(sheet: Any) -> Iterator[Row]:
    for line, cells in enumerate(sheet.iter_rows() if sheet.start else (), 1):
        fields = [_cell_text(cell) for cell in cells]
        if any(fields):
            yield Row(line, fields)


def chosen_part(file: File, kind: str, names: list[str], options: ReadOptions) -> str | None:
    """The sheet or the table that was asked for, by either option."""
    given = [options.sheet, options.table] if kind == "sheet" else [options.table, options.sheet]
    wanted = next((str(part) for part in given if part is not None), None)
    if wanted is None or wanted in names:
        return wanted
    if name := {str(position): name for position, name in enumerate(names, 1)}.get(wanted):
        return name
    raise NetExplorerError(
        f"{file.name} has no {kind} {wanted!r}. Its {kind}s are: {shorten(', '.join(names), 500)}.",
        part_choices(kind, names),
    )


def part_choices(kind: str, names: list[str]) -> dict[str, dict[str, str]]:
    return {f"Read the {kind} {shorten(name)}": {kind: name} for name in names[:8]}


def _sheet_table(file: File, name: str, sheet: Any, names: list[str]) -> Table | None:
    start = find_start(list(islice(sheet_rows(sheet), SAMPLE_ROWS)))
    if not start:
        return None
    first = start.data[0].line - 1
    return Table(
        file,
        f"sheet {name!r} of a workbook, {start.describe()}",
        start.columns,
        start.has_header,
        start.sample,
        rows=lambda: dropwhile(lambda row: row.line < start.data[0].line, sheet_rows(sheet)),
        has_comments=True,
        expected_rows=sheet.height,
        sheets=names,
        number_columns=_number_columns(islice(sheet.iter_rows(), first, first + SAMPLE_ROWS)),
    )


def _number_columns(rows: Iterator[list[Any]]) -> frozenset[int]:
    """Those with numbers, and with none that is stored as text."""
    cells = [(at, cell) for row in rows for at, cell in enumerate(row)]
    written = {at for at, cell in cells if isinstance(cell, str) and any(map(str.isdigit, cell))}
    return frozenset({at for at, cell in cells if isinstance(cell, float)} - written)


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    if isinstance(cell, datetime):  # stored as a fraction of a day, so 06:00 may fall just short
        return str(min(cell, datetime(9999, 1, 1)) + timedelta(milliseconds=5))[:19]
    return cell.isoformat("seconds") if isinstance(cell, time) else str(cell)
