"""Was a pair often in touch on average over chosen dates, or in each part of them?"""

from dataclasses import replace

import numpy as np

from netexplorer.inference.evidence.window_means import ContactMeans
from netexplorer.inference.questions.averaging import (
    NO_BETS_TO_SET,
    Averages,
    procedure_for,
    window_rates,
)
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.column import Column
from netexplorer.inference.questions.dates import PARTS, PLANNED, WINDOW
from netexplorer.inference.questions.levels import PI, RATES, NumberStyle
from netexplorer.inference.questions.parameter import ALPHA
from netexplorer.words import periods_noun, roughly


class ContactAverages(Averages):
    kind_of_means = ContactMeans
    measure = "chance of being active"
    strip_title = "contacts"

    def mean_in_words(self, mean: float) -> str:
        return f"once in {self.activity.calendar.period.span(1 / mean)}"

    @property
    def level_in_figures(self) -> str:
        return f"π = {self.asked.level:g}"

    @property
    def closeness_name(self) -> str:
        return f"{super().closeness_name} in the dates"

    def facts(self, pair: int) -> str:
        periods, noun = self.window.length, periods_noun(self.activity.calendar.period)
        contacts = self.window_rate(np.array([pair]))[0] * periods
        return (
            f"Active in {contacts:,.0f} of the {periods:,} {noun} in these dates. The level allows "
            f"about {roughly(self.asked.level * periods)}."
        )


_RATE = Column(
    name="window_rate",
    values=window_rates,
    title="In these dates",
    meaning="The share of the periods in the chosen dates in which the pair was active.",
    style=lambda answer: NumberStyle(
        f"%.3g%% of {periods_noun(answer.activity.calendar.period)}", 100
    ),
    cell_format="0.0%",
    is_main=True,
)
AVERAGE = Question(
    id="average",
    title="often, on average over chosen dates",
    suits="Who is in touch now, or was in some month or quarter. A burst at another time does not "
    "count.",
    label="the question average",
    asked_with={"question": "average", "parts": 1},
    levels=RATES,
    parameters=(PI, ALPHA, WINDOW, PLANNED, replace(PARTS, has_control=False)),
    refuses=NO_BETS_TO_SET | {"level": "its level is a share of the periods, which π sets"},
    procedure=procedure_for,
    answer=ContactAverages,
    columns=(_RATE,),
)
LASTING = replace(
    AVERAGE,
    id="lasting",
    title="often, throughout those dates",
    suits="Which ties last. An edge is above the level in each third of the dates, so one burst is "
    "not enough.",
    asked_with={"question": "average", "parts": 3},
    parameters=(PI, ALPHA, WINDOW, PLANNED, replace(PARTS, default=3)),
)
