"""The download buttons. Each file is built only when its button is clicked."""

import mimetypes
from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.export.tables import to_csv
from netexplorer.ui.controls.widgets import renewed
from netexplorer.ui.session import redraw_if_changed, session_workspace
from netexplorer.ui.state.workspace import Workspace


def download(label: str, name: str, build: Callable[[], bytes], **options: Any) -> None:
    """Hands out nothing once the page is out of date, even if that happens while it builds."""
    workspace = session_workspace()
    assert workspace is not None
    dataset = workspace.dataset

    def build_if_current() -> bytes:
        try:
            workspace.require_current(dataset)
            content = build()
            workspace.require_current(dataset)
        except NetExplorerError as error:  # this runs outside the page, which can only say "failed"
            workspace.notes.append((str(error), True))
            raise
        return content

    mime = mimetypes.guess_type(name)[0] or "application/octet-stream"
    st.download_button(label, build_if_current, name, mime, **{"on_click": "ignore", **options})


def download_csv(
    workspace: Workspace, label: str, name: str, table: Callable[[], pd.DataFrame], **options: Any
) -> None:
    download(label, name, lambda: to_csv(table(), workspace.work.raw_names), **options)


def raw_names_switch(workspace: Workspace) -> None:
    is_raw = renewed(
        st.toggle,
        "Write names raw in CSV",
        workspace.work.raw_names,
        key="raw-names",
        help="A name that starts with = + - or @ normally gets a leading apostrophe, so that a "
        "spreadsheet does not run it as a formula. Switch this on if a script will read the file.",
    )
    workspace.decide("the change of how names are written", raw_names=is_raw)
    redraw_if_changed(workspace)
