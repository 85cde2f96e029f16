"""Use an installed netexplorer from an empty folder: `discover`, then every page in Chromium.

Usage, from the checkout: PYTHONPATH=. python .ci/check_installed.py PATH/TO/bin/netexplorer
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

import psutil
from playwright.sync_api import expect

from netexplorer.ui.examples import college_messages
from tests.browser.driver import PATIENCE_MS, App, chromium

EDGES = 122  # under the command's defaults
EXPLORED = 435  # as the app opens
PAGES = {
    "Data": "59,835",
    "Network": f"{EXPLORED} edges: pairs in touch",
    "People": "Best connected is",
    "Time": f"Of the {EXPLORED} edges",
    "Compare": "Where they disagree",
    "Simulate": "See the guarantee hold",
    "Guide": "What the result means",
}


def check_discover(program: Path) -> None:
    for output in ("edges.csv", "report.html"):  # the report needs the package's other files
        subprocess.run([program, "discover", college_messages(), "-o", output], check=True)
    assert len(Path("edges.csv").read_text().splitlines()) == 1 + EDGES
    assert Path("report.html").read_text(encoding="utf-8").count("<tr data-edge=") == EDGES


@contextmanager
def running_app(program: Path) -> Iterator[str]:
    """Gives the address that the app prints, as a user would find it."""
    log, deadline = Path("app.log"), time.monotonic() + PATIENCE_MS / 1000
    with log.open("wb") as stream:
        process = psutil.Popen([program, "app", college_messages()], stdout=stream, stderr=stream)
    try:
        while not (url := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, "The app did not start."
            time.sleep(0.2)
        assert {connection.laddr.ip for connection in process.net_connections()} == {"127.0.0.1"}
        yield url[0]
    finally:
        process.terminate()
        process.wait(PATIENCE_MS / 1000)
        print(log.read_text())
    assert "Traceback" not in log.read_text()


def check_app(program: Path) -> None:
    with running_app(program) as url, chromium() as browser:
        app = App(browser, url)
        for title, words in PAGES.items():
            app.go(title)
            app.says(words)
            expect(app.page.get_by_test_id("stException")).to_have_count(0)
            if title == "Network":
                app.draws(EXPLORED)
        assert not app.faults, app.faults


if __name__ == "__main__":
    installed = Path(sys.argv[1]).absolute()
    os.environ.pop("PYTHONPATH", None)  # the checkout must not stand in for what is missing
    os.environ["STREAMLIT_SERVER_HEADLESS"] = "true"
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        check_discover(installed)
        check_app(installed)
    print(f"{installed}: discover and all {len(PAGES)} pages work.")
