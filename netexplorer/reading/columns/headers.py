"""The roles that a table's headers name, where the values bear them out."""

import re
from itertools import product

from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.values.looks import looks_like_number, mostly
from netexplorer.reading.vocabulary.headers import header_rank


def named_columns(free: list[Profile], role: str) -> list[tuple[int, int, Profile]]:
    """Misfit, rank and profile of the columns whose header suits the role, best first."""
    ranked = [
        (misfit(role, column), rank, column)
        for column in free
        if (rank := header_rank(column.header, role)) is not None
    ]
    return sorted((entry for entry in ranked if entry[0] < 3), key=lambda entry: entry[:2])[:8]


def named_pair(free: list[Profile], fixed: dict[str, Profile]) -> Candidate | None:
    """Among several headers that fit, the two columns must name nodes in the same way."""
    sources, targets = (
        [(0, 0, fixed[role])] if role in fixed else named_columns(free, role)
        for role in ("source", "target")
    )
    named = [
        (Candidate(a[2], b[2]), a[0] + b[0], a[1] + b[1])
        for a, b in product(sources, targets)
        if a[2] is not b[2]
    ]

    def doubt(entry: tuple[Candidate, int, int]) -> tuple[bool, bool, bool, int, int]:
        pair, misfits, ranks = entry
        has_addresses = {mostly(lambda value: "@" in value, c.values) for c in pair.columns}
        is_looped = 2 * pair.loops > len(pair.source.values)
        misfits = 0 if pair.are_alike else misfits  # one host may make all the requests
        return is_looped, pair.overlap < 0.05, len(has_addresses) > 1, misfits, ranks

    if len(named) == 1:
        return named[0][0]
    return min(named, key=doubt)[0] if named else None


def misfit(role: str, column: Profile) -> int:
    """0 if the values suit the role, 3 if they rule it out."""
    values = column.values
    if role == "time":
        return 0 if column.is_date else 1 if column.is_number else 3
    if role == "count":
        is_other = _has_negatives(column.opening) or column.counts_rows
        return 0 if mostly(_looks_like_count, values) and not is_other else 3
    if column.is_written_date and len(values) > 3:  # "from" and "to" may bound a call
        return 3
    # "source" may name the system that logged the rows, and then never varies.
    return 0 if len(set(values)) > 1 else 1 if values else 2


def _looks_like_count(value: str) -> bool:
    return looks_like_number(re.sub(r"[\s.,'’]", "", value))


def _has_negatives(values: list[str]) -> bool:
    """Then the column holds ratings. One alone is more likely a faulty row."""
    return sum(value.startswith("-") and _looks_like_count(value) for value in values) > 1
