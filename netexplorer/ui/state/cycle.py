"""The periodic rule's cycle as typed, and ready-made ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from netexplorer.calendar import DAY, HOUR, Calendar, Period
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.ever.rules.base import Bets, bet

LONGEST_CYCLE = 700  # a week of quarter hours


@dataclass(frozen=True)
class Preset:
    """Monday to Friday, between two times of day."""

    title: str
    longest_period: int  # in seconds
    hours: tuple[str, str] = ("00:00", "24:00")

    @property
    def words(self) -> str:
        hours = ", {} to {}".format(*self.hours) if self.longest_period < DAY else ""
        return f"from Monday to Friday{hours}"

    def length(self, calendar: Calendar) -> int:
        """The periods in a week; 0 if this calendar cannot tell the preset's from the rest."""
        length = 7 * DAY // calendar.period.size
        fits = calendar.period.size <= self.longest_period and length <= LONGEST_CYCLE
        return length if fits and calendar.cycle_names(length) else 0

    def covers(self, name: str) -> bool:
        """For a position's name, such as "Mon" or "Mon 09:00"."""
        day, _, time = name.partition(" ")
        return day not in ("Sat", "Sun") and self.hours[0] <= (time or "00:00") < self.hours[1]


PRESETS = (Preset("Weekdays", DAY), Preset("Office hours", 4 * HOUR, ("08:00", "18:00")))


@dataclass
class Cycle:
    """The periodic rule: for each position an expected rate, or a λ."""

    values: list[float] = field(default_factory=list)
    as_rates: bool = True
    labels: list[str] = field(default_factory=list)  # as shown
    names: tuple[str, ...] = ()  # on the last calendar that had names for the positions
    period: Period | None = None  # what one position lasts; unknown until there is data
    beyond: list[float] = field(default_factory=list)  # those that a shorter cycle has cut off
    # By position: the value that a switch between rates and λ made, and the one that it replaced.
    converted: dict[int, tuple[float, float]] = field(default_factory=dict)
    converted_under: Bets | None = None

    def follow(self, calendar: Calendar, length: int, pi: float) -> None:
        typed = [*self.values, *self.beyond]
        values, self.beyond = [*typed, *[self._usual(pi)] * length][:length], typed[length:]
        self.values = calendar.realigned(values, self.names)
        names = calendar.cycle_names(length)
        self.labels = list(names) or [f"Position {at + 1}" for at in range(length)]
        self.names = names or self.names

    def _usual(self, pi: float) -> float:
        rate = float(f"{min(10 * pi, (1 + pi) / 2):.3g}")
        return rate if self.as_rates else float(f"{_bets([rate], Bets(pi))[0]:.4g}")

    def use_preset(self, calendar: Calendar, preset: Preset, pi: float) -> None:
        """The usual value in the preset's positions, and no bet in the others."""
        self.follow(calendar, preset.length(calendar), pi)
        self.values = [self._usual(pi) if preset.covers(name) else 0.0 for name in self.names]

    def fill_down(self, positions: Sequence[int]) -> None:
        """Copies the first one's value to the rest."""
        for position in positions[1:]:
            self.values[position] = self.values[positions[0]]

    def convert(self, as_rates: bool, terms: Bets) -> None:
        """Raises if a value is invalid, since it has no counterpart. A value that was not edited
        since the last switch comes back exactly as it was typed."""
        typed = [*self.values, *self.beyond]
        self._check(typed, terms)
        rates = [terms.pi + value * terms.pi * (1 - terms.pi) for value in typed]
        exact, most = (rates, 1) if as_rates else (_bets(typed, terms), terms.max_bet)
        made = [min(float(f"{value:.4g}"), most) for value in exact]
        if terms == self.converted_under:
            for at, (shown, before) in self.converted.items():
                made[at] = before if typed[at] == shown else made[at]
        self.converted = dict(enumerate(zip(made, typed, strict=True)))
        self.values, self.beyond = made[: len(self.values)], made[len(self.values) :]
        self.as_rates, self.converted_under = as_rates, terms

    def lambdas(self, terms: Bets) -> tuple[float, ...]:
        self._check(self.values, terms)
        return tuple(_bets(self.values, terms) if self.as_rates else self.values)

    def _check(self, values: list[float], terms: Bets) -> None:
        for at, value in enumerate(values):
            label = self.labels[at] if at < len(self.labels) else f"position {at + 1}"
            if at >= len(self.values):
                label += " (lengthen the cycle to see it)"
            if not self.as_rates:
                terms.checked(f"λ for {label}", value)
            elif not 0 <= value <= 1:
                raise NetExplorerError(
                    f"The expected rate for {label} is {value:g}, but it is a chance: "
                    "use a number from 0 to 1."
                )


def _bets(rates: list[float], terms: Bets) -> list[float]:
    """Rounded, as a recipe brings them back into the editor."""
    exact = bet(np.array(rates), terms.pi, terms.max_bet)
    return [min(float(f"{value:.6g}"), terms.max_bet) for value in exact]
