"""The words of a table's strengths."""

import pandas as pd

from netexplorer.calendar import Period
from netexplorer.inference.settings import Settings
from netexplorer.ui.controls.strength_column import strength_column


def test_a_ratio_is_set_against_what_is_expected():
    settings = Settings().changed(baseline="activity", procedure="explore")
    column, _ = strength_column(pd.DataFrame({"strength": [500.0]}), settings, Period.parse("1d"))
    assert column["type_config"]["format"] % 500 == "> 500× expected"
