"""A table's column of strengths, in the words of the baseline."""

from typing import Any

import pandas as pd
import streamlit as st

from netexplorer.calendar import Period
from netexplorer.inference.settings import Settings
from netexplorer.views.words.sentences import periods_noun

_HINT = (
    "The highest level at which the pair is still an edge. It was above that at some point, and "
    "may be below it over the whole log."
)


def strength_column(
    table: pd.DataFrame, settings: Settings, period: Period
) -> tuple[Any, pd.DataFrame]:
    """Its heading and format, and the table that they fit. It still sorts as numbers."""
    if settings.pi is None:
        form = "> %g× expected"
    else:
        form = f"> %g%% of {periods_noun(period)}"
        table = table.assign(strength=(100 * table["strength"]).round(9))
    return st.column_config.NumberColumn("Peak strength", format=form, help=_HINT), table
