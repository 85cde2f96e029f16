"""The Changes view of the Time page."""

from playwright.sync_api import expect

from tests.browser.canvas_parts import DRAWN, FAINT
from tests.browser.page_parts import alert, edge_names, read_csv, write_log
from tests.browser.team_log import click_cell, has_column, has_selected, open_tab


def open_changes(app, example="Open the synthetic office"):
    app.click(example)
    app.go("Time")
    open_tab(app, "Changes")


def switch(app, label):
    app.page.get_by_text(label, exact=True).locator("visible=true").first.click()
    app.settle()


def test_a_newcomer_finds_the_reorganisation_and_looks_into_it(app, tmp_path):
    open_changes(app)
    app.says("From 2025-05-05 on, 22 ties fell and 22 rose. 2 people became quieter and 2 busier.")
    has_column(app, "changed-people", "Name", ["Rosa", "Priya"])
    everything = read_csv(app.download("Download 44 changes"))
    assert len(app.view(DRAWN)) - len(app.view(FAINT)) == 44

    click_cell(app, "changed-ties", 3)
    has_selected(app, edge_names(everything)[3])
    app.says(f"and in {round(everything['after'][3] * 91)} of 91 after.")
    app.click("Rows behind it")
    app.says(f"rows between {everything['source'][3]} and {everything['target'][3]}")
    app.page.keyboard.press("Escape")

    click_cell(app, "changed-people", 0)
    app.says("Rosa: 10 changed ties")
    hers = read_csv(app.download("Download 10 changes"))
    assert set(hers["change"]) == {"rose"} and all("Rosa" in name for name in edge_names(hers))
    app.page.get_by_role("button", name="Clear", exact=True).click()
    app.settle()

    app.page.locator(".st-key-ties-by-date").get_by_label("2025-06-02").first.click(force=True)
    app.says("From 2025-06-02 on,")
    app.page.reload()
    app.says("From 2025-06-02 on,")
    app.excuse_base_path_search("time")
    app.click("Undo")
    app.says("From 2025-05-05 on,")

    app.click("Export")
    report = tmp_path / "changes.html"
    report.write_bytes(app.download("Report (HTML)"))
    app.page.goto(report.as_uri())
    app.page.locator("#edges tbody tr").nth(3).click()
    expect(app.page.locator("#evidence h3")).to_have_text(edge_names(everything)[3])


def test_a_log_that_quietens_and_a_planned_date(app):
    open_changes(app, "Open CollegeMsg")
    app.says("The whole log became quieter: from 2004-06-14 on it had 13% of its earlier activity.")
    app.click("Show changes relative to everyone")
    app.says("From 2004-06-14 on, 0 ties fell and 26 rose relative to everyone.")
    switch(app, "Relative to everyone")
    switch(app, "I fixed this date beforehand")
    app.says("126 ties fell and 0 rose")
    app.fill("Date", "2005-01-01")
    expect(alert(app)).to_contain_text("lies outside the log, which runs from 2004-04-15 to")
    app.says("126 ties fell and 0 rose")
    app.fill("Date", "2004-06-16")
    app.says("From 2004-06-16 on,")
    switch(app, "I fixed this date beforehand")
    app.says("2004-06-16 was moved to the nearest mark, 2004-06-14.")
    app.choose("Least size", "Halved or doubled")
    app.says("1 tie at least halved")


def test_it_follows_the_filter_and_hides_names(app):
    open_changes(app)
    app.click("Filter")
    app.fill("At most this many edges, strongest first", 5)
    app.says("The filter shows 5 of 44 changes.")
    app.page.keyboard.press("Escape")
    app.click("Export")
    switch(app, "Hide names")
    app.says("Names are hidden")
    app.says("22 ties fell and 22 rose")
    expect(app.page.get_by_text("Rosa")).to_have_count(0)  # the banner comes before the rest
    app.settle()
    held = app.page.content() + str(app.view("view.picture"))
    assert not [name for name in ("Rosa", "Priya", "Idris") if name in held]


def test_it_needs_no_edge_and_says_what_it_could_have_shown(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("ann", "bob")], days=4))
    app.fill("Noise level (π)", 0.9)
    app.go("Time")
    app.says("No edge was found")
    open_tab(app, "Changes")
    app.says("no tie shows a change")
    app.says("These sides are too short to confirm even a tie")
    expect(app.page.locator(".st-key-ties-by-date").get_by_text("Jan 05, 2024")).to_be_visible()


def test_a_filter_and_hidden_names_that_were_redone_outlast_a_change_of_page(app):
    open_changes(app)
    app.go("Network")
    app.click("Filter")
    app.fill("At most this many edges, strongest first", 10)
    app.page.keyboard.press("Escape")
    app.click("Export")
    switch(app, "Hide names")
    app.says("Names are hidden")
    app.page.keyboard.press("Escape")
    for name in ("Undo", "Undo", "Redo", "Redo"):
        app.click(name)
    app.go("Time")
    app.says("The filter shows 10 of 44 changes")
    app.says("Names are hidden")
    assert "Kofi" not in app.page.content()
