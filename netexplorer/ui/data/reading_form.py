"""The controls for how a log is read: the few that matter first, and the others folded away."""

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import LEGACY_ENCODINGS
from netexplorer.reading.options import AUTO, SEPARATORS
from netexplorer.ui.controls.text import say
from netexplorer.ui.data.amount_form import AmountForm
from netexplorer.ui.data.column_form import ColumnForm
from netexplorer.ui.data.fields import GUESS, Fields
from netexplorer.ui.data.reach_form import ReachForm
from netexplorer.ui.data.time_form import TimeForm

_DECIMALS = {None: GUESS, "point": "Point (1.5)", "comma": "Comma (1,5)"}
_SPLITS = {"auto": GUESS, "always": "Always split", "never": "Never split"}
_OVERLAPS = {None: "As usual", "once": "Count each once", "keep": "Count them all"}
_SEPARATORS = {None: GUESS} | {mark: word.capitalize() for word, mark in SEPARATORS.items()}
_ENCODINGS = {None: GUESS} | {name: name for name in ("utf-8", "utf-16", *LEGACY_ENCODINGS)}


def reading_form(fields: Fields, table: Table | None, last: Activity | None) -> None:
    """`last` is the log's last good reading, if it has had one."""
    columns, times = ColumnForm(fields, table), TimeForm(fields, last.calendar if last else None)
    amounts, reach = AmountForm(fields, columns, last), ReachForm(fields, columns, last)
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _sheet(fields, table)
            for role in ("source", "target", "time"):
                columns.column(role)
            amounts.main()
            times.period()
            fields.choice("Direction", "directed", {True: "Keep: A → B ≠ B → A", False: "Ignore"})
        reach.main()
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            amounts.offer()
            if fields.options.period == AUTO:
                say(last.report.period_reason if last and last.report else "", "faint")
            elif st.button("Fit the period to the log", type="tertiary"):
                fields.changes["period"] = AUTO
    with st.expander("More reading options", key="more-reading"):
        first, second, third = st.columns(3)
        with first:
            times.more()
            columns.column("time_of_day", "If the time of day has a column of its own.")
            columns.column("until", "A contact is then active from its start to its end.")
        with second:
            reach.more()
            _recipients(fields, columns)
        with third:
            amounts.more()
            _counts(fields, columns)
            fields.choice("Separator", "separator", _SEPARATORS)
            fields.choice("Text encoding", "encoding", _ENCODINGS)


def _sheet(fields: Fields, table: Table | None) -> None:
    if table and len(table.sheets) > 1:
        names = {None: GUESS} | {name: name for name in table.sheets}
        fields.choice(table.sheet_option.capitalize(), table.sheet_option, names)


def _recipients(fields: Fields, columns: ColumnForm) -> None:
    columns.conversation_columns()
    fields.choice("Several recipients in one cell", "split_recipients", _SPLITS)
    fields.switch("Count the Cc and Bcc columns too", "include_cc")
    fields.switch("Keep messages to oneself", "self_loops")
    fields.choice(
        "Rows that several files have",
        "overlap",
        _OVERLAPS,
        help="Exports of one log may overlap in time. Unless you choose, a project's later data "
        "count such rows once; files that are opened together count them all, with a notice.",
    )


def _counts(fields: Fields, columns: ColumnForm) -> None:
    columns.column("count", "If one row stands for several messages.")
    fields.choice("Decimal mark", "decimal", _DECIMALS)
    fields.number(
        "Active at this many or more",
        "min_count",
        1.0,
        placeholder="Any",
        help="A pair counts as active in a period only if its messages reach this number.",
    )
    fields.number(
        "Possible pairs (n)",
        "family_size",
        1,
        placeholder="Every pair of nodes",
        help="State it only if you knew beforehand which pairs could be in touch. "
        "Giving the number of pairs seen voids the guarantee.",
    )
