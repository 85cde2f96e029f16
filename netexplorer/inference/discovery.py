"""What one procedure finds in one Activity, with all that the views and exports need of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.evidence.eprocess import NEVER
from netexplorer.inference.evidence.trajectory import trajectory_frame
from netexplorer.inference.questions.ever.procedures.base import Decision
from netexplorer.inference.questions.ever.procedures.explore import Exploration
from netexplorer.inference.settings import Settings
from netexplorer.structure.reciprocity import reciprocity_columns

if TYPE_CHECKING:
    import networkx as nx

    from netexplorer.structure.network import Network


def pair_columns(activity: Activity, pairs: Ints) -> dict[str, Any]:
    """The columns that open every table of pairs."""
    return {
        "source": pd.array(activity.nodes[activity.source[pairs]], dtype="str"),
        "target": pd.array(activity.nodes[activity.target[pairs]], dtype="str"),
        "messages": activity.messages[pairs],
        "active_periods": activity.active_periods[pairs],
    }


@dataclass(frozen=True, eq=False, repr=False)
class Discovery:
    """Each part is computed when first used. `api/discovery.py` describes the public ones."""

    activity: Activity
    settings: Settings

    @cached_property
    def decision(self) -> Decision:
        """The procedure's own work: values, bars and dates."""
        return self.settings.chosen_procedure.decide(self.activity, self.settings)

    @property
    def exploration(self) -> Exploration | None:
        """Every level's edges, strengths and what holds in a view; None without levels."""
        return self.decision if isinstance(self.decision, Exploration) else None

    @property
    def found(self) -> Ints:
        """The discovered pairs, strongest first."""
        return self.decision.found

    @cached_property
    def is_found(self) -> Flags:
        flags = np.zeros(self.activity.n_pairs, dtype=bool)
        flags[self.found] = True
        return flags

    @cached_property
    def edges(self) -> pd.DataFrame:
        """The discovered edges, strongest first."""
        return self._table(self.found)

    @property
    def pairs(self) -> pd.DataFrame:
        """Every observed pair, strongest first, with the columns of `edges`."""
        return self._table(self.ranking)

    @property
    def ranking(self) -> Ints:
        """Every observed pair, in the order of `pairs`."""
        return self.decision.ranking

    def rows(self, pairs: Ints) -> pd.DataFrame:
        """The rows of `pairs` for just these pairs, strongest first."""
        ranked = self._ranked_with(pairs)
        return self._table(ranked, np.isin(ranked, pairs))

    def rows_as_listed(self, pairs: Ints) -> pd.DataFrame:
        """The same, in the order given."""
        ranked = self._ranked_with(pairs)
        return self._table(ranked, pd.Index(ranked).get_indexer(pd.Index(pairs)))

    def _ranked_with(self, pairs: Ints) -> Ints:
        return self.found if self.is_found[pairs].all() else self.ranking

    def _table(self, ranked: Ints, keep: Flags | Ints | slice = slice(None)) -> pd.DataFrame:
        activity, decision, pairs = self.activity, self.decision, ranked[keep]
        stop = decision.stop[pairs]
        label = activity.calendar.labels
        table = pd.DataFrame(
            {
                **pair_columns(activity, pairs),
                "first_seen": label(activity.first_period[pairs]),
                "last_seen": label(activity.cell_period[activity.indptr[pairs + 1] - 1]),
                "p_value": np.exp(decision.log_tail[pairs]),
                "log10_e_value": decision.log_e(pairs) / np.log(10),
                "stopping_period": pd.arrays.IntegerArray(stop + 1, mask=stop == NEVER),
                "stopping_time": pd.array(
                    np.where(stop == NEVER, np.array(None), label(stop.clip(min=0))), dtype="str"
                ),
                "adjusted_p": decision.adjusted_p(ranked)[keep],
                "discovered": self.is_found[pairs],
            }
        )
        if self.settings.randomize is not None:
            table["seed"] = self.settings.randomize
        table["strength"] = decision.strength(pairs)
        return table.assign(**reciprocity_columns(activity, pairs, self.is_found))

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

    def trajectory(self, source: str, target: str) -> pd.DataFrame:
        pair = self.activity.find_pair(str(source), str(target))
        if pair is None:
            raise NetExplorerError(
                f"The pair {source!r}, {target!r} was never active, so it has no evidence. "
                "Check the names and their order."
            )
        decision = self.decision
        evidence, threshold = decision.evidence(pair), decision.log_threshold(pair)
        return trajectory_frame(self.activity, pair, evidence, threshold, int(decision.stop[pair]))

    def to_networkx(self) -> nx.Graph:
        import networkx as nx

        graph = nx.DiGraph() if self.activity.directed else nx.Graph()
        for row in self.edges.to_dict("records"):
            source, target = row.pop("source"), row.pop("target")
            graph.add_edge(source, target, **{k: v for k, v in row.items() if pd.notna(v)})
        return graph
