"""The settings as typed. Unlike Settings they may be invalid, and they remember hidden fields."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from netexplorer.calendar import Period
from netexplorer.errors import NetExplorerError
from netexplorer.export.recipe import Recipe
from netexplorer.inference.questions.asked import Procedure
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.dates import WINDOW
from netexplorer.inference.questions.ever.frequent import LAMBDAS
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.questions.parameter import Parameter, Values
from netexplorer.inference.questions.registry import DEFAULT_QUESTION, QUESTIONS, all_parameters
from netexplorer.inference.settings import Settings
from netexplorer.ui.state.cycle import Cycle

# Where the app opens on another value than the command line does.
OPENING = {"procedure": "explore"}


class Origin(Enum):
    DEFAULT = auto()
    SUGGESTED = auto()  # from the results, until the log is read anew
    DRAGGED = auto()  # with the results in sight, until another log is opened
    TYPED = auto()  # for the log that was open, until another one is explored
    STATED = auto()  # typed beforehand, or from a recipe: it stays


@dataclass(frozen=True)
class Level:
    """A question's level, and where it came from."""

    value: float
    origin: Origin = Origin.STATED

    @property
    def is_from_results(self) -> bool:
        return self.origin in (Origin.SUGGESTED, Origin.DRAGGED)


@dataclass
class Draft:
    question: str = DEFAULT_QUESTION.id
    levels: dict[str, Level] = field(default_factory=dict)  # by question
    # By parameter. One that is missing follows its default, until the user picks a value.
    values: dict[str, Any] = field(default_factory=OPENING.copy)
    switched_off: dict[str, Any] = field(default_factory=dict)  # what each had when it was on
    recipe_data: str = ""  # the SHA-256 of the log that its recipe was saved with
    cycle: Cycle = field(default_factory=Cycle)
    earlier_cycles: dict[Period, Cycle] = field(default_factory=dict)
    has_moved_dates: bool = False  # with this log's results in sight

    @classmethod
    def of(cls, recipe: Recipe) -> "Draft":
        draft, lambdas = cls.stating(recipe.settings), recipe.settings.lambdas
        draft.cycle = Cycle(list(lambdas or ()), not lambdas, names=recipe.cycle)
        draft.recipe_data = recipe.sha256
        return draft

    @classmethod
    def stating(cls, settings: Settings) -> "Draft":
        question, values = settings.chosen_question, settings.values
        draft = cls(question.id, {question.id: Level(settings.asked_level)})
        for parameter in question.parameters:
            name = parameter.name
            is_chosen = name in OPENING or values[name] != parameter.default_after(values)
            if is_chosen and parameter not in (question.levels.parameter, LAMBDAS):
                draft.values[name] = values[name]
        return draft

    @property
    def chosen_question(self) -> Question:
        return QUESTIONS[self.question]

    @property
    def chosen_procedure(self) -> Procedure:
        return self.chosen_question.procedure(self.in_force)

    @property
    def level(self) -> Level:
        default = Level(self.chosen_question.levels.parameter.default, Origin.DEFAULT)
        return self.levels.get(self.question, default)

    def set_level(self, value: float, origin: Origin) -> None:
        self.levels[self.question] = Level(value, origin)

    def forget_levels(self, *origins: Origin) -> None:
        self.levels = {name: own for name, own in self.levels.items() if own.origin not in origins}

    @property
    def belonging_to_log(self) -> list[Parameter]:
        """Those with a value that would mean something else in another log."""
        return [
            p for p in all_parameters().values() if p.belongs_to_log and self.values.get(p.name)
        ]

    def leave_log(self) -> None:
        for parameter in self.belonging_to_log:
            del self.values[parameter.name]

    @property
    def in_force(self) -> dict[str, Any]:
        """The chosen question's values. One that is on show counts as it was typed, however bad."""
        question, values = self.chosen_question, dict[str, Any]()
        typed = self.values | {question.levels.parameter.name: self.level.value}
        for parameter in question.parameters:
            name, value = parameter.name, typed.get(parameter.name)
            if not parameter.is_shown(values):
                value = question.asked_with.get(name, _if_it_fits(parameter, value, values))
            values[name] = parameter.default_after(values) if value is None else value
        return values

    @property
    def controls(self) -> list[Parameter]:
        """The parameters that the sidebar shows, besides the level."""
        question, values = self.chosen_question, self.in_force
        shown = (each for each in question.parameters if each.is_shown(values))
        return [each for each in shown if each is not question.levels.parameter]

    def value(self, name: str) -> Any:
        return self.in_force[name]

    def set(self, name: str, value: Any) -> None:
        """A value that is merely shown again stays a default."""
        if value != self.in_force.get(name):
            self.values[name] = value

    def move_dates(self, window: str | None) -> None:
        self.values[WINDOW.name], self.has_moved_dates = window, True

    def switch(self, name: str, is_on: bool, first_value: Any) -> None:
        """For a parameter that may be left out."""
        if is_on and self.values.get(name) is None:
            self.values[name] = self.switched_off.pop(name, first_value)
        elif not is_on and self.values.get(name) is not None:
            self.switched_off[name] = self.values.pop(name)

    def explored(self, question: str) -> "Draft":
        """Another question, under a procedure with levels. It shares this draft's levels."""
        other = Draft(question, self.levels, self.values | OPENING)
        for parameter in other.controls:
            if parameter.choices:
                name = parameter.name
                other.values[name] = _if_it_fits(parameter, other.value(name), other.in_force)
        return other

    @property
    def bets(self) -> Bets:
        """The checked π and cap, from which the cycle's λ follow."""
        plain = Settings(self.level.value, cap=self.value("cap"))
        return Bets(plain.level, plain.cap)

    def use_cycle_for(self, period: Period) -> None:
        """A week of days means nothing in hours, so each length of period has its own cycle."""
        if self.cycle.period not in (None, period):
            self.cycle = self.earlier_cycles.get(period, Cycle())
        self.cycle.period = period
        self.earlier_cycles[period] = self.cycle

    def settings(self) -> Settings:
        values = {**self.chosen_question.asked_with, **self.in_force}
        if LAMBDAS in self.controls:
            values[LAMBDAS.name] = self.cycle.lambdas(self.bets) if self.cycle.values else ()
        return Settings(**values)


def _if_it_fits(parameter: Parameter, value: Any, earlier: Values) -> Any:
    try:
        return None if value is None else parameter.checked(value, earlier)
    except NetExplorerError:
        return None
