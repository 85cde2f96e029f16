import json
from itertools import combinations

import igraph
import numpy as np
import pytest

from netexplorer import read_messages
from netexplorer.calendar import Calendar, Period
from netexplorer.ui.examples import college_messages
from netexplorer.ui.network.listed_edges import listing_of
from netexplorer.ui.state.annotations import Annotations, Filters
from netexplorer.ui.state.cycle import PRESETS, Cycle
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.charts.evidence import evidence_chart
from netexplorer.views.charts.over_time import time_axis, time_values
from netexplorer.views.picture.group_layout import in_discs
from netexplorer.views.picture.style import EDGE_COLOURS, NODE_SIZES, Style
from netexplorer.views.words import sentences
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.levels import level_steps
from tests.results import discover


@pytest.fixture(scope="module")
def college():
    return read_messages(college_messages())


@pytest.fixture(scope="module")
def explored(college):
    return discover(college, 0.02, procedure="explore")


def picture(found, style=None, with_weaker=False, **filters):
    dataset = Dataset("log", found.activity)
    dataset.show_with(Annotations(Filters(**filters)))
    return listing_of(dataset, found).picture(style or Style(), with_weaker)


def test_the_slider_counts_what_each_level_finds(college, explored):
    steps = level_steps(explored.exploration)
    for step in steps[10:]:
        assert step["edges"] == len(discover(college, step["level"], procedure="explore").found)
    assert steps[-1]["edges"] == 0 < steps[-2]["edges"]


def test_arrows_tell_the_three_kinds_of_reply_apart(explored):
    edges = {edge["id"]: edge for edge in picture(explored)["edges"]}
    for pair, row in zip(explored.found, explored.edges.itertuples(), strict=True):
        assert ("smooth" in edges[pair]) == row.mutual
        assert ("from" in edges[pair]["arrows"]) == (row.reverse_messages > 0 and not row.mutual)


def test_a_filtered_picture_knows_what_holds_at_every_level(explored):
    edges = picture(explored, with_weaker=True, messages=20)["edges"]
    for level in (0.005, 0.02, 0.03):
        view = explored.exploration.edges_at(level)
        view = view[explored.activity.messages[view] >= 20]
        assert {edge["id"] for edge in edges if edge["level"] >= level} == set(view)
        holding = {edge["id"] for edge in edges if edge["holdsTo"] >= level}
        assert holding == set(view[explored.exploration.holds(view, level)])


def test_only_an_exploration_vouches_for_a_part(college):
    found = discover(college)
    assert Holding.of(found, found.found) == Holding("", [])
    assert "not this part" in Holding.of(found, found.found[:5]).sentence


@pytest.mark.parametrize("procedure", ["bh", "ebh"])
def test_without_levels_width_shows_active_periods(college, procedure):
    edges = picture(discover(college, procedure=procedure))["edges"]
    edges.sort(key=lambda edge: college.active_periods[edge["id"]])
    widths = [edge["width"] for edge in edges]
    assert widths == sorted(widths)
    assert widths[-1] > 2 * widths[0]


@pytest.mark.slow
@pytest.mark.parametrize("colour", EDGE_COLOURS)
@pytest.mark.parametrize("first", [None, 1])
def test_every_style_is_valid_json_with_a_legend(explored, colour, first):
    for size in NODE_SIZES:
        drawn = picture(explored, Style(size, colour_edges=colour), first=first)
        assert json.loads(json.dumps(drawn, allow_nan=False))["legend"]


def test_no_level_moves_a_node_and_a_dragged_one_outlasts_a_new_layout(college, explored):
    dataset = Dataset("log", college)

    def places(found):
        nodes = listing_of(dataset, found).picture(Style())["nodes"]
        return {node["id"]: (node["x"], node["y"]) for node in nodes}

    first, fewer, more = (
        places(discover(college, pi, procedure="explore")) for pi in (0.02, 0.05, 0.005)
    )
    assert fewer.items() < first.items() < more.items()
    preferred = discover(college, baseline="activity")
    node = int(np.intersect1d(explored.network.nodes, preferred.network.nodes)[0])
    dataset.layouts.with_dragged("network", node, (1.0, 2.0))
    assert places(preferred).items() & more.items() == set()
    assert places(preferred)[node] == (1.0, 2.0)


def test_groups_lie_apart_with_their_members_inside():
    rng = np.random.default_rng(0)
    folds = rng.zipf(1.4, 900) % 30
    points, circles = in_discs(igraph.Graph(900, rng.integers(900, size=(2000, 2))), folds, 1000)
    for fold, (*centre, radius) in circles.items():
        assert np.linalg.norm(points[folds == fold] - centre, axis=1).max() <= radius + 0.2
    for (*a, first), (*b, second) in combinations(circles.values(), 2):
        assert np.linalg.norm(np.subtract(a, b)) > first + second


def test_every_active_period_is_charted(college):
    pair = college.find_pair("1", "312")
    rows = evidence_chart(discover(college), [pair])["data"]
    dots = rows[rows["active"].fillna(False)]
    assert list(dots["when"]) == list(college.calendar.labels(college.periods_of(pair)))
    assert dots["evidence"].is_unique
    assert dots["evidence"].notna().all()


def test_contacts_stand_beside_those_expected(college):
    found = discover(college, baseline="activity")
    pair = found.found[0]
    path = found.trajectory(*college.names_of(pair))
    last = evidence_chart(found, [pair])["data"].query("row == 'path'").iloc[-1]
    assert last["strip"] == path["active"].sum()
    assert last["reference"] == pytest.approx(path["expected"].sum(), abs=0.01)
    assert f"about {path['expected'].sum():.2g}." in found.answer.facts(pair)


def test_an_alpha_that_no_set_can_meet_is_explained(college):
    found = discover(college, alpha=1e-9, procedure="explore")
    assert "too few edges" in sentences.why_empty(found)[0]
    assert np.isfinite(evidence_chart(found, [0])["data"]["threshold"].dropna()).all()


def test_an_axis_counts_in_the_unit_of_the_periods():
    calendar = Calendar(50, Period(2, "day"), 0, "elapsed")
    assert list(time_values(calendar, np.arange(3))) == [0, 2, 4]
    assert time_axis(calendar).to_dict()["axis"]["title"] == "days from the start"


def test_office_hours_follow_the_calendar():
    calendar, cycle = Calendar(500, Period(1, "hour"), 5 * 3600, "dates"), Cycle()
    cycle.use_preset(calendar, PRESETS[1], 0.01)
    betting = {name for name, value in zip(cycle.names, cycle.values, strict=True) if value}
    days = ("Mon", "Tue", "Wed", "Thu", "Fri")
    assert betting == {f"{day} {hour:02}:00" for day in days for hour in range(8, 18)}
    assert cycle.names[0] == "Thu 05:00"
