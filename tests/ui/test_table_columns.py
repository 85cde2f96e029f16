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
