import json

import pytest
from page_parts import alert, click_edge, edge_names, read_csv, shows_trajectory, write_log
from playwright.sync_api import expect

from netexplorer import discover, read_messages
from tests.browser.driver import serve


def test_from_upload_to_csv_with_all_state_kept(app, college):
    app.upload(college)
    for count in ("59,835", "1,899", "20,296", "3,604,302"):
        app.says(count)
    app.click("See the network")
    app.draws(435)
    app.pick("e-BH")
    app.says("This π was picked from the results")
    app.draws(122)
    app.fill("Noise level (π)", 0.02)
    app.draws(49)
    expect(app.page.get_by_text("picked from the results")).to_have_count(0)
    app.says("more often than once in 50 days, at some point")

    expected = discover(read_messages(college), pi=0.02).edges
    spot = app.spots()[3]
    click_edge(app, spot)
    stop = expected["stopping_time"][edge_names(expected).index(spot["name"])]
    for text in (
        f"confirmed on {stop} (its stopping time)",
        "stopping threshold n/α",
        "final cut-off",
        "bet λ",
    ):
        app.says(text)

    app.go("Compare")
    for title in ("BH: 30 edges", "BY: 24 edges", "e-BH: 49 edges"):
        app.says(title)
    app.go("Data")
    app.says("collegemsg.csv.gz")
    app.go("Network")
    app.draws(49)
    expect(app.field("Noise level (π)")).to_have_value("0.02")
    shows_trajectory(app, spot["name"])
    assert app.view("view.selection.edges") == [spot["id"]]

    saved = read_csv(app.download("Download CSV"))
    assert list(saved.columns) == list(expected.columns)
    assert edge_names(saved) == edge_names(expected)
    assert list(saved["log10_e_value"]) == pytest.approx(list(expected["log10_e_value"]))
    assert edge_names(read_csv(app.download("Download the 1 picked"))) == [spot["name"]]


def test_every_procedure_and_the_seed(network, college):
    network.pick("BH")
    network.draws(82)
    network.says("only if pairs are independent")
    network.pick("Sequential e-BH")
    network.draws(360)
    network.says("moving threshold")
    network.says("confirmed on 2004-")
    network.choose("Betting rule (λ)", "Learned (extension)")
    network.draws(503)
    network.pick("BY")
    network.draws(72)

    network.page.get_by_text("More settings").click()
    network.settle()
    network.page.get_by_text("Randomise BY and e-BH").click()
    network.fill("Seed", 3)
    network.draws(len(discover(read_messages(college), procedure="by", randomize=3).edges))
    network.says("Randomised BY (seed 3)")
    assert set(read_csv(network.download("Download CSV"))["seed"]) == {3}


def test_bad_settings_are_named_and_cost_nothing(network):
    network.page.get_by_text("Discoveries over time").scroll_into_view_if_needed()
    network.fill("Noise level (π)", 1.5)
    expect(alert(network)).to_be_in_viewport()
    expect(alert(network)).to_contain_text("π is 1.5, but must lie strictly between 0 and 1")
    network.draws(122)
    network.fill("Noise level (π)", 0.01)
    network.fill("False discovery rate (α)", 0)
    expect(alert(network)).to_contain_text("α is 0")
    network.fill("False discovery rate (α)", 0.1)

    network.choose("Betting rule (λ)", "Periodic")
    network.page.get_by_text("Bet λ", exact=True).click()
    network.settle()
    network.fill("Mon", 60)
    expect(alert(network)).to_have_count(0)
    network.fill("Noise level (π)", 0.02)
    expect(alert(network)).to_contain_text("λ for Mon is 60.0, but must be at least 0")
    network.choose("Betting rule (λ)", "Adaptive")
    network.draws(49)

    network.go("Data")
    network.page.get_by_text("More reading options").click()
    network.fill("Possible pairs (n)", 100)
    expect(alert(network)).to_contain_text("below the 20,296 pairs")
    network.click("Go back to the last good data")
    expect(network.field("Possible pairs (n)")).to_have_value("")
    network.go("Network")
    network.draws(49)


def test_the_periodic_editor_follows_the_calendar(app, open_app, tmp_path):
    log = write_log(tmp_path / "log.csv", [("a", "b")], days=70)  # it starts on a Wednesday
    app.upload(log)
    app.pick("e-BH")
    app.fill("Noise level (π)", 0.01)
    app.go("Network")
    app.choose("Betting rule (λ)", "Periodic")
    app.fill("Mon", 0.505)
    app.fill("Sun", 0)
    app.go("Data")
    app.choose("Unit of the period", "hours")
    expect(app.field("23:00")).to_have_value("0.1")
    app.choose("Unit of the period", "days")
    app.go("Network")
    app.click("Export")
    recipe = app.download("Recipe (JSON)").decode()
    usual = (0.1 - 0.01) / (0.01 * 0.99)
    lambdas = json.loads(recipe)["settings"]["lambdas"]
    assert lambdas == pytest.approx([usual] * 4 + [0, 50, usual])

    (tmp_path / "recipe.json").write_text(recipe)
    later = open_app()
    later.upload(tmp_path / "recipe.json")
    later.click("Open CollegeMsg")  # it starts on a Thursday
    expect(later.field("Mon")).to_have_value("50")
    expect(later.field("Sun")).to_have_value("0")


def test_an_empty_result_says_why(network):
    network.fill("Noise level (π)", 0.5)
    for text in ("No edge: none of 20,296", "was not discovered", "Lower the noise level π"):
        network.says(text)
    assert len(read_csv(network.download("Download CSV"))) == 0
    network.go("Compare")
    network.says("No procedure found an edge")


@pytest.mark.parametrize("page", ["compare", "guide"])
def test_a_deep_link_on_a_fresh_server_opens_the_whole_app(open_app, college, page):
    with serve([college]) as fresh:
        app = open_app(fresh.url, page)
        app.says("BY: 72 edges" if page == "compare" else "A worked picture")
        app.says("for collegemsg.csv.gz")
        app.go("Network")
        app.draws(435)
        app.close()
    app.excuse_base_path_search(page)
