"""The questions with dates, against someone who knows the truth and picks the worst window."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.selection import weighted
from netexplorer.marks import marks_of
from netexplorer.simulation.scenario import Scenario
from netexplorer.simulation.study import Study, summarise
from netexplorer.simulation.worst_case import worst_in, worst_ratio
from netexplorer.windows import Window

# The model, its settings, and the question. Noise pairs lie exactly on a level, but for "bursty".
CASES = {
    "shared shocks": ("common-shock", {"rate": 0.6, "shocks": 0.9}, "average"),
    "shared shocks, in thirds": ("common-shock", {"rate": 0.8, "shocks": 0.9}, "lasting"),
    "bursts": ("bursty", {"rate": 0.9, "length": 60}, "average"),
    "chances that follow the past": ("var", {"rate": 0.95}, "average"),
    "heavy-tailed amounts": ("payments", {"factor": 100, "spread": 2}, "amount"),
}
every_case = pytest.mark.parametrize(("model", "values", "question"), CASES.values(), ids=CASES)


def scenario_of(model, values, periods, alpha=0.1):
    return Scenario(model, periods, 30, 120, 0.1, alpha, tuple(values.items()))


@pytest.mark.slow
@every_case
def test_the_worst_fdp_over_alpha_averages_below_1_and_planted_edges_are_found(
    model, values, question
):
    study = Study((scenario_of(model, values, 150),), 20, seed=0, methods=((question, ""),))
    (row,) = summarise(list(study.run())).itertuples()
    assert row.worst_ratio < 1
    assert row.fdr <= 0.1
    assert row.power > 0.5, "kept only by finding nothing"


@pytest.fixture
def overspent(monkeypatch):
    """Each pair gets a thousand times the whole budget, so that only E ≥ 1/α is left."""
    monkeypatch.setattr(weighted, "log_pair_weights", lambda log: np.full(log.n_pairs, np.log(1e3)))


@pytest.mark.slow
@pytest.mark.parametrize("model", ["iid", "bursty"])
def test_the_worst_case_exceeds_1_if_the_budget_is_overspent(model, overspent):
    scenario = Scenario(model, 20, 0, 300, 0.1)
    settings = scenario.settings_under(QUESTIONS["average"])
    assert np.mean([worst_ratio(scenario.draw(0, run), settings) for run in range(8)]) > 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", ["shared shocks", "shared shocks, in thirds", "heavy-tailed amounts"]
)
def test_no_window_that_is_passed_over_has_a_false_edge(case, overspent):
    model, values, question = CASES[case]
    scenario = scenario_of(model, values | {"shocks": 0}, 14, alpha=0.7)
    settings, worst = scenario.settings_under(QUESTIONS[question]), []
    for data in (scenario.draw(0, run) for run in range(2)):
        windows = map(Window._make, combinations(marks_of(data.activity.calendar).bounds, 2))
        worst.append(
            max(worst_in(data, settings, w) for w in windows if w.length >= settings.parts)
        )
        assert worst_ratio(data, settings) == worst[-1]
    assert any(worst)


@pytest.mark.slow
@pytest.mark.parametrize("case", ["shared shocks", "heavy-tailed amounts"])
def test_the_guarantee_also_holds_over_alpha_and_views_in_a_planned_window(case):
    """A planned window has the whole budget, so this comes much closer to the bound."""
    model, values, question = CASES[case]
    scenario, worst = scenario_of(model, values, 60), np.zeros(60)
    for run in range(len(worst)):
        data = scenario.draw(0, run)
        for alpha in (0.01, 0.1, 0.5, 0.99):
            settings = scenario.settings_under(QUESTIONS[question]).changed(
                alpha=alpha, planned=True
            )
            answer, is_true = Discovery(data.activity, settings).answer, data.truth_under(settings)
            is_true = is_true[data.observed]
            false, true = answer.found[~is_true[answer.found]], answer.found[is_true[answer.found]]
            for padding in range(len(true) + 1) if len(false) else ():
                view = np.concatenate([false, true[:padding]])
                shown = view[answer.holds(view)]
                worst[run] = max(worst[run], np.sum(~is_true[shown]) / max(len(shown), 1) / alpha)
    assert worst.mean() < 1


@pytest.mark.parametrize("model", ["level-shift", "logistic", "var", "common-shock", "bursty"])
def test_the_stated_chances_are_those_of_the_draws(model):
    values = {"logistic": {"coupling": 0.001}, "common-shock": {"shocks": 0}}.get(model, {})
    data = Scenario(model, 60, 1000, 2000, 0.1, 0.1, tuple(values.items())).draw(0)
    x = np.zeros((2000, 60), dtype=bool)
    x[data.observed[data.activity.cell_pair], data.activity.cell_period] = True
    chance = np.broadcast_to(data.truth.chance, x.shape)
    for among in (chance > 0.1, chance <= 0.1):
        spread = np.sqrt(np.sum(chance * (1 - chance), where=among))
        assert 0 < abs(np.sum(x - chance, where=among)) < 4 * spread


def test_payments_have_the_stated_means_and_a_burst_is_an_edge_only_in_its_dates():
    scenario = Scenario("payments", 90, 1000, 3000, 0.1, 0.1, (("spread", 1), ("shocks", 0)))
    data, settings = scenario.draw(0), scenario.settings_under(QUESTIONS["amount"])
    is_true, paid = data.truth_under(settings), data.activity.amounts.of_pair / 90
    assert is_true.sum() == 1000
    for rows in (is_true[data.observed], ~is_true[data.observed]):
        expected = data.measure_under(settings)[data.observed[rows]]
        assert_allclose(paid[rows].mean(), expected.mean(), rtol=0.03)
    early = data.truth_under(settings.changed(window="..10"))
    assert 500 < early.sum() < 700
    assert_array_equal(early & is_true, early)
