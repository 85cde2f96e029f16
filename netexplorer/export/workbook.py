"""An Excel workbook of edges, people, groups and settings. Text is never a number or a formula."""

import io
import math
from typing import Any

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from netexplorer.export.publication import Publication
from netexplorer.inference.common_columns import AMOUNT
from netexplorer.people import People
from netexplorer.views.words import sentences
from netexplorer.views.words.volumes import Volumes

SHEET_ROWS = 1_048_575  # below the header
_CELL_LETTERS = 32_767
_EXACT_WHOLE = 10**15  # Excel keeps 15 digits
_MEMBERS_LISTED = 50
_WIDEST = 45
_PEOPLE_FORMATS = {"betweenness": "0.0000", "pagerank": "0.0000"}


def to_xlsx(published: Publication) -> bytes:
    found, (edges, time_format) = published.found, _edges(published)
    formats = _PEOPLE_FORMATS | {
        each.name: time_format if each.is_date else each.cell_format for each in found.columns
    }
    people = pd.concat([published.people, Volumes(found.answer).added_columns], axis=1)
    tables = {"Edges": edges, "People": people, "Groups": _groups(published)}
    if found.carried:
        tables["Largest not confirmed"] = found.carried.unconfirmed
        formats |= {"amount": AMOUNT.cell_format, "share": "0.00%"}
    notes = {
        "Result": published.summary,
        **published.settings,
        "What the guarantee covers": sentences.cautions(found),
        "Filter": "None: this workbook has every discovered edge.",
        "Methods": sentences.methods_paragraph(found),
        "How the data were read": published.reading,
    }
    return workbook(tables, formats, notes)


def workbook(
    tables: dict[str, pd.DataFrame], formats: dict[str, str], notes: dict[str, str]
) -> bytes:
    """A sheet for each table, and the notes as the last. `formats` goes by column."""
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True, "use_zip64": True}) as book:
        for title, table in tables.items():
            for part, at in enumerate(range(0, max(len(table), 1), SHEET_ROWS), 1):
                sheet = book.add_worksheet(title if part == 1 else f"{title} {part}")
                _write_table(book, sheet, table.iloc[at : at + SHEET_ROWS], formats)
        _write_notes(book, notes)
    return stream.getvalue()


def with_labels(pairs: pd.DataFrame, people: People) -> pd.DataFrame:
    if not (stated := people.stated_labels):
        return pairs
    return pairs.assign(**{f"{end}_label": pairs[end].map(stated) for end in ("source", "target")})


def _edges(published: Publication) -> tuple[pd.DataFrame, str]:
    """With real dates where Excel has them, and the format that shows them."""
    activity = published.found.activity
    edges, calendar = with_labels(published.found.edges, activity.people), activity.calendar
    first = calendar.label(0)
    if calendar.clock != "dates" or first < "1900-03":
        return edges, "General"
    times = (each.name for each in published.found.columns if each.is_date)
    dates = {name: pd.to_datetime(edges[name], format="ISO8601") for name in times}
    return edges.assign(**dates), "yyyy-mm-dd hh:mm:ss"[: len(first)]


def _groups(published: Publication) -> pd.DataFrame:
    def listed(names: list[str]) -> str:
        more = len(names) - _MEMBERS_LISTED
        return "; ".join(names[:_MEMBERS_LISTED]) + f" and {more:,} more (see People)" * (more > 0)

    return published.groups.assign(members=published.groups["members"].map(listed).astype("str"))


def _write_table(
    book: Workbook, sheet: Worksheet, table: pd.DataFrame, formats: dict[str, str]
) -> None:
    heading = book.add_format({"bold": True, "bottom": 1, "num_format": "@"})
    for place, (title, column) in enumerate(table.items()):
        is_text = column.dtype.kind == "O"
        # Formatted as text, 007 also stays so when its cell is edited.
        looks = book.add_format({"num_format": "@" if is_text else formats.get(title, "General")})
        _write_text(sheet, 0, place, title, heading)
        filled = zip(column.tolist(), column.notna().tolist(), strict=True)
        for row, (value, has_value) in enumerate(filled, 1):
            if has_value:
                _write_cell(sheet, row, place, value, looks)
        letters = max(column.dropna().head(1_000).map(len), default=0) if is_text else 0
        letters = len(formats[title]) if column.dtype.kind == "M" else letters
        sheet.set_column(place, place, min(max(len(title) + 4, letters + 2), _WIDEST))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)


def _write_cell(sheet: Worksheet, row: int, column: int, value: Any, looks: Any) -> None:
    match value:
        case bool():
            sheet.write_boolean(row, column, value)
        case int() if abs(value) < _EXACT_WHOLE:
            sheet.write_number(row, column, value, looks)
        case float() if math.isfinite(value):
            sheet.write_number(row, column, value, looks)
        case pd.Timestamp():
            sheet.write_datetime(row, column, value.to_pydatetime(), looks)
        case _:
            _write_text(sheet, row, column, str(value), looks)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, looks: Any) -> None:
    text = text[:_CELL_LETTERS]
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], looks)
    elif text:
        sheet.write_string(row, column, text, looks)


def _write_notes(book: Workbook, notes: dict[str, str]) -> None:
    sheet = book.add_worksheet("Settings")
    heading = book.add_format({"bold": True, "valign": "top"})
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, 28)
    sheet.set_column(1, 1, 110)
    for row, (what, value) in enumerate(notes.items()):
        _write_text(sheet, row, 0, what, heading)
        _write_text(sheet, row, 1, value, wrapped)
