"""Bad settings get a message that names the cause."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from netexplorer import Activity, NetExplorerError, discover
from netexplorer.inference.settings import Settings

ACTIVITY = Activity.from_matrix([[1, 1, 1, 1, 1], [0, 0, 0, 0, 1], [0, 0, 0, 0, 0]])
NOT_PROBABILITIES = (0, 1, -0.1, 1.5, float("nan"), float("inf"), None, "high", True)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        *(({"pi": value}, "noise level π") for value in NOT_PROBABILITIES),
        *(({"alpha": value}, "false discovery rate α") for value in NOT_PROBABILITIES),
        ({"pi": 1e-12}, "too small"),
        ({"procedure": "holm"}, "procedure is 'holm'.*ebh, bh, by, sequential"),
        ({"rule": "kelly"}, "rule \\(λ\\) is 'kelly'.*adaptive, periodic, learned"),
        ({"weights": "none"}, "weighting is 'none'.*arrival, equal"),
        *(({"cap": value}, "cap on λ.*below 1/π = 100") for value in (-1, 100, float("nan"))),
        ({"cap": "1"}, "cap on λ is '1', but must be a number"),
        *(
            ({"rule": "periodic", "lambdas": value}, "one λ for each position")
            for value in (None, [], 0.1, np.array(0.1), "0.1,0.2")
        ),
        *(
            ({"rule": "periodic", "lambdas": [1, value]}, "λ at position 2")
            for value in (-0.1, 100, 10**400, float("nan"), None, [1])
        ),
        ({"lambdas": [1]}, "adaptive rule sets its own"),
        *(({"randomize": value}, "seed is") for value in (-1, 0.5, True, "7", 2**63)),
        *(
            ({"procedure": name, "randomize": 1}, "Only BY and e-BH")
            for name in ("bh", "sequential")
        ),
    ],
    ids=lambda value: str(value)[:50],
)
def test_bad_settings(settings, cause):
    with pytest.raises(NetExplorerError, match=cause):
        discover(ACTIVITY, **settings)


def test_lambdas_are_checked_again_when_pi_changes():
    settings = Settings(pi=0.01, rule="periodic", lambdas=(1, 50))
    with pytest.raises(NetExplorerError, match=r"position 2.*below 1/π = 10 "):
        settings.changed(pi=0.1)


def test_discover_needs_an_activity():
    with pytest.raises(NetExplorerError, match="read_messages"):
        discover(np.ones((2, 2)))


def test_too_many_periods_for_the_learned_rule():
    x = np.zeros((1, 2_000_000), dtype=bool)
    x[0, :1000] = True
    with pytest.raises(NetExplorerError, match="too many for the learned rule"):
        discover(Activity.from_matrix(x), rule="learned").edges  # noqa: B018


@pytest.mark.parametrize("pi", [np.float32(1e-7), Fraction(1, 10)])
def test_any_kind_of_number_works_like_a_float(pi):
    pd.testing.assert_frame_equal(discover(ACTIVITY, pi).pairs, discover(ACTIVITY, float(pi)).pairs)


def test_settings_made_from_numpy_values_can_key_a_cache():
    given = discover(ACTIVITY, rule="periodic", lambdas=np.array([1, 2]), randomize=np.int8(3))
    assert {given.settings: 1}[Settings(rule="periodic", lambdas=(1.0, 2.0), randomize=3)]
    assert type(given.settings.randomize) is int
