"""What the range of dates offers, and what stays the same in the picture as it moves."""

from itertools import pairwise

import pytest

from netexplorer import read_messages
from netexplorer.calendar import DAY, HOUR, Calendar, Period
from netexplorer.inference.comparison import TwoQuestions
from netexplorer.inference.settings import Settings
from netexplorer.marks import marks_of
from netexplorer.ui.examples import college_messages
from netexplorer.ui.network.listed_edges import listing_of
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.charts.date_range import presets, range_data
from netexplorer.views.picture.style import Style
from netexplorer.windows import Window, read_window

HALVES = ["Whole log", "First half", "Second half"]


@pytest.fixture(scope="module")
def log():
    return read_messages(college_messages())


@pytest.mark.parametrize(
    ("calendar", "titles"),
    [
        (Calendar(272, Period(1, "day"), 14_611 * DAY, "dates"), ["Last quarter", "Last month"]),
        (Calendar(97, Period(1, "hour"), 3 * HOUR, "elapsed"), []),
        (Calendar(64, Period(12, "month"), -96, "dates"), ["Last 10 years", "Last 5 years"]),
        (Calendar(100), ["Last quarter of the log"]),
    ],
)
def test_presets_suit_the_log_and_are_tested_as_they_are(calendar, titles):
    offered = presets(calendar)
    assert list(offered)[: 3 + len(titles)] == [*HALVES, *titles]
    for window in offered.values():
        assert marks_of(calendar).snap(read_window(calendar, window.text(calendar))) == window


def test_a_log_of_one_period_offers_only_itself():
    assert presets(Calendar(1)) == {"Whole log": Window(0, 1)}


def test_no_preset_is_too_short_for_the_parts(log):
    assert [each["title"] for each in range_data(log, 95)["presets"]] == HALVES
    assert [each["title"] for each in range_data(log, 150)["presets"]] == HALVES[:1]


@pytest.mark.slow
def test_nodes_keep_their_places_and_mostly_their_colours(log):
    dataset, bounds = Dataset("log", log), marks_of(log.calendar).bounds
    pictures = []
    for start, stop in zip(bounds[::2], bounds[8::2], strict=False):
        settings = Settings(0.01, question="average", window=Window(start, stop).text(log.calendar))
        pictures.append(listing_of(dataset, dataset.result(settings)).picture(Style()))
    places, kept = {}, []
    for node in (node for picture in pictures for node in picture["nodes"]):
        assert places.setdefault(node["id"], (node["x"], node["y"])) == (node["x"], node["y"])
    assert len({tuple(picture["corner"]) for picture in pictures}) == 1
    colours = [{node["id"]: node["color"] for node in picture["nodes"]} for picture in pictures]
    for before, after in pairwise(colours):
        kept += [before[node] == after[node] for node in before.keys() & after.keys()]
    assert sum(kept) > 0.6 * len(kept) > 50


def test_two_questions_with_one_kind_of_level_have_a_strength_each(log):
    asked = Settings(0.02, procedure="explore"), Settings(0.005, question="average")
    first, second = results = tuple(map(Dataset("log", log).result, asked))
    table = TwoQuestions(results).table
    assert list(table)[-3:] == ["kind", "strength_frequent", "strength_average"]
    ones, others = set(first.found), set(second.found)
    assert table["kind"].value_counts().to_dict() == {
        "only frequent": len(ones - others),
        "only average": len(others - ones),
        "both": len(ones & others),
    }
