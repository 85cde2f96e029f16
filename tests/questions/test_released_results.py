"""What release 1.1.0 gave, and what it pickled. Both fixtures were made with that release."""

import hashlib
import json
import pickle
from pathlib import Path

import pandas as pd
import pytest

from netexplorer import discover, read_messages
from netexplorer.ui.examples import college_messages

FIXTURES = Path(__file__).parents[1] / "fixtures"
TABLES = json.loads((FIXTURES / "tables-1.1.0.json").read_bytes())


@pytest.fixture(scope="module")
def college():
    return read_messages(college_messages(), period="2d")


@pytest.mark.sweep
@pytest.mark.parametrize("released", TABLES, ids=lambda released: str(released["settings"]))
def test_the_tables_are_those_of_the_release(college, released):
    found = discover(college, **released["settings"])
    pairs, sums = found.pairs, released["sums"]
    assert (len(found.edges), list(pairs)) == (released["edges"], released["columns"].split())
    exact = pairs.drop(columns=list(sums)).to_csv(index=False, lineterminator="\n")
    assert hashlib.sha256(exact.encode()).hexdigest() == released["sha256"]
    assert pairs[list(sums)].sum().to_dict() == pytest.approx(sums, rel=1e-9)


def test_its_pickles_open_and_work():
    opened = pickle.loads((FIXTURES / "discoveries-1.1.0.pickle").read_bytes())
    assert [each.settings.rule for each in opened] == ["adaptive", "seasonal", "periodic"]
    for found in opened:
        again = discover(found.activity, **found.settings.values)
        assert again.settings == found.settings
        pd.testing.assert_frame_equal(found.pairs, again.pairs)
        assert list(found.to_networkx().edges) == [("ann", "bob")]
        assert len(found.nodes) == 3 and "1 edge" in found._repr_html_()
        assert "41" in str(found.activity.report)
