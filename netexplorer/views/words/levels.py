"""The levels of an exploration, in words."""

from typing import Any

import numpy as np

from netexplorer.inference.questions.answer import LevelledAnswer

_MOST_STEPS = 30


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
