"""What the edges carry of the total, and under the table the largest pairs that they leave out."""

import streamlit as st

from netexplorer.inference.discovery import Discovery
from netexplorer.ui.controls.text import say
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.views.words import amounts, sentences


def show_carried(found: Discovery) -> None:
    if not (found.carried and len(found.found)):
        return
    said = [amounts.carried_sentence(found), amounts.other_question_hint(found)]
    if len(found.carried.unconfirmed):
        said.insert(1, "The largest pairs left out are listed under the table.")
    say(" ".join(filter(None, said)))


def unconfirmed_panel(dataset: Dataset, found: Discovery) -> None:
    if not (lines := sentences.unconfirmed_lines(found)):
        return
    with st.container(gap="xxsmall", key="unconfirmed"):
        say(amounts.UNCONFIRMED_TITLE, "subtitle")
        say(amounts.UNCONFIRMED_NOTE, "faint")
        for at, (pair, line) in enumerate(lines.items()):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.button(
                    "Evidence",
                    key=f"unconfirmed-{at}",
                    type="primary" if dataset.selection.edges == (pair,) else "secondary",
                    on_click=setattr,
                    args=(dataset, "selection", Selection((pair,))),
                )
                say(line)
