"""What an editor, `help` and a user's own program see of the package."""

import doctest
import inspect
import subprocess
import sys
from dataclasses import fields
from importlib.resources import files

import pandas as pd
import pytest

import netexplorer
from netexplorer import Activity, Discovery, NetExplorerError, Project, discover, read_messages
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.reading.options import ReadOptions

NAMES = [getattr(netexplorer, name) for name in netexplorer.__all__ if name != "__version__"]
METHODS = [Activity.from_matrix, Discovery.trajectory, Discovery.to_networkx]
GLOBAL_STATE = """
import csv, decimal, gc, locale, logging, os, random, signal, sys, threading, warnings
import duckdb, igraph, numpy as np, pandas as pd, pyarrow as pa, pyarrow.parquet, pyvis.network
import scipy.sparse, scipy.special, scipy.stats

def state():
    return {
        "csv": (csv.field_size_limit(), csv.list_dialects()),
        "environment": dict(os.environ),
        "interpreter": (sys.path[:], sys.getrecursionlimit(), sys.getswitchinterval()),
        "hooks": (sys.excepthook, sys.stdout, sys.stderr, threading.active_count()),
        "gc": (gc.isenabled(), gc.get_threshold()),
        "numbers": (repr(decimal.getcontext()), locale.setlocale(locale.LC_ALL)),
        "logging": (logging.root.level, logging.root.handlers[:]),
        "signals": [signal.getsignal(number) for number in signal.Signals],
        "warnings": warnings.filters[:],
        "random": (random.getstate(), np.random.get_state()[1].tolist()),
        "numpy": (np.geterr(), np.get_printoptions()),
        "pandas": pd.describe_option(_print_desc=False),
        "arrow": (pa.cpu_count(), pa.default_memory_pool().backend_name),
    }

before = state()
from netexplorer import *
print([name for name, value in state().items() if value != before[name]])
"""


def keywords(function):
    """Those after the data, without a catch-all."""
    _, *rest = inspect.signature(function).parameters.values()
    return {each.name: each for each in rest if each.kind != each.VAR_KEYWORD}


def test_every_option_is_a_keyword_with_its_default():
    defaults = {name: each.default for name, each in keywords(read_messages).items()}
    assert defaults.keys() == {field.name for field in fields(ReadOptions)}
    assert ReadOptions(**defaults) == ReadOptions()
    assert keywords(discover).keys() == all_parameters().keys()


def test_a_project_has_the_keywords_of_both_functions():
    both = keywords(read_messages) | keywords(discover)
    types = {name: each.annotation for name, each in keywords(Project).items()}
    assert types == {name: each.annotation for name, each in both.items()}


@pytest.mark.parametrize("function", [read_messages, Project])
def test_a_misspelt_keyword_is_answered_with_the_right_ones(function):
    with pytest.raises(NetExplorerError, match=r"'time_zone'.*timezone"):
        function(pd.DataFrame(), time_zone="UTC")


def test_the_types_are_offered_to_checkers():
    assert (files("netexplorer") / "py.typed").is_file()


def test_a_discovery_shows_no_internals():
    found = discover(Activity.from_matrix([[1, 1, 0] * 10]))
    assert {name for name in dir(found) if not name.startswith("_")} == {
        *("activity", "settings", "edges", "pairs", "nodes", "groups", "lives"),
        *("amount_share", "unconfirmed", "trajectory", "to_networkx"),
    }


@pytest.mark.parametrize("public", NAMES + METHODS, ids=lambda public: public.__qualname__)
def test_each_docstring_has_an_example_that_runs(public):
    example = doctest.DocTestParser().get_doctest(public.__doc__, {}, public.__name__, None, None)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("function", [*filter(inspect.isfunction, NAMES)])
def test_each_function_explains_its_parameters_and_what_it_returns(function):
    text = inspect.getdoc(function)
    lines = [line.partition(" : ")[0] for line in text.splitlines() if " : " in line]
    assert keywords(function).keys() <= set(", ".join(lines).split(", "))
    assert "\nReturns\n" in text


@pytest.mark.slow
def test_importing_changes_no_global_state():
    done = subprocess.run([sys.executable, "-c", GLOBAL_STATE], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr
