"""Who matters: the leaders, and a table of everyone in the log."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.names import shortened
from netexplorer.people import LONGEST_IN_TABLE
from netexplorer.ui.controls.follow import open_profile
from netexplorer.ui.controls.picking import picking_chart, picking_table
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.theme import text_colour
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.charts.people import leaders_chart
from netexplorer.views.words.roster import Roster
from netexplorer.words import amount

_number = st.column_config.NumberColumn
_BROKERAGE = "Of the shortest paths between two other people, the share that pass this one."
_COLUMNS: dict[str, Any] = {
    "name": "Name",
    "group": "Group",
    "degree": _number("Ties", help="The people with whom they have an edge, either way (degree)."),
    "betweenness": _number("Brokerage", format="percent", help=f"{_BROKERAGE} (betweenness)"),
    "pagerank": _number(
        "PageRank", format="%.4f", help="High for those whom the well-connected write to."
    ),
}
_ESTIMATED = {
    "betweenness": _number(
        "Brokerage (approximate)", format="percent", help=f"{_BROKERAGE} Estimated from a sample."
    ),
    "pagerank": _number("PageRank", format="%.1e"),
}


def show_leaders(dataset: Dataset, roster: Roster) -> None:
    brokers = "Brokers (approximate)" if roster.is_estimated else "Brokers"
    volumes = roster.volumes
    figures = roster.figures.assign(total=volumes.of_node["total"])
    as_text: dict[str, Callable[[float], str]] = {"betweenness": "{:.2%}".format}
    if dataset.activity.has_amounts:
        as_text["total"] = volumes.words
    lists = [
        ("Best connected", "ties", "degree", roster.best_connected),
        (brokers, "share of shortest paths", "betweenness", roster.brokers),
        ("Busy, but no ties", volumes.noun + volumes.when, "total", roster.busy_without_ties),
    ]
    with st.container(horizontal=True, gap="medium", key="leaders"):
        for title, unit, figure, nodes in lists:
            with st.container(gap=None):
                say(title, "subtitle")
                say(unit if len(nodes) else "nobody", "faint")
                if len(nodes):
                    values = figures[figure].to_numpy()[nodes]
                    written = list(map(as_text.get(figure, amount), values))
                    names = list(roster.people.labels[nodes])
                    picking_chart(
                        leaders_chart(nodes, names, values, written, text_colour()),
                        partial(open_profile, dataset),
                        key=f"leaders-{figure}",
                    )


def show_people(dataset: Dataset, roster: Roster, nodes: Ints, key: str) -> None:
    """A table of these people. A click opens a profile."""
    inputs = roster, dataset.group_names
    table = dataset.latest("people table", inputs, lambda: _table(dataset, roster))
    picking_table(
        table.iloc[nodes].reset_index(drop=True),
        nodes,
        partial(open_profile, dataset),
        key=f"{key}-{dataset.token}",
        columns=_COLUMNS | _volume_columns(roster) | (_ESTIMATED if roster.is_estimated else {}),
    )


def _volume_columns(roster: Roster) -> dict[str, Any]:
    volumes = roster.volumes
    hint = f"{volumes.noun.capitalize()}{volumes.when or ' in the whole log'}."
    return {
        "messages" if name == "total" else name: _number(title, format="localized", help=hint)
        for name, title in volumes.titles.items()
    }


def _table(dataset: Dataset, roster: Roster) -> pd.DataFrame:
    unused = ["messages"] if dataset.activity.directed else ["sent", "received"]
    names = np.array([None, *dataset.group_names.of(roster.groups)], dtype=object)
    table = roster.table.assign(**roster.volumes.of_node.rename(columns={"total": "messages"}))
    table = table.drop(columns=[*unused, "approximate"], errors="ignore").assign(
        name=pd.array(shortened(roster.people.labels, LONGEST_IN_TABLE), dtype="str"),
        group=pd.array(names[roster.groups.of_node], dtype="str"),
    )
    # Streamlit gives a meaning to column names that begin with an underscore.
    return table.rename(columns=lambda name: f" {name}" if name.startswith("_") else name)
