"""Which rows count and which way they go, with the first of them in words."""

from contextlib import suppress

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.reading.census import count_values
from netexplorer.reading.columns.arrows import first_arrows
from netexplorer.reading.columns.layout import find_layout
from netexplorer.reading.columns.profile import profiles
from netexplorer.reading.columns.roles import Layout, Turning, as_option, find_column
from netexplorer.reading.formats.table import Table
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import NO_COLUMN, OWNER
from netexplorer.reading.report import shorten
from netexplorer.reading.vocabulary.values import NEGATIVE, POSITIVE, ZERO
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.data.fields import Fields
from netexplorer.ui.data.filter_form import filter_form

_MOST_VALUES = 50


class RowsForm:
    def __init__(self, fields: Fields, log: MessageLog, table: Table) -> None:
        self._fields, self._log, self._table = fields, log, table
        self._layout: Layout | None = None
        with suppress(NetExplorerError):  # reported when the log is read
            self._layout = find_layout(table, fields.options)

    def arrows(self) -> None:
        if self._layout and self._fields.options.directed:
            lines = first_arrows(self._table, self._layout)
            say(f"As read: {'  ·  '.join(lines)}" if lines else "", "faint")

    def controls(self) -> None:
        table = self._table
        with st.expander("Which rows count, and which way they go", key="row-options"):
            rows, ways = st.columns([3, 2], gap="medium")
            with rows:
                filter_form(self._fields, self._log, table)
            with ways:
                if not table.known:
                    self._direction()
                if table.has_owner or not table.known:
                    self._owner()

    def _direction(self) -> None:
        table, options = self._table, self._fields.options
        turning = self._layout.turning if self._layout else None
        at = turning.column if turning else find_column(table, options.direction or None)
        shown = None if at is None else table.columns[at]
        name = bound(
            st.selectbox,
            "Column that turns rows round",
            shown,
            key="read-direction",
            options=table.columns[: table.owner_column],
            index=None,
            placeholder="None",
            help="Such as in/out, debit/credit or a signed amount. A row that comes in goes from "
            "the recipient's column to the sender's.",
        )
        if name != shown:
            column = NO_COLUMN if name is None else as_option(table, table.columns.index(name))
            self._fields.changes.update(direction=column, inward=None)
        elif at is not None:
            self._inward(turning or Turning(at, table.columns[at], options.inward))

    def _inward(self, turning: Turning) -> None:
        column = as_option(self._table, turning.column)
        profile = profiles(self._table)[turning.column]
        values = [POSITIVE, NEGATIVE, ZERO]
        if not (turning.is_by_sign or (profile.holds_amounts and not profile.is_a_code)):
            with suppress(NetExplorerError):
                counts = count_values(self._log, self._fields.options, column).counts
                values = [value for value, _ in counts.most_common(_MOST_VALUES)]
        shown = [value for value in values if turning.turns_way(value)]
        chosen = bound(
            st.multiselect,
            "Rows that come in have",
            shown,
            key=f"read-inward-{turning.column}",
            options=values,
            format_func=lambda value: shorten(value, 40) or "(empty)",
            placeholder="Choose values",
            select_all=False,
        )
        if {*chosen} != {*shown}:
            inward = "," if chosen == [""] else ",".join(chosen)
            self._fields.changes.update(direction=column, inward=inward or None)

    def _owner(self) -> None:
        table, options = self._table, self._fields.options
        typed = bound(
            st.text_input,
            "The log's owner",
            options.owner or "",
            key="read-owner",
            placeholder=OWNER if table.has_owner else "Nobody: the rows name both sides",
            help="A phone's log or a bank statement names only the other party. Its owner is then "
            "one node with this name.",
        )
        if (owner := typed.strip() or None) == options.owner:
            return
        changes = self._fields.changes
        changes["owner"] = owner
        if not table.known and not (owner and options.owner):
            # The owner's column comes or goes, and with it the sender.
            changes["source"] = None
            if find_column(table, options.target) == table.owner_column:
                changes["target"] = None
