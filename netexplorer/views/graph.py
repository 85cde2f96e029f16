"""Some pairs of an Activity as a graph, with its centralities and communities."""

import random
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import igraph
import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints

CENTRALITIES: dict[str, Callable[[igraph.Graph], list[float]]] = {
    "Connections (degree)": lambda graph: graph.degree(),
    "Bridging (betweenness)": lambda graph: graph.betweenness(),
    "Influence (PageRank)": lambda graph: graph.pagerank(),
    "Same size": lambda graph: [0.0] * graph.vcount(),
}
_RANDOM_LOCK = threading.Lock()


@contextmanager
def seeded() -> Iterator[None]:
    """igraph has one generator for the whole process, so sessions take turns with it."""
    with _RANDOM_LOCK:
        igraph.set_random_number_generator(random.Random(0))
        try:
            yield
        finally:
            igraph.set_random_number_generator(random)


@dataclass(frozen=True, eq=False)
class Graph:
    activity: Activity
    pairs: Ints

    @cached_property
    def nodes(self) -> Ints:
        return np.union1d(self.activity.source[self.pairs], self.activity.target[self.pairs])

    @cached_property
    def directed(self) -> igraph.Graph:
        pairs = np.sort(self.pairs)  # the same set gives the same picture, in any order
        ends = np.searchsorted(
            self.nodes, [self.activity.source[pairs], self.activity.target[pairs]]
        )
        return igraph.Graph(len(self.nodes), ends.T.tolist(), directed=self.activity.directed)

    @cached_property
    def undirected(self) -> igraph.Graph:
        return self.directed.as_undirected().simplify()

    def centrality(self, name: str) -> Floats:
        return np.array(CENTRALITIES[name](self.directed), dtype=float)

    @cached_property
    def communities(self) -> Ints:
        """Each node's community by the Leiden method, numbered from 1 by falling size."""
        if not len(self.nodes):
            return np.empty(0, dtype=int)
        with seeded():
            member = np.array(self.undirected.community_leiden("modularity").membership)
        by_size = np.argsort(-np.bincount(member), kind="stable")
        return np.argsort(by_size)[member] + 1
