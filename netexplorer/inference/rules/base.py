"""What a λ rule is, and the bet that a forecast implies."""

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


def bet(forecast: Any, pi: float, cap: float) -> Floats:
    """The λ that grows evidence fastest if the forecast chance is right."""
    return np.clip((forecast - pi) / (pi * (1 - pi)), 0, cap)
