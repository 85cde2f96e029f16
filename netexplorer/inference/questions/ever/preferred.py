"""Was a pair in touch more than the two's activity explains, at some point?"""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError, is_number, is_whole
from netexplorer.groupings import DOMAIN, Grouping, grouping_called
from netexplorer.inference.evidence.trajectory import Evidence, Strip, Trace, is_active
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.ever.baselines.activity import ActivityProcesses
from netexplorer.inference.questions.ever.baselines.base import Processes
from netexplorer.inference.questions.ever.frequent import BASELINE, PROCEDURE
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.procedures.explore import EXPLORE, Exploration
from netexplorer.inference.questions.levels import Floor, Levels, NumberStyle
from netexplorer.inference.questions.parameter import ALPHA, ClashError, Parameter, Values
from netexplorer.words import periods_noun, roughly

_LEAST_SAFE_RATIO = 2


class Preferences(Exploration):
    @cached_property
    def grouping(self) -> Grouping | None:
        within = self.asked[WITHIN.name]
        return grouping_called(within, self.activity.groupings) if within else None

    @property
    def processes(self) -> Processes:
        return ActivityProcesses(self.activity, self.grouping)

    @property
    def bets_key(self) -> Hashable:
        return "activity", self.grouping

    @property
    def claim(self) -> str:
        if not self.grouping:
            return super().claim
        cause = f"their activity and their groups (by {self.grouping.title}) explain"
        return f"{_more_than(self.asked.level)} {cause}, {self.when}"

    @property
    def null(self) -> str:
        partners, within = "number of partners", ""
        if self.grouping:
            partners += " in each group"
            within = f" among the contacts between their two groups, by {self.grouping.title}"
        return (
            f"its rate of contact in a period, given the past and everyone's {partners} in that "
            f"period, never exceeded {self.asked.level:g} times the rate that the two's activity "
            f"explains{within}"
        )

    @property
    def method(self) -> str:
        return super().method.format(bets="e-processes")

    @property
    def details(self) -> dict[str, str]:
        within = {"Within groups by": self.grouping.title} if self.grouping else {}
        return {"Weights": "open", **within}

    @property
    def notices(self) -> list[str]:
        notices = super().notices
        if self.asked.level < _LEAST_SAFE_RATIO:
            notices.append(
                "Below the ratio 2 the model of chance is strained: where a few people send or "
                "receive most messages, it can report edges that are only chance. Use 2 or more."
            )
        return notices + (_about_groups(self.grouping) if self.grouping else [])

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
        cause = "activity and groups explain" if self.grouping else "activity explains"
        facts = (
            f"Active {periods_noun(activity.calendar.period)}: {contacts:,}. The two's {cause} "
            f"about {roughly(expected)}."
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


def _checked_within(attribute: Any, earlier: Values) -> str | None:
    if not (isinstance(attribute, str) or is_whole(attribute)):
        raise NetExplorerError(
            "To test within groups, name one attribute: a column of the log or of a node table, or "
            f"{DOMAIN!r} for the mail domain. Groups that were found in the network will not do."
        )
    return str(attribute).strip() or None


def _groupings_offered(activity: Activity) -> dict[str, str]:
    return {name: each.title for name, each in activity.groupings.items() if each.sorts_people}


def _about_groups(grouping: Grouping) -> list[str]:
    title, people = grouping.title, len(grouping.of_node)
    if len(grouping.sizes) == 1:
        return [f"Everyone is in the same group by {title}, so testing within it changes nothing."]
    if grouping.is_mostly_alone:
        return [
            f"Most people are alone in their group by {title}, which leaves nobody to compare "
            "them with, so few edges can be found. Choose an attribute that people share."
        ]
    if lacking := grouping.without_value:
        return [f"For {lacking:,} of {people:,} people, {title} is unknown. They are one group."]
    return []


def _more_than(ratio: float) -> str:
    return "more than" if ratio == 1 else f"more than {ratio:g} times as often as"


def _caution(ratio: float, activity: Activity) -> str:
    is_strained = ratio < _LEAST_SAFE_RATIO
    return "Below the ratio 2, edges between very busy people may be chance." if is_strained else ""


def _words(ratio: float, activity: Activity) -> str:
    return "more than expected" if ratio == 1 else f"more than {ratio:g} times as often as expected"


RATIO = Parameter(
    name="ratio",
    title="Ratio",
    noun="The ratio",
    help="How many times as often as their activity explains the two must have been in touch. "
    "Higher is stricter.",
    flag_help="how many times as often as activity explains (2), or auto",
    default=2.0,
    may_be_auto=True,
    check=_checked_ratio,
)
RATIOS: Levels = Levels(
    parameter=RATIO,
    name="ratio",
    symbol="Ratio",
    values=(1.0, 1.5, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 100.0, 200.0, 500.0, 1e3),
    claim=lambda ratio, activity: f"{_more_than(ratio)} their activity explains",
    words=_words,
    short=lambda ratio, activity: f"{ratio:g}×",
    style=lambda activity: NumberStyle("> %g× expected"),
    floor=lambda activity: Floor(_LEAST_SAFE_RATIO, "very busy people can pass it by chance"),
    caution=_caution,
)
WITHIN = Parameter(
    name="within",
    title="Within groups by",
    noun="The grouping to test within",
    help="People write more inside their own department or company. Choose such an attribute, and "
    "an edge is a preference that these groups do not explain either. Choose it before looking.",
    flag_help="with --baseline activity: also discount this attribute of the people, or 'domain'",
    metavar="ATTRIBUTE",
    kind=str,
    check=_checked_within,
    belongs_to_log=True,
    offered=_groupings_offered,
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
        WITHIN,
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
