"""`explore` and the activity baseline on the command line."""

import json
from pathlib import Path

import pytest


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
    ],
)
def test_a_flag_without_meaning_is_refused_even_at_its_default(run, office, flags, reason):
    assert reason in run(f"discover log.csv {flags}").refusal
