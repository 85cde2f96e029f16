"""Spells against a plain Viterbi, and the status of planted ties among strays."""

import numpy as np
import pytest

from netexplorer import Activity
from netexplorer.structure.lives import STATUSES, Lives

YEAR = np.arange(365)
STRAYS = 0.003


def lives_of(x):
    activity = Activity.from_matrix(x, pairs=[(f"{row:04}", "z") for row in range(len(x))])
    return Lives(activity, np.arange(activity.n_pairs))


def busy_periods(row):
    """Period by period, for every chance at once."""
    chances = 0.9 / np.sqrt(2) ** np.arange(25)[:, None] * [0.1, 1]
    moves, score, came_from = np.log([[1, 1 / 50], [1 / 50, 1]]), np.zeros((25, 2)), []
    for is_active in row:
        ways = score[:, :, None] + moves
        came_from.append(ways.argmax(axis=1))
        score = ways.max(axis=1) + np.log(chances if is_active else 1 - chances)
    path = [score.argmax(axis=1)]
    for step in came_from[:0:-1]:
        path.append(step[np.arange(25), path[-1]])
    paths = np.array(path[::-1], dtype=bool).T
    return paths[np.where(paths.any(axis=1), score.max(axis=1), -np.inf).argmax()]


def test_the_spells_equal_those_of_a_plain_viterbi():
    rng = np.random.default_rng(0)
    x = rng.random((80, 180)) < rng.choice([0, 0.01, 0.1, 0.5, 1], (80, 6)).repeat(30, axis=1)
    x[:20] &= rng.random((20, 180)) < 0.05
    x = x[x.any(axis=1)]
    lives, busy = lives_of(x), np.zeros(x.shape, dtype=bool)
    for place, start, stop in zip(*lives.spells(), strict=True):
        busy[place, start:stop] = True
    expected = np.array([busy_periods(row) for row in x])
    for row, is_busy in zip(x, expected, strict=True):
        spell = np.flatnonzero(row & (np.arange(180) > np.flatnonzero(~is_busy).max(initial=-1)))
        if is_busy[-1] and (179 - spell[-1]) * len(spell) / (np.ptp(spell) + 1) >= np.log(50):
            is_busy[spell[-1] + 1 :] = False
        if (last := np.flatnonzero(row)[-1]) >= 176 and is_busy[last]:
            is_busy[last:] = True
    assert lives.began.tolist() == (expected & x).argmax(axis=1).tolist()
    since_began = np.arange(180) >= lives.began[:, None]
    assert (busy == expected & since_began).all()
    assert ((lives.status == "ongoing") == expected[:, -1]).all()
    assert set(lives.status) == set(STATUSES)

    quiet = np.zeros(x.shape, dtype=bool)
    for place, start, stop in zip(*lives.lulls(), strict=True):
        quiet[place, start:stop] = True
    assert (quiet == since_began & ~busy).all()


@pytest.mark.parametrize("weekdays", [False, True])
@pytest.mark.parametrize(
    ("before", "after", "status", "least"),
    [
        (0.5, 0, "stopped", 0.9),
        (0, 0.5, "ongoing", 0.9),
        (0.5, 0.5, "ongoing", 0.9),
        (0.5, 0.1, "slowed", 0.7),
    ],
)
def test_planted_ties_among_strays(before, after, status, least, weekdays):
    rng = np.random.default_rng(1)
    turn = rng.integers(90, 240, (400, 1))
    chance = np.where(turn > YEAR, before, after) * ((5 if weekdays else 7) > YEAR % 7)
    lives = lives_of(rng.random(chance.shape) < np.maximum(chance, STRAYS))
    assert (lives.status == status).mean() >= least
    assert (np.abs(lives.began - (0 if before else turn[:, 0])) <= 14).mean() >= 0.9


def test_a_stray_neither_begins_a_tie_nor_revives_it():
    row = (YEAR >= 100) & (YEAR < 200) & (YEAR % 2 == 0)
    row[[3, 363]] = True
    lives = lives_of([row])
    assert (lives.first[0], lives.began[0], lives.last[0], lives.silence[0]) == (3, 100, 363, 1)
    assert lives.counts == {"ongoing": 0, "slowed": 0, "stopped": 1}


def test_a_thin_tie_that_has_been_silent_for_half_of_the_log_is_not_ongoing():
    x = [np.isin(np.arange(195), days) for days in ([43, 46, 58, 59, 76, 100], [9, 60, 99, 160])]
    assert lives_of(x).status.tolist() == ["stopped", "ongoing"]


def test_a_long_weekend_at_the_end_stops_no_daily_tie():
    assert lives_of([YEAR < 362, YEAR < 361]).status.tolist() == ["ongoing", "stopped"]


@pytest.mark.parametrize("periods", [1, 2, 300, 2_000_000])
def test_even_one_contact_has_a_spell(periods):
    row = np.arange(periods) == periods // 2
    assert lives_of([row]).began.tolist() == [periods // 2]


def test_no_edges_have_no_lives(nothing):
    lives = Lives(nothing.activity, nothing.found)
    assert len(lives.status) == len(lives.began) == len(lives.lulls().place) == 0


@pytest.mark.parametrize("together", [1, 4])
def test_runs_are_the_unbroken_active_periods(found, together):
    days = map(found.activity.periods_of, found.found)
    runs = [
        (place, run[0], run[-1] + 1)
        for place, active in enumerate(days)
        for run in np.split(active, np.flatnonzero(np.diff(active) > together) + 1)
    ]
    assert list(zip(*Lives(found.activity, found.found).runs(together), strict=True)) == runs
