"""Everything that one browser holds."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

from netexplorer.calendar import Period
from netexplorer.errors import NetExplorerError
from netexplorer.export.pseudonyms import Pseudonyms, new_key
from netexplorer.export.recipe import Recipe
from netexplorer.inference.settings import DEFAULT_RATIO, Settings
from netexplorer.project.changes import LastSave
from netexplorer.project.log import ProjectLog
from netexplorer.reading.columns.roles import ROLE_NAMES
from netexplorer.reading.formats.table import Progress
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import AUTO
from netexplorer.simulation.scenario import Scenario
from netexplorer.ui.state.dataset import Dataset, Source
from netexplorer.ui.state.draft import EXPLORING, Draft, Origin
from netexplorer.ui.state.experiments import PlanDraft, StudyDraft, StudyRun
from netexplorer.ui.state.saved_view import appearance_of, keep_arrangement, restore
from netexplorer.ui.state.views import SimulateView
from netexplorer.views.picture.style import Appearance, Style
from netexplorer.views.words.levels import readable_level


@dataclass
class Workspace:
    """`source` is what the user asked for, and `loaded` the last that could be read. Likewise
    `draft` and `settings`. So a bad file or a bad setting never costs the last good analysis."""

    source: Source | None = None
    loaded: Dataset | None = None
    failure: tuple[Source, NetExplorerError] | None = None
    draft: Draft = field(default_factory=Draft)
    settings: Settings = field(default_factory=Settings)
    notes: list[tuple[str, bool]] = field(default_factory=list)  # text, and whether it is an error
    recipe: Recipe | None = None  # one that still waits for its data
    recipe_warning: str | None = None
    appearance: Appearance = field(default_factory=Appearance)
    raw_names: bool = False
    hides_names: bool = False
    names_key: str = field(default_factory=new_key, repr=False)  # a secret, for the pseudonyms
    overlay: bool = False
    compares_baselines: bool = False
    simulate_view: SimulateView = field(default_factory=SimulateView)
    study_draft: StudyDraft = field(default_factory=StudyDraft)
    study_run: StudyRun | None = None
    plan_draft: PlanDraft = field(default_factory=PlanDraft)
    # A simulated data set in front of the user's own, and the settings to go back to.
    visit: tuple[Dataset, Draft] | None = None
    paper_log: MessageLog | None = None  # the example that was opened with the paper's settings
    last_saves: WeakKeyDictionary[MessageLog, LastSave] = field(default_factory=WeakKeyDictionary)

    @property
    def dataset(self) -> Dataset | None:
        """What every view shows. Only `loaded` and `source` keep the real names."""
        if self.visit:
            return self.visit[0]
        if self.loaded and self.hides_names:
            return self.loaded.hidden(Pseudonyms(self.names_key))
        return self.loaded

    def hide_names(self, hides: bool) -> None:
        before, self.hides_names = self.dataset, hides
        if not (before and (after := self.dataset)):
            return
        # The groups' numbers and the attributes' names differ, so each side keeps its own group.
        own = after.filters
        after.filters = replace(before.filters, group=own.group, group_by=own.group_by)
        if hides and before.filters.group and not own.group:
            text = "Groups have other names now. To show only one, choose it again under Filter."
            self.notes.append((text, False))

    @property
    def style(self) -> Style:
        dataset, looks = self.dataset, asdict(self.appearance)
        if not dataset:
            return Style(**looks)
        return Style(**looks, group_names=dataset.group_names)

    @property
    def loaded_source(self) -> Source | None:
        return self.loaded.source if self.loaded else None

    @property
    def is_read(self) -> bool:
        return self.source == self.loaded_source

    @property
    def reading_error(self) -> NetExplorerError | None:
        return self.failure[1] if self.failure and self.failure[0] == self.source else None

    def open(self, source: Source) -> None:
        self.leave_simulation()
        before, self.source, self.recipe_warning = self.source, source, None
        self._release(before)
        recipe, self.recipe = self.recipe, None
        if recipe and not before:  # its settings are in place, and may have been changed since
            self.source = replace(source, options=recipe.reading)
            self.recipe_warning = recipe.mismatch(source.log)
        elif recipe and not recipe.mismatch(source.log):
            self.apply(recipe)

    def apply(self, recipe: Recipe) -> None:
        self.leave_simulation()
        self.draft, self.paper_log = Draft.of(recipe), None
        if self.source:
            self.source = replace(self.source, options=recipe.reading)
            self.recipe_warning = recipe.mismatch(self.source.log)
        self.recipe = recipe if not self.source or self.recipe_warning else None

    def follow_paper(self) -> None:
        """The paper's settings, for the log that has just been opened."""
        self.draft = Draft.stating(Settings())
        self.paper_log = self.source.log if self.source else None
        self.change_reading(period="1d")

    def change_reading(self, **changes: Any) -> None:
        if not self.source:
            return
        old = self.source.options
        new = replace(old, **changes)
        if (new.sheet, new.table, new.separator) != (old.sheet, old.table, old.separator):
            guessed: dict[str, Any] = dict.fromkeys(ROLE_NAMES)
            new = replace(new, **guessed)
        is_in_steps = new.period != AUTO and Period.parse(new.period).unit == "step"
        if new.time_unit != old.time_unit and is_in_steps:
            new = replace(new, period=AUTO)
        self.source = replace(self.source, options=new)

    def read(self, progress: Progress) -> None:
        source = self.source
        if not source or self.is_read or self.reading_error:
            return
        try:
            activity = source.log.activity(source.options, progress)
        except NetExplorerError as error:
            # A copy, because the traceback would keep the reader's arrays alive.
            copy = NetExplorerError(str(error), error.choices, error.previews, error.about)
            self.failure = source, copy
            return
        if source != self.source:  # the user has moved on meanwhile
            return
        before, earlier = self.loaded_source, self.loaded
        self.loaded, self.failure = Dataset(source.log.name, activity, source), None
        is_new = not before or before.log is not source.log
        if earlier and not is_new:  # in another log, the same ids are other people
            self.loaded.node_table = earlier.node_table
            self.loaded.group_names = earlier.group_names
            keep_arrangement(earlier, self.loaded)
        self._start_afresh(source.log, is_new)
        if is_new and isinstance(source.log, ProjectLog):
            self._resume(source.log, self.loaded)
        self._release(before)

    def _resume(self, project: ProjectLog, dataset: Dataset) -> None:
        view = project.archive.manifest.view
        self.draft, self.appearance = Draft.of(project.archive.recipe), appearance_of(view)
        if self.draft.chosen_procedure.has_levels:  # the slider was at hand when it was saved
            self.draft.set_level(self.draft.level.value, Origin.DRAGGED)
        self.names_key = view.names_key or self.names_key
        restore(view, dataset)

    def _start_afresh(self, log: MessageLog, is_new: bool) -> None:
        """Drops what suited only the last data. What the user stated stays."""
        self.draft.forget_levels(Origin.SUGGESTED)
        if not is_new:
            return
        self.plan_draft = PlanDraft()
        self.draft.forget_levels(Origin.DRAGGED)
        if (
            self.draft.chosen_procedure.has_levels
        ):  # an exploration finds a level that suits the new log
            self.draft.forget_levels(Origin.TYPED)
        if self.paper_log and self.paper_log is not log:
            self.paper_log = None
            if self.draft == Draft.stating(Settings()):
                self.draft = Draft()

    def suggest_level(self, draft: Draft) -> None:
        """Where nobody has chosen a level, and the procedure allows it, one that reads well."""
        if (
            self.dataset
            and draft.chosen_procedure.has_levels
            and draft.level.origin is Origin.DEFAULT
        ):
            exploration = self.dataset.result(draft.settings()).exploration
            assert exploration is not None
            if exploration.edge_counts[0]:  # or else no result speaks for any level
                draft.set_level(readable_level(exploration), Origin.SUGGESTED)

    def explored_under(self, baseline: str) -> Settings:
        """The exploring procedure at the level that this baseline has, or would open on."""
        draft = replace(self.draft, baseline=baseline, procedure=EXPLORING)  # it shares the levels
        if draft.rule not in draft.chosen_procedure.rules:
            draft.rule = None
        self.suggest_level(draft)
        return draft.settings()

    def undo_reading(self) -> None:
        before, self.source = self.source, self.loaded_source
        self.recipe_warning = None
        self._release(before)

    def _release(self, source: Source | None) -> None:
        in_use = (self.source, self.loaded_source)
        if source and all(source.log is not other.log for other in in_use if other):
            source.log.close()

    def visit_simulation(self, scenario: Scenario, seed: int) -> None:
        simulated = scenario.draw(seed)
        if not simulated.activity.n_pairs:
            raise NetExplorerError("No pair was active in this data set. Raise π or the periods.")
        self.leave_simulation()
        name = f"{scenario.model} model, seed {seed}"
        self.visit = Dataset(name, simulated.activity, simulated=simulated), self.draft
        self.draft = Draft.stating(Settings(scenario.pi, scenario.alpha, self.draft.procedure))
        if simulated.peak_ratio is not None:  # the model was made for that baseline
            self.draft.baseline = "activity"
            self.draft.set_level(DEFAULT_RATIO, Origin.STATED)

    def leave_simulation(self) -> None:
        if self.visit:
            self.draft, self.visit = self.visit[1], None
