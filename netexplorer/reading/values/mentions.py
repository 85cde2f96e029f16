"""Finding whom a text mentions: an @, and then one of the ways to write an author."""

import re
from collections.abc import Collection, Container, Iterator

import numpy as np

from netexplorer.reading.options import ReadOptions
from netexplorer.reading.values.addresses import node_name
from netexplorer.reading.values.lists import Lists
from netexplorer.reading.values.phones import international

_WORD_END = re.compile(r"\w(?!\w)|\S(?!\S)")
_AROUND_A_MENTION = str.maketrans("", "", "\u2068\u2069\u200e~")
_PHONE_NUMBER = re.compile(r"\+?[\d\s().-]{7,30}")


def mention_of(name: str) -> str:
    """How the name stands after an @, in lower case."""
    return node_name(name).lstrip("@~ ").casefold()


def mention_of_number(name: str) -> str:
    """A phone number is mentioned by its digits alone. Any other name gives nothing."""
    name = mention_of(name)
    return re.sub(r"\D", "", name).removeprefix("00") if _PHONE_NUMBER.fullmatch(name) else ""


def mentioned_names(texts: list[str], names: Container[str]) -> Iterator[tuple[int, str]]:
    """Each mention, after its text's position. Of the names that fit, the longest counts."""
    for at, text in enumerate(texts):
        for after in text.translate(_AROUND_A_MENTION).casefold().split("@"):
            starts = [after[: end.end()] for end in _WORD_END.finditer(after)]
            yield from [(at, name) for name in starts if name in names][-1:]


def mentioned_authors(texts: list[str], authors: dict[str, int]) -> Lists:
    found = [(at, authors[name]) for at, name in mentioned_names(texts, authors)]
    owner, node = np.array(found, dtype=np.int64).reshape(-1, 2).T
    return Lists.of(owner, node, len(texts))


def aliased_mentions(unknown: Collection[str], options: ReadOptions) -> dict[str, str]:
    """The aliases that may explain such mentions, by how they would be mentioned."""
    first_words = {mention_of(name).partition(" ")[0] for name in unknown}
    found = {}
    for alias, _ in options.aliases if unknown else ():
        number = international(alias, options.phone_region) if options.phone_region else alias
        mention = mention_of_number(number) or mention_of(alias)
        if mention.partition(" ")[0] in first_words:
            found[mention] = alias
    return found
