"""Before and after a date: the edges that are new, continuing and gone."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Texts
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import CHANGES, CONTINUING, GONE, NEW, Lives
from netexplorer.structure.network import Network
from netexplorer.views.palette import CATEGORIES, OTHER
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.network import Picture, picture_of
from netexplorer.views.picture.style import Style
from netexplorer.views.words.sentences import pair_name
from netexplorer.views.words.ties import life_table
from netexplorer.words import counted

MEANING = (
    "New: first in touch on the date or later. Gone: in touch only before it, and faded by the end "
    "of the log. Continuing: all the others."
)
_LINES: dict[str, dict[str, Any]] = {
    NEW: {"color": CATEGORIES[2]},
    CONTINUING: {"color": OTHER},
    GONE: {"color": CATEGORIES[5], "dashes": True},
}


@dataclass(frozen=True, eq=False)
class Change:
    """`lives` is of the edges, strongest first, and `period` is the first of "after"."""

    found: Discovery
    lives: Lives
    period: int

    @cached_property
    def kinds(self) -> Texts:
        return self.lives.around(self.period)

    @cached_property
    def counts(self) -> dict[str, int]:
        return {kind: int((self.kinds == kind).sum()) for kind in CHANGES}

    @property
    def date(self) -> str:
        calendar = self.found.activity.calendar
        return f"{'step ' * (calendar.clock == 'steps')}{calendar.label(self.period)}"

    @property
    def answer(self) -> str:
        new, continuing, gone = self.counts.values()
        return (
            f"From {self.date} on, {counted(new, 'edge')} {'is' if new == 1 else 'are'} new, "
            f"{continuing:,} continue{'s' * (continuing == 1)}, and {gone:,} "
            f"{'is' if gone == 1 else 'are'} gone."
        )

    @cached_property
    def table(self) -> pd.DataFrame:
        table, before = life_table(self.found, self.lives), self.lives.active_before(self.period)
        return table[["source", "target", "first_seen", "last_seen", "status"]].assign(
            change=pd.array(self.kinds, dtype="str"),
            active_before=before,
            active_after=table["active_periods"] - before,
        )

    def picture(self, graph: Network, positions: Positions, style: Style) -> Picture:
        """The graph holds the first of the edges. Both panels have the same positions."""
        activity, kinds = graph.activity, self.kinds[: len(graph.pairs)]
        edges = [
            {"width": 3.5, "title": f"{pair_name(activity, pair)}\n{kind}", **_LINES[kind]}
            for pair, kind in zip(graph.pairs.tolist(), kinds, strict=True)
        ]
        legend = [{"line": line, "text": kind} for kind, line in _LINES.items()]
        panels = [
            {
                "title": f"{title}: {counted(len(self.kinds) - self.counts[absent], 'edge')}",
                "edges": graph.pairs[np.not_equal(kinds, absent)].tolist(),
            }
            for title, absent in (("Before", NEW), ("After", GONE))
        ]
        picture = picture_of(graph, positions, style, edges, legend, self.found.network)
        return picture | {"panels": panels}
