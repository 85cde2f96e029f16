"""An answer's columns as the app's tables show them."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.column import Column


def configured(
    table: pd.DataFrame, columns: Iterable[Column], answer: Answer
) -> tuple[dict[str, Any], pd.DataFrame]:
    """Headings and formats for those that the table has, and the table that they fit."""
    config = {}
    for column in columns:
        if column.name not in table:
            continue
        title, hint = column.title_for(answer), column.meaning_for(answer) or None
        if style := column.style_for(answer):
            config[column.name] = st.column_config.NumberColumn(
                title, format=style.printf, help=hint
            )
            if style.factor != 1:
                table = table.assign(**{column.name: (style.factor * table[column.name]).round(9)})
        else:
            config[column.name] = st.column_config.TextColumn(title, help=hint)
    return config, table
