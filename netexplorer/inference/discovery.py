"""What one question finds in one Activity, with all that the views and exports need of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.carried import Carried
from netexplorer.inference.changes.turns import Turns, confirmed_turns
from netexplorer.inference.common_columns import AS_SHOWN, COMMON_COLUMNS
from netexplorer.inference.evidence.trajectory import Trace, trajectory_frame
from netexplorer.inference.questions.answer import Answer, LevelledAnswer
from netexplorer.inference.questions.column import Column
from netexplorer.inference.settings import Settings
from netexplorer.structure.lives import Lives

if TYPE_CHECKING:
    import networkx as nx

    from netexplorer.structure.network import Network


@dataclass(frozen=True, eq=False, repr=False)
class Discovery:
    """Each part is computed when first used. `api/discovery.py` describes the public ones."""

    activity: Activity
    settings: Settings
    extra_columns: tuple[Column, ...] = ()  # those that cost time, and so must be asked for

    @cached_property
    def answer(self) -> Answer:
        """The question's own work: values, bars, dates and words."""
        return self.settings.chosen_question.answer(self.activity, self.settings.asked)

    @property
    def exploration(self) -> LevelledAnswer | None:
        """Every level's edges, strengths and what holds in a view; None without levels."""
        return self.answer if isinstance(self.answer, LevelledAnswer) else None

    @property
    def found(self) -> Ints:
        """The discovered pairs, strongest first."""
        return self.answer.found

    @property
    def is_found(self) -> Flags:
        return self.answer.is_found

    @cached_property
    def carried(self) -> Carried | None:
        """None unless the log has amounts, or the question takes its messages for them."""
        is_about_amounts = self.activity.has_amounts or self.settings.chosen_question.weighs_amounts
        return Carried(self.answer) if is_about_amounts else None

    @property
    def columns(self) -> list[Column]:
        """Those of `edges`, in order."""
        columns = (*COMMON_COLUMNS, *self.settings.chosen_question.columns, *self.extra_columns)
        return [column for column in columns if column.exists(self.answer)]

    @property
    def shown_columns(self) -> list[Column]:
        """Those that a reader is shown: the two ends, the question's measures, then the rest."""
        source, target, *rest = self.columns
        own = self.settings.chosen_question.columns
        order = {
            name: at for at, name in enumerate(["strength", *(c.name for c in own), *AS_SHOWN])
        }
        rest.sort(key=lambda column: order.get(column.name, len(order)))
        return [source, target, *(c for c in rest if c.title and c.is_telling(self.answer))]

    @cached_property
    def edges(self) -> pd.DataFrame:
        """The discovered edges, strongest first."""
        return self.rows_as_listed(self.found)

    @property
    def pairs(self) -> pd.DataFrame:
        """Every observed pair, strongest first, with the columns of `edges`."""
        return self.rows_as_listed(self.ranking)

    @property
    def ranking(self) -> Ints:
        """Every observed pair, in the order of `pairs`."""
        return self.answer.ranking

    def rows(self, pairs: Ints) -> pd.DataFrame:
        """The rows of `pairs` for just these pairs, strongest first."""
        ranked = self.found if self.is_found[pairs].all() else self.ranking
        return self.rows_as_listed(ranked[np.isin(ranked, pairs)])

    def rows_as_listed(self, pairs: Ints) -> pd.DataFrame:
        """The same, in the order given."""
        return pd.DataFrame({each.name: each.values(self.answer, pairs) for each in self.columns})

    @cached_property
    def network(self) -> Network:
        """The edges as a graph, which keeps its centralities and communities."""
        from netexplorer.structure.network import Network  # igraph is slow to import

        return Network(self.activity, self.found)

    @cached_property
    def nodes(self) -> pd.DataFrame:
        from netexplorer.structure.people import people_table, with_attributes

        people, report = people_table(self.network), self.activity.report
        return with_attributes(people, report.attributes) if report else people

    @cached_property
    def groups(self) -> pd.DataFrame:
        from netexplorer.structure.groups import Groups

        return Groups.found(self.network).table

    @cached_property
    def lives(self) -> pd.DataFrame:
        edges, lives = self.edges, Lives(self.activity, self.found)
        return edges[["source", "target"]].assign(**lives.columns, last_seen=edges["last_seen"])

    @cached_property
    def turns(self) -> Turns:
        """The edges whose rate is confirmed to have changed, each at its clearest mark."""
        return confirmed_turns(self.activity, self.found, self.settings.alpha)

    @cached_property
    def trace(self) -> Callable[[int], Trace]:
        """A pair's evidence as charts draw it. Its chart and its caption both ask."""
        return lru_cache(maxsize=8)(self.answer.trace)

    def trajectory(self, source: str, target: str) -> pd.DataFrame:
        pair = self.activity.find_pair(str(source), str(target))
        if pair is None:
            raise NetExplorerError(
                f"The pair {source!r}, {target!r} was never active, so it has no evidence. "
                "Check the names and their order."
            )
        answer = self.answer
        evidence, threshold = answer.evidence(pair), answer.log_threshold(pair)
        return trajectory_frame(self.activity, pair, evidence, threshold, int(answer.stop[pair]))

    def to_networkx(self) -> nx.Graph:
        import networkx as nx

        graph = nx.DiGraph() if self.activity.directed else nx.Graph()
        for row in self.edges.to_dict("records"):
            source, target = row.pop("source"), row.pop("target")
            graph.add_edge(source, target, **{k: v for k, v in row.items() if pd.notna(v)})
        return graph
