"""Stretches of a log's periods, and reading them from the dates that users type."""

import re
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from netexplorer.calendar import DAY, HOUR, Calendar, to_instants
from netexplorer.errors import NetExplorerError

Moment = str | int | date

_ELAPSED = re.compile(r"(?:day\s*)?(\d{1,9})(?:\s+(\d{1,2}):(\d\d)(?::(\d\d))?)?", re.IGNORECASE)
_YEAR_MONTH_OR_DAY = re.compile(r"\d{4}(-\d\d){0,2}")
_KINDS = {"dates": "a date", "elapsed": "a day of the log", "steps": "a step number"}


class Window(NamedTuple):
    """The periods from `start` up to, and without, `stop`. Periods are indexed from 0."""

    start: int
    stop: int

    @property
    def length(self) -> int:
        return self.stop - self.start

    def text(self, calendar: Calendar) -> str:
        """As `read_window` takes it."""
        return f"{calendar.label(self.start)}..{calendar.end_label(self.stop - 1)}"

    def words(self, calendar: Calendar) -> str:
        first, last = calendar.label(self.start), calendar.end_label(self.stop - 1)
        return first if first == last else f"{first} to {last}"


def whole_log(calendar: Calendar) -> Window:
    return Window(0, calendar.length)


def periods_of(calendar: Calendar, moment: Moment) -> Window:
    """The periods that a date, a month, a year, a time or a step touches, in the log or not."""
    text = str(moment).strip()
    try:
        first, last = _TICKS[calendar.clock](calendar, text)
    except (ValueError, OverflowError):
        raise NetExplorerError(
            f"{text!r} is not {_KINDS[calendar.clock]}. The log runs from "
            f"{whole_log(calendar).words(calendar)}: write it in the same way."
        ) from None
    size = calendar.period.size
    return Window((first - calendar.origin) // size, (last - calendar.origin) // size + 1)


def read_window(calendar: Calendar, text: str | None) -> Window:
    """From FROM..TO. Both ends count, and one that is left out or lies outside is the log's."""
    log = whole_log(calendar)
    if text is None:
        return log
    first, dots, last = (part.strip() for part in str(text).partition(".."))
    if not dots:
        raise NetExplorerError(
            f"The dates {str(text)!r} are not understood. Write FROM..TO, such as "
            f"{log.text(calendar)}. Either end may be left out."
        )
    start = periods_of(calendar, first).start if first else log.start
    stop = periods_of(calendar, last).stop if last else log.stop
    if first and last and start >= stop:
        raise NetExplorerError(
            f"The dates {first}..{last} end before they begin. Put the earlier one first."
        )
    if start >= log.stop or stop <= log.start:
        raise NetExplorerError(
            f"The dates {first}..{last} lie outside the log, which runs from "
            f"{log.words(calendar)}. Choose dates within it."
        )
    return Window(max(start, log.start), min(stop, log.stop))


def _step_ticks(calendar: Calendar, text: str) -> tuple[int, int]:
    return int(text), int(text)


def _elapsed_ticks(calendar: Calendar, text: str) -> tuple[int, int]:
    if not (match := _ELAPSED.fullmatch(text)):
        raise ValueError(text)
    day, hour, minute, second = (int(part or 0) for part in match.groups())
    first = (day - 1) * DAY + hour * HOUR + minute * 60 + second
    return first, first if match[2] else first + DAY - 1


def _date_ticks(calendar: Calendar, text: str) -> tuple[int, int]:
    if _YEAR_MONTH_OR_DAY.fullmatch(text):
        named = np.datetime64(text)
        wall = np.array([named, named + 1]).astype("datetime64[s]").astype(np.int64)
        first, after = _ticks_of(calendar, wall)
        # A day lies inside one month, so in months the next day has the same tick.
        return first, max(after - 1, first)
    moment = datetime.fromisoformat(text)
    if moment.tzinfo and not calendar.period.follows_wall_clock:
        return int(moment.timestamp()), int(moment.timestamp())
    if moment.tzinfo:
        moment = moment.astimezone(ZoneInfo(calendar.timezone)).replace(tzinfo=None)
    (tick,) = _ticks_of(calendar, np.array([moment], dtype="datetime64[s]").astype(np.int64))
    return tick, tick


def _ticks_of(calendar: Calendar, wall_clock: np.ndarray) -> list[int]:
    if calendar.period.unit == "month":
        months = wall_clock.astype("datetime64[s]").astype("datetime64[M]")
        return months.astype(np.int64).tolist()
    if calendar.period.follows_wall_clock:
        return wall_clock.tolist()
    return to_instants(wall_clock, calendar.timezone).tolist()


_TICKS = {"dates": _date_ticks, "elapsed": _elapsed_ticks, "steps": _step_ticks}
