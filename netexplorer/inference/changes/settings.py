"""What a user asks of a test for changes."""

from dataclasses import dataclass
from datetime import date

from netexplorer.errors import (
    NetExplorerError,
    is_number,
    is_whole,
    require_one_of,
    require_probability,
)

FACTORS = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0)
REACHES = (1, 2, 3, 6, 12)


@dataclass(frozen=True)
class ChangeSettings:
    """`netexplorer.changes` gives the meaning of each field. Dates are kept as they were typed."""

    at: str | None = None
    reach: int | None = None
    factor: float = 1.0
    relative: bool = False
    planned: bool = False
    window: str | None = None
    alpha: float = 0.1

    def __post_init__(self) -> None:
        require_probability("The false discovery rate α", self.alpha)
        require_one_of("relative", self.relative, (True, False))
        require_one_of("planned", self.planned, (True, False))
        if isinstance(self.at, date) or is_whole(self.at):
            object.__setattr__(self, "at", str(self.at))
        if not isinstance(self.at, str | None):
            raise NetExplorerError('Give the date as text, such as "2024-03-01", or as a step.')
        if not isinstance(self.window, str | None):
            raise NetExplorerError('Give the window as text, such as "2024-01-01..2024-06-30".')
        if not (is_number(self.factor) and FACTORS[0] <= self.factor <= FACTORS[-1]):
            raise NetExplorerError(
                f"The factor is {self.factor!r}, but must lie from 1 to 10. "
                "2 asks for ties that at least halved or doubled."
            )
        if self.reach is not None and not (is_whole(self.reach) and self.reach in REACHES):
            raise NetExplorerError(
                f"The reach is {self.reach!r}, but must be one of {', '.join(map(str, REACHES))}. "
                "Leave it out to compare all that came before with all that came after."
            )
        self._check_plan()

    def _check_plan(self) -> None:
        if self.planned and self.at is None:
            raise NetExplorerError(
                "A planned test needs the date that was fixed beforehand. Give that date."
            )
        if self.window is not None and not self.planned:
            raise NetExplorerError(
                "A window goes only with a planned test. If its dates were fixed before looking "
                "at the data, say that it is planned; otherwise choose a reach."
            )
        if self.window is not None and self.reach is not None:
            raise NetExplorerError("A window and a reach both set the sides. Give only one.")

    @property
    def least_factor(self) -> float:
        """`factor`, rounded up to one that is tested."""
        return min(factor for factor in FACTORS if factor >= self.factor)
