"""The chart of chosen pairs' evidence, with each one's `Strip` beneath it."""

import copy
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import altair as alt
import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.calendar import Calendar
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER, Trace, is_active
from netexplorer.views.charts.over_time import time_axis, time_values, without_data
from netexplorer.views.charts.points import charted_periods
from netexplorer.views.palette import CHOSEN, OTHER
from netexplorer.views.words.sentences import pair_name, short_pair_names

MAX_OVERLAID = len(CHOSEN)
_MOST_POINTS = 600
_LEGEND_LETTERS = 44
_LONGEST_NAME = 23
_GAP = 22  # pixels between the two bands
# Evidence can go on to 10¹⁰⁰⁰. Past about this power of ten the scale is squeezed, so that the
# whole line shows and the part that decides is not flattened.
_EVEN_UP_TO = 5
_TICKS = [0, *(sign * t for t in (2, 4, 6, 10, 20, 50, 100, 300, 1000, 10_000) for sign in (-1, 1))]
_COMPACT_LABELS = "datum.value < 1000 ? datum.label : format(datum.value, '~s')"
_POWER_LABELS = (
    "abs(datum.value) <= 3 ? format(pow(10, datum.value), ',~g') : '10' + "
    + "".join("replace(" for _ in range(11))
    + "'' + datum.value"
    + "".join(f", /{a}/g, '{b}')" for a, b in zip("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹", strict=True))
)


class _Form(NamedTuple):
    """All that the specification depends on. While it stays, a browser swaps only the data."""

    calendar: Calendar
    pairs: int
    legend_columns: int
    has_moving_bar: bool
    has_peak: bool
    strip_title: str
    reference_title: str  # empty if the strip has only its line

    @property
    def strip(self) -> int:
        """The lower band's height."""
        return 85 if self.reference_title else 40


def evidence_chart(found: Discovery, pairs: Sequence[int]) -> dict[str, Any]:
    """A Vega-Lite specification with its data."""
    activity, pairs = found.activity, pairs[:MAX_OVERLAID]
    names, traces = _legend_names(activity, pairs), list(map(found.trace, pairs))
    paths, first = list(map(partial(_path, activity), pairs, traces, names)), traces[0]
    extras = _levels(first, paths[0]), _spans(activity.calendar, first)
    rows = pd.concat([*paths, *(each for each in extras if len(each))], ignore_index=True)
    rows = rows.astype(dict.fromkeys(("active", "after", "stop", "late"), "boolean"))
    columns = max(1, min(3, _LEGEND_LETTERS // (max(map(len, names)) + 5))) if pairs[1:] else 1
    form = _Form(
        activity.calendar,
        len(pairs),
        columns,
        first.is_moving,
        first.has_peak,
        first.strip.title,
        first.strip.reference_title,
    )
    return {"spec": copy.deepcopy(_template(form)), "data": rows}


def _legend_names(activity: Activity, pairs: Sequence[int]) -> list[str]:
    if len(pairs) == 1:  # it has no legend, so there is room
        return [pair_name(activity, pairs[0])]
    return short_pair_names(activity, np.array(pairs), _LONGEST_NAME)


def _path(activity: Activity, pair: int, trace: Trace, name: str) -> pd.DataFrame:
    calendar, strip = activity.calendar, trace.strip
    index = charted_periods(activity, pair, trace, _MOST_POINTS)
    threshold = trace.log_threshold[index] / np.log(10)
    columns = {
        "row": "path",
        "pair": name,
        "time": time_values(calendar, index),
        "when": calendar.labels(index),
        "note": np.where(index == trace.decided, trace.note, ""),
        "evidence": trace.log_e[index] / np.log(10),
        "peak": trace.log_judged[index] / np.log(10),
        "threshold": np.where(np.isfinite(threshold), threshold, np.nan),
        "strip": strip.values[index].round(6),
        "active": is_active(activity, pair)[index],
        "after": (index >= trace.ignored_after) & (trace.ignored_after != NEVER),
        "stop": index == trace.decided,
        "late": index > 0.55 * calendar.length,
    }
    if strip.reference is not None:
        columns["reference"] = strip.reference[index].round(6)
    return pd.DataFrame(columns)


def _levels(trace: Trace, path: pd.DataFrame) -> pd.DataFrame:
    """The labelled horizontal lines. A moving threshold has only its label here."""
    # Labels keep to the side away from the stop.
    late = bool((path["late"] & path["stop"]).any())
    height = path["threshold"].iloc[0 if late else -1]
    levels = [(trace.threshold_name, height, trace.is_moving and not late)]
    if trace.log_cutoff is not None:
        levels.append(("final cut-off", trace.log_cutoff / np.log(10), True))
    return pd.DataFrame(levels, columns=["label", "level", "below"]).assign(late=late, row="level")


def _spans(calendar: Calendar, trace: Trace) -> pd.DataFrame:
    ends = np.array(trace.spans, dtype=int).reshape(-1, 2).clip(max=calendar.length - 1)
    return pd.DataFrame(
        {
            "row": "span",
            "time": time_values(calendar, ends[:, 0]),
            "until": time_values(calendar, ends[:, 1]),
            "shade": np.resize([0.18, 0.09], len(ends)),
        }
    )


@lru_cache(maxsize=64)
def _template(form: _Form) -> dict[str, Any]:
    columns = form.legend_columns
    listed = alt.Legend(
        orient="top",
        title=None,
        columns=columns,
        symbolType="stroke",
        symbolOpacity=1,
        labelLimit=300 // columns,
    )
    colour = alt.Color(
        "pair:N",
        sort=None,
        scale=alt.Scale(range=CHOSEN),
        legend=listed if form.pairs > 1 else None,
    )
    paths = alt.Chart().transform_filter("datum.row == 'path'")
    paths = paths.encode(time_axis(form.calendar, tickCount=4), colour)
    # Two bands of one plot: Streamlit cannot fit stacked plots to their column.
    spans = alt.Chart().transform_filter("datum.row == 'span'")
    shading = spans.mark_rect(color=OTHER, opacity=alt.expr("datum.shade"), y=22)
    chart = alt.layer(
        shading.encode(time_axis(form.calendar, tickCount=4), x2="until"),
        alt.layer(*_threshold_layers(paths, form), *_evidence_layers(paths, form)),
        _strip(paths, form),
        data=alt.NamedData("rows"),
        height=250 + form.strip + 20 * -(-form.pairs // columns) * (form.pairs > 1),
    )
    return without_data(chart.resolve_scale(y="independent"))


def _strip(paths: alt.Chart, form: _Form) -> Any:
    def height(field: str) -> alt.Y:
        band = [alt.expr("height"), alt.expr(f"height - {form.strip}")]
        return alt.Y(
            f"{field}:Q",
            title=form.strip_title,
            axis=alt.Axis(
                tickCount=2,
                minExtent=34,
                orient="left",
                labelExpr=_COMPACT_LABELS,
            ),
            scale=alt.Scale(domain={"unionWith": [0, 1]}, range=band),
        )

    line = partial(paths.mark_line, strokeWidth=1.2, interpolate="step-after")
    if not form.reference_title:
        return line().encode(height("strip"))
    reference = paths.mark_area(interpolate="step-after", opacity=0.35 / form.pairs**0.5)
    return alt.layer(
        reference.encode(height("reference").stack(None)), line().encode(height("strip"))
    )


def _height(field: str, form: _Form) -> alt.Y:
    return alt.Y(
        f"{field}:Q",
        title="evidence (e-value)",
        axis=alt.Axis(
            labelExpr=_POWER_LABELS, values=sorted(_TICKS), labelOverlap="greedy", minExtent=34
        ),
        scale=alt.Scale(
            type="symlog",
            constant=_EVEN_UP_TO,
            nice=False,
            range=[alt.expr(f"height - {form.strip + _GAP}"), 32],
        ),
    )


def _threshold_layers(paths: alt.Chart, form: _Form) -> list[alt.Chart]:
    levels = alt.Chart().transform_filter("datum.row == 'level'").encode(_height("level", form))
    labels = levels.mark_text(
        align=alt.expr("datum.late ? 'left' : 'right'"),
        x=alt.expr("datum.late ? 2 : width"),
        dy=alt.expr("datum.below ? 9 : -8"),
        color=OTHER,
    ).encode(text="label:N")
    if form.has_moving_bar:
        bar = paths.mark_line(strokeDash=[5, 4], strokeWidth=1.2, interpolate="step-after")
        return [bar.encode(_height("threshold", form)), labels]
    dashes = alt.expr("datum.below ? [2, 3] : [6, 4]")
    return [levels.mark_rule(color=OTHER, strokeDash=dashes), labels]


def _evidence_layers(paths: alt.Chart, form: _Form) -> list[alt.Chart]:
    tooltip = [
        alt.Tooltip("pair:N"),
        alt.Tooltip("when:N"),
        alt.Tooltip("evidence:Q", title="log10 of the e-value", format=".2f"),
        alt.Tooltip("strip:Q", title=form.strip_title, format=",.3~f"),
    ]
    if form.reference_title:
        tooltip.append(alt.Tooltip("reference:Q", title=form.reference_title, format=",.2~f"))
    curve, peak = (paths.encode(_height(field, form)) for field in ("evidence", "peak"))
    stop = peak.transform_filter("datum.stop")
    faint = peak if form.has_peak else curve.transform_filter("datum.after")
    layers = [
        faint.mark_line(opacity=0.3, interpolate="step-after"),
        curve.transform_filter("!datum.after || datum.stop").mark_line(interpolate="step-after"),
        curve.transform_filter("datum.active")
        .mark_circle(size=30, opacity=alt.expr("datum.after && !datum.stop ? 0.45 : 1"))
        .encode(tooltip=tooltip),
        stop.mark_point(shape="diamond", size=170, opacity=1).encode(tooltip=tooltip),
    ]
    if form.pairs == 1:  # the date stands above the lines, on a rule down to the diamond
        side = alt.expr("datum.late ? 'right' : 'left'")
        dated = paths.transform_filter("datum.stop")
        layers += [
            stop.mark_rule(y2=14, opacity=0.4),
            dated.mark_text(align=side, y=6, fontWeight="bold").encode(text="note:N"),
        ]
    return layers
