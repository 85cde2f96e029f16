"""`netexplorer changes`, and `discover --status`."""

import io
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import netexplorer

DAYS = [str(day) for day in np.datetime64("2024-01-01") + np.arange(140)]
TURN = "2024-03-11"  # a Monday, after 70 days


@pytest.fixture
def log(write_log):
    """One tie stops, but for a stray; one starts; one goes on."""
    rows = [("ann", "bob", day) for day in [*DAYS[:70], DAYS[-2]]]
    rows += [("=cat", "dan", day) for day in DAYS[70:]] + [("eve", "fay", day) for day in DAYS]
    return write_log(rows)


def table(result):
    assert result.code == 0, result.err
    return pd.read_csv(io.StringIO(result.out))


def test_it_writes_the_ties_and_the_people_and_says_what_it_did(run, log):
    result = run(f"changes log.csv --at {TURN} --nodes-output people.csv")
    assert table(result).to_dict("list") == {
        "source": ["'=cat", "ann"],
        "target": ["dan", "bob"],
        "change": ["rose", "fell"],
        "factor": [5, 5],
        "before": [0, 1],
        "after": [1, pytest.approx(1 / 70)],
    }
    people = pd.read_csv("people.csv")
    assert list(people) == ["name", "change", "factor", "before", "after"]
    assert list(people["name"] + " " + people["change"]) == [
        *("'=cat rose", "dan rose", "ann fell", "bob fell")
    ]
    assert f"From {TURN} on, 1 tie fell and 1 rose. 2 people became quieter and 2 b" in result.err
    assert "may still be one" in result.err and "unchanged" not in result.err


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--reach 6 --alpha 0.01", {"reach": 6, "alpha": 0.01}),
        ("--factor 5 --relative", {"factor": 5, "relative": True}),
        ("--planned --window 2024-02..2024-04", {"planned": True, "window": "2024-02..2024-04"}),
    ],
)
def test_it_gives_what_the_api_gives(run, log, flags, options):
    expected = netexplorer.changes(netexplorer.read_messages(log), TURN, **options).edges
    written = table(run(f"changes log.csv --raw-names --at {TURN} {flags}"))
    assert len(expected)
    pd.testing.assert_frame_equal(written, expected, check_dtype=False)


def test_without_a_date_it_takes_the_mark_with_the_most(run, log):
    result = run("changes log.csv")
    assert result.out == run(f"changes log.csv --at {TURN}").out
    assert "the mark with the most changes" in result.err


def test_it_says_when_it_moves_the_date_or_rounds_the_factor(run, log):
    said = run("changes log.csv --at 2024-03-13 --factor 1.8").err
    assert f"2024-03-13 was moved to the nearest mark, {TURN}. There is one every week" in said
    assert "1.8 was rounded up to 2" in said and "1 tie at least halved" in said
    planned = run("changes log.csv --at 2024-03-13 --planned").err
    assert "From 2024-03-13 on" in planned and "fixed before looking" in planned


def test_a_quieter_log_is_named_first(run, collegemsg):
    said = run("changes --at 2004-06-14", collegemsg).err
    assert said.index("13% of its earlier activity") < said.index("22 ties fell")
    assert "--relative" in said


def test_with_no_finding_it_says_what_could_have_been_shown_and_that_is_so(run, write_log):
    def with_tie_that_stops(contacts):
        days = [DAYS[0], *DAYS[70 - contacts : 70]]
        write_log([*(("eve", "fay", day) for day in DAYS), *(("ann", "bob", day) for day in days)])
        return run(f"changes log.csv --at {TURN}")

    result = with_tie_that_stops(3)
    assert result.out == "source,target,change,factor,before,after\n"
    assert "no tie shows a change" in result.err
    share = int(
        result.err.partition("stopped altogether must have been active in at least ")[2][:2]
    )
    needed = round(share / 100 * 69)
    assert [len(table(with_tie_that_stops(h))) for h in (needed - 1, needed)] == [0, 1]
    assert "too short to confirm" in run(f"changes log.csv --at {TURN} --reach 1").err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--at 2023-06-01", "outside the log, which runs from 2024-01-01 to 2024-05-19. Choose"),
        ("--at 2024-05-20 --planned", "outside the log"),
        ("--at 2024-01-01", "the log's first period"),
        ("--at 2024-01-03", "very edge of the log.*from 2024-01-08 to 2024-05-13"),
        ("--at 2024-05-19", "very edge"),
        ("--at 11/03/2024", "is not a date"),
        ("--reach 4", "one of 1, 2, 3, 6, 12"),
        ("--factor 0.5", "from 1 to 10"),
        ("--factor nan", "from 1 to 10"),
        ("--alpha 1", "between 0 and 1"),
        ("--planned", "needs the date"),
        (f"--at {TURN} --window 2024-02..", "only with a planned test"),
        (f"--at {TURN} --planned --reach 2 --window 2024-02..", "Give only one"),
        (f"--at {TURN} --planned --window ..2024-03-10", "both sides of"),
        ("--period 12mo", "single period"),
        ("-o changes.gexf", "not written as .gexf"),
        ("--pi 0.1", "unrecognized"),
    ],
)
def test_a_bad_request_gets_the_cause_and_the_cure_and_nothing_is_written(run, log, flags, words):
    refusal = run(f"changes log.csv --save-recipe r.json --nodes-output n.csv {flags}").refusal
    assert pd.Series([refusal]).str.contains(words).all(), refusal
    assert list(Path().iterdir()) == [log]


@pytest.mark.parametrize(("at", "named"), [(94, "step 94"), (1994, "1994")])
def test_steps_and_years_are_named_by_their_numbers(run, write_log, at, named):
    rows = [("a", "b", step) for step in range(at - 32, at + 32)]
    write_log(rows + [("c", "d", step) for step in range(at - 32, at)], "from,to,step")
    assert f"From {named} on, 1 tie fell" in run(f"changes log.csv --at {at}").err


def test_a_recipe_repeats_it_and_its_plan_does_not_pass_to_another_date(run, log):
    flags = "--at 2024-03-13 --planned --window 2024-02.. --factor 2 --alpha 0.05"
    first = run(f"changes log.csv {flags} --save-recipe r.json")
    saved = json.loads(Path("r.json").read_text())
    assert saved["settings"]["alpha"] == 0.05 and saved["changes"]["window"] == "2024-02.."
    again = run("changes --recipe r.json")
    assert (again.out, again.err) == (first.out, first.err) and len(table(again)) == 2
    other = run("changes --recipe r.json --at 2024-03-18").err
    assert "whichever date you settle on" in other and "against 2024-01-01 to" in other


@pytest.mark.slow
def test_a_project_keeps_the_choices_through_other_commands_and_later_data(run, log, write_log):
    first = run("changes log.csv --at 2024-03-18 --reach 12 --save-project s.netexplorer")
    assert run("changes s.netexplorer").out == first.out
    write_log([("eve", "fay", "2024-05-20")], name="later.csv")
    assert run("discover s.netexplorer later.csv --save-project s.netexplorer").code == 0
    assert "2024-03-18 to 2024-05-20 against" in run("changes s.netexplorer").err


@pytest.mark.sweep
@pytest.mark.parametrize("ending", ["csv", "xlsx", "svg", "html"])
def test_each_format_has_the_changes_and_can_hide_the_names(run, write_log, ending):
    rows = [("annabel", "roberto", day) for day in DAYS[:70]]
    write_log(rows + [("evelyn", "fayette", day) for day in DAYS])

    def written(flags=""):
        assert run(f"changes log.csv -o out.{ending} {flags}").code == 0
        if ending == "xlsx":
            return "".join(
                sheet.to_csv()
                for sheet in pd.read_excel("out.xlsx", None, engine="calamine").values()
            )
        return Path(f"out.{ending}").read_text()

    assert all(word in written() for word in ("annabel", "roberto", "fell"))
    hidden = written("--hide-names names.key")
    assert "fell" in hidden
    assert not [name for name in ("annabel", "roberto", "evelyn", "log.csv") if name in hidden]


def test_status_adds_two_last_columns_and_changes_no_other(run, log):
    plain, with_status = (run(f"discover log.csv {flag}").table for flag in ("", "--status"))
    assert with_status.iloc[:, :-2].equals(plain)
    rows = with_status.set_index("target")[["began", "status"]]
    assert rows.T.to_dict("list") == {
        "bob": [DAYS[0], "stopped"],
        "dan": [TURN, "ongoing"],
        "fay": [DAYS[0], "ongoing"],
    }
    lives = netexplorer.discover(netexplorer.read_messages(log)).lives
    assert lives[["began", "status", "last_seen"]].equals(
        with_status[["began", "status", "last_seen"]]
    )


@pytest.mark.slow
def test_status_reaches_the_other_formats_only_when_asked_for(run, log):
    for words in ("-o plain.graphml", "--status -o status.graphml", "--status -o status.xlsx"):
        assert run(f"discover log.csv {words}").code == 0
    plain, status = (
        nx.read_graphml(f"{n}.graphml").edges["ann", "bob"] for n in ("plain", "status")
    )
    assert status == plain | {"began": DAYS[0], "status": "stopped"} != plain
    assert list(pd.read_excel("status.xlsx", engine="calamine"))[-2:] == ["began", "status"]
