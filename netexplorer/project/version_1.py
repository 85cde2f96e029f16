"""Opening projects of version 1. They have no amounts, and know a chat only by its position."""

from pathlib import Path

import pyarrow as pa

from netexplorer.project.manifest import Contents
from netexplorer.project.rows import AMOUNT_COLUMNS, SCHEMA, parquet_sql
from netexplorer.reading.formats.known import UNKNOWN_APP, ChatSigns
from netexplorer.reading.formats.table import connect

SCHEMA_1 = pa.schema([column for column in SCHEMA if column.name not in AMOUNT_COLUMNS])


def add_chat_signs(contents: Contents, rows: Path, scratch: Path) -> None:
    """Their members and messages are all that later exports of its chats can be matched by."""
    roster = contents.roster
    # Only an export fills all of these. Its mail has ids or recipients.
    exported = {"recipient", "replied_author", "mentioned", "conversation"}
    parts = [at for at, part in enumerate(contents.parts) if exported <= {*part.columns}]
    with connect(scratch) as database:
        unlisted = database.execute(
            f"""SELECT DISTINCT conversation FROM {parquet_sql(rows)}
            WHERE list_contains(?, part) AND conversation <> '' AND message = '' AND recipient = ''
            """,
            [parts],
        ).fetchall()
    for chat in {*roster.members, *roster.groups, *(name for (name,) in unlisted)}:
        roster.chats[chat] = ChatSigns(UNKNOWN_APP)
