"""A control for each parameter. Most are made from the parameter's kind; a few have their own."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.dates import PLANNED
from netexplorer.inference.questions.ever.frequent import CAP, PROCEDURE, RULE, SEED
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.ever.rules.base import default_cap
from netexplorer.inference.questions.parameter import Parameter
from netexplorer.inference.settings import Settings
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.state.draft import Draft

_ABOUT_DATES = (
    "These dates cut no data. The whole log still says who is in it and when each pair began, and "
    "that is why one guarantee can cover every choice of dates.",
    "The first and last date on the Data page make a new, shorter log. Its guarantee is its own, "
    "and does not survive trying several cuts.",
    "Later data are not covered. After you add some, the result is valid by itself, but not if "
    "you keep adding until an edge appears.",
)


def parameter_control(draft: Draft, parameter: Parameter, activity: Activity | None) -> None:
    if own := _OWN_CONTROLS.get(parameter.name):
        own(draft, activity)
    elif parameter.offered:
        _from_the_log(draft, parameter, parameter.offered(activity) if activity else {})
    elif parameter.choices:
        _choice(draft, parameter, st.selectbox)
    elif parameter.kind is bool:
        _keep(draft, parameter, st.checkbox)
    elif parameter.kind is str:
        _text(draft, parameter)
    else:
        _number(draft, parameter)


def _keep(draft: Draft, parameter: Parameter, widget: Callable[..., Any], **options: Any) -> None:
    name, title = parameter.name, parameter.title
    value = bound(widget, title, draft.value(name), key=name, help=parameter.help, **options)
    draft.set(name, value)


def _choice(draft: Draft, parameter: Parameter, widget: Callable[..., Any], **options: Any) -> None:
    options = {"options": list(parameter.choices)} | options
    _keep(draft, parameter, widget, format_func=parameter.choices.get, **options)


def _from_the_log(draft: Draft, parameter: Parameter, offered: Mapping[str, str]) -> None:
    """A value that this log lacks stays on the list, so that it can be seen and taken back."""
    value = draft.value(parameter.name) or ""
    titles = {"": "(none)", **offered}
    titles.setdefault(value, "(not in this log)")
    if len(titles) > 1:
        chosen = bound(
            st.selectbox,
            parameter.title,
            value,
            key=parameter.name,
            help=parameter.help,
            options=list(titles),
            format_func=titles.get,
        )
        draft.set(parameter.name, chosen or None)


def _text(draft: Draft, parameter: Parameter) -> None:
    name, hint = parameter.name, parameter.help
    text = bound(st.text_input, parameter.title, draft.value(name) or "", key=name, help=hint)
    draft.set(name, text or None)


def _number(draft: Draft, parameter: Parameter, usual: str = "") -> None:
    name = parameter.name
    options = {"placeholder": usual} if parameter.default is None else {}
    step = parameter.kind(1)
    value = number(
        parameter.title, draft.value(name), key=name, step=step, help=parameter.help, **options
    )
    draft.set(name, value)


def _procedure(draft: Draft, activity: Activity | None) -> None:
    names = sorted(PROCEDURES, key=lambda name: not PROCEDURES[name].has_levels)
    _choice(draft, PROCEDURE, st.pills, options=names, required=True)
    procedure = draft.chosen_procedure
    say("\n".join(filter(None, [procedure.note, procedure.warning])), "faint")


def _rule(draft: Draft, activity: Activity | None) -> None:
    with st.container(gap="xsmall"):
        _choice(draft, RULE, st.selectbox)
        note, procedure = RULES[draft.value(RULE.name)].note, draft.chosen_procedure
        if not procedure.uses_e_values:
            note += f" {procedure.title} uses it only for the evidence chart."
        say(note, "faint")


def _cap(draft: Draft, activity: Activity | None) -> None:
    usual = ""
    with suppress(NetExplorerError):  # a bad π is reported elsewhere
        usual = f"{default_cap(Settings(draft.level.value).level):.6g}"
    _number(draft, CAP, usual)


def _seed(draft: Draft, activity: Activity | None) -> None:
    name = SEED.name
    is_on = bound(st.toggle, SEED.title, draft.value(name) is not None, key=name, help=SEED.help)
    draft.switch(name, is_on, first_value=0)
    if is_on:
        draft.set(name, number("Seed", draft.value(name), key="seed", step=1))
        say("Trying seeds until one pleases you voids the guarantee.", "faint")


def _planned(draft: Draft, activity: Activity | None) -> None:
    with st.container(gap="xsmall"):
        _keep(draft, PLANNED, st.checkbox)
        if not draft.value(PLANNED.name):
            say("You may move the dates after looking: one guarantee covers them all.", "faint")
        elif draft.has_moved_dates:
            say(
                "You have moved the dates with the results in sight. The guarantee now holds only "
                "if you would have chosen these dates without that.",
                "warning",
            )
        else:
            say(
                "This finds more edges, and takes any dates. The cost: the guarantee is void if "
                "you try others, so the range is locked.",
                "faint",
            )
        with st.expander("About the dates", key="about-dates"):
            for paragraph in _ABOUT_DATES:
                say(paragraph, "faint")


_OWN_CONTROLS: dict[str, Callable[[Draft, Activity | None], None]] = {
    PROCEDURE.name: _procedure,
    RULE.name: _rule,
    CAP.name: _cap,
    SEED.name: _seed,
    PLANNED.name: _planned,
}
