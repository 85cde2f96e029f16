"""Retake the pictures of the app in docs/images. Usage: python -m benchmarks.screenshots"""

from pathlib import Path

from tests.browser.driver import App, chromium, serve

_IMAGES = Path(__file__).parents[1] / "docs" / "images"
_WIDTH, _HEIGHT, _SIDEBAR = 1440, 900, 290
_PAINTING_MS = 2_000


def _take(app: App, name: str, left: int = _SIDEBAR, height: int = _HEIGHT) -> None:
    app.page.mouse.move(0, 0)
    app.page.wait_for_timeout(_PAINTING_MS)
    app.page.screenshot(
        path=_IMAGES / f"{name}.png",
        clip={"x": left, "y": 0, "width": _WIDTH - left, "height": height},
    )


def main() -> None:
    with chromium() as browser, serve() as server:
        app = App(browser, server.url, viewport={"width": _WIDTH, "height": _HEIGHT})
        app.click("Open CollegeMsg")
        app.go("Network")
        app.fill("Noise level (π)", 0.02)  # the worked case's level
        _take(app, "network", left=0)
        app.go("People")
        _take(app, "people", height=330)
        app.go("Time")
        _take(app, "timeline", height=690)
        app.go("Data")
        app.click("Open the synthetic office")
        app.go("Time")
        app.page.get_by_role("tab", name="Changes").click()
        app.settle()
        _take(app, "changes")


if __name__ == "__main__":
    main()
