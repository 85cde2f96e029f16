"""How a network looks. Nothing here changes what was discovered."""

from dataclasses import dataclass, field

from netexplorer.reading.nodetable import NodeTable
from netexplorer.structure.groups import GroupNames, Groups
from netexplorer.structure.network import Network

# Each choice as it is saved, and as it is shown. Sizes are columns of `Discovery.nodes`.
NODE_SIZES = {
    "degree": "Ties (degree)",
    "betweenness": "Brokerage (betweenness)",
    "pagerank": "Influence (PageRank)",
    "messages": "Messages",
    "none": "Same size",
}
EDGE_COLOURS = {
    "strength": "Strength",
    "messages": "Messages",
    "date": "Date confirmed",
    "group": "Group",
}
LABELS = {"some": "Some", "all": "All", "none": "None"}
BY_COLUMN = "column:"


@dataclass(frozen=True)
class Appearance:
    """`colour_nodes` is "community", "none", or BY_COLUMN and a column of the node table."""

    size_nodes: str = "degree"
    colour_nodes: str = "community"
    colour_edges: str = "strength"
    labels: str = "some"


@dataclass(frozen=True)
class Style(Appearance):
    """An appearance, with what one data set knows of its people."""

    node_table: NodeTable | None = None
    group_names: GroupNames = field(default_factory=GroupNames)

    @property
    def shown_names(self) -> dict[str, str]:
        return self.node_table.labels if self.node_table else {}

    def groups(self, network: Network) -> Groups:
        """Those that colour the nodes; without a colour, the found ones."""
        is_by_column = self.colour_nodes.startswith(BY_COLUMN)
        column = self.colour_nodes.removeprefix(BY_COLUMN) if is_by_column else None
        return groups_by(network, self.node_table, column)


def groups_by(network: Network, table: NodeTable | None, column: str | None) -> Groups:
    """By a column of the table if it has that one, and otherwise the found groups."""
    if table and column in table.attributes:
        return Groups.by_attribute(network, table.attributes[column])
    return Groups.found(network)
