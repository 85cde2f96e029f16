"""The periodic rule's cycle as typed, and ready-made ones."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from netexplorer.calendar import DAY, HOUR, Calendar, Period
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.ever.rules.base import bet
from netexplorer.inference.settings import Settings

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

    def follow(self, calendar: Calendar, length: int, pi: float) -> None:
        values = [*self.values, *[self._usual(pi)] * length][:length]
        self.values = calendar.realigned(values, self.names)
        names = calendar.cycle_names(length)
        self.labels = list(names) or [f"Position {at + 1}" for at in range(length)]
        self.names = names or self.names

    def _usual(self, pi: float) -> float:
        rate = float(f"{min(10 * pi, (1 + pi) / 2):.3g}")
        return rate if self.as_rates else float(f"{_bets([rate], Settings(pi))[0]:.4g}")

    def use_preset(self, calendar: Calendar, preset: Preset, pi: float) -> None:
        """The usual value in the preset's positions, and no bet in the others."""
        self.follow(calendar, preset.length(calendar), pi)
        self.values = [self._usual(pi) if preset.covers(name) else 0.0 for name in self.names]

    def fill_down(self, positions: Sequence[int]) -> None:
        """Copies the first one's value to the rest."""
        for position in positions[1:]:
            self.values[position] = self.values[positions[0]]

    def convert(self, as_rates: bool, settings: Settings) -> None:
        pi = settings.level
        rates = [min(pi + value * pi * (1 - pi), 1.0) for value in self.values]
        exact, most = (rates, 1) if as_rates else (_bets(self.values, settings), settings.max_bet)
        self.values = [min(float(f"{value:.4g}"), most) for value in exact]
        self.as_rates = as_rates

    def lambdas(self, settings: Settings) -> tuple[float, ...]:
        for label, value in zip(self.labels, self.values, strict=True):
            if self.as_rates and not 0 <= value <= 1:
                raise NetExplorerError(
                    f"The expected rate for {label} is {value:g}, but it is a chance: "
                    "use a number from 0 to 1."
                )
            if not self.as_rates:
                settings.checked_bet(f"λ for {label}", value)
        return tuple(_bets(self.values, settings) if self.as_rates else self.values)


def _bets(rates: list[float], settings: Settings) -> list[float]:
    """Rounded, as a recipe brings them back into the editor."""
    exact = bet(np.array(rates), settings.level, settings.max_bet)
    return [min(float(f"{value:.6g}"), settings.max_bet) for value in exact]
