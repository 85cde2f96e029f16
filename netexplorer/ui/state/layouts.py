"""Where each page draws the nodes of one data set."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from netexplorer.activity import Activity
from netexplorer.inference.settings import Settings
from netexplorer.structure.network import Network
from netexplorer.ui.state.annotations import Arrangement, Places
from netexplorer.views.picture.backdrop import backdrop, without_dates
from netexplorer.views.picture.layout import Positions, arrange, extended, mostly_placed


class Layouts:
    """The places are worked out as pictures need them, starting from the user's arrangements."""

    def __init__(self, activity: Activity) -> None:
        self._activity = activity
        self._arrangements: dict[str, Arrangement] = {}
        self._laid_out: dict[str, Positions] = {}
        self._kinds: dict[str, Hashable] = {}  # of network, that each layout was made for
        self._backdrop: tuple[object, Network | None] = None, None

    def follow(self, arrangements: Mapping[str, Arrangement]) -> bool:
        """Takes the places of those that are new here, and returns whether there were any."""
        new = {p: each for p, each in arrangements.items() if each is not self._arrangements.get(p)}
        for page, arrangement in new.items():
            self._laid_out[page] = self._by_node(arrangement.laid_out)
        self._arrangements = dict(arrangements)
        return bool(new)

    def dragged(self, page: str) -> Positions:
        return self._by_node(self._arrangements.get(page, Arrangement()).dragged)

    def places(self, page: str) -> Positions:
        return self._laid_out.get(page, {}) | self.dragged(page)

    def arranged(
        self,
        page: str,
        graph: Network,
        wider: Network | None = None,
        kind: Hashable = None,
        backdrop: Network | None = None,
    ) -> Positions:
        """Places that suit `graph`. Nodes keep theirs unless the network has changed greatly.

        `wider` has the edges of all levels. Its other nodes are fitted in, so that no change of
        level moves a node. A layout made for another `kind` of network is not kept. A picture
        with dates is laid out for its `backdrop`, and then no node moves.
        """
        is_same = self._kinds.get(page, kind) == kind
        previous, self._kinds[page] = self._laid_out.get(page, {}) if is_same else {}, kind
        if backdrop is not None:
            start = previous or arrange(backdrop) or arrange(graph)
            self._laid_out[page] = extended(wider or graph, start)
        elif wider is None:
            has_shrunk = 0 < 3 * len(graph.nodes) < len(previous)
            self._laid_out[page] = arrange(graph, None if has_shrunk else previous)
        else:
            is_kept = previous and mostly_placed(wider, previous)
            self._laid_out[page] = extended(wider, previous if is_kept else arrange(graph))
        return self.places(page)

    def backdrop(self, asked: Sequence[Settings]) -> Network | None:
        """Worked out anew only when something other than the dates has changed."""
        undated = tuple(map(without_dates, asked))
        if self._backdrop[0] != undated:
            self._backdrop = undated, backdrop(self._activity, undated)
        return self._backdrop[1]

    def start_like(self, page: str, other: str) -> None:
        """So that people are where the user first saw them."""
        if other in self._laid_out:
            self._laid_out.setdefault(page, self.places(other))

    def as_drawn(self) -> dict[str, Arrangement]:
        drawn = dict(self._arrangements)
        for page, positions in list(self._laid_out.items()):
            before = drawn.get(page, Arrangement())
            if (places := self._by_name(positions)) != before.laid_out:
                drawn[page] = replace(before, laid_out=places)
        return drawn

    def settled(self) -> dict[str, Arrangement]:
        """The same, and from now on `follow` will find nothing new in them."""
        self._arrangements = self.as_drawn()
        return dict(self._arrangements)

    def with_dragged(
        self, page: str, node: int, point: tuple[float, float]
    ) -> dict[str, Arrangement]:
        """Settled too, as the browser has moved the node already."""
        before = self._arrangements.get(page, Arrangement())
        dragged = {**before.dragged, self._activity.nodes[node]: point}
        self._arrangements[page] = replace(before, dragged=dragged)
        return dict(self._arrangements)

    def _by_name(self, positions: Positions) -> Places:
        nodes = self._activity.nodes
        return {nodes[node]: (float(x), float(y)) for node, (x, y) in list(positions.items())}

    def _by_node(self, places: Places) -> Positions:
        return {
            node: (float(x), float(y))
            for name, (x, y) in places.items()
            if (node := self._activity.find_node(name)) is not None
        }
