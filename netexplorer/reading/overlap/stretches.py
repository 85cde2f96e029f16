"""A scan's rows, sorted into what each file has of each chat."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.calendar import to_instants
from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.grouping.amounts import AmountReader
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.values.times import TimeReader

NONE = -1
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True, eq=False)
class Stretch:
    """The rows that one table has of one chat, or all its others. A project's others are one."""

    number: int
    table: int
    is_saved: bool  # in a project
    chat: int  # as `Scan.table_conversations` numbers them, or NONE
    times: Ints  # in rising order

    @property
    def first(self) -> int:
        return int(self.times[0])

    @property
    def last(self) -> int:
        return int(self.times[-1])

    def rows_within(self, low: int, high: int) -> int:
        """Both ends count."""
        start, stop = np.searchsorted(self.times, [low, high + 1])
        return max(int(stop - start), 0)


class _Sound(NamedTuple):
    """The rows of a batch that may be counted."""

    batch: Batch
    place: Ints
    time: Ints


class Stretches:
    """The first `saved` tables are a project's."""

    def __init__(self, scan: Scan, roster: Roster, options: ReadOptions, saved: int) -> None:
        self._scan, self._options, self._saved = scan, options, saved
        self.reader = TimeReader.decide(
            scan.days, scan.clocks, scan.number_sample, scan.mostly_numbers, options
        )
        self.names = scan.dictionaries["conversation"].texts()
        chats = {*roster.members, *roster.groups, *roster.chats}
        self.is_chat = np.array([name in chats for name in self.names], dtype=bool)
        self._numbers: dict[tuple[int, int], int] = {}  # by table and chat
        times = defaultdict(list)
        for sound in self._sound_rows():
            for number, time in pd.Series(sound.time).groupby(self._stretch_of(sound)):
                times[number].append(time.to_numpy())
        self.all = [
            Stretch(number, table, table < saved, chat, np.sort(np.concatenate(times.pop(number))))
            for (table, chat), number in self._numbers.items()
        ]

    def rows(self) -> pd.DataFrame:
        """Those of chats, and those that may have a twin. `row` counts through all tables."""
        scan, repeated = self._scan, self._repeated_keys()
        is_chat = np.array([stretch.chat != NONE for stretch in self.all])
        if not len(repeated) and not is_chat.any():
            return pd.DataFrame()
        amounts = AmountReader.as_written(scan, self._options) if scan.has_amounts else None
        first_rows, frames = np.cumsum([0, *scan.table_rows]), []
        for sound in self._sound_rows():
            batch, stretch = sound.batch, self._stretch_of(sound)
            is_wanted = is_chat[stretch] | (repeated.get_indexer(_keys(sound)) >= 0)
            place = sound.place[is_wanted]
            columns = {
                "row": first_rows[batch.table] + batch.first_row + place,
                "stretch": stretch[is_wanted],
                "time": sound.time[is_wanted],
                "sender": batch.sender[place],
                "recipient": batch.recipient[place],
                "conversation": self.column(batch, "conversation")[place],
                "message": self.column(batch, "message_id")[place],
                "count": _counts(batch)[place],
                "amount": np.nan_to_num(amounts.signed(batch)[place]) if amounts else 0.0,
            }
            frames.append(pd.DataFrame(columns))
        return pd.concat(frames, ignore_index=True)

    def column(self, batch: Batch, role: str) -> Ints:
        """NONE where it is absent or blank."""
        codes = batch.links.get(role, np.full(len(batch.sender), NONE, np.int32))
        return np.where(codes == self._scan.dictionaries[role].number_of(""), NONE, codes)

    def _repeated_keys(self) -> pd.Index:
        """Hashes first: few rows have a twin, and a large log need not be held for them."""
        shared = _shared_times([stretch for stretch in self.all if stretch.chat == NONE])
        keys = defaultdict(list)
        for sound in self._sound_rows() if len(shared) else ():
            is_shared = np.searchsorted(shared, sound.time, "right") % 2 == 1
            keys[self._origin(sound.batch.table)].append(_keys(sound)[is_shared])
        distinct = (np.sort(np.concatenate(each)) for each in keys.values())
        once = [each[_is_first(each)] for each in distinct]
        together = np.sort(np.concatenate([np.empty(0, np.uint64), *once]))
        return pd.Index(together[~_is_first(together)]).unique()

    def _origin(self, table: int) -> int:
        return 0 if table < self._saved else table

    def _sound_rows(self) -> Iterator[_Sound]:
        for batch in self._scan.batches():
            time, zoned, readable = self.reader.ticks(*batch.start)
            if self.reader.clock == "dates" and self._options.timezone != "UTC":
                time[~zoned] = to_instants(time[~zoned], self._options.timezone)
            place = np.flatnonzero(readable & (batch.problem == 0) & (_counts(batch) >= 0))
            if len(place):
                yield _Sound(batch, place, time[place])

    def _stretch_of(self, sound: _Sound) -> Ints:
        table = sound.batch.table
        if is_one_chat(self._scan.layouts[table]):
            return np.full(len(sound.place), self._number(table, len(self.names) + table))
        if not (self.is_chat.any() and "conversation" in sound.batch.links):
            return np.full(len(sound.place), self._number(table, NONE))
        codes = sound.batch.links["conversation"][sound.place]
        at, chats = pd.factorize(np.where(self.is_chat[codes], codes, NONE))
        return np.asarray(np.array([self._number(table, chat) for chat in chats.tolist()])[at])

    def _number(self, table: int, chat: int) -> int:
        key = self._origin(table) if chat < len(self.names) else table, chat
        return self._numbers.setdefault(key, len(self._numbers))


def is_one_chat(layout: Layout) -> bool:
    """Whether a table is one conversation, on which its links or its rows' identity depend."""
    is_told_apart = layout.target is not None or layout.message_id is not None
    links_within = not {"members", "partner", "turn"}.isdisjoint(layout.links)
    return layout.conversation is None and (links_within or not is_told_apart)


def _counts(batch: Batch) -> Floats:
    """They are only compared, so either decimal mark will do."""
    with_point, with_comma = batch.counts
    if not len(with_point):
        return np.broadcast_to(1.0, len(batch.sender))
    return np.where(np.isnan(with_point), with_comma, with_point)


def _keys(sound: _Sound) -> np.ndarray:
    key = sound.time.astype(np.uint64)
    for cells in (sound.batch.sender, sound.batch.recipient):
        key = key * _MIXER + cells[sound.place].astype(np.uint64)
    return key


def _is_first(rising: np.ndarray) -> Flags:
    return np.append(True, rising[1:] != rising[:-1])[: len(rising)]


def _shared_times(stretches: Sequence[Stretch]) -> Ints:
    """Where each time that several cover starts and stops, in turn."""
    bounds: list[int] = []
    covered = -(2**62)
    for stretch in sorted(stretches, key=lambda stretch: stretch.first):
        start, stop = stretch.first, min(covered, stretch.last) + 1
        if start < stop and bounds and start <= bounds[-1]:
            bounds[-1] = max(bounds[-1], stop)
        elif start < stop:
            bounds += [start, stop]
        covered = max(covered, stretch.last)
    return np.array(bounds, dtype=np.int64)
