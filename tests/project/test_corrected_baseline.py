"""What 1.1.0 saved under its activity baseline opens with a notice.

The project holds skewed noise, in which that release found two edges.
"""

from pathlib import Path

import pytest

from netexplorer import Project
from netexplorer.export.recipe import Recipe
from tests.ui.tabs import daily, opened

FIXTURES = Path(__file__).parents[1] / "fixtures"
PROJECT, RECIPE = FIXTURES / "project-v1-activity.netexplorer", FIXTURES / "recipe-v2-activity.json"
NOTICE = "could report false edges"


def test_only_an_old_recipe_with_that_baseline_has_the_notice():
    recipes = {path.name: Recipe.from_json(path.read_bytes()) for path in FIXTURES.glob("recipe-*")}
    assert [name for name, recipe in recipes.items() if recipe.correction] == [RECIPE.name]


@pytest.mark.slow
def test_the_command_says_why_edges_are_gone_until_the_project_is_saved_again(run):
    first = run("discover --save-project again.netexplorer", PROJECT)
    assert first.table.empty
    assert NOTICE in first.err and "2 edges no longer found" in first.err
    assert "before it was corrected" in first.err and "looking again" not in first.err
    assert "corrected" not in run("discover again.netexplorer").err
    assert NOTICE in run("discover again.netexplorer --recipe", RECIPE).err


def test_python_gets_a_warning():
    with pytest.warns(UserWarning, match=NOTICE):
        Project(PROJECT).close()


def test_the_app_warns_of_the_project_and_of_the_recipe():
    assert NOTICE in opened(PROJECT).work.recipe_warning
    tab = opened(daily("log.csv", [("ann", "bob")]))
    assert tab.work.recipe_warning is None
    tab.apply(Recipe.from_json(RECIPE.read_bytes()))
    assert NOTICE in tab.work.recipe_warning and "The data differ" in tab.work.recipe_warning
