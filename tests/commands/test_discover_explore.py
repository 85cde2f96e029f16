"""`explore` and the activity baseline on the command line."""

import json
from pathlib import Path

import pytest

from netexplorer import Project, read_messages
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Draft
from netexplorer.ui.state.suggestions import suggest_level


def saved_settings(run, flags):
    assert run(f"discover log.csv {flags} --save-recipe saved.json").code == 0
    settings = json.loads(Path("saved.json").read_text())["settings"]
    return [settings.get(name) for name in ("procedure", "rule", "pi", "baseline", "ratio")]


def test_explore_gives_strengths_and_says_that_it_rounded(run, office):
    result = run("discover log.csv --procedure explore --pi 0.012")
    assert result.pairs == {("ann", "bob"), ("bob", "ann")}
    assert (result.table.strength >= 0.015).all()
    assert "rounded up from 0.012 to 0.015" in result.err
    assert "rounded" not in run("discover log.csv --procedure explore").err


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("first", "override", "expected"),
    [
        ("--pi 0.05", "--procedure explore", ["explore", "seasonal", 0.05, "rate", None]),
        ("--procedure explore", "--procedure ebh", ["ebh", "adaptive", 0.01, "rate", None]),
        ("--rule learned", "--procedure explore", ["explore", "learned", 0.01, "rate", None]),
        ("--pi 0.05 --cap 3", "--baseline activity", ["explore", None, None, "activity", 2]),
        ("--baseline activity --ratio 5", "", ["explore", None, None, "activity", 5]),
    ],
)
def test_flags_override_a_recipe(run, office, first, override, expected):
    run(f"discover log.csv {first} --save-recipe first.json")
    assert saved_settings(run, f"--recipe first.json {override}") == expected


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--baseline activity --pi 0.01", "its own noise level"),
        ("--baseline activity --procedure ebh", "one fixed rate"),
        ("--ratio 2", "choose the activity baseline"),
        ("--pi auto", "void the guarantee of e-BH"),
    ],
)
def test_a_flag_without_meaning_is_refused_even_at_its_default(run, office, flags, reason):
    assert reason in run(f"discover log.csv {flags}").refusal


def test_auto_is_the_level_of_the_app_and_a_recipe_records_the_number(run, office):
    draft, activity = Draft(), read_messages("log.csv")
    suggest_level(draft, Dataset("log.csv", activity))
    level = draft.level.value
    assert saved_settings(run, "--procedure explore --pi auto")[2] == level != 0.01
    assert f"was set to {level:g}" in run("discover log.csv --recipe saved.json --pi auto").err
    with Project("log.csv", procedure="explore", pi="auto") as project:
        assert project.result.settings.pi == level


def test_the_summary_says_which_day_got_which_bet(run, tmp_path):
    log = tmp_path / "thursday.csv"
    log.write_text("from,to,time\n" + "".join(f"a,b,2024-03-{day}\n" for day in range(14, 29)))
    said = run("discover --rule periodic --lambdas 1,2,0,0,3,4,5", log).err
    assert "Thu 1, Fri 2, Sat 0, Sun 0, Mon 3, Tue 4, Wed 5." in said
    assert "first period, 2024-03-14" in run("discover --rule periodic --lambdas 1,2", log).err
