"""Reloads, browsers side by side, projects and later data."""

import pandas as pd
from canvas_parts import POSITIONS, node_spot
from page_parts import alert, edge_names, read_csv
from playwright.sync_api import expect

from netexplorer import Project, read_messages


def reload(app):
    app.page.reload()
    app.settle()


def place_of(app, name):
    node = app.view(f"view.picture.nodes.find((node) => node.name === {name!r}).id")
    return app.view(POSITIONS)[str(node)]


def drag(app, name):
    before, (x, y) = place_of(app, name), node_spot(app, name)
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 40, y + 30, steps=5)
    app.page.mouse.up()
    app.settle()
    assert place_of(app, name) != before
    return place_of(app, name)


def write_days(path, first, last, senders):
    days = pd.date_range(first, last).strftime("%Y-%m-%d")
    rows = [(sender, "bob", day) for day in days for sender in senders]
    pd.DataFrame(rows, columns=["from", "to", "date"]).to_csv(path, index=False)
    return path


def save_project(app, path):
    path.write_bytes(app.download("Save project"))
    return path


def add_later(app, path):
    app.click("Add later data")
    app.upload(path, key="later")
    expect(app.page.get_by_text("Later messages of the same log")).to_be_hidden()


def test_a_reload_and_a_dropped_connection_lose_nothing(network):
    app = network
    app.fill("Noise level (π)", 0.02)
    app.draws(49)
    reload(app)
    app.draws(49)
    expect(app.field("Noise level (π)")).to_have_value("0.02")

    # A new connection under a new session, as after a laptop's long sleep.
    address, context = app.page.url, app.page.context
    app.page.goto("about:blank")
    app.page.goto(address)
    app.draws(49)

    [key] = [c["value"] for c in context.cookies() if c["name"].startswith("netexplorer")]
    assert len(key) >= 64 and address.endswith("/network")
    app.excuse_base_path_search("network")


def test_two_browsers_stay_apart_and_one_can_close_and_delete(open_app, tmp_path):
    ann, cat = open_app(), open_app()
    ann.upload(write_days(tmp_path / "anns.csv", "2024-01-01", "2024-02-29", ["ann"]))
    reload(cat)
    cat.says("Find the relationships")
    cat.upload(write_days(tmp_path / "cats.csv", "2024-01-01", "2024-02-29", ["cat"]))
    for app, own, other in ((ann, "anns.csv", "cats.csv"), (cat, "cats.csv", "anns.csv")):
        reload(app)
        app.says(own)
        expect(app.page.get_by_text(other)).to_have_count(0)

    ann.click("Close and delete")
    ann.click("Delete now")
    ann.says("have been deleted")
    reload(ann)
    ann.says("Find the relationships")
    reload(cat)
    cat.says("cats.csv")


def test_a_project_reopens_with_its_choices_and_its_picture(open_app, tmp_path):
    first = open_app()
    log = write_days(tmp_path / "log.csv", "2024-01-01", "2024-02-29", ["ann", "cat", "dan"])
    first.upload(log)
    first.pick("e-BH")
    first.fill("Noise level (π)", 0.3)
    first.go("Network")
    first.draws(3)
    dragged = drag(first, "ann")
    edges = first.download("Download CSV")
    first.go("Data")
    project = save_project(first, tmp_path / "study.netexplorer")
    log.unlink()

    second = open_app()
    second.upload(project)
    second.go("Network")
    second.draws(3)
    expect(second.field("Noise level (π)")).to_have_value("0.3")
    assert second.download("Download CSV") == edges
    assert place_of(second, "ann") == dragged
    assert edge_names(Project(project).result.edges) == edge_names(read_csv(edges))

    second.go("Data")
    project.write_bytes(project.read_bytes()[:-30])
    second.upload(project)
    expect(alert(second)).to_contain_text("study.netexplorer is damaged")
    second.go("Network")
    second.draws(3)


def test_later_data_give_the_result_of_reading_it_all_at_once(open_app, tmp_path):
    march = write_days(tmp_path / "march.csv", "2024-01-01", "2024-03-31", ["ann"])
    april = write_days(tmp_path / "april.csv", "2024-03-30", "2024-04-30", ["ann"])
    may = write_days(tmp_path / "may.csv", "2024-05-01", "2024-05-31", ["ann", "cat"])
    whole = tmp_path / "whole.csv"
    pd.concat(map(pd.read_csv, (march, april, may))).drop_duplicates().to_csv(whole, index=False)

    app = open_app()
    app.upload(march)
    app.fill("Noise level (π)", 0.05)
    project = save_project(app, tmp_path / "study.netexplorer")
    app = open_app()
    app.upload(project)
    add_later(app, april)
    app.says("Both have 2 rows with the same people and time")
    app.says("No new edges since the last save.")
    add_later(app, may)
    app.says("1 new edge since the last save.")
    assert edge_names(read_csv(app.download("Download the new edges"))) == ["cat → bob"]
    assert read_messages(save_project(app, project)).messages.sum() == 152 + 31
    app.go("Network")

    at_once = open_app()
    at_once.upload(whole)
    at_once.fill("Noise level (π)", 0.05)
    at_once.go("Network")
    assert app.download("Download CSV") == at_once.download("Download CSV")


def test_the_wrong_later_file_can_be_taken_out_again(app, tmp_path):
    app.upload(write_days(tmp_path / "march.csv", "2024-01-01", "2024-03-31", ["ann"]))
    app.fill("Noise level (π)", 0.05)
    add_later(app, write_days(tmp_path / "wrong.csv", "2024-04-01", "2024-05-31", ["cat"]))
    app.says("1 new edge")
    app.click("Take out the later data")
    expect(app.page.get_by_text("wrong.csv")).to_have_count(0)
    assert read_messages(save_project(app, tmp_path / "study.netexplorer")).messages.sum() == 91


def test_a_new_log_is_explored_at_its_own_level(app, tmp_path):
    log = write_days(tmp_path / "march.csv", "2024-01-01", "2024-03-31", ["ann"])
    level = app.field("Noise level (π)")
    app.upload(log)
    suggested = level.input_value()
    app.fill("Noise level (π)", 0.3)
    project = save_project(app, tmp_path / "study.netexplorer")
    for upload, expected in ((log, suggested), (project, "0.3"), (log, suggested)):
        app.upload(upload)
        expect(level).to_have_value(expected)
    app.upload(project)
    app.pick("e-BH")
    app.says("This π was picked from the results")


def test_the_network_recalls_what_the_data_page_warned_of(app, tmp_path):
    app.upload(write_days(tmp_path / "log.csv", "2024-01-01", "2024-03-31", "acdefghijklm"))
    app.go("Network")
    app.says("To check on the Data page: No sender is also a recipient")
