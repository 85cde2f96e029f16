"""What the commands do with a database."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from netexplorer.errors import NetExplorerError
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.warehouse import database_file, require_ibis

if TYPE_CHECKING:
    from netexplorer.reading.warehouse.log import WarehouseLog

_NEED_SINGLE_ROWS = {
    "save_project": "--save-project. Use --save-recipe",
    "skipped": "--skipped. The summary counts them by reason; to see them, query the table",
}


def add_database_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--database",
        default=None,
        metavar="URL",
        help="instead of files: group --table in this database, such as postgres://user@host/name",
    )


def database_inputs(arguments: argparse.Namespace) -> list[str]:
    """The files that no output may replace. Refuses the flags that do not go with a database."""
    if arguments.files:
        raise NetExplorerError("Files and --database cannot be read together. Name only one.")
    for name, words in _NEED_SINGLE_ROWS.items():
        if getattr(arguments, name):
            raise NetExplorerError(f"The single rows stay in the database, so there is no {words}.")
    return [path] if (path := database_file(arguments.database)) else []


@contextmanager
def open_database(address: str, reading: ReadOptions) -> Iterator[WarehouseLog]:
    require_ibis()
    from netexplorer.reading.warehouse.connection import open_table
    from netexplorer.reading.warehouse.log import WarehouseLog

    name = None if reading.table is None else str(reading.table)
    with open_table(address, name) as table:
        yield WarehouseLog(table, str(name), address)
