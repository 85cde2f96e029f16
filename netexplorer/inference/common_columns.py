"""The columns that every question's table of pairs has."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.amounts import without_float_dust
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.inference.questions.answer import Answer
from netexplorer.inference.questions.column import AS_READ, WHOLE, Column, amount_style
from netexplorer.inference.questions.levels import NumberStyle
from netexplorer.structure.lives import STATUS_MEANING, Lives
from netexplorer.structure.reciprocity import reciprocity_columns
from netexplorer.words import periods_noun


def pair_columns(activity: Activity, pairs: Ints) -> dict[str, Any]:
    """The columns that open every table of pairs, also one that no single answer stands behind."""
    return {
        "source": _names(activity, activity.source[pairs]),
        "target": _names(activity, activity.target[pairs]),
        "messages": activity.messages[pairs],
        "active_periods": activity.active_periods[pairs],
    }


def _names(activity: Activity, nodes: Ints) -> Any:
    return pd.array(activity.nodes[nodes], dtype="str")


def _last_seen(answer: Answer, pairs: Ints) -> Any:
    activity = answer.activity
    return activity.calendar.labels(activity.cell_period[activity.indptr[pairs + 1] - 1])


def _stopping_period(answer: Answer, pairs: Ints) -> Any:
    stop = answer.stop[pairs]
    return pd.arrays.IntegerArray(stop + 1, mask=stop == NEVER)


def _stopping_time(answer: Answer, pairs: Ints) -> Any:
    stop = answer.stop[pairs]
    dates = answer.activity.calendar.labels(stop.clip(min=0))
    return pd.array(np.where(stop == NEVER, np.array(None), dates), dtype="str")


def _adjusted_p(answer: Answer, pairs: Ints) -> Floats:
    ranked = answer.found if answer.is_found[pairs].all() else answer.ranking
    of_pair = np.empty(answer.activity.n_pairs)
    of_pair[ranked] = answer.adjusted_p(ranked)
    return of_pair[pairs]


def _reciprocity(name: str) -> Callable[[Answer, Ints], Any]:
    return lambda answer, pairs: reciprocity_columns(answer.activity, pairs, answer.is_found)[name]


STRENGTH = Column(
    name="strength",
    values=lambda answer, pairs: answer.strength(pairs),
    title=lambda answer: "Peak strength" if answer.asked.procedure.has_dates else "Strength",
    meaning=lambda answer: (
        f"The highest level at which the pair is still an edge. It was above that {answer.when}, "
        "and may be below it at other times."
    ),
    style=lambda answer: answer.asked.levels.style(answer.activity),
    is_main=True,
    is_telling=lambda answer: answer.asked.procedure.has_levels,
)
AMOUNT = Column(
    name="amount",
    values=lambda answer, pairs: without_float_dust(answer.activity.amounts.of_pair[pairs]),
    title=lambda answer: f"{answer.activity.unit.title}, whole log",
    meaning="The sum of the pair's amounts, whichever dates are chosen.",
    style=lambda answer: amount_style(answer.activity.amounts.usual),
    cell_format="#,##0.00",
    is_main=True,
    exists=lambda answer: answer.activity.has_amounts,
)
# How readers get the first of them, after the question's own measures.
AS_SHOWN = (
    "amount",
    "active_periods",
    "messages",
    "reverse_messages",
    "stopping_time",
    "first_seen",
    "last_seen",
)
# In the order of data files. A question's own columns follow them.
COMMON_COLUMNS = (
    Column(
        name="source",
        values=lambda answer, pairs: _names(answer.activity, answer.activity.source[pairs]),
        title=lambda answer: "From" if answer.activity.directed else "Between",
        is_main=True,
    ),
    Column(
        name="target",
        values=lambda answer, pairs: _names(answer.activity, answer.activity.target[pairs]),
        title=lambda answer: "To" if answer.activity.directed else "And",
        is_main=True,
    ),
    Column(
        name="messages",
        values=lambda answer, pairs: answer.activity.messages[pairs],
        title="Messages",
        meaning="In the whole log.",
        style=AS_READ,
        is_main=True,
    ),
    Column(
        name="active_periods",
        values=lambda answer, pairs: answer.activity.active_periods[pairs],
        title=lambda answer: f"Active {periods_noun(answer.activity.calendar.period)}",
        meaning="In the whole log.",
        style=WHOLE,
        is_main=True,
    ),
    Column(
        name="first_seen",
        values=lambda answer, pairs: answer.activity.calendar.labels(
            answer.activity.first_period[pairs]
        ),
        title="First contact",
        is_date=True,
    ),
    Column(name="last_seen", values=_last_seen, title="Last contact", is_date=True, is_main=True),
    Column(
        name="p_value",
        values=lambda answer, pairs: np.exp(answer.log_p_value(pairs)),
        title="p-value",
        meaning="The chance of this many active periods from noise alone.",
        style=NumberStyle("%.1e"),
        cell_format="0.00E+00",
        is_telling=lambda answer: not np.isnan(answer.log_p_value(answer.found[:1])).any(),
    ),
    Column(
        name="log10_e_value",
        values=lambda answer, pairs: answer.log_e(pairs) / np.log(10),
        title="Evidence (log10)",
        meaning="log10 of the e-value: 6 means a million.",
        style=NumberStyle("%.1f"),
        cell_format="0.00",
        is_power_of_ten=True,
    ),
    Column(name="stopping_period", values=_stopping_period),
    Column(
        name="stopping_time",
        values=_stopping_time,
        title="Confirmed on (stopping time)",
        meaning="When the evidence first passed its threshold. The tie did not end then.",
        is_date=True,
        is_main=True,
        is_telling=lambda answer: answer.asked.procedure.has_dates,
    ),
    Column(
        name="adjusted_p",
        values=_adjusted_p,
        title="Adjusted p",
        meaning="The lowest α at which these values would pick the edge.",
        style=NumberStyle("%.2g"),
        cell_format="0.00E+00",
    ),
    Column(name="discovered", values=lambda answer, pairs: answer.is_found[pairs]),
    Column(
        name="seed",
        values=lambda answer, pairs: answer.asked["randomize"],
        exists=lambda answer: answer.asked.values.get("randomize") is not None,
    ),
    STRENGTH,
    Column(
        name="reverse_messages",
        values=_reciprocity("reverse_messages"),
        title="Back",
        meaning="Messages the other way.",
        style=AS_READ,
        is_telling=lambda answer: answer.activity.directed,
    ),
    Column(name="mutual", values=_reciprocity("mutual")),
    AMOUNT,
)
LIFE_COLUMNS = (
    Column(
        name="began",
        values=lambda answer, pairs: Lives(answer.activity, pairs).columns["began"],
        title="Began",
        meaning="The first contact in a busy spell. Earlier ones were strays.",
        is_date=True,
    ),
    Column(
        name="status",
        values=lambda answer, pairs: Lives(answer.activity, pairs).columns["status"],
        title="Status",
        meaning=STATUS_MEANING,
    ),
)
