"""A table of pairs that shows, and changes, the shared selection."""

from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.ui.controls.table_columns import configured, with_room_for_names
from netexplorer.ui.state.dataset import Dataset

_ROWS_IN_SIGHT = 8
_HEIGHT = 300
# Columns that pages add to an answer's own.
_ADDED: dict[str, Any] = {
    "truth": "Truth",
    "found_by": "Found by",
    "replies": st.column_config.TextColumn(
        "Replies", help="Both discovered: each direction is an edge. Answered: a message came back."
    ),
}


def edge_table(
    dataset: Dataset,
    pairs: Ints,
    table: pd.DataFrame,
    found: Discovery,
    key: str = "pairs",
) -> None:
    """`table` has a row for each of `pairs`. With a node chosen, only its rows are listed.

    `found` gives the headings. The browser keeps the sort under `key`.
    """
    columns, table = _columns(found, table)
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
    table = dataset.activity.people.labelled(table)
    st.dataframe(
        table,
        column_config=with_room_for_names(columns, table),
        hide_index=True,
        height=_HEIGHT if len(table) > _ROWS_IN_SIGHT else "auto",
        placeholder="no date",
        key=key,
        on_select=take_click,
        selection_mode=["multi-row", "single-cell"],
    )


def _columns(found: Discovery, table: pd.DataFrame) -> tuple[dict[str, Any], pd.DataFrame]:
    """The headings, and the columns that mean something for this answer."""
    columns, table = configured(table, found.shown_columns, found.answer)
    source, target, *rest = columns
    last = ["replies"] if found.activity.directed else []
    order = [name for name in (source, target, "truth", "found_by", *rest, *last) if name in table]
    return _ADDED | columns, table[order]


def touches(dataset: Dataset, pairs: Ints, node: int) -> np.ndarray:
    activity = dataset.activity
    return np.asarray((activity.source[pairs] == node) | (activity.target[pairs] == node))
