"""What the edges carry of the total, and under the table the largest pairs that they leave out."""

import streamlit as st

from netexplorer.inference.discovery import Discovery
from netexplorer.ui.controls.text import say
from netexplorer.ui.data.choices import show_choices
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.evidence import evidence_chart
from netexplorer.views.words import amounts, sentences


def show_carried(workspace: Workspace, found: Discovery) -> None:
    report = found.activity.report
    if found.carried and report and report.likely_amounts:
        column = report.likely_amounts[0]
        with st.container(horizontal=True, vertical_alignment="center"):
            say("These amounts are numbers of messages, as no column was chosen.", "warning")
            offer = {f"Use the column '{column}' as the amount": {"amount": column}}
            show_choices(workspace, offer, "amount")
    if sentence := amounts.carried_sentence(found):
        with st.container(gap=None):
            say(sentence)
            if hint := amounts.other_question_hint(found):
                say(hint, "faint")
            elif found.carried and len(found.carried.unconfirmed):
                say(f"{amounts.UNCONFIRMED_TITLE} are listed under the table.", "faint")


def unconfirmed_panel(dataset: Dataset, found: Discovery) -> None:
    if not (lines := sentences.unconfirmed_lines(found)):
        return
    with st.container(gap="xsmall", key="unconfirmed"):
        say(amounts.UNCONFIRMED_TITLE, "subtitle")
        say(amounts.UNCONFIRMED_NOTE, "faint")
        for at, (pair, line) in enumerate(lines.items()):
            is_chosen = dataset.selection.edges == (pair,)
            with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
                st.button(
                    "Close" if is_chosen else "Evidence",
                    key=f"unconfirmed-{at}",
                    on_click=setattr,
                    args=(dataset, "selection", Selection(() if is_chosen else (pair,))),
                    width=90,
                )
                say(line)
            if is_chosen:  # the panel beside the picture is out of sight from here
                with st.container(width=600):
                    st.vega_lite_chart(**evidence_chart(found, [pair]), width="stretch")
