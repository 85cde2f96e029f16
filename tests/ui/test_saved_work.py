"""What the app puts into a project, and what outlasts later data."""

from dataclasses import replace

import numpy as np
import pytest
from tabs import daily, opened, run, upload

from netexplorer import NetExplorerError
from netexplorer.inference.settings import Settings
from netexplorer.reading.nodetable import read_node_table
from netexplorer.structure.group_names import ChosenGroup
from netexplorer.structure.groups import Groups
from netexplorer.ui.network.picked_edges import Picks
from netexplorer.ui.state import projects
from netexplorer.ui.state.annotations import Filters
from netexplorer.ui.state.arranging import drag
from netexplorer.ui.state.draft import Origin
from netexplorer.ui.state.picks import Selection
from netexplorer.views.picture.style import Appearance

PAIRS = ["bc", "cd", "db", "ef"]


def add_later(tab, name, pairs, month):
    projects.add_later(tab, [daily(name, pairs, month)])
    return run(tab)


@pytest.mark.slow
def test_the_picture_follows_its_people_into_a_project_with_later_data():
    before = opened(daily("log.csv", PAIRS))
    table = read_node_table(upload("staff.csv", "id,label,floor\nb,Ann,1\nc,,2"))
    before.decide("", appearance=Appearance("pagerank", "column:floor"), node_table=table)
    dataset = before.dataset
    groups = Groups.found(dataset.result(before.settings).network)
    filters = Filters(3, None, 2, None, ChosenGroup.of(groups, 1))
    before.annotate(
        "", group_names=dataset.group_names.renamed(groups, 1, "Sales"), filters=filters
    )
    drag(before, "network", dataset.activity.find_node("b"), (5.0, -7.5))

    after = add_later(opened(upload("study", projects.save(before))), "later.csv", ["ab"], 2)
    restored = after.dataset
    assert restored.activity.nodes[0] == "a"  # so everyone else has a new number
    assert restored.layouts.dragged("network") == {restored.activity.find_node("b"): (5.0, -7.5)}
    assert (after.appearance, after.work.names_key) == (before.appearance, before.work.names_key)
    assert restored.group_names.records() == dataset.group_names.records() != []
    assert restored.filters == filters
    assert after.work.node_table.labels == {"b": "Ann"}
    assert after.work.node_table.attributes.equals(table.attributes)
    assert after.draft.settings() == before.settings
    assert after.source.options == replace(before.source.options, period="1d")


def test_a_dragged_node_keeps_its_place_through_a_merge():
    tab = opened(daily("log.csv", PAIRS))
    drag(tab, "network", tab.dataset.activity.find_node("f"), (3.0, 4.0))
    tab.change_reading(aliases=(("b", "c"),))
    assert run(tab).dataset.layouts.dragged("network") == {3: (3.0, 4.0)}
    assert tab.dataset.activity.nodes[3] == "f"


@pytest.mark.slow
def test_taking_out_the_later_data_keeps_the_choices_made_since():
    tab = add_later(opened(daily("log.csv", PAIRS)), "wrong.csv", ["xy"], 2)
    tab.draft.set_level(0.4, Origin.TYPED)
    run(tab).change_reading(aliases=(("b", "c"),))
    projects.remove_later(run(tab))
    assert list(run(tab).dataset.activity.nodes) == [*"cdef"] and tab.settings.pi == 0.4


@pytest.mark.slow
def test_a_project_keeps_its_name_and_a_save_empties_the_list_of_new_edges():
    first = opened(daily("export.2024.csv", PAIRS))
    assert first.work.study.file_name == "export.2024.netexplorer"
    tab = opened(upload("Team study.v2 (final).netexplorer", projects.save(first)))
    add_later(add_later(tab, "february.csv", PAIRS, 2), "march.csv", ["xy"], 3)
    assert tab.work.study.file_name == "Team study.v2 (final).netexplorer"
    assert projects.changes(tab).headline == "1 new edge since the last save."
    assert tab.work.is_unsaved
    projects.save(tab)
    assert projects.changes(tab).headline == "No new edges since the last save."
    assert not tab.work.is_unsaved


def test_no_project_is_made_while_names_are_hidden():
    tab = opened(daily("log.csv", PAIRS))
    tab.hide_names(True)
    with pytest.raises(NetExplorerError, match="real names"):
        projects.save(tab)


def test_edges_gathered_by_hand_stay_picked_through_a_search():
    dataset = opened(daily("log.csv", PAIRS)).dataset
    dataset.select(Selection((0, 1)))
    dataset.select(Selection(node=4))
    dataset.clear_selection()
    assert dataset.picked == (0, 1)
    dataset.unpick_all()
    assert dataset.picked == ()


def test_a_picked_pair_that_is_no_edge_is_left_out_of_the_download_and_that_is_said():
    log = daily("log.csv", PAIRS).getvalue() + b"\nx,y,2024-01-05"
    found = opened(upload("log.csv", log)).dataset.result(Settings())
    picks = Picks(found, np.array([0, 1, 4]), listed=np.array([0]))
    assert sorted(picks.table()["source"]) == ["b", "c"]
    assert "so left out: 1." in picks.remark and "not listed here: 1." in picks.remark
