"""Which format a file has. Its content decides, never its name."""

from pathlib import Path

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File, is_workbook
from netexplorer.reading.formats import (
    delimited,
    jsonlog,
    loglines,
    parquet,
    sqlite,
    workbook,
    xmlstream,
)
from netexplorer.reading.formats.table import Likeness, Table
from netexplorer.reading.formats.text import open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import shorten


def open_table(
    file: File, options: ReadOptions, scratch: Path, log_likeness: Likeness
) -> Table | None:
    """The file's table, or None if it has no rows."""
    head = file.head(200)
    if head.startswith(parquet.MAGIC):
        return parquet.open_table(file, scratch)
    if head.startswith(sqlite.MAGIC):
        return sqlite.open_table(file, options, log_likeness)
    if is_workbook(file):
        return workbook.open_table(file, options, log_likeness)
    text = open_text(file, options.encoding)
    if text.is_other_format():
        if file.is_member:
            return None
        _refuse_xml(file)
        raise NetExplorerError(
            f"{file.name} is not a table of messages. Use CSV or other text, Excel, ODS, Parquet, "
            "JSON, SQLite, mbox, eml or a chat's export as JSON or text, also in a folder or an "
            "archive."
        )
    if head.startswith(b"%%MatrixMarket") and not file.is_member:
        raise NetExplorerError(
            f"{file.name} is a Matrix Market file, which has no times. A log needs three columns: "
            "who sent, who received, and when."
        )
    is_json = jsonlog.START.match(text.start()) and not options.separator
    if is_json:
        table = jsonlog.open_table(text)
    else:
        table = None if options.separator else loglines.open_table(text)
        table = table or delimited.open_table(text, options.separator)
    if table:
        table.notices += text.notices
    return table


def _refuse_xml(file: File) -> None:
    if (root := xmlstream.root_name(file)) not in ("", "html", "table"):
        xmlstream.refuse_dtd(file, peek(file))
        raise NetExplorerError(
            f"{file.name} is not a table of messages, but XML of the kind <{shorten(root)}>. Only "
            "Android's SMS and call backups and Stack Exchange's dumps are read as XML. Export it "
            "as CSV or JSON."
        )
