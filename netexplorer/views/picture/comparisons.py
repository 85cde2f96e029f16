"""Results side by side: their picture, and charts of their overlap and their counts."""

from typing import Any

import altair as alt
import pandas as pd

from netexplorer.inference.comparison import SideBySide
from netexplorer.structure.network import Network
from netexplorer.views.palette import CATEGORIES, OTHER
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.network import Picture, picture_of
from netexplorer.views.picture.style import Style
from netexplorer.views.words.sentences import pair_name
from netexplorer.words import counted


def comparison_picture(
    comparison: SideBySide,
    graph: Network,
    positions: Positions,
    overlay: bool,
    backdrop: Network | None = None,
) -> Picture:
    """The graph holds the first pairs of the comparison. Either a panel each, or one overlay."""
    styles, groups = group_styles(comparison), comparison.found_by[: len(graph.pairs)]
    label = comparison.kind_prefix
    edges = [
        {
            "width": 2.6 if overlay else 4,
            "title": f"{pair_name(graph.activity, pair)}\n{label}{group}",
            **styles[group],
        }
        for pair, group in zip(graph.pairs.tolist(), groups, strict=True)
    ]
    legend: list[Any] = [{"text": label}] if label else []
    legend += [{"line": line, "text": group} for group, line in styles.items()]
    picture = picture_of(graph, positions, Style("none", "none", backdrop=backdrop), edges, legend)
    if not overlay:
        picture["panels"] = [
            {
                "title": f"{name}: {counted(len(result.found), 'edge')}",
                "edges": graph.pairs[result.is_found[graph.pairs]].tolist(),
            }
            for name, result in zip(comparison.names, comparison.results, strict=True)
        ]
    return picture


def group_styles(comparison: SideBySide) -> dict[str, dict[str, Any]]:
    """A line style for each combination of results."""
    colours = (*CATEGORIES, OTHER)
    return {
        group: {"color": colours[at % len(colours)], "dashes": at >= len(colours)}
        for at, group in enumerate(comparison.kinds)
    }


def overlap_chart(comparison: SideBySide) -> alt.LayerChart:
    frame = comparison.found_by.value_counts().rename_axis("found by").reset_index(name="edges")
    styles = group_styles(comparison)
    frame["colour"] = [styles[group]["color"] for group in frame["found by"]]
    base = alt.Chart(frame).encode(
        alt.X("edges:Q", title="edges found by exactly these", axis=alt.Axis(tickMinStep=1)),
        alt.Y("found by:N", sort=None, title=None, axis=alt.Axis(labelLimit=320)),
    )
    bars = base.mark_bar().encode(alt.Color("colour:N", scale=None), tooltip=["found by", "edges"])
    counts = base.mark_text(align="left", dx=4, color=OTHER).encode(text="edges:Q")
    return (bars + counts).properties(height=70 + 26 * len(frame))


def sweep_chart(counts: pd.DataFrame, setting: str, present: float) -> alt.LayerChart:
    """Edges found against π or α, with a line at the present value."""
    frame = counts[counts["setting"] == setting]
    title = "noise level π" if setting == "pi" else "false discovery rate α"
    x = alt.X(
        "value:Q",
        title=title,
        scale=alt.Scale(type="log" if setting == "pi" else "linear", nice=False),
        axis=alt.Axis(values=sorted(set(frame["value"])), format=".4~g", labelOverlap="greedy"),
    )
    names, legend = list(frame["procedure"].unique()), alt.Legend(orient="bottom", title=None)
    lines = (
        alt.Chart(frame)
        .mark_line(point=True)
        .encode(
            x,
            alt.Y("edges:Q", title="edges found"),
            alt.Color(
                "procedure:N", scale=alt.Scale(domain=names, range=CATEGORIES), legend=legend
            ),
            alt.Shape("procedure:N", scale=alt.Scale(domain=names), legend=legend),
            tooltip=["procedure", "value", "edges"],
        )
    )
    now = alt.Chart(pd.DataFrame({"value": [present]})).mark_rule(strokeDash=[4, 4], color=OTHER)
    return (lines + now.encode(x)).properties(height=320)
