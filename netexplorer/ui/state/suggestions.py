"""The level on which a question opens, where nobody has chosen one."""

from netexplorer.errors import NetExplorerError
from netexplorer.inference.opening import opening_level
from netexplorer.inference.settings import Settings
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Draft, Origin
from netexplorer.ui.state.workspace import Workspace


def suggest_level(draft: Draft, dataset: Dataset | None) -> None:
    """The opening level, if the procedure allows a choice after looking."""
    if dataset and draft.chosen_procedure.has_levels and draft.level.origin is Origin.DEFAULT:
        exploration = dataset.result(draft.settings()).exploration
        assert exploration is not None
        draft.set_level(opening_level(exploration), Origin.SUGGESTED)


def explored_under(workspace: Workspace, question: str) -> Settings:
    """The exploring procedure at the level that this question has, or would open on."""
    draft, known = workspace.draft.explored(question), dict(workspace.draft.levels)
    try:
        suggest_level(draft, workspace.dataset)
        settings = draft.settings()
        if workspace.dataset:
            workspace.dataset.result(settings)
    except NetExplorerError:
        # While the sidebar has a bad value, the last valid settings stand in, as on every page.
        return Draft.stating(workspace.settings).explored(question).settings()
    if workspace.draft.levels != known:  # a suggestion is nothing to undo
        workspace.continue_step()
        workspace.sidebar_done()
    return settings
