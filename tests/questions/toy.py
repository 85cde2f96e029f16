"""A whole question in one file: was a pair often in touch, once the log had warmed up?"""

from functools import cached_property

import numpy as np

from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.inference.evidence.stakes import log_above
from netexplorer.inference.evidence.trajectory import Evidence, is_active
from netexplorer.inference.questions.answer import Answer, Verdict
from netexplorer.inference.questions.asked import Procedure
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.column import WHOLE, Column
from netexplorer.inference.questions.levels import PI, RATES
from netexplorer.inference.questions.parameter import ALPHA, Parameter


class WarmAnswer(Answer):
    @cached_property
    def contacts(self):
        activity = self.activity
        return np.bincount(activity.cell_pair, activity.cell_period >= self.asked["warm_up"])

    @property
    def log_bar(self):
        return np.log(self.activity.family_size / self.asked.alpha)

    @cached_property
    def ranking(self):
        return np.argsort(-self.contacts, kind="stable")

    @cached_property
    def found(self):
        return self.ranking[self.log_e(self.ranking) >= self.log_bar]

    def log_e(self, pairs):
        periods = self.activity.n_periods - self.asked["warm_up"]
        return log_above(self.contacts[pairs], periods, self.asked.level)

    def adjusted_p(self, ranked):
        return np.minimum(self.activity.family_size * np.exp(-self.log_e(ranked)), 1)

    def evidence(self, pair):
        counts = np.arange(self.activity.n_periods) >= self.asked["warm_up"]
        contacts = np.cumsum(is_active(self.activity, pair) & counts)
        return Evidence(log_above(contacts, np.cumsum(counts), self.asked.level), 1.0 * counts)

    def log_threshold(self, pair):
        return np.full(self.activity.n_periods, self.log_bar)

    def verdict(self, pair):
        return Verdict(self.log_e(pair), self.log_bar, self.activity.n_periods - 1)

    def closest_pair(self):
        return int(self.ranking[0])

    @property
    def when(self):
        return f"after a warm-up of {self.asked['warm_up']}"

    @property
    def null(self):
        return "it stayed cool"


def checked_warm_up(periods, earlier):
    if not is_whole(periods) or periods < 0:
        raise NetExplorerError("The warm-up must be a whole number of periods, such as 5.")
    return int(periods)


WARM_UP = Parameter(
    name="warm_up",
    title="Periods of warm-up",
    noun="The warm-up",
    help="These do not count.",
    flag_help="periods that do not count (5)",
    kind=int,
    default=5,
    check=checked_warm_up,
)
WARM = Question(
    id="warm",
    title="often, once warm",
    suits="For a log that starts slowly.",
    label="the warm question",
    asked_with={"question": "warm"},
    levels=RATES,
    parameters=(PI, ALPHA, WARM_UP),
    procedure=lambda values: Procedure(title="Bonferroni", method="Bonferroni", has_dates=False),
    answer=WarmAnswer,
    columns=(
        Column(
            name="warm_contacts",
            values=lambda answer, pairs: answer.contacts[pairs].astype(int),
            title="Contacts when warm",
            style=WHOLE,
            is_main=True,
        ),
    ),
)
