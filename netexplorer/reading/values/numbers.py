"""Times given as plain numbers: which unit they are in, and what they mean."""

import time
from dataclasses import dataclass

import numpy as np

from netexplorer.activity import MAX_PERIODS
from netexplorer.arrays import Floats
from netexplorer.calendar import DAY, HOUR, Clock
from netexplorer.errors import NetExplorerError
from netexplorer.reading.values.dates import SERIAL_EPOCH
from netexplorer.words import counted, duration

PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
APPLE = "apple"
APPLE_EPOCH = 978_307_200  # 2001-01-01
APPLE_NANOSECONDS_FROM = 1e12
_UNIT_NAMES = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_OTHER_NAMES = {
    "serial": "spreadsheet day numbers",
    "step": "step numbers",
    APPLE: "seconds or nanoseconds since 2001",
}
_DIGIT_FORMS = ("YYYYMM", "YYYYMMDD", "YYYYMMDDhh", "YYYYMMDDhhmm", "YYYYMMDDhhmmss")
_UNIX_RANGE = (3e8, 2.3e9)  # 1979 to 2042; above lie phone numbers and YYMMDDhhmm
_SERIAL_RANGE = (SERIAL_EPOCH, 60_000)  # 1970 to 2064
_ELAPSED_BELOW = 1e8  # three years
_LONGEST_LOG = 200 * 365 * DAY
FROM_2001 = {"They count from 2001, as on Apple's devices": {"time_unit": APPLE}}
UNIT_CHOICES = {
    "Step numbers": {"time_unit": "step"},
    "Seconds from a start": {"time_unit": "s"},
    "Milliseconds from a start": {"time_unit": "ms"},
}


@dataclass(frozen=True)
class NumberScale:
    unit: str  # a time unit of ReadOptions, or one of the digit forms
    clock: Clock = "dates"

    @property
    def zoned(self) -> bool:
        return self.unit in (*PER_SECOND, APPLE) and self.clock == "dates"

    def ticks(self, numbers: Floats) -> Floats:
        """Seconds, or steps; NaN where a number is no time."""
        if self.unit in PER_SECOND:
            return numbers / PER_SECOND[self.unit]
        if self.unit == APPLE:  # one database may hold both, as the unit changed in 2017
            is_fine = np.abs(numbers) >= APPLE_NANOSECONDS_FROM
            return np.where(is_fine, numbers / PER_SECOND["ns"], numbers) + APPLE_EPOCH
        if self.unit == "serial":  # rounded, or 06:00 may be stored as 05:59:59.9999
            return np.round((numbers - SERIAL_EPOCH) * DAY)
        return numbers if self.unit == "step" else _digits_to_seconds(numbers, self.unit)

    def __str__(self) -> str:
        if self.unit in _UNIT_NAMES:
            name = _UNIT_NAMES[self.unit]
            return f"Unix {name}" if self.clock == "dates" else f"{name} from a start"
        return _OTHER_NAMES.get(self.unit, self.unit)

    def may_count_from_2001(self, sample: Floats) -> bool:
        """Read as Unix times, those of Apple's devices fall 31 years early."""
        is_unix = self.unit in ("s", "ns") and self.clock == "dates"
        return is_unix and _are_from_2001(sample / PER_SECOND[self.unit])


def number_scale(sample: Floats, unit: str | None) -> NumberScale:
    """The stated unit, or the one that the bulk of the numbers leaves no doubt about."""
    if unit in PER_SECOND:
        from_start = np.median(sample) / PER_SECOND[unit] < _ELAPSED_BELOW
        return NumberScale(unit, "elapsed" if from_start else "dates")
    if unit:
        return NumberScale(unit, "steps" if unit == "step" else "dates")
    if scale := date_scale(sample):
        return scale
    low, high = _bulk(sample)
    distinct = np.unique(sample[(sample >= low) & (sample <= high)])
    dense = high - low <= max(400, 4 * len(distinct)) and high - low <= 10_000
    if dense and (distinct == np.floor(distinct)).all():
        return NumberScale("step", "steps")
    raise _unit_question(sample)


def _are_from_2001(seconds: Floats) -> bool:
    """Whether they would then lie between the first iPhone and today."""
    low, high = _bulk(seconds)
    return low > 6 * 365 * DAY and high < time.time() - APPLE_EPOCH + DAY


def _unit_question(sample: Floats) -> NetExplorerError:
    """Each unit is shown with the span that it gives. One that gives too many periods is not."""
    span, previews = float(np.ptp(sample)), {}
    for label, choice in UNIT_CHOICES.items():
        if choice["time_unit"] == "step" and span < MAX_PERIODS:
            previews[label] = [f"The log then has {counted(int(span) + 1, 'step')}."]
        elif 1 <= (seconds := span / PER_SECOND.get(choice["time_unit"], np.inf)) < _LONGEST_LOG:
            previews[label] = [f"The log then covers {duration(int(seconds))}."]
    choices = {label: UNIT_CHOICES[label] for label in previews}
    if _are_from_2001(sample):
        choices |= FROM_2001
    return NetExplorerError(
        f"The times are plain numbers from {sample.min():,.10g} to {sample.max():,.10g}, and could "
        "count steps, seconds or something else. Choose their unit, or another time column.",
        choices,
        previews,
        about=("time", "time_unit"),
    )


def date_scale(sample: Floats) -> NumberScale | None:
    """The scale on which these numbers are plausible dates, if there is one."""
    low, high = _bulk(sample)
    for form in _DIGIT_FORMS:
        shift = 10 ** (len(form) - 4)
        plausible = low >= 1900 * shift and high < 2101 * shift
        if plausible and np.isfinite(_digits_to_seconds(sample, form)).mean() >= 0.75:
            return NumberScale(form)
    for unit, per_second in PER_SECOND.items():
        if _UNIX_RANGE[0] <= low / per_second and high / per_second <= _UNIX_RANGE[1]:
            return NumberScale(unit)
    return NumberScale("serial") if _SERIAL_RANGE[0] <= low and high <= _SERIAL_RANGE[1] else None


def _bulk(sample: Floats) -> tuple[float, float]:
    """The range without its outer tenths, so that a few stray values decide nothing."""
    ordered = np.sort(sample)
    trim = max(len(ordered) // 10, 1 if len(ordered) > 3 else 0)
    return float(ordered[trim]), float(ordered[-1 - trim])


def _digits_to_seconds(numbers: Floats, form: str) -> Floats:
    fits = (numbers >= 10 ** (len(form) - 1)) & (numbers < 10 ** len(form))
    fits &= numbers == np.floor(numbers)
    digits = np.where(fits, numbers, 0).astype(np.int64) * 10 ** (14 - len(form))
    month, day, hour, minute, second = (digits // 100**place % 100 for place in range(4, -1, -1))
    day = day if "DD" in form else day + 1
    months = ((digits // 10**10 - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    fits &= (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    fits &= (hour < 24) & (minute < 60) & (second < 61)
    seconds = days.astype(np.int64) * DAY + hour * HOUR + minute * 60 + second
    return np.where(fits, seconds, np.nan)
