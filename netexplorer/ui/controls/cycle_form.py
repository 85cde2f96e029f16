"""The periodic rule's editor: one row for each position of the cycle."""

import streamlit as st

from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.levels import PI
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import number, renewed
from netexplorer.ui.state.cycle import LONGEST_CYCLE, PRESETS
from netexplorer.ui.state.draft import Draft

_ROWS_WITHOUT_SCROLLING = 8


def cycle_form(draft: Draft, calendar: Calendar) -> None:
    cycle = draft.cycle
    try:
        pi = draft.bets.pi
    except NetExplorerError:  # the sidebar reports it; the rows stay editable meanwhile
        pi = PI.default
    with st.container(horizontal=True, gap="xsmall"):
        for preset in PRESETS:
            if preset.length(calendar):
                st.button(
                    preset.title,
                    on_click=cycle.use_preset,
                    args=(calendar, preset, pi),
                    help=f"Bet only {preset.words}.",
                )
    length = number(
        "Periods in one cycle",
        len(cycle.values) or calendar.natural_cycle,
        key="cycle-length",
        step=1,
        min_value=1,
        max_value=max(LONGEST_CYCLE, len(cycle.values)),
    )
    cycle.follow(calendar, length, pi)
    named = calendar.cycle_positions(length)
    _mode(draft)
    scrolls = length > _ROWS_WITHOUT_SCROLLING
    with st.container(height=330 if scrolls else "content", border=scrolls):
        rows = named or list(enumerate(cycle.labels))
        for at, (position, label) in enumerate(rows):
            with st.container(
                horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"
            ):
                st.text(label, width=76)
                cycle.values[position] = number(
                    label,
                    cycle.values[position],
                    key=f"cycle-{position}",
                    step=0.05 if cycle.as_rates else 0.5,
                    label_visibility="collapsed",
                )
                st.button(
                    "↓",
                    key=f"fill-down-{position}",
                    type="tertiary",
                    on_click=cycle.fill_down,
                    args=([below for below, _ in rows[at:]],),
                )
    first = f"Position 1 is the first period, {calendar.label(0)}. "
    if named:
        day = calendar.cycle_names(length)[0]
        first = f"The log begins with {day}, and so does the list of λ on the command line. "
    say(
        f"{first}↓ copies a value to all rows below it. Fill this in from prior knowledge: fitting "
        "it to this log voids the guarantee.",
        "faint",
    )


def _mode(draft: Draft) -> None:
    refusal = st.session_state.pop("cycle-refusal", None)
    as_rates = renewed(
        st.radio,
        "Fill in",
        draft.cycle.as_rates,
        key="cycle-mode",
        options=(True, False),
        format_func={True: "Expected rate", False: "Bet λ"}.get,
        horizontal=True,
        help="The expected rate is the chance that a real relationship is active in that period. "
        "It is turned into the best bet for that chance; a rate of π or less bets nothing.",
    )
    if refusal:
        say(f"Nothing was converted. {refusal}", "warning")
    if as_rates != draft.cycle.as_rates:
        try:
            draft.cycle.convert(as_rates, draft.bets)
        except NetExplorerError as error:
            st.session_state["cycle-refusal"] = str(error)
            st.rerun()  # the choice springs back
