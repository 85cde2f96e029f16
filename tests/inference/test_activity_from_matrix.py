import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from netexplorer import Activity, NetExplorerError

X = [[0, 1, 1, 0], [0, 0, 0, 0], [1, 0, 0, 1]]
PAIRS = [("cy", "ann"), ("ann", "cy"), ("ann", "bob")]


@pytest.mark.parametrize(
    "kind",
    [
        list,
        np.array,
        np.asfortranarray,
        lambda x: np.array(x, dtype=bool),
        lambda x: np.array(x, dtype=float),
        lambda x: pd.DataFrame(x).astype({0: bool}),
        sparse.csr_matrix,
        sparse.coo_array,
        lambda x: sparse.csc_array(np.array(x, dtype=bool)),
    ],
)
def test_silent_rows_count_in_n_but_are_not_stored(kind):
    activity = Activity.from_matrix(kind(X), pairs=PAIRS)
    assert (activity.family_size, activity.n_pairs, activity.n_periods) == (3, 2, 4)
    assert [activity.names_of(pair) for pair in range(2)] == [("ann", "bob"), ("cy", "ann")]
    assert [activity.periods_of(pair).tolist() for pair in range(2)] == [[0, 3], [1, 2]]


def test_stored_zeros_are_silent_and_the_callers_matrix_is_left_alone():
    x = sparse.csr_array(([1, 0, 1], [3, 1, 0], [0, 3]), shape=(1, 4))
    assert Activity.from_matrix(x).periods_of(0).tolist() == [0, 3]
    assert x.indices.tolist() == [3, 1, 0]


def test_finding_pairs():
    activity = Activity.from_matrix(X, pairs=PAIRS)
    assert activity.find_pair("cy", "ann") == 1
    for absent in [("ann", "cy"), ("bob", "ann"), ("cy", "cy"), ("ann", "al"), ("zed", "ann")]:
        assert activity.find_pair(*absent) is None


def test_an_undirected_pair_is_found_in_either_order():
    activity = Activity.from_matrix([[1]], pairs=[("bob", "ann")], directed=False)
    assert activity.find_pair("ann", "bob") == activity.find_pair("bob", "ann") == 0


def test_unnamed_rows_are_named_by_their_number():
    assert Activity.from_matrix(X).names_of(1) == ("2", "2'")


@pytest.mark.parametrize(
    "x",
    [
        [],
        [[]],
        np.empty((0, 3)),
        [1, 0],
        [[[1]]],
        [[1, 0], [1]],
        [[2]],
        [[0.5]],
        [[-1]],
        [[np.nan]],
        [[None, 1]],
        [[pd.NA, 1]],
        [["0", "1"]],
        "messages.csv",
        None,
        sparse.csr_array([[2]]),
        sparse.coo_array([1, 0]),
    ],
)
def test_bad_matrices(x):
    with pytest.raises(NetExplorerError, match="only 0 and 1"):
        Activity.from_matrix(x)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"pairs": PAIRS[:2]}, "for each of the 3 rows"),
        ({"pairs": [*PAIRS[:2], ("ann",)]}, "for each of the 3 rows"),
        ({"pairs": [PAIRS[0]] * 3}, "same pair"),
        ({"pairs": PAIRS, "directed": False}, "same pair"),
        ({"family_size": 1}, "n = 1.*below the 2 pairs"),
        *(({"family_size": n}, "whole number") for n in (0, 2.5, 10**19)),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(NetExplorerError, match=cause):
        Activity.from_matrix(X, **options)


def test_too_many_periods():
    with pytest.raises(NetExplorerError, match="longer periods"):
        Activity.from_matrix(sparse.csr_array((1, 10**10)))
