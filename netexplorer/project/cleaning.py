"""From a Scan to cleaned rows: who, whom, when and how many, and never what was said."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pyarrow as pa

from netexplorer.arrays import Flags, Ints
from netexplorer.project.manifest import PINNED_ROLES, Contents, Habits, Part
from netexplorer.project.rows import AMOUNT_COLUMNS, DIGESTED, ROLES, SCHEMA
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.grouping.amounts import AmountReader
from netexplorer.reading.grouping.cast import joined_rosters
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.options import ANY_CURRENCY, DECIMALS, ReadOptions
from netexplorer.reading.report import Skip, shorten
from netexplorer.reading.values.ids import digest
from netexplorer.reading.values.mentions import mentioned_authors
from netexplorer.reading.values.times import TimeReader

_LINK_COLUMNS = (*DIGESTED, "replied_author", "mentioned", "at_names")


@dataclass(frozen=True)
class Judged:
    batch: Batch
    fault: Ints  # for each row: a Skip, or 0
    is_kept: Flags


class Cleaner:
    """With `authors` the rows are for saving, and only their names are kept of what follows an @.

    Without, they are later data on their way to the project.
    """

    def __init__(
        self,
        scan: Scan,
        options: ReadOptions,
        authors: list[str] | None = None,
        is_digested: bool = False,
    ) -> None:
        self._scan, self._options, self._authors = scan, options, authors
        self._digest: Callable[[str], str] = str if is_digested else digest
        self.times = TimeReader.decide(
            scan.days, scan.clocks, scan.number_sample, scan.mostly_numbers, options
        )
        expects_point = all(table.has_decimal_points for table in scan.tables)
        self._decimal, self.notices = scan.count_evidence.decide(options.decimal, expects_point)
        self._is_later = authors is None
        self._amounts = AmountReader.as_written(scan, options) if scan.has_amounts else None
        self._units: set[str] = set()
        self.part_files: list[str] = []
        self._is_blank = np.array([not cell.strip(" \x1e\x1f") for cell in scan.cells], dtype=bool)

    def write(self, path: Path, attributes: Container[str]) -> Contents:
        import pyarrow.parquet as pq

        parts: list[Part] = []
        numbers: dict[object, int] = {}
        with pq.ParquetWriter(path, SCHEMA, compression="zstd") as writer:
            for rows in self.judged():
                if not rows.is_kept.any():
                    continue
                at = rows.batch.table
                part = _part(self._scan.tables[at], self._scan.layouts[at])
                number = numbers.setdefault(
                    (part, part.amount_heading, self._place(at)), len(parts)
                )
                if number == len(parts):
                    parts.append(part)
                    self.part_files.append(self._scan.tables[at].file.name)
                writer.write(self._table(rows, number))
        return Contents(
            self.times.clock,
            tuple(parts),
            self._roster(),
            {name: self._values(name) for name in self._scan.traits if name in attributes},
            self._at_names[1],
            self._habits(),
            tuple(sorted(self._units)),
            self._options.currency == ANY_CURRENCY,
        )

    def _place(self, table: int) -> int | None:
        """Like tables share a part, unless each is a conversation or has yet to be compared."""
        layout = self._scan.layouts[table]
        if self._is_later or (layout.is_conversation and layout.conversation is None):
            return int(self._scan.table_conversations[table])
        return None

    def judged(self) -> Iterator[Judged]:
        for batch in self._scan.batches():
            fault = self._faults(batch)
            is_kept = (fault == 0) | (fault == Skip.NO_RECIPIENT)
            if self._scan.layouts[batch.table].is_conversation:
                # A post without a time still has replies, and makes its author a member.
                is_post = (fault >= Skip.BAD_TIME) & (fault <= Skip.BAD_COUNT)
                if is_post.any():
                    is_kept |= is_post & self._is_author[batch.sender]
            yield Judged(batch, fault, is_kept)

    def _faults(self, batch: Batch) -> Ints:
        fault = np.zeros(len(batch.sender), np.int8)
        if self._scan.layouts[batch.table].links == ("recipient",):
            fault[self._is_blank[batch.recipient]] = Skip.NO_RECIPIENT
        if len(count := batch.counts[DECIMALS.index(self._decimal)]):
            fault[~((count >= 0) & (count < 1e200))] = Skip.BAD_COUNT
        if self._amounts:
            skip = self._amounts.screen(batch).skip
            fault = np.where(np.isin(skip, [Skip.BAD_AMOUNT, Skip.HUGE_AMOUNT]), skip, fault)
        if batch.end:
            fault[~self.times.ticks(*batch.end)[2]] = Skip.BAD_END
        fault[~self.times.ticks(*batch.start)[2]] = Skip.BAD_TIME
        fault[self._is_blank[batch.sender]] = Skip.NO_SENDER
        return np.where(batch.problem > 0, batch.problem, fault)

    @cached_property
    def _is_author(self) -> Flags:
        """In a broken row the sender's cell may hold a piece of text, so a sound row must vouch."""
        is_author = np.zeros(len(self._scan.cells), dtype=bool)
        for batch in self._scan.batches():
            is_author[batch.sender[self._faults(batch) == 0]] = True
        return is_author

    def _table(self, rows: Judged, part: int) -> pa.Table:
        batch, kept = rows.batch, rows.is_kept
        size, broken = int(kept.sum()), rows.fault[kept] > Skip.NO_RECIPIENT
        columns = {
            "part": pa.array(np.full(size, part, np.int32)),
            "sender": self._cells.take(batch.sender[kept]),
        }
        if self._scan.layouts[batch.table].target is not None:
            columns["recipient"] = self._cells.take(pa.array(batch.recipient[kept], mask=broken))
        for name, raw in (("time", batch.start), ("end", batch.end)):
            if raw:
                ticks, is_utc, _ = self.times.ticks(*raw)
                columns[name] = pa.array(ticks[kept], mask=broken)
                columns[f"{name}_is_utc"] = pa.array(is_utc[kept], mask=broken)
        if len(count := batch.counts[DECIMALS.index(self._decimal)]):
            columns["count"] = pa.array(count[kept], mask=broken)
        if self._amounts:
            amounts, units = self._amounts.signed(batch)[kept], self._amounts.units(batch)[kept]
            names = self._amounts.unit_names
            columns["amount"] = pa.array(amounts, mask=broken)
            columns["unit"] = pa.array(names, pa.string()).take(pa.array(units, mask=broken))
            self._units.update(names[at] for at in np.unique(units[~broken & (amounts != 0)]))
        for name in _LINK_COLUMNS:
            if (codes := batch.links.get(ROLES[name])) is not None:
                mask = None if name in DIGESTED else broken
                columns[name] = self._texts(name).take(pa.array(codes[kept], mask=mask))
        return pa.table(
            [columns.get(f.name, pa.nulls(size, f.type)) for f in SCHEMA], schema=SCHEMA
        )

    def _texts(self, column: str) -> pa.Array:
        if column in DIGESTED:
            return self._conversations if column == "conversation" else self._ids
        return self._at_names[0] if column == "at_names" else self._cells

    @cached_property
    def _cells(self) -> pa.Array:
        return pa.array(self._scan.cells, pa.large_string())

    @cached_property
    def _ids(self) -> pa.Array:
        return self._digests("message_id")

    @cached_property
    def _conversations(self) -> pa.Array:
        return self._digests("conversation")

    def _digests(self, role: str) -> pa.Array:
        texts = self._scan.dictionaries[role].texts()
        return pa.array([*map(self._digest, texts)], pa.large_string())

    @cached_property
    def _at_names(self) -> tuple[pa.Array, bool]:
        """Each text's mentions, and whether any of them named none of the authors."""
        texts = [text.split("@")[1:] for text in self._scan.dictionaries["text"].texts()]
        kept = {piece: piece for pieces in texts for piece in pieces}
        if (authors := self._authors) is not None:
            numbers = {name: at for at, name in enumerate(authors)}
            found = mentioned_authors([f"@{piece}" for piece in kept], numbers).sole.tolist()
            kept = {p: authors[at] if at >= 0 else "" for p, at in zip(kept, found, strict=True)}
        joined = [" ".join(f"@{kept[p]}" for p in pieces if kept[p]) for pieces in texts]
        return pa.array(joined, pa.large_string()), not all(kept.values())

    def _roster(self) -> Roster:
        roster = joined_rosters([table.known.roster for table in self._scan.tables if table.known])
        members = {self._digest(name): ids for name, ids in roster.members.items()}
        groups = set(map(self._digest, roster.groups))
        chats = {
            self._digest(name): replace(
                signs,
                id=self._digest(signs.id),
                title=self._digest(signs.title),
                file=signs.file if self._is_later else "",
            )
            for name, signs in roster.chats.items()
        }
        return replace(roster, members=defaultdict(set, members), groups=groups, chats=chats)

    def _values(self, attribute: str) -> dict[str, str]:
        cells = self._scan.cells
        values, _ = self._scan.traits[attribute].by_node(np.arange(len(cells)), len(cells))
        return {cells[at]: values[at] for at in np.flatnonzero((values != "") & self._is_written)}

    @cached_property
    def _is_written(self) -> Flags:
        is_written = np.zeros(len(self._scan.cells), dtype=bool)
        for rows in self.judged():
            sound = rows.fault == 0
            is_written[rows.batch.sender[rows.is_kept]] = True
            is_written[rows.batch.recipient[sound]] = True
        return is_written

    def _habits(self) -> Habits:
        table, layout, counts = (
            self._scan.tables[-1],
            self._scan.layouts[-1],
            self._scan.count_evidence,
        )
        decimal = self._decimal if counts.either or counts.only_point != counts.only_comma else None
        if self._amounts and len(self._amounts.decimal_evidence()[0]) == 1:
            decimal = decimal or self._amounts.decimal
        if table.known:
            return Habits(self.times.order, decimal)
        positions = {name: at + 1 for name, at in layout.roles.items() if name in PINNED_ROLES}
        return Habits(self.times.order, decimal, tuple(table.columns), positions)


def _part(table: Table, layout: Layout) -> Part:
    filled = {*layout.roles, *(AMOUNT_COLUMNS if layout.amount is not None else ())}
    columns = (name for name, role in ROLES.items() if role in filled - {"source", "time"})
    heading = "" if layout.amount is None else shorten(table.columns[layout.amount], 200)
    return Part(tuple(columns), layout.links, layout.has_threads, heading)
