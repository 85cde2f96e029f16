"""Charts of what changed. Each is a Vega-Lite specification with its data."""

from typing import Any

import numpy as np
import pandas as pd

from netexplorer.inference.changes.claims import Weighed
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.scan import Counts
from netexplorer.marks import marks_of
from netexplorer.views.charts.over_time import time_axis, time_values
from netexplorer.views.charts.people import text_mark
from netexplorer.views.palette import FELL_COLOUR, OTHER, ROSE_COLOUR
from netexplorer.words import from_log, periods_noun

_MOST_TICKS = 300


def _of_kind(kind: str, mark: dict[str, Any], **encoding: Any) -> dict[str, Any]:
    only = [{"filter": {"field": "kind", "equal": kind}}]
    return {"transform": only, "mark": mark, "encoding": encoding}


def marks_chart(
    changes: Changes, counts: Counts, names: tuple[str, str], ink: str
) -> dict[str, Any]:
    """Bars up for rises and down for falls, which `names` names. A row's `id` is its mark."""
    calendar, (up, down) = changes.activity.calendar, names
    bounds = np.array(marks_of(calendar).bounds)
    marks, times = bounds[1:-1], time_values(calendar, bounds)
    middles = (times[:-1] + times[1:]) / 2
    half_bar = 0.38 * np.median(np.diff(times))
    frame = pd.DataFrame(
        {
            "id": marks,
            "from": calendar.labels(marks),
            "time": times[1:-1] - half_bar,
            "until": times[1:-1] + half_bar,
            up: counts.rose,
            down: counts.fell,
            "below": -counts.fell,
            "shade": np.where(marks == changes.split.at, 1, 0.45),
            "glow": np.where(marks == changes.split.at, 0.14, 0),
            "kind": "bar",
        }
    )
    frame = pd.concat([frame.assign(kind="column", time=middles[:-1], until=middles[1:]), frame])
    span = {"x": time_axis(calendar, grid=False).to_dict(), "x2": {"field": "until"}}
    most_up, most_down = int(counts.rose.max()), int(counts.fell.max())
    # Each direction keeps room for its name, even where it has no bar.
    room = 0.3 * max(most_up, most_down, 2)
    domain = [-1.1 * max(most_down, room), 1.1 * max(most_up, room)]
    axis = {
        "title": None,
        "labelExpr": "abs(datum.value)",
        "values": sorted({-most_down, 0, most_up}),
    }

    def bars(field: str, colour: str) -> dict[str, Any]:
        y = {
            "field": field,
            "type": "quantitative",
            "axis": axis,
            "scale": {"domain": domain, "nice": False},
        }
        mark = {"type": "rect", "color": colour, "cursor": "pointer"}
        return _of_kind("bar", mark, **span, y=y, y2={"datum": 0}, opacity=_as_given("shade"))

    def name(text: str, **place: Any) -> dict[str, Any]:
        mark = text_mark(ink, text=text, align="left", x=4, fontSize=12, **place)
        return {"transform": [{"sample": 1}], "mark": mark | {"tooltip": None}}

    column = {"type": "rect", "color": ink, "cursor": "pointer"}
    layers = [
        _of_kind("column", column, **span, opacity=_as_given("glow")),
        bars(up, ROSE_COLOUR),
        bars("below", FELL_COLOUR),
    ]
    for layer in layers:
        layer["encoding"]["tooltip"] = [{"field": field} for field in ("from", up, down)]
    layers += [name(f"▲ {up}", y=7), name(f"▼ {down}", y="height", dy=-7)]
    return {"spec": {"height": 140, "layer": layers}, "data": frame}


def _as_given(field: str) -> dict[str, Any]:
    return {"field": field, "type": "quantitative", "scale": None}


def contacts_chart(changes: Changes, weighed: Weighed, ink: str) -> dict[str, Any]:
    """One pair's contacts, and its rate on each side."""
    activity, split, claim = changes.activity, changes.split, weighed.claim
    calendar, active = activity.calendar, activity.periods_of(int(claim.subject[0]))
    together = -(-calendar.length // _MOST_TICKS)
    ticks = active[np.unique(active // together, return_index=True)[1]]
    since = split.at - int(claim.before.periods[0])

    def rows(kind: str, start: Any, stop: Any, **more: Any) -> pd.DataFrame:
        start, stop = time_values(calendar, np.array(start)), time_values(calendar, np.array(stop))
        return pd.DataFrame({"kind": kind, "time": start, "until": stop, **more})

    rates = [claim.before.rate[0], claim.after.rate[0]]
    frame = pd.concat(
        [
            rows("log", [0], [calendar.length]),
            rows("side", [since, split.at], [split.at, split.after.stop], rate=rates),
            rows("date", [split.at], [split.at]),
            rows("contact", ticks, ticks, contact=calendar.labels(ticks)),
        ],
        ignore_index=True,
    )
    time = time_axis(calendar, grid=False).to_dict()
    span = {"x": time, "x2": {"field": "until"}}
    highest = max(*rates, 0.01)
    rate = {
        "field": "rate",
        "type": "quantitative",
        "title": f"active {periods_noun(calendar.period)}",
        "axis": {
            "format": ".1~%",
            "tickCount": 3,
            "labelExpr": "datum.value < 0 ? '' : datum.label",
        },
        "scale": {"domain": [-0.3 * highest, 1.1 * highest], "nice": False},
    }
    colour = _colour(changes, weighed)
    tip = {"field": "rate", "format": ".1%"}
    tick = {
        "type": "rule",
        "color": ink,
        "y": {"expr": "height - 13"},
        "y2": {"expr": "height - 1"},
    }
    area = {"type": "rect", "color": colour, "opacity": 0.2}
    layers = [
        _of_kind("log", {"type": "rect", "opacity": 0}, **span),
        _of_kind("side", area, **span, y=rate, y2={"datum": 0}, tooltip=tip),
        _of_kind("side", {"type": "rule", "color": colour, "strokeWidth": 2.5}, **span, y=rate),
        _of_kind("date", {"type": "rule", "color": ink, "strokeDash": [4, 3]}, x=time),
        _of_kind("contact", tick, x=time, tooltip={"field": "contact"}),
    ]
    return {"spec": {"height": 170, "layer": layers}, "data": frame}


def evidence_chart(changes: Changes, weighed: Weighed, ink: str) -> dict[str, Any]:
    """The evidence for each size of change, beside the threshold that it has to reach."""
    frame = pd.DataFrame(
        {
            "size": [f"{factor:g}" for factor in weighed.factors],
            "height": weighed.log_e.clip(min=0) / np.log(10),
            "bar": weighed.log_threshold / np.log(10),
            "e-value": list(map(from_log, weighed.log_e)),
            "needed": list(map(from_log, weighed.log_threshold)),
            "shade": np.where(weighed.log_e >= weighed.log_threshold, 1, 0.35),
        }
    )
    title = f"factor of the {'rise' if weighed.claim.rose[0] else 'fall'}"
    size = {"field": "size", "sort": None, "title": title, "axis": {"labelAngle": 0}}
    y = {"type": "quantitative", "title": "log10 e-value", "axis": {"tickCount": 3}}
    layers = [
        {
            "mark": {"type": "bar", "color": _colour(changes, weighed)},
            "encoding": {"y": y | {"field": "height"}, "opacity": _as_given("shade")},
        },
        {
            "mark": {"type": "tick", "color": ink, "thickness": 2, "opacity": 1},
            "encoding": {"y": y | {"field": "bar"}},
        },
    ]
    encoding = {"x": size, "tooltip": [{"field": "e-value"}, {"field": "needed"}]}
    return {"spec": {"height": 170, "encoding": encoding, "layer": layers}, "data": frame}


def _colour(changes: Changes, weighed: Weighed) -> str:
    if weighed.claim.subject[0] not in changes.pairs:
        return OTHER
    return ROSE_COLOUR if weighed.claim.rose[0] else FELL_COLOUR
