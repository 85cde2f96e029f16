"""An answer's columns as the app's tables show them."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
import streamlit as st

from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.column import Column
from netexplorer.inference.questions.levels import NumberStyle

NAME_COLUMNS = ("source", "target", "name", "best_connected")
_SURELY_FITS = 16  # letters
_PIXELS_A_LETTER, _PADDING = 7, 20


def with_room_for_names(config: dict[str, Any], table: pd.DataFrame) -> dict[str, Any]:
    """Labels come shortened so that they still differ. Left to itself, the grid would cut the
    longest of them again, and with that perhaps the part that tells two people apart."""
    roomy = dict(config)
    for name in table.columns.intersection(NAME_COLUMNS):
        if (longest := table[name].str.len().max()) > _SURELY_FITS:
            own = config.get(name, name)
            column = st.column_config.TextColumn(own) if isinstance(own, str) else own
            roomy[name] = {**column, "width": _pixels(longest)}
    return roomy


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
            width = _width(title, style, table[column.name]) if callable(column.title) else None
            config[column.name] = st.column_config.NumberColumn(
                title, format=style.printf, help=hint, width=width
            )
            if style.factor != 1:
                table = table.assign(**{column.name: (style.factor * table[column.name]).round(9)})
        else:
            config[column.name] = st.column_config.TextColumn(title, help=hint)
    return config, table


def _width(title: str, style: NumberStyle, values: pd.Series) -> int:
    """The grid measures a column once. When the question changes its words, it would cut off the
    first digits."""
    figures = map(style.text, values.dropna().unique()) if style.has_words else ()
    return _pixels(max(map(len, [title, *figures])))


def _pixels(letters: float) -> int:
    return int(_PIXELS_A_LETTER * letters + _PADDING)
