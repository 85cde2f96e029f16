"""The sidebar under Streamlit's own test runner, without a browser."""

from streamlit.testing.v1 import AppTest


def _script(workspace, with_table):
    from unittest.mock import patch

    import streamlit as st

    from netexplorer.ui.controls import settings_form
    from netexplorer.ui.network.edge_table import edge_table

    # The runner has no registry of custom components.
    with patch.object(settings_form, "level_slider"):
        st.session_state["problem"] = settings_form.settings_form(workspace)
    if with_table:
        found = workspace.dataset.result(workspace.settings)
        edge_table(workspace.dataset, found.found, found.edges, found)


def show_sidebar(workspace, with_table=False):
    app = AppTest.from_function(_script, args=(workspace, with_table), default_timeout=60).run()
    assert not app.exception
    return app
