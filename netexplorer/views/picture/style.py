"""How a network looks. Nothing here changes what was discovered."""

from dataclasses import dataclass, field

from netexplorer.structure.group_names import GroupNames
from netexplorer.structure.groups import Groups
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
    """`colour_nodes` is "community", "none", or BY_COLUMN and an attribute."""

    size_nodes: str = "degree"
    colour_nodes: str = "community"
    colour_edges: str = "strength"
    labels: str = "some"


@dataclass(frozen=True)
class Style(Appearance):
    """An appearance, with the names that one data set's groups were given."""

    group_names: GroupNames = field(default_factory=GroupNames)
    backdrop: Network | None = None  # of a picture whose dates may move: see backdrop.py

    def groups(self, network: Network) -> Groups:
        """Those that colour the nodes; without a colour, the found ones."""
        is_by_column = self.colour_nodes.startswith(BY_COLUMN)
        column = self.colour_nodes.removeprefix(BY_COLUMN) if is_by_column else None
        return groups_by(network, column)


def groups_by(network: Network, column: str | None) -> Groups:
    """By an attribute if the people have that one, and otherwise the found groups."""
    attributes = network.activity.people.attributes
    if column in attributes:
        return Groups.by_attribute(network, attributes[column])
    return Groups.found(network)
