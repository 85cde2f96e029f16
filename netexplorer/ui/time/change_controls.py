"""The choices of the Changes view: the date, the reach, the least size, the scale and the plan."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.inference.changes import settings as asking
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.split import split_as_asked
from netexplorer.inference.questions.parameter import Parameter
from netexplorer.marks import marks_of
from netexplorer.ui.controls.picking import picking_chart
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.theme import text_colour
from netexplorer.ui.controls.widgets import renewed
from netexplorer.ui.session import redraw_if_changed
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.changes import marks_chart
from netexplorer.views.words.changes import FACTOR_TITLES


def ask(workspace: Workspace, **values: Any) -> None:
    """The first of the values names the step for Undo."""
    noun = asking.PARAMETERS[next(iter(values))].noun.lower()
    workspace.decide(f"the change of {noun}", changes=workspace.work.changes.changed(**values))


def way_back(workspace: Workspace, dataset: Dataset) -> None:
    """For a date that this log lacks, as after the data were cut."""
    if workspace.work.changes.at is not None and dataset.activity.n_periods > 1:
        st.button("Go to the date with the most changes", on_click=partial(ask, workspace, at=None))


def control_row(workspace: Workspace, changes: Changes) -> None:
    settings, calendar = changes.settings, changes.activity.calendar
    date = calendar.label(changes.split.at)
    row, refusals = st.container(horizontal=True, vertical_alignment="bottom"), st.container()

    def control(parameter: Parameter, widget: Callable[..., Any], shown: Any, **looks: Any) -> None:
        key = f"changes-{parameter.name}-{widget.__name__}"
        # A refused value stays in its field, to be mended, for as long as nothing else changes.
        since, refused = st.session_state.pop(f"refused-{key}", (None, None))
        held = refused if since == settings else shown
        value = renewed(widget, parameter.title, held, key=key, help=parameter.help, **looks)
        if value == shown:
            return
        # The date and the plan stay as they are, unless it is they that change.
        kept = {"at": settings.at or date, "planned": settings.planned}
        values = {parameter.name: None if value == "" else value}
        values |= {name: each for name, each in kept.items() if name not in values}
        try:
            split_as_asked(calendar, settings.changed(**values))
        except NetExplorerError as error:
            st.session_state[f"refused-{key}"] = settings, value
            with refusals:
                say(str(error), "error")
            return
        ask(workspace, **values)
        redraw_if_changed(workspace)

    marks = marks_of(calendar)
    reaches: dict[int | str, str] = {asking.WHOLE_LOG: "The whole log"}
    reaches |= {pieces: f"{marks.piece.span(pieces)} each way" for pieces in asking.REACHES}
    with row:
        if settings.planned:
            control(asking.AT, st.text_input, settings.at, width=160)
        else:
            dates = list(dict.fromkeys(map(calendar.label, marks.periods)))
            control(asking.AT, st.selectbox, date, options=dates, width=160)
        reach = settings.reach or asking.WHOLE_LOG
        control(
            asking.REACH, st.selectbox, reach, options=reaches, format_func=reaches.get, width=190
        )
        sizes = {"options": FACTOR_TITLES, "format_func": FACTOR_TITLES.get, "width": 190}
        control(asking.FACTOR, st.selectbox, settings.least_factor, **sizes)
        with st.container(gap=None, width="content"):
            control(asking.RELATIVE, st.toggle, settings.relative)
            control(asking.PLANNED, st.toggle, settings.planned)
        if settings.planned:
            control(
                asking.WINDOW,
                st.text_input,
                settings.window or "",
                placeholder="FROM..TO",
                width=220,
            )


def mark_charts(workspace: Workspace, changes: Changes) -> None:
    def move_to(mark: int) -> None:
        ask(workspace, at=changes.activity.calendar.label(mark))

    scan, ink = changes.scan, text_colour()
    charts = {
        "ties-by-date": (scan.ties, ("ties rose", "ties fell")),
        "people-by-date": (scan.people, ("people busier", "people quieter")),
    }
    say(
        "When things changed: each bar counts the changes if the log is split there. Click one to "
        "move to its date.",
        "faint",
    )
    with st.container(key="wrapping-by-date"):
        columns = st.columns(2)
    for column, (key, (counts, names)) in zip(columns, charts.items(), strict=True):
        with column:
            picking_chart(marks_chart(changes, counts, names, ink), move_to, key=key)
