import re

from page_parts import alert, read_csv, write_log
from playwright.sync_api import expect

from netexplorer import read_messages
from netexplorer.simulation.shuffle import shuffled
from netexplorer.ui.examples import college_messages
from tests.results import discover


def open_tab(app, title):
    app.page.get_by_role("tab", name=title).click()
    app.settle()


def choose_activity_baseline(app):
    app.page.get_by_test_id("stSidebar").get_by_text("more than their activity explains").click()
    app.settle()


def test_a_study_runs_and_can_be_cancelled(app):
    app.go("Simulate")
    app.click("Run")
    app.says("225 data sets")
    app.says("promised (α)")
    table = read_csv(app.download("Download the table"))
    assert len(table) == 3 * 3 * 5
    assert set(table["procedure"]) == {"bh", "by", "ebh", "sequential", "explore"}
    assert (table["fdr"] <= 0.1 + 3 * table["fdr_se"]).all()
    app.choose("Plot against", "True edges")
    app.says("number of true edges")

    app.fill("Replications", 50_000)
    app.button("Run").click()
    app.says("of 450,000 data sets")
    app.button("Cancel").click()
    app.says("Cancelled after")
    app.fill("Replications", 0)
    expect(alert(app)).to_contain_text("The number of replications is 0")


def test_simulated_data_opens_with_its_truth_and_spares_the_users(network):
    network.go("Simulate")
    network.choose("Model", "Level shift")
    network.click("Open one data set")
    network.says("The truth is known")
    expect(network.canvas.locator(".legend")).to_contain_text("true edge, missed")
    tips = network.view("view.picture.edges.map((edge) => edge.title.split('\\n').at(-1))")
    assert tips.count("true edge, found") + tips.count("true edge, missed") == 90
    expect(network.field("Noise level (π)")).to_have_value("0.1")
    network.click("Back to my data")
    network.draws(122)
    expect(network.field("Noise level (π)")).to_have_value("0.01")


def test_the_planner_uses_the_size_of_the_data(network):
    network.go("Simulate")
    open_tab(network, "What can my data detect?")
    network.says("n = 3,604,302 possible pairs and T = 195 periods")
    network.says("Assumptions")
    network.fill("For how many periods", 150)
    chance = network.page.get_by_label("chance of finding the edge: 100%; procedure: e-BH")
    expect(chance.first).to_be_attached()
    network.fill("Its chance of contact in a period", 0.005)
    expect(chance).to_have_count(0)
    network.fill("For how many periods", 500)
    expect(alert(network)).to_contain_text("duration is 500")


def test_the_planner_offers_explore_and_the_seasonal_rule(network):
    def chance(procedure):
        bar = network.page.get_by_label(re.compile(f"edge: .*; procedure: {procedure}$")).first
        return int(re.search(r"(\d+)%", bar.get_attribute("aria-label"))[1])

    network.go("Simulate")
    open_tab(network, "What can my data detect?")
    network.fill("Starting in period", 100)
    late_start = chance("Explore")
    network.choose("Bets follow the rule", "Seasonal")
    network.says("The seasonal rule learns here")
    seasonal = chance("Explore")
    assert seasonal > late_start
    network.fill("Pairs that appear before it", 0)
    assert chance("Explore") > seasonal
    choose_activity_baseline(network)
    network.says("The planner needs a rate of contact")
    network.ask("on average over chosen dates")
    expect(network.field("For how many periods")).to_have_value("195")
    assert chance("Dates fixed beforehand") >= chance("Dates chosen after looking") > 50


def test_the_payments_model_shows_the_worst_case_over_all_dates(app):
    app.go("Simulate")
    app.choose("Model", "Payments")
    app.fill("Replications", 1)
    app.click("Run")
    app.says("With the dates and the level chosen in hindsight")
    table = read_csv(app.download("Download the table"))
    assert table["worst_ratio"].mean() < 1 and table["power"].mean() > 0.5
    app.click("Open one data set")
    app.says("for more than €100 per step")
    app.says("The truth is known")


def test_the_busy_people_model_scores_the_activity_baseline(app):
    app.go("Simulate")
    app.choose("Model", "Busy people")
    app.fill("Replications", 1)
    app.click("Run")
    app.says("The activity baseline is scored on the favourites")
    table = read_csv(app.download("Download the table"))
    assert table.query("baseline == 'activity' and periods == 500")["power"].min() > 0.3

    app.click("Open one data set")
    app.says("as often as their activity explains")
    tips = app.view("view.picture.edges.map((edge) => edge.title.split('\\n').at(-1))")
    assert tips.count("true edge, found") > 30
    assert tips.count("true edge, found") + tips.count("true edge, missed") <= 90


def test_check_on_my_data_under_each_baseline(network):
    real = discover(read_messages(college_messages()), pi=0.001)
    network.fill("Noise level (π)", 0.001)
    network.go("Simulate")
    open_tab(network, "Check on my data")
    network.fill("Shuffles", 2)
    network.fill("Shuffle seed", 7)
    network.click("Shuffle and count")
    network.says(f"Your log gives {len(real.edges):,} edges. With partners shuffled")
    network.says("the shuffled edges are no mistakes")
    table = read_csv(network.download("Download the counts"))
    expected = [len(discover(shuffled(real.activity, seed), pi=0.001).edges) for seed in (7, 8)]
    assert table[["seed", "edges"]].to_numpy().T.tolist() == [[7, 8], expected]

    choose_activity_baseline(network)
    network.says("This is for earlier choices")
    network.click("Shuffle and count")
    network.says("it gives 0 in each of 2 tries")
    network.says("being busy makes no edge here")


def test_the_check_shows_progress_and_can_be_cancelled(network):
    network.go("Simulate")
    open_tab(network, "Check on my data")
    network.fill("Shuffles", 1000)
    network.button("Shuffle and count").click()
    expect(network.page.get_by_text(re.compile(r"shuffle ([2-9]|\d\d+) of 1000"))).to_be_visible()
    network.button("Cancel").click()
    network.says("Cancelled after")
    network.says("Your log gives 122 edges")
    network.fill("Shuffles", 0)
    expect(alert(network)).to_contain_text("The number of shuffles is 0")


def test_the_planner_does_not_guess_more_edges_than_a_small_log_has(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("a", name) for name in "bcdefghi"]))
    app.go("Simulate")
    open_tab(app, "What can my data detect?")
    app.says("4 other edges found")


def test_the_open_tab_outlives_a_visit_to_another_page(network):
    network.go("Simulate")
    open_tab(network, "Check on my data")
    network.go("Guide")
    network.go("Simulate")
    network.says("Shuffle and count")
