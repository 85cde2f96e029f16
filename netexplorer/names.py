"""Comparing and shortening names. The viewer's search.js compares them in the same way."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from enum import IntEnum

# Letters whose accent Unicode does not separate, and apostrophes, which people leave out.
PLAIN_SPELLING = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ħ": "h",
    "\N{LATIN SMALL LETTER DOTLESS I}": "i", "ς": "\N{GREEK SMALL LETTER SIGMA}",
    "'": "", "\N{RIGHT SINGLE QUOTATION MARK}": "",
}  # fmt: skip
_PLAIN = str.maketrans(PLAIN_SPELLING)
# A dotted number is one word: 10.0.0.1 is not 10.0.1.0 in another order.
_WORD = re.compile(r"[^\W_]+(?:(?<=[0-9])[.:](?=[0-9])[^\W_]+)*")

Words = tuple[str, ...]


class Match(IntEnum):
    """How well typed words fit a name, the best first."""

    SAME_WORDS = 0
    WHOLE_WORDS = 1
    BEGINNINGS = 2
    WITHIN = 3
    NONE = 4


def words_of(name: str) -> Words:
    """In lower case and without accents. A name without a letter or a digit is one word."""
    if name.isascii():  # most are, and this is several times faster
        plain = name.lower().replace("'", "")
    else:
        letters = unicodedata.normalize("NFKD", name)
        plain = "".join(each for each in letters if unicodedata.category(each)[0] != "M")
        plain = plain.lower().translate(_PLAIN)
    return tuple(_WORD.findall(plain) or plain.split())


def match(typed: Words, name: Words) -> Match:
    joined = "".join(name)
    if not typed or not all(word in joined for word in typed):
        return Match.NONE
    if sorted(typed) == sorted(name):
        return Match.SAME_WORDS
    if all(word in name for word in typed):
        return Match.WHOLE_WORDS
    if all(any(own.startswith(word) for own in name) for word in typed):
        return Match.BEGINNINGS
    return Match.WITHIN


def abridged(name: str, most: int) -> str:
    """Long names often share their beginning, so the middle goes; a mail domain goes first."""
    if len(name) <= most:
        return name
    user, at, _ = name.partition("@")
    if at and 0 < len(user) <= most - 2:
        return f"{name[: most - 1]}…"
    return f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"


def shortened(names: Iterable[str], most: int) -> list[str]:
    """Each in `most` letters, or in more where different names would otherwise look the same."""
    names = list(names)
    short = {name: abridged(name, most) for name in names}
    while clashes := _clashes(short):
        for alike in clashes:
            shared = _shared_length(min(alike), max(alike))
            short |= {name: _around(name, shared, most) for name in alike}
        most += 1 + most // 4
    return [short[name] for name in names]


def _clashes(short: dict[str, str]) -> list[list[str]]:
    by_look = defaultdict(list)
    for name, look in short.items():
        by_look[look].append(name)
    return [alike for alike in by_look.values() if len(alike) > 1]


def _shared_length(first: str, last: str) -> int:
    differing = (at for at, (a, b) in enumerate(zip(first, last, strict=False)) if a != b)
    return next(differing, len(first))


def _around(name: str, place: int, most: int) -> str:
    """The name's beginning, and the part that has this place, from the start of its word."""
    if len(name) <= most:
        return name
    if place < most - 4:
        return f"{name[: most - 1]}…"
    head = most // 3
    room = most - head - 1
    start = place
    while start > place - room // 2 and name[start - 1].isalnum():
        start -= 1
    if len(name) - start <= room:
        return f"{name[:head]}…{name[-room:]}"
    return f"{name[:head]}…{name[start : start + room - 1]}…"
