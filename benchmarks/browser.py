"""How long the app takes in Chromium, from the user's action to the painted answer."""

from pathlib import Path
from statistics import median

from tests.browser.driver import App, chromium, serve

_TRIES = 7
# Starts at the next key or mouse press, and ends on the frame after `done` first holds.
STOPWATCH = """(done) => {
  const reached = new Function(`return ${done}`);
  window.stopwatch = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("The app did not answer in a minute.")), 60000);
    const start = ({ timeStamp }) => {
      const poll = () => reached()
        ? requestAnimationFrame(() => resolve((performance.now() - timeStamp) / 1000))
        : requestAnimationFrame(poll);
      poll();
    };
    for (const name of ["keydown", "pointerdown"]) {
      addEventListener(name, start, { once: true, capture: true });
    }
  });
}"""


def browser_timings(large_log: Path) -> dict[str, float]:
    """Medians, in seconds. Every setting is new to the session, so no result is reused."""
    with chromium() as browser:
        with serve() as server:
            app = App(browser, server.url)
            app.click("Open CollegeMsg")
            app.go("Network")
            timings = {"click": _clicks(app), "slider": _slides(app), "setting": _changes(app)}
            timings["dates"] = _moves(app)
            app.close()
        with serve([large_log]) as server:
            app = App(browser, server.url)
            app.click("See the network")
            timings["large_setting"] = _changes(app)
            if app.view("view.folded.size"):
                app.click("Everyone")
            return timings | {"large_click": _clicks(app)}


def _slides(app: App) -> float:
    """Down to weaker edges and up again, a level at a time."""
    seconds = []
    app.page.get_by_label("Level", exact=True).focus()
    for key in ("ArrowLeft",) * (_TRIES // 2) + ("ArrowRight",) * (_TRIES - _TRIES // 2):
        drawn = "netexplorerLink.view.panels[0].drawnEdges"
        app.page.evaluate(STOPWATCH, f"{drawn} !== {app.page.evaluate(drawn)}")
        app.page.keyboard.down(key)
        seconds.append(app.page.evaluate("stopwatch"))
        app.page.keyboard.up(key)
        app.settle()
    return float(median(seconds))


def _changes(app: App) -> float:
    """Under e-BH, where each value of π is tested afresh."""
    seconds = []
    app.pick("e-BH")
    for step in range(1, _TRIES + 1):
        version = app.view("view.picture.version")
        app.field("Noise level (π)").fill(f"{0.01 + 0.0015 * step:g}")
        app.page.evaluate(STOPWATCH, f"netexplorerLink.view.picture.version !== '{version}'")
        app.page.keyboard.press("Enter")
        seconds.append(app.page.evaluate("stopwatch"))
        app.settle()
    return float(median(seconds))


def _moves(app: App) -> float:
    """The first date, a mark at a time, so that every window is tested afresh."""
    seconds = []
    app.ask("on average over chosen dates")
    app.page.get_by_role("slider", name="First date").focus()
    for _ in range(_TRIES):
        version = app.view("view.picture.version")
        app.page.evaluate(STOPWATCH, f"netexplorerLink.view.picture.version !== '{version}'")
        app.page.keyboard.press("ArrowRight")
        seconds.append(app.page.evaluate("stopwatch"))
        app.settle()
    return float(median(seconds))


def _clicks(app: App) -> float:
    seconds = []
    for spot in app.spots()[1 : _TRIES + 1]:
        line = f'.st-key-evidence [aria-label*="pair: {spot["name"]}"]'
        app.page.mouse.move(spot["x"], spot["y"])
        app.page.evaluate(STOPWATCH, f"document.querySelector('{line}')")
        app.page.mouse.click(spot["x"], spot["y"])
        seconds.append(app.page.evaluate("stopwatch"))
        app.settle()
    return float(median(seconds))
