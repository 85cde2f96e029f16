"""The questions with dates as users meet them: real counts, bad windows, notices and reasons."""

from datetime import date

import numpy as np
import pytest
from seeded_flows import Flows

import netexplorer
from netexplorer import NetExplorerError, read_messages
from netexplorer.ui.examples import college_messages
from tests.results import discover


@pytest.fixture(scope="module")
def college():
    return read_messages(college_messages())


@pytest.mark.parametrize(
    ("dates", "free", "planned"),
    [({}, 65, 69), ({"window": (date(2004, 6, 14), None)}, 31, 46), ({"parts": 3}, 0, 0)],
)
def test_collegemsg_has_the_counts_of_an_independent_implementation(college, dates, free, planned):
    results = (discover(college, question="average", planned=p, **dates) for p in (False, True))
    assert [len(result.found) for result in results] == [free, planned]


def test_dates_move_to_marks_with_a_warning_unless_they_are_planned(college, recwarn):
    asked = {"question": "average", "window": "2004-06-15..2004-08"}
    exact = netexplorer.discover(college, planned=True, **asked)
    assert not recwarn
    assert exact._result.answer.claim.endswith("from 2004-06-15 to 2004-08-31")
    with pytest.warns(UserWarning, match=r"moved to 2004-06-14\.\.2004-08-29.*one week apart"):
        netexplorer.discover(college, **asked)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"window": "2004-08..2004-06"}, "end before they begin. Put the earlier one first"),
        ({"window": "2005.."}, "outside the log, which runs from 2004-04-15 to 2004-10-26"),
        ({"window": "June"}, "not understood. Write FROM..TO"),
        ({"window": "June..July"}, "'June' is not a date"),
        ({"window": "2004-06-14..2004-06-20", "parts": 8}, "7 periods, too few for 8 parts"),
        ({"parts": 0}, "whole number from 1 to 100"),
        ({"planned": "no"}, "must be True or False"),
        ({"level": 0}, "must be a number above 0"),
        ({"level": 1e30}, "above the highest level"),
        ({"pi": 0.1}, "no meaning under the question amount: the level says"),
    ],
)
def test_bad_settings_fail_at_once_with_cause_and_cure(college, settings, words):
    with pytest.raises(NetExplorerError, match=words):
        netexplorer.discover(college, question="amount", **settings)


def test_dates_without_any_contact_say_so():
    activity = Flows(np.array([[1.0] * 10 + [0] * 10 + [1] * 10])).activity
    with pytest.warns(UserWarning, match="Nobody was in touch from step 12 to 18.*Move the dates"):
        assert netexplorer.discover(activity, question="average", window="12..18").edges.empty


def test_each_pair_that_is_not_confirmed_has_its_own_reason():
    amounts = np.zeros((6, 40))
    amounts[0], amounts[1], amounts[2] = 1000, 50, 110
    amounts[3, 9] = amounts[4, [5, 30]] = 1e5
    amounts[5, 0] = 1
    result = discover(Flows(amounts).activity, question="amount", level=100, window="2..")
    assert result.found.tolist() == [0]
    reasons = [
        "50 tonnes per step, is not above the level",
        "is above the level, but not by enough",
        "only contact in these dates was its very first",
        "all of it came in 2 of 39 steps",
        "no contact in these dates",
    ]
    for pair, words in enumerate(reasons, 1):
        assert words in result.answer.obstacle(pair)


def test_the_share_carried_and_the_largest_pairs_left_out_are_those_of_the_dates():
    amounts = np.zeros((4, 40))
    amounts[0], amounts[1], amounts[2, 25], amounts[3, 5] = 1000, 50, 9000, 1e9
    result = discover(Flows(amounts).activity, question="amount", level=100, window="11..")
    assert result.carried.share == pytest.approx(30_000 / (30_000 + 1500 + 9000))
    assert result.carried.unconfirmed["amount"].tolist() == [9000, 1500]
