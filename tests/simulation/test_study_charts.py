"""The charts of studies and plans, as Vega-Lite specifications."""

import pytest

from benchmarks.figures import DRAWN, figures
from netexplorer.simulation.planner import Plan
from netexplorer.simulation.study import ACTIVITY_METHOD, METHODS, Study, summarise
from netexplorer.views.charts.studies import plan_chart, plan_hint, study_chart

RATE_METHODS = set(METHODS) - {ACTIVITY_METHOD}


@pytest.fixture(scope="module")
def grid():
    study = Study.grid(["iid", "level-shift"], [40, 60, 80], [30, 60, 90], 3, seed=0)
    return summarise(list(study.run()))


def rows_of(chart):
    return [row for rows in chart.to_dict()["datasets"].values() for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["fdr", "power"])
def test_a_study_chart_has_every_method_with_its_error(grid, measure):
    chart = study_chart(grid.query("model == 'iid' and true_edges == 60"), measure, "periods", 0.1)
    rows = rows_of(chart)
    assert len({row["method"] for row in rows}) == len(RATE_METHODS)
    for row in rows:
        assert row["high"] == pytest.approx(min(row[measure] + row[f"{measure}_se"], 1))
    assert ("promised (α)" in chart.to_json(ensure_ascii=False)) == (measure == "fdr")


@pytest.mark.slow
def test_the_fdr_figure_hides_no_worse_cell(grid):
    rows = rows_of(figures(grid)["fdr"])
    assert len(rows) == 2 * 3 * len(DRAWN)
    assert max(row["fdr"] for row in rows) == grid["fdr"].max() > 0


def test_a_plan_chart_shows_the_planners_chances():
    chances = Plan(300, 60, 0.1, 0.1, rate=0.3, duration=60).chances()
    assert rows_of(plan_chart(chances)) == chances.to_dict("records")


@pytest.mark.parametrize(("rate", "words"), [(0.1, "no edge"), (0.15, "too weak"), (0.9, "")])
def test_a_plan_that_finds_nothing_says_why(rate, words):
    plan = Plan(10_000, 60, 0.1, 0.1, rate=rate, duration=20)
    hint = plan_hint(plan, plan.chances())
    assert words in hint and bool(hint) == bool(words)
