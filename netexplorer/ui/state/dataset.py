"""Data that has been read, with what has been worked out from it."""

import threading
import uuid
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from netexplorer.activity import Activity
from netexplorer.export.pseudonyms import HIDDEN_LOG, Pseudonyms
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import NodeTable
from netexplorer.reading.options import ReadOptions
from netexplorer.simulation.scenario import Simulated
from netexplorer.structure.groups import GroupNames
from netexplorer.structure.network import Network
from netexplorer.ui.state.views import PeopleView, TimeView
from netexplorer.views.picture.layout import Positions, arrange, extended, mostly_placed

T = TypeVar("T")

# Compare's four, the Network page's own, and the one before.
_RESULTS_KEPT = 6


@dataclass(frozen=True)
class Source:
    """A log, and how to read it."""

    log: MessageLog
    options: ReadOptions = field(default_factory=ReadOptions)
    credit: str = ""


@dataclass(frozen=True)
class Selection:
    """Pairs and a node of the Activity. Canvas, table and charts all show this one."""

    edges: tuple[int, ...] = ()
    node: int | None = None


@dataclass(frozen=True)
class Filters:
    first: int | None = None
    active_periods: int | None = None
    messages: int | None = None
    replies: str | None = None  # a kind of reciprocity
    group: int | None = None  # only the edges inside this one
    group_by: str | None = None  # the attribute whose group that is; None for the found groups


@dataclass(eq=False)
class Dataset:
    """Every cache belongs to one data set of one session, and goes with it."""

    name: str
    activity: Activity
    source: Source | None = None
    simulated: Simulated | None = None
    selection: Selection = field(default_factory=Selection)
    filters: Filters = field(default_factory=Filters)
    people_view: PeopleView = field(default_factory=PeopleView)
    time_view: TimeView = field(default_factory=TimeView)
    all_columns: bool = False  # in the table of edges
    group_names: GroupNames = field(default_factory=GroupNames)
    positions: dict[str, Positions] = field(default_factory=dict)  # by page
    dragged: dict[str, Positions] = field(default_factory=dict)  # those that the user set
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    _kinds: dict[str, Hashable] = field(default_factory=dict)  # that the positions were made for
    _results: dict[Settings, Discovery] = field(default_factory=dict)
    _latest: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    # A run that Streamlit has abandoned may still be computing beside its successor.
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def result(self, settings: Settings) -> Discovery:
        found = self._results.get(settings) or discover_with(self.activity, settings)
        _ = found.found  # a failure must come now, before the result is kept
        with self._lock:
            self._results.pop(settings, None)
            self._results[settings] = found
            while len(self._results) > _RESULTS_KEPT:
                del self._results[next(iter(self._results))]
        return found

    def latest(self, what: str, inputs: Hashable, make: Callable[[], T]) -> T:
        """Keeps one value of each kind, and makes it anew only when its inputs change."""
        kept = self._latest.get(what)
        if kept is None or kept[0] != inputs:
            kept = self._latest[what] = inputs, make()
        return kept[1]

    @property
    def node_table(self) -> NodeTable | None:
        return self.activity.node_table

    @node_table.setter
    def node_table(self, table: NodeTable | None) -> None:
        if table is not self.node_table:
            self.activity = replace(self.activity, node_table=table)
            self._results, self._latest = {}, {}  # they name people through their Activity

    def hidden(self, pseudonyms: Pseudonyms) -> "Dataset":
        """The same data under pseudonyms. It has no files, and places and group names of its own:
        a layout follows the order of the names."""

        def hide() -> Dataset:
            return Dataset(HIDDEN_LOG, pseudonyms.activity(self.activity))

        return self.latest("hidden", pseudonyms, hide)

    def arranged(
        self, page: str, graph: Network, wider: Network | None = None, kind: Hashable = None
    ) -> Positions:
        """Places that suit `graph`. Nodes keep theirs unless the network has changed greatly.

        `wider` has the edges of all levels. Its other nodes are fitted in, so that no change of
        level moves a node. A layout made for another `kind` of network is not kept.
        """
        is_same = self._kinds.get(page, kind) == kind
        previous, self._kinds[page] = self.positions.get(page, {}) if is_same else {}, kind
        if wider is None:
            has_shrunk = 0 < 3 * len(graph.nodes) < len(previous)
            positions = arrange(graph, None if has_shrunk else previous)
        else:
            is_kept = previous and mostly_placed(wider, previous)
            positions = extended(wider, previous if is_kept else arrange(graph))
        self.positions[page] = positions | self.dragged.get(page, {})
        return self.positions[page]

    def drag(self, page: str, node: int, point: tuple[float, float]) -> None:
        for places in (self.positions, self.dragged):
            places.setdefault(page, {})[node] = point

    def forget_positions(self, page: str) -> None:
        self.positions.pop(page, None)
        self.dragged.pop(page, None)
        self.token = uuid.uuid4().hex  # pictures and viewports are kept by it
