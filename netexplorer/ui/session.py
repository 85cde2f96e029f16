"""Ties each page load to its browser's work, by a key in a cookie, and keeps it up to date."""

import hashlib
import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from netexplorer.idle import IDLE_MINUTES, IDLE_VARIABLE
from netexplorer.ui.controls.widgets import forget_widgets
from netexplorer.ui.internals import drop_sessions, session_id
from netexplorer.ui.state.keeper import Keeper, Seat
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.assets import asset
from netexplorer.words import duration

_LONGEST_CHECK_SECONDS = 300
_keeper: Keeper | None = None
_starting = threading.Lock()
_tabs = st.components.v2.component("netexplorer_tabs", js=asset("session.js", __package__))


def keeper() -> Keeper:
    global _keeper
    with _starting:
        if not _keeper:
            _keeper = Keeper(60 * float(os.environ.get(IDLE_VARIABLE, IDLE_MINUTES)), drop_sessions)
            _keeper.start_timer()
        return _keeper


def idle_time() -> str:
    return duration(round(keeper().idle_seconds))


@contextmanager
def browser_workspace(prepare: Callable[[Workspace], None]) -> Iterator[Workspace]:
    """For one run of the script. `prepare` is given the first workspace of a browser."""
    state, origin = st.session_state, st.context.headers.get("Origin", "")
    offered, _, work_mark = st.context.cookies.get(_cookie_name(), "").partition("+")
    is_first_run = "browser_key" not in state
    key = state["browser_key"] = state.get("browser_key") or keeper().key_for(offered, origin)
    with keeper().using(key) as seat:
        was_open = "workspace" in state
        if not was_open or state["workspace"].store is not seat.store:
            workspace = state["workspace"] = Workspace(seat.store)
            if loss := _loss(key, is_first_run and key != offered and bool(work_mark)):
                workspace.notes.append((loss, False))
            if not seat.sessions:
                prepare(workspace)
            _note_session(seat)
            if was_open:
                _draw_afresh()
        _require_current(state["workspace"], has_acted=True)
        shown = state["workspace"].work.shown
        if state.setdefault("shown", shown) is not shown:
            _draw_afresh()  # a field may hold a real name
        yield state["workspace"]


def announce(workspace: Workspace) -> None:
    """Sets the cookie, and tells the browser's other tabs which revision this run draws."""
    st.session_state["drawn"] = workspace.revision
    has_work = bool(workspace.store.history.logs)
    key = st.session_state["browser_key"] + ("+work" if has_work else "")
    secure = "; secure" if st.context.headers.get("Origin", "").startswith("https:") else ""
    cookie = f"{_cookie_name()}={key}; path=/; samesite=strict{secure}"

    @st.fragment(run_every=min(keeper().idle_seconds / 2, _LONGEST_CHECK_SECONDS))
    def watch() -> None:
        data = {"cookie": cookie, "revision": st.session_state["drawn"]}
        _tabs(data=data, key="tabs", on_doubt_change=lambda: None)
        if not _seat():  # so that a page that was left open stops showing the data
            st.rerun()
        _require_current(workspace, has_acted=False)

    watch()


def redraw_if_changed(workspace: Workspace) -> None:
    """After a change that came too late for the parts of the page that are drawn already."""
    if workspace.revision != st.session_state.get("drawn") or not workspace.is_current:
        st.rerun()


def session_workspace() -> Workspace | None:
    """Asking for it counts as using it."""
    if not (seat := _seat()):
        return None
    seat.touch()
    workspace: Workspace = st.session_state["workspace"]
    return workspace


def _seat() -> Seat | None:
    seat = keeper().find(st.session_state.get("browser_key", ""))
    workspace = st.session_state.get("workspace")
    return seat if seat and workspace and workspace.store is seat.store else None


def _cookie_name() -> str:
    """Browsers do not keep cookies apart by port, and two apps may run side by side."""
    origin = st.context.headers.get("Origin", "")
    return f"netexplorer-{hashlib.sha256(origin.encode()).hexdigest()[:8]}"


def _note_session(seat: Seat) -> None:
    seat.sessions.add(session_id() or "")


def _loss(key: str, was_restarted: bool) -> str | None:
    if keeper().take_expiry(key):
        return f"Your data and choices were deleted from the app after {idle_time()} without use."
    if was_restarted:
        return (
            "The app has been restarted, so the work that was open here is gone. To go on, upload "
            "the project if you saved one, or else the log."
        )
    return None


def _require_current(workspace: Workspace, has_acted: bool) -> None:
    if workspace.is_current:
        return
    workspace.catch_up()
    text = f"This page has been redrawn to follow another tab ({workspace.store.last_action})."
    ignored = " It was out of date, so nothing that you did on it was applied." if has_acted else ""
    workspace.notes = [(text + ignored, False)]
    _draw_afresh()


def _draw_afresh() -> None:
    """The widgets still hold what was typed about other work, and a button may count as pressed."""
    forget_widgets("browser_key", "workspace")
    st.rerun()
