"""What a λ rule is, and the bet that a forecast implies."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from netexplorer.arrays import Floats, Ints

Cells = slice | Ints


class Rule(Protocol):
    """One way to bet on one Activity, given as logs of the factors 1 + λ(X - π).

    The λ of a period may depend on earlier periods only.
    """

    def before_arrival(self, until: Ints) -> Floats:
        """Summed over the periods before `until`, for a pair that has not yet been active."""

    def active(self, cells: Cells) -> Floats:
        """In the cells' own periods."""

    def silent(self, cells: Cells, until: Ints) -> Floats:
        """Summed over the silent periods after each cell and before `until`."""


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
