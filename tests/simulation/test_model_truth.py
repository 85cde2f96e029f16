"""Each model's chances, measured from its draws, and its truth: a chance above π at some point."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit, logit

from netexplorer import NetExplorerError
from netexplorer.inference.settings import Settings
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.scenario import Scenario

PI = 0.1
# Those whose planted pairs are the edges of a fixed rate. The others have tests of their own.
RATE_MODELS = [name for name, model in MODELS.items() if model.questions[0] == "frequent"]


def drawn(model, periods, true_edges, pairs, pi=PI, replication=0, **parameters):
    """The matrix as `discover` sees it, and the truth of each row."""
    scenario = Scenario(model, periods, true_edges, pairs, pi, 0.1, tuple(parameters.items()))
    data = scenario.draw(0, replication)
    activity, row_of = data.activity, {pair: row for row, pair in enumerate(data.pairs)}
    rows = [row_of[activity.names_of(pair)] for pair in range(activity.n_pairs)]
    assert_array_equal(data.observed, rows)
    assert (activity.family_size, activity.n_periods) == (pairs, periods)
    x = np.zeros((pairs, periods), dtype=bool)
    x[data.observed[activity.cell_pair], activity.cell_period] = True
    return x, data.truth_under(Settings(pi))


def assert_chance(outcomes, chance):
    assert outcomes.size > 100
    assert abs(outcomes.mean() - chance) <= 4 * np.sqrt(chance * (1 - chance) / outcomes.size)


@pytest.mark.parametrize("model", RATE_MODELS)
@pytest.mark.parametrize("true_edges", [0, 40])
def test_by_default_the_planted_pairs_are_the_true_edges(model, true_edges):
    assert drawn(model, 50, true_edges, 300, MODELS[model].pi)[1].sum() == true_edges


@pytest.mark.parametrize(
    ("model", "null", "edge"),
    [
        ("iid", [0.1] * 40, [0.15] * 40),
        ("level-shift", [0.1] * 30 + [0.05] * 10, [0.5] * 30 + [0.05] * 10),
        ("periodic", ([0.025] * 4 + [0.075]) * 8, ([0.025] * 4 + [0.25]) * 8),
    ],
)
def test_the_papers_chances_in_every_period(model, null, edge):
    x, truth = drawn(model, 40, 10_000, 20_000)
    for period in range(40):
        assert_chance(x[~truth, period], null[period])
        assert_chance(x[truth, period], edge[period])


@pytest.mark.parametrize("coupling", [0.05, 1])
def test_logistic_chances_follow_the_last_periods_crowd(coupling):
    x, truth = drawn("logistic", 20_000, 10, 20, coupling=coupling)
    crowd = np.concatenate([[0], x.sum(axis=0)[:-1]])
    for size in range(4):
        scaled = logit(PI) * (1 + coupling * size)
        assert_chance(x[~truth][:, crowd == size], expit(scaled))
        assert_chance(x[truth][:, crowd == size], expit(2 / 3 * scaled))


def test_a_var_edge_is_true_although_its_long_run_mean_is_below_pi():
    x, truth = drawn("var", 2000, 100, 200, rate=0.15)
    assert truth.sum() == 100
    assert x[truth].mean() < PI
    for rows, after_active in ((truth, 0.15), (~truth, PI)):
        last, now = x[rows, :-1], x[rows, 1:]
        assert_chance(now[last], after_active)
        assert_chance(now[~last], 0.8 * PI)


def test_common_shocks_bind_pairs_together_but_leave_nulls_at_pi():
    x, truth = drawn("common-shock", 50_000, 1, 3)
    one, other = x[~truth]
    assert_chance(one, PI)
    assert_chance(one[1:][other[:-1]], PI)
    assert_chance(x[truth], 0.2)
    assert_allclose(np.corrcoef(one, other)[0, 1], 0.5, atol=0.03)


def test_bursty_nulls_are_mostly_silent_and_edges_flare_and_fade():
    x, truth = drawn("bursty", 300, 1000, 5000, pi=0.02)
    assert (~x[~truth].any(axis=1)).mean() > 0.5
    # Nulls stay at or below π even among those that were busiest before.
    early, late = x[~truth, :150], x[~truth, 150:]
    assert late[early.sum(axis=1) >= 3].mean() < 0.02
    last, now = x[truth, :-1], x[truth, 1:]
    assert now[last].mean() > 4 * now.mean()


@pytest.mark.parametrize(
    ("model", "periods", "parameters"),
    [
        *((model, 50, {"rate": PI}) for model in RATE_MODELS if model != "logistic"),
        ("periodic", 4, {}),
        ("var", 1, {}),
    ],
)
def test_a_planted_pair_whose_chance_never_exceeds_pi_is_a_null(model, periods, parameters):
    assert not drawn(model, periods, 40, 100, **parameters)[1].any()


def test_logistic_truth_does_not_depend_on_the_draw():
    # Above π = 1/2 the coefficients are positive, so any crowd would lift the one pair above π.
    truths = [drawn("logistic", 2, 0, 1, 0.6, replication)[1][0] for replication in range(20)]
    assert all(truths)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"model": "ising"}, "model is 'ising'"),
        ({"periods": 0}, "number of periods"),
        ({"periods": 10**7}, "number of periods"),
        ({"pairs": 0}, "number of pairs"),
        ({"true_edges": 301}, "number of true edges.*0 to 300"),
        ({"pi": 1}, "noise level"),
        ({"alpha": 0}, "false discovery rate"),
        ({"parameters": (("coupling", 1),)}, "setting of the iid model.*rate"),
        ({"parameters": (("rate", 1.5),)}, "Chance of a true edge.*from 0 to 1"),
    ],
)
def test_bad_scenarios(changes, cause):
    good = {"model": "iid", "periods": 100, "true_edges": 90, "pairs": 300, "pi": PI}
    with pytest.raises(NetExplorerError, match=cause):
        Scenario(**good | changes)
