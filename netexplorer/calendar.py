"""Periods: their length, and which stretch of time each one is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netexplorer.arrays import Ints, Texts
from netexplorer.errors import NetExplorerError

HOUR = 3_600
DAY = 86_400
UNIT_SECONDS = {"second": 1, "minute": 60, "hour": HOUR, "day": DAY, "week": 7 * DAY}
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SHORT_UNITS = {
    "s": "second", "sec": "second", "m": "minute", "min": "minute", "h": "hour", "d": "day",
    "w": "week", "mo": "month", "M": "month", "": "step",
}  # fmt: skip
_CODES = {"minute": "min", "month": "mo", "step": ""}

Clock = Literal["dates", "elapsed", "steps"]


@dataclass(frozen=True)
class Period:
    count: int
    unit: str
    steps_are_years: bool = field(default=False, compare=False)  # it changes only the wording

    @classmethod
    def parse(cls, text: str) -> "Period":
        """From text such as 15min, 1h, 1d, 2w or 1mo; a bare number counts steps."""
        match = re.fullmatch(r"\s*(\d{0,9})\s*([A-Za-z]*)\s*", str(text))
        if match and any(match.groups()):
            count, word = int(match[1] or 1), match[2]
            unit = _SHORT_UNITS.get(word) or _SHORT_UNITS.get(word.lower())
            unit = unit or word.lower().removesuffix("s")
            if count > 0 and unit in _SHORT_UNITS.values():
                return cls(count, unit)
        raise NetExplorerError(
            f"The period {text!r} is not understood. Write a whole number and a unit, "
            "such as 15min, 1h, 1d, 1w or 1mo."
        )

    @property
    def size(self) -> int:
        """The length in ticks: seconds, or months or steps where seconds do not fit."""
        return self.count * UNIT_SECONDS.get(self.unit, 1)

    @property
    def code(self) -> str:
        """As it is typed, such as 15min."""
        return f"{self.count}{_CODES.get(self.unit, self.unit[0])}"

    @property
    def follows_wall_clock(self) -> bool:
        """Long periods start at the same local time all year; short ones are real durations."""
        return self.unit == "month" or self.size > HOUR

    @property
    def noun(self) -> str:
        return "year" if self.steps_are_years else self.unit

    def span(self, periods: float) -> str:
        """The length of this many periods in words, such as '100 days'."""
        amount = periods * self.count
        number = f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}"
        return f"{number} {self.noun}{'' if number == '1' else 's'}"

    def __str__(self) -> str:
        return self.noun if self.count == 1 else self.span(1)


@dataclass(frozen=True)
class Calendar:
    """T consecutive periods, indexed from 0. `origin` is the first one's start, in ticks."""

    length: int
    period: Period = Period(1, "step")
    origin: int = 1
    clock: Clock = "steps"
    timezone: str = "UTC"

    def starts(self, index: Ints) -> NDArray[Any]:
        """When these periods begin: local date-times, or plain numbers where there are no dates."""
        ticks = self.origin + np.asarray(index, dtype=np.int64) * self.period.size
        if self.clock != "dates":
            return ticks
        if self.period.unit == "month":
            return ticks.astype("datetime64[M]").astype("datetime64[s]")
        if not self.period.follows_wall_clock:
            ticks = to_wall_clock(ticks, self.timezone)
        return ticks.astype("datetime64[s]")

    def labels(self, index: Ints) -> Texts:
        distinct, inverse = np.unique(index, return_inverse=True)
        starts = self.starts(distinct)
        if self.clock == "steps":
            texts = [str(step) for step in starts]
        elif self.clock == "elapsed":
            texts = [f"day {tick // DAY + 1}{self._time_of_day(tick)}" for tick in starts.tolist()]
        else:
            days, ticks = np.datetime_as_string(starts, "D"), starts.astype(np.int64).tolist()
            texts = [day + self._time_of_day(tick) for day, tick in zip(days, ticks, strict=True)]
        return np.array(texts, dtype=object)[inverse]

    def label(self, index: int) -> str:
        return str(self.labels(np.array([index]))[0])

    def end_label(self, index: int) -> str:
        """For the end of a range: the last day or step of a period that has several."""
        after = self.starts(np.array([index + 1]))[0]
        if self.clock == "steps":
            return str(after - 1)
        if self._time_of_day(0):
            return self.label(index)
        if self.clock == "elapsed":
            return f"day {after // DAY}"
        return str(np.datetime_as_string(after - np.timedelta64(1, "D"), "D"))

    @property
    def label_prefix(self) -> str:
        """In a sentence, a bare step number needs its noun."""
        return "step " if self.period.noun == "step" else ""

    def _time_of_day(self, tick: int) -> str:
        if self.period.unit == "month" or self.period.size % DAY == 0:
            return ""
        seconds = f":{tick % 60:02}" if self.period.size % 60 else ""
        return f" {tick % DAY // HOUR:02}:{tick % HOUR // 60:02}{seconds}"

    @property
    def natural_cycle(self) -> int:
        """The cycle length that users most likely mean: a year, a week or a day."""
        size = self.period.size
        if self.period.unit == "month" and 12 % size == 0:
            return 12 // size
        if self.clock != "steps" and size < DAY and DAY % size == 0 and DAY // size <= 96:
            return DAY // size
        return 7

    def cycle_positions(self, length: int) -> list[tuple[int, str]]:
        """Each position of a cycle with its name, in calendar order. Empty if no calendar fits."""
        size, positions = self.period.size, range(length)
        if self.clock == "dates" and self.period.unit == "month" and size * length == 12:
            months = sorted(((self.origin + p * size) % 12, p) for p in positions)
            return [(position, MONTHS[month]) for month, position in months]
        span = size * length
        if self.clock != "dates" or self.period.unit == "month" or span not in (DAY, 7 * DAY):
            return []
        # 1970 began on a Thursday; three days more make Monday the zero.
        first = int(self.starts(np.array([0])).astype(np.int64)[0]) + 3 * DAY
        ticks = sorted(((first + position * size) % span, position) for position in positions)
        return [
            (p, ((WEEKDAYS[tick // DAY] if span > DAY else "") + self._time_of_day(tick)).strip())
            for tick, p in ticks
        ]

    def cycle_names(self, length: int) -> tuple[str, ...]:
        """The same names, from the first period on."""
        return tuple(name for _, name in sorted(self.cycle_positions(length)))

    def realigned(self, values: Sequence[float], names: Sequence[str]) -> list[float]:
        """A cycle made on another calendar. Monday's value stays Monday's."""
        here = self.cycle_names(len(values))
        if not here or sorted(here) != sorted(names):
            return list(values)
        by_name = dict(zip(names, values, strict=True))
        return [by_name[name] for name in here]


def to_wall_clock(instants: Ints, timezone: str) -> Ints:
    """Unix seconds as the seconds that a clock in this zone shows."""
    if timezone == "UTC":
        return instants
    moments = pd.DatetimeIndex(instants.astype("datetime64[s]"), tz="UTC")
    return np.asarray(moments.tz_convert(timezone).tz_localize(None).asi8)


def to_instants(wall_clock: Ints, timezone: str) -> Ints:
    """The reverse of `to_wall_clock`. An hour that occurs twice is read as its first."""
    if timezone == "UTC":
        return wall_clock
    moments = pd.DatetimeIndex(wall_clock.astype("datetime64[s]"))
    summer = np.ones(len(moments), dtype=bool)
    local = moments.tz_localize(timezone, ambiguous=summer, nonexistent="shift_forward")
    return np.asarray(local.asi8)
