"""Time: which ties last, and what changed at a date."""

from netexplorer.ui.controls.follow import selection_bar
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.tabs import kept_tabs
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.state.views import TIME_TABS
from netexplorer.ui.time.changes import show_changes
from netexplorer.ui.time.timeline import show_timeline

workspace = current_workspace()
dataset = require_dataset(workspace)
found = dataset.result(workspace.settings)

timeline, changes = kept_tabs(TIME_TABS, dataset.time_view, "time-tabs")
if timeline.open:
    with timeline:
        show_timeline(workspace, dataset, found)
else:
    with changes:
        show_changes(workspace, dataset, found)
selection_bar(dataset, "time")
