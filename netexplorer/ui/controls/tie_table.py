"""A table of pairs by their contacts, for the People and Time pages."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.common_columns import STRENGTH
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import FADING_RULE
from netexplorer.ui.controls.follow import choose_edge
from netexplorer.ui.controls.picking import picking_table
from netexplorer.ui.controls.table_columns import configured
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.sentences import end_headings

_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_TIMES = ("first_seen", "stopping_time", "last_seen")
_COLUMNS: dict[str, Any] = {
    "change": "Change",
    "status": _text("Status", help=f"At the end of the log. {FADING_RULE}"),
    "holds": _text("Holds alone", help="Whether the guarantee covers it within this view."),
    "strength": "Strength",
    "active_periods": "Active periods",
    "active_before": _number("Active before", help="Active periods before the date."),
    "active_after": _number("Active after", help="Active periods from the date on."),
    "messages": _number("Messages", format="localized"),
    "reverse_messages": _number("Messages back", format="localized"),
    "first_seen": "First contact",
    "stopping_time": _text("Confirmed on", help="Its stopping time."),
    "last_seen": "Last contact",
    "silent_periods": _number("Silent for", help="Periods from its last contact to the log's end."),
    "usual_gap": _number("Usual gap", format="%.1f", help="Periods between contacts, on average."),
}


def tie_table(
    dataset: Dataset,
    found: Discovery,
    pairs: Ints,
    table: pd.DataFrame,
    key: str,
    holding: Holding | None = None,
) -> None:
    """`table` has a row for each of `pairs`. Columns with nothing in them are left out."""
    faint = np.isin(pairs, holding.faint if holding else ())
    if faint.any():  # in words too, for those who cannot tell the grey
        table = table.assign(holds=np.where(faint, "no", "yes"))
    if dataset.activity.calendar.clock != "dates":  # sorted as text, day 10 would precede day 2
        times = [name for name in _TIMES if name in table and table[name].notna().any()]
        widths = {name: int(table[name].str.len().max()) for name in times}
        table = table.assign(**{name: table[name].str.rjust(widths[name]) for name in times})
    columns = end_headings(found.activity) | _COLUMNS
    shown = [name for name in columns if name in table and table[name].notna().any()]
    strength, table = configured(table, [STRENGTH], found.answer)
    picking_table(
        found.activity.people.labelled(table[shown]),
        pairs,
        partial(choose_edge, dataset),
        key=f"{key}-{dataset.token}",
        columns=columns | strength,
        chosen=dataset.selection.edges,
        faint=faint,
    )
