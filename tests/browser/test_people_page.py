"""People: who matters, any one person, and the groups."""

import io

import networkx as nx
import numpy as np
import pandas as pd
from playwright.sync_api import expect

import netexplorer
from tests.browser.page_parts import shows_trajectory, write_log
from tests.browser.team_log import (
    chart_texts,
    click_cell,
    click_text,
    has_column,
    has_selected,
    is_on_tab,
    open_tab,
    open_teams,
)
from tests.results import discover


def find(app, name):
    app.fill("Find anyone in the log", name)


def shows_profile(app, name):
    is_on_tab(app, "One person")
    expect(app.page.locator(".say-title").locator("visible=true")).to_have_text(name)


def test_who_matters_with_the_figures_of_the_api(app, tmp_path):
    log = open_teams(app, tmp_path, "People")
    app.says(
        "Best connected is ann, with 4 ties. The main broker is ann. Without a tie at this level: "
        "32 of 40 "
        "people. The busiest of them is news, with 30 messages."
    )
    app.says("They are no further test.")
    has_column(app, "everyone", "Name", ["ann", "eve", "dan", "bob"])
    has_column(app, "everyone", "Ties", ["4", "3", "2", "1"])
    has_column(app, "everyone", "team", ["Sales", "Stores"])
    found = netexplorer.discover(netexplorer.read_messages(log), pi=0.05)
    brokers = nx.betweenness_centrality(found.to_networkx().to_undirected())
    expect(chart_texts(app, "leaders-betweenness")).to_have_text(
        [*(ranked := ["ann", "dan", "eve"]), *(f"{brokers[name]:.2%}" for name in ranked)]
    )
    saved = pd.read_csv(io.BytesIO(app.download("Download everyone")))
    pd.testing.assert_frame_equal(saved, pd.read_csv(io.StringIO(found.nodes.to_csv(index=False))))

    click_cell(app, "everyone", -1)  # by name
    has_column(app, "everyone", "Name", ["ann", "bob", "cat"])
    click_cell(app, "everyone", 2)
    shows_profile(app, "cat")
    open_tab(app, "Everyone")
    has_column(app, "everyone", "Name", ["ann", "bob", "cat"])
    for _ in range(2):  # the same click counts again
        click_text(app, "leaders-total", "news")
        shows_profile(app, "news")
        open_tab(app, "Everyone")


def test_a_profile_of_anyone_and_the_way_to_the_other_pages(app, tmp_path):
    open_teams(app, tmp_path, "People")
    open_tab(app, "One person")
    app.says(
        "ann sent 190 messages and received 56, in touch with 5 people, and has 4 ties. The "
        "strongest is with bob. Of their 5 edges, 3 are ongoing, 0 have slowed and 2 have "
        "stopped by the end of the log."
    )
    app.says("The guarantee covers the whole set, not this part.")
    has_column(app, "ties", "Active periods", ["60", "58", "56", "50", "20"])
    has_column(app, "ties", "Status", ["ongoing", "ongoing", "stopped", "ongoing", "stopped"])
    has_column(app, "misses", "To", ["zed"])
    expect(app.page.locator(".st-key-contacts .mark-area path")).to_have_count(2)

    click_cell(app, "misses", 0)
    app.says("ann → zed was not discovered")
    app.click("Go to zed")
    app.says("zed sent 0 messages and received 2, in touch with 1 person, and has no tie")
    app.go("Network")  # which keeps someone whom it does not draw
    app.click("Profile")
    shows_profile(app, "zed")

    find(app, "nobody")
    app.says("Nobody in the log has “nobody” in their name.")
    find(app, "READER 2")
    shows_profile(app, "reader 2")
    find(app, "2 READ")
    app.says("“2 READ” matches 12 people.")
    app.click("reader 21")
    shows_profile(app, "reader 21")
    find(app, "Ev")
    shows_profile(app, "eve")

    click_cell(app, "ties", 1)
    has_selected(app, "eve → fay")
    app.click("In the network")
    shows_trajectory(app, "eve → fay")


def test_groups_are_found_or_taken_from_an_attribute_and_keep_their_names(app, tmp_path):
    open_teams(app, tmp_path, "People")
    open_tab(app, "Groups")
    app.says("The network falls into 2 groups.")
    app.says("Ties that stay within a group: 6 of 7.")
    app.choose("Groups", "By team")
    app.says("By team, the log has 3 groups. The largest is Outside, with 31 people.")
    has_column(app, "groups", "People", ["31", "6", "3"])
    expect(chart_texts(app, "matrix")).to_have_text(
        ["4", "1", "1", "2", *["Outside", "Sales", "Stores"] * 2]
    )
    click_text(app, "matrix", "Stores")
    app.says("Stores has 3 people, with 2 ties among them and 1 to others.")
    app.says("The guarantee covers the whole set, not this part.")
    app.draws(2)
    has_column(app, "members", "Name", ["eve", "fay", "gus"])

    app.choose("Groups", "Found in the network")
    click_cell(app, "groups", 1)
    app.fill("Name this group", "**Night** <b>shift</b>")
    has_column(app, "groups", "Group", ["Group 1", "**Night** <b>shift</b>"])
    saved = pd.read_csv(io.BytesIO(app.download("Download all groups")))
    named = saved.loc[saved["group"] == 2, "name"]
    assert set(saved["group_name"]) == {"Group 1", "**Night** <b>shift</b>"}
    app.go("Time")
    app.go("People")
    click_cell(app, "members", 0)
    shows_profile(app, named.iloc[0])
    app.says("found in **Night** <b>shift</b>")


def test_under_explore_a_person_and_a_group_say_what_holds_on_its_own(app, college):
    app.click("Open CollegeMsg")
    app.go("People")
    level = 0.01  # the one that it opens on
    found = discover(netexplorer.read_messages(college), pi=level, procedure="explore")
    activity, pairs = found.activity, found.found
    app.says(
        f"Without a tie at this level: {(found.nodes['degree'] == 0).sum():,} of 1,899 people."
    )

    open_tab(app, "One person")
    find(app, "9")
    node = activity.find_node("9")
    theirs = pairs[(activity.source[pairs] == node) | (activity.target[pairs] == node)]
    holds = found.exploration.holds(theirs)
    assert 0 < holds.sum() < len(theirs)
    app.says(f"{holds.sum()} of these {len(theirs)} edges hold on their own.")
    has_column(app, "ties", "Holds alone", list(np.where(holds, "yes", "no"))[:10])

    open_tab(app, "Groups")
    is_member = found.nodes["group"].fillna(0).to_numpy() == 1
    inside = pairs[is_member[activity.source[pairs]] & is_member[activity.target[pairs]]]
    holds = found.exploration.holds(inside)
    app.says(f"{holds.sum()} of these {len(inside)} edges hold on their own.")
    app.draws(len(inside))
    assert set(app.view("[...view.faint]")) == set(inside[~holds]) != set()


def test_without_edges_everyone_is_still_listed(app, tmp_path):
    open_teams(app, tmp_path, "People")
    app.fill("Noise level (π)", 0.99)
    app.says(
        "No edge was found, so nobody has a tie. Without a tie at this level: 40 of 40 people."
    )
    open_tab(app, "One person")
    has_column(app, "misses", "To", ["bob", "cat"])
    open_tab(app, "Groups")
    app.says("No edge was found, so there are no groups.")
    app.go("Time")
    app.says("No edge was found, so there is none to follow.")


def test_brokerage_in_a_huge_network_is_marked_as_approximate(app, tmp_path):
    chain = [(f"p{at}", f"p{at + 1}") for at in range(5_600)]
    app.upload(write_log(tmp_path / "chain.csv", chain, days=10))
    app.pick("e-BH")
    app.fill("Noise level (π)", 0.01)
    app.go("People")
    app.says("The main broker is probably")
    app.says("Brokers (approximate)")
    expect(app.page.locator("th").get_by_text("Brokerage (approximate)")).to_be_attached()
    assert pd.read_csv(io.BytesIO(app.download("Download everyone")))["approximate"].all()


def test_names_stay_text(app, tmp_path):
    name = "<i>ann</i> **[a](b)** $x$"
    open_teams(app, tmp_path, "People", {"ann": name})
    app.says(f"Best connected is {name}, with 4 ties.")
    chart_texts(app, "leaders-degree").first.hover()
    expect(app.page.locator("#vg-tooltip-element")).to_have_text(name)
    open_tab(app, "One person")
    find(app, "cat")
    click_cell(app, "ties", 0)
    has_selected(app, f"{name} → cat")
    app.click("Go to")
    shows_profile(app, name)
    assert app.page.locator("[data-testid=stMain] :is(i, strong, a[href=b], .katex)").count() == 0
