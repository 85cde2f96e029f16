"""Looking at simulated data, in front of the user's own."""

from netexplorer.errors import NetExplorerError
from netexplorer.simulation.scenario import Scenario
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.work import Work
from netexplorer.ui.state.workspace import Workspace


def visit_simulation(workspace: Workspace, scenario: Scenario, seed: int) -> None:
    simulated = scenario.draw(seed)
    if not simulated.activity.n_pairs:
        raise NetExplorerError("No pair was active in this data set. Raise π or the periods.")
    name = f"{scenario.model} model, seed {seed}"
    dataset = Dataset(name, simulated.activity, simulated=simulated)
    draft = Draft.stating(scenario.settings_under(scenario.own_question))
    draft.values["procedure"] = workspace.work.without_visit().draft.values["procedure"]
    workspace.change("opening simulated data", lambda work: work.visiting(dataset, draft))


def leave_simulation(workspace: Workspace) -> None:
    workspace.change("closing the simulated data", Work.without_visit)
