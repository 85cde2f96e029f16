"""The chart of chosen pairs' e-processes, with their bets beneath."""

import copy
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from netexplorer.calendar import Clock
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.eprocess import NEVER
from netexplorer.views.charts import time_axis, time_values
from netexplorer.views.palette import CHOSEN, OTHER
from netexplorer.views.sentences import pair_name

MAX_OVERLAID = len(CHOSEN)
_MOST_POINTS = 600
_POWER_LABELS = (
    "abs(datum.value) <= 3 ? format(pow(10, datum.value), ',~g') : '10' + "
    + "".join("replace(" for _ in range(11))
    + "'' + datum.value"
    + "".join(f", /{a}/g, '{b}')" for a, b in zip("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
)


def evidence_chart(found: Discovery, pairs: Sequence[int]) -> dict[str, Any]:
    """A Vega-Lite specification with its data. Altair is slow to build one, so that part is kept."""
    calendar = found.activity.calendar
    pairs = pairs[:MAX_OVERLAID]
    paths = pd.concat([_path(found, pair, CHOSEN[at]) for at, pair in enumerate(pairs)])
    levels = _levels(found, paths)
    # What follows the stop decides nothing, and must not flatten what does.
    deciding = paths[~paths["after"] | paths["stop"]]
    top = 1.15 * max(deciding["evidence"].max(), paths["threshold"].max()) + 0.5
    bottom = max(min(deciding["evidence"].min(), 0) - 0.5, -top)
    paths["evidence"] = paths["evidence"].clip(bottom, top)
    paths["unseen"] = paths["after"] & ~paths["stop"] & paths["evidence"].isin([bottom, top])
    paths["late"] = paths["period"] > 0.7 * calendar.length
    rows = pd.concat([paths.assign(row="path"), levels.assign(row="level")], ignore_index=True)
    rows = rows.astype(dict.fromkeys(("active", "after", "stop", "unseen", "late"), "boolean"))
    template = _template(calendar.clock, len(pairs), found.settings.procedure == "sequential")
    return {"spec": copy.deepcopy(template), "data": rows}


def _path(found: Discovery, pair: int, colour: str) -> pd.DataFrame:
    activity, stop = found.activity, int(found.stopped.period[pair])
    full = found.trajectory(*activity.names_of(pair))
    active = activity.periods_of(pair)
    active = active[:: 1 + len(active) // _MOST_POINTS]
    spread = np.linspace(0, activity.n_periods - 1, _MOST_POINTS).round().astype(int)
    index = np.unique(np.concatenate([spread, active, active - 1, [stop, stop - 1]]).clip(min=0))
    shown = full.iloc[index]
    return pd.DataFrame(
        {
            "pair": pair_name(activity, pair),
            "colour": colour,
            "period": index + 1,
            "time": time_values(activity.calendar, index),
            "when": activity.calendar.labels(index),
            "evidence": shown["log10_e_value"].to_numpy(),
            "log10_e": shown["log10_e_value"].to_numpy().round(2),
            "threshold": shown["log10_threshold"].to_numpy(),
            "bet": shown["lambda"].to_numpy().round(6),
            "active": shown["active"].to_numpy(),
            "after": shown["stopped"].to_numpy(),
            "stop": (index == stop) & (stop != NEVER),
        }
    )


def _levels(found: Discovery, paths: pd.DataFrame) -> pd.DataFrame:
    """The labelled horizontal lines. Under "sequential" there is only the moving one's label."""
    threshold = paths["threshold"].iloc[0]
    if found.settings.procedure == "sequential":
        return pd.DataFrame({"label": ["threshold"], "level": [threshold], "below": [False]})
    levels = [("stopping threshold n/α", threshold, False)]
    if found.settings.procedure == "ebh":
        levels.append(("final cut-off", -found.log_cutoff / np.log(10), True))
    return pd.DataFrame(levels, columns=["label", "level", "below"])


@lru_cache(maxsize=64)
def _template(clock: Clock, pairs: int, moving: bool) -> dict[str, Any]:
    ticks = alt.Axis(labelExpr=_POWER_LABELS, tickMinStep=1, tickCount=6, minExtent=40)

    def height(field: str) -> alt.Y:
        return alt.Y(
            f"{field}:Q", title="evidence (e-value)", axis=ticks, scale=alt.Scale(nice=False)
        )

    legend = (
        alt.Legend(orient="top", title=None, columns=2, symbolType="stroke") if pairs > 1 else None
    )
    colour = alt.Color("pair:N", sort=None, scale=alt.Scale(range=CHOSEN), legend=legend)
    tooltip = [
        alt.Tooltip("pair:N"),
        alt.Tooltip("when:N"),
        alt.Tooltip("log10_e:Q", title="log10 of the e-value"),
        alt.Tooltip("bet:Q", title="bet λ", format=".3~f"),
    ]
    paths = alt.Chart().transform_filter("datum.row == 'path'").encode(color=colour)
    curve = paths.encode(time_axis(clock, tickCount=5), height("evidence"))
    levels = alt.Chart().transform_filter("datum.row == 'level'").encode(height("level"))
    stop = curve.transform_filter("datum.stop")
    line: dict[str, Any] = {"interpolate": "step-after"}
    side = alt.expr("datum.late ? 'right' : 'left'")
    layers = [
        curve.transform_filter("datum.after").mark_line(opacity=0.25, **line),
        curve.transform_filter("!datum.after || datum.stop").mark_line(**line),
        curve.transform_filter("datum.active && !datum.unseen")
        .mark_circle(size=34, opacity=alt.expr("datum.after && !datum.stop ? 0.25 : 1"))
        .encode(tooltip=tooltip),
        stop.mark_point(shape="diamond", size=170, strokeWidth=2, opacity=1).encode(
            tooltip=tooltip
        ),
        levels.mark_text(
            align="right" if not moving else "left",
            x="width" if not moving else 4,
            dy=alt.expr("datum.below ? 9 : -8"),
            color=OTHER,
        ).encode(text="label:N"),
    ]
    if moving:
        layers.insert(
            0,
            curve.mark_line(strokeDash=[5, 4], strokeWidth=1.2, **line).encode(height("threshold")),
        )
    else:
        dashes = alt.expr("datum.below ? [2, 3] : [6, 4]")
        layers.insert(0, levels.mark_rule(color=OTHER, strokeDash=dashes))
    if pairs == 1:
        word = "discovered" if moving else "stopped"
        layers.append(
            stop.transform_calculate(note=f"'{word} ' + datum.when")
            .mark_text(align=side, dy=-17, fontWeight="bold")
            .encode(text="note:N")
        )
    bets = paths.mark_line(strokeWidth=1.2, **line).encode(
        time_axis(
            clock,
            labels=False,
            ticks=False,
            tickCount=5,
            **({} if clock == "dates" else {"title": None}),
        ),
        alt.Y("bet:Q", title="bet λ", axis=alt.Axis(tickCount=2, minExtent=40)),
    )
    chart = alt.vconcat(
        alt.layer(*layers).properties(height=250),
        bets.properties(height=55),
        data=alt.NamedData("rows"),
        spacing=6,
    )
    spec = chart.to_dict()
    return {key: value for key, value in spec.items() if key not in ("data", "config")}
