"""The sidebar: the question, and the controls that it has. All pages share them."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.calendar import Calendar, Period
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.ever.frequent import LAMBDAS
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.settings import Settings
from netexplorer.ui.controls.cycle_form import cycle_form
from netexplorer.ui.controls.level_slider import level_slider
from netexplorer.ui.controls.parameter_controls import parameter_control
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.state.draft import Draft, Origin
from netexplorer.ui.state.suggestions import suggest_level
from netexplorer.ui.state.workspace import Workspace

# Until there is a log, levels and cycles are explained in days.
_NO_LOG = replace(Activity.from_matrix([[1]]), calendar=Calendar(1, Period(1, "day")))


def settings_form(workspace: Workspace) -> str | None:
    """Brings the workspace's settings up to date, or returns why they cannot be."""
    draft, dataset = workspace.draft, workspace.dataset
    activity = dataset.activity if dataset else None
    with st.container(gap=None):
        say("Settings", "subtitle")
        say(f"for {dataset.name}" if dataset else "for every page", "faint")
    _question(draft)
    # The level is shown here but worked out later, since a suggested one depends on the rest.
    field, meaning = st.container(), st.container(gap="xsmall")
    for parameter in draft.chosen_question.parameters:
        # Each control can bring or remove those after it.
        if parameter in draft.controls and not parameter.is_advanced and parameter is not LAMBDAS:
            parameter_control(draft, parameter, activity)
    with suppress(NetExplorerError):  # it is reported below
        suggest_level(draft, workspace.dataset)
    with field:
        _level(draft, Origin.TYPED if dataset else Origin.STATED)
    if LAMBDAS in draft.controls:
        calendar = (activity or _NO_LOG).calendar
        if dataset and workspace.is_read:
            draft.use_cycle_for(calendar.period)
        cycle_form(draft, calendar)
    if advanced := [parameter for parameter in draft.controls if parameter.is_advanced]:
        with st.expander("More settings", key="more-settings"):
            for parameter in advanced:
                parameter_control(draft, parameter, activity)
    problem = _apply(workspace, draft)
    if not problem or workspace.settings.chosen_question is draft.chosen_question:
        with suppress(NetExplorerError):  # the last valid settings may not fit a new log
            with meaning:
                _level_meaning(workspace)
            _notices(workspace)
    return problem


def _apply(workspace: Workspace, draft: Draft) -> str | None:
    try:
        settings = _tried(workspace, draft.settings())
    except NetExplorerError as error:
        _fall_back(workspace)
        return str(error)
    if draft is workspace.draft:
        workspace.settings = settings
    return None


def _fall_back(workspace: Workspace) -> None:
    """The last valid settings can fail too, once the log has been read in another way.
    They then lose their dates and groups, which the headline shows."""
    try:
        _tried(workspace, workspace.settings)
    except NetExplorerError:
        workspace.settings = workspace.settings.for_any_log()


def _tried(workspace: Workspace, settings: Settings) -> Settings:
    if workspace.dataset:
        workspace.dataset.result(settings)
    return settings


def _question(draft: Draft) -> None:
    draft.question = bound(
        st.radio,
        "An edge is a pair that was in touch",
        draft.question,
        key="question",
        options=list(QUESTIONS),
        format_func=lambda name: QUESTIONS[name].title,
        help="\n\n".join(f"**{each.title}**: {each.suits}" for each in QUESTIONS.values()),
    )


def _level(draft: Draft, origin: Origin) -> None:
    parameter, value = draft.chosen_question.levels.parameter, draft.level.value
    typed = number(
        parameter.title,
        value,
        key=parameter.name,
        step=0.005,
        help=parameter.help,
        may_be_large=True,
    )
    if typed != value:
        draft.set_level(typed, origin)


def _level_meaning(workspace: Workspace) -> None:
    settings, dataset = workspace.settings, workspace.dataset
    found, levels = dataset.result(settings) if dataset else None, settings.asked.levels
    if found and found.exploration:
        level_slider(workspace.draft, found.exploration)
    else:
        claim = found.answer.claim if found else levels.claim(settings.level, _NO_LOG)
        say(f"{levels.symbol} = {settings.level:g}: an edge is a pair in touch {claim}.", "faint")
    if settings.rounding_notice:
        say(settings.rounding_notice, "faint")
    if workspace.draft.level.is_from_results and not settings.chosen_procedure.has_levels:
        say(
            f"This {levels.symbol} was picked from the results. {settings.name} keeps its "
            "guarantee only for one that you would have chosen beforehand.",
            "warning",
        )


def _notices(workspace: Workspace) -> None:
    """Below the controls, so that these do not move when one comes or goes."""
    if dataset := workspace.dataset:
        for notice in dataset.result(workspace.settings).answer.notices:
            if notice != workspace.settings.rounding_notice:
                say(notice, "faint")
