"""The exports that are recognised. Each reader returns tables for the files that are its own."""

from collections.abc import Callable
from pathlib import Path

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.sources import (
    discord,
    discord_csv,
    konect,
    mail,
    mail_column,
    message_trace,
    messenger,
    phone_databases,
    phone_xml,
    reply_trees,
    slack,
    stack_exchange,
    telegram,
    tweets,
    whatsapp,
    x_archive,
)

Reader = Callable[[list[File], ReadOptions], list[Table]]
Rereader = Callable[[list[Table], Path], list[Table]]

# These files can be read in no other way.
SOURCES: tuple[Reader, ...] = (
    mail.read,
    telegram.read,
    messenger.read,
    whatsapp.read,
    phone_xml.read,
    stack_exchange.read,
    x_archive.read,
)
# These are tables too, and are read as such if the user names their columns.
TABLE_SOURCES: tuple[Reader, ...] = (
    slack.read,
    discord.read,
    discord_csv.read,
    mail_column.read_text,
    konect.read,
    phone_databases.read,
)
# These are tables as soon as the user names any column.
LOOSE_SOURCES: tuple[Reader, ...] = (tweets.read, reply_trees.read)
# So are these. They are known by their columns, and may be saved in any format of table.
COLUMN_SOURCES: tuple[Rereader, ...] = (message_trace.read_tables, mail_column.read_tables)


def open_exports(files: list[File], options: ReadOptions) -> tuple[list[Table], list[File]]:
    """The tables of the recognised exports, and the files that belong to none."""
    tables: list[Table] = []
    readers = SOURCES if options.names_columns else SOURCES + TABLE_SOURCES
    for read in readers if options.names_any_column else readers + LOOSE_SOURCES:
        found = read(files, options) if files else []
        claimed = {file for table in found for file in table.files}
        tables, files = tables + found, [file for file in files if file not in claimed]
    return tables, files


def reread_exports(tables: list[Table], options: ReadOptions, scratch: Path) -> list[Table]:
    """The tables, with those of recognised exports replaced."""
    exports: list[Table] = []
    for read in () if options.names_columns else COLUMN_SOURCES:
        found = read(tables, scratch)
        claimed = {file for table in found for file in table.files}
        exports, tables = exports + found, [table for table in tables if table.file not in claimed]
    return exports + tables
