"""Compare: four procedures, or any two questions, on the same data and node positions."""

from netexplorer.ui.compare.panels import show_switches
from netexplorer.ui.compare.procedures import compare_procedures
from netexplorer.ui.compare.questions import compare_questions
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.frame import current_workspace

workspace = current_workspace()
dataset = require_dataset(workspace)
show_switches(workspace)
if workspace.pages.compares_questions:
    compare_questions(workspace, dataset)
else:
    compare_procedures(workspace, dataset)
