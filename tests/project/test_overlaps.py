"""Rows that two files have count once where they are copies, and never where they are repeats."""

import pandas as pd
import pytest
from chat_files import answer, messages, question
from project_logs import STUDY, assert_same, notices, office, saved, text, write

from netexplorer import Project, read_messages

pytestmark = pytest.mark.slow
LOG = office(rows=600)
DATED = LOG.assign(time=LOG.time.dt.date)


def test_files_read_together_count_as_they_stand_and_a_flag_is_offered(run):
    for name, rows in {"a": LOG[:400], "b": LOG[300:], "whole": LOG}.items():
        write(f"{name}.csv", rows)
    write("stacked.csv", pd.concat([LOG[:400], LOG[300:]]))
    plain = run("discover a.csv b.csv --all")
    assert plain.out == run("discover stacked.csv --all").out
    assert "a.csv and b.csv share 100 rows" in plain.err and ": --overlap once" in plain.err
    once, kept = (run(f"discover b.csv a.csv --all --overlap {how}") for how in ("once", "keep"))
    assert (once.out, kept.out) == (run("discover whole.csv --all").out, plain.out)
    assert "100 × copy of a message" in once.err and "share" not in once.err + kept.err


def test_files_of_the_same_time_without_a_common_row_get_no_notice():
    assert notices(Project([write("a.csv", LOG[::2]), write("b.csv", LOG[1::2])])) == ""


def test_a_project_keeps_what_was_counted_once():
    saved([write("a.csv", LOG[:400]), write("b.csv", LOG[300:])], overlap="once")
    assert_same(Project(STUDY), Project(LOG))
    assert "applies to later data only" in notices(Project(STUDY, overlap="keep"))


def test_later_files_that_overlap_each_other_count_once():
    saved(write("first.csv", LOG[:200]))
    project = Project([STUDY, write("b.csv", LOG[400:]), write("a.csv", LOG[200:450])])
    assert_same(project, Project(LOG))
    assert "a.csv and b.csv share 50 rows" in notices(project)


def test_of_later_files_the_one_that_ends_later_has_the_count_that_holds():
    header = "from,to,day,count"
    saved(text("1.csv", header, "a,b,2024-01-01,1"))
    second = text("2.csv", header, "a,b,2024-01-02,10", "a,b,2024-01-03,20")
    third = text("3.csv", header, "a,b,2024-01-03,200", "a,b,2024-01-04,3000")
    assert messages([STUDY, third, second]) == messages([STUDY, second, third]) == {"a>b": 3_211}
    assert "1 row differ in their count" in notices(Project([STUDY, third, second]))


def test_a_missing_month_is_filled_in_from_a_wider_export():
    month = LOG.time.dt.month
    saved(write("ends.csv", DATED[month != 2]))
    assert_same(Project([STUDY, write("middle.csv", DATED[150:450])]), Project(DATED))


def test_the_mailboxes_of_two_people_share_their_mails_to_each_other():
    def mailbox(person):
        return write(f"{person}.csv", LOG[(LOG["from"] == person) | (LOG.to == person)])

    saved(mailbox("p3"))
    theirs = LOG[LOG[["from", "to"]].isin(["p1", "p3"]).any(axis=1)]
    assert_same(Project([STUDY, mailbox("p1")]), Project(theirs))


@pytest.fixture
def cut_day():
    """Ann writes to Bob in the morning and in the evening of the 2nd."""
    morning = text("morning.csv", "from,to,day", "cat,dan,2024-01-02", "ann,bob,2024-01-02")
    evening = text("evening.csv", "from,to,day", "ann,bob,2024-01-02", "eva,bob,2024-01-02")
    return morning, evening


def test_a_day_cut_between_two_later_files_keeps_its_repeats(cut_day):
    saved(text("first.csv", "from,to,day", "ann,bob,2024-01-01"))
    assert messages([STUDY, *cut_day])["ann>bob"] == 3
    assert "all of them count" in notices(Project([STUDY, *cut_day]))


def test_a_day_cut_between_the_project_and_a_later_file_is_a_question(cut_day):
    saved(cut_day[0])
    data = [STUDY, cut_day[1]]
    error = question(data)
    assert "The project and evening.csv share 1 row" in str(error)
    assert messages(data, **answer(error, "once"))["ann>bob"] == 1
    saved(data, **answer(error, "count them all"))
    assert messages(STUDY)["ann>bob"] == 2
    assert messages([STUDY, cut_day[1]]) == messages(STUDY)  # that answer was for that one file


def test_a_quiet_log_is_not_swallowed_by_a_busy_one_of_the_same_days():
    saved(text("first.csv", "from,to,day", "ann,bob,2024-01-01"))
    days = [f"ann,bob,2024-02-{day:02}" for day in range(1, 29)]
    mail, calls = (
        text("mail.csv", "from,to,day", *days),
        text("calls.csv", "from,to,day", *days[::3]),
    )
    assert messages([STUDY, mail, calls]) == {"ann>bob": 1 + 28 + 10}


def test_rows_of_other_conversations_or_with_other_ids_are_no_copies():
    header, options = "id,parent_id,thread,author,day", {"conversation": "thread", "link": "reply"}
    saved(text("1.csv", header, "1,,x,bob,2024-01-01", "2,1,x,ann,2024-01-02"), **options)
    later = text("2.csv", header, "3,1,x,ann,2024-01-02", "2,1,y,ann,2024-01-02")
    assert (
        read_messages([STUDY, later]).report.skipped.get("copy of a message already read") is None
    )
