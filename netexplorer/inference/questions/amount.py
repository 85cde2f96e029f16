"""Did a large amount pass between a pair, on average over chosen dates?"""

from dataclasses import replace
from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats
from netexplorer.errors import NetExplorerError, is_number
from netexplorer.inference.evidence.trajectory import Evidence
from netexplorer.inference.evidence.window_means import AmountMeans
from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.averaging import (
    NO_BETS_TO_SET,
    Averages,
    procedure_for,
    window_rates,
)
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.column import Column, amount_style
from netexplorer.inference.questions.dates import PARTS, PLANNED, WINDOW
from netexplorer.inference.questions.levels import Floor, Levels, NumberStyle, rate_floor
from netexplorer.inference.questions.parameter import ALPHA, Parameter, Values
from netexplorer.words import periods_noun

_MOST_OF_IT = 0.9
_NEXT_TO_NOTHING = 0.005
# An amount that came in more periods than this is no one-off, however long the dates are.
_FEW_PERIODS = 10


class AmountAverages(Averages):
    kind_of_means = AmountMeans
    measure = "expected amount"
    strip_title = "amount"

    def mean_in_words(self, mean: float) -> str:
        return _per_period(mean, self.activity)

    @property
    def level_in_figures(self) -> str:
        return self.mean_in_words(self.asked.level)

    @property
    def closeness_name(self) -> str:
        return "the amount in the dates"

    @property
    def notices(self) -> list[str]:
        report = self.activity.report
        if not (report and report.likely_amounts):
            return super().notices
        unused = (
            "No column of amounts was chosen, so the amounts are numbers of messages. To use the "
            f"column {report.likely_amounts[0]}, choose it on the Data page, or with --amount."
        )
        return [unused, *super().notices]

    def evidence(self, pair: int) -> Evidence:
        evidence = super().evidence(pair)
        return replace(evidence, more={**evidence.more, "amount": self.means.series(pair)})

    def facts(self, pair: int) -> str:
        values, words = self.means.series(pair)[slice(*self.window)], self.activity.unit.words
        return (
            f"In these dates: {words(values.sum())}, in {np.count_nonzero(values):,} of "
            f"{len(values):,} {periods_noun(self.activity.calendar.period)}. The level allows "
            f"{words(self.asked.level * len(values))}."
        )

    def _doubt(self, values: Floats) -> str:
        shares = np.cumsum(np.sort(values)[::-1]) / values.sum()
        carrying = int(np.searchsorted(shares, _MOST_OF_IT)) + 1
        if carrying > min(_FEW_PERIODS, len(values) / 2):
            return super()._doubt(values)
        share = "all" if carrying == np.count_nonzero(values) else "nearly all"
        return (
            f"{share} of it came in {carrying} of {len(values):,} "
            f"{periods_noun(self.activity.calendar.period)}, too few to tell from a one-off"
        )


def _each_period(activity: Activity) -> str:
    period = activity.calendar.period
    if period.count > 1 or period.noun == "step":
        return f"per {period}"
    return "an hour" if period.unit == "hour" else f"a {period}"


def _per_period(amount: float, activity: Activity) -> str:
    return f"{activity.unit.words(amount)} {_each_period(activity)}"


def _floor(activity: Activity) -> Floor:
    """The usual amount, as often as the floor for contact."""
    level = rate_floor(activity).level * activity.amounts.usual
    return Floor(level, "stray contacts of this log's usual size would come to as much")


def _trifling(activity: Activity) -> float:
    """The pairs whose mean is below this carry next to nothing, all of them together."""
    totals = np.sort(activity.amounts.of_pair)
    negligible = np.searchsorted(np.cumsum(totals), _NEXT_TO_NOTHING * activity.amounts.total)
    return float(totals[negligible]) / activity.n_periods if len(totals) else 0.0


def _level_style(activity: Activity) -> NumberStyle:
    unit = activity.unit
    figure = f"{unit.sign}%,.10g {unit.name}".rstrip()
    return NumberStyle(f"> {figure} {_each_period(activity)}")


def _checked_level(level: Any, earlier: Values) -> float:
    if not (is_number(level) and 0 < level < np.inf):
        raise NetExplorerError(
            f"The level is {level if is_number(level) else repr(level)}, but must be a number "
            "above 0: the amount in one period that an edge exceeds on average, such as 1000."
        )
    return float(level)


def _rate_style(answer: Answer) -> NumberStyle:
    """Every edge's mean is above the level, however small the log's usual amount."""
    return amount_style(max(answer.activity.amounts.usual, answer.asked.level))


def _rate_title(answer: Answer) -> str:
    activity = answer.activity
    return f"{activity.unit.title if activity.has_amounts else 'Messages'} {_each_period(activity)}"


LEVEL = Parameter(
    name="level",
    title="Level (amount in one period)",
    noun="The level of the amount",
    help="The amount in one period that an edge must exceed on average, silent periods included. "
    "Higher is stricter.",
    flag_help="for the question amount: the mean amount in one period to exceed (1), or auto",
    metavar="L",
    default=1.0,
    may_be_auto=True,
    check=_checked_level,
)
AMOUNTS = Levels(
    parameter=LEVEL,
    name="level",
    symbol="Level",
    values=tuple(
        float(f"{digit}e{power}") for power in range(-4, 24) for digit in (1, 1.5, 2, 3, 5, 7)
    ),
    claim=lambda level, activity: f"for more than {_per_period(level, activity)}",
    words=lambda level, activity: f"more than {_per_period(level, activity)}",
    short=_per_period,
    style=_level_style,
    floor=_floor,
    trifling=_trifling,
)
_RATE = Column(
    name="window_rate",
    values=window_rates,
    title=_rate_title,
    meaning="The mean over the chosen dates, silent periods included.",
    style=_rate_style,
    cell_format="#,##0.00",
    is_main=True,
)
AMOUNT = Question(
    id="amount",
    title="for a large amount",
    suits="Where the money, minutes or tonnes go; without a column of amounts, the messages. A "
    "steady flow is confirmed, and a one-off is not.",
    label="the question amount",
    asked_with={"question": "amount"},
    levels=AMOUNTS,
    parameters=(LEVEL, ALPHA, WINDOW, PLANNED, PARTS),
    refuses=NO_BETS_TO_SET | {"pi": "the level says how large an amount must be"},
    procedure=procedure_for,
    answer=AmountAverages,
    columns=(_RATE,),
    weighs_amounts=True,
)
