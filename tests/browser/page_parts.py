"""What the browser tests look at, and the logs that they upload."""

import csv
import io
from datetime import date, timedelta

import pandas as pd
from playwright.sync_api import expect

ROW_HEIGHT = 33


def write_log(path, pairs, days=20):
    """Each pair writes daily, so each is an edge; two more nodes write once."""
    first = date(2024, 1, 3)
    rows = [(*pair, first + timedelta(day)) for day in range(days) for pair in pairs]
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([("from", "to", "date"), *rows, ("once", "only", first)])
    return path


def read_csv(content):
    names = {"source": "str", "target": "str"}
    return pd.read_csv(io.BytesIO(content), dtype=names, encoding="utf-8-sig")


def edge_names(table):
    return list(table["source"] + " → " + table["target"])


def shows_trajectory(app, name):
    marks = app.page.locator(".st-key-evidence").get_by_label(f"pair: {name}")
    expect(marks.first).to_be_attached()


def click_edge(app, spot, add=False):
    if add:
        app.page.keyboard.down("Shift")
    app.page.mouse.click(spot["x"], spot["y"])
    app.page.keyboard.up("Shift")
    shows_trajectory(app, spot["name"])
    app.settle()


def table(app):
    return app.page.get_by_test_id("stDataFrame").locator("visible=true").first


def click_row(app, row, tick=False):
    """Rows count from 0; the heading is -1."""
    table(app).scroll_into_view_if_needed()
    box = table(app).bounding_box()
    app.click_in_grid(box["x"] + (16 if tick else 70), box["y"] + ROW_HEIGHT * (row + 1.5))


def table_cells(app, row):
    """The grid is a canvas, with its text repeated for screen readers."""
    table(app).scroll_into_view_if_needed()
    cells = table(app).locator("tbody tr").nth(row).locator("td")
    expect(cells.first).to_be_attached()
    app.page.wait_for_timeout(400)
    return cells.all_text_contents()


def viewport(app, panel=0):
    network = f"view.panels[{panel}].network"
    state = app.view(f"[{network}.getScale(), ...Object.values({network}.getViewPosition())]")
    return [round(value, 3) for value in state]


def alert(app):
    return app.page.locator(".say-error")


def add_node_table(app, table):
    """From the Data page, which it leaves for Network."""
    app.page.get_by_text("Add names, teams or roles", exact=True).click()
    app.upload(table, key="nodes")
    app.go("Network")
