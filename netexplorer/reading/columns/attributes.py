"""Columns that describe the sender or the recipient, such as a role or a team."""

from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.roles import Attribute
from netexplorer.reading.vocabulary.headers import (
    are_twins,
    direction_of,
    names_conversation,
    shared_words,
    without_direction,
)

_MOST_ATTRIBUTES = 6


def find_attributes(
    free: list[Profile], source: Profile, target: Profile | None, wanted: tuple[Profile, str] | None
) -> tuple[Attribute, ...]:
    """`wanted` is a column that the user groups by, with their word for it."""
    chosen, word = wanted or (None, "")
    free = [
        c
        for c in free
        if c is chosen
        or (c.values and not (c.is_text or c.is_written_date or names_conversation(c.header)))
    ]
    of_source = [c for c in free if _describes(c, source, "source")]
    of_target = [c for c in free if target and _describes(c, target, "target")]
    if chosen and chosen not in of_source + of_target:
        (of_target if target and direction_of(chosen.header) == "target" else of_source).append(
            chosen
        )
    found: list[tuple[Profile | None, Profile | None]] = []
    for column in of_source:
        twins = [c for c in free if are_twins(column.header, c.header)] if target else []
        alike = [
            c for c in of_target if target and c is not column and _agree(source, column, target, c)
        ]
        if not any(column is other for _, other in found):
            found.append((column, next(iter(twins + alike), None)))
    found += [(None, c) for c in of_target if not any(c in two for two in found)]
    found.sort(key=lambda two: chosen is None or chosen not in two)
    attributes: dict[str, Attribute] = {}
    for a, b in found[:_MOST_ATTRIBUTES]:
        first = a or b
        assert first is not None
        name = _name(first)
        if a and b and name == a.header and are_twins(a.header, b.header):
            name = shared_words(a.header, b.header) or name
        if chosen and chosen in (a, b) and not name.endswith(f" {word}"):
            name = word
        attributes.setdefault(name, Attribute(name, a.at if a else None, b.at if b else None))
    return tuple(attributes.values())


def _name(column: Profile) -> str:
    return without_direction(column.header) or f"column {column.at + 1}"


def _describes(column: Profile, people: Profile, end: str) -> bool:
    """Its header may say so; otherwise each person must keep one value over many rows."""
    if direction := direction_of(column.header):
        return direction == end and column.follows(people, 0) and not column.is_unique
    return column.distinct > 1 and column.follows(people)


def _agree(source: Profile, of_source: Profile, target: Profile, of_target: Profile) -> bool:
    """Whether people have the same value at either end."""
    sent = dict(zip(source.cells, of_source.cells, strict=True))
    received = dict(zip(target.cells, of_target.cells, strict=True))
    same = [sent[name] == received[name] for name in sent.keys() & received.keys()]
    return sum(same) >= 0.9 * len(same) if same else bool(of_source.uses.keys() & of_target.uses)
