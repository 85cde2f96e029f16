"""Was a pair in touch more than the two's activity explains, at some point?"""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, is_number
from netexplorer.inference.evidence.trajectory import Evidence, Strip, Trace, is_active
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.ever.baselines.activity import ActivityProcesses
from netexplorer.inference.questions.ever.baselines.base import Processes
from netexplorer.inference.questions.ever.frequent import BASELINE, PROCEDURE
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.procedures.explore import EXPLORE, Exploration
from netexplorer.inference.questions.levels import Levels, NumberStyle
from netexplorer.inference.questions.parameter import ALPHA, ClashError, Parameter, Values
from netexplorer.words import periods_noun, roughly


class Preferences(Exploration):
    @property
    def processes(self) -> Processes:
        return ActivityProcesses(self.activity)

    @property
    def bets_key(self) -> Hashable:
        return "activity"

    @property
    def null(self) -> str:
        return (
            "its rate of contact in a period, given the past and everyone's number of partners in "
            f"that period, never exceeded {self.asked.level:g} times the rate that the two's "
            "activity explains"
        )

    @property
    def method(self) -> str:
        return super().method.format(bets="e-processes")

    @property
    def details(self) -> dict[str, str]:
        return {"Weights": "open"}

    def _trace(self, pair: int, evidence: Evidence) -> Trace:
        contacts, expected = is_active(self.activity, pair), evidence.more["expected"]
        return replace(
            super()._trace(pair, evidence),
            strip=Strip("contacts", np.cumsum(contacts), np.cumsum(expected), "expected"),
            strip_key="Below are the contacts so far, with those expected shaded.",
        )

    def facts(self, pair: int) -> str:
        activity = self.activity
        if activity.source[pair] == activity.target[pair]:
            return "Messages to oneself are not tested against activity."
        more, contacts = self.evidence(pair).more, activity.active_periods[pair]
        expected, allowed = more["expected"].sum(), more["noise_level"].sum()
        facts = (
            f"Active {periods_noun(activity.calendar.period)}: {contacts:,}. The two's activity "
            f"explains about {roughly(expected)}."
        )
        if self.is_found[pair]:
            return facts
        if contacts <= round(expected):
            return f"{facts} People this busy would be in touch as often by chance."
        if contacts <= allowed:
            ratio = self.asked.level
            return f"{facts} At the ratio {ratio:g}, as many as {roughly(allowed)} count as chance."
        return f"{facts} That is more, but not by enough to rule out chance among so many pairs."

    def advice(self, with_flags: bool) -> list[str]:
        return [
            "Small, dense logs give little here: where everybody meets everybody, activity "
            "explains most contact. A fixed rate still shows who is often in touch.",
            *super().advice(with_flags),
        ]


def _checked_ratio(ratio: Any, earlier: Values) -> float:
    lowest, *_, highest = RATIOS.values
    if not (is_number(ratio) and lowest <= ratio <= highest):
        raise NetExplorerError(
            f"The ratio is {ratio if is_number(ratio) else repr(ratio)}, but must be a number from "
            f"{lowest:g} to {highest:g}. Try 2, for twice as often as activity explains."
        )
    return float(ratio)


def _claim(ratio: float, activity: Activity) -> str:
    if ratio == 1:
        return "more than their activity explains"
    return f"more than {ratio:g} times as often as their activity explains"


def _words(ratio: float, activity: Activity) -> str:
    return "more than expected" if ratio == 1 else f"more than {ratio:g} times as often as expected"


RATIO = Parameter(
    name="ratio",
    title="Ratio",
    noun="A ratio",
    help="How many times as often as their activity explains the two must have been in touch. "
    "Higher is stricter.",
    flag_help="how many times as often as activity explains (2)",
    default=2.0,
    check=_checked_ratio,
)
RATIOS: Levels = Levels(
    parameter=RATIO,
    name="ratio",
    symbol="Ratio",
    values=(1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 200.0, 500.0, 1e3),
    claim=_claim,
    words=_words,
    short=lambda ratio, activity: f"{ratio:g}×",
    style=lambda activity: NumberStyle("> %g× expected"),
    least_telling=lambda activity: 2,
)


def _only_explore(procedure: str, earlier: Values) -> str:
    if PROCEDURES[procedure] is not EXPLORE:
        raise ClashError(
            f"{PROCEDURES[procedure].title} tests every pair against one fixed rate, so it cannot "
            "use the activity baseline. Choose the procedure explore, or the rate baseline."
        )
    return procedure


_OWN_BETS = "it sets its own bets"
PREFERRED = Question(
    id="preferred",
    title="more than their activity explains",
    suits="Who prefers whom. Two people who are simply busy make no edge.",
    label="the activity baseline",
    asked_with={"question": "ever", "baseline": "activity"},
    levels=RATIOS,
    parameters=(
        BASELINE,
        RATIO,
        ALPHA,
        replace(PROCEDURE, default="explore", check=_only_explore, has_control=False),
    ),
    refuses={
        "pi": "each pair gets its own noise level, and the ratio says how strict to be",
        "rule": _OWN_BETS,
        "lambdas": _OWN_BETS,
        "cap": _OWN_BETS,
        "weights": "it always uses open weights",
        "randomize": "nothing in it is drawn at random",
    },
    procedure=lambda values: EXPLORE,
    answer=Preferences,
    discounts_activity=True,
)
