"""Which column has which role, and who a message reaches. Each shows the reader's guess."""

from contextlib import suppress

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.layout import find_layout
from netexplorer.reading.columns.roles import ROLE_NAMES, UNDECIDED, find_column
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import NO_COLUMN, Column
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.data.fields import Fields

_NAMES = ROLE_NAMES | {"mentions": "mentions"}
_OPTION_OF_ROLE = {"replied_author": "reply_to", "mentioned": "mentions", "text": "mentions"}
# Stating a column of the others would also choose the links.
_FIXED_BY_A_CHANGE = ("source", "target", "time", "time_of_day", "count")


class ColumnForm:
    def __init__(self, fields: Fields, table: Table | None) -> None:
        self._fields, options = fields, fields.options
        self.is_export = bool(table and table.known and table.known.shown)
        self._columns = table.columns if table else []
        self._table, self.links = table, options.links
        self._roles: dict[str, str] = {}
        self.is_conversation = options.links not in ((), ("recipient",))
        if not table:
            return
        places = {role: find_column(table, getattr(options, role)) for role in _NAMES}
        with suppress(NetExplorerError):  # reported when the log is read
            layout = find_layout(table, options)
            places = {_OPTION_OF_ROLE.get(role, role): at for role, at in layout.roles.items()}
            self.links = () if layout.links == UNDECIDED else layout.links
            self.is_conversation = layout.links != ("recipient",)
        self._roles = {role: table.columns[at] for role, at in places.items() if at is not None}
        self._roles.pop("unit", None)  # it follows from the amount, and has no option
        self._roles.pop("direction", None)  # it may be the amount too, and has its own control

    def column(self, role: str, hint: str | None = None) -> None:
        """A column with a hint is optional. An export or a project has none to choose."""
        if self.is_export or not self._columns:
            return
        shown = self._roles.get(role)
        column = bound(
            st.selectbox,
            _NAMES[role].capitalize() + (" column" if hint else ""),
            shown,
            key=f"read-{role}",
            options=self._columns,
            index=None if hint or shown is None else 0,
            placeholder="None" if hint else "Choose a column",
            help=hint,
        )
        if column == shown:
            return
        changes = self._fields.changes
        # The other guesses are fixed as they stand; a column that was taken changes places.
        for other, name in self._roles.items():
            if name == column:
                changes[other] = shown or NO_COLUMN
            elif other in _FIXED_BY_A_CHANGE:
                changes[other] = name
        changes[role] = column or NO_COLUMN
        if "amount" in changes:  # these were answers about the column before
            changes.update(amount_sign=None, currency=None)
        if role == "target" and "recipient" not in self.links:
            changes["link"] = None

    def has_values(self, column: str) -> bool:
        at = find_column(self._table, column) if self._table else None
        return bool(self._table and at is not None and self._table.values(at))

    def heading(self, column: Column) -> str:
        at = find_column(self._table, column) if self._table else None
        return str(column) if at is None else self._columns[at]

    def conversation_columns(self) -> None:
        self.column("conversation", "The chat, channel or thread.")
        self.column("reply_to", "The id of the message replied to, or its author.")
        self.column("message_id", "Each message's own id, to which replies refer.")
        self.column("mentions", "A text with @names, or a list of people.")
