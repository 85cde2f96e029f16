"""What was read: the counts, the activity over time, a preview and the reader's report."""

from functools import partial

import pandas as pd
import streamlit as st

from netexplorer.activity import Activity
from netexplorer.reading.formats.table import Table, shown_cell
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import say
from netexplorer.ui.data.choices import show_choices
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.over_time import activity_chart

_PREVIEW_ROWS = 50
_PREVIEW_COLUMNS = 40
_PREVIEW_CHARACTERS = 200


def show_notices(workspace: Workspace, activity: Activity) -> None:
    for at, notice in enumerate(activity.report.notices if activity.report else ()):
        with st.container(horizontal=True, vertical_alignment="center"):
            say(notice.text, "warning")
            show_choices(workspace, notice.choices, f"notice-{at}")


def show_counts(activity: Activity) -> None:
    report = activity.report
    messages = (report.messages_per_period if report else activity.messages).sum()
    counts = (
        ("Messages", messages, "A message to three recipients counts as three."),
        ("Nodes", len(activity.nodes), "Everyone who sent or received a message."),
        ("Active pairs", activity.n_pairs, "Pairs that were active in at least one period."),
        ("Periods (T)", activity.n_periods, "From the first message to the last, silent ones too."),
        ("Possible pairs (n)", activity.family_size, "Every pair that could have been in touch."),
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        for label, count, hint in counts:
            st.metric(label, f"{count:,.0f}", help=hint, width="content")
        if activity.has_amounts:
            hint = "Of the rows that were used. Check it against a total that you know."
            total = activity.unit.words(activity.amounts.total)
            st.metric("Total amount", total, help=hint, width="content")
        st.space("stretch")
        if st.button("See the network", type="primary"):
            st.switch_page("pages/network.py")


def show_activity(dataset: Dataset) -> None:
    st.altair_chart(dataset.latest("activity", (), lambda: activity_chart(dataset.activity)))


def show_preview(table: Table) -> None:
    say("The first rows", "subtitle")
    shown = list(range(len(table.columns)))[:_PREVIEW_COLUMNS]
    names: dict[str, str] = {}
    if table.known and table.known.shown:
        people = (table.known.roles[role] for role in ("source", "target"))
        shown = [
            at for at in (*people, *table.known.shown) if any(map(shown_cell, table.values(at)))
        ]
        names = table.known.roster.names
    rows = [
        [shown_cell(names.get(row[at], row[at])[:_PREVIEW_CHARACTERS]) for at in shown]
        for row in table.sample[:_PREVIEW_ROWS]
    ]
    # Columns go by number, so that no header is taken for one of Streamlit's own names.
    headers = {f"c{at}": table.columns[at] for at in shown}
    frame = pd.DataFrame(rows, columns=list(headers), dtype="str")
    st.dataframe(frame, column_config=headers, hide_index=True, height=250)


def show_report(workspace: Workspace, source: Source, activity: Activity) -> None:
    if not (report := activity.report):
        return
    say("How it was read", "subtitle")
    say("\n".join([*report.how, *report.row_lines()]))
    if report.skipped:
        rows = partial(source.log.skipped_rows, source.options)
        download_csv(workspace, "Download the skipped rows", "skipped-rows.csv", rows)
