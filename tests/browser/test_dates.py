"""The range of dates: what is drawn and exported follows it, and nodes stay where they are."""

import json

import pytest
from page_parts import edge_names, read_csv
from playwright.sync_api import expect

from netexplorer import discover, read_messages

ON_SCREEN = """Object.fromEntries(view.panels[0].network.body.nodeIndices.map((id) => {
  const { x, y } = view.panels[0].network.canvasToDOM(view.panels[0].network.getPosition(id));
  return [id, [Math.round(x), Math.round(y)]];
}))"""
DRAWN = "view.edgesAtLevel().map((edge) => edge.tip.split('\\n')[0])"


@pytest.fixture
def dated(network):
    network.ask("on average over chosen dates")
    network.fill("Noise level (π)", 0.01)
    network.draws(65)
    return network


def shows_dates(app, text):
    expect(app.page.locator(".dates output")).to_have_text(text)
    app.settle()


def drag(app, start, end):
    """Both are periods of CollegeMsg's 195."""
    box = app.page.locator(".dates .track").bounding_box()
    x, y = (lambda day: box["x"] + box["width"] * day / 195), box["y"] + box["height"] / 2
    app.page.mouse.move(x(start), y)
    app.page.mouse.down()
    app.page.mouse.move(x(end), y, steps=6)
    app.page.mouse.up()


def test_the_exports_are_of_the_dates_on_show(dated, college):
    before = dated.view(ON_SCREEN)
    drag(dated, 0.3, 61)  # a day past a Monday
    shows_dates(dated, "2004-06-14 to 2004-10-26")
    dated.draws(31)
    after = dated.view(ON_SCREEN)
    assert len(shared := before.keys() & after.keys()) > 15
    assert all(before[node] == after[node] for node in shared)

    drag(dated, 120, 92)  # the middle takes both ends along
    shows_dates(dated, "2004-05-17 to 2004-10-03")
    window = "2004-05-17..2004-10-03"
    expected = discover(read_messages(college), 0.01, question="average", window=window).edges
    dated.draws(len(expected))
    assert set(dated.view(DRAWN)) == set(edge_names(expected))
    dated.click("Export")
    saved = read_csv(dated.download("Discovered edges (CSV)"))
    assert edge_names(saved) == edge_names(expected)
    assert list(saved["window_rate"]) == pytest.approx(list(expected["window_rate"]))
    assert json.loads(dated.download("Recipe (JSON)"))["settings"]["window"] == window
    assert b"from 2004-05-17 to 2004-10-03" in dated.download("Report (HTML)")

    dated.page.get_by_text("Hide names", exact=True).click()
    dated.says("Names are hidden, on every page")
    dated.page.keyboard.press("Escape")
    dated.click("Whole log")
    dated.draws(65)
    assert all(name.startswith("P-") for name in dated.view(DRAWN))


def test_a_drag_and_a_play_through_are_one_step_each(dated):
    drag(dated, 0.3, 32)
    shows_dates(dated, "2004-05-17 to 2004-10-26")
    dated.page.locator(".dates .play").click()
    shows_dates(dated, "2004-04-15 to 2004-09-26")
    expect(dated.page.locator(".dates output")).to_have_text("2004-05-17 to 2004-10-26")
    expect(dated.page.locator(".dates .play")).to_have_text("Play")
    dated.settle()
    dated.click("Undo")
    shows_dates(dated, "2004-05-17 to 2004-10-26")
    dated.click("Undo")
    shows_dates(dated, "2004-04-15 to 2004-10-26")
    dated.draws(65)


def test_dates_that_were_fixed_beforehand_are_exact_and_locked(dated):
    dated.fill("Dates (from..to)", "2004-06-15..")
    dated.says("were moved to 2004-06-14..2004-10-26")
    planned = dated.page.get_by_text("I fixed these dates beforehand")
    planned.click()
    shows_dates(dated, "2004-06-15 to 2004-10-26, fixed beforehand")
    dated.says("the guarantee is void if you try others")
    expect(dated.button("Last month")).to_be_disabled()
    drag(dated, 61, 120)
    shows_dates(dated, "2004-06-15 to 2004-10-26, fixed beforehand")

    planned.click()
    dated.fill("Dates (from..to)", "2004-09..2004-05")
    dated.says("end before they begin")
    dated.page.get_by_role("slider", name="First date").press("ArrowRight")
    shows_dates(dated, "2004-06-21 to 2004-10-26")
    expect(dated.page.get_by_text("end before they begin")).to_have_count(0)
    planned.click()
    dated.says("You have moved the dates with the results in sight")
