"""Whether a file may be replaced by a project. One that has grown may be its data's only copy."""

from pathlib import Path

import pyarrow as pa

from netexplorer.errors import NetExplorerError
from netexplorer.project.archive import Archive, unpack
from netexplorer.project.log import ProjectLog
from netexplorer.project.rows import Rows
from netexplorer.reading.files.file import as_file
from netexplorer.reading.files.names import PROJECT_ENDING
from netexplorer.reading.files.scratch import Scratch
from netexplorer.reading.formats.table import connect, sql_text
from netexplorer.reading.log import MessageLog
from netexplorer.words import counted


def require_project_name(path: Path) -> None:
    if path.suffix.lower() != PROJECT_ENDING:
        raise NetExplorerError(
            f"A project's name ends in {PROJECT_ENDING}, as in study{PROJECT_ENDING}. "
            f"Choose another than {path}."
        )


def require_nothing_lost(path: Path, log: MessageLog, rows: Rows) -> None:
    """`rows` are those of `log` that would be saved."""
    if not path.is_file() or not path.stat().st_size:
        return
    folder = Scratch()
    try:
        existing = _opened(path, folder.path)
        is_own = isinstance(log, ProjectLog) and log.archive.digest == existing.digest
        if is_own or len(existing.manifest.history) < 2:
            return
        lost = _rows_lacking(existing, rows, folder.path)
    finally:
        folder.close()
    if lost:
        raise NetExplorerError(
            f"{path} has data that this analysis lacks: {counted(lost, 'row')}, as saved on "
            f"{existing.manifest.saved_at[:10]}. To add to it, open it as it is now, together "
            "with the later files. To replace it, delete it first."
        )


def _opened(path: Path, scratch: Path) -> Archive:
    try:
        return unpack(as_file(path, scratch), scratch)
    except (NetExplorerError, OSError) as error:
        cause = error if isinstance(error, NetExplorerError) else f"{error.strerror}."
        raise NetExplorerError(
            f"{path} was not replaced, as there is no telling what would be lost. Save under "
            f"another name, or delete it first. {cause}"
        ) from None


def _rows_lacking(existing: Archive, new: Rows, scratch: Path) -> int:
    zone = sql_text(existing.recipe.reading.timezone)
    moment = '"time"'
    if existing.rows.contents.clock == new.contents.clock == "dates":
        local = f'epoch(timezone({zone}, make_timestamp("time" * 1000000)))::BIGINT'
        moment = f'CASE WHEN time_is_utc THEN "time" ELSE {local} END'
    amount = "amount, unit" if existing.rows.contents.has_amounts else "NULL"
    with connect(scratch) as database:
        for side, rows in (("old", existing.rows), ("new", new)):
            database.register(f"{side}_partners", _partners(rows))
        old_rows, new_rows = (
            f"""SELECT sender, coalesce(recipient, ''), partners, {moment}, coalesce("count", 1),
                {amount}
                FROM {rows.sql} LEFT JOIN {side}_partners USING (conversation)"""
            for side, rows in (("old", existing.rows), ("new", new))
        )
        [(lost,)] = database.sql(
            f"SELECT count(*) FROM ({old_rows} EXCEPT ALL {new_rows})"
        ).fetchall()
    return int(lost)


def _partners(rows: Rows) -> pa.Table:
    """The rows of a chat of two name no recipient, so its members must tell it from others."""
    roster = rows.contents.roster
    pairs = {
        conversation: "\n".join(sorted(members))
        for conversation, members in roster.members.items()
        if len(members) == 2 and conversation not in roster.groups
    }
    columns = {"conversation": list(pairs), "partners": list(pairs.values())}
    return pa.table(columns, pa.schema(dict.fromkeys(columns, pa.string())))
