"""WarehouseLog: a table of a database, in the place of a MessageLog."""

import hashlib
from contextlib import AbstractContextManager, closing
from dataclasses import replace
from functools import cached_property

import ibis

from netexplorer.activity import Activity
from netexplorer.reading.columns.amounts import likely_amounts
from netexplorer.reading.columns.unused import unused_column_notices
from netexplorer.reading.files.scratch import Scratch
from netexplorer.reading.formats import parquet
from netexplorer.reading.formats.table import Progress, Table, no_progress
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.warehouse.columns import (
    as_parquet,
    choose_columns,
    engine_of,
    refuse_options,
)
from netexplorer.reading.warehouse.connection import explaining, fetch
from netexplorer.reading.warehouse.counting import count_groups
from netexplorer.reading.warehouse.groups import fetch_groups


class WarehouseLog:
    """`address` serves only to keep its password out of errors."""

    def __init__(self, table: ibis.Table, name: str = "the Ibis table", address: str = "") -> None:
        self._table, self.name, self._address = table, name, address

    @property
    def original_names(self) -> tuple[str, ...]:
        return (self.name,)

    @cached_property
    def sha256(self) -> str:
        """Of the columns and the number of rows, as the rows themselves stay in the database."""
        with self._explaining_errors():
            rows = fetch(self._table.aggregate(rows=self._table.count()))[0][0].as_py()
        return hashlib.sha256(repr((self._table.columns, rows)).encode()).hexdigest()

    def activity(self, options: ReadOptions, progress: Progress = no_progress) -> Activity:
        refuse_options(options)
        with closing(Scratch()) as scratch:
            with self._explaining_errors():
                sample, layout = choose_columns(self._table, self.name, options, scratch.path)
                progress(0, "Grouping in the database")
                groups = fetch_groups(_with_owner(self._table, sample), layout, options)
                file = as_parquet(groups.cells, self.name, scratch.path)
            table = parquet.open_table(file, scratch.path)
            assert table is not None
            table.description = f"{engine_of(self._table)} made {len(groups.rows):,} groups of it"
            activity = count_groups(table, groups, options, scratch.path)
        assert activity.report is not None
        notices = [*unused_column_notices(sample, layout, activity.calendar.period, options)]
        if names := ", ".join(attribute.name for attribute in layout.attributes):
            text = f"Node attributes ({shorten(names, 200)}) are not read from a database."
            notices.append(Notice(text, about=("node_table",)))
        report = replace(
            activity.report,
            notices=(*activity.report.notices, *notices),
            likely_amounts=likely_amounts(sample, layout),
        )
        return replace(activity, report=report)

    def _explaining_errors(self) -> AbstractContextManager[None]:
        cure = "Check the connection and the columns' types, or export the table to a file."
        return explaining(f"The database could not read {self.name}", cure, self._address)


def _with_owner(table: ibis.Table, sample: Table) -> ibis.Table:
    if (at := sample.owner_column) is None:
        return table
    # The name is joined to an empty text, as PostgreSQL does not group by a constant.
    nothing = table[0].isnull().ifelse("", "")
    return table.mutate(**{sample.columns[at]: nothing + sample.sample[0][at]})
