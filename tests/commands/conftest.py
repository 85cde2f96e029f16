import io
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from netexplorer.cli import main
from netexplorer.ui.examples import college_messages


@dataclass
class Result:
    code: int
    out: str
    err: str

    @property
    def table(self):
        assert self.code == 0, self.err
        names = dict.fromkeys(["source", "target", "first_seen", "last_seen", "stopping_time"], str)
        return pd.read_csv(io.StringIO(self.out), dtype=names)

    @property
    def pairs(self):
        return set(zip(self.table.source, self.table.target, strict=True))

    @property
    def refusal(self):
        """The one message of a run that was refused."""
        assert (self.code, self.out) == (2, ""), self.err
        assert self.err.startswith("netexplorer: ") and self.err.count("netexplorer: ") == 1
        assert "Traceback" not in self.err and "usage:" not in self.err
        return self.err


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Runs a command in this process. The first argument is split at spaces."""

    def run(words, *more):
        code = main([*words.split(), *map(str, more)])
        return Result(code, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Starts a command as a process of its own, for what depends on real streams and signals."""
    started = []

    def start(words, *more, env=None, **streams):
        command = [sys.executable, "-m", "netexplorer", *words.split(), *map(str, more)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        started.append(subprocess.Popen(command, env=os.environ | (env or {}), **streams))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def write_log():
    def write_log(rows, header="sender,recipient,time", name="log.csv", encoding="utf-8"):
        lines = [header, *(",".join(map(str, row)) for row in rows), ""]
        Path(name).write_text("\n".join(lines), encoding=encoding)
        return Path(name)

    return write_log


@pytest.fixture
def days():
    return [str(day) for day in np.datetime64("2024-01-01") + np.arange(60)]


@pytest.fixture
def office(write_log, days):
    """log.csv: two relationships, one single message, and one message to oneself."""
    rows = [("ann", "bob", day) for day in days] + [("bob", "ann", day) for day in days[10::2]]
    return write_log([*rows, ("cat", "dan", days[5]), ("dan", "dan", days[7])])


@pytest.fixture
def collegemsg():
    return college_messages()
