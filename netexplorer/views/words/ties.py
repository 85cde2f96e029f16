"""Edges as the People and Time pages list them: by strength, with the life of each."""

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.inference.common_columns import pair_columns
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.structure.lives import Lives
from netexplorer.structure.reciprocity import reciprocity_columns

STATUSES = ONGOING, FADED = "ongoing", "faded"


def by_strength(found: Discovery) -> Ints:
    """The edges. Without levels an e-value tells how sure an edge is, and not how close the tie,
    so active periods stand for strength."""
    if found.exploration:
        return found.found
    return found.found[np.argsort(-found.activity.active_periods[found.found], kind="stable")]


def confirmed(found: Discovery, pairs: Ints) -> Ints:
    """The period in which each edge was discovered; NEVER if it took the whole log."""
    if not found.settings.uses_e_values:
        return np.full(len(pairs), NEVER)
    return found.answer.stop[pairs]


def contact_table(found: Discovery, pairs: Ints) -> pd.DataFrame:
    """For any pairs, in the order given."""
    activity, lives = found.activity, Lives(found.activity, pairs)
    return pd.DataFrame(
        {
            **pair_columns(activity, pairs),
            "reverse_messages": reciprocity_columns(activity, pairs, found.is_found)[
                "reverse_messages"
            ],
            "strength": found.answer.strength(pairs),
            "first_seen": pd.array(activity.calendar.labels(lives.first), dtype="str"),
            "last_seen": pd.array(activity.calendar.labels(lives.last), dtype="str"),
        }
    )


def life_table(found: Discovery, lives: Lives) -> pd.DataFrame:
    """For edges."""
    stop = confirmed(found, lives.pairs)
    dates = np.where(stop == NEVER, np.array(None), found.activity.calendar.labels(stop.clip(0)))
    return contact_table(found, lives.pairs).assign(
        stopping_time=pd.array(dates, dtype="str"),
        status=pd.array(np.where(lives.has_faded, FADED, ONGOING), dtype="str"),
        silent_periods=lives.silence,
        usual_gap=lives.usual_gap,
    )
