"""Defaults that follow the procedure, settings that do not go together, and work that is reused."""

import gc
import json
import weakref

import numpy as np
import pytest

from netexplorer import Activity, NetExplorerError
from netexplorer.inference.comparison import discover_with, rival_settings
from netexplorer.inference.evidence.peaks import Climb
from netexplorer.inference.settings import Settings
from tests.results import discover

EXPLORE, ACTIVITY = {"procedure": "explore"}, {"baseline": "activity"}


def log():
    rng = np.random.default_rng(0)
    return Activity.from_matrix(rng.random((30, 60)) < rng.random((30, 1)))


def saved(settings):
    """As a recipe keeps them, with every default written out."""
    return Settings(**json.loads(json.dumps(settings.values)))


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            EXPLORE | {"rule": "periodic", "lambdas": [1]},
            "suit one noise.*adaptive, learned, seasonal",
        ),
        (EXPLORE | {"cap": 1}, "cap on the bets.*Leave it out"),
        (EXPLORE | {"weights": "arrival"}, "only open weights.*Sequential e-BH"),
        (EXPLORE | {"randomize": 1}, "Only BY and e-BH"),
        (EXPLORE | {"pi": 0.95}, "above the highest level.*at most 0.9"),
        ({"weights": "open"}, "e-BH uses no weights.*Sequential e-BH or Explore"),
        ({"baseline": "degree"}, "baseline is 'degree'.*rate, activity"),
        ({"ratio": 2}, "ratio has no meaning under the rate baseline.*activity baseline"),
        *(
            (ACTIVITY | {"procedure": name}, "one fixed rate.*procedure explore")
            for name in ("ebh", "bh", "by", "sequential")
        ),
        *(
            (ACTIVITY | stated, f"{words}.* has no meaning under the activity baseline")
            for stated, words in [
                ({"pi": 0.01}, "noise level"),
                ({"rule": "seasonal"}, "betting rule"),
                ({"cap": 1}, "cap"),
                ({"lambdas": [1]}, "cycle"),
                ({"weights": "open"}, "weighting"),
                ({"randomize": 0}, "seed"),
            ]
        ),
        *(
            (ACTIVITY | {"ratio": value}, "ratio is .* from 1 to 1000")
            for value in (0.5, 1001, float("nan"), "2", True)
        ),
    ],
    ids=lambda value: str(value)[:60],
)
def test_settings_that_do_not_go_together(settings, cause):
    with pytest.raises(NetExplorerError, match=cause):
        discover(log(), **settings)


def described(settings):
    return settings.procedure, settings.rule, settings.weights, settings.pi, settings.ratio


def test_defaults_follow_the_procedure_and_the_baseline_when_they_are_changed():
    expected = [
        ({"procedure": "ebh", "baseline": "rate"}, ("ebh", "adaptive", "arrival", 0.01, None)),
        (EXPLORE | {"baseline": "rate"}, ("explore", "seasonal", "open", 0.01, None)),
        (EXPLORE | ACTIVITY, ("explore", None, None, None, 2)),
    ]
    for start, _ in expected:
        for changes, outcome in expected:
            settings = discover(log(), **start).settings
            assert described(settings.changed(**changes)) == outcome
            assert described(saved(settings).changed(**changes)) == outcome
    assert Settings().changed(**ACTIVITY) == Settings(**ACTIVITY) == Settings(**EXPLORE | ACTIVITY)


def test_a_stated_rule_stays():
    assert Settings(rule="learned").changed(**EXPLORE).rule == "learned"
    assert Settings().changed(rule="adaptive", **EXPLORE).rule == "adaptive"
    assert saved(Settings(rule="learned")).changed(**EXPLORE).rule == "learned"
    assert discover(log(), rule=Settings().rule, **EXPLORE).settings.rule == "adaptive"


def test_a_recipes_settings_give_way_to_flags_but_flags_not_to_each_other():
    recipe = saved(Settings(0.05, 0.2, "by", "periodic", (1, 2), 5, "equal", 7))
    assert recipe.changed() == recipe
    assert recipe.changed(**EXPLORE) == Settings(0.05, 0.2, "explore")
    assert recipe.changed(**ACTIVITY) == Settings(alpha=0.2, **ACTIVITY)
    by_ratio = saved(Settings(ratio=5, **ACTIVITY))
    assert by_ratio.changed(alpha=0.2) == Settings(alpha=0.2, ratio=5, **ACTIVITY)
    assert by_ratio.changed(baseline="rate") == Settings(**EXPLORE)
    for settings, flags in ((recipe, ACTIVITY | {"pi": 0.05}), (by_ratio, {"procedure": "ebh"})):
        with pytest.raises(NetExplorerError, match="activity baseline"):
            settings.changed(**flags)


@pytest.mark.parametrize(
    ("settings", "level"),
    [
        (EXPLORE | {"pi": 0.012}, 0.015),
        (EXPLORE | {"pi": 1e-9}, 1e-6),
        (ACTIVITY | {"ratio": 4}, 5),
    ],
)
def test_a_value_between_levels_is_rounded_up_and_the_user_is_told(settings, level):
    result = discover(log(), **settings)
    assert result.settings.level == level
    assert (
        f"rounded up from {result.settings.asked_level:g} to {level:g}"
        in result.settings.rounding_notice
    )
    exact = discover_with(result.activity, result.settings.at_level(level))
    assert exact.pairs.equals(result.pairs)
    assert exact.settings.rounding_notice == ""


def test_a_level_that_is_off_by_rounding_is_that_level_and_other_procedures_do_not_round():
    for settings, level in ((Settings(0.1 + 0.2, **EXPLORE), 0.3), (Settings(0.012), 0.012)):
        assert (settings.level, settings.rounding_notice) == (level, "")


@pytest.mark.parametrize("settings", [EXPLORE | {"pi": 0.012}, ACTIVITY])
def test_the_papers_procedures_can_be_set_beside_explore(settings):
    rivals = rival_settings(Settings(**settings))
    assert [(s.procedure, s.rule) for s in rivals[:3]] == [
        (n, "adaptive") for n in ("bh", "by", "ebh")
    ]
    assert {s.pi for s in rivals[:3]} == {0.015 if "pi" in settings else 0.01}
    assert rivals[3] == Settings(**settings)


@pytest.mark.parametrize("settings", [EXPLORE, EXPLORE | {"rule": "learned"}, ACTIVITY])
def test_another_alpha_or_level_reuses_the_peaks_which_go_with_the_activity(settings, monkeypatch):
    activity = log()
    alive, first = weakref.ref(activity), discover(activity, **settings)
    other = first.settings.changed(alpha=0.02).at_level(first.exploration.levels[1])
    expected = discover_with(log(), other).edges
    gc.disable()
    try:
        assert len(first.edges) > 5
        first.trajectory(*activity.names_of(0))
        monkeypatch.delattr(Climb, "record")
        assert discover_with(activity, other).edges.equals(expected)
        del activity, first
        assert alive() is None
    finally:
        gc.enable()


def test_the_other_procedures_have_no_levels_and_no_strength():
    result = discover(log(), randomize=1)
    assert result.exploration is None
    assert list(result.edges)[-4:] == ["seed", "strength", "reverse_messages", "mutual"]
    assert result.edges["strength"].isna().all()
