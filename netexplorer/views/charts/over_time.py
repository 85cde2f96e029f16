"""Charts of the data and of results over time."""

import copy
from functools import lru_cache
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.calendar import DAY, UNIT_SECONDS, Calendar
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.views.palette import CATEGORIES

_MOST_BARS = 800
_FEW_PERIODS = 24
_DAYS_WITH_MONTHLY_TICKS = 150
# Vega's own labels name the year only in January and the day only at midnight, and those may be the
# ones that it drops.
_MONTH = "utcFormat(datum.value, utcdate(datum.value) == 1 ? '%b %Y' : '%b %d, %Y')"
_DAY = "utcFormat(datum.value, '%b %d, %Y')"
_DAY_AND_CLOCK = (
    "utcFormat(datum.value, utcseconds(datum.value) ? '%H:%M:%S' : "
    "!utchours(datum.value) && !utcminutes(datum.value) ? '%b %d, %Y' : "
    "datum.index ? '%b %d, %H:%M' : '%b %d, %Y, %H:%M')"
)


def time_values(calendar: Calendar, index: Ints) -> Floats:
    """Where periods lie on `time_axis`. Local times pass as UTC, so no browser shifts them."""
    starts = calendar.starts(index)
    if calendar.clock == "dates":
        return starts.astype(np.int64) * 1000.0
    return starts / UNIT_SECONDS.get(calendar.period.unit, 1)


def time_axis(calendar: Calendar, **axis: Any) -> alt.X:
    """In the unit of the periods: no tick falls inside one."""
    if calendar.clock == "dates":
        if calendar.length <= _FEW_PERIODS:
            axis["values"] = list(map(_as_tick, calendar.starts(np.arange(calendar.length))))
        axis = _date_labels(calendar) | axis
        return alt.X("time:T", scale=alt.Scale(type="utc"), axis=alt.Axis(title=None, **axis))
    noun = calendar.period.noun
    title = f"{noun}s from the start" if calendar.clock == "elapsed" else noun
    settings: dict[str, Any] = {"title": title, "format": "d", "tickMinStep": 1} | axis
    return alt.X("time:Q", scale=alt.Scale(zero=False, nice=False), axis=alt.Axis(**settings))


def _as_tick(start: np.datetime64) -> dict[str, Any]:
    """In its parts, as a tick that is given in milliseconds is not drawn in the app."""
    names = "year", "month", "date", "hours", "minutes", "seconds"
    return dict(zip(names, pd.Timestamp(start).timetuple(), strict=False), utc=True)


def _date_labels(calendar: Calendar) -> dict[str, Any]:
    period = calendar.period
    if period.unit == "month" or calendar.length * period.size > _DAYS_WITH_MONTHLY_TICKS * DAY:
        return {"labelExpr": _MONTH, "labelSeparation": 8, "tickMinStep": 28 * DAY * 1000}
    return {"labelExpr": _DAY_AND_CLOCK if period.size < DAY else _DAY, "labelSeparation": 8}


def activity_chart(activity: Activity) -> alt.Chart:
    """Messages in each period; for simulated data, active pairs."""
    calendar = activity.calendar
    if activity.report:
        counts = activity.report.messages_per_period
    else:
        counts = np.bincount(activity.cell_period, minlength=calendar.length).astype(float)
    together = -(-calendar.length // _MOST_BARS)
    first = np.arange(0, calendar.length, together)
    totals = np.add.reduceat(counts, first)
    edges = np.append(first, calendar.length)
    frame = pd.DataFrame(
        {
            "time": time_values(calendar, edges),
            "from": calendar.labels(np.append(first, first[-1])),
            "messages": np.append(totals, totals[-1]),
        }
    )
    span = calendar.period if together == 1 else calendar.period.span(together)
    return (
        alt.Chart(frame, height=200)
        .mark_area(interpolate="step-after", color=CATEGORIES[0], opacity=0.85)
        .encode(
            time_axis(calendar),
            alt.Y("messages:Q", title=f"messages per {span}"),
            tooltip=["from:N", "messages:Q"],
        )
    )


def discoveries_chart(found: Discovery) -> dict[str, Any]:
    """A Vega-Lite specification with its data."""
    calendar = found.activity.calendar
    stops = np.sort(found.answer.stop[found.found])
    stops = stops[stops != NEVER]
    index = np.unique(np.linspace(0, calendar.length - 1, _MOST_BARS).round().astype(int))
    frame = pd.DataFrame(
        {
            "time": time_values(calendar, index),
            "by": calendar.labels(index),
            "edges": np.searchsorted(stops, index, side="right"),
        }
    )
    return {"spec": copy.deepcopy(_discoveries_template(calendar)), "data": frame}


@lru_cache(maxsize=16)
def _discoveries_template(calendar: Calendar) -> dict[str, Any]:
    return without_data(
        alt.Chart(alt.NamedData("rows"), height=220)
        .mark_area(interpolate="step-after", color=CATEGORIES[0], opacity=0.3, line=True)
        .encode(
            time_axis(calendar),
            alt.Y("edges:Q", title="edges confirmed so far", axis=alt.Axis(tickMinStep=1)),
            tooltip=["by:N", "edges:Q"],
        )
    )


def without_data(chart: alt.TopLevelMixin) -> dict[str, Any]:
    """Altair is slow to build a chart, so those redrawn at every change keep a template."""
    return {key: value for key, value in chart.to_dict().items() if key not in ("data", "config")}
