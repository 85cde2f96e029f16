"""How the whole network looks, for graph files. A picture would add tooltips and much else."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from netexplorer.export.colours import edge_colour
from netexplorer.export.publication import Publication
from netexplorer.structure.network import Network
from netexplorer.views.picture.edge_marks import EdgeMarks
from netexplorer.views.picture.layout import arrange
from netexplorer.views.picture.node_marks import NodeMarks
from netexplorer.views.words.ties import by_strength


@dataclass(frozen=True)
class GraphLooks:
    """Indexed as `GraphTables` are. Colours are written #RRGGBB."""

    published: Publication

    @property
    def places(self) -> pd.DataFrame:
        graph = self._marks.graph
        positions = arrange(graph, self.published.positions)
        points = [positions[node] for node in graph.nodes.tolist()]
        table = pd.DataFrame(points, index=graph.nodes, columns=["x", "y"], dtype=float)
        return table.assign(y=-table["y"])  # Gephi's y axis points up; a canvas's points down

    @property
    def nodes(self) -> pd.DataFrame:
        marks = self._marks
        unit = marks.unit(len(marks.graph.nodes))
        return self.places.assign(size=marks.radii(unit), color=marks.colours)

    @property
    def edge_colours(self) -> pd.Series:
        pairs = self._marks.graph.pairs
        inks = EdgeMarks(self.published.found, pairs, self._marks).inks()
        return pd.Series([*map(edge_colour, inks)], index=pairs)

    @cached_property
    def _marks(self) -> NodeMarks:
        found = self.published.found
        graph = Network(found.activity, by_strength(found))
        return NodeMarks(graph, found.network, self.published.style)
