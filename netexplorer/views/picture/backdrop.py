"""What stays the same in a picture while its dates move."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.questions.dates import PLANNED, WINDOW
from netexplorer.inference.settings import Settings
from netexplorer.structure.network import Network
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES
from netexplorer.windows import Window

_STRETCHES = 4


def without_dates(settings: Settings) -> Settings:
    """The same question about the whole log."""
    is_dated = settings.chosen_question.takes(WINDOW.name)
    return settings.changed(**{WINDOW.name: None, PLANNED.name: False}) if is_dated else settings


def backdrop(activity: Activity, asked: Sequence[Settings]) -> Network | None:
    """The edges of the whole log and of a few stretches of it, if any question has dates.

    It sets the nodes' places, their colours and the size of the marks, and is never shown.
    """
    if not any(settings.chosen_question.takes(WINDOW.name) for settings in asked):
        return None
    found = [pairs for settings in asked for pairs in _edges(activity, without_dates(settings))]
    most = MAX_DRAWN_EDGES // max(len(found), 1)
    return Network(
        activity, np.unique(np.concatenate([[], *(p[:most] for p in found)]).astype(int))
    )


def _edges(activity: Activity, settings: Settings) -> Iterator[Ints]:
    asked = [settings]
    if settings.chosen_question.takes(WINDOW.name):
        cuts = np.unique(np.linspace(0, activity.n_periods, _STRETCHES + 1).astype(int)).tolist()
        windows = (Window(*ends).text(activity.calendar) for ends in pairwise(cuts))
        asked += [settings.changed(**{WINDOW.name: window}) for window in windows]
    for each in asked:
        with suppress(NetExplorerError):  # the stretch is too short for the parts
            yield discover_with(activity, each).found
