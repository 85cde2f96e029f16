"""FDR by simulation, with null pairs at exactly π: the hardest case that the null allows."""

from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
import pytest
from seeded_networks import METHODS, method_id

from netexplorer import Activity
from netexplorer.inference.questions.ever import rules
from netexplorer.inference.questions.ever.rules.adaptive import AdaptiveRule
from netexplorer.inference.questions.ever.rules.base import bet
from netexplorer.inference.questions.ever.rules.situation_bets import SituationRule
from netexplorer.inference.questions.ever.rules.situations import Situations
from tests.results import discover

pytestmark = pytest.mark.slow

ALPHA = 0.1
PERIODS = 40
# With no true edge any discovery is a total failure; with some, the bar falls for the nulls too.
REPLICATIONS = {0: 150, 12: 50}
PAIRS = [(str(a), str(b)) for a, b in permutations(range(9), 2)]


def independent(rng):
    return 0.1, rng.random((len(PAIRS), PERIODS)) < 0.1, len(PAIRS)


def identical(rng):
    return 0.1, np.tile(rng.random(PERIODS) < 0.1, (len(PAIRS), 1)), len(PAIRS)


def common_shocks(rng):
    """A shock comes with chance 1/8 and then stirs 80% of the pairs."""
    x = (rng.random(PERIODS) < 1 / 8) & (rng.random((len(PAIRS), PERIODS)) < 0.8)
    return 0.1, x, len(PAIRS)


def sparse_and_late(rng):
    """Of 3,000 pairs, each at π from a random period on, about 60 ever speak."""
    pi, n = 0.001, 3000
    cell = rng.choice(n * PERIODS, rng.binomial(n * PERIODS, pi), replace=False)
    x = np.zeros((n, PERIODS), dtype=bool)
    x.flat[cell] = True
    x &= np.arange(PERIODS) >= rng.integers(PERIODS, size=(n, 1))
    return pi, x[x.any(axis=1)], n


NULLS = (independent, identical, common_shocks, sparse_and_late)


@cache
def data_sets(nulls, true_edges):
    rng, drawn = np.random.default_rng([NULLS.index(nulls), true_edges]), []
    for _ in range(REPLICATIONS[true_edges]):
        pi, x, n = nulls(rng)
        names = PAIRS if n == len(PAIRS) else [(str(row), "x") for row in range(len(x))]
        names = [*names, *(("true", str(edge)) for edge in range(true_edges))]
        x = np.vstack([x, rng.random((true_edges, PERIODS)) < 0.6])
        drawn.append((pi, Activity.from_matrix(x, pairs=names, family_size=n + true_edges)))
    return drawn


def assert_fdr_is_kept(nulls, true_edges, method):
    shares, right = [], []
    for replication, (pi, activity) in enumerate(data_sets(nulls, true_edges)):
        settings = dict(method)
        if "randomize" in method:
            settings["randomize"] = replication
        if method.get("rule") == "periodic":
            settings["lambdas"] = (0.2 / pi, 0.4 / pi)
        found = discover(activity, pi, ALPHA, **settings).found
        false = activity.nodes[activity.source[found]] != "true"
        shares.append(false.sum() / max(len(found), 1))
        right.append((~false).sum())
    error = np.std(shares, ddof=1) / np.sqrt(len(shares))
    assert np.mean(shares) <= ALPHA + error, "FDR exceeds α"
    assert np.mean(right) >= 0.9 * true_edges, "kept only by finding nothing"


GUARANTEED = [
    *(method for method in METHODS if method["procedure"] != "bh"),
    {"procedure": "by", "randomize": True},
    {"procedure": "ebh", "randomize": True},
]


@pytest.mark.parametrize("method", GUARANTEED, ids=method_id)
@pytest.mark.parametrize("true_edges", REPLICATIONS)
@pytest.mark.parametrize("nulls", NULLS)
def test_fdr_is_at_most_alpha(nulls, true_edges, method):
    assert_fdr_is_kept(nulls, true_edges, method)


@pytest.mark.parametrize("true_edges", REPLICATIONS)
@pytest.mark.parametrize("nulls", [independent, sparse_and_late])
def test_bh_keeps_fdr_for_independent_pairs(nulls, true_edges):
    assert_fdr_is_kept(nulls, true_edges, {"procedure": "bh"})


class ClairvoyantRule(AdaptiveRule):
    """Bets as on a sure thing in each active period, and nothing in a silent one."""

    def __init__(self, activity, terms):
        super().__init__(activity, terms)
        self._pi, self._cap = terms.pi, terms.max_bet

    def active(self, cells):
        sure = np.ones(len(self._activity.cell_period[cells]))
        return np.log1p(bet(sure, self._pi, self._cap) * (1 - self._pi))

    def silent(self, cells, until):
        return np.zeros(len(until))


def off_by_one_rule(activity, terms):
    """The learned rule with the likeliest bug: its counts include the current period."""
    situations = Situations(activity, "learned", 10**6)
    forecasts = (
        (gap_class, (np.cumsum(hits, axis=2) + terms.pi) / (np.cumsum(trials, axis=2) + 1))
        for gap_class, hits, trials in situations.tallies()
    )
    return SituationRule(situations, forecasts, terms)


@pytest.mark.parametrize(
    ("cheat", "nulls"),
    [
        *((ClairvoyantRule, nulls) for nulls in NULLS),
        (off_by_one_rule, identical),
        (off_by_one_rule, common_shocks),
    ],
)
def test_the_check_fails_for_a_rule_that_sees_the_current_period(cheat, nulls, monkeypatch):
    cheating = replace(rules.RULES["learned"], bettors=(cheat, AdaptiveRule))
    monkeypatch.setitem(rules.RULES, "learned", cheating)
    with pytest.raises(AssertionError, match="FDR exceeds α"):
        assert_fdr_is_kept(nulls, 0, {"procedure": "sequential", "rule": "learned"})
