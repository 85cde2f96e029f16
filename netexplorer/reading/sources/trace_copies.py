"""One delivery, listed more than once in message traces."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from netexplorer.calendar import DAY
from netexplorer.reading.values.clocks import parse_clock, split_clock
from netexplorer.reading.values.dates import readings

_DETOUR = 120  # seconds in which a mail comes back from a gateway or a signature service


class Entry(NamedTuple):
    line: int
    sender: str
    time: str
    mail: str  # what tells it from other mails, if anything does
    outcomes: list[tuple[str, str]]  # for each recipient
    subject: str
    problem: int
    message_id: str
    report: tuple[str, ...]  # its kind, known by the headers


@dataclass
class _Delivery:
    message_id: str
    subject: str
    reports: set[tuple[str, ...]] = field(default_factory=set)  # the kinds that have listed it


class Deliveries:
    """A mail that leaves Microsoft 365 and comes back is traced twice, under two ids. And reports
    of two kinds may share no id at all."""

    def __init__(self, has_several_kinds: bool) -> None:
        self._has_several_kinds = has_several_kinds
        self._reached: set[tuple[str, str]] = set()
        self._times: dict[int, str] = {}
        self._listed: defaultdict[int, list[_Delivery]] = defaultdict(list)

    def is_repeat(self, entry: Entry, recipient: str) -> bool:
        is_repeat = self._has_known_id(entry, recipient)
        if self._has_several_kinds:
            is_repeat |= self._is_in_another_report(entry, recipient, is_new=not is_repeat)
        return is_repeat

    def _has_known_id(self, entry: Entry, recipient: str) -> bool:
        if entry.mail and (entry.mail, recipient) in self._reached:
            return True
        self._reached.add((entry.mail, recipient))
        if not entry.message_id:
            return False
        key = hash((entry.message_id, entry.sender.lower(), recipient, entry.subject))
        if key in self._times and _are_close(self._times[key], entry.time):
            return True
        self._times[key] = entry.time
        return False

    def _is_in_another_report(self, entry: Entry, recipient: str, is_new: bool) -> bool:
        """Each delivery has one copy at most in each kind, as two mails may share a minute."""
        own = _Delivery(entry.message_id.strip("<>"), entry.subject, {entry.report})
        ends = entry.sender.lower(), recipient
        by_id = [hash((*ends, own.message_id))] if own.message_id else []
        slots = [moment // _DETOUR for moment in _moments(entry.time)]
        near = [hash((*ends, slot + step)) for step in (0, -1, 1) for slot in slots]
        for other in (each for key in (*by_id, *near) for each in self._listed.get(key, ())):
            if entry.report not in other.reports and _may_be_one(own, other):
                other.reports.add(entry.report)
                return True
        for key in (*by_id, *near[: len(slots)]) if is_new else ():
            self._listed[key].append(own)
        return False


def _may_be_one(one: _Delivery, other: _Delivery) -> bool:
    if one.message_id and other.message_id:
        return one.message_id == other.message_id
    return one.subject == other.subject or not (one.subject and other.subject)


@lru_cache(maxsize=1_024)
def _moments(time: str) -> tuple[int, ...]:
    """The seconds that a written time may mean, as its day or its month may come first."""
    day, clock = split_clock(time[:200])
    parsed = parse_clock(clock)
    return tuple({each * DAY + parsed[0] for each in readings(day).values()}) if parsed else ()


def _are_close(one: str, other: str) -> bool:
    (day, clock), (other_day, other_clock) = split_clock(one[:200]), split_clock(other[:200])
    first, second = parse_clock(clock), parse_clock(other_clock)
    return bool(day == other_day and first and second and abs(first[0] - second[0]) <= _DETOUR)
