"""The cleaned rows: their Parquet file, and the way from it back to a Scan.

People are kept as the log spells them, and times as it gives them. So aliases, periods and links
are worked out anew at each reading, by the same code as for the original files.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from netexplorer.calendar import Clock
from netexplorer.errors import NetExplorerError
from netexplorer.project.manifest import Contents, Part
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import Known
from netexplorer.reading.formats.table import Progress, Table, sql_path
from netexplorer.reading.grouping.scan import Scan, scan_tables
from netexplorer.reading.options import ANY_CURRENCY, ReadOptions

SCHEMA = pa.schema(
    {
        "part": pa.int32(),
        "sender": pa.string(),
        "recipient": pa.string(),
        "time": pa.int64(),
        "time_is_utc": pa.bool_(),
        "end": pa.int64(),
        "end_is_utc": pa.bool_(),
        "count": pa.float64(),
        "message": pa.string(),
        "reply_to": pa.string(),
        "conversation": pa.string(),
        "replied_author": pa.string(),
        "mentioned": pa.string(),
        "at_names": pa.string(),
        "amount": pa.float64(),
        "unit": pa.string(),
    }
)
# The role in a Layout that each column has.
ROLES = {
    "sender": "source",
    "time": "time",
    "recipient": "target",
    "end": "until",
    "count": "count",
    "message": "message_id",
    "reply_to": "reply_to",
    "conversation": "conversation",
    "replied_author": "replied_author",
    "mentioned": "mentioned",
    "at_names": "text",
    "amount": "amount",
    "unit": "unit",
}
AMOUNT_COLUMNS = ("amount", "unit")
DIGESTED = ("message", "reply_to", "conversation")
_LINK_NEEDS = {
    "recipient": {"recipient"},
    "reply": {"reply_to", "replied_author", "conversation"},
    "mention": {"mentioned", "at_names"},
    "partner": {"conversation"},
    "turn": {"conversation", "at_names"},
    "members": {"conversation"},
}
_SHOWN = ("time", "end", "count", *AMOUNT_COLUMNS)
_TIME_UNITS = {"dates": None, "elapsed": "s", "steps": "step"}


@dataclass(frozen=True, eq=False)
class Rows:
    name: str
    path: Path
    contents: Contents
    description: str = ""
    files: tuple[str, ...] = ()  # of later data: the one that each part comes from

    @property
    def sql(self) -> str:
        return parquet_sql(self.path)

    def relinked(self, links: tuple[str, ...]) -> "Rows":
        """With other links than it was saved with, if it has what those need."""
        parts = self.contents.parts
        # Without links a chat is read as usual. What is usual for anything else is not kept.
        is_clear = links or all("partner" in part.links for part in parts)
        if not is_clear or not all(_LINK_NEEDS[k] & {*p.columns} for k in links for p in parts):
            raise NetExplorerError(
                f"{self.name} has not kept what is needed to link its messages in that way. "
                "Leave the link as it was saved, or start again from the original files.",
                about=("link",),
            )
        parts = tuple(replace(part, links=links) for part in parts)
        return replace(self, contents=replace(self.contents, parts=parts))

    def without_amounts(self) -> "Rows":
        parts = tuple(
            replace(part, columns=tuple(c for c in part.columns if c not in AMOUNT_COLUMNS))
            for part in self.contents.parts
        )
        return replace(self, contents=replace(self.contents, parts=parts, units=()))


def parquet_sql(path: Path) -> str:
    return f"read_parquet({sql_path(path)}, hive_partitioning = false, file_row_number = true)"


def scan_rows(stretches: Sequence[Rows], scratch: Path, progress: Progress) -> Scan:
    """As one log."""
    opened = [_table(rows, at) for rows in stretches for at in range(len(rows.contents.parts))]
    scan = scan_tables(
        [table for table, _ in opened], [lay for _, lay in opened], scratch, progress
    )
    for rows in stretches:
        for name, values in rows.contents.attributes.items():
            described = [at for at, cell in enumerate(scan.cells) if cell in values]
            if described:
                texts = pa.array([values[scan.cells[at]] for at in described], pa.string())
                no_guesses = np.zeros(len(described), np.uint64)
                scan.traits[name].add(np.array(described), texts, no_guesses)
    return scan


def for_cleaned(options: ReadOptions, stretches: Sequence[Rows]) -> ReadOptions:
    """The options, without those that spoke of the original files."""
    lasts = any("end" in part.columns for rows in stretches for part in rows.contents.parts)
    saved = stretches[0].contents
    # That some units are the same says nothing of one that the later data bring.
    is_summed = saved.adds_up_units and {*stretches[-1].contents.units} <= {*saved.units}
    return replace(
        options,
        currency=options.currency or (ANY_CURRENCY if is_summed else None),
        time_unit=_TIME_UNITS[saved.clock],
        date_order=None,
        decimal="point",
        until="end" if lasts else None,
        max_skipped=1.0,  # each file was held to the limit when it was first read
    )


def _table(rows: Rows, number: int) -> tuple[Table, Layout]:
    contents = rows.contents
    part: Part = contents.parts[number]
    columns = [column for column in ROLES if column in ("sender", "time", *part.columns)]
    cells = (f"{_as_text(name, contents.clock)} AS c{at}" for at, name in enumerate(columns))
    roles = {ROLES[name]: at for at, name in enumerate(columns)}
    shown = tuple(at for at, name in enumerate(columns) if name in _SHOWN)
    origin = File(rows.files[number] if rows.files else rows.name, rows.path)
    known = Known(roles, part.links, shown=shown)
    table = Table(
        origin,
        rows.description,
        [part.amount_heading if name == "amount" else name for name in columns],
        True,
        [],
        direct=f"SELECT {', '.join(cells)} FROM {rows.sql} WHERE part = {number}",
        known=known if number else replace(known, roster=contents.roster),
    )
    return table, Layout(**roles, links=part.links, has_threads=part.threads)  # type: ignore[arg-type]


def _as_text(column: str, clock: Clock) -> str:
    if column not in ("time", "end") or clock != "dates":
        return f'"{column}"::VARCHAR'
    zone = f"CASE WHEN {column}_is_utc THEN 'Z' ELSE '' END"
    return f'make_timestamp("{column}" * 1000000)::VARCHAR || {zone}'
