from page_parts import read_csv
from playwright.sync_api import expect


def test_from_a_statement_that_needs_answers_to_the_exported_amounts(app, tmp_path):
    days = [f"2024-03-{day:02}" for day in range(1, 31)]
    rows = [f"ann;bob;{day};1.200;EUR" for day in days] + [f"ann;cat;{day};-50;EUR" for day in days]
    rows += ["dan;ann;2024-03-09;62.500;EUR", "dan;bob;2024-03-09;7;USD"]
    (log := tmp_path / "paid.csv").write_text("\n".join(["from;to;date;amount;currency", *rows]))
    app.upload(log)
    app.ask("large amount")
    app.go("Network")
    app.says("These amounts are numbers of messages")
    for answer in ("as the amount", "It means 1200", "Use only EUR", "Negative ones go the other"):
        app.click(answer)
    app.says("The edges carry 36% of the total: €36,000 of €100,000.")  # it opens above the trifles
    app.fill("Level (amount in one period)", 10)
    app.says("The edges carry 38% of the total: €37,500 of €100,000.")
    app.draws(2)
    app.says("width: €36,000 in all")
    app.says("dan → ann, €62,500 (62% of the total)")
    app.click("Evidence")
    expect(
        app.page.locator(".st-key-unconfirmed").get_by_test_id("stVegaLiteChart")
    ).to_be_visible()
    edges = read_csv(app.download("Download CSV"))
    assert edges[["source", "target", "amount"]].to_numpy().tolist() == [
        ["ann", "bob", 36_000],
        ["cat", "ann", 1_500],
    ]


def test_the_payments_open_on_their_question_and_the_next_example_does_not(app):
    app.click("Open the synthetic payments")
    app.click("See the network")
    app.says("a week, on average")
    app.says("Willow Homes → Larch Farm")
    app.go("Data")
    app.click("Open the synthetic office")
    app.click("See the network")
    app.says("at some point. On average")
    expect(app.page.get_by_text("The edges carry")).to_have_count(0)
