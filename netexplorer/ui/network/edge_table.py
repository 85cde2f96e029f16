"""A table of pairs that shows, and changes, the shared selection."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.settings import Settings
from netexplorer.ui.controls.strength_column import strength_column
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.words.sentences import end_headings, periods_noun

_ROWS_IN_SIGHT = 8
_HEIGHT = 300
_number = st.column_config.NumberColumn
_COLUMNS: dict[str, Any] = {
    "truth": "Truth",
    "found_by": "Found by",
    "strength": "Strength",
    "active_periods": "Active periods",
    "messages": _number("Messages", format="localized"),
    "reverse_messages": _number("Back", format="localized", help="Messages the other way."),
    "replies": st.column_config.TextColumn(
        "Replies", help="Both discovered: each direction is an edge. Answered: a message came back."
    ),
    "stopping_time": st.column_config.TextColumn(
        "Confirmed on (stopping time)",
        help="When the evidence first passed its threshold. The tie did not end then.",
    ),
    "first_seen": "First contact",
    "last_seen": "Last contact",
    "log10_e_value": _number(
        "Evidence (log10)", format="%.1f", help="log10 of the e-value: 6 means a million."
    ),
    "p_value": _number(
        "p-value", format="%.1e", help="The chance of this many active periods from noise alone."
    ),
    "adjusted_p": _number(
        "Adjusted p", format="%.2g", help="The lowest α at which these values would pick the edge."
    ),
}


def edge_table(
    dataset: Dataset,
    pairs: Ints,
    table: pd.DataFrame,
    settings: Settings | None = None,
    key: str = "pairs",
) -> None:
    """`table` has a row for each of `pairs`. With a node chosen, only its rows are listed.

    Strengths are shown only with their `settings`. The browser keeps the sort under `key`.
    """
    columns, table = _columns(dataset, table, settings)
    if dataset.selection.node is not None:
        keep = touches(dataset, pairs, dataset.selection.node)
        pairs, table = pairs[keep], table[keep]
    key = f"table-{key}"
    rows = np.flatnonzero(np.isin(pairs, dataset.picked)).tolist()

    def take_click() -> None:
        picked = st.session_state[key]["selection"]
        if not picked["cells"] and sorted(picked["rows"]) == rows:
            return  # the browser only echoes what it was told
        clicked = [row for row, _ in picked["cells"]] or picked["rows"]
        clicked = [row for row in clicked if row < len(pairs)]
        chosen = dict.fromkeys(pairs[clicked].tolist())
        # Edges keep their order, and so their colours, as more are ticked.
        earlier = [pair for pair in dataset.selection.edges if pair in chosen]
        edges = tuple(dict.fromkeys([*earlier, *chosen]))
        dataset.selection = replace(dataset.selection, edges=edges)
        if not picked["cells"]:  # a filter or a search may be hiding other ticked edges
            is_unlisted = ~np.isin(dataset.ticked, pairs)
            dataset.ticked = (*compress(dataset.ticked, is_unlisted), *edges)

    present: Any = st.session_state.get(key, {}).get("selection", {"rows": [], "cells": []})
    if sorted(present["rows"]) != rows or present["cells"]:
        st.session_state[key] = {"selection": {"rows": rows, "cells": []}}
    st.dataframe(
        dataset.activity.people.labelled(table),
        column_config=columns,
        hide_index=True,
        height=_HEIGHT if len(table) > _ROWS_IN_SIGHT else "auto",
        placeholder="no date",
        key=key,
        on_select=take_click,
        selection_mode=["multi-row", "single-cell"],
    )


def _columns(
    dataset: Dataset, table: pd.DataFrame, settings: Settings | None
) -> tuple[dict[str, Any], pd.DataFrame]:
    """The headings, and the columns that mean something for this data and these settings."""
    period = dataset.activity.calendar.period
    columns = end_headings(dataset.activity) | _COLUMNS
    columns["active_periods"] = f"Active {periods_noun(period)}"
    if not dataset.activity.directed:
        del columns["reverse_messages"], columns["replies"]
    if settings and settings.chosen_procedure.has_levels and "strength" in table:
        columns["strength"], table = strength_column(table, settings, period)
        if settings.pi is None:
            del columns["p_value"]
    else:
        del columns["strength"]
    return columns, table[[column for column in columns if column in table]]


def touches(dataset: Dataset, pairs: Ints, node: int) -> np.ndarray:
    activity = dataset.activity
    return np.asarray((activity.source[pairs] == node) | (activity.target[pairs] == node))
