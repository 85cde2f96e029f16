import io
import sys
from collections import Counter
from dataclasses import dataclass

import pandas as pd
import pytest

from netexplorer.cli import main


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    cases = Counter()
    for item in items:
        if "browser" in item.fixturenames or item.path.parent.name == "browser":
            item.add_marker("browser")
        if item.get_closest_marker("sweep"):
            if cases[item.function] % 6:
                item.add_marker("slow")
            cases[item.function] += 1


@pytest.fixture(autouse=True)
def own_main_module(monkeypatch):
    """Streamlit's test runner leaves its script there, which spawned processes would then run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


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


@pytest.fixture
def run(capsys):
    """Runs a command in this process. The first argument is split at spaces."""

    def run(words, *more):
        code = main([*words.split(), *map(str, more)])
        return Result(code, *capsys.readouterr())

    return run
