"""The levels of an exploration: in words, and the one to open on."""

from typing import Any

import numpy as np

from netexplorer.inference.questions.answer import LevelledAnswer
from netexplorer.structure.network import Network
from netexplorer.views.picture.group_layout import BY_GROUPS_FROM, is_foldable
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES

_READABLE_EDGES = 250
_READABLE_EDGES_PER_NODE = 2.5
_MOST_STEPS = 30
_FEW_LINKED = 10


def level_steps(exploration: LevelledAnswer) -> list[dict[str, Any]]:
    """The slider's steps. They end one past the last level that has edges, or at the chosen one.

    Amounts have levels far below any in the log. Those can be typed, and would crowd the slider.
    """
    asked, activity = exploration.asked, exploration.activity
    steps = [
        {"level": level, "words": asked.levels.words(level, activity), "edges": edges}
        for level, edges in zip(exploration.levels, exploration.edge_counts.tolist(), strict=True)
    ]
    filled = int(np.count_nonzero(exploration.edge_counts))
    first = min(max(filled + 1 - _MOST_STEPS, 0), exploration.place)
    return steps[first : max(filled, exploration.place, 4) + 1]


def readable_level(exploration: LevelledAnswer) -> float:
    """The lowest level whose network can be read. Only an exploration may choose it afterwards."""
    activity, levels, counts = exploration.activity, exploration.levels, exploration.edge_counts

    def is_readable(at: int) -> bool:
        if counts[at] > _READABLE_EDGES:
            return False
        nodes = len(Network(activity, exploration.edges_at(levels[at])).nodes)
        return bool(counts[at] <= _READABLE_EDGES_PER_NODE * nodes)

    def is_linked_up(at: int) -> bool:
        graph = Network(activity, exploration.edges_at(levels[at])).undirected
        return bool(max(graph.connected_components().sizes()) >= _FEW_LINKED)

    def is_specks(at: int) -> bool:
        network = Network(activity, exploration.edges_at(levels[at]))
        return len(network.nodes) >= BY_GROUPS_FROM and not is_foldable(network)

    if not counts[0]:
        return exploration.asked.level
    least = exploration.asked.levels.least_telling(activity)
    enough = min(exploration.asked.levels.enough_edges, counts[0])
    at = int(np.count_nonzero(counts)) - 1
    while at and is_readable(at - 1):
        if levels[at - 1] < least and counts[at] >= enough:
            break
        at -= 1
    # Scattered pairs are easy to read, but a crowded network says more.
    drawable = (at, *(lower for lower in range(at)[::-1] if counts[lower] <= MAX_DRAWN_EDGES))
    linked = [each for each in drawable[:3] if is_linked_up(each)] or [at]
    return levels[next((each for each in linked if not is_specks(each)), linked[0])]
