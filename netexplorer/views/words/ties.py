"""Edges as the People and Time pages list them: by strength, with the life of each."""

import numpy as np
import pandas as pd

from netexplorer.arrays import Floats, Ints, Texts
from netexplorer.inference.changes.result import FELL, ROSE
from netexplorer.inference.common_columns import AMOUNT, pair_columns
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.inference.questions.column import Column
from netexplorer.structure.lives import Lives
from netexplorer.structure.reciprocity import reciprocity_columns


def by_strength(found: Discovery) -> Ints:
    """The edges. Without levels an e-value tells how sure an edge is, and not how close the tie,
    so active periods stand for strength."""
    if found.exploration:
        return found.found
    return found.found[np.argsort(-found.activity.active_periods[found.found], kind="stable")]


def closeness(found: Discovery, pairs: Ints) -> Floats | Ints:
    """What orders pairs of one strength: active periods, or the question's own measure."""
    exploration = found.exploration
    return exploration.closeness(pairs) if exploration else found.activity.active_periods[pairs]


def confirmed(found: Discovery, pairs: Ints) -> Ints:
    """The period in which each edge was discovered; NEVER if it took the whole log."""
    if not found.settings.uses_e_values:
        return np.full(len(pairs), NEVER)
    return found.answer.stop[pairs]


def own_columns(found: Discovery) -> list[Column]:
    """Those that the question adds, such as the rate in its dates, and the amount if any."""
    amount = [AMOUNT] if AMOUNT.exists(found.answer) else []
    return [*(each for each in found.settings.chosen_question.columns if each.is_main), *amount]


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
            **{column.name: column.values(found.answer, pairs) for column in own_columns(found)},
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
        **lives.columns,
        silent_periods=lives.silence,
        confirmed_change=pd.array(turn_words(found, lives.pairs), dtype="str"),
    )


def turn_words(found: Discovery, pairs: Ints) -> Texts:
    """Such as "fell at 2024-03-04", or None where no change is confirmed."""
    mark, rose = found.turns.mark[pairs], found.turns.rose[pairs]
    words = np.where(rose, f"{ROSE} at ", f"{FELL} at ").astype(object)
    dates = found.activity.calendar.labels(mark.clip(0))
    return np.where(mark == NEVER, np.array(None), words + dates)


def status_counts(lives: Lives) -> str:
    """Such as "3 are ongoing, 1 has slowed and 0 have stopped"."""
    ongoing, slowed, stopped = lives.counts.values()
    return (
        f"{ongoing:,} {'is' if ongoing == 1 else 'are'} ongoing, "
        f"{slowed:,} {'has' if slowed == 1 else 'have'} slowed and "
        f"{stopped:,} {'has' if stopped == 1 else 'have'} stopped"
    )
