from canvas_parts import FAINT, POSITIONS, node_spot
from page_parts import (
    add_node_table,
    click_edge,
    click_row,
    edge_names,
    read_csv,
    shows_trajectory,
    table_cells,
    viewport,
    write_log,
)
from playwright.sync_api import expect

from netexplorer import read_messages
from netexplorer.structure.lives import Lives
from tests.results import discover


def as_listed(college):
    edges = discover(read_messages(college)).edges
    return edges.sort_values("active_periods", ascending=False, kind="stable")


def test_canvas_table_and_chart_share_one_selection(network, college):
    names = edge_names(as_listed(college))
    first, second = network.spots()[4:6]
    click_edge(network, first)
    click_edge(network, second, add=True)
    shows_trajectory(network, first["name"])
    picked = read_csv(network.download("Download the 2 picked"))
    assert set(edge_names(picked)) == {first["name"], second["name"]}

    click_row(network, 2)
    network.says(f"{names[2]} was discovered")
    click_row(network, 1, tick=True)
    shows_trajectory(network, names[1])
    marked = network.view("view.selection.edges.map((id) => view.panels[0].edges.get(id).tip)")
    assert [tip.splitlines()[0] for tip in marked] == [names[2], names[1]]
    click_row(network, 2, tick=True)
    network.says(f"{names[1]} was discovered")
    network.click("Clear")
    network.says("Click any edge, node or row")


def test_a_node_gives_its_neighbourhood(network, college):
    edges = as_listed(college)
    own = edges[(edges["source"] == "9") | (edges["target"] == "9")]
    network.page.get_by_placeholder("Find a name").fill("9")
    network.page.keyboard.press("Enter")
    network.says(f"9: {len(own)} edges")
    shows_trajectory(network, edge_names(own)[0])
    network.settle()
    assert all("9" in table_cells(network, row)[:3] for row in range(3))

    network.button("Fit").click()
    network.page.mouse.click(*node_spot(network, "617"))
    network.says("617: ")


def test_any_pair_can_be_looked_up(network, college):
    source, target = discover(read_messages(college)).pairs.iloc[200][["source", "target"]]
    click_row(network, 1)
    network.click("Look up any pair")
    for label, name in (("From", source), ("To", target)):
        network.choose(label, name)
    network.says(f"{source} → {target} was not discovered: its evidence")
    shows_trajectory(network, f"{source} → {target}")
    network.fill("To", "nobody")
    network.says("Nobody in the log is called nobody")
    network.fill("False discovery rate (α)", 0.11)
    network.says(f"{source} → {target} was not discovered")


def test_zoom_and_positions_survive_clicks_and_settings(network):
    whole, positions = viewport(network), network.view(POSITIONS)
    network.page.get_by_title("Zoom in").click()
    zoomed, version = viewport(network), network.view("view.picture.version")
    assert zoomed[0] > whole[0]
    click_edge(network, network.spots()[2])
    assert network.view("view.picture.version") == version
    network.fill("Noise level (π)", 0.02)
    network.draws(49)
    assert viewport(network) == zoomed
    assert network.view(POSITIONS).items() <= positions.items()
    network.go("Guide")
    network.go("Network")
    network.draws(49)
    assert viewport(network) == zoomed


def test_lines_meet_their_nodes_after_a_leap_from_far_away(network):
    network.view("view.zoom(0.02)")
    network.settle()
    network.click("Fit")
    pixels = "view.panels[0].canvas.querySelector('canvas').toDataURL()"
    fitted = network.view(pixels)
    network.view("view.panels[0].network.redraw()")
    assert network.view(pixels) == fitted


def test_filters_change_only_the_view(network):
    network.click("Filter")
    network.fill("At most this many edges, strongest first", 10)
    network.page.keyboard.press("Escape")
    network.draws(10)
    network.says("The guarantee covers the whole set, not this part")
    shown, edges = (read_csv(network.download(name)) for name in ("Download CSV", "All edges"))
    assert (len(shown), len(edges)) == (10, 122)
    # Under e-BH the strongest are the most active, whatever their frozen e-values.
    assert sorted(shown["active_periods"]) == sorted(edges["active_periods"])[-10:]


def test_replay_runs_in_the_browser(open_app, college):
    app, sent = open_app(), []
    app.page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    app.page.reload()
    app.click("Open CollegeMsg as in the paper")
    app.go("Network")
    app.draws(122)
    app.says("End: 122 edges, 7 without a date")
    app.says("7 more edges without a date")
    requests, drawn = len(sent), "view.panels[0].network.body.edgeIndices.length"
    assert requests > 0

    app.page.get_by_label("Time", exact=True).fill("40")
    stopped = int((discover(read_messages(college)).edges["stopping_period"] <= 41).sum())
    app.says(f"2004-05-25: {stopped} edges")
    assert app.view(drawn) == stopped
    app.button("Play").click()
    app.says("End: 122 edges")
    assert app.view(drawn) == 122

    found = discover(read_messages(college))
    faded = int((Lives(found.activity, found.found).status != "ongoing").sum())
    app.page.get_by_label("Fade quiet ties").check()
    app.says(f"End: 122 edges, {faded} quiet")
    assert len(app.view(FAINT)) == faded > 0
    assert len(sent) == requests


def test_a_node_table_labels_and_colours(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("a", "b"), ("b", "c")]))
    (tmp_path / "nodes.csv").write_text("id,label,team\na,Ann,red\nb,Bob,red\nc,Cy,blue\n")
    add_node_table(app, tmp_path / "nodes.csv")
    app.click("Appearance")
    expect(app.canvas.locator(".legend")).to_contain_text("blue")
    colours = dict(app.view("view.picture.nodes.map((node) => [node.label, node.color])"))
    assert colours["Ann"] == colours["Bob"] != colours["Cy"]
    for style, text in (("Date confirmed", "confirmed on: 2024"), ("Messages", "messages: 20")):
        app.choose("Style edges by", style)
        expect(app.canvas.locator(".legend")).to_contain_text(text)
    app.choose("Style edges by", "Group")
    expect(app.canvas.locator(".legend")).to_contain_text("between groups")
    inks = dict(app.view("view.edges.map((edge) => [edge.tip.split('\\n')[0], edge.color])"))
    assert inks["Ann → Bob"] == colours["Ann"] != inks["Bob → Cy"]

    app.page.keyboard.press("Escape")
    app.go("Data")
    app.upload(write_log(tmp_path / "other.csv", [("a", "c")]))  # whose a is not Ann
    app.go("Network")
    app.draws(1)
    assert sorted(app.view("view.picture.nodes.map((node) => node.label)")) == ["a", "c"]


def test_a_large_result_is_capped_in_the_picture_only(app, tmp_path):
    pairs = [(f"n{n}", f"n{(n * 7 + step) % 1700}x") for n in range(1700) for step in range(3)]
    app.upload(write_log(tmp_path / "log.csv", pairs, days=8))
    app.pick("e-BH")
    app.fill("Noise level (π)", 0.01)
    app.go("Network")
    app.draws(5000)
    app.says("the strongest 5,000 of 5,100 edges")
    assert len(read_csv(app.download("Download CSV"))) == 5100


def test_the_dark_theme_reaches_the_canvas(open_app):
    app = open_app(color_scheme="dark")
    app.click("Open the synthetic office")
    app.go("Network")
    assert app.view("view.theme.dark")
