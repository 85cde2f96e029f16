"""The switch that hides names, and what stands in for the parts that would show them."""

import streamlit as st

from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import renewed
from netexplorer.ui.state.workspace import Workspace


def hide_names_switch(workspace: Workspace) -> None:
    wanted = renewed(
        st.toggle,
        "Hide names",
        workspace.work.hides_names,
        key="hide-names",
        help="Every page and every export shows pseudonyms, and no text from your files. The "
        "edges and groups stay the same, and the picture is laid out afresh.",
    )
    if wanted != workspace.work.hides_names:
        workspace.hide_names(wanted)
        st.rerun()


def show_hiding(workspace: Workspace) -> None:
    """Above every page. It stands in for the warnings about the files, which may quote them."""
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        has_warning = bool(workspace.reading_error or workspace.work.recipe_warning)
        warning = " So is a warning about the data: show names to read it." if has_warning else ""
        text = f"Names are hidden, on every page and in every export.{warning}"
        say(text, "warning" if has_warning else "info")
        st.button("Show names", on_click=workspace.hide_names, args=(False,))


def close_page_if_hiding(workspace: Workspace) -> None:
    """For the Data page, nearly all of which quotes the user's files."""
    if workspace.work.hides_names:
        say("This page shows your files as they are, so it is closed while names are hidden.")
        st.stop()
