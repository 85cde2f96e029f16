"""One thing that an analyst decides. Its flag, keyword, control and recipe entry come from here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, require_one_of, require_probability

# By name. A parameter's functions see those that its question lists before it.
Values = Mapping[str, Any]
AUTO = "auto"


class ClashError(NetExplorerError):
    """A value that is sound by itself does not go with the others."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Parameter:
    name: str
    title: str  # the control's label
    noun: str  # opens a sentence: "The noise level π"
    help: str  # beside the control
    flag_help: str  # in ASCII, which every terminal shows
    metavar: str | None = None

    kind: type = float  # or int, bool, str, or tuple for a list of numbers
    choices: Mapping[str, str] = field(default_factory=dict)  # each with its title
    default: Any = None  # or a function of the earlier values
    # Returns the value as a plain Python one, or raises the cause and the cure.
    check: Callable[[Any, Values], Any] = lambda value, earlier: value
    # Why it has no meaning beside the earlier values; empty where it applies.
    unfit: Callable[[Values], str] = lambda earlier: ""
    # The values that a log offers, each with its title. With none, there is no control.
    offered: Callable[[Activity], Mapping[str, str]] | None = None
    has_control: bool | Callable[[Values], bool] = True
    belongs_to_log: bool = False  # the app does not carry its value over to another log
    may_be_auto: bool = False  # a caller may leave it to `opening_level`
    is_advanced: bool = False  # its control is folded away

    def is_shown(self, earlier: Values) -> bool:
        has_control = self.has_control(earlier) if callable(self.has_control) else self.has_control
        return has_control and not self.unfit(earlier)

    def default_after(self, earlier: Values) -> Any:
        return self.default(earlier) if callable(self.default) else self.default

    def checked(self, value: Any, earlier: Values) -> Any:
        if self.choices:
            require_one_of(self.noun, value, self.choices)
        if reason := self.unfit(earlier):
            raise ClashError(reason)
        return self.check(value, earlier)


def _checked_alpha(alpha: Any, earlier: Values) -> float:
    require_probability(ALPHA.noun, alpha)
    return float(alpha)


ALPHA: Parameter = Parameter(
    name="alpha",
    title="False discovery rate (α)",
    noun="The false discovery rate α",
    help="The share of false edges that you accept, on average. Lower is stricter.",
    flag_help="the false discovery rate (0.1)",
    default=0.1,
    check=_checked_alpha,
)
