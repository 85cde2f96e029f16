"""Find a name, in the app and in the report."""

from canvas_parts import find_name, node_spot
from page_parts import add_node_table, read_csv, table_cells, write_log
from playwright.sync_api import expect

from netexplorer import read_messages

NAMES = [
    "José Álvarez <ja@north.org>", "101", "Ann Lee", "Anna Wu", "Søren O\u2019Brien", "Straße",
    "ΟΔΥΣΣΕΥΣ", "İlkay Işık", "山田太郎", "🙂", "10.0.0.1", "+44 7700 900123",
]  # fmt: skip
TYPED = [
    "jose", "ALVAREZ josé", "10", "ann", "lee, ann", "an", "obrien soren", "STRASSE", "οδυσσευς",
    "ilkay isik", "太郎", "🙂", "10.0.1.0", "7700900123", "north", "nobody",
]  # fmt: skip


def open_log(app, tmp_path):
    log = write_log(tmp_path / "log.csv", [(name, "hub") for name in NAMES])
    with log.open("a", encoding="utf-8") as stream:
        stream.write("10,Zachary,2024-01-05\n")
    app.upload(log)
    app.go("Network")
    app.draws(len(NAMES))
    return read_messages(log).people


def chosen(app):
    return app.view("view.selection.node")


def check_search(app, people):
    for typed in TYPED:
        app.page.get_by_placeholder("Find a name").fill(typed)
        offered = app.view("view.toolbar.search.matches().map(({ node }) => node)")
        found = people.find(typed).tolist()
        assert set(offered[: len(found)]) == set(found) and bool(offered) == bool(found), typed

    for typed, name in (("10", "10"), ("jose", "ja@north.org"), ("lee ann", "Ann Lee")):
        app.page.get_by_placeholder("Find a name").fill(typed)
        app.page.keyboard.press("Enter")
        assert people.ids[chosen(app)] == name
        app.page.wait_for_timeout(500)

    app.page.get_by_placeholder("Find a name").fill("an")
    app.page.keyboard.press("Enter")
    app.says("Several names fit")
    app.canvas.get_by_role("option", name="Anna Wu").click()
    assert people.ids[chosen(app)] == "Anna Wu"


def test_the_viewer_finds_whom_the_pages_find_and_an_exact_name_wins(app, open_app, tmp_path):
    people = open_log(app, tmp_path)
    find_name(app, "10")
    app.says("10 has no edge in this picture")
    app.says("10: 0 edges")
    assert read_csv(app.download("Download CSV")).empty
    check_search(app, people)

    app.click("Export")
    (tmp_path / "report.html").write_bytes(app.download("Report (HTML)"))
    check_search(open_app(tmp_path.as_uri(), "report.html", offline=True), people)


def test_labels_reach_the_table_and_the_look_up_and_hiding_clears_the_viewer(app, tmp_path):
    open_log(app, tmp_path)
    (tmp_path / "nodes.csv").write_text("id,label\nhub,Head office\n")
    app.go("Data")
    add_node_table(app, tmp_path / "nodes.csv")
    assert "Head office" in table_cells(app, 0)
    app.click("Look up any pair")
    app.fill("From", "alvarez jose")
    app.fill("To", "office head")
    app.says("ja@north.org → Head office was discovered")
    app.page.keyboard.press("Escape")

    spot = node_spot(app, "Ann Lee")
    app.page.mouse.move(*spot)
    expect(app.canvas.locator(".tip")).to_contain_text("Ann Lee")
    app.page.get_by_placeholder("Find a name").fill("Ann")
    app.click("Export")
    app.page.get_by_text("Hide names", exact=True).click()
    app.says("Names are hidden, on every page")
    app.settle()
    assert app.page.get_by_placeholder("Find a name").input_value() == ""
    held = app.view(
        "view.root.innerHTML + JSON.stringify([view.picture, view.toolbar.search.listed])"
    )
    assert not [name for name in ("Ann", "Álvarez", "Head office", "Zachary") if name in held]


def test_long_addresses_differ_in_the_table_and_the_picture(app, tmp_path):
    places = ("north", "south")
    names = [f"customer.service.department.{p}.region.office@mail.example.org" for p in places]
    app.upload(write_log(tmp_path / "log.csv", [(name, "hub") for name in names]))
    app.go("Network")
    labels = " ".join(app.view("view.nodes.map((node) => node.text)"))
    cells = " ".join(table_cells(app, 0) + table_cells(app, 1))
    assert all(place in labels and place in cells for place in places)


def test_a_name_typed_on_the_data_page_finds_its_person(app, tmp_path):
    open_log(app, tmp_path)
    app.go("Data")
    app.page.get_by_text("Merge, leave out or group people").click()
    for key, typed in (("merge-names", ["lee ANN", "wu anna"]), ("read-exclude", ["alvarez jose"])):
        for name in typed:
            field = app.page.locator(f"[class*=st-key-{key}] input")
            field.click()  # unlike filling, it waits until the section has unfolded
            field.fill(name)
            app.page.keyboard.press("Enter")
            app.settle()
        app.page.keyboard.press("Escape")
    app.click("Merge these")
    app.go("Network")
    app.draws(len(NAMES) - 2)
    find_name(app, "anna wu")
    app.says("Ann Lee: 1 edge")
