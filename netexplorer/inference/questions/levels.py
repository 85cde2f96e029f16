"""What an edge must exceed: the levels that are tested, and each of them in words."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, require_probability
from netexplorer.inference.questions.parameter import Parameter, Values
from netexplorer.words import periods_noun

# Below this, 1 - π·(1/π - 0.01) is lost to rounding.
SMALLEST_PI = 1e-10


class NumberStyle(NamedTuple):
    """How a table shows figures, which still sort as numbers."""

    printf: str
    factor: float = 1

    @property
    def has_words(self) -> bool:
        return " " in self.printf

    def text(self, value: float) -> str:
        """For a style that `has_words`. Python's own % knows no thousands separator."""
        spec = re.search(r"%([,.\d]*[gf])", self.printf)
        assert spec is not None
        figure = format(self.factor * value, spec[1])
        return self.printf.replace(spec[0], figure, 1).replace("%%", "%")


@dataclass(frozen=True, kw_only=True)
class Levels:
    parameter: Parameter  # the one that picks the level
    name: str  # inside a sentence: "noise level π"
    symbol: str  # before an equals sign
    values: tuple[float, ...]  # ascending: a higher level asks more of an edge

    claim: Callable[[float, Activity], str]  # ends "pairs in touch ..."
    words: Callable[[float, Activity], str]  # short enough for a slider
    short: Callable[[float, Activity], str]  # for the end of a scale
    style: Callable[[Activity], NumberStyle]
    # The lowest that says much. The app opens below it only for want of `enough_edges`.
    least_telling: Callable[[Activity], float]
    enough_edges: int = 20
    caution: Callable[[float, Activity], str] = lambda level, activity: ""

    def rounded_up(self, asked: float) -> float | None:
        """The lowest level that is not below this value, if there is one."""
        return next((level for level in self.values if level >= asked * (1 - 1e-9)), None)


def _checked_pi(pi: Any, earlier: Values) -> float:
    require_probability(PI.noun, pi)
    if pi < SMALLEST_PI:
        raise NetExplorerError(
            f"The noise level π is {pi}, too small to compute with. "
            f"Use at least {SMALLEST_PI:g}, with longer periods if need be."
        )
    return float(pi)  # in a NumPy float32, 1/π - 0.01 can round to 1/π


def _once_in(pi: float, activity: Activity) -> str:
    return f"once in {activity.calendar.period.span(1 / pi)}"


def _caution(pi: float, activity: Activity) -> str:
    is_far_below_once = pi * activity.n_periods < 0.1
    return (
        "At a level this low, a few contacts are enough for an edge." if is_far_below_once else ""
    )


PI: Parameter = Parameter(
    name="pi",
    title="Noise level (π)",
    noun="The noise level π",
    help="The highest chance of contact in one period that you would still call noise. Higher is "
    "stricter.",
    flag_help="the noise level: a chance per period (0.01)",
    default=0.01,
    check=_checked_pi,
)
RATES = Levels(
    parameter=PI,
    name="noise level π",
    symbol="π",
    values=(
        *(float(f"{digit}e{power}") for power in range(-6, -2) for digit in (1, 2, 5)),
        *(0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
    ),
    claim=lambda pi, activity: f"more often than {_once_in(pi, activity)}",
    words=lambda pi, activity: f"more than {_once_in(pi, activity)}",
    short=_once_in,
    style=lambda activity: NumberStyle(f"> %g%% of {periods_noun(activity.calendar.period)}", 100),
    least_telling=lambda activity: 1 / activity.n_periods,
    caution=_caution,
)
