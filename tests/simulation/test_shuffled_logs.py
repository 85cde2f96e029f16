"""Shuffling keeps everyone as busy as before, and leaves the activity baseline nothing to find."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from netexplorer import Activity, NetExplorerError, read_messages
from netexplorer.simulation import shuffle
from netexplorer.simulation.shuffle import shuffled
from netexplorer.simulation.shuffle_check import rerun_shuffled
from netexplorer.ui.examples import college_messages
from netexplorer.views.charts.shuffles import caution
from tests.results import discover


def links(activity):
    ends = activity.source[activity.cell_pair], activity.target[activity.cell_pair]
    return list(zip(activity.cell_period.tolist(), *(end.tolist() for end in ends), strict=True))


def partners(activity):
    sent = Counter((period, a, "sent") for period, a, _ in links(activity))
    role = "received" if activity.directed else "sent"
    return sent + Counter((period, b, role) for period, _, b in links(activity))


def random_log(seed, directed):
    rng, names = np.random.default_rng(seed), "abcdefghijkl"
    pairs = [*(permutations if directed else combinations)(names, 2), ("a", "a"), ("c", "c")]
    x = rng.random((len(pairs), 12)) < rng.choice([0, 0.02, 0.1, 0.2, 0.5, 1], 12)
    return Activity.from_matrix(x, pairs=pairs, directed=directed)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_everyone_keeps_their_number_of_partners(seed, directed, monkeypatch):
    monkeypatch.setattr(shuffle, "_BLOCK_CELLS", 300)
    before = random_log(seed, directed)
    after = shuffled(before, seed)
    assert partners(after) == partners(before)
    assert len(set(links(after))) == len(links(after))
    loops = [{link for link in links(log) if link[1] == link[2]} for log in (before, after)]
    assert loops[0] == loops[1]
    assert len(set(links(after)) - set(links(before))) > 20
    # It is an Activity like any other: its pairs are in order, and can be looked up.
    assert_array_equal(after.find_pairs(after.source, after.target), np.arange(after.n_pairs))
    assert links(after) == sorted(links(after), key=lambda link: (*link[1:], link[0]))


def test_everyone_sends_as_many_messages_as_before():
    log = random_log(0, directed=True)
    counts = np.random.default_rng(0).integers(1, 9, len(log.cell_period))
    before = replace(log, cell_amounts=counts, messages=np.add.reduceat(counts, log.indptr[:-1]))
    after = shuffled(before)
    assert_array_equal(after.messages, after.amounts.of_pair)
    assert_array_equal(*(np.bincount(each.source, each.messages) for each in (before, after)))


@pytest.mark.parametrize("directed", [True, False])
def test_within_groups_everyone_keeps_their_number_of_partners_in_each(directed):
    before, group = random_log(1, directed), np.arange(12) % 3

    def partners_by_group(log):
        sent = [(period, a, group[b], directed) for period, a, b in links(log)]
        return Counter(sent + [(period, b, group[a], False) for period, a, b in links(log)])

    after = shuffled(before, group=group)
    assert partners_by_group(after) == partners_by_group(before)
    assert partners_by_group(shuffled(before)) != partners_by_group(before)
    assert len(set(links(after))) == len(links(after))
    moved = set(links(after)) - set(links(before))
    assert {group[a] == group[b] for _, a, b in moved} == {True, False}


@pytest.mark.parametrize(
    ("pairs", "directed", "wirings"),
    [
        (["ax", "by"], True, 2),
        (["ax", "ay", "bx", "cz"], True, 5),
        (["ab", "cd"], False, 3),
        (["ab", "bc", "cd", "de"], False, 7),
    ],
)
def test_every_wiring_is_equally_likely(pairs, directed, wirings):
    periods = 1500
    x = np.ones((len(pairs), periods))
    log = Activity.from_matrix(x, pairs=list(map(tuple, pairs)), directed=directed)
    by_period = np.array(sorted(links(shuffled(log))))[:, 1:].reshape(periods, -1)
    counts = np.unique(by_period, axis=0, return_counts=True)[1]
    assert len(counts) == wirings
    assert np.abs(counts - periods / wirings).max() < 4 * np.sqrt(periods / wirings)


def test_the_seed_decides():
    log = random_log(0, True)
    assert links(shuffled(log, 1)) == links(shuffled(log, 1)) != links(shuffled(log, 2))
    with pytest.raises(NetExplorerError, match="seed is -1"):
        shuffled(log, -1)


def test_a_log_without_activity():
    assert shuffled(Activity.from_matrix(np.zeros((2, 3)))).n_pairs == 0


def test_progress_rises_to_1_and_can_cancel():
    shares = []
    shuffled(random_log(0, True), progress=shares.append)
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and len(set(shares)) > 2

    def cancel(share):
        if share > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        shuffled(random_log(0, True), progress=cancel)


@pytest.mark.parametrize("directed", [True, False])
def test_shuffled_collegemsg_has_busy_pairs_but_no_preferred_ones(directed):
    real = read_messages(college_messages(), directed=directed)
    assert len(discover(real, baseline="activity", ratio=1).found) > 500
    for seed in range(2):
        log = shuffled(real, seed)
        assert len(discover(log, baseline="activity", ratio=1).found) == 0
        assert len(discover(log, 0.001, procedure="explore").found) > 0


@pytest.mark.parametrize("settings", [{"pi": 0.02}, {"pi": 0.02, "procedure": "explore"}])
def test_the_check_counts_what_discover_finds_on_the_shuffled_log(settings):
    activity = read_messages(college_messages(), directed=False)
    logs = activity, shuffled(activity, 3)
    real, again = (discover(log, **settings) for log in logs)
    edges = [
        {log.names_of(pair) for pair in r.found} for log, r in zip(logs, (real, again), strict=True)
    ]
    contacts = [
        set(zip(map(log.names_of, log.cell_pair), log.cell_period, strict=True)) for log in logs
    ]
    check = rerun_shuffled(real, 3)
    assert (check.edges, check.shared) == (len(edges[1]), len(edges[0] & edges[1]))
    assert check.moved == pytest.approx(len(contacts[0] - contacts[1]) / len(contacts[0]))
    if again.exploration:
        assert check.edge_counts.tolist() == again.exploration.edge_counts.tolist()
    assert not caution([check])


def test_a_log_that_cannot_be_shuffled_gets_a_caution():
    star = Activity.from_matrix(np.ones((3, 30)), pairs=[("hub", name) for name in "abc"])
    check = rerun_shuffled(discover(star), 0)
    assert (check.edges, check.shared, check.moved) == (3, 3, 0)
    assert "Only 0% of the contacts" in caution([check])
