"""What the Simulate page remembers."""

from dataclasses import dataclass, field

from netexplorer.inference.discovery import Discovery
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.shuffle_check import Shuffle
from netexplorer.simulation.study import Outcome, Study
from netexplorer.windows import Window


@dataclass
class StudyDraft:
    model: str = next(iter(MODELS))
    periods: list[str] = field(default_factory=lambda: ["100", "300", "500"])
    true_edges: list[str] = field(default_factory=lambda: ["30", "90", "150"])
    replications: int = 25
    seed: int = 0
    alpha: float = 0.1
    against: str = "periods"
    # By model, as each has its own defaults: "pi", "pairs" and its parameters.
    values: dict[str, dict[str, float]] = field(default_factory=dict)
    methods: dict[str, list[str]] = field(default_factory=dict)  # by model too, as they are named


@dataclass
class StudyRun:
    """Outcomes are added as they come, so a cancelled run keeps what it has."""

    study: Study
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def done(self) -> int:
        return sum(len(outcome.scores) for outcome in self.outcomes)

    @property
    def total(self) -> int:
        return self.study.replications * len(self.study.scenarios)


@dataclass
class PlanDraft:
    rate: float = 0.3
    duration: int | None = None
    start: int = 1
    others: int | None = None
    earlier: int | None = None
    rule: str | None = None
    window: Window | None = None  # the dates that the edge was last made to fill


@dataclass
class CheckRun:
    """A result, and its shuffles as they come."""

    real: Discovery
    seeds: range
    shuffles: list[Shuffle] = field(default_factory=list)


@dataclass
class Check:
    shuffles: int = 5
    seed: int = 0
    run: CheckRun | None = None
