"""Everyone in the log as the People page names them, and what it says of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.people import People
from netexplorer.structure.groups import Groups
from netexplorer.structure.lives import Lives
from netexplorer.structure.people import (
    leaders,
    nearest_misses,
    pairs_of,
    people_table,
    with_attributes,
)
from netexplorer.views.words.sentences import isolated, person_name
from netexplorer.views.words.ties import closeness, status_counts
from netexplorer.views.words.volumes import Volumes
from netexplorer.words import amount, counted

_LEADERS = 5
_MOST_COMPARED = 1_000  # groups; the work grows with the square
DESCRIPTION = "Groups and rankings describe the discovered edges. They are no further test."


@dataclass(frozen=True, eq=False)
class Roster:
    found: Discovery

    @property
    def people(self) -> People:
        return self.found.activity.people

    @cached_property
    def figures(self) -> pd.DataFrame:
        return people_table(self.found.network)

    @cached_property
    def volumes(self) -> Volumes:
        return Volumes(self.found.answer)

    @property
    def _totals(self) -> pd.Series:
        return self.volumes.of_node["total"]

    @cached_property
    def table(self) -> pd.DataFrame:
        """As `Discovery.nodes`, with the node table's attributes."""
        return with_attributes(self.figures, self.people.attributes)

    @property
    def table_with_volumes(self) -> pd.DataFrame:
        return pd.concat([self.table, self.volumes.added_columns], axis=1)

    @cached_property
    def ranking(self) -> Ints:
        """Everyone: by ties, and then by volume."""
        return np.lexsort((-self._totals, -self.figures["degree"]))

    @cached_property
    def groups(self) -> Groups:
        return Groups.found(self.found.network)

    @property
    def is_estimated(self) -> bool:
        return self.found.network.betweenness.is_estimated

    @cached_property
    def best_connected(self) -> Ints:
        first = self.ranking[:_LEADERS]
        return first[self.figures["degree"].to_numpy()[first] > 0]

    @cached_property
    def brokers(self) -> Ints:
        return leaders(self.figures["betweenness"].to_numpy(), _LEADERS)

    @cached_property
    def busy_without_ties(self) -> Ints:
        return leaders(self._totals.where(self.figures["degree"] == 0, 0).to_numpy(), _LEADERS)

    def answer(self) -> str:
        """Who matters, in a sentence or two."""
        degree, said = self.figures["degree"], []
        if len(self.best_connected):
            said.append(f"Best connected is {self._first(self.best_connected, 'degree')}")
            said[0] += f", with {counted(degree.max(), 'tie')}."
        else:
            said.append("No edge was found, so nobody has a tie.")
        if len(self.brokers):
            broker = self._first(self.brokers, "betweenness")
            said.append(f"The main broker is {'probably ' * self.is_estimated}{broker}.")
        if len(self.busy_without_ties):
            busiest = self.busy_without_ties[0]
            said.append(
                f"Without a tie at this level: {(degree == 0).sum():,} of {len(degree):,} people. "
                f"The busiest of them is {self._name(busiest)}, with "
                f"{self.volumes.words(self._totals[busiest])}{self.volumes.when}."
            )
        else:
            said.append("Everyone has a tie." * bool(degree.all()))
        return " ".join(said).strip()

    def _name(self, node: int) -> str:
        return person_name(self.found.activity, node)

    def _first(self, ranked: Ints, figure: str) -> str:
        values = self.figures[figure]
        others = int(np.isclose(values, values[ranked[0]], rtol=1e-9, atol=0).sum()) - 1
        level = f" (level with {counted(others, 'other')})" * (others > 0)
        return f"{self._name(ranked[0])}{level}"

    def portrait(self, node: int, edges: Ints) -> str:
        """One person in a few sentences. `edges` are theirs, strongest first."""
        activity, figures, name = self.found.activity, self.figures, self._name(node)
        pairs, volumes = pairs_of(activity, node, np.arange(activity.n_pairs)), self.volumes
        pairs, own = pairs[volumes.is_active(pairs)], volumes.of_node.iloc[node]
        partners = {*activity.source[pairs].tolist(), *activity.target[pairs].tolist()} - {node}
        volume = f"had {volumes.words(own['total'])}"
        if activity.directed:
            # Messages need their noun only once, but a bare figure would lose a currency.
            received = (volumes.words if activity.has_amounts else amount)(own["received"])
            volume = f"sent {volumes.words(own['sent'])} and received {received}"
        opening = f"{name} {volume}{volumes.when}, in touch with {people(len(partners))}"
        if not len(edges):
            return (
                f"{opening}, and has no tie: with none of them clearly {self.found.answer.claim}."
            )
        other = activity.source[edges[0]] + activity.target[edges[0]] - node
        return (
            f"{opening}, and has {counted(figures['degree'][node], 'tie')}. The strongest is with "
            f"{self._name(other)}. Of their {counted(len(edges), 'edge')}, "
            f"{status_counts(Lives(activity, edges))} by the end of the log."
        )

    def nearest_misses(self, pairs: Ints, most: int) -> Ints:
        """Among these pairs. One without a contact in the dates did not come near."""
        found = self.found
        missed = pairs[~found.is_found[pairs] & self.volumes.is_active(pairs)]
        figures = (
            found.answer.strength(missed),
            closeness(found, missed),
            self.volumes.of_pair[missed],
        )
        return nearest_misses(missed, most, *figures)

    def standing(self, node: int, group_names: list[str]) -> list[str]:
        """Short facts: other names, attributes, group and ranks."""
        person, row = self.people[node], self.table.iloc[node]
        facts = [f"in the log: {isolated(person.id)}"] if person.id != person.label else []
        if person.spellings:
            facts.append(f"also called {'; '.join(map(isolated, person.spellings))}")
        attributes = zip(self.people.attributes, row.iloc[len(self.figures.columns) :], strict=True)
        facts += [f"{isolated(str(key))}: {isolated(value)}" for key, value in attributes if value]
        if row["degree"]:
            facts.append(f"found in {isolated(group_names[row['group'] - 1])}")
        brokerage = "brokerage (approximate)" if self.is_estimated else "brokerage"
        ranks = {"degree": "ties", "betweenness": brokerage, "pagerank": "PageRank"}
        ranked = {words: self.figures[figure] for figure, words in ranks.items()}
        for words, values in (ranked | {self.volumes.noun: self._totals}).items():
            if values[node]:
                rank = (values > values[node] * (1 + 1e-9)).sum() + 1
                facts.append(f"no. {rank:,} by {words}")
        return facts


def people(count: int) -> str:
    return "1 person" if count == 1 else f"{count:,} people"


def groups_answer(groups: Groups, names: list[str]) -> str:
    figures, ties = groups.figures, len(groups.network.ties)
    opening = (
        "The network falls into"
        if groups.attribute is None
        else f"By {isolated(groups.attribute)}, the log has"
    )
    pairs = int((figures["size"] == 2).sum()) * (groups.attribute is None)
    said = [
        f"{opening} {counted(len(groups), 'group')}"
        f"{f', {pairs:,} of them only a pair' * (pairs > 1)}.",
        f"The largest is {isolated(names[0])}, with {people(figures['size'][0])}.",
        f"Ties that stay within a group: {figures['ties_inside'].sum():,} of {ties:,}."
        if ties
        else "No edge was found.",
    ]
    if (
        len(groups) <= _MOST_COMPARED
        and (between := np.triu(groups.ties_between(len(groups)), 1)).any()
    ):
        rows, columns = np.nonzero(between == between.max())
        if len(rows) == 1:
            two = " and ".join(isolated(names[at]) for at in (rows[0], columns[0]))
            said.append(f"{two} are the closest, with {counted(between.max(), 'tie')}.")
    return " ".join(said)
