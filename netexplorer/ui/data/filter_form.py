"""Which rows count: a tick for each value of a column, with the number of its rows."""

from contextlib import suppress

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.reading.census import Census, count_values
from netexplorer.reading.columns.conditions import find_conditions, spelled, status_columns
from netexplorer.reading.columns.roles import Condition, as_option
from netexplorer.reading.formats.table import Table, shown_cell
from netexplorer.reading.log import MessageLog
from netexplorer.reading.report import shorten
from netexplorer.reading.vocabulary.values import folded
from netexplorer.ui.controls.text import as_label, say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.data.fields import Fields

_MOST_TICKS = 20


def filter_form(fields: Fields, log: MessageLog, table: Table) -> None:
    conditions: dict[int, Condition] = {}
    with suppress(NetExplorerError):  # reported when the log is read
        conditions = {each.column: each for each in find_conditions(table, fields.options.where)}
    if (at := _chosen_column(table, [*conditions, *status_columns(table)])) is not None:
        present = conditions.get(at) or Condition(at, table.columns[at], (), ())
        try:
            census = count_values(log, fields.options, as_option(table, at))
        except NetExplorerError as error:
            say(str(error), "error")
        else:
            if chosen := _ticks(present, census):
                fields.changes["where"] = spelled(table, (conditions | {at: chosen}).values())
    if conditions:
        say(f"Only rows whose {' and whose '.join(map(str, conditions.values()))} count.", "faint")
        if st.button("Use all rows", key="filter-clear"):
            fields.changes["where"] = ()


def _chosen_column(table: Table, likely: list[int]) -> int | None:
    shown = table.known.shown if table.known and table.known.shown else range(len(table.columns))
    places = {
        table.columns[at]: at for at in reversed([*shown, *likely]) if at != table.owner_column
    }
    names = sorted(places, key=places.__getitem__)
    name = st.selectbox(
        "Keep or leave out rows by",
        names,
        index=names.index(table.columns[likely[0]]) if likely else None,
        placeholder="Choose a column",
        key=f"filter-column-{hash(tuple(names))}",
        help="Such as a status, to leave out what failed. Filters on several columns add up.",
    )
    return None if name is None else places[name]


def _ticks(present: Condition, census: Census) -> Condition | None:
    """The condition as the user has changed it, if they have."""
    named = {*map(folded, (*present.wanted, *present.unwanted))}
    counts = {
        value: count
        for rank, (value, count) in enumerate(census.counts.most_common())
        if rank < _MOST_TICKS or folded(value) in named
    }
    before: dict[str | None, bool] = {value: present.admits(value) for value in counts}
    labels: dict[str | None, str] = {
        value: f"{shorten(shown_cell(value), 40) or '(empty)'} ({count:,})"
        for value, count in counts.items()
    }
    if rest := census.rows - sum(counts.values()):
        before[None], labels[None] = not present.wanted, f"All other values ({rest:,})"
    with st.container(horizontal=True):
        after = {
            value: bound(
                st.checkbox,
                as_label(labels[value]),
                is_kept,
                key=f"filter-{present.column}-{hash(value)}",
                disabled=is_kept and sum(before.values()) == 1,
            )
            for value, is_kept in before.items()
        }
    if after == before:
        return None
    kept, dropped = (tuple(v for v in counts if after[v] == side) for side in (True, False))
    if after.get(None, True):
        return Condition(present.column, present.name, (), dropped)
    return Condition(present.column, present.name, kept, ())
