"""What changed at a date: two pictures in the same positions, the counts, and a table."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import streamlit as st

from netexplorer.calendar import Calendar
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import FADING_RULE, Lives
from netexplorer.structure.network import Network
from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls.canvas import link_canvas, show_canvas
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.tie_table import tie_table
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.views import TimeView
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.change import MEANING, Change
from netexplorer.views.picture.network import Picture
from netexplorer.views.picture.style import Style
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES, cap_notice, person_name
from netexplorer.views.words.ties import by_strength
from netexplorer.words import counted

_MOST_STOPS = 400


def show_before_after(workspace: Workspace, dataset: Dataset, found: Discovery) -> None:
    activity, view, node = dataset.activity, dataset.time_view, dataset.selection.node
    lives = dataset.latest("all lives", found, lambda: Lives(activity, by_strength(found)))
    period = lives.halfway if view.period is None else view.period
    change = dataset.latest("change", (found, period), lambda: Change(found, lives, period))
    say(change.answer, "lead")
    _date_controls(activity.calendar, view, period, dataset.token)
    style = replace(workspace.style, colour_nodes="none")  # here colour is for the change
    inputs = change, style, dataset.token
    picture = dataset.latest("change picture", inputs, lambda: _picture(dataset, change, style))
    show_canvas(dataset, "time", picture)
    say(f"{MEANING} {FADING_RULE} {cap_notice(len(lives.pairs))}".strip(), "faint")

    keep = np.ones(len(lives.pairs), dtype=bool)
    if node is not None and len(theirs := pairs_of(activity, node, lives.pairs)):
        keep = np.isin(lives.pairs, theirs)
        say(f"The edges of {person_name(activity, node)}", "subtitle")
    kinds = {"All": keep} | {kind.title(): keep & (change.kinds == kind) for kind in change.counts}
    view.change = bound(
        st.segmented_control,
        "List",
        view.change,
        key="change",
        options=kinds,
        required=True,
        label_visibility="collapsed",
    )
    pairs, table = lives.pairs[kinds[view.change]], change.table[kinds[view.change]]
    holding = Holding.of(found, pairs)
    link_canvas(dataset, "time", dataset.selection.edges, holding.faint)
    if not len(pairs):
        say(f"None of them is {view.change.lower()}.", "info")
        return
    if holding.sentence:
        say(holding.sentence, "faint")
    tie_table(dataset, found, pairs, table, "changes", holding)
    label = f"Download {counted(len(pairs), 'edge')} (CSV)"
    download_csv(workspace, label, "before-and-after.csv", lambda: table)


def _picture(dataset: Dataset, change: Change, style: Style) -> Picture:
    graph = Network(dataset.activity, change.lives.pairs[:MAX_DRAWN_EDGES])
    dataset.layouts.start_like("time", "network")
    return change.picture(graph, dataset.layouts.arranged("time", graph), style)


def _date_controls(calendar: Calendar, view: TimeView, period: int, token: str) -> None:
    """A slider, and where there are dates a field for an exact one."""
    slider, field, last = f"period-{token}", f"date-{token}", calendar.length - 1
    stops = np.union1d(np.linspace(1, last, _MOST_STOPS).round().astype(int), [period])
    names = dict(zip(stops.tolist(), calendar.labels(stops), strict=True))

    def day_of(index: int) -> Any:
        return calendar.starts(np.array([index]))[0].astype("datetime64[D]").item()

    def take_slide() -> None:
        view.period = st.session_state[slider]

    def take_date() -> None:
        if day := st.session_state[field]:
            view.period = max(_period_of(calendar, day), 1)

    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="medium"):
        if last > 1:
            st.session_state[slider] = period
            st.select_slider(
                "Divide the log at",
                names,
                format_func=names.__getitem__,
                key=slider,
                on_change=take_slide,
                label_visibility="collapsed",
            )
        if calendar.clock == "dates" and day_of(1) < day_of(last):
            st.session_state[field] = day_of(period)
            st.date_input(
                "Date",
                min_value=day_of(1),
                max_value=day_of(last),
                key=field,
                on_change=take_date,
                format="YYYY-MM-DD",
                label_visibility="collapsed",
                width=120,
            )


def _period_of(calendar: Calendar, day: date) -> int:
    """The period in which this day begins."""
    starts = calendar.starts(np.arange(calendar.length))
    return int(np.searchsorted(starts, np.datetime64(day, "s"), side="right")) - 1
