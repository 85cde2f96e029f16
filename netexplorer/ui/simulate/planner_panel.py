"""The planner: what could be found in data of this size."""

from contextlib import suppress
from functools import partial

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.dates import PLANNED, WINDOW, Dates
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.settings import Settings
from netexplorer.simulation.planner import PEERS, PLANNED_RULES, Plan
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.state.experiments import PlanDraft
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.studies import plan_chart, plan_hint
from netexplorer.words import counted

_FIRST_DURATION = 20
_FIRST_OTHERS = 50


def planner_panel(workspace: Workspace) -> None:
    dataset, settings = require_dataset(workspace), workspace.settings
    activity = dataset.activity
    if settings.asked.levels is not RATES:
        say(
            "The planner needs a rate of contact. What this question finds depends on who else is "
            "in touch, or on how the amounts vary, and the size of your data does not tell that. "
            "Choose a question with “often” in the sidebar, or try a model on the first tab.",
            "info",
        )
        return
    has_dates = settings.chosen_question.takes(WINDOW.name)
    dates = Dates.of(activity.calendar, settings.values) if has_dates else None
    what = (
        f"the test to find one edge {dates.words}" if dates else "each procedure to find one edge"
    )
    say(
        f"How likely is {what}, among n = {activity.family_size:,} "
        f"possible pairs and T = {activity.n_periods:,} periods, at π = {settings.level:g} and "
        f"α = {settings.alpha:g}? Only the size of your data is used, so asking costs no validity."
    )
    draft = workspace.pages.plan_draft
    if dates and dates.window != draft.window:
        draft.window = window = dates.window
        draft.start, draft.duration = window.start + 1, window.length
    plan = _plan_form(draft, activity, settings)
    work_out = (
        partial(plan.chances_on_average, _both_ways(dates, settings)) if dates else plan.chances
    )
    chances = dataset.latest("plan", (plan, dates), work_out)
    st.altair_chart(plan_chart(chances))
    if hint := plan_hint(plan, chances, dates):
        say(hint, "info")
    assumed = [
        "Assumptions: the pair is active at random for "
        f"{activity.calendar.period.span(plan.duration)} and silent otherwise; "
        f"{counted(plan.others, 'other edge')} found."
    ]
    if not dates:
        assumed.append("Those are found early on, and sequential e-BH has equal weights.")
    if RULES[plan.rule].learns_from_others:
        assumed.append(
            f"The {plan.rule} rule learns here from {PEERS} pairs just like it, which flatters it."
        )
    say(" ".join(assumed), "faint")


def _both_ways(dates: Dates, settings: Settings) -> list[Dates]:
    """Free and planned. The other way is left out where it has too few periods for the parts."""
    ways = [dates]
    with suppress(NetExplorerError):
        ways.append(
            Dates.of(dates.calendar, settings.values | {PLANNED.name: not dates.is_planned})
        )
    return ways


def _plan_form(draft: PlanDraft, activity: Activity, settings: Settings) -> Plan:
    if draft.duration is None:
        draft.duration = min(_FIRST_DURATION, activity.n_periods)
    if draft.others is None:
        draft.others = min(_FIRST_OTHERS, activity.n_pairs // 2)
    if draft.earlier is None:
        draft.earlier = activity.n_pairs // 2
    if draft.rule is None and settings.rule:
        draft.rule = str(settings.rule) if settings.rule in PLANNED_RULES else PLANNED_RULES[0]
    most = activity.family_size - 1
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draft.rate = number("Its chance of contact in a period", draft.rate, key="rate", step=0.05)
        duration = number("For how many periods", draft.duration, key="duration", step=1)
        draft.start = number("Starting in period", draft.start, key="start", step=1)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        others = number(
            "Other edges found",
            min(draft.others, most),
            key="others",
            step=10,
            help="Your guess. Each edge found lowers the bar for the next; 0 is the hardest case.",
        )
        earlier = number(
            "Pairs that appear before it",
            min(draft.earlier, most),
            key="earlier",
            step=100,
            help="Explore and the averages ask less of a pair that appears early. To begin with, "
            "this is half of the pairs in your log.",
        )
        rule = PLANNED_RULES[0]
        if settings.rule:
            rule = draft.rule = bound(
                st.selectbox,
                "Bets follow the rule",
                str(draft.rule),
                key="planned-rule",
                options=PLANNED_RULES,
                format_func=str.capitalize,
                help="For e-BH, sequential e-BH and Explore. BH and BY do not bet.",
            )
    draft.duration, draft.others, draft.earlier = duration, others, earlier
    size = activity.family_size, activity.n_periods
    edge = draft.rate, duration, draft.start
    return Plan(*size, settings.level, settings.alpha, *edge, others, rule, earlier)
