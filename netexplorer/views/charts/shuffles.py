"""A result beside those of shuffled logs, in words and charts."""

from collections.abc import Sequence

import altair as alt
import numpy as np
import pandas as pd

from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.amount import AMOUNT
from netexplorer.simulation.shuffle_check import Shuffle
from netexplorer.views.palette import CATEGORIES, OTHER
from netexplorer.words import counted

_LOGS = alt.Scale(domain=["your log", "shuffled"], range=[CATEGORIES[0], OTHER])
# Below this share of contacts moved, a shuffled log is too like the real one to stand for chance.
_WELL_SHUFFLED = 0.25


def _mean_edges(shuffles: Sequence[Shuffle]) -> float:
    return float(np.mean([each.edges for each in shuffles]))


def _moved(shuffles: Sequence[Shuffle]) -> float:
    return float(np.mean([each.moved for each in shuffles]))


def _average(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def finding(real: Discovery, shuffles: Sequence[Shuffle]) -> str:
    least, most = (pick(each.edges for each in shuffles) for pick in (min, max))
    if len(shuffles) == 1:
        by_chance = f"it gives {most:,}"
    elif least == most:
        by_chance = f"it gives {most:,} in each of {len(shuffles):,} tries"
    else:
        by_chance = f"it gives {least:,} to {most:,} in {len(shuffles):,} tries"
    return (
        f"Your log gives {counted(len(real.found), 'edge')}. With partners shuffled, {by_chance}."
    )


def caution(shuffles: Sequence[Shuffle]) -> str:
    """Empty unless the shuffles changed too little to learn from."""
    if (moved := _moved(shuffles)) >= _WELL_SHUFFLED:
        return ""
    return (
        f"Only {moved:.0%} of the contacts ended up between other people, so the shuffled logs "
        "are much like yours, and the check says little. Most periods have too few people to swap, "
        "or nearly everyone in touch with everyone. Try another period on the Data page."
    )


def lesson(real: Discovery, shuffles: Sequence[Shuffle]) -> str:
    """What the counts tell under the baseline that was used."""
    by_chance = _mean_edges(shuffles)
    if not (by_chance or len(real.found)):
        return "With no edge in either there is nothing to compare. See the Network page for why."
    if real.settings.chosen_question.discounts_activity:
        kept = "each person's activity" + (" in each group" if real.answer.grouping else "")
        measured = f"Your edges are measured against {kept}, and the shuffle keeps nothing else"
        if not by_chance:
            return f"That is as it should be. {measured}, so being busy makes no edge here."
        return (
            f"{measured}, so it should give next to none. What it does give shows how far the "
            "formula for chance contact is off on this log. Raise the ratio until it gives none."
        )
    if not by_chance:
        return (
            "Being busy is not enough to pass this level: an edge here depends on who is in "
            "touch with whom."
        )
    return (
        "Against one level for all pairs, the shuffled edges are no mistakes: two busy people do "
        "pass it, even at random. They show how many edges being busy produces alone. To "
        "leave such pairs out, choose “more than their activity explains” in the sidebar."
    )


def footnote(real: Discovery, shuffles: Sequence[Shuffle]) -> str:
    settings = real.settings
    meaning = real.answer.claim
    shared = float(np.mean([each.shared for each in shuffles]))
    again = f", and {_average(shared)} of your own edges came up again" if shared else ""
    if grouping := real.answer.grouping:
        again += f". Each new partner has the same {grouping.title} as the old one"
    if settings.chosen_question is AMOUNT:
        again += ". Each contact kept its amount"
    return (
        f"{settings.name} at α = {settings.alpha:g}: pairs in touch {meaning}. On average a "
        f"shuffle moved {_moved(shuffles):.0%} of the contacts{again}."
    )


def count_chart(real: Discovery, shuffles: Sequence[Shuffle]) -> alt.LayerChart:
    """The real count, and the mean of the shuffled ones."""
    edges = len(real.found), _mean_edges(shuffles)
    frame = pd.DataFrame(
        {"log": ["your log", "shuffled"], "edges": edges, "label": [*map(_average, edges)]}
    )
    base = alt.Chart(frame).encode(
        alt.X("edges:Q", axis=None, scale=alt.Scale(domain=[0, 1.1 * max(*edges, 1)])),
        alt.Y("log:N", sort=None, title=None),
    )
    bars = base.mark_bar().encode(alt.Color("log:N", scale=_LOGS, legend=None))
    labels = base.mark_text(align="left", dx=4, color=OTHER).encode(alt.Text("label:N"))
    return (bars + labels).properties(height=80)


def level_chart(real: Discovery, shuffles: Sequence[Shuffle]) -> alt.LayerChart:
    """Both counts at every level up to the first without an edge. The chosen level is marked."""
    assert real.exploration
    settings, levels = real.settings, np.array(real.exploration.levels)
    by_chance = np.mean(np.array([each.edge_counts for each in shuffles]), axis=0)
    counts = {"your log": real.exploration.edge_counts, "shuffled": by_chance}
    highest = np.count_nonzero(sum(counts.values()))
    frame = pd.DataFrame(counts).assign(level=levels).head(highest + 1)
    frame = frame.melt("level", var_name="log", value_name="edges")
    title = settings.asked.levels.name
    across = alt.X("level:Q", title=title, scale=alt.Scale(type="log", nice=False))
    powers = [0, *(10**power for power in range(1, len(str(int(frame["edges"].max())))))]
    lines = (
        alt.Chart(frame)
        .mark_line(point=True)
        .encode(
            across.axis(format="~g", grid=False),
            alt.Y(
                "edges:Q",
                scale=alt.Scale(type="symlog"),
                axis=alt.Axis(values=powers, labelOverlap=False),
            ),
            alt.Color("log:N", scale=_LOGS, legend=alt.Legend(orient="top", title=None)),
            tooltip=["log:N", alt.Tooltip("level:Q", title=title), "edges:Q"],
        )
    )
    chosen = alt.Chart(pd.DataFrame({"level": [settings.level]})).encode(across)
    label = chosen.mark_text(text="yours", y=6, dx=4, align="left", color=OTHER)
    return (lines + chosen.mark_rule(strokeDash=[6, 4], color=OTHER) + label).properties(height=300)
