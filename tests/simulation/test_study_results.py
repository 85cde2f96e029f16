"""FDR and power of whole studies."""

import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from itertools import compress
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from netexplorer import NetExplorerError, discover
from netexplorer.inference.settings import Settings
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
FIRST_METHODS, LATER_METHODS = METHODS[:8], METHODS[8:]


def table_of(study, jobs=1):
    return summarise(list(study.run(jobs)))


@cache
def results(model, periods, true_edges=90, methods=FIRST_METHODS, runs=100, **parameters):
    study = Study.grid([model], [periods], [true_edges], runs, seed=0, parameters=parameters)
    return table_of(replace(study, methods=methods)).set_index(["procedure", "rule"])


@pytest.mark.slow
@pytest.mark.parametrize(("model", "periods"), POWER)
def test_power_matches_the_independent_implementation(model, periods):
    power = results(model, periods)["power"]
    *matched, floor = POWER[model, periods]
    methods = [("bh", ""), ("by", ""), ("ebh", "adaptive"), ("ebh", "periodic")]
    for method, expected in zip(methods, matched, strict=True):
        if expected is not None:
            assert power[method] == pytest.approx(expected, abs=0.03), method
    assert power["sequential", "learned"] >= floor - 0.03


@pytest.mark.slow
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
    assert len(table) == len(FIRST_METHODS)
    if not MODELS[scenario[0]].independent:
        table = table.drop(("bh", ""))
    assert (table["fdr"] <= 0.1 + table["fdr_se"]).all()


@pytest.mark.slow
@pytest.mark.parametrize("model", ["level-shift", "var", "common-shock"])
def test_the_seasonal_rule_and_explore_keep_fdr(model):
    table = results(model, 100, methods=LATER_METHODS, runs=20)
    assert len(table) == 4
    assert (table["fdr"] <= 0.1).all()
    assert (table["power"] > 0).all()


def test_the_seasonal_rule_learns_a_rhythm_that_the_learned_rule_misses():
    methods = ("ebh", "periodic"), ("ebh", "learned"), ("ebh", "seasonal")
    informed, learned, seasonal = results("periodic", 500, methods=methods, runs=10)["power"]
    assert seasonal > informed > 0.6
    assert learned < 0.02


def test_the_first_rows_keep_their_order_and_do_not_depend_on_the_later_ones():
    study = Study.grid(["level-shift"], [60], [30], replications=3, seed=0)
    first = table_of(replace(study, methods=FIRST_METHODS))
    pd.testing.assert_frame_equal(first, table_of(study).head(8), check_exact=True)
    assert first["procedure"].tolist() == ["bh", "by", *["ebh"] * 3, *["sequential"] * 3]
    assert first["rule"].tolist() == ["", "", *["adaptive", "periodic", "learned"] * 2]


def test_explore_has_no_row_above_its_highest_level():
    table = table_of(Study.grid(["iid"], [20], [0], replications=1, seed=0, pi=0.95))
    assert set(table["procedure"]) == {"bh", "by", "ebh", "sequential"}


@pytest.mark.slow
def test_scores_are_those_of_discover_on_the_same_data():
    study = Study.grid(["iid"], [200], [60], replications=7, seed=3)
    false_shares, powers = [], []
    for replication in range(7):
        data = study.scenarios[0].draw(3, replication)
        edges = discover(data.activity, 0.1, 0.1, "bh").edges
        found = set(zip(edges["source"], edges["target"], strict=True))
        true = set(compress(data.pairs, data.truth_under(Settings(0.1))))
        false_shares.append(len(found - true) / len(found))
        powers.append(len(found & true) / len(true))
    row = table_of(study).iloc[0]
    for name, values in (("fdr", false_shares), ("power", powers)):
        assert row[name] == pytest.approx(np.mean(values))
        assert row[f"{name}_se"] == pytest.approx(np.std(values, ddof=1) / np.sqrt(7))


@pytest.mark.slow
def test_results_depend_on_the_seed_but_not_on_the_jobs_or_the_rest_of_the_grid():
    def grid(models, seed):
        return Study.grid(models, [40, 80], [30], replications=12, seed=seed)

    table = table_of(grid(["level-shift", "var"], 1))
    same = table_of(grid(["level-shift", "var"], 1), jobs=2)
    pd.testing.assert_frame_equal(table, same, check_exact=True)
    part = table[table["model"] == "var"].reset_index(drop=True)
    pd.testing.assert_frame_equal(part, table_of(grid(["var"], 1)), check_exact=True)
    assert not part.equals(table_of(grid(["var"], 2)))


@pytest.mark.parametrize(("platform", "workers"), [("win32", 61), ("linux", 128)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, platform, workers):
    asked = []

    def pool(jobs, *options):
        asked.append(jobs)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr("netexplorer.simulation.study.sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr("netexplorer.simulation.study.ProcessPoolExecutor", pool)
    assert len(list(Study.grid(["iid"], [9], [1], replications=1, seed=0).run(128))) == 1
    assert asked == [workers]


@pytest.mark.slow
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
