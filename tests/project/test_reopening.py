"""A project gives its result again without the original files, and holds no texts."""

import csv
import io
import pickle
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest
from project_logs import STUDY, assert_same, members, notices, office, saved, text, write

from netexplorer import NetExplorerError, Project, read_messages

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
with (CASES / "expected.csv").open(encoding="utf-8") as stream:
    EXPECTED = {row["file"]: row for row in csv.DictReader(stream)}


def case_options(name):
    match shlex.split(EXPECTED[name]["flags"]):
        case ["--aliases", table]:
            return {"aliases": CASES / table}
        case [flag, value]:
            return {flag[2:].replace("-", "_"): value}
        case ["--undirected"]:
            return {"directed": False}
    try:
        read_messages(CASES / name)
    except NetExplorerError as question:
        return dict(next(iter(question.choices.values())))
    return {}


def everything_in(path=STUDY):
    contents = members(path)
    rows = pd.read_parquet(io.BytesIO(contents.pop("messages.parquet")))
    return rows.to_csv() + b"".join(contents.values()).decode()


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_every_kind_of_log_reopens_and_is_not_doubled_by_itself(name):
    original = saved(shutil.copy(CASES / name, name), **case_options(name))
    Path(name).unlink()
    reopened = Project(STUDY)
    assert_same(reopened, original)
    ours, theirs = (each.activity.report.attributes for each in (reopened, original))
    pd.testing.assert_frame_equal(*(t.reindex(original.activity.nodes) for t in (ours, theirs)))
    twice = Project([STUDY, CASES / name])
    assert_same(twice, original)
    assert "already has every row" in notices(twice)


@pytest.mark.sweep
@pytest.mark.parametrize(
    "options",
    [
        {"period": "1w", "directed": False},
        {"period": "1h", "timezone": "Europe/Paris", "min_count": 2},
        {"start": "2024-02-01", "exclude": "p1", "aliases": {"p2": "p3"}, "self_loops": True},
        {"procedure": "explore", "pi": 0.05},
    ],
)
def test_other_options_give_what_the_original_files_would(options):
    saved(write("log.csv", office()), exclude="p3", start="2024-03-01")
    stated = {"exclude": None, "start": None} | options
    assert_same(Project(STUDY, **stated), Project("log.csv", **stated))


@pytest.mark.slow
def test_read_messages_takes_a_projects_options_unless_others_are_given():
    saved(write("log.csv", office()), period="1w", directed=False)
    assert (read_messages(STUDY).n_periods, read_messages(STUDY).directed) == (13, False)
    assert read_messages(STUDY, "1d").n_periods == 90
    assert read_messages(io.BytesIO(Path(STUDY).read_bytes()), directed=True).directed
    assert pickle.loads(pickle.dumps(read_messages)) is read_messages


@pytest.mark.sweep
@pytest.mark.parametrize("options", [{"source": "to"}, {"include_cc": True}, {"link": "reply"}])
def test_what_needs_the_original_files_is_refused_rather_than_ignored(options):
    saved(write("log.csv", office()))
    with pytest.raises(NetExplorerError, match="original files"):
        Project(STUDY, **options)


def test_the_link_can_change_where_the_project_has_what_it_needs():
    mails = CASES / "list-mbox-to-is-the-list.mbox"
    saved(mails)
    assert_same(Project(STUDY, link="reply"), Project(mails, link="reply"))


def test_no_text_subject_or_broken_row_is_kept():
    rows = [
        f"{n},{who},2024-01-0{n} 10:00,Secret subject,{said}"
        for n, (who, said) in enumerate(
            [("Ann Lee", "@Bob secret words"), ("Bob", "secret @Ann Lee secret @secretly")] * 4, 1
        )
    ]
    broken = "9,secret spill,secret time,secret,secret"
    log = text("chat.csv", "id,author,time,thread,text", *rows, broken)
    project = saved(log, source="author", conversation="thread", mentions="text", link="mention")
    assert list(project.result.pairs.messages) == [4, 4]
    assert "secret" not in everything_in().lower()
    assert "@ann lee" in everything_in()


def test_a_mailbox_leaves_no_subject_or_body():
    mail = (
        "From ann Mon Jan  1 10:00:00 2024\nFrom: ann@x.org\nTo: bob@x.org\nSubject: Secret\n"
        "Message-ID: <secret{0}@x.org>\nDate: {0} Jan 2024 10:00:00 +0000\n\nSecret @bob\n"
    )
    saved(text("in.mbox", *map(mail.format, (1, 2, 3))))
    assert "bob@x.org" in everything_in() and "secret" not in everything_in().lower()


def test_a_post_without_a_time_still_gets_its_replies():
    rows = ["1,,ann,2024-01-01", "2,1,bob,2024-01-02", "3,,ann,", "4,3,cat,2024-01-04"]
    log = text("posts.csv", "id,parent_id,author,time", *rows)
    original = saved(log, source="author", time="time", message_id="id", reply_to="parent_id")
    assert sorted(original.result.pairs.source) == ["bob", "cat"]
    assert_same(Project(STUDY), original)


def test_a_project_that_would_differ_is_not_written():
    rows = ["1,,ann,2024-01-01", "2,1,bob,2024-01-02", "3,,dan,", "4,3,cat,2024-01-04"]
    log = text("posts.csv", "id,parent_id,author,time", *rows)
    with pytest.raises(NetExplorerError, match="would not give this result"):
        saved(log, source="author", time="time", message_id="id", reply_to="parent_id")
    assert not Path(STUDY).exists()


def test_a_project_in_a_folder_of_logs_is_not_read_as_one_of_them():
    Path("logs").mkdir()
    original = saved(write("logs/log.csv", office()), f"logs/{STUDY}")
    assert_same(Project("logs"), original)
    Path(f"logs/{STUDY}").rename("logs/study.zip")
    with pytest.raises(NetExplorerError, match="is a netexplorer project"):
        Project("logs")
