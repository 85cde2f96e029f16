"""A question as it was asked: its values, and the procedure that they name."""

from collections.abc import Collection
from dataclasses import dataclass
from math import isclose
from typing import Any

from netexplorer.inference.questions.levels import Levels
from netexplorer.inference.questions.parameter import Values

WHOLE_SET = (
    "The guarantee is for the whole set of edges, under settings chosen beforehand. It does not "
    "carry over to a filtered part, to several procedures combined, or to the best of many tries."
)


@dataclass(frozen=True, kw_only=True)
class Procedure:
    """A way to select pairs, and what it promises."""

    title: str
    title_note: str = ""  # follows the title where a result is stated: " (seed 7)"
    note: str = ""  # what it does, for someone choosing
    method: str  # for a methods paragraph
    scope: str = WHOLE_SET  # what the guarantee covers, and what may be changed after looking
    short_scope: str = "the guarantee needs settings chosen before looking"
    condition: str = ""  # what the guarantee needs, if anything
    dependence: str = "any dependence"
    warning: str = ""
    is_extension: bool = False  # this project's, not the paper's

    uses_e_values: bool = True
    has_levels: bool = False  # it tests all levels at once, so each edge has a strength
    has_dates: bool = True  # an edge can be confirmed before the log ends
    covers_later_data: bool = False  # one may look again as the log grows


@dataclass(frozen=True)
class Asked:
    values: Values
    levels: Levels
    procedure: Procedure
    stated: Collection[str]  # the others are defaults

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def alpha(self) -> float:
        return float(self["alpha"])

    @property
    def asked_level(self) -> float:
        return float(self[self.levels.parameter.name])

    @property
    def level(self) -> float:
        """The one that is tested. A procedure with levels rounds up to the next."""
        rounded = self.levels.rounded_up(self.asked_level) if self.procedure.has_levels else None
        return rounded or self.asked_level

    @property
    def rounding_notice(self) -> str:
        """What to tell the user if `level` is not the one asked for; otherwise empty."""
        if isclose(self.level, self.asked_level, rel_tol=1e-9):
            return ""
        return (
            f"The {self.levels.name} was rounded up from {self.asked_level:g} to "
            f"{self.level:g}, the next level that is tested."
        )
