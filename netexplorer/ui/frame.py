"""What every page shares: navigation, the settings, and the reading of newly chosen data."""

import gc
import sys
from functools import cache, partial
from importlib import import_module

import streamlit as st

from netexplorer.inference.questions.parameter import Values
from netexplorer.ui.controls.date_range import date_range
from netexplorer.ui.controls.settings_form import settings_form
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.controls.widgets import draw_on
from netexplorer.ui.data.choices import show_question
from netexplorer.ui.data.uploads import open_files
from netexplorer.ui.project.history_bar import history_bar, show_waiting
from netexplorer.ui.session import announce, browser_workspace, redraw_if_changed, session_workspace
from netexplorer.ui.sharing.hiding import show_hiding
from netexplorer.ui.state.visits import leave_simulation
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.assets import asset

_PAGES = ("data", "network", "people", "time", "compare", "simulate", "guide")
# Streamlit fetches emoji and Material page icons from the web; this one is drawn in place.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32" width="32" height="32">'
    '<path d="M7 24 15 8l11 13z" fill="none" stroke="#8D949E" stroke-width="2"/>'
    '<circle cx="7" cy="24" r="5" fill="#E69F00"/><circle cx="15" cy="8" r="6" fill="#0072B2"/>'
    '<circle cx="26" cy="21" r="4" fill="#009E73"/></svg>'
)


def _navigation() -> st.Page:
    pages = [st.Page(f"pages/{name}.py", title=name.title()) for name in _PAGES]
    return st.navigation(pages, position="top")


def run_app() -> None:
    _exempt_libraries_from_collection()
    page = _navigation()
    st.set_page_config(f"{page.title} · netexplorer", _ICON, "wide", initial_sidebar_state=290)
    st.html(f"<style>{asset('style.css', __package__)}</style>")
    with browser_workspace(_open_named_files) as workspace:
        _show_page(page, workspace)


@cache
def _exempt_libraries_from_collection() -> None:
    """Streamlit collects garbage after every run, and sends nothing meanwhile. Before any data
    are open, all objects are the libraries', and visiting them would delay each click."""
    for module in ("charts.evidence", "picture.network"):  # these load Altair and pyvis
        import_module(f"netexplorer.views.{module}")
    gc.collect()
    gc.freeze()


def _show_page(page: st.Page, workspace: Workspace) -> None:
    draw_on(None)
    # Slots whatever they hold, so that the canvas below keeps its place and is not rebuilt.
    pinned, banner = st.container(key="pinned"), st.container(key="banner")
    session, history = st.container(key="session"), st.sidebar.container()
    with banner, explained():
        _read(workspace)
        _show_state(workspace, on_data_page=page.title == "Data")
    with st.sidebar.container(gap="xsmall"), explained():
        problem = settings_form(workspace)
        if problem:
            with pinned:
                say(f"{problem}\nUntil then, results keep the last valid settings.", "error")
    workspace.sidebar_done()
    with history:
        history_bar(workspace)
    with session:
        announce(workspace)
    dates = st.container(key="date-range")
    draw_on(page.title)
    with explained():
        page.run()
    if workspace.dataset:
        with dates:
            date_range(workspace, workspace.dataset, _questions_on(page, workspace))
    redraw_if_changed(workspace)


def _questions_on(page: st.Page, workspace: Workspace) -> list[Values]:
    """The values of the questions whose dates can be moved on this page."""
    if page.title == "Compare" and workspace.pages.compares_questions:
        compared = workspace.pages.compared_beside(workspace.draft.question)
        return [workspace.draft.explored(each).in_force for each in compared]
    return [workspace.draft.in_force] if page.title in ("Network", "People", "Compare") else []


def _open_named_files(workspace: Workspace) -> None:
    if paths := sys.argv[1:]:  # from `netexplorer app FILE`; a browser cannot name a path
        open_files(workspace, paths)


def current_workspace() -> Workspace:
    if not (workspace := session_workspace()):
        # A fresh server runs a linked page alone, until some script has declared the navigation.
        _navigation()
        st.rerun()
    return workspace


def _read(workspace: Workspace) -> None:
    if not workspace.needs_reading:
        return
    bar = st.progress(0.0, "Reading the log")
    # The reader's text may hold a file name, which a progress bar would take for Markdown.
    workspace.read(lambda share, text: bar.progress(min(share, 1.0), text.rpartition(": ")[2]))
    bar.empty()


def _show_state(workspace: Workspace, on_data_page: bool) -> None:
    for text, is_error in workspace.notes:
        say(text, "error" if is_error else "info")
    workspace.notes = []
    show_waiting(workspace)
    if workspace.work.hides_names:
        show_hiding(workspace)
    else:
        _show_trouble(workspace, on_data_page)
    if workspace.work.visit:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"Results are now for simulated data: {workspace.work.visit.dataset.name}.", "info")
            leave = "Back to my data" if workspace.loaded else "Close it"
            st.button(leave, on_click=partial(leave_simulation, workspace))


def _show_trouble(workspace: Workspace, on_data_page: bool) -> None:
    if workspace.work.recipe_warning:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            say(workspace.work.recipe_warning, "warning")
            st.button("Dismiss", on_click=workspace.dismiss_recipe_warning)
    if error := workspace.reading_error:
        show_question(workspace, error)
        with st.container(horizontal=True, vertical_alignment="center"):
            if workspace.loaded:
                st.button("Go back to the last good data", on_click=workspace.back_to_good_data)
                if not on_data_page:
                    say(f"Until then, results are for {workspace.loaded.name} as before.", "faint")
