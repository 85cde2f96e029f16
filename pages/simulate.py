"""Simulate: see the guarantee hold on data with a known truth, then check and plan for your own."""

from netexplorer.ui.controls.tabs import kept_tabs
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.simulate.check_panel import check_panel
from netexplorer.ui.simulate.planner_panel import planner_panel
from netexplorer.ui.simulate.study_panel import study_panel
from netexplorer.ui.state.views import SIMULATE_TABS

workspace = current_workspace()
study, check, planner = kept_tabs(SIMULATE_TABS, workspace.pages.simulate_view, "simulate-tabs")

with study, explained():
    if study.open:
        say(
            "Invent data with known true edges, run the procedures on it many times, and count "
            "the mistakes. This tab has settings of its own."
        )
        study_panel(workspace)
with check, explained():
    if check.open:
        check_panel(workspace)
with planner, explained():
    if planner.open:
        planner_panel(workspace)
