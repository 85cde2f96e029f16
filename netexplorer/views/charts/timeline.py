"""The timeline: a row for each edge, with its contacts and its spells."""

from typing import Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.structure.lives import STATUSES, STOPPED, Lives
from netexplorer.views.charts.over_time import time_axis, time_values
from netexplorer.views.charts.people import ROW, text_mark
from netexplorer.views.palette import CATEGORIES, CHOSEN, FELL_COLOUR, OTHER, ROSE_COLOUR
from netexplorer.views.words.sentences import pair_name, short_pair_names
from netexplorer.views.words.ties import confirmed, status_counts, turn_words
from netexplorer.words import counted

_MOST_COLUMNS = 400
_ROW_HEIGHT = 18


def timeline_answer(lives: Lives, whose: str = "the") -> str:
    calendar, has_stopped = lives.activity.calendar, lives.status == STOPPED
    step = calendar.label_prefix
    answer = (
        f"Of {whose} {counted(len(lives.pairs), 'edge')}, {status_counts(lives)} by the end of the "
        f"log ({step}{calendar.end_label(calendar.length - 1)})."
    )
    if not has_stopped.any():
        return answer
    silence = calendar.period.span(float(np.median(lives.silence[has_stopped])))
    answer = f"{answer} The typical stopped edge has been silent for {silence}."
    if may_resume := int((has_stopped & (lives.silence <= lives.longest_pause)).sum()):
        return f"{answer} {may_resume:,} came back from as long a silence before, and may again."
    return answer


def timeline_chart(
    found: Discovery,
    pairs: Ints,
    faint: Flags,
    chosen: tuple[int, ...],
    ink: str,
) -> dict[str, Any]:
    """A Vega-Lite specification with its data. `ink` is the colour of text."""
    activity, calendar, lives = (
        found.activity,
        found.activity.calendar,
        Lives(found.activity, pairs),
    )
    stop, end = confirmed(found, pairs), calendar.length
    turn, rose = found.turns.mark[pairs], found.turns.rose[pairs]
    rows = pd.DataFrame(
        {
            "id": pairs,
            "row": np.arange(len(pairs)),
            "edge": [pair_name(activity, pair) for pair in pairs],
            "short": short_pair_names(activity, pairs, 16),
            "status": lives.status,
            "began": calendar.labels(lives.began),
            "change": pd.Series(turn_words(found, pairs)).fillna("none shown"),
            "tint": np.where(rose, ROSE_COLOUR, FELL_COLOUR),
            "sign": np.where(rose, "triangle-up", "triangle-down"),
            "confirmed": np.where(stop == NEVER, "by the whole log", calendar.labels(stop.clip(0))),
            "last contact": calendar.labels(lives.last),
            "ending": lives.status + ", last " + calendar.labels(lives.last),
            "shade": np.where(faint, 0.35, 1.0),
            "glow": np.isin(pairs, chosen) * 0.2,
        }
    )

    def marks(kind: str, places: Ints, start: Ints, until: Ints) -> pd.DataFrame:
        times = {"time": time_values(calendar, start), "until": time_values(calendar, until)}
        return rows.iloc[places].assign(kind=kind, **times)

    every, dated = np.arange(len(pairs)), np.flatnonzero(stop != NEVER)
    turned = np.flatnonzero(turn != NEVER)
    frame = pd.concat(
        [
            marks("row", every, np.zeros_like(every), np.full_like(every, end)),
            marks("spell", *lives.spells()),
            marks("contacts", *lives.runs(-(-end // _MOST_COLUMNS))),
            marks("began", every, lives.began, lives.began),
            marks("turn", turned, turn[turned], turn[turned]),
            marks("confirmed", dated, stop[dated], stop[dated]),
        ],
        ignore_index=True,
    )
    tip = ["edge", "began", "last contact", "status", "change"]
    if found.settings.chosen_procedure.has_dates:
        tip.append("confirmed")
    spec = {
        "height": 45 + _ROW_HEIGHT * len(pairs),
        "encoding": {"y": ROW, "tooltip": [{"field": name} for name in tip]},
        "layer": _layers(time_axis(calendar, orient="top", grid=True).to_dict(), ink),
    }
    return {"spec": spec, "data": frame}


def _layers(time: Any, ink: str) -> list[dict[str, Any]]:
    def layer(kind: str, mark: dict[str, Any], **encoding: Any) -> dict[str, Any]:
        shade = {"field": "shade", "type": "quantitative", "scale": None}
        return {
            "transform": [{"filter": {"field": "kind", "equal": kind}}],
            "mark": mark | {"cursor": "pointer", "aria": mark["type"] == "text"},
            "encoding": {"opacity": shade, **encoding},
        }

    span = {"x": time, "x2": {"field": "until"}}
    scale = {"domain": STATUSES, "range": [*CATEGORIES[:2], OTHER]}
    colour = {"field": "status", "scale": scale, "legend": None}
    glow = {"field": "glow", "type": "quantitative", "scale": None}
    ring = {"type": "point", "size": 36, "stroke": ink, "strokeWidth": 1.2}
    diamond = {"type": "point", "shape": "diamond", "size": 70, "filled": True, "color": ink}
    turn = {"type": "point", "size": 110, "filled": True, "stroke": ink, "strokeWidth": 1}
    return [
        layer("row", {"type": "rect", "color": CHOSEN[0]}, **span, opacity=glow),
        layer("spell", {"type": "bar", "height": 14, "fillOpacity": 0.22}, **span, color=colour),
        layer("contacts", {"type": "bar", "height": 8}, **span, color=colour),
        layer("began", ring, x=time),
        layer(
            "turn",
            turn,
            x=time,
            shape={"field": "sign", "scale": None},
            fill={"field": "tint", "scale": None},
        ),
        layer("confirmed", diamond, x=time),
        layer("row", text_mark(ink, align="right", x=-8), text={"field": "short"}),
        layer("row", text_mark(ink, align="left", x="width", dx=6), text={"field": "ending"}),
    ]
