"""A period that fits the log. It follows from when the rows lie, and never from a result."""

import math
from dataclasses import dataclass

from netexplorer.calendar import DAY, Period
from netexplorer.reading.grouping.periods import Extent
from netexplorer.words import duration

# Fewer periods leave little evidence to gather; more make each nearly empty.
_FEWEST, _MOST = 30, 1_100
# From two weeks on, hours would count one evening's talk many times, and the nights as silence.
_FEWEST_DAYS = 13
_MONTH = Period(1, "month")
_SHORTER = [
    Period(*length)
    for length in (
        (1, "day"), (1, "hour"), (15, "minute"), (5, "minute"), (1, "minute"), (10, "second"),
        (1, "second"),
    )
]  # fmt: skip


@dataclass(frozen=True)
class Pace:
    period: Period
    reason: str


def natural_pace(extent: Extent) -> Pace:
    if extent.clock == "steps":
        step = Period(max(extent.resolution, 1), "step", steps_are_years=extent.counts_years)
        numbers = "years" if extent.counts_years else "step numbers"
        return Pace(step, f"that is how far apart the {numbers} lie")
    if spacing := extent.wider_spacing(Period(1, "day")):
        return Pace(spacing, "that is how far apart the dates lie")
    span = extent.core_span()
    covers = f"the log covers {duration(span)}"
    if span > _MOST * DAY:
        is_long = span > _MOST * 7 * DAY and extent.clock == "dates"
        return Pace(_MONTH if is_long else Period(1, "week"), f"{covers}, too long for days")
    period = next((each for each in _SHORTER if span >= _FEWEST * each.size), _SHORTER[-1])
    if span >= _FEWEST_DAYS * DAY and extent.clock == "dates":
        period = _SHORTER[0]
    # Shorter periods than the grid that the times lie on would add only silence.
    grid = math.gcd(extent.resolution, DAY)
    if grid > period.size:
        unit = next(u for u in _SHORTER if u.count == 1 and grid % u.size == 0)
        period = Period(grid // unit.size, unit.unit)
        return Pace(period, f"{covers}, and its times are no finer than {period.span(1)}")
    fit = "which suits days" if period.unit == "day" else "too short for days"
    return Pace(period, f"{covers}, {fit}")
