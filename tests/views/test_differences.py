"""The sentence on why procedures differ gives the reason that the log was built to have."""

from functools import partial

import numpy as np
import pytest

from netexplorer import Activity
from netexplorer.inference.comparison import Comparison, discover_with
from netexplorer.inference.settings import Settings
from netexplorer.views.words.differences import why_procedures_differ

PERIODS = np.arange(400)


def sentence(x, family_size=100, **settings):
    run = partial(discover_with, Activity.from_matrix(x, family_size=family_size))
    return why_procedures_differ(Comparison.of(Settings(0.1, **settings), run))


@pytest.mark.parametrize(
    ("active", "settings", "words"),
    [
        (PERIODS >= 0, {}, "all four find the same edges"),
        (PERIODS < 20, {}, "e-BH finds 10 edges that BY misses, as they are bursts"),
        (PERIODS % 13 >= 11, {}, "BY finds 10 edges that e-BH misses, as slow or late contact"),
        (
            PERIODS % 10 == 0,
            {"rule": "periodic", "lambdas": (5,) + (0,) * 9},
            "e-BH finds 10 edges that BY misses, as their evidence builds up",
        ),
        (PERIODS < 5, {"procedure": "explore", "rule": "adaptive"}, "as Explore pays for"),
    ],
)
def test_the_reason_follows_the_log(active, settings, words):
    assert words in sentence(np.tile(active, (10, 1)), **settings)


def test_weights_are_given_as_a_reason_only_where_they_lower_the_bar():
    def reason(burst, family_size):
        x = np.tile((PERIODS >= 300) & (300 + burst > PERIODS), (100, 1))
        return sentence(x, family_size, procedure="explore")

    assert "Explore finds 100 edges that e-BH misses, as it learns from" in reason(12, 1_000)
    assert "as it puts its weight on the 0.01% of pairs" in reason(12, 1_000_000)
