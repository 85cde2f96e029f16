"""How long the People and Time pages take to open in Chromium, with nothing worked out for them."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from benchmarks.browser import STOPWATCH
from benchmarks.table import Row
from netexplorer.ui.examples import college_messages
from tests.browser.driver import App, chromium, serve

_TARGETS = {"CollegeMsg": 1, "the log": 3}
_PICTURE = ".netexplorer"
# Each step in turn: the link or tab that is clicked, and what must then be on the screen.
_STEPS = {
    "People": (".st-key-leaders svg text", "[class*=st-key-everyone] canvas"),
    "One person": (".st-key-contacts svg path", "[class*=st-key-ties] canvas"),
    "Groups": (".st-key-matrix svg text", _PICTURE),
    "Time": (".st-key-timeline svg text", "[class*=st-key-lives] canvas"),
    "Changes": (_PICTURE, ".st-key-ties-by-date svg path", "[class*=st-key-changed-ties] canvas"),
}
_PAGES = ("People", "Time")

Timings = dict[tuple[str, str], float]


def page_timings(large_log: Path, repeats: int) -> Timings:
    """Medians in seconds, by log and step. Each run is a new session that reads its log afresh."""
    timings: Timings = {}
    with chromium() as browser:
        for name, log in zip(_TARGETS, (college_messages(), large_log), strict=True):
            with serve([log]) as server:
                runs = [_session(browser, server.url) for _ in range(repeats)]
            timings |= {(name, step): median(run[step] for run in runs) for step in _STEPS}
    return timings


def _session(browser: Browser, url: str) -> dict[str, float]:
    app, seconds = App(browser, url), {}
    app.button("See the network").wait_for()
    app.settle()
    for step, selectors in _STEPS.items():
        app.page.evaluate(STOPWATCH, " && ".join(map(_is_there, selectors)))
        links = app.page.get_by_test_id("stTopNavLink" if step in _PAGES else "stTab")
        links.filter(has_text=step).first.click()
        seconds[step] = app.page.evaluate("stopwatch")
        app.settle()
    app.close()
    return seconds


def _is_there(selector: str) -> str:
    if selector == _PICTURE:  # it is inside a shadow root, where no selector reaches
        return "globalThis.netexplorerLink?.view?.root.isConnected"
    return f"document.querySelector('{selector}')"


def page_rows(timings: Timings) -> Iterator[Row]:
    for log, target in _TARGETS.items():
        for step in _STEPS:
            yield Row(
                f"{log} in Chromium: {step} opened", timings.get((log, step)), "s", "≤", target
            )
