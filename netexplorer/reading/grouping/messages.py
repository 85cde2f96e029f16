"""From scanned rows to messages, and the reason for each row that gives none."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from netexplorer.arrays import THREADS, Flags, Floats, Ints
from netexplorer.calendar import DAY, Clock, to_instants, to_wall_clock
from netexplorer.errors import NetExplorerError
from netexplorer.reading.grouping.ahead import worked_ahead
from netexplorer.reading.grouping.amounts import AmountReader, RowAmounts
from netexplorer.reading.grouping.cast import Cast
from netexplorer.reading.grouping.links import UNTIMED, Conversations
from netexplorer.reading.grouping.scan import Batch, RawTimes, Scan
from netexplorer.reading.options import DECIMALS, ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.steps.cap import Addressing, AudienceCounter, Cap
from netexplorer.reading.steps.link import Linked, link_rows
from netexplorer.reading.values.dates import EPOCH, half_converted_notices
from netexplorer.reading.values.groups import group_nodes
from netexplorer.reading.values.lists import LEFT_OUT, NO_NODE, Lists
from netexplorer.reading.values.times import TimeReader

_MESSAGES_AT_ONCE = 4_000_000


class Moments(NamedTuple):
    wall: Ints  # local seconds, or the step
    tick: Ints  # what periods are cut from: `wall`, or real seconds for short periods


@dataclass(frozen=True)
class Screened:
    batch: Batch
    skip: Ints  # for each row: a Skip, or 0
    used: Ints | slice
    count: Floats  # for each row; empty without a count column
    start: Moments  # for each used row
    end: Moments | None  # the same, for contacts that last
    amounts: RowAmounts | None = None  # for each row
    uncut: tuple[Ints, Ints] | None = None  # the ticks of `start` and `end`, beyond the range too


class Messages(NamedTuple):
    source: Ints
    target: Ints
    row: Ints | slice  # among the used rows


class Screener:
    def __init__(self, scan: Scan, options: ReadOptions) -> None:
        self._scan, self._options = scan, options
        self.times = TimeReader.decide(
            scan.days, scan.clocks, scan.number_sample, scan.mostly_numbers, options
        )
        self.cast = cast = Cast(scan, options)
        expects_point = all(table.has_decimal_points for table in scan.tables)
        decimal, doubts = scan.count_evidence.decide(options.decimal, expects_point)
        self._count_reading = DECIMALS.index(decimal)
        half_converted = half_converted_notices(scan.days) if scan.has_iso_dates else []
        self.amounts = AmountReader(scan, options) if scan.has_amounts else None
        linked = self._link()
        self.link_account = linked.account
        self.addressing = Addressing(cast.written.sender, cast.written.recipients, is_by_row=False)
        if linked.reach:
            self.addressing = Addressing(cast.sender, linked.reach.recipients, is_by_row=True)
        self._cap = cap = self._capped(options.max_recipients) if options.max_recipients else None
        self.how = [*linked.how, *([cap.how] if cap else []), *cast.how]
        self.notices = [*half_converted, *doubts, *linked.notices, *cast.notices]
        self.notices += cap.notices if cap else []
        # A list of recipients belongs to a cell, or where rows are linked, to a row.
        self._is_linked = linked.reach is not None
        self._lists = linked.reach.recipients if linked.reach else cast.recipients
        unnamed = np.where(cast.is_emptied, Skip.EXCLUDED, Skip.NO_RECIPIENT)
        why_nobody = linked.reach.why_nobody if linked.reach else unnamed
        self._why_nobody = np.where(self._lists.lengths, 0, why_nobody).astype(np.int8)
        self._has_lists = self._lists.lengths.max(initial=0) > 1
        self.nodes, self._group = cast.nodes, None
        if options.group_by:
            groups = group_nodes(cast.nodes, cast.attributes, cast.merged_names, options.group_by)
            self.nodes, self._group = groups.names, np.append(groups.of_node, [NO_NODE] * 2)
            self._sole_group = Lists(self._lists.lengths, groups.of_node[self._lists.nodes]).sole
            self.how, self.notices = self.how + groups.how, self.notices + groups.notices
        self._low = range_bound(options.start, self.times.clock, is_end=False)
        self._high = range_bound(options.end, self.times.clock, is_end=True)

    def _link(self) -> Linked:
        if not any(layout.is_conversation for layout in self._scan.layouts):
            return Linked(None, [], [])

        def order(batch: Batch) -> Ints:
            tick, _, readable = self.times.ticks(*batch.start)
            return np.where(readable, tick, UNTIMED)

        talk = Conversations(self._scan, self.cast, order, self.times.clock, self._options.turn_gap)
        return link_rows(self._scan, talk, self.cast.nodes, self._options)

    def _capped(self, most: int) -> Cap:
        counter = AudienceCounter(self._scan, self.addressing, self.times.clock)
        for batch in self._scan.batches():
            tick, _, readable = self.times.ticks(*batch.start)
            sound = np.flatnonzero(readable & (batch.problem == 0))
            counter.add(batch, sound, tick[sound])
        return Cap(counter.audiences(), most, sum(self._scan.table_rows))

    def rows(self, follows_wall_clock: bool = True) -> Iterator[Screened]:
        screen = partial(self._screen, follows_wall_clock=follows_wall_clock)
        return worked_ahead(screen, self._scan.batches(), THREADS)

    def _moments(self, raw: RawTimes, follows_wall_clock: bool) -> tuple[Moments, Flags]:
        tick, zoned, readable = self.times.ticks(*raw)
        wall, zone = tick, self._options.timezone
        if self.times.clock == "dates" and zone != "UTC":
            wall = tick.copy()
            wall[zoned] = to_wall_clock(tick[zoned], zone)
            if follows_wall_clock:
                tick = wall
            else:
                tick[~zoned] = to_instants(tick[~zoned], zone)
        return Moments(wall, tick), readable

    def _list_of(self, batch: Batch) -> Ints:
        return self._places(batch) if self._is_linked else batch.recipient

    def _places(self, batch: Batch) -> Ints:
        first = sum(self._scan.table_rows[: batch.table]) + batch.first_row
        return np.arange(first, first + len(batch.sender))

    def _screen(self, batch: Batch, follows_wall_clock: bool) -> Screened:
        start, readable = self._moments(batch.start, follows_wall_clock)
        end, ends = self._moments(batch.end, follows_wall_clock) if batch.end else (start, readable)
        sender, listed = self.cast.sender.take(batch.sender), self._list_of(batch)
        skip = np.zeros(len(sender), dtype=np.int8)
        if not self._options.self_loops:
            if self._group is not None:
                skip[self._group[sender] == self._sole_group[listed]] = Skip.SAME_GROUP
            skip[sender == self._lists.sole.take(listed)] = Skip.SELF
        why_nobody = self._why_nobody.take(listed)
        skip = np.where(why_nobody, why_nobody, skip)
        if self._cap:
            skip[self._cap.drops[self._places(batch)]] = Skip.MASS_MAIL
        skip[(end.wall < self._low) | (start.wall >= self._high)] = Skip.OUT_OF_RANGE
        count = batch.counts[self._count_reading]
        if len(count):
            skip[~((count >= 0) & (count < 1e200))] = Skip.BAD_COUNT
        amounts = self.amounts.screen(batch) if self.amounts else None
        if amounts:
            applies = (amounts.skip > 0) & ((skip == 0) | (amounts.skip < skip))
            skip[applies] = amounts.skip[applies]
        if batch.end:  # the clocks may go back between the two
            skip[~ends | (end.wall < start.wall - 3_600 * (self.times.clock == "dates"))] = (
                Skip.BAD_END
            )
        skip[~readable] = Skip.BAD_TIME
        skip[why_nobody == Skip.NO_RECIPIENT] = Skip.NO_RECIPIENT
        skip[sender == NO_NODE] = Skip.NO_SENDER
        skip[sender == LEFT_OUT] = Skip.EXCLUDED
        skip = np.where(batch.problem > 0, batch.problem, skip)
        used = np.flatnonzero(skip == 0) if skip.any() else slice(None)
        start = Moments(start.wall[used], start.tick[used])
        if not batch.end:
            return Screened(batch, skip, used, count, start, None, amounts)
        end = Moments(
            np.maximum(end.wall[used], start.wall), np.maximum(end.tick[used], start.tick)
        )
        uncut = start.tick, end.tick
        start, end = (self._within_range(each, follows_wall_clock) for each in (start, end))
        return Screened(batch, skip, used, count, start, end, amounts, uncut)

    def _within_range(self, moments: Moments, follows_wall_clock: bool) -> Moments:
        wall = np.clip(moments.wall, self._low, self._high - 1)
        tick, moved = moments.tick.copy(), wall != moments.wall
        is_real = self.times.clock == "dates" and not follows_wall_clock
        tick[moved] = to_instants(wall[moved], self._options.timezone) if is_real else wall[moved]
        return Moments(wall, tick)

    def messages(self, rows: Screened) -> Iterator[Messages]:
        """One message for each recipient of each used row."""
        for source, target, row in self._between_people(rows):
            if self._group is not None:
                source, target = self._group[source], self._group[target]
                keep = (target != source) | self._options.self_loops
                source, target, row = source[keep], target[keep], _kept(row, keep)
            if rows.amounts and (back := rows.amounts.is_reversed[rows.used][row]).any():
                source, target = np.where(back, target, source), np.where(back, source, target)
            yield Messages(source, target, row)

    def _between_people(self, rows: Screened) -> Iterator[Messages]:
        sender = self.cast.sender.take(rows.batch.sender[rows.used])
        listed = self._list_of(rows.batch)[rows.used]
        if not self._has_lists:
            yield Messages(sender, self._lists.sole.take(listed), slice(None))
            return
        portion = np.cumsum(self._lists.lengths[listed]) // _MESSAGES_AT_ONCE
        for part in np.split(np.arange(len(listed)), np.flatnonzero(np.diff(portion)) + 1):
            position, target = self._lists.spread(listed[part])
            row = part[position]
            source = sender[row]
            keep = (target != source) | self._options.self_loops
            yield Messages(source[keep], target[keep], row[keep])

    def recipients(self, rows: Screened) -> Ints:
        """How many people each used row reaches."""
        reached = np.zeros(len(rows.start.tick), dtype=np.int64)
        for messages in self._between_people(rows):
            reached += np.bincount(np.arange(len(reached))[messages.row], minlength=len(reached))
        return reached


def _kept(row: Ints | slice, keep: Flags) -> Ints:
    return np.flatnonzero(keep) if isinstance(row, slice) else row[keep]


def range_bound(text: str | None, clock: Clock, is_end: bool) -> int:
    """The first tick in the range, or the first one after it."""
    if text is None:
        return 2**62 if is_end else -(2**62)
    try:
        if clock == "dates":
            return (date.fromisoformat(text).toordinal() - EPOCH + is_end) * DAY
        return max(min(int(text) + is_end, 2**62), -(2**62))
    except ValueError:
        form = "a date such as 2024-03-15" if clock == "dates" else "a whole number, like the times"
        raise NetExplorerError(
            f"The range's {'end' if is_end else 'start'} is {text!r}, but must be {form}.",
            {"Use all times": {"start": None, "end": None}},
        ) from None
