import json

import numpy as np
import pytest
from canvas_parts import DRAWN, FAINT, POSITIONS, find_name, slider
from page_parts import alert, click_row, read_csv, table_cells, write_log
from playwright.sync_api import expect

from netexplorer import read_messages
from netexplorer.structure.people import pairs_of
from tests.results import discover

ACTIVITY = "more than their activity explains"


@pytest.fixture(scope="module")
def found(college):
    return discover(read_messages(college), 0.02, procedure="explore")


@pytest.fixture
def explored(app):
    app.click("Open CollegeMsg")
    app.click("See the network")
    app.draws(435)
    app.fill("Noise level (π)", 0.02)
    app.draws(231)
    return app


def test_a_log_opens_readable_and_the_slider_thins_it_in_place(explored, found):
    app, at_level = explored, found.exploration.edges_at
    app.says("231 edges: pairs in touch more often than once in 50 days")
    app.says("From 2004-04-15 to 2004-10-26 (UTC), by day")
    assert table_cells(app, 0)[:3] == ["1", "312", "7"]  # its strength, in per cent of the days
    widths = dict(app.view("view.edges.map((edge) => [edge.id, edge.width])"))
    by_strength = [widths[pair] for pair in found.found]
    assert by_strength == sorted(by_strength, reverse=True)
    assert by_strength[0] > 2 * by_strength[-1]

    before, version = app.view(POSITIONS), app.view("view.picture.version")
    for level in (0.05, 0.005):  # the handle is held, so the server hears nothing
        place = found.exploration.levels.index(level)
        slider(app).evaluate(f"(s) => {{ s.value = {place}; s.dispatchEvent(new Event('input')) }}")
        assert set(app.view(DRAWN)) == set(at_level(level))
    app.says("more than once in 200 days")
    assert app.view("view.picture.version") == version
    held = app.view(POSITIONS)
    assert before.items() < held.items()

    slider(app).dispatch_event("change")
    app.says(f"{len(at_level(0.005))} edges: pairs in touch more often than once in 200 days")
    app.settle()
    expect(app.field("Noise level (π)")).to_have_value("0.005")
    assert app.view(POSITIONS) == held

    for _ in range(3):  # quicker than the server answers
        slider(app).press("ArrowRight")
    app.says("231 edges: pairs in touch")
    app.settle()
    expect(app.field("Noise level (π)")).to_have_value("0.02")
    app.fill("Noise level (π)", "0,025")
    app.says("rounded up from 0.025 to 0.03")
    app.draws(len(at_level(0.03)))


def test_each_view_says_what_holds_and_draws_the_rest_faint(explored, found):
    app, activity = explored, found.activity

    def check(view):
        holds = found.exploration.holds(view)
        assert 1 < holds.sum() < len(view)
        app.says(f"{holds.sum()} of these {len(view)} edges hold on their own")
        app.settle()
        assert set(app.view(FAINT)) == set(view[~holds])

    assert app.view(FAINT) == []
    find_name(app, "9")
    check(pairs_of(activity, activity.find_node("9"), found.found))
    app.click("Clear")

    app.click("Filter")
    app.choose("Inside one group", "Group 1")
    members = found.network.nodes[found.network.communities == 1]
    ends = activity.source[found.found], activity.target[found.found]
    check(found.found[np.isin(ends, members).all(axis=0)])
    app.choose("Inside one group", "Any")
    app.choose("Replies", "Answered")
    check(found.found[~found.edges["mutual"] & (found.edges["reverse_messages"] > 0)])
    app.choose("Replies", "Any")
    app.page.keyboard.press("Escape")

    click_row(app, 0, tick=True)
    click_row(app, 1, tick=True)
    app.says("All 2 edges hold on their own")


def test_the_activity_baseline_says_why_a_busy_pair_is_no_edge(explored, found):
    app = explored
    app.ask(ACTIVITY)
    app.fill("Ratio", 2)
    app.draws(591)
    app.says("more than 2 times as often as their activity explains")
    expect(app.page.locator(".st-key-procedure")).to_have_count(0)
    expect(app.field("Noise level (π)")).to_have_count(0)
    expect(app.canvas.locator(".legend")).to_contain_text("strength: 2× to 50×")

    preferred = discover(found.activity, baseline="activity")
    busy = found.found[~preferred.is_found[found.found]][0]
    source, target = found.activity.names_of(busy)
    app.click("Look up any pair")
    app.choose("From", source)
    app.choose("To", target)
    path = preferred.trajectory(source, target)
    app.says(f"{source} → {target} was not discovered")
    app.says(f"Active days: {path['active'].sum()}. The two's activity explains about")
    app.says("with those expected shaded")
    app.page.keyboard.press("Escape")
    app.ask("often, at some point")
    app.draws(231)


def test_a_small_dense_log_says_why_activity_finds_nothing(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [(a, b) for a in "abcd" for b in "abcd" if a != b]))
    app.go("Network")
    app.draws(12)
    app.ask(ACTIVITY)
    app.says("Small, dense logs give little")
    app.says("People this busy would be in touch as often by chance")
    assert read_csv(app.download("Download CSV")).empty


def test_the_periodic_rule_needs_one_level_and_has_presets(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("a", "b")], days=70))  # it starts on a Wednesday
    app.go("Network")
    app.choose("Betting rule (λ)", "Periodic")
    expect(alert(app)).to_contain_text("bets suit one noise level (π), and Explore tests many")
    app.draws(1)
    app.pick("e-BH")
    expect(alert(app)).to_have_count(0)
    app.fill("Noise level (π)", 0.01)

    app.click("Weekdays")
    expect(app.field("Fri")).to_have_value("0.1")
    expect(app.field("Sat")).to_have_value("0")
    app.fill("Thu", "0,505")
    app.page.locator(".st-key-fill-down-1 button").locator("visible=true").click()
    expect(app.field("Sun")).to_have_value("0.505")
    app.settle()
    app.click("Export")
    lambdas = json.loads(app.download("Recipe (JSON)"))["settings"]["lambdas"]
    usual = 0.09 / 0.0099
    assert lambdas == pytest.approx([usual, 50, 50, 50, 50, usual, usual], rel=1e-5)
