import pandas as pd
import pytest

from netexplorer import read_messages
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.settings import Settings
from netexplorer.views.words.sentences import why_empty


@pytest.mark.parametrize("days", [1, 12])
def test_explore_is_suggested_only_where_it_finds_more(days):
    rows = [("a", "b", day) for day in range(days)] + [("c", "d", 30)]
    activity = read_messages(pd.DataFrame(rows, columns=["from", "to", "step"]))
    found = Discovery(activity, Settings(cap=0.01))
    explored = Discovery(activity, found.settings.changed(procedure="explore"))
    assert not len(found.found)
    suggestions = [line for line in why_empty(found, with_flags=True) if "explore" in line]
    assert len(suggestions) == len(explored.found) == (days > 1)
