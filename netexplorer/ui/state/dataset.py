"""Data that has been read, with what has been worked out from it."""

import threading
import uuid
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from netexplorer.activity import Activity
from netexplorer.export.pseudonyms import HIDDEN_LOG, Pseudonyms
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.reading.nodetable import NodeTable
from netexplorer.simulation.scenario import Simulated
from netexplorer.structure.group_names import GroupNames
from netexplorer.ui.state.annotations import Annotations, Filters
from netexplorer.ui.state.layouts import Layouts
from netexplorer.ui.state.picks import NamedPicks, Selection
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.views import PeopleView, TimeView

T = TypeVar("T")

# Compare's four, the Network page's own, and the one before.
_RESULTS_KEPT = 6


@dataclass(eq=False)
class Dataset:
    """It holds caches and what is being looked at. Decisions are the Workspace's to change."""

    name: str
    activity: Activity
    source: Source | None = None
    simulated: Simulated | None = None
    selection: Selection = field(default_factory=Selection)
    ticked: tuple[int, ...] = ()  # edges that stay picked, whatever is selected or listed
    people_view: PeopleView = field(default_factory=PeopleView)
    time_view: TimeView = field(default_factory=TimeView)
    all_columns: bool = False  # in the table of edges
    token: str = field(default_factory=lambda: uuid.uuid4().hex)
    _annotations: Annotations = field(default_factory=Annotations)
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

    def changes(self, settings: ChangeSettings, alpha: float) -> Changes:
        return self.latest(
            "what changed", (settings, alpha), lambda: Changes(self.activity, settings, alpha)
        )

    def latest(self, what: str, inputs: Hashable, make: Callable[[], T]) -> T:
        """Keeps one value of each kind, and makes it anew only when its inputs change."""
        kept = self._latest.get(what)
        if kept is None or kept[0] != inputs:
            kept = self._latest[what] = inputs, make()
        return kept[1]

    @cached_property
    def layouts(self) -> Layouts:
        return Layouts(self.activity)

    @property
    def filters(self) -> Filters:
        return self._annotations.filters

    @property
    def group_names(self) -> GroupNames:
        return self._annotations.group_names

    def show_with(self, annotations: Annotations) -> None:
        self._annotations = annotations
        if self.layouts.follow(annotations.arrangements):
            self.token = uuid.uuid4().hex  # pictures and viewports are kept by it

    def describe_by(self, table: NodeTable | None) -> None:
        if table is not self.activity.node_table:
            self.activity = replace(self.activity, node_table=table)
            self._results, self._latest = {}, {}  # they name people through their Activity

    def hidden(self, pseudonyms: Pseudonyms) -> "Dataset":
        """The same data under pseudonyms. It has no files, and places of its own: a layout follows
        the order of the names."""

        def make() -> Dataset:  # names can be hidden on the Time page, which must not turn away
            return Dataset(HIDDEN_LOG, pseudonyms.activity(self.activity), time_view=self.time_view)

        return self.latest("hidden", pseudonyms, make)

    @property
    def picked(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys([*self.ticked, *self.selection.edges]))

    def select(self, selection: Selection) -> None:
        """Edges that were gathered one by one stay picked while a person is looked at."""
        if len(self.selection.edges) > 1 and selection.node is not None and not selection.edges:
            self.ticked = self.picked
        self.selection = selection

    def clear_selection(self) -> None:
        self.ticked = tuple(pair for pair in self.ticked if pair not in self.selection.edges)
        self.selection = Selection()

    def unpick_all(self) -> None:
        self.ticked, self.selection = (), replace(self.selection, edges=())

    @property
    def named_picks(self) -> NamedPicks:
        return NamedPicks.of(self.activity, self.selection, self.ticked)

    def pick(self, picks: NamedPicks) -> None:
        self.selection = picks.selection_in(self.activity)
        self.ticked = picks.ticked_in(self.activity)

    def continue_from(self, earlier: "Dataset") -> None:
        """The pages stay as they were over a new reading of the same log."""
        self.people_view, self.all_columns = earlier.people_view, earlier.all_columns
        if self.activity.calendar == earlier.activity.calendar:
            self.time_view = earlier.time_view
