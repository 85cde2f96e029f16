"""Time: the timeline, and the selection that all pages share."""

from playwright.sync_api import expect

from tests.browser.page_parts import click_edge, read_csv
from tests.browser.team_log import (
    chart_texts,
    click_cell,
    click_text,
    has_column,
    has_selected,
    is_on_tab,
    open_tab,
    open_teams,
)


def has_rows(app, names):
    expect(chart_texts(app, "timeline").filter(has_text="→")).to_have_text(names)


def show(app, option):
    app.page.get_by_role("radio", name=option, exact=True).click()
    app.settle()


def test_the_timeline_tells_ongoing_from_stopped(app, tmp_path):
    open_teams(app, tmp_path, "Time")
    app.says(
        "Of the 8 edges, 5 are ongoing, 0 have slowed and 3 have stopped by the end of the log"
    )
    app.says("This is a description, not a test.")
    app.says("8 rows")
    expect(app.page.locator(".st-key-timeline .role-axis-label text").first).to_contain_text("2024")
    app.choose("Order", "By status")
    has_column(app, "lives", "Status", ["ongoing"] * 5 + ["stopped"] * 3)
    app.choose("Order", "Longest silent first")
    show(app, "Stopped")
    has_rows(app, ["ann → ida", "eve → fay", "bob → ann"])
    app.says("The guarantee covers the whole set, not this part.")
    has_column(app, "lives", "Last contact", ["2024-01-20", "2024-01-25", "2024-02-25"])
    has_column(app, "lives", "Confirmed change", ["fell at 2024-01-22", "fell at 2024-01-29"])
    saved = read_csv(app.download("Download 3 edges"))
    assert list(saved["silent_periods"]) == [40, 35, 4]

    chart_texts(app, "timeline").first.hover()
    tip = app.page.locator("#vg-tooltip-element td.value")
    life = ["2024-01-01", "2024-01-20", "stopped", "fell at 2024-01-22", saved["stopping_time"][0]]
    expect(tip).to_have_text(["ann → ida", *life])
    click_text(app, "timeline", "eve → fay")
    has_selected(app, "eve → fay")
    app.click("Profile")
    is_on_tab(app, "One person")
    app.says("eve → fay was discovered")


def test_a_choice_on_one_page_is_followed_on_the_others(network):
    app = network
    spot = app.spots()[-1]
    click_edge(app, spot)
    app.click("Over time")
    has_selected(app, spot["name"])
    expect(chart_texts(app, "timeline").get_by_text(spot["name"], exact=True)).to_be_visible()
    app.go("People")
    is_on_tab(app, "One person")
    app.says(f"{spot['name']} was discovered")

    open_tab(app, "Everyone")
    click_cell(app, "everyone", 0)
    name = app.page.locator(".say-title").locator("visible=true").inner_text()
    app.click("Over time")
    app.says(f"Of {name}'s")
    app.click("In the network")
    app.draws(122)
    assert app.view("view.nodes.find((node) => node.id === view.selection.node).name") == name
    app.go("Time")
    app.click("Clear")
    app.says("Of the 122 edges")
    first = chart_texts(app, "timeline").first.text_content()
    app.page.get_by_role("button", name="Next page").click()
    expect(chart_texts(app, "timeline").first).not_to_have_text(first)


# From left to right on the screen: where the sender, the arrow and the recipient are drawn.
_PLACES = """(node, parts) => parts.map((part) => {
  const range = document.createRange(), at = node.textContent.indexOf(part);
  range.setStart(node.firstChild, at);
  range.setEnd(node.firstChild, at + part.length);
  return range.getBoundingClientRect().left;
})"""


def test_arrows_point_at_the_recipient_with_right_to_left_names(open_app, tmp_path):
    app, sender, recipient = open_app(viewport={"width": 820, "height": 900}), "ليلى", "عمر"
    open_teams(app, tmp_path, "Time", {"eve": sender, "fay": recipient})
    row = chart_texts(app, "timeline").filter(has_text=recipient)
    row.click()
    bar = app.page.locator(".st-key-chosen .say")
    expect(bar).to_contain_text(recipient)
    for text in (row, bar):
        left, middle, right = text.evaluate(_PLACES, [sender, "→", recipient])
        assert left < middle < right
    main = app.page.locator("[data-testid=stMainBlockContainer]")
    assert main.evaluate("(main) => main.scrollWidth <= main.clientWidth")
