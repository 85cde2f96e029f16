from page_parts import read_csv
from playwright.sync_api import expect
from test_data_page import metric


def test_a_statement_gets_an_owner_a_direction_and_a_filter(app, tmp_path):
    rows = [
        f"2024-03-{day:02},{name},{amount},{'*failed*' if day % 5 == 0 else 'done'}"
        for day in range(1, 31)
        for name, amount in (("Ada", -day), ("Ben", 52.5 - day))
    ]
    (log := tmp_path / "statement.csv").write_text("\n".join(["Date,Payee,Amount,State", *rows]))
    app.upload(log)
    app.says("Ben paid me")
    app.page.get_by_role("button", name="The other party is in Payee").click()
    expect(metric(app, "Messages")).to_have_text("60")

    app.page.get_by_text("Which rows count, and which way they go").click()
    app.fill("The log's owner", "Zoe")
    app.says("Zoe paid Ada")
    app.page.get_by_text("*failed* (12)").click()
    expect(metric(app, "Messages")).to_have_text("48")
    app.click("Use the column 'Amount' as the amount")
    expect(metric(app, "Total amount")).to_have_text("1,260")

    app.page.reload()
    expect(metric(app, "Messages")).to_have_text("48")
    app.go("Network")
    edges = read_csv(app.download("Download CSV"))
    assert {*zip(edges.source, edges.target, strict=True)} == {("Zoe", "Ada"), ("Ben", "Zoe")}

    app.go("Data")
    app.click("Undo")
    app.click("Undo")
    expect(metric(app, "Messages")).to_have_text("60")
