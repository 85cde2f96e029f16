"""Data: open a log, choose how it is read, and check what came of it."""

from contextlib import suppress

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.ui.controls.text import explained, say
from netexplorer.ui.data import summary
from netexplorer.ui.data.fields import Fields
from netexplorer.ui.data.node_table_form import node_table_form
from netexplorer.ui.data.people_form import people_form
from netexplorer.ui.data.reading_form import reading_form
from netexplorer.ui.data.rows_form import RowsForm
from netexplorer.ui.data.uploads import opening_form
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.project.bar import project_bar, show_changes
from netexplorer.ui.session import redraw_if_changed
from netexplorer.ui.sharing.hiding import close_page_if_hiding

workspace = current_workspace()
close_page_if_hiding(workspace)
source = workspace.source
loaded = workspace.loaded if workspace.is_read else None

with st.container():
    if not source:
        say("Find the relationships that are more than noise", "title")
        say(
            "Give netexplorer a log of who messaged whom and when. It draws the pairs that were in "
            "touch more often than chance explains, and keeps the share of false ones below a "
            "level that you choose."
        )
opening_form(workspace)

if source:
    with st.container(gap="xsmall"):
        say(source.log.name, "title")
        if source.credit:
            say(source.credit, "faint")
        project_bar(workspace)
        if loaded:
            summary.show_notices(workspace, loaded.activity)
    with st.container():
        if loaded:
            summary.show_counts(loaded.activity)
    show_changes(workspace)

    table = None
    with suppress(NetExplorerError):  # the banner shows it
        table = next(iter(source.log.tables(source.options)), None)  # a project has none
    is_same_log = workspace.work.read and workspace.work.read.log is source.log
    last = workspace.loaded.activity if workspace.loaded and is_same_log else None
    with explained():
        fields = Fields(source.options)
        rows = RowsForm(fields, source.log, table) if table else None
        if rows:
            rows.arrows()
        reading_form(fields, table, last)
        if rows:
            rows.controls()
        people_form(fields, workspace, last)
        workspace.change_reading(**fields.changes)
        redraw_if_changed(workspace)
        if last and workspace.loaded:
            node_table_form(workspace, workspace.loaded)

    if loaded:
        summary.show_activity(loaded)
    preview, report = st.container(key="wrapping-reading").columns(2)
    with preview:
        if table:
            summary.show_preview(table)
    with report:
        if loaded:
            summary.show_report(workspace, source, loaded.activity)
