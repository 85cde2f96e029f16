import io
import json

import networkx as nx
from page_parts import click_edge, edge_names, read_csv, shows_trajectory, table_cells, write_log
from PIL import Image
from playwright.sync_api import expect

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
    picture = Image.open(io.BytesIO(network.download("Save PNG")))
    assert picture.width > 1000
    assert len(picture.getcolors(1 << 24)) > 500
    x = network.view("view.picture.nodes.find((node) => node.name === '316').x")

    network.click("Export")
    assert len(read_csv(network.download("Discovered edges (CSV)"))) == 122
    everything = read_csv(network.download("All active pairs (CSV)"))
    assert (len(everything), everything["discovered"].sum()) == (20_296, 122)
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


def test_a_recipe_restores_the_analysis(app, open_app, college, tmp_path):
    app.upload(college)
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
