"""The words by which columns and their values are known. They are data, in words.toml."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from netexplorer.reading.values.addresses import plain_letters

SECTIONS: dict[str, dict[str, str]] = tomllib.loads(
    (files(__name__) / "words.toml").read_text("utf-8")
)


@cache
def ranked(name: str) -> dict[str, int]:
    """The words of a list such as "roles.source", each with its place in it."""
    section, key = name.split(".")
    # Words are found without the vowel signs of scripts such as Thai.
    words = re.sub(r"[^\w\s/+-]", "", plain_letters(SECTIONS[section][key])).split()
    return {word: at for at, word in enumerate(words)}


@cache
def listed(name: str) -> frozenset[str]:
    return frozenset(ranked(name))


@cache
def paired(name: str) -> list[list[str]]:
    """Of a list of entries such as start/end."""
    return [entry.split("/") for entry in ranked(name)]


def words_of(text: str) -> list[str]:
    """In lower case and without accents. Only the first: a misread header can be a whole file."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=^src|^dst)(?=ip$|addr$)", " ", text[:80])
    return re.findall(r"[^\W_]+", plain_letters(spaced))


def has_word(text: str, name: str) -> bool:
    """Whether a list has a word of the text, or two in a row: "noanswer" finds "No answer"."""
    words = words_of(text)
    joined = map(str.__add__, words, words[1:])
    return not listed(name).isdisjoint([*words, *joined])
