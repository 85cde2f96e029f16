import pytest
from page_parts import (
    click_edge,
    click_row,
    edge_names,
    read_csv,
    shows_trajectory,
    table_cells,
    viewport,
)
from playwright.sync_api import expect

from netexplorer import discover, read_messages
from netexplorer.ui.examples import college_messages


def test_panels_share_positions_and_move_together(network):
    network.go("Compare")
    assert network.view("view.panels.map((panel) => panel.edges.length)") == [82, 72, 122, 503]
    places = network.view("view.panels.map((panel) => panel.network.getPositions())")
    assert all(panel.items() <= places[3].items() for panel in places)

    before = viewport(network)
    box = network.canvas.locator(".canvas").nth(1).bounding_box()
    network.page.mouse.move(box["x"] + 150, box["y"] + 120)
    network.page.mouse.wheel(0, -200)
    network.page.mouse.down()
    network.page.mouse.move(box["x"] + 110, box["y"] + 100, steps=4)
    network.page.mouse.up()
    after = [viewport(network, panel) for panel in range(4)]
    assert after[0][0] > before[0]
    assert after[0][1:] != before[1:]
    assert after == [after[0]] * 4
    click_edge(network, network.spots(panel=1)[0])


def test_disagreements_overlay_overlap_and_curves(network):
    network.go("Compare")
    saved = read_csv(network.download("Download the comparison"))
    flags = saved[["bh", "by", "ebh", "sequential"]]
    assert list(flags.sum()) == [82, 72, 122, 503]
    disputed = saved[~flags.all(axis=1)]
    network.says(f"They disagree on {len(disputed)} of {len(saved)} edges")

    source, target = disputed.iloc[1][["source", "target"]]
    assert {source, target} <= set(table_cells(network, 1))
    click_row(network, 1)
    shows_trajectory(network, f"{source} → {target}")
    expect(network.page.get_by_test_id("stTable").first).to_contain_text("p = ")
    network.says("A burst:")

    network.page.get_by_text("Overlay in one picture").click()
    expect(network.canvas.locator(".panel")).to_have_count(1)
    colours = network.view("view.picture.edges.map((edge) => edge.color)")
    assert len(set(colours)) == len(flags.drop_duplicates())

    network.page.get_by_role("tab", name="Overlap").click()
    network.says("edges found by exactly these")
    network.page.get_by_role("tab", name="Other values").click()
    network.says("afterwards voids the guarantee")
    expect(network.page.get_by_label("edges found: 49; procedure: e-BH").first).to_be_attached()


def test_an_edge_can_be_followed_to_the_network_page(network):
    network.go("Compare")
    spot = network.spots(panel=1)[0]
    click_edge(network, spot)
    network.click("In the network")
    network.draws(122)
    shows_trajectory(network, spot["name"])


def panel_sizes(app):
    return app.view("view.panels.map((panel) => panel.edges.length)")


def test_the_fourth_panel_is_the_sidebars_own_choice(network):
    network.go("Compare")
    network.says("e-BH finds 53 edges that BY misses, as they are bursts")
    network.pick("Explore")
    network.says("Explore: 435 edges")
    assert panel_sizes(network) == [82, 72, 122, 435]
    network.says("puts its weight on the 0.56% of pairs")

    network.pick("e-BH")
    network.choose("Betting rule (λ)", "Seasonal (extension)")
    network.says("e-BH, seasonal (your choice)")
    saved = read_csv(network.download("Download the comparison"))
    assert list(saved[["bh", "by", "ebh", "ebh_seasonal"]].sum()) == panel_sizes(network)

    network.page.get_by_text("more than their activity explains").first.click()
    network.says("at some point in the whole log, with π = 0.01")
    network.fill("Ratio", 2)
    network.says("Explore: 591 edges")
    assert panel_sizes(network) == [82, 72, 122, 591]
    network.page.get_by_role("tab", name="Other values").click()
    expect(network.page.get_by_label("edges found: 591; procedure: Explore").first).to_be_attached()


def test_any_two_questions_side_by_side(network):
    activity = read_messages(college_messages())
    frequent, preferred = (
        set(edge_names(discover(activity, **settings).edges))
        for settings in ({"procedure": "explore"}, {"baseline": "activity", "ratio": 5})
    )
    network.go("Compare")
    network.page.get_by_text("Two questions").click()
    network.choose("Second ratio", "5: 286 edges")
    network.says("Preferred: 286 edges")
    assert panel_sizes(network) == [435, 286]
    kinds = {
        "only frequent": frequent - preferred,
        "only preferred": preferred - frequent,
        "both": frequent & preferred,
    }
    saved = read_csv(network.download("Download the comparison"))
    for kind, names in kinds.items():
        assert set(edge_names(saved[saved["kind"] == kind])) == names
        metric = network.page.get_by_test_id("stMetric").filter(has_text=kind)
        expect(metric).to_contain_text(str(len(names)))

    network.page.locator("[class*=st-key-kind-of-tie]").get_by_text("only frequent").click()
    network.says("not shown to be in touch more than their activity explains")
    click_row(network, 1)
    shows_trajectory(network, edge_names(saved[saved["kind"] == "only frequent"])[1])
    network.says("The two's activity explains about")

    network.fill("False discovery rate (α)", 5)
    network.says("results keep the last valid settings")
    network.says("Frequent: 435 edges")
    network.fill("False discovery rate (α)", 0.1)

    network.choose("First question", "often, on average over chosen dates")
    network.click("Last quarter")
    now = discover(activity, 0.01, question="average", window="2004-07-26..").edges
    network.says(f"Average: {len(now)} edges")
    network.choose("Second question", "often, on average over chosen dates")  # they change sides
    expect(network.canvas.locator(".panel-title").first).to_have_text("Preferred: 286 edges")
    saved = read_csv(network.download("Download the comparison"))
    assert set(edge_names(saved[saved["kind"] != "only preferred"])) == set(edge_names(now))


@pytest.mark.parametrize("width", [1440, 820])
def test_panels_are_large_enough_to_read_and_nothing_overflows(network, width):
    network.go("Compare")
    network.page.set_viewport_size({"width": width, "height": 900})
    network.page.wait_for_timeout(500)
    parts = network.page.locator(".netexplorer .panel, .st-key-beside").all()
    assert len(parts) == 5
    for box in (part.bounding_box() for part in parts):
        assert box["width"] >= 440 and box["height"] >= 360
        assert box["x"] + box["width"] <= width
