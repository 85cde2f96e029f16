"""Time: which ties last, and what changed at a date."""

import streamlit as st

from netexplorer.ui.controls.follow import selection_bar
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.tabs import kept_tabs
from netexplorer.ui.controls.text import say
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.state.views import TIME_TABS
from netexplorer.ui.time.before_after import show_before_after
from netexplorer.ui.time.timeline import show_timeline

workspace = current_workspace()
dataset = require_dataset(workspace)
found = dataset.result(workspace.settings)

if not len(found.found):
    say("No edge was found, so there is none to follow. The Network page says why.", "lead")
    st.stop()

timeline, before_after = kept_tabs(TIME_TABS, dataset.time_view, "time-tabs")
if timeline.open:
    with timeline:
        show_timeline(workspace, dataset, found)
else:
    with before_after:
        show_before_after(workspace, dataset, found)
say("All this describes the discovered edges. It is no further test.", "faint")
selection_bar(dataset, "time")
