"""What the Changes view lists and draws: the changed ties, as far as the filters let them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netexplorer.arrays import Flags, Ints
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.network import Network
from netexplorer.ui.network.listed_edges import Listing, listing_of
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.picture.changes import changes_picture, drawn_graph
from netexplorer.views.picture.network import Picture
from netexplorer.views.picture.style import Appearance
from netexplorer.views.words.changes import holding_sentence
from netexplorer.views.words.sentences import cap_notice
from netexplorer.views.words.ties import by_strength


def change_listing(dataset: Dataset, found: Discovery, changes: Changes) -> "ChangeListing":
    edges = listing_of(dataset, found)
    return dataset.latest("change listing", (edges, changes), lambda: ChangeListing(edges, changes))


@dataclass(frozen=True, eq=False)
class ChangeListing:
    edges: Listing  # the Network page's, whose filters apply here too
    changes: Changes

    @property
    def dataset(self) -> Dataset:
        return self.edges.dataset

    @property
    def found(self) -> Discovery:
        return self.edges.found

    @cached_property
    def pairs(self) -> Ints:
        """The largest change first."""
        return self.edges.filtered(self.changes.pairs)

    @property
    def is_filtered(self) -> bool:
        return len(self.pairs) < len(self.changes.pairs)

    def holds(self, pairs: Ints) -> Flags:
        return self.changes.ties.holds(self.changes.rows_of(pairs))

    def picture(self, appearance: Appearance) -> Picture:
        changes, layouts, edges = self.changes, self.dataset.layouts, by_strength(self.found)
        graph = drawn_graph(changes, self.pairs, self.edges.filtered(edges))
        # Laying out the unfiltered ties too keeps every node in its place under a filter.
        placed = np.union1d(graph.pairs, drawn_graph(changes, changes.pairs, edges).pairs)
        layouts.start_like("time", "network")
        positions = layouts.arranged("time", Network(changes.activity, placed))
        picture = changes_picture(changes, graph, positions, appearance)
        weak = set(self.pairs[~self.holds(self.pairs)].tolist())
        for edge in picture["edges"]:
            edge["faint"] = edge.get("faint", False) or edge["id"] in weak
        return picture

    def remarks(self) -> list[str]:
        remarks, changed = [cap_notice(len(self.pairs))], len(self.changes.pairs)
        if self.is_filtered:
            holding = holding_sentence(self.holds(self.pairs), changed)
            remarks.append(
                f"The filter shows {len(self.pairs):,} of {changed:,} changes. {holding}"
            )
        return [remark.strip() for remark in remarks if remark]
