"""The button that saves a project."""

import threading
from typing import Any

from netexplorer.ui.controls.downloads import download
from netexplorer.ui.state import projects
from netexplorer.ui.state.work import Shown
from netexplorer.ui.state.workspace import Workspace

_SECONDS_TO_START = 5


def save_project_button(workspace: Workspace, label: str = "Save project", **options: Any) -> None:
    """Absent while names are hidden, as a project holds the real ones."""
    study = workspace.work.study
    if not study or workspace.work.shown is not Shown.REAL_NAMES:
        return
    has_started, has_ended = threading.Event(), threading.Event()

    def build() -> bytes:
        has_started.set()
        try:
            return projects.save(workspace)
        finally:
            has_ended.set()

    def wait_for_file() -> None:
        """The file is built beside the script, whose next run should show that it is saved."""
        if has_started.wait(_SECONDS_TO_START):
            has_ended.wait()

    download(
        label,
        study.file_name,
        build,
        on_click=wait_for_file,
        help="One file with who wrote to whom and when, and all your choices. Upload it to go on "
        "where you left off. It has no message texts, but it has every real name, even of people "
        "you left out.",
        **options,
    )
