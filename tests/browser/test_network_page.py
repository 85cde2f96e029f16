import io

import networkx as nx
import numpy as np
import pytest
from canvas_parts import DRAWN, POSITIONS, find_name, node_spot, painted, slider
from page_parts import (
    click_edge,
    click_row,
    edge_names,
    read_csv,
    table,
    table_cells,
    viewport,
    write_log,
)
from playwright.sync_api import expect

from netexplorer import discover, read_messages

OVERFLOW = "(node) => node.scrollWidth - node.clientWidth"


def test_an_edge_shows_its_contacts_and_the_rows_behind_it(app, tmp_path):
    rows = [
        f"{'b,a' if n % 5 == 0 else 'a,b'},2024-01-{1 + n // 5:02},<b>note</b> {n}"
        for n in range(150)
    ]
    (tmp_path / "log.csv").write_text("\n".join(["from,to,date,subject", *rows, "c,d,2024-01-01,"]))
    app.upload(tmp_path / "log.csv")
    app.go("Network")
    click_edge(app, next(spot for spot in app.spots() if spot["name"] == "a → b"))
    app.says("120 messages this way and 30 back; active in 30 of 30 days")
    app.says("First contact 2024-01-01, last 2024-01-30")
    expect(app.page.locator(".st-key-evidence [aria-roledescription=circle]")).to_have_count(30)

    app.click("Rows behind it")
    app.says("150 rows between a and b")
    dialog = app.page.get_by_role("dialog")
    expect(dialog.locator("tbody tr").first).to_contain_text("<b>note</b> 0")
    dialog.get_by_role("button", name="Page 2").click()
    expect(dialog.locator("tbody tr").first).to_contain_text("<b>note</b> 100")
    saved = read_csv(app.download("Download these rows"))
    assert list(saved["line"]) == list(range(2, 152))


def test_nodes_stay_where_they_are_dragged(network):
    x, y = node_spot(network, "9")
    network.page.mouse.move(x, y)
    network.page.mouse.down()
    network.page.mouse.move(x + 60, y - 40, steps=8)
    network.page.mouse.up()
    network.settle()
    assert np.subtract(node_spot(network, "9"), (x, y)) == pytest.approx([60, -40], abs=10)
    node = str(network.view("view.nodes.find((node) => node.name === '9').id"))
    dropped = network.view(POSITIONS)[node]

    network.go("Guide")
    network.go("Network")
    network.pick("Explore")
    network.draws(435)
    assert network.view(POSITIONS)[node] == pytest.approx(dropped, abs=1)
    network.click("Export")
    saved = nx.read_graphml(io.BytesIO(network.download("GraphML"))).nodes["9"]
    assert saved["x"] == pytest.approx(dropped[0], abs=1)


def test_search_labels_tooltips_and_full_screen(network, college):
    labels, heads = painted(network, "labels"), painted(network, "arrowheads")
    assert 10 < len(labels) < len(network.view(POSITIONS))
    assert len(heads) > 100
    assert not [
        (label, head)
        for label in labels[2:]  # the chosen edge's two are named wherever they must go
        for head in heads
        if abs(label["x"] - head["x"]) < label["halfWidth"] + head["halfWidth"]
        and abs(label["y"] - head["y"]) < label["halfHeight"] + head["halfHeight"]
    ]
    network.click("Appearance")
    for mode, count in (("All", len(network.view(POSITIONS))), ("None", 0)):
        network.choose("Names on the picture", mode)
        assert len(painted(network, "labels")) == count
    network.page.keyboard.press("Escape")

    whole = viewport(network)
    find_name(network, "617")
    box = network.canvas.locator(".canvas").bounding_box()
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert viewport(network)[0] > whole[0]
    assert node_spot(network, "617") == pytest.approx(middle, abs=2)
    network.page.mouse.move(*middle)
    person = discover(read_messages(college)).nodes.set_index("name").to_dict("index")["617"]
    for figure in (
        f"Group {person['group']}",
        f"{person['degree']} ties, sent {person['sent']}, received {person['received']}",
        f"brokerage {person['betweenness']:.3g}, PageRank {person['pagerank']:.3g}",
    ):
        expect(network.canvas.locator(".tip")).to_contain_text(figure)

    network.button("Full screen").click()
    network.says("Leave full screen")
    assert network.canvas.locator(".canvas").bounding_box()["width"] > 1.8 * box["width"]


def test_the_table_is_whole_and_keeps_its_sort(open_app, college):
    app = open_app(viewport={"width": 1440, "height": 900})
    app.click("Open CollegeMsg as in the paper")
    app.go("Network")
    expect(table(app)).to_be_in_viewport()
    assert table(app).locator(".dvn-scroller").evaluate(OVERFLOW) == 0

    def senders():
        return [table_cells(app, row)[0] for row in range(3)]

    click_row(app, -1)  # by sender
    assert senders() == sorted(discover(read_messages(college)).edges["source"])[:3]
    app.fill("Noise level (π)", 0.02)
    app.draws(49)
    edges = discover(read_messages(college), 0.02).edges
    assert senders() == sorted(edges["source"])[:3]
    source, target = table_cells(app, 2)[:2]
    click_row(app, 2)
    app.says(f"{source} → {target} was discovered")

    find_name(app, "9")
    own = edges[(edges["source"] == "9") | (edges["target"] == "9")]
    assert senders() == sorted(own["source"])[:3]
    assert edge_names(read_csv(app.download("Download CSV"))) == edge_names(own)


def test_a_narrow_window_keeps_the_picture_and_the_sliders_usable(open_app):
    app = open_app(viewport={"width": 820, "height": 1000})
    app.click("Open CollegeMsg")
    first_rows = app.page.locator(".st-key-wrapping-reading").get_by_test_id("stColumn").first
    assert first_rows.bounding_box()["width"] > 440
    app.click("See the network")
    app.draws(435)
    assert app.canvas.bounding_box()["width"] > 440
    for control in (slider(app), app.page.get_by_label("Time", exact=True)):
        assert control.bounding_box()["width"] >= 110
    assert app.page.get_by_test_id("stMain").evaluate(OVERFLOW) == 0
    click_edge(app, app.spots()[3])


def test_a_large_network_opens_by_groups_that_unfold(app, tmp_path):
    pairs = [(f"{team}-{n}", f"{team}-0") for team in range(12) for n in range(1, 50)]
    pairs += [(f"{team}-0", f"{team + 1}-0") for team in range(11)]
    app.upload(write_log(tmp_path / "log.csv", pairs))
    app.go("Network")
    app.draws(len(pairs))
    assert len(app.view(POSITIONS)) == 12
    app.page.mouse.click(*node_spot(app, "Group 1"))
    expect(app.canvas.locator(".tip")).to_be_hidden()
    assert len(app.view(POSITIONS)) == 11 + 50
    assert sum(isinstance(edge, int) for edge in app.view(DRAWN)) == 49
    app.click("Everyone")
    assert len(app.view(DRAWN)) == len(pairs)
    app.click("By groups")
    find_name(app, "7-20")
    app.says("7-20: 1 edge")
    assert len(app.view(POSITIONS)) == 11 + 50


def test_an_arrow_points_at_the_recipient_in_any_script(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("سارة", "يوسف")]))
    app.go("Network")
    spot = app.spots()[0]
    app.page.mouse.move(spot["x"], spot["y"])
    heading = app.page.locator(".st-key-beside .say-subtitle")
    for text in (heading, app.canvas.locator(".tip")):
        expect(text).to_contain_text("→")
        sender, arrow, recipient = text.evaluate(
            """({ firstChild: text }) => ["سارة", "→", "يوسف"].map((part) => {
              const range = new Range(), start = text.data.indexOf(part);
              range.setStart(text, start);
              range.setEnd(text, start + part.length);
              return range.getBoundingClientRect().left;
            })"""
        )
        assert sender < arrow < recipient
