"""The app's runs, without Streamlit."""

import io
from contextlib import suppress

from netexplorer import NetExplorerError
from netexplorer.project.log import open_log
from netexplorer.reading.formats.table import no_progress
from netexplorer.ui.state.source import Source
from netexplorer.ui.state.suggestions import suggest_level
from netexplorer.ui.state.workspace import Workspace


def upload(name, content):
    stream = io.BytesIO(content if isinstance(content, bytes) else content.encode())
    stream.name = name
    return stream


def daily(name, pairs, month=1):
    rows = [f"{a},{b},2024-{month:02}-{day:02}" for day in range(1, 29) for a, b in pairs]
    return upload(name, "\n".join(["from,to,date", *rows]))


def run(tab):
    """What the frame does around every page."""
    if not tab.is_current:
        tab.catch_up()
    if tab.needs_reading:
        tab.read(no_progress)
    with suppress(NetExplorerError):
        suggest_level(tab.draft, tab.dataset)
        tab.settings = tab.draft.settings()
    tab.sidebar_done()
    return tab


def opened(source, tab=None):
    tab = tab or Workspace()
    tab.open(Source.uploaded(open_log(source)))
    return run(tab)
