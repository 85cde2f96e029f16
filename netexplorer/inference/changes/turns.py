"""Each edge's clearest change, at whichever mark that is.

The error budget is shared among all marks, so one set may hold claims from different ones.
"""

from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints
from netexplorer.inference.changes.claims import Claims, Selected
from netexplorer.inference.changes.split import split_at_mark
from netexplorer.inference.changes.ties import tie_claims
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.marks import marks_of


class Turns(NamedTuple):
    """For each pair of the Activity."""

    mark: Ints  # NEVER where no change is confirmed
    rose: Flags


def confirmed_turns(activity: Activity, pairs: Ints, alpha: float) -> Turns:
    """Of these pairs only. The false discovery rate holds for them together."""
    turns = Turns(np.full(activity.n_pairs, NEVER), np.zeros(activity.n_pairs, dtype=bool))
    at_marks = []
    for mark in marks_of(activity.calendar).periods:
        claims = tie_claims(activity, split_at_mark(activity.calendar, mark, None), False, pairs)
        at_marks.append(claims._replace(series=np.full(len(claims.rose), mark)).pointing_right(1))
    if at_marks:
        claims = Claims.joined(at_marks)
        found = Selected.among(claims.take(claims.best(claims.log_bound(1))), 1, alpha).claims
        turns.mark[found.subject], turns.rose[found.subject] = found.series, found.rose
    return turns
