"""What an edge must exceed: the levels that are tested, and each of them in words."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, require_probability
from netexplorer.inference.background import background_rate
from netexplorer.inference.questions.parameter import Parameter, Values
from netexplorer.words import periods_noun

# Below this, 1 - π·(1/π - 0.01) is lost to rounding.
SMALLEST_PI = 1e-10
# The background is an estimate, and a level should be above it all the same.
_MARGIN = 1.1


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


class Floor(NamedTuple):
    """The lowest level that says much of a log. No result opens below it."""

    level: float
    why: str  # ends "A lower level says little, because ..."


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
    floor: Callable[[Activity], Floor]
    trifling: Callable[[Activity], float] = lambda activity: 0.0  # shown only for want of more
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


def rate_floor(activity: Activity) -> Floor:
    background, once = background_rate(activity), 1 / activity.n_periods
    if _MARGIN * background > once:
        often = _once_in(background, activity)
        return Floor(_MARGIN * background, f"even this log's quieter pairs are in touch {often}")
    length = activity.calendar.period.span(activity.n_periods)
    return Floor(once, f"the log lasts only {length}, so one stray contact is already more")


def _caution(pi: float, activity: Activity) -> str:
    floor = rate_floor(activity)
    if pi >= min(floor.level, RATES.values[-1]):
        return ""
    return f"An edge at so low a level says little, because {floor.why}."


PI: Parameter = Parameter(
    name="pi",
    title="Noise level (π)",
    noun="The noise level π",
    help="The highest chance of contact in one period that you would still call noise. Higher is "
    "stricter.",
    flag_help="the noise level: a chance per period (0.01); with explore also auto",
    default=0.01,
    may_be_auto=True,
    check=_checked_pi,
)
RATES: Levels = Levels(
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
    floor=rate_floor,
    caution=_caution,
)
