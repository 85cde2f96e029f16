"""Mass mail: how many people each message was sent to, and the cap on that.

A row that lists several recipients is a whole message. Rows that name one each are one message if
they share its sender and its id, or without ids its sender and its exact time.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netexplorer.arrays import Flags, Ints
from netexplorer.calendar import Clock
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.report import Notice
from netexplorer.reading.values.lists import Lists
from netexplorer.words import counted

# A message to more than ten people is called mass mail. In a small log five are enough.
_MASS, _MASS_AMONG_FEW, _FEW_PEOPLE = 10, 5, 12
_SHARE_WORTH_A_NOTICE = 0.05  # it comes from few senders, so a small share changes who leads
_ROWS_COUNTED_EXACTLY = 100_000
_COARSEST_EXACT_TIME = 60  # seconds; by the hour, one sender's separate messages would merge
# Odd, with bits well spread, so that a sum of products tells sender, id and time apart.
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0xD6E8FEB86659FD93], np.uint64)


@dataclass(frozen=True)
class Addressing:
    """Who wrote and whom they named, before anyone is merged or left out."""

    sender: Ints  # for each cell
    recipients: Lists  # for each cell; or where rows are linked, for each row
    is_by_row: bool


@dataclass(frozen=True)
class Audiences:
    """For some rows of the log."""

    row: Ints
    contacts: Ints  # the people whom the row itself reaches
    size: Ints  # the people whom its whole message reaches
    message: Ints
    is_spread_by_time: Flags
    may_be_spread: bool  # over rows that neither an id nor the time ties together


class AudienceCounter:
    """Takes the rows batch by batch. With a `stride`, it keeps one in so many messages, whole."""

    def __init__(self, scan: Scan, addressing: Addressing, clock: Clock, stride: int = 1) -> None:
        self._scan, self._addressing, self._stride = scan, addressing, stride
        self._has_seconds = clock != "steps"
        self._no_id = scan.dictionaries["message_id"].number_of("")
        self._resolution = 0
        self._parts: list[tuple[Ints, ...]] = [(np.empty(0, np.int64),) * 5]

    def add(self, batch: Batch, rows: Ints | slice, ticks: Ints) -> None:
        """`ticks` has an entry for each of the batch's `rows`."""
        if not 0 < self._resolution <= _COARSEST_EXACT_TIME:
            self._resolution = int(np.gcd.reduce(ticks, initial=self._resolution))
        sender = self._addressing.sender.take(batch.sender[rows])
        ids = batch.links.get("message_id")
        has_id = np.zeros(len(ticks), bool) if ids is None else ids[rows] != self._no_id
        key = _mixed(sender, ticks if ids is None else np.where(has_id, ids[rows], ticks), has_id)
        kept = np.flatnonzero(key < 2**62 // self._stride)
        place = np.arange(len(batch.sender))[rows][kept]
        row = sum(self._scan.table_rows[: batch.table]) + batch.first_row + place
        listed = row if self._addressing.is_by_row else batch.recipient[place]
        self._parts.append((row, listed, sender[kept], key[kept], has_id[kept]))

    def audiences(self) -> Audiences:
        row, listed, sender, key, has_id = map(np.concatenate, zip(*self._parts, strict=True))
        lists = self._addressing.recipients
        is_single = (lists.lengths[listed] == 1) & (not self._addressing.is_by_row)
        has_id = (has_id > 0) & (not self._addressing.is_by_row)
        is_exact = self._has_seconds and 0 < self._resolution <= _COARSEST_EXACT_TIME
        by_time = is_single & ~has_id & is_exact
        _, message = np.unique(np.where(has_id | by_time, key, -1 - row), return_inverse=True)
        position, node = lists.spread(listed)
        is_other = node != sender[position]
        position, node = position[is_other], node[is_other]
        size = Lists.of(message[position], node, len(row)).lengths[message]
        contacts = np.bincount(position, minlength=len(row))
        is_open = not (is_exact or has_id.any()) and bool(is_single.all())
        return Audiences(row, contacts, size, message, by_time & (size > 1), is_open)


def _mixed(*columns: Ints | Flags) -> Ints:
    """One number below 2^62 for each row, evenly spread."""
    total = np.zeros(len(columns[0]), np.uint64)
    for column, mixer in zip(columns, _MIXERS, strict=True):
        total += column.astype(np.uint64) * mixer
    total ^= total >> np.uint64(31)
    total *= _MIXERS[0]
    return (total >> np.uint64(2)).astype(np.int64)


class Cap:
    """The rows of the messages that were sent to more than `most` people."""

    def __init__(self, audiences: Audiences, most: int, rows: int) -> None:
        self._audiences, self._most = audiences, most
        self._is_over = audiences.size > most
        self.drops: Flags = np.zeros(rows, dtype=bool)
        self.drops[audiences.row[self._is_over]] = True

    @property
    def how(self) -> str:
        found, over = self._audiences, self._is_over
        messages = counted(len(np.unique(found.message[over])), "message")
        said = (
            f"Mass mail: left out {messages} to more than {_people(self._most)}, with "
            f"{found.contacts[over].sum():,} of the {found.contacts.sum():,} contacts."
        )
        return f"{said} {_BY_TIME}" if found.is_spread_by_time[over].any() else said

    @property
    def notices(self) -> list[Notice]:
        text = (
            "Each row names one recipient, and the times are too coarse to tell which rows are one "
            "message. So the cap on recipients left nothing out. Name the column with the "
            "message's id."
        )
        return [Notice(text, about=("message_id",))] if self._audiences.may_be_spread else []


_BY_TIME = "Rows with the same sender and time were taken for one message."


class MassMailShare:
    """How much of a log without a cap is mass mail. A large one is judged by a sample."""

    def __init__(self, scan: Scan, addressing: Addressing, clock: Clock, people: int) -> None:
        is_small = people <= _FEW_PEOPLE and not addressing.is_by_row
        self._mass = _MASS_AMONG_FEW if is_small else _MASS
        self._stride = 1 + sum(scan.table_rows) // _ROWS_COUNTED_EXACTLY
        self._counter = AudienceCounter(scan, addressing, clock, self._stride)
        self.add = self._counter.add

    @cached_property
    def _contacts(self) -> tuple[int, int]:
        """Those of mass mail, and all."""
        found = self._counter.audiences()
        return int(found.contacts[found.size > self._mass].sum()), int(found.contacts.sum())

    @property
    def how(self) -> str:
        mass, total = self._contacts
        if not mass:
            return ""
        share = f"{mass / total:.0%}" if 100 * mass >= total else "under 1%"
        part = f"{mass:,} of the {total:,} contacts ({share})"
        if self._stride > 1:
            part = f"by a sample, {share} of the contacts"
        return f"Mass mail: {part} come from messages to more than {self._mass} people at once."

    @property
    def notices(self) -> list[Notice]:
        mass, total = self._contacts
        if not mass or mass < _SHARE_WORTH_A_NOTICE * total:
            return []
        text = (
            f"Messages to more than {self._mass} people at once make {mass / total:.0%} of the "
            "contacts. Whoever sends such mass mail will look well connected."
        )
        return [Notice(text, {"Leave those messages out": {"max_recipients": self._mass}})]


def _people(count: int) -> str:
    return "1 person" if count == 1 else f"{count:,} people"
