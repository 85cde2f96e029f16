"""Amounts across a project and its later data. No sum may mix what the user has not allowed."""

from collections.abc import Iterator
from dataclasses import replace

from netexplorer.errors import NetExplorerError
from netexplorer.project.manifest import Contents
from netexplorer.project.rows import Rows
from netexplorer.reading.columns.amounts import likely_amounts
from netexplorer.reading.columns.layout import find_layout
from netexplorer.reading.columns.roles import find_column
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import ANY_CURRENCY, NO_COLUMN, NO_CURRENCY, ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.values.units import unit_name


def require_amounts_in_both(saved: Rows, tables: list[Table], options: ReadOptions) -> None:
    if not options.amount:
        return
    without = {"amount": NO_COLUMN}
    if not saved.contents.has_amounts:
        raise NetExplorerError(
            f"{saved.name} was saved without amounts, so those of the later data cannot be added "
            "up with it. To use amounts, start again from all the original files.",
            {"Go on without amounts": without},
        )
    for table in tables:
        if find_column(table, options.amount) is None:
            others = likely_amounts(table, find_layout(table, replace(options, amount=None)))
            choices = {f"Its amounts are in {shorten(str(c))}": {"amount": c} for c in others}
            raise NetExplorerError(
                f"The project has amounts, but {table.file.name} has no column "
                f"{shorten(str(options.amount))!r}. Name the column that holds them.",
                {**choices, "Go on without amounts; saving then drops the project's": without},
                about=("amount",),
            )


def require_same_units(saved: Contents, later: Contents, currency: str | None, name: str) -> None:
    """`currency` is as saved. If it named the unit of bare numbers, it would now leave them out."""
    named = sorted(set(later.units) - {""})
    if currency not in (None, NO_CURRENCY, ANY_CURRENCY) and named and not any(saved.units):
        raise NetExplorerError(
            f"The project's amounts state no unit, and were taken to be in {shorten(currency)}. "
            f"Those of {name} are in {shorten(', '.join(named))}.",
            {
                "They are all the same: add them up": {"currency": ANY_CURRENCY},
                "Use only those with none stated": {"currency": NO_CURRENCY},
            },
        )


def unit_notices(
    saved: Contents, later: Contents, currency: str | None, name: str
) -> Iterator[Notice]:
    if currency in (None, ANY_CURRENCY) or not any((*saved.units, *later.units)):
        return
    wanted = "" if currency == NO_CURRENCY else unit_name(currency) or currency
    if left_out := [unit for unit in later.units if unit.casefold() != wanted.casefold()]:
        units = shorten(", ".join(unit or "no stated unit" for unit in left_out))
        yield Notice(
            f"The amounts of {name} in {units} are left out, as only those in "
            f"{shorten(wanted) or 'no stated unit'} count.",
            about=("currency",),
        )
