"""The level on which a result opens where nobody has chosen one: in the app, and for "auto"."""

from bisect import bisect_left
from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.inference.background import pairs_standing_out
from netexplorer.inference.questions.answer import LevelledAnswer
from netexplorer.inference.questions.parameter import AUTO, Values
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.inference.settings import Settings

MAX_DRAWN_EDGES = 5_000
_READABLE_EDGES = 250
_READABLE_EDGES_EACH = 2.5
_TANGLED_EDGES_EACH = 10
_MOST_PEOPLE = 2 / 3
_NEARLY_ALL = 0.8


def opening_level(exploration: LevelledAnswer) -> float:
    """From the lowest level that says much, it rises as long as that thins a crowded picture and
    keeps most of its people. It does not depend on the exploration's own level."""
    activity, levels = exploration.activity, exploration.levels
    edges, people = np.append(exploration.edge_counts, 0), _people_counts(exploration)
    at = exploration.floor_place
    if not edges[at]:
        return levels[at]
    trifles = exploration.asked.levels.trifling(activity)
    at = max(at, min(bisect_left(levels, trifles), int(np.count_nonzero(edges)) - 1))

    # Where ties and background are far apart, a higher level would only hide ties.
    is_clear_cut = edges[at] >= _NEARLY_ALL * pairs_standing_out(activity)
    edges_each = _TANGLED_EDGES_EACH if is_clear_cut else _READABLE_EDGES_EACH
    is_crowded = edges > np.maximum(_READABLE_EDGES, edges_each * people)
    keeps_most = people >= _MOST_PEOPLE * people[at]
    while (
        edges[at + 1] == edges[at]  # the same edges, with a stronger claim
        or (is_crowded[at] and keeps_most[at + 1])
        or (edges[at] > MAX_DRAWN_EDGES and edges[at + 1] > _READABLE_EDGES)
    ):
        at += 1
    return levels[at]


def _people_counts(exploration: LevelledAnswer) -> np.ndarray:
    """How many have an edge at each level, and 0 for one past the last."""
    activity, highest = exploration.activity, exploration.highest
    edges, reached = np.flatnonzero(highest >= 0), np.zeros(len(activity.nodes), highest.dtype)
    for ends in (activity.source, activity.target):
        np.maximum.at(reached, ends[edges], highest[edges] + 1)
    counts = np.bincount(reached, minlength=len(exploration.levels) + 2)[1:]
    return np.cumsum(counts[::-1])[::-1]


class Request:
    """Settings as a caller gives them, where the level may be "auto"."""

    def __init__(self, given: Values, saved: Settings | None = None) -> None:
        """What is given overrides the `saved` settings."""
        automatic: dict[str, Any] = {
            name: parameter.default
            for name, parameter in all_parameters().items()
            if parameter.may_be_auto and isinstance(given.get(name), str) and given[name] == AUTO
        }
        values = {**given, **automatic}
        self._settings = saved.changed(**values) if saved else Settings(**values)
        self.is_automatic = bool(automatic)
        if automatic and not self._settings.chosen_procedure.has_levels:
            raise NetExplorerError(
                f"'{AUTO}' picks the {self._settings.asked.levels.name} after looking at the "
                f"results, which would void the guarantee of {self._settings.name}. Choose the "
                "procedure explore, whose guarantee allows it, or give a number."
            )

    def settings_for(self, activity: Activity) -> Settings:
        """Their level is a number, and so is that of every recipe and command made from them."""
        settings = self._settings
        if not self.is_automatic:
            return settings
        answer = settings.chosen_question.answer(activity, settings.asked)
        assert isinstance(answer, LevelledAnswer)
        return settings.at_level(opening_level(answer))
