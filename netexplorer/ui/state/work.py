"""All that the user has decided, as one value. Each change makes the next one."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

from netexplorer.calendar import Period
from netexplorer.export.pseudonyms import new_key
from netexplorer.export.recipe import Recipe
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.settings import Settings
from netexplorer.project.log import ProjectLog
from netexplorer.reading.columns.roles import ROLE_NAMES
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import NodeTable
from netexplorer.reading.options import AUTO
from netexplorer.ui.state import saved_view
from netexplorer.ui.state.annotations import Annotations
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Draft, Origin
from netexplorer.ui.state.source import Source, Study
from netexplorer.views.picture.style import Appearance


class Shown(Enum):
    """Each has its own annotations: those made under real names would give them away."""

    REAL_NAMES = auto()
    PSEUDONYMS = auto()
    SIMULATION = auto()


@dataclass(frozen=True)
class Visit:
    """Simulated data in front of the user's own, and the settings to go back to."""

    dataset: Dataset
    draft: Draft
    settings: Settings
    changes: ChangeSettings


@dataclass(frozen=True)
class Work:
    """`source` is what the user asked for, and `read` the last that could be read. Likewise
    `draft` and `settings`. So a bad file or a bad setting never costs the last good analysis.

    The draft is never changed in place: the sidebar edits a copy.
    """

    source: Source | None = None
    read: Source | None = None
    draft: Draft = field(default_factory=Draft)
    settings: Settings = field(default_factory=Settings)
    changes: ChangeSettings = field(default_factory=ChangeSettings)
    appearance: Appearance = field(default_factory=Appearance)
    node_table: NodeTable | None = None  # as uploaded
    annotated: Mapping[Shown, Annotations] = field(default_factory=dict)
    hides_names: bool = False
    names_key: str = field(default_factory=new_key, repr=False)  # a secret, for the pseudonyms
    raw_names: bool = False
    recipe: Recipe | None = None  # one that still waits for its data
    recipe_warning: str | None = None
    example: Study | None = None  # the example whose own settings were put in place
    visit: Visit | None = None

    @property
    def study(self) -> Study | None:
        return self.read.study if self.read else None

    @property
    def logs(self) -> list[MessageLog]:
        return [source.log for source in (self.read, self.source) if source]

    @property
    def shown(self) -> Shown:
        if self.visit:
            return Shown.SIMULATION
        return Shown.PSEUDONYMS if self.hides_names else Shown.REAL_NAMES

    @property
    def annotations(self) -> Annotations:
        return self.annotated.get(self.shown, Annotations())

    @property
    def worth_saving(self) -> object:
        """What a project would hold, but for the places that the app itself gave the nodes."""
        own = self.annotated.get(Shown.REAL_NAMES, Annotations())
        asked = self.visit or self
        choices = asked.settings, asked.changes, self.appearance, self.node_table
        return self.read, choices, replace(own, arrangements={}), own.dragged

    @property
    def is_unsaved(self) -> bool:
        return self.study is not None and self.study.kept != self.worth_saving

    def annotating(self, **changes: Any) -> "Work":
        annotations = replace(self.annotations, **changes)
        return replace(self, annotated={**self.annotated, self.shown: annotations})

    def hiding_names(self, hides: bool) -> "Work":
        """The filter stays. Its group would tell who is who, so each side keeps its own."""
        after = replace(self, hides_names=hides)
        group = after.annotations.filters.group
        return after.annotating(filters=replace(self.annotations.filters, group=group))

    def opening(self, source: Source) -> "Work":
        after = replace(self.without_visit(), source=source, recipe=None, recipe_warning=None)
        if own := source.study.own_draft:
            return replace(after, draft=deepcopy(own), example=source.study)
        if not self.recipe:
            return after
        mismatch = self.recipe.mismatch(source.log)
        if not self.source:  # the recipe's settings are in place, and may have been changed since
            source = replace(source, options=self.recipe.reading, first_changes=self.changes)
            return replace(after, source=source, recipe_warning=self.recipe.warning(source.log))
        return after if mismatch else after.following(self.recipe)

    def following(self, recipe: Recipe) -> "Work":
        after = replace(
            self.without_visit(), draft=Draft.of(recipe), changes=recipe.changes, example=None
        )
        if not self.source:
            return replace(after, recipe=recipe)
        mismatch = recipe.mismatch(self.source.log)
        source = replace(self.source, options=recipe.reading, first_changes=recipe.changes)
        waiting = recipe if mismatch else None
        return replace(
            after, source=source, recipe=waiting, recipe_warning=recipe.warning(source.log)
        )

    def reading(self, **changes: Any) -> "Work":
        """With other reading options, and without those that they make meaningless."""
        assert self.source is not None
        old = self.source.options
        new = replace(old, **changes)
        if (new.sheet, new.table, new.separator) != (old.sheet, old.table, old.separator):
            guessed: dict[str, Any] = dict.fromkeys((*ROLE_NAMES, "inward", "owner"))
            new = replace(new, where=(), **guessed)
        is_in_steps = new.period != AUTO and Period.parse(new.period).unit == "step"
        if new.time_unit != old.time_unit and is_in_steps:
            new = replace(new, period=AUTO)
        return replace(self, source=replace(self.source, options=new))

    def after_reading(self) -> "Work":
        """Drops what suited only the last data. What the user stated stays."""
        source, draft = self.source, deepcopy(self.draft)
        assert source is not None
        has_later_data = source.study is self.study and source.log is not self.logs[0]
        if not has_later_data:  # what they add shows only at the same level
            draft.forget_levels(Origin.SUGGESTED)
        if source.study is self.study:
            return replace(self, read=source, draft=draft)
        draft.forget_levels(Origin.DRAGGED)
        draft.has_moved_dates = False
        if draft.chosen_procedure.has_levels:  # an exploration finds a level for the new log
            draft.forget_levels(Origin.TYPED)
        has_left_example = self.example not in (None, source.study)
        if has_left_example and self.example and draft == self.example.own_draft:
            draft = Draft()
        if self.read and not self._was_set_up_for(source):
            draft.leave_log()
        after = replace(  # in another log, the same ids are other people
            self,
            read=source,
            draft=draft,
            changes=source.first_changes,
            node_table=None,
            annotated={},
            example=None if has_left_example else self.example,
        )
        return after._resuming(source.log) if isinstance(source.log, ProjectLog) else after

    def _was_set_up_for(self, source: Source) -> bool:
        """Whether the settings came with this log: as an example's, or in a recipe."""
        is_recipes_own = self.draft.recipe_data and self.draft.recipe_data == source.log.sha256
        return bool(self.example is source.study or self.recipe or is_recipes_own)

    def _resuming(self, project: ProjectLog) -> "Work":
        view, recipe = project.archive.manifest.view, project.archive.recipe
        draft = Draft.of(recipe)
        if draft.chosen_procedure.has_levels:  # the slider was at hand when it was saved
            draft.set_level(draft.level.value, Origin.DRAGGED)
        return replace(
            self,
            draft=draft,
            settings=recipe.settings,
            recipe_warning=recipe.correction or self.recipe_warning,
            changes=recipe.changes,
            appearance=saved_view.appearance_of(view),
            node_table=saved_view.node_table_of(view),
            annotated={Shown.REAL_NAMES: saved_view.annotations_of(view)},
            names_key=view.names_key or self.names_key,
        )

    def visiting(self, dataset: Dataset, draft: Draft) -> "Work":
        own = self.without_visit()
        visit = Visit(dataset, own.draft, own.settings, own.changes)
        return replace(own, visit=visit, draft=draft, changes=ChangeSettings())

    def without_visit(self) -> "Work":
        if not (visit := self.visit):
            return self
        kept = {shown: each for shown, each in self.annotated.items() if shown is not self.shown}
        own = replace(self, draft=visit.draft, settings=visit.settings, changes=visit.changes)
        return replace(own, visit=None, annotated=kept)
