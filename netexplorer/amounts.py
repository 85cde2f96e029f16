"""How much passed between each pair in each period, and in what unit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netexplorer.arrays import Floats, Ints

_LARGE = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))
_SINGULARS = {"people": "person"}


@dataclass(frozen=True)
class Unit:
    """What an amount counts. Only `column` is the user's own text."""

    name: str = ""  # after the figure, as in 30 minutes or 30 CHF; empty if the log does not say
    sign: str = ""  # before the figure, as in €30
    column: str = ""  # the heading of the log's column

    def words(self, amount: float) -> str:
        """Rounded for a sentence, as in €1.25 million or 12,300 people."""
        return self._with_unit(figure(amount))

    def exact(self, amount: float) -> str:
        """In full, as in €1,254,310.50."""
        is_shown_by_cents = amount == 0 or 1 <= amount < 1e15
        text = f"{amount:,.2f}".removesuffix(".00") if is_shown_by_cents else figure(amount)
        return self._with_unit(text)

    @property
    def title(self) -> str:
        """For an axis, a legend or a table's column."""
        unit = self.name or self.sign
        return f"Amount ({unit})" if unit else "Amount"

    def _with_unit(self, text: str) -> str:
        name = _SINGULARS.get(self.name, self.name.removesuffix("s")) if text == "1" else self.name
        return f"{self.sign}{text} {name}".rstrip()


MESSAGES = Unit("messages")


def figure(number: float) -> str:
    """Whole from 100 up to a million, and otherwise to three digits."""
    rounded = float(f"{number:.3g}")
    if rounded >= 1e15 or 0 < rounded < 1e-6:
        return f"{rounded:g}"
    if round(number) >= 1e6:
        size, word = next((size, word) for size, word in _LARGE if rounded >= size)
        return f"{rounded / size:g} {word}"
    return f"{number:,.0f}" if number >= 100 else np.format_float_positional(rounded, trim="-")


def without_float_dust(sums: Floats) -> Floats:
    """To 14 digits, so that a file says 0.3 and not 0.30000000000000004. Whole sums stay exact."""
    digits = 13 - np.floor(np.log10(np.maximum(sums, 1e-8)))
    scale = 10.0 ** digits.clip(min=0)
    return np.where(sums < 1e-8, sums, np.round(sums * scale) / scale)


@dataclass(frozen=True, eq=False)
class Amounts:
    """One amount for each cell of an Activity. None is negative.

    It is 0 only where the amounts are messages and a contact lasts on from an earlier period.
    """

    of_cell: Floats
    unit: Unit
    indptr: Ints

    @cached_property
    def of_pair(self) -> Floats:
        return np.add.reduceat(self.of_cell, self.indptr[:-1])

    @cached_property
    def total(self) -> float:
        return float(self.of_pair.sum())

    @cached_property
    def usual(self) -> float:
        """The median of the cells."""
        return float(np.median(self.of_cell)) if len(self.of_cell) else 0.0

    def of_periods(self, pair: int) -> Floats:
        """One for each of `Activity.periods_of(pair)`."""
        return self.of_cell[self.indptr[pair] : self.indptr[pair + 1]]
