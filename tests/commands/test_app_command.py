"""What `netexplorer app` asks of Streamlit. tests/browser and .ci/run start the real thing."""

import socket
from pathlib import Path

import pytest

APP = str(Path(__file__).resolve().parents[2] / "app.py")


@pytest.fixture
def asked(monkeypatch):
    arguments = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda given, **_: arguments.extend(given))
    return arguments


@pytest.mark.parametrize("command", ["", "app"])
def test_the_app_opens_on_loopback(run, asked, command):
    assert run(command).code == 0
    assert asked == ["run", APP, "--server.address=127.0.0.1", "--"]


def test_files_host_and_port_are_passed_on(run, asked, office):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    assert run(f"app log.csv --host localhost --port {port}").code == 0
    flags = ["--server.address=localhost", f"--server.port={port}"]
    assert asked == ["run", APP, *flags, "--", str(office.resolve())]


def test_a_port_in_use_is_explained(run, asked):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in run(f"app --port {port}").refusal
    assert not asked
