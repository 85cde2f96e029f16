"""Whom a message reaches: the links of a conversation, and the cap on recipients."""

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.calendar import Period
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.reading.options import TURN_GAP
from netexplorer.reading.steps.link import LINK_WORDS
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.data.column_form import ColumnForm
from netexplorer.ui.data.fields import GUESS, Fields


class ReachForm:
    """Each control is in view once it is in use, and else among the folded options."""

    def __init__(self, fields: Fields, columns: ColumnForm, last: Activity | None) -> None:
        self._fields, self._columns, self._report = fields, columns, last.report if last else None
        self._is_capped = fields.options.max_recipients is not None

    def main(self) -> None:
        if not (self._columns.is_conversation or self._is_capped):
            return
        with st.container(horizontal=True, vertical_alignment="bottom"):
            if self._columns.is_conversation:
                self._links()
            if "turn" in self._columns.links:
                self._gap()
            if self._is_capped:
                self._cap(width=260)
        if self._report and self._report.link_account:
            say(self._report.link_account, "faint")

    def more(self) -> None:
        if not self._columns.is_conversation:
            self._links()
        if not self._is_capped:
            self._cap(width="stretch")

    def _links(self) -> None:
        shown = [words for link, words in LINK_WORDS.items() if link in self._columns.links]
        chosen = bound(
            st.multiselect,
            "A message reaches",
            shown,
            key="read-link",
            options=list(LINK_WORDS.values()),
            placeholder="As is usual for this chat" if self._columns.is_export else GUESS,
            select_all=False,
            help="Where a log names no recipients, they follow from replies, from mentions, or "
            f"from who else is in a conversation of at most {MAX_MEMBERS} people. The latest other "
            "speaker is a guess, and is taken only for a message that addresses nobody.",
        )
        if chosen != shown:
            links = [link for link, words in LINK_WORDS.items() if words in chosen]
            self._fields.changes["link"] = ",".join(links) or None

    def _gap(self) -> None:
        gap = Period.parse(self._fields.options.turn_gap or TURN_GAP)
        count = number(
            f"Turn within ({gap.unit}s)",
            gap.count,
            key="read-turn_gap",
            step=1,
            width=190,
            help="A message answers the latest other speaker only if it comes this soon after.",
        )
        if count is not None and count != gap.count:
            self._fields.changes["turn_gap"] = Period(int(count), gap.unit).code

    def _cap(self, width: int | str) -> None:
        self._fields.number(
            "Most recipients of a message",
            "max_recipients",
            1,
            placeholder="No limit",
            width=width,
            help="Mass mail makes its senders look well connected. A message to more people than "
            "this is left out, also where it has a row for each recipient.",
        )
