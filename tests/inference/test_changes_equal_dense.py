"""The sparse test for changes gives what the dense one does, and the known counts."""

from itertools import product

import numpy as np
import pytest

from netexplorer import Activity, read_messages
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.evidence.two_sides import Side, log_gap, log_gap_bound
from netexplorer.ui.examples import college_messages
from tests.inference import dense_changes as dense


def random_log(seed, directed, periods=144):
    """Ties that begin at any time and move once, among strays; self-loops too."""
    rng, time = np.random.default_rng(seed), np.arange(periods)
    pairs = [(a, b) for a, b in product("abcdefg", repeat=2) if directed or a <= b]
    rates = rng.choice([0.005, 0.02, 0.3, 0.95], (2, len(pairs), 1), p=[0.4, 0.2, 0.2, 0.2])
    rates[1, : len(pairs) // 3] /= 50
    chance = np.where(time < rng.choice([40, 72, 72], (len(pairs), 1)), *rates)
    chance *= time >= rng.choice([0, 0, 20, 70, 71], (len(pairs), 1))
    x = rng.random(chance.shape) < chance
    return Activity.from_matrix(x, pairs=pairs, directed=directed), x[x.any(axis=1)]


def as_dict(found):
    directions = np.where(found.claims.rose, "rose", "fell")
    rows = zip(directions, found.largest.factor, map(pytest.approx, found.log_e), strict=True)
    return dict(zip(found.claims.subject.tolist(), rows, strict=True))


# With 144 steps there is a mark at every third. Each case has its sides and its share.
CASES = [
    ({}, (0, 72, 144, 1 / 94)),
    ({"relative": True}, (0, 72, 144, 1 / 94)),
    ({"factor": 1.7}, (0, 72, 144, 1 / 94)),
    ({"reach": 12}, (36, 72, 108, 1 / 470)),
    ({"reach": 12, "at": 31, "relative": True}, (0, 30, 66, 1 / 470)),
    ({"planned": True, "at": 72}, (0, 71, 144, 1)),
    ({"planned": True, "window": "21..130", "relative": True}, (20, 72, 130, 1)),
    ({"planned": True, "reach": 6, "at": 74}, (55, 73, 91, 1)),
]


@pytest.mark.sweep
@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(("asked", "sides"), CASES)
def test_ties_and_people_equal_the_dense_reference(asked, sides, directed):
    activity, x = random_log(len(str(asked)), directed)
    settings = ChangeSettings(**{"at": 73} | asked)
    alpha, n = 0.3 if settings.factor > 1 else 0.1, activity.family_size
    found = Changes(activity, settings, alpha)
    counts = dense.partners(x, activity.source, activity.target, len(activity.nodes))
    ties = dense.with_sizes(
        lambda f: dense.ties(x, n, *sides, f, settings.relative, alpha), settings.least_factor
    )
    people = dense.with_sizes(
        lambda f: dense.people(counts, *sides, f, alpha), settings.least_factor
    )
    assert ties
    assert (as_dict(found.ties), as_dict(found.people)) == (ties, people)
    listed = [activity.find_node(name) for name in found.nodes["name"]]
    assert found.nodes["after"].tolist() == pytest.approx(
        counts[listed, sides[1] : sides[2]].mean(1)
    )


@pytest.mark.parametrize("longest", [3, 200, 1_000_000])
def test_the_least_is_found_at_any_size_and_its_bound_is_above_it(longest):
    rng = np.random.default_rng(longest)
    periods = rng.integers(1, longest + 1, (2, 120))
    contacts = rng.binomial(periods, rng.choice([0, 1e-5, 0.01, 0.4, 0.99, 1], periods.shape))
    higher, lower = map(Side, contacts, periods)
    ratio = rng.choice([0.01, 0.1, 1 / 3, 1, 1, 4], 120)
    log_e = log_gap(higher, lower, ratio)
    expected = np.array(list(map(dense.least, *higher, *lower, ratio)))
    # Beside a chance of 1 the general minimiser stops a little short, and so lies higher.
    assert (log_e <= expected + 1e-8).all() and log_e == pytest.approx(expected, abs=1e-5)
    assert (log_gap_bound(higher, lower, ratio) >= log_e - 1e-9).all()


def test_the_scan_counts_what_each_mark_finds():
    activity, _ = random_log(0, True)
    scan = Changes(activity, ChangeSettings()).scan
    for place in (5, 23):
        found = Changes(activity, ChangeSettings(at=scan.marks[place] + 1))
        for counts, table in ((scan.ties, found.edges), (scan.people, found.nodes)):
            changes = table["change"].tolist()
            assert (counts.rose[place], counts.fell[place]) == tuple(
                map(changes.count, ("rose", "fell"))
            )


def test_a_pair_is_confirmed_just_where_its_evidence_meets_its_threshold():
    activity, _ = random_log(1, True)
    found = Changes(activity, ChangeSettings(at=73))
    sizes = dict(zip(found.pairs, found.edges["factor"], strict=True))
    for pair in range(0, activity.n_pairs, 2):
        weighed = found.weigh(pair)
        passed = np.array(weighed.factors)[weighed.log_e >= weighed.log_threshold]
        assert passed.max(initial=0) == sizes.get(pair, 0)


def test_the_counts_on_collegemsg():
    """They come from an independent dense implementation."""
    activity = read_messages(college_messages())

    def fell_and_rose(of="edges", **asked):
        found = Changes(activity, ChangeSettings(at="2004-06-14", **asked))
        return tuple(map(getattr(found, of)["change"].tolist().count, ("fell", "rose")))

    assert fell_and_rose() == (22, 0)
    assert fell_and_rose(planned=True) == (126, 0)
    assert fell_and_rose(relative=True) == (0, 26)
    assert fell_and_rose(factor=2) == (1, 0)
    assert fell_and_rose("nodes") == (338, 7)
