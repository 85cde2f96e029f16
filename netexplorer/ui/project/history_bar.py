"""At the top of the sidebar: Undo, Redo, and whether the work is saved."""

import streamlit as st

from netexplorer.ui.controls.text import as_label, say
from netexplorer.ui.project.saving import save_project_button
from netexplorer.ui.state.work import Work
from netexplorer.ui.state.workspace import Workspace


def history_bar(workspace: Workspace) -> None:
    history, work = workspace.store.history, workspace.work
    undo, redo = history.undo_label, history.redo_label
    with st.container(gap="xxsmall", key="history"):
        with st.container(horizontal=True, wrap=False, gap="xxsmall", vertical_alignment="center"):
            for verb, label, move in (
                ("Undo", undo, workspace.undo),
                ("Redo", redo, workspace.redo),
            ):
                hint = f"{verb} {as_label(label)}" if label else None
                st.button(verb, key=verb, on_click=move, disabled=not label, help=hint)
            if work.is_unsaved:
                say("● Unsaved", "unsaved")
                save_project_button(workspace, "Save", type="tertiary")
            elif work.study:
                say("Saved" if work.study.is_saved else "Nothing to save", "faint")
        next_step = f"Undo: {undo}" if undo else f"Redo: {redo}" if redo else "Nothing to undo yet"
        say(next_step, "faint")


def log_names(works: list[Work]) -> str:
    return ", ".join(work.read.log.name for work in works if work.read)


def show_waiting(workspace: Workspace) -> None:
    """The one question before an opening, which is asked only where Undo could not go back."""
    if not workspace.waiting:
        return
    lost = log_names(workspace.store.history.crowded_out())
    say(
        f"There is no room to keep your unsaved work on {lost} for Undo, so "
        f"{workspace.waiting[0]} would lose it. To keep it, cancel and save it as a project first.",
        "warning",
    )
    with st.container(horizontal=True):
        st.button("Cancel", type="primary", on_click=workspace.cancel_opening)
        st.button("Open it and lose that work", on_click=workspace.open_anyway)
