"""Which of the opened files are part of the log. An export's archive holds other things too."""

from pathlib import Path

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.layout import log_likeness
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.detect import open_table
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.sources.attachments import attached_files
from netexplorer.reading.sources.registry import open_exports, reread_exports
from netexplorer.reading.vocabulary.headers import count_roles
from netexplorer.words import counted


def open_tables(
    files: list[File], options: ReadOptions, scratch: Path
) -> tuple[list[Table], list[Notice]]:
    attached = attached_files(files)
    candidates = [file for file in files if file not in attached]
    if fault := next((file.fault for file in candidates if file.fault), None):
        raise fault
    exports, others = open_exports(candidates, options)
    # A table that lies beside a chat was most likely sent in it.
    chats = {_origin(table.files[0]) for table in exports if table.known and not table.known.links}
    attached |= {file for file in others if file.is_member and _origin(file) in chats}
    opened = [
        table
        for file in others
        if file not in attached and (table := _open(file, options, scratch, bool(exports)))
    ]
    tables = exports + reread_exports(opened, options, scratch)
    if any(file.is_member for file in files):
        tables = _without_bystanders(tables)
    if not tables:
        name = files[0].name if len(files) == 1 else "The data"
        raise NetExplorerError(
            f"{name} has no rows of messages. A log needs one row for each message, "
            "with who sent it, who received it, and when."
        )
    used = {file for table in tables for file in table.files}
    unused = [file for file in files if file not in used]
    notices = left_out_notices([file.name for file in unused if file not in attached])
    beside = [file.name for file in unused if file in attached]
    return tables, notices + left_out_notices(beside, "beside the chat")


def left_out_notices(names: list[str], why: str = "without messages") -> list[Notice]:
    listed = shorten(", ".join(names[:300]), 300)
    return [Notice(f"Left out {counted(len(names), 'file')} {why}: {listed}.")] if names else []


def _origin(file: File) -> str:
    """The archive or folder that was given."""
    return file.folder.partition("/")[0]


def _open(file: File, options: ReadOptions, scratch: Path, has_export: bool) -> Table | None:
    """Beside an export lie indexes and attachments, which need not be readable."""
    try:
        return open_table(file, options, scratch, log_likeness)
    except NetExplorerError:
        if has_export and file.is_member:
            return None
        raise


def _without_bystanders(tables: list[Table]) -> list[Table]:
    """Drop members that are less like a log than the others, and shaped differently."""
    if any(table.known and table.file.is_member for table in tables):
        return [t for t in tables if t.known or not t.file.is_member or count_roles(t.columns) == 3]
    fullest = {tuple(t.columns): t for t in sorted(tables, key=lambda table: len(table.sample))}
    likeness = {columns: log_likeness(table) for columns, table in fullest.items()}
    best = max(likeness.values(), default=0)
    widths = {len(columns) for columns in likeness if likeness[columns] == best}
    return [
        table
        for table in tables
        if not table.file.is_member
        or likeness[tuple(table.columns)] == best
        or count_roles(table.columns) >= 2
        or (not table.has_header and len(table.columns) in widths)
    ]
