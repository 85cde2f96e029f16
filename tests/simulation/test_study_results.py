"""FDR and power of whole studies."""

import multiprocessing
from functools import cache

import numpy as np
import pandas as pd
import pytest

from netexplorer import NetExplorerError, discover
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.study import METHODS, Study, summarise

# From an independent dense implementation, with 90 true edges: BH, BY, e-BH adaptive,
# e-BH periodic, and a floor for sequential e-BH with the learned rule.
POWER = {
    ("iid", 100): (0.15, 0.02, 0.01, None, 0.00),
    ("iid", 500): (0.93, 0.76, 0.37, None, 0.59),
    ("level-shift", 100): (0.71, 0.29, 0.68, None, 0.98),
    ("level-shift", 500): (0, 0, 0.69, None, 0.98),
    ("periodic", 500): (0, 0, 0, 0.70, 0),
}


def table_of(study, jobs=1):
    return summarise(list(study.run(jobs)))


@cache
def results(model, periods, true_edges=90, **parameters):
    study = Study.grid([model], [periods], [true_edges], 100, seed=0, parameters=parameters)
    return table_of(study).set_index(["procedure", "rule"])


@pytest.mark.parametrize(("model", "periods"), POWER)
def test_power_matches_the_independent_implementation(model, periods):
    power = results(model, periods)["power"]
    *matched, floor = POWER[model, periods]
    methods = [("bh", ""), ("by", ""), ("ebh", "adaptive"), ("ebh", "periodic")]
    for method, expected in zip(methods, matched, strict=True):
        if expected is not None:
            assert power[method] == pytest.approx(expected, abs=0.03), method
    assert power["sequential", "learned"] >= floor - 0.03


@pytest.mark.parametrize(
    ("scenario", "parameters"),
    [
        *((scenario, {}) for scenario in POWER),
        (("iid", 100, 0), {}),
        (("logistic", 100), {}),
        (("logistic", 100), {"coupling": 0.002}),
        (("var", 100), {}),
        (("common-shock", 100), {}),
        (("common-shock", 100, 0), {"shocks": 1}),
        (("bursty", 100), {}),
    ],
    ids=str,
)
def test_fdr_is_kept_wherever_it_is_promised(scenario, parameters):
    table = results(*scenario, **parameters)
    assert len(table) == len(METHODS)
    if not MODELS[scenario[0]].independent:
        table = table.drop(("bh", ""))
    assert (table["fdr"] <= 0.1 + table["fdr_se"]).all()


def test_scores_are_those_of_discover_on_the_same_data():
    study = Study.grid(["iid"], [200], [60], replications=7, seed=3)
    false_shares, powers = [], []
    for replication in range(7):
        data = study.scenarios[0].draw(3, replication)
        edges = discover(data.activity, 0.1, 0.1, "bh").edges
        found = set(zip(edges["source"], edges["target"], strict=True))
        true = {pair for pair, is_true in zip(data.pairs, data.truth(0.1), strict=True) if is_true}
        false_shares.append(len(found - true) / len(found))
        powers.append(len(found & true) / len(true))
    row = table_of(study).iloc[0]
    for name, values in (("fdr", false_shares), ("power", powers)):
        assert row[name] == pytest.approx(np.mean(values))
        assert row[f"{name}_se"] == pytest.approx(np.std(values, ddof=1) / np.sqrt(7))


def test_results_depend_on_the_seed_but_not_on_the_jobs_or_the_rest_of_the_grid():
    def grid(models, seed):
        return Study.grid(models, [40, 80], [30], replications=12, seed=seed)

    table = table_of(grid(["level-shift", "var"], 1))
    same = table_of(grid(["level-shift", "var"], 1), jobs=2)
    pd.testing.assert_frame_equal(table, same, check_exact=True)
    part = table[table["model"] == "var"].reset_index(drop=True)
    pd.testing.assert_frame_equal(part, table_of(grid(["var"], 1)), check_exact=True)
    assert not part.equals(table_of(grid(["var"], 2)))


def test_a_worker_that_dies_gives_a_message():
    before = set(multiprocessing.active_children())
    outcomes = Study.grid(["iid"], [100], [30], replications=2000, seed=0).run(jobs=2)
    next(outcomes)
    (set(multiprocessing.active_children()) - before).pop().kill()
    with pytest.raises(NetExplorerError, match="ended unexpectedly"):
        list(outcomes)
    assert set(multiprocessing.active_children()) <= before


def test_what_cannot_be_estimated_is_left_empty():
    table = table_of(Study.grid(["iid"], [20], [0], replications=1, seed=0))
    assert table["fdr"].notna().all()
    assert table[["fdr_se", "power", "power_se"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"models": ["ising"]}, "model is 'ising'"),
        ({"periods": []}, "at least one number of periods"),
        ({"replications": 0}, "number of replications"),
        ({"seed": -1}, "seed is -1"),
        ({"jobs": 0}, "number of jobs"),
    ],
)
def test_bad_studies(changes, cause):
    good = {"models": ["iid"], "periods": [9], "true_edges": [1], "replications": 1, "seed": 0}
    arguments = good | changes
    jobs = arguments.pop("jobs", 1)
    with pytest.raises(NetExplorerError, match=cause):
        table_of(Study.grid(**arguments), jobs)
