"""Projects on the command line. tests/project has the format and the joining of later data."""

import re
from pathlib import Path

import pandas as pd
import pytest

from netexplorer.export.atomic import sole_writer

STUDY = Path("study.netexplorer")
SAVE = f"--save-project {STUDY}"


@pytest.fixture
def months(write_log):
    """Ann writes to Bob throughout; Cat begins in April, and Eva in May."""

    def month(name, first, last, senders):
        days = pd.date_range(first, last).strftime("%Y-%m-%d")
        write_log([(sender, "bob", day) for day in days for sender in senders], name=name)

    month("until-march.csv", "2024-01-01", "2024-03-31", ["ann"])
    month("april.csv", "2024-04-01", "2024-04-30", ["ann", "cat"])
    month("may.csv", "2024-05-01", "2024-05-31", ["ann", "cat", "eva"])


@pytest.mark.slow
def test_a_project_repeats_its_analysis_without_the_log(run, office):
    first = run(f"discover log.csv --all --undirected --pi 0.2 --procedure by {SAVE}")
    other = run("discover log.csv --all --undirected --pi 0.2 --procedure by --period 1w")
    office.unlink()
    again = run(f"discover {STUDY} --all")
    assert (again.code, again.out) == (0, first.out) and "since the last save" not in again.err
    assert run(f"discover {STUDY} --all --period 1w").out == other.out != first.out


@pytest.mark.slow
def test_the_monitor_of_the_manual_lists_each_new_edge_once(run, months):
    page = (Path(__file__).parents[2] / "docs/projects.md").read_text(encoding="utf-8")
    start, monthly = re.findall(r"(?m)^netexplorer (discover .*)", page)
    assert run(start).code == 0
    april = run(monthly)
    assert "1 new edge since the last save.\n  new: cat → bob\n" in april.err
    assert "covers looking again" in april.err and "Check:" not in april.err
    assert list(pd.read_csv("new.csv").source) == ["cat"]
    at_once = run("discover until-march.csv april.csv --procedure explore")
    assert Path("edges.csv").read_text() == at_once.out

    again = run(monthly)
    assert "already has every row of april.csv" in again.err and "No new edges" in again.err
    assert Path("edges.csv").read_text() == at_once.out

    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", page)[1], names)
    assert list(names["new"].source) == ["eva"]


def test_later_data_are_kept_only_when_asked(run, months):
    run(f"discover until-march.csv {SAVE}")
    before = STUDY.read_bytes()
    result = run(f"discover april.csv {STUDY}")
    assert result.pairs == {("ann", "bob"), ("cat", "bob")}
    assert "add --save-project" in result.err and "does not cover looking again" in result.err
    assert STUDY.read_bytes() == before


def test_other_choices_are_named_as_a_cause_of_change(run, months):
    run(f"discover until-march.csv --procedure explore {SAVE}")
    assert "not as saved: period" in run(f"discover {STUDY} april.csv --period 1w").err


def test_new_edges_come_under_pseudonyms_too(run, months):
    run(f"discover until-march.csv {SAVE}")
    result = run(f"discover {STUDY} april.csv --hide-names names.key --new-edges new.csv")
    [new] = pd.read_csv("new.csv").itertuples()
    assert new.messages == 30 and f"new: {new.source} → {new.target}" in result.err
    assert not re.search(r"\b(ann|bob|cat)\b", result.out + result.err)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{STUDY} --save-project may.csv", "ends in .netexplorer"),
        (f"{STUDY} -o {STUDY}", "is also an input"),
        (f"{STUDY} may.csv --new-edges may.csv", "is also an input"),
        (f"{STUDY} --new-edges new.gexf", "writes a table"),
        (f"{STUDY} {SAVE} --hide-names names.key", "writes real names"),
        (f"{STUDY} --save-project nowhere/{STUDY}", "folder does not exist"),
        (f"{STUDY} {STUDY}", "Two projects"),
        (f"may.csv --save-recipe {STUDY}", "is a project"),
        (f"{STUDY} --source recipient", "too late to change this: source"),
        (f"may.csv {SAVE}", "has data that this analysis lacks"),
    ],
)
def test_refusals_leave_the_project_as_it_was(run, months, command, words):
    run(f"discover until-march.csv {SAVE}")
    run(f"discover {STUDY} april.csv {SAVE}")
    before = STUDY.read_bytes()
    assert words in run(f"discover {command}").refusal
    assert STUDY.read_bytes() == before


def test_the_skipped_rows_of_later_data_have_their_own_lines(run, months, write_log):
    run(f"discover until-march.csv {SAVE}")
    write_log([("ann", "bob", "2024-04-01")] * 9 + [("ann", "bob", "soon")], name="april.csv")
    assert run(f"discover {STUDY} april.csv --skipped skipped.csv").code == 0
    assert pd.read_csv("skipped.csv")[["file", "line"]].values.tolist() == [["april.csv", 11]]


@pytest.mark.slow
def test_two_runs_at_once_each_add_their_month(run, start, months):
    run(f"discover until-march.csv {SAVE}")
    with sole_writer(STUDY):
        both = [start(f"discover {STUDY} {name} {SAVE}") for name in ("april.csv", "may.csv")]
        assert all(b"Waiting for another run" in each.stderr.readline() for each in both)
    assert [each.wait() for each in both] == [0, 0]
    assert run(f"discover {STUDY}").out == run("discover until-march.csv april.csv may.csv").out
    assert not list(Path().glob(".*"))


@pytest.mark.slow
@pytest.mark.parametrize("window", ["2024-02-01..", "..2024-02-29"])
def test_new_edges_are_no_finding_under_a_question_about_dates(run, months, window):
    run(f"discover until-march.csv --question average --window {window} {SAVE}")
    said = run(f"discover {STUDY} april.csv").err
    assert "their difference is no finding" in said and "covers looking again" not in said
    assert ("what came after that is not tested" in said) == window.startswith("..")
