"""Groups of people, found in the network or taken from an attribute, and the ties between them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.structure.network import Network


@dataclass(frozen=True, eq=False)
class Groups:
    """Groups are numbered from 1 by falling size, and nobody is in two."""

    network: Network
    of_node: Ints  # for each node of the Activity; 0 is no group
    titles: tuple[str, ...]  # what each is called until a user names it
    attribute: str | None = None

    @classmethod
    def found(cls, network: Network) -> "Groups":
        """The network's communities. Whoever has no edge is in none."""
        titles = (f"Group {at + 1}" for at in range(network.communities.max(initial=0)))
        return cls(network, network.for_everyone(network.communities), tuple(titles))

    @classmethod
    def by_attribute(cls, network: Network, values: pd.Series) -> "Groups":
        """From a column of text that is indexed by name. Whoever has no value is in none."""
        values = values.reindex(network.activity.nodes, fill_value="")
        sizes = values[values != ""].value_counts().sort_index()
        titles = sizes.sort_values(ascending=False, kind="stable").index
        return cls(network, titles.get_indexer(values) + 1, tuple(titles), str(values.name))

    def __len__(self) -> int:
        return len(self.titles)

    def members(self, group: int) -> Ints:
        """Nodes of the Activity, the best connected first."""
        return self._by_group[self._starts[group - 1] : self._starts[group]]

    def inside(self, group: int) -> Ints:
        """The edges that join two members."""
        activity, pairs = self.network.activity, self.network.pairs
        is_member = self.of_node == group
        return pairs[is_member[activity.source[pairs]] & is_member[activity.target[pairs]]]

    @cached_property
    def figures(self) -> pd.DataFrame:
        """A row for each group: `group`, `size`, `ties_inside`, `ties_outside` (to anyone who is
        not a member) and `best_connected`, a name."""
        ends, bins = self.of_node[self.network.ties], len(self) + 1
        is_inside = ends[:, 0] == ends[:, 1]
        first = self.network.activity.nodes[self._by_group[self._starts[:-1]]]
        return pd.DataFrame(
            {
                "group": np.arange(1, bins),
                "size": np.diff(self._starts),
                "ties_inside": np.bincount(ends[is_inside, 0], minlength=bins)[1:],
                "ties_outside": np.bincount(ends[~is_inside].ravel(), minlength=bins)[1:],
                "best_connected": pd.array(first, dtype="str"),
            }
        )

    @property
    def table(self) -> pd.DataFrame:
        """`Discovery.groups`: the `figures`, and `members` as a list of names."""
        names = self.network.activity.nodes
        members = [names[self.members(at + 1)].tolist() for at in range(len(self))]
        return self.figures.assign(members=pd.Series(members, dtype=object))

    def ties_between(self, most: int) -> Ints:
        """For the `most` largest groups: symmetric, with the ties inside on the diagonal."""
        count, ends = min(most, len(self)), self.of_node[self.network.ties] - 1
        ends = ends[((ends >= 0) & (ends < count)).all(axis=1)]
        matrix = np.zeros((count, count), dtype=int)
        np.add.at(matrix, (ends[:, 0], ends[:, 1]), 1)
        return matrix + matrix.T - np.diag(matrix.diagonal())

    @cached_property
    def _by_group(self) -> Ints:
        return np.lexsort((-self.network.for_everyone(self.network.degree), self.of_node))

    @cached_property
    def _starts(self) -> Ints:
        """Where each group begins in `_by_group`, and where the last one ends."""
        return np.cumsum(np.bincount(self.of_node, minlength=len(self) + 1))
