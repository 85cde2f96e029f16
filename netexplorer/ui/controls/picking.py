"""Tables and charts in which a click picks one thing: a person, an edge or a group."""

from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Flags, Ints
from netexplorer.ui.controls.table_columns import NAME_COLUMNS, with_room_for_names

_ROW_HEIGHT = 33
_LONG_TEXT = 28
# Styling takes about a second for 10,000 rows.
_MOST_STYLED = 2_000


def picking_table(
    table: pd.DataFrame,
    ids: Ints,
    pick: Callable[[int], None],
    *,
    key: str,
    columns: dict[str, Any],
    chosen: Collection[int] = (),
    faint: Flags | None = None,
    most_rows: int = 10,
) -> None:
    """`ids` has what each row stands for. The rows of the `chosen` are marked."""
    # Streamlit's selection is by row number, so other rows need another widget.
    key = f"{key}-{hash(ids.tobytes())}"
    rows = np.flatnonzero(np.isin(ids, list(chosen)))[:1].tolist()

    def take_click() -> None:
        picked = st.session_state[key]["selection"]
        clicked = [row for row, _ in picked["cells"]] or list({*picked["rows"]} - {*rows})
        if clicked:
            pick(int(ids[clicked[0]]))

    present: Any = st.session_state.get(key, {}).get("selection", {"rows": [], "cells": []})
    if present["rows"] != rows or present["cells"]:
        st.session_state[key] = {"selection": {"rows": rows, "cells": []}}
    st.dataframe(
        _faded(table, faint),
        height=_ROW_HEIGHT * (min(len(table), most_rows) + 1) + 2,
        column_config=with_room_for_names(columns | _narrowed(table, columns), table),
        hide_index=True,
        placeholder="",
        lazy=False,  # a lazy table takes no clicks
        key=key,
        on_select=take_click,
        selection_mode=["single-row", "single-cell"],
    )


def _faded(table: pd.DataFrame, faint: Flags | None) -> Any:
    if faint is None or not faint.any() or len(table) > _MOST_STYLED:
        return table
    return table.style.apply(lambda _: np.where(faint, "color: #8D949E", ""))


def _narrowed(table: pd.DataFrame, columns: dict[str, Any]) -> dict[str, Any]:
    """Long texts would push every other column out of sight."""
    return {
        name: st.column_config.TextColumn(label, width=170)
        for name, values in table.select_dtypes("str").items()
        if isinstance(label := columns.get(name, name), str)
        and name not in NAME_COLUMNS
        and (values.str.len() > _LONG_TEXT).any()
    }


def picking_chart(chart: dict[str, Any], pick: Callable[[int], None], *, key: str) -> None:
    """For a chart whose marks have an `id`, and whose first layer takes the clicks."""
    turns = st.session_state.setdefault("chart_turns", {})

    def take_click() -> None:
        for point in st.session_state[key]["selection"]["picked"]:
            turns[key] = turns.get(key, 0) + 1
            pick(int(point["id"]))

    # A chart reports only a new selection. With the turn in it, a repeated click is new too.
    select = {"type": "point", "fields": ["id", "turn"], "toggle": False}
    first, *others = chart["spec"]["layer"]
    layers = [first | {"params": [{"name": "picked", "select": select}]}, *others]
    st.vega_lite_chart(
        chart["data"].assign(turn=turns.get(key, 0)),
        chart["spec"] | {"layer": layers},
        width="stretch",
        key=key,
        on_select=take_click,
    )
