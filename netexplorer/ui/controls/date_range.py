"""The dates of a question, as a range over the log's activity."""

from contextlib import suppress
from dataclasses import dataclass

import streamlit as st

from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.dates import PARTS, PLANNED, WINDOW, Dates
from netexplorer.inference.questions.parameter import Values
from netexplorer.marks import marks_of
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.assets import asset
from netexplorer.views.charts.date_range import range_data
from netexplorer.windows import Window, whole_log

_range = st.components.v2.component(
    "netexplorer_dates",
    js=asset("date_range.js", __package__),
    css=asset("date_range.css", __package__),
)


@dataclass
class _Move:
    """The last one that the browser sent."""

    id: str = ""
    gesture: str = ""
    revision: object = None  # of the work, once the move was part of it


def date_range(workspace: Workspace, dataset: Dataset, questions: list[Values]) -> None:
    """For those of these questions that have dates. Draw it after the page: the browser takes it
    as the sign that the page is done, and then sends its next move."""
    if not (dated := [values for values in questions if WINDOW.name in values]):
        return
    calendar, last = dataset.activity.calendar, st.session_state.setdefault("last_move", _Move())
    if last.revision is None:
        last.revision = workspace.revision

    def take_move() -> None:
        moved = st.session_state["dates"].get("moved")
        if not moved or moved["log"] != dataset.token:
            return
        if (moved["gesture"], workspace.revision) == (last.gesture, last.revision):
            workspace.continue_step()
        window = Window(int(moved["start"]), int(moved["stop"]))
        workspace.draft.move_dates(None if window == whole_log(calendar) else window.text(calendar))
        st.session_state["last_move"] = _Move(moved["id"], moved["gesture"])

    shortest = max(1, *(values[PARTS.name] for values in dated))
    window, is_planned = _shown_window(workspace, calendar, dated[0]), dated[0][PLANNED.name]
    data = dataset.latest("date range", shortest, lambda: range_data(dataset.activity, shortest))
    state = {
        "log": dataset.token,
        "window": window._asdict(),
        "words": _words(calendar, window) + (", fixed beforehand" if is_planned else ""),
        "isLocked": is_planned,
        "hint": _hint(calendar, is_planned),
        "answered": last.id,
    }
    _range(data=data | state, key="dates", on_moved_change=take_move)


def _shown_window(workspace: Workspace, calendar: Calendar, values: Values) -> Window:
    """As on the page below, the last valid dates stand in for bad ones."""
    for tried in (values, workspace.settings.values):
        if WINDOW.name in tried:
            with suppress(NetExplorerError):
                return Dates.of(calendar, {**tried, PARTS.name: 1}).window
    return whole_log(calendar)


def _words(calendar: Calendar, window: Window) -> str:
    return calendar.label_prefix + window.words(calendar)


def _hint(calendar: Calendar, is_planned: bool) -> str:
    if is_planned:
        return f"To move the dates, untick “{PLANNED.title}” in the sidebar."
    return (
        "The bars are the active pairs. Drag an end or the middle, or drag out new dates. They "
        f"snap to marks, one every {marks_of(calendar).unit}."
    )
