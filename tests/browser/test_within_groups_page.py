"""Testing within the groups of an uploaded node table."""

import json
from itertools import permutations

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from netexplorer import discover, read_messages
from tests.browser.page_parts import add_node_table, alert

HEADING = "zqboss"  # it might be a name


def write_office(folder):
    """Four teams of ten who write mostly inside their own. Each in the first has a favourite."""
    rng, (source, target) = np.random.default_rng(0), np.array([*permutations(range(40), 2)]).T
    chance = np.where(source // 10 == target // 10, 0.12, 0.001)
    chance[(source < 10) & (target == (source + 1) % 10)] = 0.9
    pair, day = np.nonzero(rng.random((len(chance), 150)) < chance[:, None])
    names = np.array([f"p{number}" for number in range(40)])
    dates = pd.Timestamp("2024-01-01") + pd.to_timedelta(day, "D")
    log = pd.DataFrame({"from": names[source[pair]], "to": names[target[pair]], "date": dates})
    log.to_csv(folder / "log.csv", index=False)
    table = pd.DataFrame({"id": names, HEADING: np.repeat([*"abcd"], 10)})
    table.to_csv(folder / "people.csv", index=False)
    return folder / "log.csv", folder / "people.csv"


def test_an_uploaded_attribute_is_offered_saved_and_hidden(app, tmp_path):
    log, table = write_office(tmp_path)
    expected = discover(read_messages(log, node_table=table), baseline="activity", within=HEADING)
    assert len(expected.edges) == 10
    app.upload(log)
    app.go("Network")
    app.ask("more than their activity explains")
    app.fill("Ratio", 2)
    expect(app.field("Within groups by")).to_have_count(0)
    app.go("Data")
    add_node_table(app, table)
    app.choose("Within groups by", HEADING)
    app.draws(10)
    app.says(f"their activity and their groups (by {HEADING}) explain")

    app.click("Export")
    recipe = json.loads(app.download("Recipe"))
    assert recipe["reading"]["node_table"][0] == ["id", HEADING]
    app.page.get_by_text("Hide names", exact=True).click()
    app.says("their groups (by attribute 1) explain")
    app.draws(10)
    app.settle()
    assert HEADING not in app.page.content()
    assert HEADING.encode() not in app.download("Report")
    app.page.keyboard.press("Escape")

    app.click("Show names")
    app.go("Data")
    app.page.get_by_text("Add names, teams or roles", exact=True).click()
    app.click("Remove the node table")
    app.go("Network")
    expect(alert(app)).to_contain_text("Nobody in the log has a value for the attribute")
    app.click("Undo")
    app.draws(10)
