"""Arranging a picture by hand, in steps that can be undone."""

from netexplorer.ui.state.annotations import Arrangement
from netexplorer.ui.state.workspace import Workspace


def drag(workspace: Workspace, page: str, node: int, point: tuple[float, float]) -> None:
    note_places(workspace)
    if workspace.dataset and workspace.is_current:
        moved = workspace.dataset.layouts.with_dragged(page, node, point)
        workspace.annotate("moving a node", arrangements=moved)


def tidy(workspace: Workspace, page: str) -> None:
    note_places(workspace)
    tidied = {**workspace.work.annotations.arrangements, page: Arrangement()}
    workspace.annotate("tidying the layout", arrangements=tidied)


def note_places(workspace: Workspace) -> None:
    """Puts the pictures as drawn into the present step, for Undo to come back to."""
    if workspace.dataset and workspace.is_current:
        workspace.amend(workspace.work.annotating(arrangements=workspace.dataset.layouts.settled()))
