"""One tab's hold on the work: the revision that it drew, and the only way to change it."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import asdict, replace
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.export.recipe import Recipe
from netexplorer.reading.formats.table import Progress
from netexplorer.ui.state import labels
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.store import Store
from netexplorer.ui.state.views import PageChoices
from netexplorer.ui.state.work import Work
from netexplorer.views.picture.style import Appearance, Style


class Workspace:
    """Once another tab has changed the work, this one changes nothing until it has caught up.

    The sidebar edits `draft` and `settings` in place, and `keep_settings` makes a step of that.
    """

    def __init__(self, store: Store | None = None) -> None:
        self.store = store or Store()
        self.notes: list[tuple[str, bool]] = []  # text, and whether it is an error
        self.waiting: tuple[str, Work] | None = None  # an opening that needs the user's consent
        self.work = Work()
        self._show_present()

    @property
    def source(self) -> Source | None:
        return self.work.source

    @property
    def is_read(self) -> bool:
        return self.work.source == self.work.read

    @property
    def reading_error(self) -> NetExplorerError | None:
        return self.store.failure_of(self.work.source) or self.store.failure_of(self.work.read)

    @property
    def appearance(self) -> Appearance:
        return self.work.appearance

    @property
    def style(self) -> Style:
        return Style(**asdict(self.appearance), group_names=self.work.annotations.group_names)

    @property
    def pages(self) -> PageChoices:
        return self.store.pages

    @property
    def is_current(self) -> bool:
        return self.revision == self.store.revision

    def catch_up(self) -> None:
        """Forgets whatever was typed here since this tab fell behind."""
        self.work, self.waiting = Work(), None
        self._show_present()

    def require_current(self, dataset: Dataset | None) -> None:
        """Before anything is handed out from a page that showed this data set."""
        if not self.is_current or dataset is not self.dataset:
            raise NetExplorerError("That page was out of date, so nothing was downloaded from it.")

    def change(self, label: str, step: Callable[[Work], Work]) -> None:
        """`label` names the step for Undo, as in "merging names"."""
        with self.store.lock:
            self.keep_settings()
            if self.is_current and (work := step(self.work)) != self.work:
                self.waiting = None
                self.store.add(label, work)
                self._show_present()

    def decide(self, label: str, **values: Any) -> None:
        self.change(label, lambda work: replace(work, **values))

    def annotate(self, label: str, **values: Any) -> None:
        self.change(label, lambda work: work.annotating(**values))

    def amend(self, work: Work) -> None:
        """For a change that is no step of its own."""
        with self.store.lock:
            if self.is_current:
                self.store.amend(work)
                self._show_present()

    def keep_settings(self) -> None:
        """The sidebar's first pass over other work only fits it to the data, which is no step."""
        with self.store.lock:
            before = self.work
            is_kept = self.draft == before.draft and self.settings == before.settings
            if is_kept or not self.is_current:
                return
            work = replace(before, draft=deepcopy(self.draft), settings=self.settings)
            if self._is_fitting and work.study and not (work.study.is_saved or before.is_unsaved):
                work.study.kept = work.worth_saving
            if self._is_fitting or self._continues_step:
                self.store.amend(work)
            else:
                self.store.add(labels.of_settings(before.settings, work.settings), work)
            self.work, self.revision = work, self.store.revision

    def sidebar_done(self) -> None:
        self.keep_settings()
        self._is_fitting = self._continues_step = False

    def continue_step(self) -> None:
        """The next change of settings belongs to the last one, as the frames of Play do."""
        self._continues_step = True

    def undo(self) -> None:
        self._move(-1)

    def redo(self) -> None:
        self._move(1)

    def close_and_delete(self) -> None:
        with self.store.lock:
            if self.is_current:
                self.store.clear()
                self.catch_up()
                self.notes.append(("Your data and choices have been deleted from the app.", False))

    def open(self, source: Source) -> None:
        """It waits for `open_anyway` if unsaved work would then be out of Undo's reach."""
        self.keep_settings()
        self.cancel_opening()
        if not self.is_current:
            source.log.close()
            return
        self.waiting = f"opening {source.log.name}", self.work.opening(source)
        if not self.store.history.crowded_out():
            self.open_anyway()

    def open_anyway(self) -> None:
        if not (self.waiting and self.is_current):
            return
        label, opened = self.waiting
        for crowded in self.store.history.crowded_out():
            assert crowded.study is not None
            crowded.study.may_be_dropped = True
        self.change(label, lambda _: opened)

    def cancel_opening(self) -> None:
        if self.waiting and (source := self.waiting[1].source):
            source.log.close()
        self.waiting = None

    def apply(self, recipe: Recipe) -> None:
        if self.waiting:  # it came together with that log
            self.waiting = self.waiting[0], self.waiting[1].following(recipe)
        else:
            self.change("applying the recipe", lambda work: work.following(recipe))

    def change_reading(self, **changes: Any) -> None:
        if self.source:
            label = labels.of_reading(self.source.options, changes)
            self.change(label, lambda work: work.reading(**changes))

    def back_to_good_data(self) -> None:
        self.decide("going back to the last good data", source=self.work.read, recipe_warning=None)

    def dismiss_recipe_warning(self) -> None:
        self.amend(replace(self.work, recipe_warning=None))

    @property
    def needs_reading(self) -> bool:
        is_asked = not self.is_read and not self.store.failure_of(self.source)
        is_gone = self.work.read and not (self.loaded or self.store.failure_of(self.work.read))
        return bool(is_asked or is_gone)

    def read(self, progress: Progress) -> None:
        """What was asked for; failing that, or after Undo, the last good data if they are gone."""
        before = self.work
        if not self.is_read and (dataset := self.store.read(before.source, progress)):
            with self.store.lock:
                if self.is_current and self.source == dataset.source:  # or the user has moved on
                    self.notes += [(text, False) for text in self.store.adopt(dataset)]
                    self._show_present()
                    self._say_what_was_left(before.draft)
        elif not self.loaded and (dataset := self.store.read(before.read, progress)):
            with self.store.lock:
                if self.is_current and self.work.read == dataset.source:
                    self.store.install(dataset)
                    self._show_present()

    def _say_what_was_left(self, before: Draft) -> None:
        left = [p.title for p in before.belonging_to_log if p not in self.draft.belonging_to_log]
        if left:
            text = f"These settings belonged to the last log, and are cleared: {'; '.join(left)}."
            self.notes.append((text, False))

    def hide_names(self, hides: bool) -> None:
        had_group = self.work.annotations.filters.group
        self.change("hiding names" if hides else "showing names", lambda w: w.hiding_names(hides))
        if had_group and not self.work.annotations.filters.group:
            text = "Groups have other names now. To show only one, choose it again under Filter."
            self.notes.append((text, False))

    def _move(self, steps: int) -> None:
        with self.store.lock:
            self.keep_settings()
            if self.is_current:
                self.cancel_opening()
                self.store.move(steps)
                self._show_present()

    def _show_present(self) -> None:
        with self.store.lock:
            before, work = self.work, self.store.history.present
            is_other_data = work.read != before.read or work.node_table is not before.node_table
            if work.draft is not before.draft or is_other_data:
                self.draft, self.settings = deepcopy(work.draft), work.settings
                self._is_fitting, self._continues_step = True, False
            # Only `loaded` and `source` keep the real names. Every view shows `dataset`.
            loaded = self.store.loaded
            self.loaded = dataset = loaded if loaded and loaded.source == work.read else None
            if dataset:
                dataset.describe_by(work.node_table)
            if work.visit:
                dataset = work.visit.dataset
            elif dataset and work.hides_names:
                dataset = dataset.hidden(Pseudonyms(work.names_key))
            if dataset:
                dataset.show_with(work.annotations)
            self.work, self.dataset, self.revision = work, dataset, self.store.revision
