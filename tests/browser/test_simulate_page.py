from page_parts import alert, read_csv
from playwright.sync_api import expect


def test_a_study_runs_and_can_be_cancelled(app):
    app.go("Simulate")
    app.click("Run")
    app.says("225 data sets")
    app.says("promised (α)")
    table = read_csv(app.download("Download the table"))
    assert len(table) == 3 * 3 * 8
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
    network.page.get_by_role("tab", name="What can my data detect?").click()
    network.says("n = 3,604,302 possible pairs and T = 195 periods")
    network.says("Assumptions")
    network.fill("For how many periods", 150)
    chance = network.page.get_by_label("chance of finding the edge: 100%; procedure: e-BH")
    expect(chance.first).to_be_attached()
    network.fill("Its chance of contact in a period", 0.005)
    expect(chance).to_have_count(0)
    network.fill("For how many periods", 500)
    expect(alert(network)).to_contain_text("duration is 500")
