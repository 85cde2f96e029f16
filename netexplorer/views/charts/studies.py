"""Charts of simulation results."""

import altair as alt
import pandas as pd

from netexplorer.inference.questions.dates import Dates
from netexplorer.simulation.planner import Plan
from netexplorer.simulation.study import ALL_METHODS, method_name
from netexplorer.views.palette import CATEGORIES, OTHER

AXES = {"periods": "number of periods (T)", "true_edges": "number of true edges"}
MEASURES = {
    "fdr": "share of false edges (FDR)",
    "power": "share of true edges found (power)",
    "worst_ratio": "worst share of false edges, over α",
}
_BLUE, _ORANGE, _GREEN, _PINK, _SKY, _RED, _YELLOW = CATEGORIES
_HOPELESS = 0.05
_SOLID, _DOTTED = [1, 0], [2, 2]
# For each of ALL_METHODS. There are more of them than colours that stay apart.
_LOOKS = (
    (OTHER, "circle", _SOLID),
    (_BLUE, "square", _SOLID),
    (_ORANGE, "triangle-up", _SOLID),
    (_GREEN, "diamond", _SOLID),
    (_PINK, "cross", _SOLID),
    (_SKY, "triangle-down", _SOLID),
    (_RED, "triangle-left", _SOLID),
    (_YELLOW, "triangle-right", _SOLID),
    (_YELLOW, "circle", _DOTTED),
    (_SKY, "diamond", _DOTTED),
    (_GREEN, "square", _DOTTED),
    (_RED, "cross", _DOTTED),
    (_PINK, "triangle-down", _DOTTED),
    (_BLUE, "diamond", _DOTTED),
    (_ORANGE, "square", _DOTTED),
    (_GREEN, "circle", _SOLID),
)


def study_chart(table: pd.DataFrame, measure: str, against: str, alpha: float) -> alt.LayerChart:
    """One line for each procedure and rule, with bars of one standard error, and what is
    promised."""
    present = set(zip(table["procedure"], table["rule"], strict=True))
    looks = {
        method_name(*method): look
        for method, look in zip(ALL_METHODS, _LOOKS, strict=True)
        if method in present
    }
    colours, shapes, dashes = (
        alt.Scale(domain=list(looks), range=each) for each in zip(*looks.values(), strict=True)
    )
    promised, label, highest = alpha, "promised (α)", 1.0
    if measure == "worst_ratio":
        promised, label, highest = 1, "promised", 1 / alpha
    error = table[f"{measure}_se"].fillna(0)
    frame = table.assign(
        method=[
            method_name(*method) for method in zip(table["procedure"], table["rule"], strict=True)
        ],
        low=(table[measure] - error).clip(lower=0),
        high=(table[measure] + error).clip(upper=highest),
        promised=promised,
    )
    legend = alt.Legend(orient="bottom", title=None, columns=2, labelLimit=220, symbolStrokeWidth=0)
    scale = alt.Scale(domain=[0, 1]) if measure == "power" else alt.Scale(domainMin=0, padding=18)

    def height(field: str) -> alt.Y:
        return alt.Y(f"{field}:Q", title=MEASURES[measure], scale=scale)

    base = alt.Chart().encode(
        alt.X(
            f"{against}:Q",
            title=AXES[against],
            scale=alt.Scale(zero=False, nice=False, padding=14),
            axis=alt.Axis(values=sorted(map(int, set(table[against])))),
        ),
        alt.Color("method:N", scale=colours, legend=legend),
    )
    layers = [
        base.mark_line(strokeWidth=1.6).encode(
            height(measure), alt.StrokeDash("method:N", scale=dashes, legend=None)
        ),
        base.mark_rule().encode(height("low"), alt.Y2("high:Q")),
        base.mark_point(filled=True, size=55, opacity=1).encode(
            height(measure),
            alt.Shape("method:N", scale=shapes, legend=legend),
            tooltip=[
                "method:N",
                alt.Tooltip(f"{measure}:Q", format=".3f"),
                alt.Tooltip(f"{measure}_se:Q", title="standard error", format=".3f"),
            ],
        ),
    ]
    if measure != "power":
        level = alt.Chart().transform_aggregate(level="max(promised)").encode(height("level"))
        layers.append(level.mark_rule(strokeDash=[6, 4], color=OTHER))
        layers.append(level.mark_text(text=label, x=4, dy=-7, align="left", color=OTHER))
    return alt.LayerChart(layer=layers, data=frame)


def plan_chart(chances: pd.DataFrame) -> alt.LayerChart:
    base = alt.Chart(chances).encode(
        alt.X(
            "chance:Q",
            title="chance of finding the edge",
            scale=alt.Scale(domain=[0, 1]),
            axis=alt.Axis(format=".0%", tickCount=5),
        ),
        alt.Y("procedure:N", sort=None, title=None, axis=alt.Axis(labelLimit=200)),
    )
    labels = base.mark_text(align="left", dx=4, color=OTHER).encode(
        alt.Text("chance:Q", format=".0%")
    )
    return (base.mark_bar(color=CATEGORIES[0]) + labels).properties(height=alt.Step(32))


def plan_hint(plan: Plan, chances: pd.DataFrame, dates: Dates | None = None) -> str:
    """Empty bars look like a fault, unless they are explained."""
    if plan.rate <= plan.pi:
        return f"This pair is no edge: its chance of contact is not above π = {plan.pi:g}."
    if dates and plan.lowest_mean(dates) <= plan.pi:
        return (
            f"This pair is no edge: its chance is not above π = {plan.pi:g} {dates.words}. Those "
            f"are the periods {dates.window.start + 1:,} to {dates.window.stop:,}: let it last "
            "through more of them."
        )
    if chances["chance"].max() < _HOPELESS:
        return (
            f"A tie like this is too weak or too brief to be told from π = {plan.pi:g}. Raise its "
            "chance or its periods, or lower π in the sidebar, to see what can be found."
        )
    return ""
