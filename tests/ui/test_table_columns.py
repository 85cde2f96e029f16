"""The words of a table's strengths."""

import pandas as pd
import pytest

from netexplorer import Activity
from netexplorer.inference.common_columns import STRENGTH
from netexplorer.ui.controls.table_columns import configured
from tests.results import discover


@pytest.mark.parametrize(
    ("settings", "strength", "shown"),
    [
        ({"baseline": "activity"}, 500.0, "> 500× expected"),
        ({"procedure": "explore"}, 0.07, "> 7% of steps"),
    ],
)
def test_a_strength_is_shown_in_the_words_of_its_question(settings, strength, shown):
    answer = discover(Activity.from_matrix([[1, 1]]), **settings).answer
    config, table = configured(pd.DataFrame({"strength": [strength]}), [STRENGTH], answer)
    assert config["strength"]["type_config"]["format"] % table["strength"][0] == shown


def test_a_strength_has_room_for_its_first_digits():
    answer = discover(Activity.from_matrix([[1, 1]]), question="amount", level=1).answer
    widths = [
        configured(pd.DataFrame({"strength": [strength]}), [STRENGTH], answer)[0]["strength"][
            "width"
        ]
        for strength in (2.0, 2e6)
    ]
    assert widths[1] >= widths[0] + 6 * len(",000,000")
