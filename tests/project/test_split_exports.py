"""However a log is cut into exports, and however they meet, the result is that of one reading."""

import random
from pathlib import Path

import numpy as np
import pytest
from invented_exports import DAYS, EXPORTS, exported, history
from project_logs import STUDY

from netexplorer import Project, read_messages

OPTIONS = {
    "steps": {"time_unit": "step"},
    "mail to groups": {"max_recipients": 2},
    "payments": {"amount": "paid"},
    "channels": {"source": "author", "conversation": "channel", "link": "members"},
}
CHATS = [kind for kind in EXPORTS if kind[0].isupper()]
CASES = [
    *((kind, OPTIONS.get(kind, {})) for kind in EXPORTS),
    *((kind, {"link": "members"}) for kind in [*CHATS, "mbox"]),
    *(
        (kind, {"link": "reply,mention,turn,partner"})
        for kind in ("WhatsApp on iOS", "Telegram chats")
    ),
    ("channels", OPTIONS["channels"] | {"link": "turn", "turn_gap": "3h"}),
    *(
        (kind, {"link": "reply,mention,turn,partner", "turn_gap": "3h"})
        for kind in ("Messenger", "X")
    ),
]


def cells(activity):
    ends = (activity.nodes[end[activity.cell_pair]] for end in (activity.source, activity.target))
    amounts = np.round(activity.amounts.of_cell, 6)
    return sorted(zip(*ends, activity.cell_period.tolist(), amounts.tolist(), strict=True))


def pieces(kind, messages, rng):
    """Three exports in any order. Each may begin before the last one ended, or at the start."""
    ends = [*sorted(rng.sample(range(3, DAYS - 2), 2)), DAYS]
    least = 3 if kind == "Discord CSV, renamed" else 0  # else nothing tells its chats apart
    starts = [0, *(end - rng.choice([least, least + 1, 3, DAYS]) for end in ends[:-1])]
    parts = [
        exported(
            kind, [m for m in messages if start <= m.day < end], Path(f"{end}"), rng.random() < 0.5
        )
        for start, end in zip(starts, ends, strict=True)
    ]
    return rng.sample(parts, 3)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "options"), CASES, ids=lambda value: str(value).strip("{}"))
def test_split_exports_give_the_result_of_one_reading(kind, options):
    rng = random.Random(f"{kind} {options}")
    messages = history(rng.random())
    expected = cells(read_messages(exported(kind, messages, Path("whole")), **options))
    first, second, third = parts = pieces(kind, messages, rng)

    assert cells(read_messages(parts, overlap="once", **options)) == expected
    Project(first, **options).save(STUDY)
    assert cells(read_messages([STUDY, second, third])) == expected
    Project([STUDY, second]).save(STUDY)
    assert cells(read_messages([STUDY, third, third])) == expected


@pytest.mark.slow
def test_the_same_words_in_two_discord_files_without_their_names_count_in_both():
    named, renamed = (
        read_messages(exported(kind, history(0), Path(kind)), link="members")
        for kind in ("Discord CSV", "Discord CSV, renamed")
    )
    assert cells(renamed) == cells(named)
