"""Telling apart the files of chats that have no ids, by what is written in them."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from netexplorer.reading.files.file import File

_SHARE_OF_SAME_CHAT = 0.5


def chat_name(title: str, file: File) -> str:
    """Its position among the files would be another chat's name in the next reading."""
    return f"{title or 'chat'} ({file.sha256()[:8]})"


def plain_title(title: str) -> str:
    """A file's name loses emoji and punctuation."""
    return re.sub(r"[\W_]", "", title).casefold()


def first_exports(
    kinds: Sequence[object], messages: Callable[[int], Iterable[object]]
) -> list[int]:
    """For each file, the first one that it shares a run of messages with, through others too.

    Only files of an equal kind are compared. `messages` gives those of a file, by its position.
    """
    first = list(range(len(kinds)))
    for kind in set(kinds):
        alike = [at for at, each in enumerate(kinds) if each == kind]
        marks = {at: [*map(hash, messages(at))] for at in alike} if len(alike) > 1 else {}
        distinct = {at: set(each) for at, each in marks.items()}
        for one, other in combinations(marks, 2):
            shared = distinct[one] & distinct[other]
            if shared and _overlap(marks[one], marks[other], shared):
                low, high = sorted((first[one], first[other]))
                first = [low if each == high else each for each in first]
    return first


def _overlap(one: list[int], other: list[int], shared: set[int]) -> bool:
    """Two exports share all from the later start to the earlier end. The same words, sent to two
    chats at once, have other messages around them in both."""
    places = [[at for at, mark in enumerate(each) if mark in shared] for each in (one, other)]
    before = min(each[0] for each in places)
    within = min(each[-1] - each[0] + 1 for each in places)
    after = min(len(one) - 1 - places[0][-1], len(other) - 1 - places[1][-1])
    return min(map(len, places)) > _SHARE_OF_SAME_CHAT * (before + within + after)
