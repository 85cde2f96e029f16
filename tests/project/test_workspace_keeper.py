"""The keys and the life of the app's workspaces, and what they put into a project."""

import io
from dataclasses import replace

import pytest
from project_logs import office, text, write

from netexplorer import NetExplorerError
from netexplorer.project.log import open_log
from netexplorer.reading.formats.table import no_progress
from netexplorer.reading.nodetable import read_node_table
from netexplorer.reading.options import ReadOptions
from netexplorer.structure.groups import Groups
from netexplorer.ui.state import projects
from netexplorer.ui.state.keeper import Keeper
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import Appearance

HERE = "http://localhost:8501"


def opened(source, workspace=None):
    workspace = workspace or Workspace()
    workspace.open(projects.source_of(open_log(source), ReadOptions(period="auto")))
    workspace.read(no_progress)
    return workspace


def test_only_a_key_that_this_server_gave_to_this_origin_is_taken():
    keeper = Keeper(60, set)
    key = keeper.key_for("", HERE)
    assert keeper.key_for(key, HERE) == key != keeper.key_for("", HERE)
    assert keeper.key_for(key, "http://localhost:3000") != key
    assert Keeper(60, set).key_for(key, HERE) != key
    for planted in ("mine", "a.b", key[:-1], "é"):
        assert keeper.key_for(planted, HERE) != planted


def test_a_workspace_is_freed_when_idle_but_never_in_mid_run():
    forgotten, prepared = [], []
    keeper = Keeper(0, forgotten.append)
    with keeper.using("key", lambda _, expired: prepared.append(expired)) as seat:
        scratch = opened(office(), seat.workspace).source.log.scratch
        seat.sessions.add("page")
        keeper.free_idle()
        assert scratch.exists() and keeper.find("key") is seat
    seat.last_used -= 1
    keeper.free_idle()
    assert not scratch.exists() and not seat.workspace.loaded and forgotten == [{"page"}]
    with keeper.using("key", lambda _, expired: prepared.append(expired)):
        assert prepared == [False, True]


@pytest.mark.slow
def test_the_picture_follows_its_people_into_a_project_with_later_data():
    before = opened(write("log.csv", office()))
    dataset, found = before.loaded, before.loaded.result(before.settings)
    before.appearance = Appearance("pagerank", "column:floor", "date", "all")
    dataset.node_table = read_node_table(text("staff.csv", "id,label,floor", "p1,Ann,1", "p2,,2"))
    groups = Groups.found(found.network)
    dataset.group_names = dataset.group_names.renamed(groups, 1, "Sales")
    dataset.drag("network", dataset.activity.find_node("p1"), (5.0, -7.5))

    after = opened(io.BytesIO(projects.save(before)))
    projects.add_later(after, [text("later.csv", "from,to,time", "abe,p1,2024-03-31")])
    after.read(no_progress)

    restored = after.loaded
    assert restored.activity.nodes[0] == "abe"  # so everyone else has a new number
    assert restored.dragged == {"network": {restored.activity.find_node("p1"): (5.0, -7.5)}}
    assert (after.appearance, after.names_key) == (before.appearance, before.names_key)
    assert restored.group_names.records() == dataset.group_names.records() != []
    assert restored.node_table.labels == {"p1": "Ann"}
    assert restored.node_table.attributes.equals(dataset.node_table.attributes)
    assert after.draft.settings() == before.settings
    assert after.source.options == replace(before.source.options, period="1d")


def test_a_picture_arranged_by_hand_outlives_a_merge():
    workspace = opened(write("log.csv", office()))
    before = workspace.loaded
    for page in ("network", "compare"):
        before.positions[page] = {before.activity.find_node("p3"): (1.0, 2.0)}
    before.drag("network", before.activity.find_node("p4"), (3.0, 4.0))
    workspace.change_reading(aliases=(("p1", "p2"),))
    workspace.read(no_progress)
    after = workspace.loaded
    p3, p4 = map(after.activity.find_node, ("p3", "p4"))
    assert p4 != before.activity.find_node("p4")
    assert after.dragged == {"network": {p4: (3.0, 4.0)}}
    assert after.positions == {"network": {p3: (1.0, 2.0), p4: (3.0, 4.0)}}


def test_no_project_is_made_while_names_are_hidden():
    workspace = opened(office())
    workspace.hide_names(True)
    with pytest.raises(NetExplorerError, match="real names"):
        projects.save(workspace)
