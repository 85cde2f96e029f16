"""The column of amounts, and the answers about it."""

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.reading.grouping.amounts import SIGNS
from netexplorer.reading.options import ANY_CURRENCY, NO_COLUMN, NO_CURRENCY
from netexplorer.reading.report import shorten
from netexplorer.reading.sources.phone_log import SECONDS
from netexplorer.ui.controls.text import as_label
from netexplorer.ui.data.column_form import ColumnForm
from netexplorer.ui.data.fields import Fields

_ASK = "Ask if they are mixed"
_SIGNS = {None: _ASK} | {name: signs.choice for name, signs in SIGNS.items()}
_CURRENCIES = {
    None: _ASK,
    ANY_CURRENCY: "Add them all up",
    NO_CURRENCY: "Only those that state none",
}
_HINT = "Money, minutes, tonnes or the like. A row whose amount is 0 or empty is then no contact."


class AmountForm:
    """The column stands among the main controls if the log seems to have one, else folded away."""

    def __init__(self, fields: Fields, columns: ColumnForm, last: Activity | None) -> None:
        self._fields, self._columns = fields, columns
        self._likely = last.report.likely_amounts if last and last.report else ()
        self._is_used = fields.options.amount not in (None, NO_COLUMN)
        self._is_prominent = self._is_used or bool(self._likely)

    def main(self) -> None:
        if self._columns.is_export and self._columns.has_values(SECONDS):
            self._fields.choice("Amount", "amount", {None: "None", SECONDS: "Length of the calls"})
        elif self._is_prominent:
            self._columns.column("amount", _HINT)

    def offer(self) -> None:
        if self._likely and self._fields.options.amount is None:
            name = shorten(self._columns.heading(self._likely[0]), 30)
            if st.button(as_label(f"Use the column '{name}' as the amount"), key="offer-amount"):
                self._fields.changes["amount"] = self._likely[0]

    def more(self) -> None:
        if not self._is_prominent:
            self._columns.column("amount", _HINT)
        if self._is_used:
            self._fields.choice("Signs of the amounts", "amount_sign", _SIGNS)
            self._fields.choice("Currency or unit to use", "currency", _CURRENCIES)
            self._fields.switch("Each recipient gets a row's whole amount", "amount_each")
