"""What is being looked at: the selection that all pages share, and the ticked edges."""

from dataclasses import dataclass

from netexplorer.activity import Activity

Names = tuple[str, str]


@dataclass(frozen=True)
class Selection:
    """Pairs and a node of the Activity. Canvas, table and charts all show this one."""

    edges: tuple[int, ...] = ()
    node: int | None = None


@dataclass(frozen=True)
class NamedPicks:
    """The same by name, so that it can be found again in another reading."""

    edges: tuple[Names, ...] = ()
    node: str | None = None
    ticked: tuple[Names, ...] = ()

    @classmethod
    def of(cls, activity: Activity, selection: Selection, ticked: tuple[int, ...]) -> "NamedPicks":
        node = None if selection.node is None else activity.nodes[selection.node]
        edges, ticks = (tuple(map(activity.names_of, each)) for each in (selection.edges, ticked))
        return cls(edges, node, ticks)

    def selection_in(self, activity: Activity) -> Selection:
        node = None if self.node is None else activity.find_node(self.node)
        return Selection(_pairs(activity, self.edges), node)

    def ticked_in(self, activity: Activity) -> tuple[int, ...]:
        return _pairs(activity, self.ticked)

    def missing_from(self, activity: Activity) -> int:
        return sum(activity.find_pair(*names) is None for names in {*self.edges, *self.ticked})


def _pairs(activity: Activity, named: tuple[Names, ...]) -> tuple[int, ...]:
    found = (activity.find_pair(*names) for names in named)
    return tuple(dict.fromkeys(pair for pair in found if pair is not None))
