"""One module for each container. A file's content decides which, never its name."""

from pathlib import Path

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files import File, is_workbook
from netexplorer.reading.formats import delimited, jsonlog, mbox, parquet, workbook
from netexplorer.reading.formats.text import open_text
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.table import Table


def open_table(file: File, options: ReadOptions, scratch: Path) -> Table | None:
    """The file's table, or None if it has no rows."""
    head = file.head(200)
    if head.startswith(b"PAR1"):
        return parquet.open_table(file, scratch)
    if is_workbook(file):
        return workbook.open_table(file, options)
    if mbox.POSTMARK.match(head):
        return mbox.open_table(file)
    text = open_text(file, options.encoding)
    start = text.start()
    if start.count("\0") > len(start) / 20 or start.startswith("%PDF") or head[1:4] == b"PNG":
        raise NetExplorerError(
            f"{file.name} is not a table of messages. Use CSV or other text, Excel, ODS, Parquet, "
            "JSON or mbox, plain or in a gz or zip archive."
        )
    table = (jsonlog if jsonlog.START.match(start) else delimited).open_table(text)
    if table:
        table.notices += text.notices
    return table
