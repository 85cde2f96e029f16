"""Everyone in the log: their figures, their pairs, and when they were active."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, ranks_within

if TYPE_CHECKING:  # igraph is slow to import, and `cells_of` does not need it
    from netexplorer.structure.network import Network

OWN_COLUMNS = (
    "name", "group", "degree", "betweenness", "pagerank", "sent", "received", "messages",
    "approximate",
)  # fmt: skip


def people_table(network: Network) -> pd.DataFrame:
    """`Discovery.nodes` without attributes. Row i is node i of the Activity.

    `group` is the found one, and empty for a node without an edge. `sent`, `received` and
    `messages` count the whole log, not only the edges; without direction the first two are empty.
    The column `approximate` is there only if betweenness was estimated.
    """
    group = network.for_everyone(network.communities)
    table = pd.DataFrame(
        {
            "name": pd.array(network.activity.nodes, dtype="str"),
            "group": pd.arrays.IntegerArray(group, mask=group == 0),
            "degree": network.for_everyone(network.degree),
            "betweenness": network.for_everyone(network.betweenness.values),
            "pagerank": network.for_everyone(network.pagerank),
            **_volumes(network.activity),
        }
    )
    return table.assign(approximate=True) if network.betweenness.is_estimated else table


def with_attributes(people: pd.DataFrame, attributes: pd.DataFrame) -> pd.DataFrame:
    """Adds the columns of a table of text that is indexed by name. One that is called like a
    column of ours gets `node_` before its name."""
    if attributes.columns.empty:
        return people
    added = attributes.reindex(people["name"], fill_value="").set_axis(people.index)
    names: list[str] = []
    for name in map(str, added.columns):
        while name in OWN_COLUMNS or name in names:
            name = f"node_{name}"
        names.append(name)
    return pd.concat([people, added.set_axis(names, axis=1)], axis=1)


def _volumes(activity: Activity) -> dict[str, Any]:
    def total(ends: Ints, messages: np.ndarray) -> np.ndarray:
        totals = np.zeros(len(activity.nodes), dtype=np.result_type(messages, np.int64))
        np.add.at(totals, ends, messages)
        return totals

    is_loop = activity.source == activity.target
    sent = total(activity.source, activity.messages)
    received = total(activity.target, activity.messages)
    messages = sent + received - total(activity.source[is_loop], activity.messages[is_loop])
    if activity.directed:
        return {"sent": sent, "received": received, "messages": messages}
    unknown = pd.arrays.IntegerArray(np.zeros(len(sent), dtype=int), np.ones(len(sent), dtype=bool))
    return {"sent": unknown, "received": unknown, "messages": messages}


def leaders(figures: Floats | Ints, most: int) -> Ints:
    """The nodes with the highest figures above 0, highest first."""
    highest = np.argsort(-figures, kind="stable")[:most]
    return highest[figures[highest] > 0]


def pairs_of(activity: Activity, node: int, pairs: Ints) -> Ints:
    """Those of these pairs that have the node at either end, in the same order."""
    return pairs[(activity.source[pairs] == node) | (activity.target[pairs] == node)]


def nearest_misses(missed: Ints, most: int, *figures: Floats | Ints) -> Ints:
    """Of pairs that are not edges, those that came nearest: by the first figure of each, then by
    the next. NaN counts as 0."""
    return missed[np.lexsort([-np.nan_to_num(each) for each in reversed(figures)])[:most]]


def cells_of(activity: Activity, pairs: Ints) -> Ints:
    """The places in `cell_period` of these pairs' active periods, pair by pair."""
    lengths = activity.active_periods[pairs]
    return np.repeat(activity.indptr[pairs], lengths) + ranks_within(lengths)


def active_per_period(activity: Activity, pairs: Ints) -> Ints:
    """How many of these pairs were active in each period."""
    periods = activity.cell_period[cells_of(activity, pairs)]
    return np.bincount(periods, minlength=activity.n_periods)
