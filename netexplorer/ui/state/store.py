"""What all the tabs of one browser share: the history, and the latest reading."""

import threading
from dataclasses import dataclass, field

from netexplorer.errors import NetExplorerError
from netexplorer.project.log import ProjectLog
from netexplorer.reading.formats.table import Progress
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.experiments import PlanDraft
from netexplorer.ui.state.history import History
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.views import PageChoices
from netexplorer.ui.state.work import Work
from netexplorer.words import counted


@dataclass(eq=False)
class Store:
    history: History = field(default_factory=History)
    revision: int = 0  # rises whenever the present work is another
    last_action: str = ""  # what raised it, for a tab that has fallen behind
    loaded: Dataset | None = None
    failure: tuple[Source, NetExplorerError] | None = None
    pages: PageChoices = field(default_factory=PageChoices)
    lock: threading.RLock = field(default_factory=threading.RLock)

    def add(self, label: str, work: Work) -> None:
        self.history.add(label, work)
        self._revise(label)

    def amend(self, work: Work) -> None:
        self.history.amend(work)
        self._revise(self.last_action)

    def move(self, steps: int) -> None:
        if label := self.history.undo_label if steps < 0 else self.history.redo_label:
            self.history.move(steps)
            self._revise(f"{'undoing' if steps < 0 else 'redoing'} {label}")

    def clear(self) -> None:
        """Deletes the work, its history and their files."""
        with self.lock:
            self.history.clear()
            self.loaded, self.failure, self.pages = None, None, PageChoices()
            self._revise("closing and deleting the data")

    def failure_of(self, source: Source | None) -> NetExplorerError | None:
        return self.failure[1] if self.failure and self.failure[0] == source else None

    def read(self, source: Source | None, progress: Progress) -> Dataset | None:
        if not source or self.failure_of(source):
            return None
        try:
            return Dataset(source.log.name, source.log.activity(source.options, progress), source)
        except NetExplorerError as error:
            # A copy, because the traceback would keep the reader's arrays alive.
            copy = NetExplorerError(str(error), error.choices, error.previews, error.about)
            self.failure = source, copy
            return None

    def adopt(self, dataset: Dataset) -> list[str]:
        """Completes the step that asked for this reading. Returns what the user should know."""
        before, source = self.history.present, dataset.source
        assert source is not None
        work, study, notes = before.after_reading(), source.study, []
        if study is not before.study:
            self.pages.plan_draft = PlanDraft()
            study.kept = None if source.has_later_data else work.worth_saving
            study.is_saved = isinstance(source.log, ProjectLog)
            if before.read and before.is_unsaved and not before.read.study.may_be_dropped:
                notes.append(f"Undo brings back your unsaved work on {before.read.log.name}.")
        self.amend(work)
        self.install(dataset)
        if missing := study.picks.missing_from(dataset.activity):
            notes.append(
                f"Read this way, the log lacks {counted(missing, 'pair')} that you picked."
            )
        return notes

    def install(self, dataset: Dataset) -> None:
        """Only one reading is kept in memory. What was picked in the last one goes by name."""
        earlier, self.loaded = self.loaded, dataset
        assert dataset.source is not None
        if earlier and earlier.source:
            earlier.source.study.picks = earlier.named_picks
            if earlier.source.study is dataset.source.study:
                dataset.continue_from(earlier)
        dataset.pick(dataset.source.study.picks)

    def _revise(self, action: str) -> None:
        self.revision, self.last_action = self.revision + 1, action
