"""For tests of the parts that a public Discovery keeps to itself."""

import warnings
from dataclasses import replace

import netexplorer
from netexplorer.inference.comparison import discover_with


def discover(*arguments, **settings):
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # `answer.notices`
        return netexplorer.discover(*arguments, **settings)._result


def described(found, node_table):
    """The same result, with a node table as the app adds one."""
    return discover_with(replace(found.activity, node_table=node_table), found.settings)
