"""One person, one node: ids shown by name, spellings merged, and some people left out."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from netexplorer.arrays import Ints, Texts
from netexplorer.errors import NetExplorerError
from netexplorer.people import NamesById, told_apart
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.values.addresses import node_name
from netexplorer.reading.values.lists import LEFT_OUT, NO_NODE
from netexplorer.reading.values.phones import international
from netexplorer.words import counted

_ANY_PART = re.compile(r"(?<!\\)\*")
_SYMBOL = re.compile(r"(?s)\\[*?]|.")


@dataclass(frozen=True)
class Identified:
    nodes: Texts
    of_name: Ints  # each name's node, or LEFT_OUT; and last, NO_NODE for itself
    merged_names: NamesById
    how: list[str]
    notices: list[Notice]


def identify(names: Sequence[str], roster: Roster, options: ReadOptions) -> Identified | None:
    """None if every name is a node as it stands."""
    if not (roster.names or options.phone_region or options.aliases or options.exclude):
        return None
    how, notices = [], []
    spellings = [list(names), _shown(names, roster.names)]
    if options.phone_region:
        spellings.append([international(name, options.phone_region) for name in spellings[-1]])
        merged = len(names) - len(set(spellings[-1]))
        how.append(
            f"Phone numbers: read as dialled in {options.phone_region}, "
            f"which merged {counted(merged, 'spelling')}."
        )
    if options.aliases:
        before, after = spellings[-1], _apply_aliases(spellings, options)
        spellings.append(after)
        changed = sum(old != new for old, new in zip(before, after, strict=True))
        how.append(f"Aliases: {counted(changed, 'name')} gave way to their person's.")
        if not changed:
            example = shorten(options.aliases[0][0])
            text = f"No alias, such as {example!r}, is a name in the log. Spell them as it does."
            notices.append(Notice(text, about=("aliases",)))
    left_out, unmatched = _excluded(spellings, options)
    if left_out:
        listed = shorten(", ".join(sorted(left_out)), 100)
        how.append(f"Left out: {counted(len(left_out), 'name')} ({listed}).")
    notices += [_unmatched_notice(pattern, spellings[-1], options) for pattern in unmatched[:3]]

    nodes = sorted(set(spellings[-1]) - left_out)
    code = dict(zip(nodes, range(len(nodes)), strict=True))
    of_name = np.array([*(code.get(name, LEFT_OUT) for name in spellings[-1]), NO_NODE], np.int32)
    merged_names = _merged_names(spellings, left_out)
    return Identified(np.array(nodes, dtype=object), of_name, merged_names, how, notices)


def _merged_names(spellings: list[list[str]], left_out: set[str]) -> NamesById:
    """For each person, the names that they had before the last of the `spellings`."""
    earlier: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for names in reversed(spellings[:-1]):
        for name, person in zip(names, spellings[-1], strict=True):
            if name != person and person not in left_out:
                earlier[person][name] = None
    return {person: tuple(names) for person, names in earlier.items()}


def _shown(ids: Sequence[str], names: dict[str, str]) -> list[str]:
    by_id = {node_name(key): node_name(name) for key, name in names.items()}
    return told_apart([by_id.get(key) or key for key in ids], ids)


def _tidy(name: str, options: ReadOptions) -> str:
    name = node_name(name)
    return international(name, options.phone_region) if options.phone_region else name


def _apply_aliases(spellings: list[list[str]], options: ReadOptions) -> list[str]:
    def key(name: str) -> str:
        return name.casefold() if options.merge_case else name

    person: dict[str, str] = {}
    for alias, owner in ((_tidy(a, options), _tidy(o, options)) for a, o in options.aliases):
        if alias != owner and person.setdefault(key(alias), owner) != owner:
            raise NetExplorerError(
                f"The aliases give {shorten(alias)!r} to two people, "
                f"{shorten(person[key(alias)])!r} and {shorten(owner)!r}. Remove one of the rows."
            )

    def owner_of(name: str) -> str:
        """A person may be an alias in turn. In a circle, all take its first name."""
        chain = [name]
        while (name := person.get(key(name), name)) not in chain:
            chain.append(name)
        for alias in chain:  # so that a long chain is walked once
            person[key(alias)] = min(chain[chain.index(name) :])
        return person[key(name)]

    return [
        next((owner_of(name) for name in reversed(each) if key(name) in person), each[-1])
        for each in zip(*spellings, strict=True)
    ]


def as_pattern(name: str) -> str:
    """The pattern that leaves out just this name, whose * and ? are then no wildcards."""
    return name.replace("?", r"\?").replace("*", r"\*")


def _matcher(patterns: Iterable[str]) -> re.Pattern[str]:
    """Only * and ? are special, so that [deleted] is itself. noreply is also noreply@x.org."""

    def translated(pattern: str) -> str:
        first, *rest = (_SYMBOL.sub(_as_regex, part) for part in _ANY_PART.split(pattern))
        # Each middle part is taken where it first fits, so no pattern takes long.
        middle = "".join(f"(?>.*?{part})" for part in rest[:-1])
        return f"{first}{middle}.*{rest[-1]}" if rest else first

    return re.compile(f"(?is)(?:{'|'.join(map(translated, patterns))})(?:@[^@ ]+)?")


def _as_regex(symbol: re.Match[str]) -> str:
    return "." if symbol[0] == "?" else re.escape(symbol[0][-1])


def _excluded(spellings: list[list[str]], options: ReadOptions) -> tuple[set[str], list[str]]:
    """The people of whom any spelling matches, and the patterns that match nobody."""
    left_out, unmatched = set[str](), []
    for pattern in options.exclude:
        matches = _matcher({pattern, _tidy(pattern, options)}).fullmatch
        found = {
            person
            for names in spellings
            for name, person in zip(names, spellings[-1], strict=True)
            if matches(name)
        }
        left_out |= found
        unmatched += [] if found else [pattern]
    return left_out, unmatched


def _unmatched_notice(pattern: str, names: list[str], options: ReadOptions) -> Notice:
    text = f"Nobody is called {shorten(pattern)!r}, so that left nobody out."
    if not (example := next(filter(_matcher([f"*{pattern}*"]).fullmatch, names), None)):
        return Notice(f"{text} Give a whole name, with * for any part of it.")
    wider = tuple(f"*{each}*" if each == pattern else each for each in options.exclude)
    return Notice(text, {f"Leave out names like {shorten(example)}": {"exclude": wider}})
