"""The People page's charts. Each is a Vega-Lite specification with its data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Floats, Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.names import shortened
from netexplorer.structure.groups import Groups
from netexplorer.structure.people import active_per_period
from netexplorer.views.charts.over_time import time_axis, time_values
from netexplorer.views.palette import CATEGORIES, OTHER

MOST_IN_MATRIX = 12
_MOST_BARS = 400
ROW = {"field": "row", "type": "ordinal", "axis": None}


def text_mark(ink: str, **looks: Any) -> dict[str, Any]:
    return {"type": "text", "color": ink, "fontSize": 13, **looks}


def leaders_chart(
    nodes: Ints, names: Sequence[str], values: Floats, written: Sequence[str], ink: str
) -> dict[str, Any]:
    """A few people, each written on a bar. `ink` is the colour of text."""
    frame = pd.DataFrame(
        {
            "id": nodes,
            "row": np.arange(len(nodes)),
            "name": names,
            "short": shortened(names, 22),
            "share": values / values.max(),
            "figure": written,
        }
    )
    share = {"field": "share", "type": "quantitative", "axis": None, "scale": {"domain": [0, 1]}}
    looks = {"cursor": "pointer"}
    layers = [
        {
            "mark": {"type": "bar", "color": CATEGORIES[0], "opacity": 0.22, **looks},
            "encoding": {"x": share},
        },
        {
            "mark": text_mark(ink, align="left", x=6, **looks),
            "encoding": {"text": {"field": "short"}},
        },
        {
            "mark": text_mark(ink, align="right", x="width", dx=-6, **looks),
            "encoding": {"text": {"field": "figure"}},
        },
    ]
    encoding = {"y": ROW, "tooltip": {"field": "name"}}
    spec = {"height": 20 + 22 * len(frame), "encoding": encoding, "layer": layers}
    return {"spec": spec, "data": frame}


def contacts_chart(found: Discovery, pairs: Ints) -> dict[str, Any]:
    """How many of one person's pairs were active in each period: the edges, and the rest."""
    activity, calendar = found.activity, found.activity.calendar
    together = -(-calendar.length // _MOST_BARS)
    first = np.arange(0, calendar.length, together)
    is_edge, frames = found.is_found[pairs], []
    kinds = {"along their edges": pairs[is_edge], "other contacts": pairs[~is_edge]}
    for kind, part in kinds.items():
        counts = np.add.reduceat(active_per_period(activity, part), first)
        columns = {
            "time": time_values(calendar, np.append(first, calendar.length)),
            "from": calendar.labels(np.append(first, first[-1])),
            "contacts": np.append(counts, counts[-1]),
        }
        frames.append(pd.DataFrame(columns).assign(kind=kind))
    span = calendar.period if together == 1 else calendar.period.span(together)
    time: Any = time_axis(calendar).to_dict()
    areas: dict[str, Any] = {
        "mark": {"type": "area", "interpolate": "step-after"},
        "encoding": {
            "x": time,
            "y": {
                "field": "contacts",
                "type": "quantitative",
                "title": f"active pairs per {span}",
                "axis": {"tickMinStep": 1, "format": "d"},
            },
            "color": {
                "field": "kind",
                "scale": {"domain": list(kinds), "range": [CATEGORIES[0], f"{OTHER}88"]},
                "legend": {"orient": "top", "title": None, "offset": 4},
            },
            "order": {"field": "kind"},
            "tooltip": [{"field": "from"}, {"field": "kind"}, {"field": "contacts"}],
        },
    }
    data, layers = pd.concat(frames, ignore_index=True), [areas]
    if (window := found.answer.window).length < calendar.length:
        data[["start", "stop"]] = time_values(calendar, np.array(window))[None].repeat(len(data), 0)
        shade = {
            "transform": [{"sample": 1}],
            "mark": {"type": "rect", "color": OTHER, "opacity": 0.18},
            "encoding": {
                "x": time | {"field": "start"},
                "x2": {"field": "stop"},
            },
        }
        layers.insert(0, shade)
    return {"spec": {"height": 210, "layer": layers}, "data": data}


def group_matrix(groups: Groups, names: Sequence[str], ink: str) -> dict[str, Any]:
    """The ties between the largest groups. A cell's `id` is the group of its row."""
    ties = groups.ties_between(MOST_IN_MATRIX)
    row, column = np.indices(ties.shape).reshape(2, -1)
    frame = pd.DataFrame(
        {
            "id": row + 1,
            "row": row,
            "column": column,
            "between": [names[at] for at in row],
            "and": [names[at] for at in column],
            "short": shortened((names[at] for at in row), 18),
            "ties": ties.ravel(),
            "shade": 0.04 + 0.56 * np.sqrt(ties.ravel() / max(ties.max(), 1)),
        }
    )
    across = {"field": "column", "type": "ordinal", "axis": None}
    short = {"field": "short"}
    tip = [{"field": "between"}, {"field": "and"}, {"field": "ties"}]
    # Names are marks and not axis labels, because two groups may have the same one.
    diagonal = [{"filter": "datum.row == datum.column"}]
    layers = [
        {
            "mark": {"type": "rect", "color": CATEGORIES[0], "cursor": "pointer"},
            "encoding": {
                "x": across | {"scale": {"paddingInner": 0.06}},
                "y": ROW | {"scale": {"paddingInner": 0.06}},
                "opacity": {"field": "shade", "type": "quantitative", "scale": None},
                "tooltip": tip,
            },
        },
        {
            "transform": [{"filter": "datum.ties > 0"}],
            "mark": text_mark(ink, fontSize=12, cursor="pointer"),
            "encoding": {"x": across, "y": ROW, "text": {"field": "ties"}, "tooltip": tip},
        },
        {
            "transform": diagonal,
            "mark": text_mark(ink, align="right", x=-6, cursor="pointer"),
            # Without a tooltip a mark takes no clicks.
            "encoding": {"y": ROW, "text": short, "tooltip": {"field": "between"}},
        },
        {
            "transform": diagonal,
            "mark": text_mark(ink, align="left", angle=300, y=-6),
            "encoding": {"x": across, "text": short},
        },
    ]
    heading = 20 + 6 * int(frame["short"].str.len().max())
    return {"spec": {"height": heading + max(24 * len(ties), 140), "layer": layers}, "data": frame}
