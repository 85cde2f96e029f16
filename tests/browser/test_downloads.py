import io
import json
import shlex
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
from page_parts import (
    add_node_table,
    alert,
    click_edge,
    edge_names,
    read_csv,
    shows_trajectory,
    table_cells,
    write_log,
)
from PIL import Image
from playwright.sync_api import expect

from netexplorer.cli import main
from netexplorer.export.tables import to_csv
from tests.export.named_log import secrets_in, write_named_log

HOSTILE = [
    "<img src=x onerror=window.ran=1>",
    "</script><script>window.ran=1</script>",
    "**a**",
    "=1+1",
    ":smile: $x$ www.example.org",
]


def open_report(open_app, content, folder):
    (folder / "report.html").write_bytes(content)
    return open_app(folder.as_uri(), "report.html", offline=True)


def test_each_export_reads_back(network, open_app, tmp_path):
    x = network.view("view.picture.nodes.find((node) => node.name === '316').x")

    network.click("Export")
    assert len(read_csv(network.download("Discovered edges (CSV)"))) == 122
    everything = read_csv(network.download("All active pairs (CSV)"))
    assert (len(everything), everything["discovered"].sum()) == (20_296, 122)
    picture = Image.open(io.BytesIO(network.download("Picture (PNG)")))
    assert picture.width == 4_000 and len(picture.getcolors(1 << 24)) > 500
    drawn = ElementTree.fromstring(network.download("Picture (SVG)"))
    assert len(drawn.find("{*}g[@id='figure-edges']")) == 122
    assert (
        len(pd.read_excel(io.BytesIO(network.download("Excel")), "Edges", engine="calamine")) == 122
    )
    graphml = nx.read_graphml(io.BytesIO(network.download("GraphML")))
    gexf = nx.read_gexf(io.BytesIO(network.download("GEXF")))
    for graph in (graphml, gexf):
        assert graph.number_of_edges() == 122
        assert graph.edges["316", "355"]["stopping_time"] == "2004-05-06"
    assert graphml.nodes["316"]["x"] == gexf.nodes["316"]["viz"]["position"]["x"] == x

    report = open_report(open_app, network.download("Report (HTML)"), tmp_path)
    report.draws(122)
    report.says("This controls the false discovery rate at α = 0.1")
    expect(report.page.locator("#edges tbody tr")).to_have_count(122)
    spot = report.spots()[0]
    report.page.mouse.click(spot["x"], spot["y"])
    expect(report.page.locator("tr.chosen")).to_have_attribute("data-edge", str(spot["id"]))
    report.says(f"{spot['name']} was discovered")
    expect(report.page.locator("#evidence > svg")).to_be_visible()
    report.page.locator("#edges tbody tr").filter(has_text="2004-10").first.click()
    chart = report.page.locator("#evidence > svg")
    heights = chart.locator("circle").evaluate_all("(dots) => dots.map((d) => d.cy.baseVal.value)")
    assert heights and all(0 < height < 320 for height in heights)  # no contact leaves the chart
    report.says("No filter was applied.")

    report.page.locator("#people tbody tr").first.click()
    expect(report.page.locator("#people tr.chosen")).to_have_count(1)
    assert report.page.locator("#edges tr.chosen").count() > 1

    report.page.emulate_media(media="print")
    expect(report.page.locator("#figure svg")).to_be_visible()
    expect(report.canvas).to_be_hidden()
    is_cut = "(boxes) => boxes.some((box) => box.scrollHeight > box.clientHeight + 1)"
    assert not report.page.locator(".scroll").evaluate_all(is_cut)


def test_pictures_and_the_report_follow_the_filter_and_say_so(network, open_app, tmp_path):
    network.click("Filter")
    network.fill("At most this many edges, strongest first", 10)
    network.page.keyboard.press("Escape")
    network.draws(10)
    network.click("Export")
    assert len(read_csv(network.download("Discovered edges (CSV)"))) == 122
    assert nx.read_gexf(io.BytesIO(network.download("GEXF"))).number_of_edges() == 122
    assert b"A filter was applied" in network.download("Picture (SVG)")
    report = open_report(open_app, network.download("Report (HTML)"), tmp_path)
    report.draws(10)
    report.says("A filter was applied: the strongest 10. The filter shows 10 of 122 edges.")
    expect(report.page.locator("#edges tbody tr")).to_have_count(10)


def test_the_shown_command_and_python_give_the_apps_edges(app, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    app.click("Open the synthetic office")
    app.choose("Direction", "Ignore")
    app.go("Network")
    app.click("Export")
    edges = app.download("Discovered edges (CSV)")
    app.page.get_by_text("The command and the Python").click()
    (tmp_path / "synthetic-office.csv").write_bytes(app.download("Download this example's log"))
    command, python = app.page.get_by_test_id("stCode").locator("code").all_text_contents()

    assert len(read_csv(edges)) > 10 and "--undirected" in command
    assert main(shlex.split(command)[1:]) == 0
    assert (tmp_path / "edges.csv").read_bytes() == edges
    names = {}
    exec(python, names)
    assert to_csv(names["found"].edges) == edges


def open_with_colours(app, log, table):
    app.upload(log)
    add_node_table(app, table)
    app.click("Appearance")
    app.choose("Colour nodes by", "zqboss")
    app.page.keyboard.press("Escape")


def test_with_names_hidden_none_reaches_the_browser(app, tmp_path):
    log, table, _ = write_named_log(tmp_path)
    frames = []
    app.page.on("websocket", lambda socket: socket.on("framereceived", frames.append))
    app.page.reload()
    open_with_colours(app, log, table)
    spot = app.spots()[0]
    app.page.mouse.click(spot["x"], spot["y"])
    app.says("Rows behind it")
    app.click("Export")
    shown = read_csv(app.download("Discovered edges (CSV)"))
    assert any(map(secrets_in, frames))

    app.page.get_by_text("Hide names", exact=True).click()
    app.says("Names are hidden, on every page")
    app.settle()
    frames.clear()
    buttons = ["Discovered edges (CSV)", "All active pairs (CSV)", "Excel", "Report (HTML)"]
    files = list(map(app.download, [*buttons, "Picture (SVG)", "GEXF", "GraphML"]))
    expect(app.page.get_by_role("button", name="Recipe (JSON)")).to_have_count(0)
    hidden = read_csv(files[0])
    assert sorted(hidden["messages"]) == sorted(shown["messages"]) != []
    assert hidden["source"].str.fullmatch(r"P-\w{6}").all()
    app.page.keyboard.press("Escape")
    click_edge(app, app.spots()[0])
    texts = [app.page.content().encode()]
    for page in ("People", "Time", "Compare", "Simulate", "Data", "Network"):
        app.go(page)
        expect(alert(app)).to_have_count(0)
        texts.append(app.page.content().encode())
    assert frames and set().union(*map(secrets_in, [*files, *texts, *frames])) == set()

    app.click("Show names")
    app.click("Export")
    assert read_csv(app.download("Discovered edges (CSV)")).equals(shown)
    app.page.get_by_text("Hide names", exact=True).click()
    app.says("Names are hidden, on every page")
    app.settle()
    assert app.download("Discovered edges (CSV)") == files[0]


def test_names_stay_shown_and_get_their_colours_back(app, tmp_path):
    log, table, _ = write_named_log(tmp_path)
    open_with_colours(app, log, table)
    legend = app.canvas.locator(".legend").text_content()
    app.click("Export")
    app.page.get_by_text("Hide names", exact=True).click()
    app.says("Names are hidden, on every page")
    app.page.keyboard.press("Escape")
    app.click("Show names")
    for alpha in (0.2, 0.1):  # the closed menu must not report its old switch
        app.fill("False discovery rate (α)", alpha)
        expect(app.page.get_by_text("Names are hidden")).to_have_count(0)
    expect(app.canvas.locator(".legend")).to_have_text(legend)


def test_another_tab_does_not_bring_hidden_names_back(network):
    network.click("Export")
    network.page.keyboard.press("Escape")
    other = network.page.context.new_page()
    other.goto(network.page.url.removesuffix("network"))
    other.get_by_test_id("stTopNavLink").filter(has_text="Network").click()
    other.get_by_role("button", name="Export").click()
    other.get_by_text("Hide names", exact=True).click()
    expect(other.get_by_text("Names are hidden")).to_be_visible()
    network.page.bring_to_front()
    for alpha in (0.2, 0.1):
        network.fill("False discovery rate (α)", alpha)
        network.says("Names are hidden")


def test_a_recipe_restores_the_analysis(app, open_app, college, tmp_path):
    app.upload(college)
    app.pick("e-BH")
    app.choose("Direction", "Ignore")
    app.fill("Period", 2)
    app.fill("Noise level (π)", 0.03)
    app.choose("Betting rule (λ)", "Periodic")
    app.fill("Position 2", 0.4)
    app.go("Network")
    edges = app.download("Download CSV")
    app.click("Export")
    recipe = tmp_path / "recipe.json"
    recipe.write_bytes(app.download("Recipe (JSON)"))

    later = open_app()
    later.click("Open a recipe")
    later.upload(recipe, key="recipe")
    later.says("The recipe waits for its data: upload collegemsg.csv.gz")
    later.upload(college)
    expect(later.field("Period")).to_have_value("2")
    later.go("Network")
    assert len(read_csv(edges)) > 0
    assert later.download("Download CSV") == edges
    later.click("Export")
    assert json.loads(later.download("Recipe (JSON)")) == json.loads(recipe.read_bytes())

    other = open_app()
    other.upload(recipe, write_log(tmp_path / "other.csv", [("a", "b")]))
    other.says("The data differ from the recipe's")
    expect(other.field("Noise level (π)")).to_have_value("0.03")
    other.fill("Noise level (π)", 0.05)
    other.upload(write_log(tmp_path / "third.csv", [("c", "d")]))
    other.says("for third.csv")
    expect(other.field("Noise level (π)")).to_have_value("0.05")


def test_names_appear_as_typed_and_run_nowhere(app, open_app, tmp_path):
    pairs = list(zip(HOSTILE, HOSTILE[1:] + HOSTILE[:1], strict=True))
    names = {f"{source} → {target}" for source, target in pairs}
    app.upload(write_log(tmp_path / "**b** :red[c].csv", pairs))
    app.says("for **b** :red[c].csv")
    assert table_cells(app, 0)[:2] == HOSTILE[:2]

    app.go("Network")
    assert set(app.view("view.picture.nodes.map((node) => node.label)")) == set(HOSTILE)
    assert {spot["name"] for spot in app.spots()} == names
    for spot in app.spots():
        app.page.mouse.move(spot["x"], spot["y"])
        expect(app.canvas.locator(".tip")).to_contain_text(spot["name"])
        click_edge(app, spot)
        app.says(f"{spot['name']} was discovered")
    app.page.locator(".st-key-evidence .mark-symbol path").first.hover(force=True)
    expect(app.page.locator("#vg-tooltip-element")).to_contain_text(spot["name"])
    assert set(table_cells(app, 0)) & set(HOSTILE)

    assert "'=1+1" in set(read_csv(app.download("Download CSV"))["source"])
    app.click("Export")
    app.page.get_by_text("Write names raw in CSV").click()
    app.settle()
    assert set(edge_names(read_csv(app.download("Discovered edges (CSV)")))) == names
    assert set(nx.read_gexf(io.BytesIO(app.download("GEXF")))) == set(HOSTILE)
    report = open_report(open_app, app.download("Report (HTML)"), tmp_path)
    report.draws(len(pairs))
    assert set(report.page.locator("#edges td:first-child").all_text_contents()) == set(HOSTILE)

    app.page.keyboard.press("Escape")
    app.go("Compare")
    shows_trajectory(app, spot["name"])
    for window in (app, report):
        assert window.page.evaluate("window.ran") is None
        expect(window.page.locator("img[src=x], a[href*='example.org']")).to_have_count(0)
