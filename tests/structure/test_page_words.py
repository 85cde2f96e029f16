"""What the People and Time pages say and chart, against the log itself."""

import numpy as np
import pandas as pd

from netexplorer import read_messages
from netexplorer.reading.nodetable import NodeTable
from netexplorer.structure.lives import Lives
from netexplorer.structure.people import pairs_of
from netexplorer.views.charts.people import contacts_chart
from netexplorer.views.charts.timeline import timeline_answer, timeline_chart
from netexplorer.views.words.roster import Roster
from netexplorer.views.words.ties import by_strength, life_table
from netexplorer.words import amount
from tests.results import described, discover


def test_every_portrait_counts_the_log(found, messages):
    roster, activity = Roster(found), found.activity
    for node, name in enumerate(activity.nodes):
        theirs = messages[(messages["source"] == name) | (messages["target"] == name)]
        partners = {*theirs["source"], *theirs["target"]} - {name}
        portrait = roster.portrait(node, pairs_of(activity, node, by_strength(found)))
        volume = f"sent {(theirs['source'] == name).sum()}" if activity.directed else len(theirs)
        assert f"{volume} message" in portrait and f"with {len(partners)} pe" in portrait
        assert ("has no tie" in portrait) == (found.nodes["degree"][node] == 0)


def test_a_persons_chart_has_each_active_pair_of_each_day(found, messages):
    activity, ends = found.activity, tuple if found.activity.directed else frozenset
    pairs = pairs_of(activity, activity.find_node("p0"), np.arange(activity.n_pairs))
    rows = messages[(messages["source"] == "p0") | (messages["target"] == "p0")].itertuples()
    days = [day for _, day in {(ends((row.source, row.target)), row.day) for row in rows}]
    charted = contacts_chart(found, pairs)["data"].groupby("time")["contacts"].sum()
    assert list(charted[:-1]) == list(np.bincount(days, minlength=activity.n_periods))


def test_a_persons_standing_has_their_name_in_the_log_and_their_attributes(found):
    attributes = pd.DataFrame({"name": ["x"]}, index=["p3"], dtype="str")
    roster = Roster(described(found, NodeTable("staff", {"p3": "Ann"}, attributes)))
    facts = roster.standing(found.activity.find_node("p3"), list(roster.groups.titles))
    assert facts[:2] == ["in the log: p3", "name: x"]


def test_the_timeline_draws_every_active_day_and_each_discovery(found):
    pairs = by_strength(found)
    marks = timeline_chart(found, pairs, np.zeros(len(pairs), bool), (), "black")["data"]
    spells = marks[marks["kind"] == "contacts"]
    days = ((spells["until"] - spells["time"]) / 86_400_000).groupby(spells["row"]).sum()
    assert list(days) == sorted(found.edges["active_periods"], reverse=True)
    dates = pd.to_datetime(marks.loc[marks["kind"] == "confirmed", "time"], unit="ms")
    assert sorted(dates.dt.strftime("%F")) == sorted(found.edges["stopping_time"].dropna())


def test_the_end_of_a_log_in_steps_is_called_a_step():
    log = pd.DataFrame({"from": "a", "to": "b", "step": range(1, 61)})
    lives = Lives(read_messages(log), np.array([0]))
    assert "by the end of the log (step 60)." in timeline_answer(lives)


def test_a_count_of_the_whole_log_has_no_date_of_discovery(found):
    by = discover(found.activity, pi=0.03, procedure="by")
    table = life_table(by, Lives(by.activity, by.found))
    assert len(table) and table["stopping_time"].isna().all()


def test_amounts_may_be_fractions():
    assert [amount(1, "message"), amount(1200.0), amount(2.5)] == ["1 message", "1,200", "2.50"]


def test_a_stopped_edge_that_has_paused_as_long_before_may_come_back():
    paused, steady = [*range(1, 21), *range(61, 81)], range(1, 81)
    rows = [("a", "b", at) for at in paused] + [("a", "c", at) for at in steady] + [("b", "c", 100)]
    lives = Lives(read_messages(pd.DataFrame(rows, columns=["from", "to", "step"])), np.arange(2))
    assert list(lives.status) == ["stopped", "stopped"] and list(lives.longest_pause) == [40, 0]
    assert "silent for 20 steps. 1 came back from as long a silence" in timeline_answer(lives)
