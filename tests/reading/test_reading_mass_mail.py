"""The cap on recipients, and what is said of mass mail without one."""

import pytest
from export_samples import counts, eml, mbox
from reading_logs import notices, read, refusal, table, upload

from netexplorer import NetExplorerError, Project
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.steps import cap

STAFF = [f"p{at}" for at in range(12)]
PERSONAL = [("ann", "bob", f"2024-03-{day:02} 09:17") for day in range(1, 5)]
IN_ONE_CELL = [*PERSONAL, ("hr", ";".join(STAFF), "2024-03-02 10:00")]
SPREAD = [*PERSONAL, *(("hr", person, "2024-03-02 10:00") for person in STAFF)]


@pytest.mark.parametrize(
    "rows", [IN_ONE_CELL, SPREAD, sorted(SPREAD, key=lambda row: row[1][::-1])]
)
def test_a_mail_is_capped_in_one_cell_and_spread_over_rows(rows):
    capped = read(table(rows), max_recipients=11)
    assert counts(capped) == {"ann>bob": 4}
    assert capped.report.skipped == {"sent to more people than the cap allows": len(rows) - 4}
    assert "left out 1 message to more than 11 people, with 12 of the 16" in str(capped.report)
    assert len(counts(read(table(rows), max_recipients=12))) == 13


@pytest.mark.parametrize("rows", [IN_ONE_CELL, SPREAD])
def test_much_mass_mail_is_pointed_out_with_a_cap(rows):
    report = read(table(rows), period="auto").report
    assert "Mass mail: 12 of the 16 contacts (75%)" in str(report)
    assert {"max_recipients": 10} in [c for n in report.notices for c in n.choices.values()]


def test_a_little_is_only_counted():
    activity = read(table(PERSONAL * 70 + IN_ONE_CELL))
    assert "Mass mail: 12 of the 296 contacts" in str(activity.report)
    assert "mass mail" not in notices(activity)


def test_a_large_log_is_judged_by_a_sample_of_whole_mails(monkeypatch):
    monkeypatch.setattr(cap, "_ROWS_COUNTED_EXACTLY", 2_000)
    times = [f"2024-03-01 {at // 60:02}:{at % 60:02}" for at in range(400)]
    rows = [("hr", person, time) for time in times for person in STAFF]
    rows += [(person, "ann", time) for time in times for person in STAFF]
    [line] = [line for line in read(table(rows)).report.how if "Mass mail" in line]
    assert 40 < int(line.partition("sample, ")[2][:2]) < 60


def test_a_person_named_twice_and_the_sender_do_not_count():
    rows = [("ann", to, "2024-03-01 09:17") for to in ("bob", "bob", "ann", "cy")]
    assert counts(read(table(rows), max_recipients=2)) == {"ann>bob": 2, "ann>cy": 1}


def test_leaving_people_out_does_not_make_a_mail_personal():
    assert counts(read(table(SPREAD), max_recipients=3, exclude="p?")) == {"ann>bob": 4}


def test_an_id_joins_the_rows_of_a_mail_whatever_their_times():
    rows = [("m1", "hr", person, f"2024-03-02 10:{at:02}") for at, person in enumerate(STAFF)]
    rows += [(f"n{at}", "ann", person, "2024-03-02 11:17") for at, person in enumerate(STAFF)]
    for heading, options in (
        ("message_id", {}),
        ("Nachrichten-ID", {}),
        ("subject", {"message_id": "subject"}),
    ):
        capped = read(table(rows, [heading, "from", "to", "time"]), max_recipients=3, **options)
        assert counts(capped) == {f"ann>{person}": 1 for person in STAFF}


def test_two_lists_in_one_minute_are_two_mails():
    rows = [("ann", "bob;cy", "2024-03-01 09:17"), ("ann", "dora;eve", "2024-03-01 09:17")]
    assert len(counts(read(table(rows), max_recipients=2))) == 4


def test_a_day_is_too_coarse_to_tell_one_mail():
    by_day = table([(sender, to, time[:10]) for sender, to, time in SPREAD])
    assert "Mass mail" not in str(read(by_day).report)
    capped = read(by_day, max_recipients=3)
    assert len(counts(capped)) == 13
    assert "too coarse" in notices(capped)


def test_a_mailbox_counts_to_and_cc():
    box = mbox(eml(), eml(day=16, Cc="cy@x.org, dan@x.org"), eml(day=17, Bcc="a@x.org, b@x.org"))
    assert counts(read(box, max_recipients=2)) == {"ada>ben": 2}
    assert counts(read(box, max_recipients=2, include_cc=True)) == {"ada>ben": 1}


def test_mentions_are_capped_too():
    rows = [("ann", "@bob @cy look"), ("bob", "@ann thanks"), ("cy", "hello all")]
    log = table([(*row, "2024-03-01 09:17") for row in rows], ["author", "text", "time"])
    assert counts(read(log, link="mention", max_recipients=1)) == {"bob>ann": 1}


def test_a_cap_that_leaves_nothing_says_why():
    assert "more people than the cap" in str(refusal(table(IN_ONE_CELL[4:]), max_recipients=2))


@pytest.mark.parametrize("most", [0, -1, 2.5, "5", True])
def test_a_bad_cap_is_refused(most):
    with pytest.raises(NetExplorerError, match="whole number from 1"):
        ReadOptions(max_recipients=most)


@pytest.mark.slow
def test_a_project_keeps_the_mass_mail_and_caps_one_split_by_later_data(tmp_path):
    path = tmp_path / "mail.netexplorer"
    Project(upload(table(SPREAD[:10])), max_recipients=8).save(path)
    with Project([path, upload(table(SPREAD[10:]))]) as project:
        assert counts(project.activity) == {"ann>bob": 4}
        project.save(path)
    assert len(counts(Project(path, max_recipients=None).activity)) == 13
