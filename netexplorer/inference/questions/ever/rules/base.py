"""What a λ rule is told, its form for many levels, and the bet that a forecast implies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.errors import NetExplorerError, is_number


@dataclass(frozen=True)
class Bets:
    """What a rule is told: the noise level, and what the user has fixed."""

    pi: float
    cap: float | None = None
    lambdas: tuple[float, ...] | None = None
    waits_for_arrival: bool = False  # no bet may precede a weight that depends on the arrival

    @property
    def max_bet(self) -> float:
        """λ̄: no forecast bets more than this."""
        return default_cap(self.pi) if self.cap is None else self.cap

    def checked(self, what: str, value: Any) -> float:
        if not is_number(value):
            raise NetExplorerError(f"{what} is {value!r}, but must be a number, such as 1.5.")
        if not (0 <= value < 1 / self.pi and float(value) * self.pi < 1):
            raise NetExplorerError(
                f"{what} is {value}, but must be at least 0 and below 1/π = {1 / self.pi:.6g} "
                f"(π is {self.pi:g}). Change it, or lower π."
            )
        return float(value)


class Steps(Protocol):
    """log E at each cell less log E at its pair's cell before, as a sum of look-ups.

    At a pair's first cell the sum is ignored: nothing is bet until then.
    """

    @property
    def slots(self) -> list[Ints]:
        """For each table, every cell's place in it. These do not depend on π."""

    def tables(self, pi: float) -> list[Ints]:
        """In fixed point, for bets with the default cap."""


class Forecaster(Protocol):
    """A Rule that bets on a forecast, in the form that serves many values of π quickly."""

    def steps(self) -> Steps: ...

    def of_pair(self, pair: int, levels: Sequence[float]) -> Floats:
        """One pair's forecasts, by π and period; 0 up to and including its first active period."""


def default_cap(pi: float) -> float:
    return 1 / pi - 0.01


def bet(forecast: Any, pi: float, cap: float) -> Floats:
    """The λ that grows evidence fastest if the forecast chance is right."""
    return np.clip((forecast - pi) / (pi * (1 - pi)), 0, cap)
