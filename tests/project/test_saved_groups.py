"""An attribute that was uploaded in the app, and tested within, goes with the analysis."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from project_logs import STUDY, office, write

from netexplorer import Project
from netexplorer.export.recipe import Recipe, self_contained
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.project.changes import Changes, LastSave
from netexplorer.project.log import open_log
from netexplorer.project.saving import project_bytes
from netexplorer.reading.nodetable import read_node_table
from netexplorer.reading.options import ReadOptions

TABLE = pd.DataFrame({"id": [f"p{at}" for at in range(12)], "Team": [*"abc"] * 4, "pay": "secret"})
WITHIN = Settings(baseline="activity", within="team")


@pytest.mark.sweep
@pytest.mark.parametrize("earlier", [(), (("id", "Team", "site"), ("p1", "stale", "north"))])
def test_a_project_and_a_recipe_give_the_same_result_outside_the_app(earlier, run):
    reading = ReadOptions(node_table=earlier)
    with open_log(write("log.csv", office())) as log:
        found = Discovery(replace(log.activity(reading), node_table=read_node_table(TABLE)), WITHIN)
        Path(STUDY).write_bytes(project_bytes(log, reading, found))
        Path("recipe.json").write_bytes(Recipe.of(log, reading, found).to_json())
    assert found.pairs["log10_e_value"].max() > 1
    with Project(STUDY) as project:
        pd.testing.assert_frame_equal(project.result.pairs, found.pairs)
        assert list(project.activity.people.attributes) == ["site", "Team"][not earlier :]
    repeated = run("discover --all --recipe recipe.json").table
    assert_array_equal(repeated["log10_e_value"].round(4), found.pairs["log10_e_value"].round(4))
    assert Changes.since(LastSave.now(reading, found), reading, found).altered == []


def test_nothing_is_added_for_an_attribute_that_is_not_tested_within():
    with open_log(write("log.csv", office())) as log:
        activity = replace(log.activity(ReadOptions()), node_table=read_node_table(TABLE))
    found = Discovery(activity, WITHIN.changed(within=None))
    assert self_contained(ReadOptions(), found) == ReadOptions()
