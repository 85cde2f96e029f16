"""The running app leaves no file behind, and opens a session only under its own names."""

import http.client
import signal
import sys
import time

import pytest
from page_parts import write_log

from tests.browser.driver import serve

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def temporary(tmp_path):
    (tmp_path / "temporary").mkdir()
    return tmp_path / "temporary"


@pytest.fixture
def log(tmp_path):
    return write_log(tmp_path / "log.csv", [("ann", "bob")])


def upload(app, log, temporary):
    app.upload(log)
    app.says("See the network")
    assert any(b"ann,bob" in path.read_bytes() for path in temporary.glob("*/*") if path.is_file())


@posix_only
def test_nothing_is_left_after_a_kill_and_restart_or_after_a_closed_terminal(
    open_app, log, temporary
):
    environment = {"TMPDIR": str(temporary)}
    with serve(environment=environment) as server:
        upload(app := open_app(server.url), log, temporary)
        app.close()
        server.process.kill()
    assert any(temporary.iterdir())

    with serve(environment=environment) as server:
        assert not any(temporary.iterdir())
        upload(app := open_app(server.url), log, temporary)
        app.close()
        server.process.send_signal(signal.SIGHUP)
        server.process.wait(60)
        assert not any(temporary.iterdir())


def test_nothing_is_left_after_the_idle_time_or_after_close_and_delete(open_app, log, temporary):
    with serve(["--idle-minutes", "0.25"], {"TMPDIR": str(temporary)}) as server:
        upload(app := open_app(server.url), log, temporary)
        app.says("deleted from the app after 15 seconds without use")  # on the page left open
        assert not any(temporary.iterdir())

        upload(app, log, temporary)
        app.click("Close and delete")
        app.click("Delete now")
        app.says("have been deleted")
        assert not any(temporary.iterdir())

        upload(app, log, temporary)
        app.close()
        deadline = time.monotonic() + 90
        while any(temporary.iterdir()) and time.monotonic() < deadline:
            time.sleep(0.2)
        assert not any(temporary.iterdir())


def opens_session(server, name):
    """Connects to the server's own loopback port. Only the headers carry the name."""
    port = server.port
    headers = {
        "Host": f"{name}:{port}",
        "Origin": f"http://{name}:{port}",
        "Connection": "Upgrade",
        "Upgrade": "websocket",
        "Sec-WebSocket-Version": "13",
        "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
    }
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    connection.request("GET", "/_stcore/stream", headers=headers)
    status = connection.getresponse().status
    connection.close()
    assert status in (101, 403)
    return status == 101


def test_only_loopback_names_and_the_proxys_open_a_session():
    names = ["localhost", "127.0.0.1", "[::1]", "proxy.test", "other.test", "localhost.other.test"]
    with serve(["--allow-host", "proxy.test"]) as server:
        assert [name for name in names if opens_session(server, name)] == names[:4]
