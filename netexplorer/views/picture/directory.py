"""Whom the viewer's search can find, as assets/search.js takes it."""

from typing import Any

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.names import PLAIN_SPELLING
from netexplorer.people import People

_MOST_LISTED = 20_000  # they travel with every picture


def directory(people: People, drawn: Ints) -> dict[str, Any]:
    """Everyone in the log, unless they are too many."""
    if len(people) > _MOST_LISTED:
        return drawn_directory(people, drawn)
    return _directory([_entry(people, node) for node in range(len(people))], has_everyone=True)


def drawn_directory(people: People, drawn: Ints) -> dict[str, Any]:
    """Those who are drawn. Of the others it has only the names that begin a drawn one's, so that a
    search for 10 does not end at 101."""
    entries = [_entry(people, node) for node in np.unique(drawn).tolist()]
    entries += [[node, *names] for node, names in people.mistakable_for(drawn).items()]
    return _directory(entries, has_everyone=False)


def _entry(people: People, node: int) -> list[Any]:
    return [node, *people.all_names[node]]


def _directory(entries: list[list[Any]], has_everyone: bool) -> dict[str, Any]:
    return {"people": entries, "hasEveryone": has_everyone, "plainSpelling": PLAIN_SPELLING}
