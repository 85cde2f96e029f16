"""Runs the app on loopback and drives it in Chromium, for the browser tests and the timings."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
PATIENCE_MS = 90_000
expect.set_options(timeout=PATIENCE_MS)


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]
    port: int


@contextmanager
def serve(
    files: Sequence[Path] = (),
    environment: Mapping[str, str] | None = None,
    log: Any = subprocess.DEVNULL,
    port: int = 0,
) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", port)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "netexplorer", "app", *map(str, files), "--port", str(port)]
    variables = {**os.environ, "STREAMLIT_SERVER_HEADLESS": "true", **(environment or {})}
    prepare = _heed_hangups if hasattr(signal, "SIGHUP") else None
    with subprocess.Popen(
        command, env=variables, stdout=log, stderr=log, preexec_fn=prepare
    ) as process:
        try:
            while not _listens(port):
                if process.poll() is not None:
                    raise RuntimeError("The app did not start.")
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}", process, port)
        finally:
            process.terminate()


def _heed_hangups() -> None:
    """As in a terminal, even if the tests run under nohup."""
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium() -> Iterator[Browser]:
    """The one on PATH, or else Playwright's own."""
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    path = next(filter(None, found), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


class App:
    """One user's window, at a laptop's size. `faults` has console errors and outside requests."""

    def __init__(self, browser: Browser, url: str, path: str = "", **options: Any) -> None:
        options.setdefault("viewport", {"width": 1366, "height": 768})
        self.url = url
        self.faults: list[str] = []
        self._open(browser.new_context(**options).new_page(), path)

    def second_tab(self) -> "App":
        """In the same browser, so on the same work. Its faults count as this window's."""
        tab = copy(self)
        tab._open(self.page.context.new_page(), "")
        return tab

    def _open(self, page: Page, path: str) -> None:
        self.page, url = page, self.url
        self.page.set_default_timeout(PATIENCE_MS)
        own = (url, "blob:", "data:", "file:")
        self.page.on("console", lambda m: self._fault(f"{m.text} {m.location}", m.type == "error"))
        self.page.on("pageerror", lambda error: self._fault(str(error), True))
        self.page.on("request", lambda r: self._fault(r.url, not r.url.startswith(own)))
        self.page.goto(f"{url}/{path}")

    def _fault(self, text: str, is_fault: bool) -> None:
        if is_fault:
            self.faults.append(text)

    def excuse_base_path_search(self, page: str) -> None:
        """On a deep link, Streamlit finds its base path by asking under the page's path first."""
        self.faults[:] = [fault for fault in self.faults if f"/{page}/_stcore/" not in fault]

    def close(self) -> None:
        self.page.context.close()

    def settle(self) -> None:
        """Waits until the script has rested for a moment."""
        self.page.wait_for_function(
            """(since) => {
              const app = document.querySelector('[data-testid=stApp]');
              if (app?.dataset.testScriptState !== 'notRunning') window.busyAt = Date.now();
              return Date.now() - Math.max(window.busyAt ?? 0, since) > 300;
            }""",
            arg=time.time() * 1000,
        )

    def says(self, text: str) -> None:
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def go(self, title: str) -> None:
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
        expect(self.page).to_have_title(f"{title} · netexplorer")
        self.settle()

    def button(self, name: str) -> Locator:
        return self.page.get_by_role("button", name=name).locator("visible=true").first

    def click(self, name: str) -> None:
        self.button(name).click()
        self.settle()

    def click_in_grid(self, x: float, y: float) -> None:
        """A grid takes the focus a frame after the press, and selects its first cell if the button
        is up by then. So hold it, as a hand does."""
        self.page.mouse.move(x, y)
        self.page.wait_for_timeout(200)
        self.page.mouse.down()
        for _ in range(3):
            self.page.evaluate("new Promise(requestAnimationFrame)")
        self.page.mouse.up()
        self.settle()

    def upload(self, *files: Path, key: str = "log") -> None:
        self.settle()
        field = self.page.locator(f"[class*=st-key-{key}-] input[type=file]").element_handle()
        field.set_input_files(files)
        self.page.wait_for_function("(field) => !field.isConnected", arg=field)  # it is renewed
        self.settle()

    def field(self, label: str) -> Locator:
        """A field that was replaced stays in the page, hidden, until the script ends."""
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input:visible"))

    def fill(self, label: str, value: object) -> None:
        self.field(label).fill(str(value))
        self.field(label).press("Enter")
        self.settle()

    def choose(self, label: str, option: str) -> None:
        self.field(label).click()
        self.field(label).fill(option)
        self.page.get_by_role("option", name=option, exact=True).first.click()
        self.settle()

    def pick(self, option: str) -> None:
        """One of the sidebar's procedures."""
        self.page.locator(".st-key-procedure").get_by_text(option, exact=True).click()
        self.settle()

    def ask(self, question: str) -> None:
        """One of the sidebar's questions, by a part of its title."""
        self.page.locator(".st-key-question").get_by_text(question).click()
        self.settle()

    def download(self, name: str) -> bytes:
        with self.page.expect_download() as waiting:
            self.button(name).click()
        return waiting.value.path().read_bytes()

    @property
    def canvas(self) -> Locator:
        return self.page.locator(".netexplorer")

    def draws(self, edges: int) -> None:
        expect(self.canvas).to_have_attribute("data-edges", str(edges))

    def view(self, expression: str) -> Any:
        """Evaluates JavaScript with the NetworkView as `view`."""
        return self.canvas.evaluate(f"({{ view }}) => {expression}")

    def spots(self, panel: int = 0) -> list[dict[str, Any]]:
        """Each edge that can be clicked at its middle: its id, its name, and x and y."""
        self.canvas.scroll_into_view_if_needed()
        return list(
            self.view(
                f"""{{
                  const panel = view.panels[{panel}], box = panel.canvas.getBoundingClientRect();
                  const drawn = panel.edges.get(panel.network.body.edgeIndices);
                  return drawn.slice(0, 200).flatMap(({{ id, tip }}) => {{
                    const point = panel.network.canvasToDOM(panel.pointOnEdge(id));
                    const [x, y] = [Math.round(box.left + point.x), Math.round(box.top + point.y)];
                    const hit = panel.at({{ x: x - box.left, y: y - box.top }}).edge?.id === id;
                    const inside = x > box.left && x < box.right && y > box.top && y < box.bottom;
                    return hit && inside ? [{{ id, name: tip.split("\\n")[0], x, y }}] : [];
                  }});
                }}"""
            )
        )
