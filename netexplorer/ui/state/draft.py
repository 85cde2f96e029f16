"""The settings as typed. Unlike Settings they may be invalid, and they remember hidden fields."""

from dataclasses import dataclass, field
from enum import Enum, auto

from netexplorer.calendar import Period
from netexplorer.export.recipe import Recipe
from netexplorer.inference.questions.ever.baselines import BASELINES
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.procedures.base import Procedure
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.settings import Settings
from netexplorer.ui.state.cycle import Cycle

EXPLORING = next(name for name, procedure in PROCEDURES.items() if procedure.has_levels)


class Origin(Enum):
    DEFAULT = auto()
    SUGGESTED = auto()  # from the results, until the log is read anew
    DRAGGED = auto()  # with the results in sight, until another log is opened
    TYPED = auto()  # for the log that was open, until another one is explored
    STATED = auto()  # typed beforehand, or from a recipe: it stays


@dataclass(frozen=True)
class Level:
    """A baseline's π or ratio, and where it came from."""

    value: float
    origin: Origin = Origin.STATED

    @property
    def is_from_results(self) -> bool:
        return self.origin in (Origin.SUGGESTED, Origin.DRAGGED)


@dataclass
class Draft:
    levels: dict[str, Level] = field(default_factory=dict)  # by baseline
    alpha: float = Settings.alpha
    procedure: str = EXPLORING
    baseline: str = Settings.baseline
    rule: str | None = None  # the procedure's own, until the user picks one
    cap: float | None = None
    weights: str = "arrival"
    randomised: bool = False
    seed: int = 0
    cycle: Cycle = field(default_factory=Cycle)
    earlier_cycles: dict[Period, Cycle] = field(default_factory=dict)

    @classmethod
    def of(cls, recipe: Recipe) -> "Draft":
        draft, lambdas = cls.stating(recipe.settings), recipe.settings.lambdas
        draft.cycle = Cycle(list(lambdas or ()), not lambdas, names=recipe.cycle)
        return draft

    @classmethod
    def stating(cls, settings: Settings) -> "Draft":
        return cls(
            levels={settings.baseline: Level(settings.asked_level)},
            alpha=settings.alpha,
            procedure=str(settings.procedure),
            baseline=settings.baseline,
            rule=None if settings.rule == settings.chosen_procedure.rule else settings.rule,
            cap=settings.cap,
            weights=cls.weights if settings.chosen_procedure.has_levels else str(settings.weights),
            randomised=settings.randomize is not None,
            seed=settings.randomize or 0,
        )

    @property
    def level(self) -> Level:
        default = Level(Settings(baseline=self.baseline).asked_level, Origin.DEFAULT)
        return self.levels.get(self.baseline, default)

    def set_level(self, value: float, origin: Origin) -> None:
        self.levels[self.baseline] = Level(value, origin)

    def forget_levels(self, *origins: Origin) -> None:
        self.levels = {name: own for name, own in self.levels.items() if own.origin not in origins}

    @property
    def has_own_bets(self) -> bool:
        """Whether the baseline leaves no choice of procedure or rule."""
        return BASELINES[self.baseline].needs_levels

    @property
    def procedure_in_force(self) -> str:
        return BASELINES[self.baseline].procedure if self.has_own_bets else self.procedure

    @property
    def chosen_procedure(self) -> Procedure:
        return PROCEDURES[self.procedure_in_force]

    @property
    def rule_in_force(self) -> str:
        return self.rule or self.chosen_procedure.rule

    @property
    def needs_cycle(self) -> bool:
        rule = self.rule_in_force
        return RULES[rule].takes_lambdas and rule in self.chosen_procedure.rules

    def use_cycle_for(self, period: Period) -> None:
        """A week of days means nothing in hours, so each length of period has its own cycle."""
        if self.cycle.period not in (None, period):
            self.cycle = self.earlier_cycles.get(period, Cycle())
        self.cycle.period = period
        self.earlier_cycles[period] = self.cycle

    def settings(self) -> Settings:
        """Without the fields that the sidebar hides."""
        level, procedure = self.level.value, self.chosen_procedure
        if self.has_own_bets:
            return Settings(alpha=self.alpha, baseline=self.baseline).at_level(level)
        cap = None if procedure.has_levels else self.cap
        plain = Settings(level, self.alpha, cap=cap)
        lambdas = self.cycle.lambdas(plain) if self.needs_cycle else None
        seed = self.seed if self.randomised and procedure.can_be_randomised else None
        weights = self.weights if self.weights in procedure.weights else None
        rule = self.rule_in_force
        return Settings(level, self.alpha, self.procedure, rule, lambdas, cap, weights, seed)
