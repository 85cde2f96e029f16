"""The People page counts in the chosen dates, and in the log's unit."""

import pandas as pd
import pytest

import netexplorer
from netexplorer.views.words.roster import Roster
from tests.results import discover

FEBRUARY = "2024-02-01..2024-02-29"


def roster_of(question, window=None, **options):
    days = pd.date_range("2024-01-01", "2024-02-29").strftime("%Y-%m-%d")
    rows = [("ann", "bob", day, "€10") for day in days]
    rows += [("ann", "early", day, "€1") for day in days[:31] for _ in range(3)]
    rows += [("late", "ann", days[40], "€5000"), ("late", "ann", days[41], "€2000")]
    frame = pd.DataFrame(rows, columns=["from", "to", "date", "paid"])
    activity = netexplorer.read_messages(frame, **options)
    level = {"level": 2} if question == "amount" else {"pi": 0.3}
    return Roster(discover(activity, question=question, window=window, planned=True, **level))


def test_someone_who_was_busy_at_another_time_is_not_busy_in_these_dates():
    roster = roster_of("average", FEBRUARY)
    assert "The busiest of them is late, with 2 messages in these dates." in roster.answer()
    assert roster.portrait(0, roster.found.found).startswith(
        "ann sent 29 messages and received 2 in these dates, in touch with 2 people"
    )
    activity = roster.found.activity
    misses = roster.nearest_misses(activity.active_periods.argsort(), 5)
    assert [activity.names_of(pair) for pair in misses] == [("late", "ann")]
    ann = roster.table_with_volumes.iloc[0]
    assert (ann["sent"], ann["window_messages_sent"]) == (60 + 93, 29)


@pytest.mark.parametrize(("window", "sent"), [(None, 693), (FEBRUARY, 290)])
def test_amounts_are_counted_in_their_unit(window, sent):
    roster = roster_of("amount", window, amount="paid")
    assert "The busiest of them is late, with €7,000" in roster.answer()
    assert f"ann sent €{sent} and received €7,000" in roster.portrait(0, roster.found.found)
    assert list(roster.table_with_volumes.iloc[0, -3:]) == [sent, 7000, sent + 7000]


def test_the_whole_logs_messages_add_no_column():
    roster = roster_of("average")
    assert roster.table_with_volumes.equals(roster.found.nodes)
