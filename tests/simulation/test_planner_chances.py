"""The planner, against whole networks that meet its assumptions and go through `discover`."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom

from netexplorer import Activity, NetExplorerError
from netexplorer.calendar import Calendar
from netexplorer.inference.questions.dates import Dates
from netexplorer.simulation.planner import COPIES, PEERS, Plan
from tests.results import discover

PROCEDURES = ("bh", "by", "ebh", "sequential")
NETWORKS = 300
PLANS = [
    Plan(family_size=300, periods=60, pi=0.1, alpha=0.1, rate=0.3, duration=60),
    Plan(300, 200, 0.05, 0.1, rate=0.6, duration=30, start=10, others=40),
    Plan(3_600_000, 195, 0.01, 0.1, rate=0.2, duration=60, start=20, others=100),
    Plan(5, 30, 0.2, 0.2, rate=0.5, duration=20, start=8, others=4),
]


def simulated_chances(plan):
    """The other edges are always active, so every procedure finds them within a few periods."""
    rng, found = np.random.default_rng(1), np.zeros(len(PROCEDURES))
    for _ in range(NETWORKS):
        x = np.ones((plan.others + 1, plan.periods), dtype=bool)
        x[0] = False
        x[0, plan.start - 1 :][: plan.duration] = rng.random(plan.duration) < plan.rate
        activity = Activity.from_matrix(x, family_size=plan.family_size)
        for column, procedure in enumerate(PROCEDURES):
            result = discover(activity, plan.pi, plan.alpha, procedure, weights="equal")
            found[column] += len(result.found) - plan.others
    return found / NETWORKS


@pytest.mark.slow
@pytest.mark.parametrize("plan", PLANS, ids=range(len(PLANS)))
def test_the_planner_agrees_with_discover(plan):
    planned, simulated = plan.chances(), simulated_chances(plan)
    assert planned["procedure"].tolist() == ["BH", "BY", "e-BH", "Sequential e-BH", "Explore"]
    planned = planned.head(len(PROCEDURES))
    assert ((simulated > 0.1) & (simulated < 0.9)).sum() >= 2, "too easy to agree"
    error = np.sqrt(planned["se"] ** 2 + simulated * (1 - simulated) / NETWORKS)
    assert (abs(planned["chance"] - simulated) <= 3 * error).all()


@pytest.mark.sweep
@pytest.mark.parametrize("plan", PLANS, ids=range(len(PLANS)))
def test_bh_matches_its_closed_form(plan):
    tails = binom.sf(np.arange(plan.periods + 1) - 1, plan.periods, plan.pi)
    needed = np.argmax(tails <= plan.alpha * (plan.others + 1) / plan.family_size)
    bh = plan.chances().iloc[0]
    assert abs(bh["chance"] - binom.sf(needed - 1, plan.duration, plan.rate)) <= 3 * bh["se"]


def spells(plan, rng, count):
    x = np.zeros((count, plan.periods), dtype=bool)
    x[:, plan.start - 1 :][:, : plan.duration] = rng.random((count, plan.duration)) < plan.rate
    return x


@pytest.mark.slow
def test_the_planner_agrees_with_explore():
    plan = Plan(10**6, 80, 0.05, 0.1, rate=0.35, duration=50, start=12, others=20, earlier=2000)
    x = np.zeros((plan.earlier + 1, plan.periods), dtype=bool)
    x[1:, 0], x[1 : plan.others + 1] = True, True
    pairs, found = [(f"s{row:04}", "t") for row in range(len(x))], 0
    for x[0] in spells(plan, np.random.default_rng(1), 120):
        activity = Activity.from_matrix(x, pairs=pairs)
        found += discover(activity, plan.pi, procedure="explore", rule="adaptive").is_found[0]
    planned = plan.chances().iloc[-1]
    assert 0.1 < found / 120 < 0.9
    assert abs(planned["chance"] - found / 120) <= 3 * planned["se"] * np.sqrt(1 + COPIES / 120)


def test_the_planner_agrees_with_the_seasonal_rule_among_like_pairs():
    """If about half of the peers are found, so many other edges are what each of them meets."""
    plan, rng = (
        Plan(10**6, 80, 0.05, 0.1, 0.4, 30, start=12, rule="seasonal"),
        np.random.default_rng(1),
    )
    logs = [Activity.from_matrix(spells(plan, rng, PEERS), family_size=10**6) for _ in range(10)]
    found = np.mean([len(discover(log, plan.pi, rule="seasonal").found) for log in logs])
    plan = replace(plan, others=round(found) - 1)
    seasonal, adaptive = (
        replace(plan, rule=r).chances()["chance"] for r in ("seasonal", "adaptive")
    )
    assert 0.1 < found / PEERS < 0.9
    assert seasonal[2] == pytest.approx(found / PEERS, abs=0.07)
    assert (seasonal[2:] > adaptive[2:]).all()


def test_explore_is_left_out_above_its_highest_level():
    assert len(replace(PLANS[0], pi=0.95).chances()) == 4


def test_a_sure_edge_and_a_hopeless_one():
    assert replace(PLANS[0], rate=1).chances()["chance"].tolist() == [1] * 5
    assert replace(PLANS[0], rate=1e-9).chances()["chance"].tolist() == [0] * 5


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"rate": 0}, "edge's chance"),
        ({"rate": None}, "edge's chance"),
        ({"start": 61}, "first period"),
        ({"start": 2}, "duration is 60.*1 to 59"),
        ({"others": 300}, "other edges.*0 to 299"),
        ({"family_size": 0}, "possible pairs"),
        ({"periods": 10**9}, "number of periods"),
        ({"rule": "periodic"}, "λ rule is 'periodic'.*adaptive, learned, seasonal"),
        ({"earlier": -1}, "appear earlier"),
        ({"pi": 2}, "noise level"),
    ],
)
def test_bad_plans(changes, cause):
    with pytest.raises(NetExplorerError, match=cause):
        replace(PLANS[0], **changes)


@pytest.mark.parametrize("parts", [1, 2])
def test_a_plan_on_average_is_what_discover_finds_among_such_edges(parts):
    """All arrive in the first period here, so the plan takes a pair from their middle."""
    x = np.random.default_rng(1).random((300, 96)) < 0.3 + 0.1 * parts
    x[:, 0] = True
    activity, values = Activity.from_matrix(x), {"window": "21..", "parts": parts}
    for is_planned in (False, True):
        found = len(
            discover(activity, 0.15, question="average", planned=is_planned, **values).edges
        )
        dates = Dates.of(activity.calendar, values | {"planned": is_planned})
        plan = Plan(300, 96, 0.15, 0.1, 0.3 + 0.1 * parts, 96, others=found, earlier=130)
        assert found > 30
        assert plan.chances_on_average([dates])["chance"][0] == pytest.approx(found / 300, abs=0.08)


def test_a_plan_knows_its_mean_in_the_weakest_part():
    plan, calendar = Plan(300, 40, 0.1, 0.1, rate=0.5, duration=25), Calendar(40)
    cuts = (Dates.of(calendar, {"window": None, "planned": False, "parts": k}) for k in (1, 2, 4))
    assert [*map(plan.lowest_mean, cuts)] == [0.5 * 25 / 40, 0.5 * 5 / 20, 0]
