"""The rows of the user's own file that lie behind one pair."""

import pandas as pd
import streamlit as st

from netexplorer.project.log import ProjectLog
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words.sentences import isolated
from netexplorer.words import counted

_PAGE_ROWS = 100


def rows_button(workspace: Workspace, dataset: Dataset, shown: list[int]) -> None:
    """They take another pass over the file, so they wait for a click."""
    if dataset.source and len(shown) == 1 and st.button("Rows behind it"):
        _show_rows(workspace, dataset, dataset.source, shown[0])


@st.dialog("The rows behind it", width="large")
def _show_rows(workspace: Workspace, dataset: Dataset, source: Source, pair: int) -> None:
    names = dataset.activity.names_of(pair)
    with explained():
        with st.spinner("Looking through the log"):
            rows = dataset.latest(
                "rows behind", pair, lambda: source.log.rows_behind(source.options, *names)
            )
        first, second = map(isolated, dataset.activity.people.labels_of(names))
        say(f"{counted(len(rows), 'row')} between {first} and {second}, earliest first.")
        if isinstance(source.log, ProjectLog):
            say("Of earlier rows, a project keeps only who, whom, when and how many.", "faint")
        table, pages = st.container(), -(-len(rows) // _PAGE_ROWS)
        with st.container(horizontal=True, vertical_alignment="center"):
            download_csv(workspace, "Download these rows", "rows-behind.csv", lambda: rows)
            key = f"rows-{dataset.token}-{pair}"
            page = st.pagination(pages, key=key, width="stretch") if pages > 1 else 1
        shown = _without_repeats(rows).iloc[(page - 1) * _PAGE_ROWS : page * _PAGE_ROWS]
        # Columns go by number, so that no header is taken for one of Streamlit's own names.
        headers = {f"c{at}": name for at, name in enumerate(shown.columns)}
        table.dataframe(shown.set_axis([*headers], axis=1), column_config=headers, hide_index=True)


def _without_repeats(rows: pd.DataFrame) -> pd.DataFrame:
    """Drops the file's own sender and recipient, where they only repeat the nodes' names."""
    ends, own = rows.columns[:2], rows.columns[2:]
    return rows.drop(
        columns=[name for name in own if any(rows[name].equals(rows[e]) for e in ends)]
    )
