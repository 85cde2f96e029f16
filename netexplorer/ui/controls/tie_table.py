"""A table of pairs by their contacts, for the People and Time pages."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.common_columns import STRENGTH
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import STATUS_MEANING
from netexplorer.ui.controls.follow import choose_edge
from netexplorer.ui.controls.picking import picking_table
from netexplorer.ui.controls.table_columns import configured
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.sentences import end_headings
from netexplorer.views.words.ties import own_columns

_number, _text = st.column_config.NumberColumn, st.column_config.TextColumn
_TIMES = ("began", "first_seen", "stopping_time", "last_seen")
_COLUMNS: dict[str, Any] = {
    "status": _text("Status", help=STATUS_MEANING),
    "last_seen": "Last contact",
    "confirmed_change": _text(
        "Confirmed change",
        help="Unlike the status, this is tested: the tie's rate from this date on differs from its "
        "rate before. Where it is empty, the tie may still have changed.",
    ),
    "holds": _text("Holds alone", help="Whether the guarantee covers it within this view."),
    "strength": "Strength",
    "active_periods": "Active periods",
    "messages": _number("Messages", format="localized"),
    "reverse_messages": _number("Messages back", format="localized"),
    "began": _text("Began", help="The first contact in a busy spell. Earlier ones were strays."),
    "first_seen": "First contact",
    "stopping_time": _text("Confirmed on", help="Its stopping time."),
    "silent_periods": _number("Silent for", help="Periods from its last contact to the log's end."),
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
    own = own_columns(found)
    leading = end_headings(found.activity) | {column.name: None for column in own}
    columns = leading | _COLUMNS
    shown = [name for name in columns if name in table and table[name].notna().any()]
    formats, table = configured(table, [STRENGTH, *own], found.answer)
    picking_table(
        found.activity.people.labelled(table[shown]),
        pairs,
        partial(choose_edge, dataset),
        key=f"{key}-{dataset.token}",
        columns=columns | formats,
        chosen=dataset.selection.edges,
        faint=faint,
    )
