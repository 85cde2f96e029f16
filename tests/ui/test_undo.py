"""One Undo and Redo for everything, the mark of unsaved work, and what the history keeps."""

import pytest
from tabs import daily, opened, run, upload

from netexplorer.simulation.scenario import Scenario
from netexplorer.structure.network import Network
from netexplorer.ui.state import history, projects
from netexplorer.ui.state.annotations import Filters
from netexplorer.ui.state.arranging import drag, tidy
from netexplorer.ui.state.draft import Origin
from netexplorer.ui.state.picks import Selection
from netexplorer.ui.state.visits import leave_simulation, visit_simulation

PAIRS = ["ab", "bc", "cd", "da", "ec"]


@pytest.fixture
def tab():
    return opened(daily("log.csv", PAIRS))


def set_level(tab, level):
    tab.draft.set_level(level, Origin.TYPED)
    return run(tab)


def undo(tab):
    tab.undo()
    return run(tab)


def draw(tab):
    activity = tab.dataset.activity
    graph = Network(activity, tab.dataset.result(tab.settings).found)
    return {
        activity.nodes[n]: at for n, at in tab.dataset.layouts.arranged("network", graph).items()
    }


def test_an_upload_can_be_undone_and_redone_with_all_that_was_decided(tab):
    set_level(tab, 0.3).annotate("the change of filter", filters=Filters(first=2))
    tab.dataset.ticked = (1, 3)
    first = tab.work
    opened(daily("other.csv", ["xy"]), tab)
    assert tab.notes == [("Undo brings back your unsaved work on log.csv.", False)]
    assert tab.store.history.undo_label == "opening other.csv" and tab.dataset.filters == Filters()
    assert undo(tab).work == first and tab.dataset.ticked == (1, 3)
    assert (tab.dataset.name, tab.dataset.filters.first, tab.settings.pi) == ("log.csv", 2, 0.3)
    tab.redo()
    assert list(run(tab).dataset.activity.nodes) == ["x", "y"]


def test_work_on_another_log_outlasts_going_back_and_changing_something(tab):
    other = set_level(opened(daily("other.csv", ["xy"]), tab), 0.4).work
    set_level(undo(undo(tab)), 0.2)
    assert tab.dataset.name == "log.csv" and not tab.store.history.redo_label
    assert undo(undo(tab)).work == other and tab.dataset.name == "other.csv"


def test_a_merge_of_several_names_is_one_step_and_keeps_the_picks(tab):
    tab.dataset.selection = Selection((tab.dataset.activity.find_pair("e", "c"),))
    tab.dataset.ticked = (tab.dataset.activity.find_pair("a", "b"),)
    tab.change_reading(aliases=(("b", "a"), ("d", "a")))
    activity = run(tab).dataset.activity
    assert list(activity.nodes) == ["a", "c", "e"]
    assert [activity.names_of(pair) for pair in tab.dataset.picked] == [("e", "c")]
    assert tab.notes == [("Read this way, the log lacks 1 pair that you picked.", False)]
    assert tab.store.history.undo_label == "merging names"
    assert list(undo(tab).dataset.activity.nodes) == [*"abcde"]


def test_each_step_says_what_it_was(tab):
    assert set_level(tab, 0.3).store.history.undo_label == "the change of the noise level π"
    tab.change_reading(period="1w")
    assert run(tab).store.history.undo_label == "the change of the period"
    tab.hide_names(True)
    assert undo(tab).store.history.redo_label == "hiding names"


def test_a_refused_upload_keeps_the_good_log(tab):
    opened(upload("bad.csv", "nothing here"), tab)
    assert tab.reading_error and tab.dataset.name == "log.csv"
    assert not undo(tab).reading_error and tab.source.log.name == "log.csv"


def test_unsaved_is_a_comparison(tab):
    assert not tab.work.is_unsaved
    assert set_level(tab, 0.3).work.is_unsaved
    content = projects.save(tab)
    assert not tab.work.is_unsaved and undo(tab).work.is_unsaved
    tab.redo()
    tab.hide_names(True)
    assert not run(tab).work.is_unsaved
    reopened = opened(upload("study.netexplorer", content))
    draw(reopened)
    assert reopened.work.study.is_saved and not reopened.work.is_unsaved


def test_a_drag_and_a_tidy_layout_can_be_undone(tab):
    first = draw(tab)
    drag(tab, "network", tab.dataset.activity.find_node("b"), (5.0, 7.0))
    assert draw(tab) == first | {"b": (5.0, 7.0)} and tab.work.is_unsaved
    tidy(tab, "network")
    assert draw(tab) == first
    assert draw(undo(tab)) == first | {"b": (5.0, 7.0)}
    token = tab.dataset.token
    assert draw(undo(tab)) == first and tab.dataset.token != token and not tab.work.is_unsaved


def test_simulated_data_leave_the_own_work_alone(tab):
    own = set_level(tab, 0.3).work
    visit_simulation(tab, Scenario("iid", 30, 30, 300, 0.1), 0)
    run(tab).annotate("the change of filter", filters=Filters(first=1))
    assert tab.dataset.simulated and tab.work.worth_saving == own.worth_saving
    leave_simulation(tab)
    assert run(tab).work == own


def test_old_steps_go_but_never_the_last_unsaved_work_on_a_log(tab, monkeypatch):
    monkeypatch.setattr(history, "MOST_STEPS", 5)
    first = set_level(tab, 0.3).work
    opened(daily("other.csv", ["xy"]), tab)
    for step in range(10):
        set_level(tab, 0.1 + step / 100)
    for _ in range(3):
        undo(tab)
    assert tab.store.history.undo_label == "the earlier work on this log"
    assert undo(tab).work == first and not tab.store.history.undo_label


@pytest.mark.parametrize("limit", ["MOST_LOGS", "MOST_BYTES"])
def test_the_disk_is_bounded_and_unsaved_work_goes_only_by_consent(tab, monkeypatch, limit):
    first = set_level(tab, 0.3).source.log.scratch
    size = sum(path.stat().st_size for path in first.rglob("*"))
    monkeypatch.setattr(history, limit, 1 if limit == "MOST_LOGS" else 1.5 * size)
    second = set_level(opened(daily("second.csv", PAIRS), tab), 0.4).source.log.scratch
    refused = opened(daily("third.csv", PAIRS), tab).waiting[1].source.log.scratch
    assert tab.dataset.name == "second.csv"
    assert [work.read.log.name for work in tab.store.history.crowded_out()] == ["log.csv"]
    tab.cancel_opening()
    assert first.exists() and not refused.exists()

    opened(daily("third.csv", PAIRS), tab).open_anyway()
    assert run(tab).dataset.name == "third.csv" and second.exists() and not first.exists()
    third = tab.source.log.scratch
    assert not opened(daily("fourth.csv", PAIRS), tab).waiting  # the third had nothing to save
    assert second.exists() and not third.exists()
    tab.close_and_delete()
    assert not second.exists() and not tab.store.history.undo_label
