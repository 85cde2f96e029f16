import json
from pathlib import Path

import pandas as pd
from page_parts import alert, read_csv, write_log
from playwright.sync_api import expect

CASES = Path(__file__).parents[1] / "fixtures" / "cases"


def metric(app, label):
    return (
        app.page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")
    )


def test_columns_period_and_direction_can_be_changed(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("a", "b"), ("b", "a"), ("a", "c")]))
    expect(app.field("Sender")).to_have_value("from")
    app.choose("Sender", "to")
    expect(app.field("Recipient")).to_have_value("from")
    app.go("Network")
    assert "c" in set(read_csv(app.download("Download CSV"))["source"])

    app.go("Data")
    expect(app.field("Sender")).to_have_value("to")
    app.choose("Direction", "Ignore")
    expect(metric(app, "Active pairs")).to_have_text("3")
    expect(metric(app, "Possible pairs")).to_have_text("10")
    app.choose("Unit of the period", "weeks")
    expect(metric(app, "Periods")).to_have_text("4")
    app.pick("e-BH")
    app.fill("Noise level (π)", 0.01)
    app.says("once in 100 weeks")


def test_ambiguous_dates_are_asked_about(app, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("from;to;date\na;b;01/02/2024\nb;c;03/02/2024\nc;a;02/02/2024\na;;02/02/2024\n")
    app.upload(log)
    expect(alert(app)).to_be_visible()
    app.click("Day first")
    expect(metric(app, "Periods")).to_have_text("3")
    skipped = read_csv(app.download("Download the skipped rows"))
    assert skipped[["line", "reason"]].to_numpy().tolist() == [[5, "no recipient"]]


def test_a_stray_date_is_pointed_out_with_a_range(app, tmp_path):
    log = write_log(tmp_path / "log.csv", [(f"a{n}", "b") for n in range(30)])
    log.write_text(log.read_text() + "a1,b,1970-01-01\n")
    app.upload(log)
    app.go("Network")
    app.pick("e-BH")
    app.fill("Noise level (π)", 0.5)
    app.says("stray dates, as far out as 1970")
    app.go("Data")
    expect(app.page.get_by_test_id("stMain").locator(".say-warning").first).to_contain_text("1970")
    app.page.locator("[class*=st-key-choice-notice] button").first.click()
    expect(metric(app, "Periods")).to_have_text("20")


def test_sheets_and_several_files(app, tmp_path):
    one = write_log(tmp_path / "one.csv", [("a", "b")])
    two = write_log(tmp_path / "two.csv", [("c", "d"), ("d", "c")])
    app.upload(one, two)
    app.says("one.csv and 1 more")
    expect(metric(app, "Messages")).to_have_text("62")

    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.read_csv(one).to_excel(book, sheet_name="__one__", index=False)
        pd.read_csv(two).to_excel(book, sheet_name="two", index=False)
    app.upload(tmp_path / "book.xlsx")
    app.choose("Sheet", "two")
    expect(metric(app, "Messages")).to_have_text("41")
    app.choose("Sheet", "__one__")
    expect(metric(app, "Messages")).to_have_text("21")


def test_a_failed_upload_leaves_the_last_analysis(network, tmp_path):
    network.go("Data")
    (tmp_path / "broken.gz").write_bytes(b"\x1f\x8b\x08 cut short")
    network.upload(tmp_path / "broken.gz")
    expect(alert(network)).to_contain_text("broken.gz")
    (tmp_path / "header.csv").write_text("from,to,date\n")
    network.upload(tmp_path / "header.csv")
    expect(alert(network)).to_contain_text("header.csv has no rows")
    network.go("Network")
    network.fill("Noise level (π)", 0.02)
    network.draws(49)
    network.click("Export")
    assert b"collegemsg.csv.gz" in network.download("Recipe (JSON)")


def test_the_synthetic_example_is_marked_so(app):
    app.click("Open the synthetic office")
    app.says("Nobody in it is real")
    app.go("Network")
    assert "Ada" in app.view("view.picture.nodes.map((node) => node.label)")


def test_the_period_fits_the_log_and_says_why(app, tmp_path):
    rows = (f"a,b{n % 3},2024-03-0{1 + n // 24} {n % 24:02}:{n % 7:02}\n" for n in range(72))
    (tmp_path / "log.csv").write_text("from,to,time\n" + "".join(rows))
    app.upload(tmp_path / "log.csv")
    app.says("Periods of 1 hour were chosen, as the log covers 3 days")
    app.choose("Unit of the period", "days")
    expect(metric(app, "Periods")).to_have_text("3")
    app.click("Fit the period to the log")
    expect(metric(app, "Periods")).to_have_text("72")


def test_a_question_shows_rows_under_each_answer(app):
    app.upload(CASES / "chat-in-channels.csv")
    app.says("Choose who a message reaches")
    expect(app.page.locator(".st-key-banner .say-faint").first).to_contain_text("→")
    app.click("the others in its conversation")
    expect(metric(app, "Nodes")).to_have_text("3")
    app.says("a message goes to the others in its conversation")


def test_a_chat_export_needs_no_choice_and_its_links_can_change(app):
    app.upload(CASES / "slack-export.zip")
    expect(metric(app, "Active pairs")).to_have_text("7")
    expect(app.field("Sender")).to_have_count(0)
    app.choose("A message reaches", "the others in its conversation")
    expect(metric(app, "Active pairs")).to_have_text("20")


def test_a_group_chat_opens_with_its_turns_whose_gap_can_change(app):
    app.upload(CASES / "group-chat-turns.txt")
    app.says("18 by a turn. Turns are inferred")
    app.fill("Turn within (minutes)", 3)
    expect(metric(app, "Messages")).to_have_text("6")


def test_people_are_merged_left_out_and_grouped_by_clicking(app, tmp_path):
    pairs = [("ann.lee@x.org", "bob@y.org"), ("Ann Lee", "bob@y.org"), ("*bot*", "cy@y.org")]
    app.upload(write_log(tmp_path / "log.csv", pairs))
    expect(metric(app, "Nodes")).to_have_text("7")
    app.page.get_by_text("Merge, leave out or group people", exact=True).click()
    app.page.get_by_role("button", name="Merge", exact=True).click()
    expect(metric(app, "Nodes")).to_have_text("6")
    assert read_csv(app.download("Download aliases")).to_numpy().tolist() == [
        ["ann.lee@x.org", "Ann Lee"]
    ]
    for name in ("bob@y.org", "cy@y.org"):
        app.choose("Names of one person", name)
    app.page.keyboard.press("Escape")
    app.click("Merge these")
    expect(metric(app, "Nodes")).to_have_text("5")
    app.says("Undo: merging names")
    app.click("Undo")
    expect(metric(app, "Nodes")).to_have_text("6")
    app.choose("One node for", "Each mail domain")
    expect(metric(app, "Nodes")).to_have_text("5")
    app.choose("One node for", "Each person")
    app.choose("Leave out", r"\*bot\*")
    expect(metric(app, "Nodes")).to_have_text("4")


def test_aliases_are_uploaded_and_saved_in_the_recipe(app, tmp_path):
    app.upload(write_log(tmp_path / "log.csv", [("a", "b"), ("c", "b")]))
    (tmp_path / "aliases.csv").write_text("name,person\nc,a\n")
    app.page.get_by_text("Merge, leave out or group people", exact=True).click()
    app.click("Upload aliases")
    app.upload(tmp_path / "aliases.csv", key="aliases")
    expect(metric(app, "Nodes")).to_have_text("4")
    app.go("Network")
    app.click("Export")
    assert json.loads(app.download("Recipe (JSON)"))["reading"]["aliases"] == [["c", "a"]]


def test_notices_apply_the_end_column_and_the_phone_region(app):
    app.upload(CASES / "start-end-intervals.csv")
    app.click("Count every period up to End")
    app.says("end = End")
    app.upload(CASES / "phone-number-spellings.csv")
    app.click("Read them as numbers in GB")
    expect(metric(app, "Nodes")).to_have_text("5")
