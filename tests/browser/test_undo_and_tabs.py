"""Undo in the page, a second tab, and a restart."""

import re

from page_parts import click_row, edge_names, read_csv, write_log
from playwright.sync_api import expect

from tests.browser.driver import serve

NAMES = ["Zebulon Quist", "Ysolde Marchetti", "Xavier Okonkwo", "Wilhelmina Brandt"]
PAIRS = [(NAMES[at], NAMES[(at + 1) % 4]) for at in range(4)]
# Text, attributes and typed values, hidden ones too, and in the components' shadow trees.
EVERYTHING = """() => {
  const parts = [document.title];
  const visit = (root) => {
    parts.push(root.innerHTML);
    for (const element of root.querySelectorAll("*")) {
      if (typeof element.value === "string") parts.push(element.value);
      if (element.view?.picture) parts.push(JSON.stringify(element.view.picture));
      if (element.shadowRoot) visit(element.shadowRoot);
    }
  };
  visit(document.body);
  return parts.join(" ");
}"""


def real_names_in(app):
    words = "|".join(word for name in NAMES for word in name.split())
    return set(re.findall(words, app.page.evaluate(EVERYTHING), re.IGNORECASE))


def test_undo_brings_back_the_work_that_an_example_replaced(app, tmp_path):
    app.upload(write_log(tmp_path / "mine.csv", PAIRS))
    app.fill("Noise level (π)", 0.2)
    app.says("Unsaved")
    app.says("Undo: the change of the noise level π")
    app.click("Open the synthetic office")
    app.says("Undo brings back your unsaved work on mine.csv")
    app.click("Undo")
    app.says("for mine.csv")
    expect(app.field("Noise level (π)")).to_have_value("0.2")
    assert app.download("Save project").startswith(b"PK")
    expect(app.page.get_by_text("Unsaved")).to_have_count(0)

    (tmp_path / "bad.csv").write_text("no log")
    app.upload(tmp_path / "bad.csv")
    expect(app.page.get_by_text("Close and delete")).to_have_count(0)
    app.click("Go back to the last good data")
    app.go("Network")
    app.draws(4)


def test_ticks_outlast_a_search_and_a_filter(app, tmp_path):
    app.upload(write_log(tmp_path / "mine.csv", PAIRS))
    app.go("Network")
    click_row(app, 0, tick=True)
    [first] = edge_names(read_csv(app.download("Download the 1 picked")))
    other = next(name for name in NAMES if name not in first)
    app.page.get_by_placeholder("Find a name").fill(other)
    app.page.keyboard.press("Enter")
    app.says("in the download, but not listed here: 1")
    app.settle()
    click_row(app, 0, tick=True)
    picked = edge_names(read_csv(app.download("Download the 2 picked")))
    assert first in picked and any(other in name for name in picked)


def test_hiding_names_in_one_tab_leaves_none_in_either(app, tmp_path):
    app.upload(write_log(tmp_path / "Quist.csv", PAIRS))
    app.go("Network")
    second = app.second_tab()
    second.go("Network")
    for tab in (app, second):
        tab.page.get_by_placeholder("Find a name").fill(NAMES[0])
        tab.page.keyboard.press("Enter")
        tab.says(f"{NAMES[0]}")
        spot = tab.spots()[0]
        tab.page.mouse.move(spot["x"], spot["y"])
        tab.settle()
        assert real_names_in(tab)

    app.click("Export")
    app.page.get_by_text("Hide names").click()
    second.says("redrawn to follow another tab (hiding names)")
    for tab in (app, second):
        tab.says("Names are hidden")
        tab.settle()
        assert real_names_in(tab) == set()
    assert read_csv(second.download("Download CSV"))["source"].str.startswith("P-").all()
    for page in ("People", "Time", "Compare", "Data"):
        second.go(page)
        assert real_names_in(second) == set()


def test_a_tab_that_heard_nothing_changes_nothing(app, tmp_path):
    app.upload(write_log(tmp_path / "first.csv", PAIRS))
    deaf = app.second_tab()
    deaf.says("for first.csv")
    deaf.click("Close and delete")
    deaf.page.evaluate(
        "netexplorerTabs.channel.close(); netexplorerTabs.channel = {postMessage() {}}"
    )
    deaf.page.evaluate("addEventListener('focus', (e) => e.stopImmediatePropagation(), true)")
    app.upload(write_log(tmp_path / "second.csv", PAIRS[:2]))
    deaf.click("Delete now")
    deaf.says("nothing that you did on it was applied")
    deaf.says("for second.csv")
    app.go("Network")
    app.draws(2)


def test_a_restart_is_not_passed_over_in_silence(open_app, tmp_path):
    with serve() as server:
        app = open_app(server.url)
        app.upload(write_log(tmp_path / "mine.csv", PAIRS))
        app.page.goto("about:blank")
    with serve(port=server.port):
        app.page.goto(server.url)
        app.says("The app has been restarted, so the work that was open here is gone")
        app.settle()
        app.page.reload()
        app.says("Find the relationships")
        expect(app.page.get_by_text("has been restarted")).to_have_count(0)
        app.close()  # an open page would call the server that has stopped
