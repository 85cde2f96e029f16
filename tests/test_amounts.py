"""The amounts that an Activity holds, and their wording."""

import pickle

import numpy as np
import pandas as pd
import pytest

from netexplorer import Activity, NetExplorerError, read_messages
from netexplorer.amounts import MESSAGES, Unit
from netexplorer.export.pseudonyms import Pseudonyms


def log(*rows, columns=("from", "to", "time")):
    return pd.DataFrame(rows, columns=list(columns))


def test_without_a_column_the_amounts_are_messages():
    rows = [("ann", "bob", "2024-03-01")] * 300 + [("ann", "bob", "2024-03-03")]
    activity = read_messages(log(*rows, ("bob", "ann", "2024-03-03")))
    amounts = activity.amounts
    assert not activity.has_amounts and amounts.unit == MESSAGES
    assert (list(amounts.of_cell), list(amounts.of_pair)) == ([300, 1, 1], [301, 1])
    assert (list(amounts.of_periods(0)), amounts.total) == ([300, 1], 302)


def test_a_contact_that_lasts_is_one_message_where_it_begins():
    rows = log(("ann", "bob", "2024-03-01", "2024-03-03"), columns=("from", "to", "time", "end"))
    assert list(read_messages(rows, until="end").amounts.of_cell) == [1, 0, 0]


def test_a_matrix_has_one_message_in_each_cell():
    assert list(Activity.from_matrix([[1, 0, 1], [0, 1, 0]]).amounts.of_pair) == [2, 1]


def test_a_pickle_from_before_amounts_opens_and_does_not_invent_them():
    activity = read_messages(log(*[("ann", "bob", "2024-03-01")] * 2))
    del vars(activity)["cell_amounts"], vars(activity)["unit"]
    old = pickle.loads(pickle.dumps(activity))
    assert list(old.messages) == [2] and not old.has_amounts
    with pytest.raises(NetExplorerError, match="Read the log again"):
        _ = old.amounts


def test_each_pair_keeps_its_amounts_under_hidden_names():
    rows = [(f"p{n}", f"q{n}", f"2024-03-0{day}") for n in range(9) for day in [1] * n + [2]]
    hidden = Pseudonyms("key").activity(read_messages(log(*rows)))
    assert np.array_equal(hidden.amounts.of_pair, hidden.messages)


@pytest.mark.parametrize(
    ("unit", "amount", "words", "exact"),
    [
        (Unit(sign="€"), 1_254_310.5, "€1.25 million", "€1,254,310.50"),
        (Unit("people"), 12_345, "12,345 people", "12,345 people"),
        (Unit("people"), 1, "1 person", "1 person"),
        (Unit("minutes"), 1, "1 minute", "1 minute"),
        (Unit("CHF"), 999_999.7, "1 million CHF", "999,999.70 CHF"),
        (Unit(), 999.6e6, "1 billion", "999,600,000"),
        (Unit(), 0.00015, "0.00015", "0.00015"),
        (Unit(), 12.345, "12.3", "12.35"),
        (Unit(), 0, "0", "0"),
        (Unit(), 7e22, "7e+22", "7e+22"),
    ],
)
def test_amounts_in_words(unit, amount, words, exact):
    assert (unit.words(amount), unit.exact(amount)) == (words, exact)
