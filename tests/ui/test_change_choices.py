"""The choices of the Changes view: what keeps them, and what they do not pass to."""

from dataclasses import replace

import pytest
from tabs import daily, opened, run, upload

from netexplorer.export.recipe import Recipe
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.simulation.scenario import Scenario
from netexplorer.ui.state import projects
from netexplorer.ui.state.visits import leave_simulation, visit_simulation
from netexplorer.ui.state.workspace import Workspace

PLAN = ChangeSettings(at="2024-01-10", planned=True, factor=2)


@pytest.fixture
def tab():
    tab = opened(daily("log.csv", ["ab"]))
    tab.decide("the change of the date", changes=PLAN)
    return tab


def test_they_are_unsaved_work_and_outlast_a_new_reading_and_hidden_names(tab):
    assert tab.work.is_unsaved
    tab.change_reading(directed=False)
    run(tab).hide_names(True)
    assert run(tab).work.changes == PLAN


@pytest.mark.slow
def test_a_project_keeps_them_through_later_data(tab):
    again = opened(upload("study", projects.save(tab)))
    projects.add_later(again, [daily("later.csv", ["ab"], 2)])
    assert run(again).work.changes == PLAN and again.dataset.activity.n_periods > 28


def test_a_plan_passes_to_no_other_log_and_is_not_lost_to_a_bad_one(tab):
    assert opened(upload("bad.csv", "from,to\n"), tab).work.changes == PLAN
    assert opened(daily("other.csv", ["cd"]), tab).work.changes == ChangeSettings()


def test_nor_to_simulated_data(tab):
    visit_simulation(tab, Scenario("iid", periods=20, true_edges=2, pairs=10, pi=0.1), 0)
    assert run(tab).work.changes == ChangeSettings()
    leave_simulation(tab)
    assert run(tab).work.changes == PLAN


@pytest.mark.parametrize("comes_first", [True, False])
def test_a_recipe_brings_them_before_or_after_its_log(tab, comes_first):
    source = tab.source
    recipe = Recipe.of(source.log, source.options, tab.dataset.result(tab.settings), PLAN)
    other = Workspace() if comes_first else opened(daily("log.csv", ["ab"]))
    other.apply(Recipe.from_json(recipe.to_json()))
    other = opened(daily("log.csv", ["ab"]), other) if comes_first else run(other)
    assert other.work.changes == PLAN


def test_choices_give_way_to_those_that_they_do_not_go_with():
    windowed = replace(PLAN, window="2024-01-05..")
    assert windowed.changed(reach=2) == replace(PLAN, reach=2)
    assert replace(PLAN, reach=2).changed(window="2024-01-05..") == windowed
    assert windowed.changed(at="2024-01-11") == ChangeSettings(at="2024-01-11", factor=2)
    assert windowed.changed(relative=True) == replace(windowed, relative=True)
