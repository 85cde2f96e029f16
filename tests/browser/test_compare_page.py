from page_parts import click_edge, click_row, read_csv, shows_trajectory, table_cells, viewport
from playwright.sync_api import expect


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
