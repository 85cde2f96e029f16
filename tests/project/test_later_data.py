"""Adding later data equals reading it all at once, or the user is told why not."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from project_logs import STUDY, assert_same, extended, notices, office, saved, text, write

from netexplorer import NetExplorerError, Project

LOG = office()


def halves(log=LOG, cut="2024-03-01", **style):
    is_early = LOG.time < cut
    return write("first.csv", log[is_early], **style), write("later.csv", log[~is_early], **style)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"period": "1w", "min_count": 3},
        {"period": "1mo", "directed": False, "family_size": 500},
        {"period": "1h", "timezone": "Europe/Paris"},
        {"aliases": {"p1": "Ann", "p2": "Ann"}, "exclude": "p3", "self_loops": True},
        {"procedure": "explore", "baseline": "activity"},
        {"rule": "periodic", "lambdas": [5, 5, 1, 1, 5, 5, 5]},
    ],
)
def test_two_parts_equal_one_reading(options):
    extended(*halves(cut="2024-02-28 13:00"), **options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("times", "options"),
    [
        (LOG.time.astype("datetime64[s]").astype("int64"), {"timezone": "Asia/Kolkata"}),
        (LOG.time.dt.strftime("%Y-%m-%dT%H:%M:%S-05:00"), {"timezone": "Europe/Paris"}),
        (LOG.time.dt.day_of_year * 2, {"time_unit": "step", "period": "4"}),
        ((LOG.time - LOG.time[0]).dt.total_seconds() * 1_000, {"time_unit": "ms"}),
    ],
)
def test_each_kind_of_time(times, options):
    extended(*halves(LOG.assign(time=times)), **options)


@pytest.mark.slow
def test_counts_ends_lists_and_attributes():
    rng = np.random.default_rng(1)
    log = LOG.assign(
        to=LOG.to.where(rng.random(len(LOG)) < 0.8, "p1; p2"),
        n=rng.integers(1, 30, len(LOG)) / 10,
        until=LOG.time + pd.Timedelta(hours=30),
        from_team=LOG["from"].str[-1].astype(int) % 3,
    )
    options = {"count": "n", "until": "until", "min_count": 2.5, "group_by": "team"}
    project = extended(*halves(log, sep=";", decimal=","), **options)
    assert list(project.activity.nodes) == ["0", "1", "2"]


@pytest.mark.slow
def test_a_short_later_file_is_read_as_the_project_was():
    """On its own it would show neither the order of its dates, nor its decimal mark."""
    first = text("first.csv", "from;to;time;count", "a;b;30/03/2024;1,5", "b;a;31/03/2024;2")
    later = text("later.csv", "from;to;time;count", "a;b;01/04/2024;1,500", "b;a;02/04/2024;2")
    with pytest.raises(NetExplorerError):
        Project(later)
    assert extended(first, later).activity.n_periods == 4


@pytest.mark.slow
def test_columns_that_were_guessed_stay_as_guessed():
    log = LOG.assign(size=np.arange(len(LOG)) % 7 * 1.5)[["time", "from", "to", "size"]]
    extended(*halves(log, cut=LOG.time.iloc[-2], header=False))


@pytest.mark.slow
def test_an_automatic_period_is_fixed_at_the_first_save():
    first, later = halves(cut="2024-01-10")
    assert saved(first, period="auto").activity.calendar.period.code == "1h"
    assert Project([first, later], period="auto").activity.calendar.period.code == "1d"
    assert_same(Project([STUDY, later]), Project([first, later], period="1h"))


@pytest.mark.slow
def test_later_replies_and_mentions_reach_the_earlier_authors():
    header = "id,parent_id,author,time,text"
    first = text(
        "first.csv", header, "1,,Ann Lee,2024-01-01,hi", "2,1,bob,2024-01-02,hello @Ann Lee"
    )
    later = text("later.csv", header, "3,1,cat,2024-01-03,yes", "4,,cat,2024-01-04,ask @bob now")
    columns = {"source": "author", "time": "time", "message_id": "id", "reply_to": "parent_id"}
    project = extended(first, later, **columns, link="reply,mention", mentions="text")
    assert set(project.result.pairs.query("source == 'cat'").target) == {"Ann Lee", "bob"}
    assert "keeps no texts" not in notices(project)


@pytest.mark.slow
def test_later_texts_without_any_mention_are_still_texts():
    first = text("first.csv", "author,time,text", "ann,2024-01-01,@bob", "bob,2024-01-02,@ann")
    later = text("later.csv", "author,time,text", "ann,2024-01-03,thanks")
    project = extended(first, later, source="author", time="time", mentions="text")
    assert list(project.activity.nodes) == ["ann", "bob"]


@pytest.mark.slow
def test_an_earlier_mention_of_a_later_author_is_lost_and_the_user_is_told():
    header = "author,time,text"
    first = text("first.csv", header, "ann,2024-01-01,@cat hi", "bob,2024-01-02,@ann hi")
    later = text("later.csv", header, "cat,2024-01-03,@bob hi")
    options = {"source": "author", "time": "time", "mentions": "text"}
    saved(first, **options)
    project = Project([STUDY, later])
    assert (project.activity.n_pairs, Project([first, later], **options).activity.n_pairs) == (2, 3)
    assert "keeps no texts" in notices(project)


def telegram(name, people, days):
    messages = [
        {
            "id": day,
            "type": "message",
            "date": f"2024-01-{day:02}T10:00:00",
            "from_id": f"user{day % len(people)}",
            "from": people[day % len(people)],
            "reply_to_message_id": day - 1,
            "text": "hi",
        }
        for day in days
    ]
    chat = {"name": "Club", "type": "private_supergroup", "id": 7, "messages": messages}
    Path(name).write_text(json.dumps(chat))
    return name


@pytest.mark.slow
def test_ids_stay_one_person_when_their_shown_name_changes():
    first = telegram("first.json", ["Ann", "Bob"], range(1, 9))
    project = extended(first, telegram("later.json", ["Ann Lee", "Bob"], range(9, 15)))
    assert project.activity.n_pairs == 2 and project.activity.messages.sum() == 13
    assert "'Ann' has another name" in notices(project)


@pytest.mark.slow
def test_an_overlap_counts_once_and_is_pointed_out():
    twins = pd.concat([LOG, LOG[800:810]]).sort_values("time", ignore_index=True)
    saved(write("first.csv", twins[:900]))
    project = Project([STUDY, write("later.csv", twins[700:])])
    assert_same(project, Project(twins))
    assert "Both have 200 rows with the same people and time" in notices(project)


@pytest.mark.slow
def test_an_overlap_is_seen_though_the_times_are_written_otherwise():
    saved(write("first.csv", LOG[:900]), timezone="Asia/Tokyo")
    utc = (LOG.time - pd.Timedelta(hours=9)).dt.strftime("%Y-%m-%dT%H:%M:%SZ")
    project = Project([STUDY, write("later.csv", LOG.assign(time=utc)[700:])])
    assert_same(project, Project(LOG, timezone="Asia/Tokyo"))


@pytest.mark.slow
def test_a_whole_chat_exported_again_under_another_name_counts_once():
    lines = [f"{day}/01/2024, 10:00 - {('Ann', 'Bob')[day % 2]}: hi" for day in range(13, 30)]
    saved(text("WhatsApp Chat with Bob.txt", *lines[:9]))
    again = text("Bob again.txt", *lines)
    assert_same(Project([STUDY, again]), Project(again))


def test_a_count_that_has_grown_replaces_the_saved_one():
    saved(text("first.csv", "from,to,day,count", "a,b,2024-01-01,4", "a,b,2024-01-02,5"))
    later = text("later.csv", "from,to,day,count", "a,b,2024-01-02,7", "a,b,2024-01-03,1")
    assert list(Project([STUDY, later]).activity.messages) == [12]


@pytest.mark.slow
def test_whole_later_periods_need_no_warning_and_only_add_edges():
    first, later = halves()
    before = saved(first, procedure="explore", pi=0.05).result.edges
    project = Project([STUDY, later])
    assert notices(project) == ""
    old, new, now = (
        set(zip(table.source, table.target, strict=True))
        for table in (before, project.new_edges, project.result.edges)
    )
    assert new and old and not old & new and old | new == now
    project.save(STUDY)
    assert Project(STUDY).new_edges.empty


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "later", "words"),
    [
        (LOG.time < "2024-02-28", LOG.time >= "2024-02-28", "partway through the period that"),
        (LOG.index % 2 == 0, LOG.index % 2 == 1, "periods that the project already had"),
        (LOG.time >= "2024-02-05", LOG.time < "2024-02-05", "now starts on 2024-01-01"),
        (LOG.time < "2024-01-29", LOG.time >= "2024-03-04", "so 5 weeks count as silent"),
    ],
)
def test_anything_but_whole_later_periods_is_pointed_out(first, later, words):
    files = write("first.csv", LOG[first]), write("later.csv", LOG[later])
    assert words in notices(extended(*files, period="1w"))


@pytest.mark.slow
def test_a_saved_end_that_cuts_off_the_later_data_is_pointed_out():
    first, later = halves()
    saved(first, end="2024-02-29")
    assert "date range ends on 2024-02-29" in notices(Project([STUDY, later]))
    assert notices(Project([STUDY, later], end="2024-03-15")) == ""


@pytest.mark.slow
def test_an_end_on_a_sunday_keeps_the_weeks_whole():
    first, later = halves()
    saved(first, period="1w", end="2024-02-25")
    project = Project([STUDY, later], end="2024-03-24")
    assert_same(project, Project(LOG, period="1w", end="2024-03-24"))
    assert notices(project) == ""


@pytest.mark.slow
def test_later_rows_that_cannot_be_read_are_judged_apart_from_the_saved_ones():
    saved(write("first.csv", LOG))
    rows = ["p1,p2,2024-03-31"] * 12 + ["p1,p2,soon"] * 8
    later = text("later.csv", "from,to,time", *rows)
    with pytest.raises(NetExplorerError, match=r"(?s)8 of the 20 rows.*later\.csv, line 14"):
        Project([STUDY, later])
    report = Project([STUDY, later], max_skipped=0.5).activity.report
    assert (report.rows, report.skipped["time missing or unreadable"]) == (1_520, 8)


def test_times_of_another_kind_are_refused():
    saved(write("first.csv", LOG))
    later = write("later.csv", LOG.assign(time=LOG.time.dt.day_of_year))
    with pytest.raises(NetExplorerError, match=r"are dates, but .* step numbers"):
        Project([STUDY, later])
