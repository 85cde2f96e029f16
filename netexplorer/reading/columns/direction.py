"""Which of two columns of people is the sender, where their headers do not simply say."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, compress

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.ends import end_of, is_recipient_first
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.roles import as_option
from netexplorer.reading.formats.table import Table
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.vocabulary import listed, words_of
from netexplorer.reading.vocabulary.headers import (
    direction_of,
    header_rank,
    names_conversation,
    names_person,
)

_CLEAR = 0.5


def require_one_direction(table: Table, pair: Pair, others: list[Profile]) -> None:
    """A phone bill or a bank statement has its owner in one column, whoever called or paid."""
    if _is_told(pair):
        return
    if table.has_header and not pair.are_twins:
        turning = (c for c in others if _ways(c) or _is_signed_amount(c))
    else:  # A and B, or the first and the second, are the sender and recipient by custom
        turning = (c for c in others if _keeps_owners(pair, c))
    if column := next(turning, None):
        people = {"source": as_option(table, pair.source.at)}
        people["target"] = as_option(table, pair.target.at)
        name, source, target = (shorten(table.columns[c.at]) for c in (column, *pair.columns))
        ends = f"from {source} to {target}"
        raise NetExplorerError(
            f"In {table.file.name}, {name} suggests that only some rows go {ends}, and the others "
            "the opposite way. Ignore direction, or give the log a column for the sender and one "
            "for the recipient.",
            {"Ignore direction": {"directed": False}, f"Every row goes {ends}": people},
        )


def direction_notices(table: Table, pair: Pair | None, others: list[Profile]) -> Iterator[Notice]:
    """For columns that may turn rows round, unless the names show that they are turned already."""
    for column in others:
        is_named = header_rank(column.header, "direction") is not None and column.distinct > 1
        if pair and _turning(pair, column) > _CLEAR:
            continue
        if is_named or (pair and _keeps_owners(pair, column)):
            name = shorten(table.columns[column.at])
            text = f"The column {name} is not used: each row counts from sender to recipient."
            yield Notice(text, {"Ignore direction": {"directed": False}})


def lacks_its_owner(columns: list[Profile]) -> bool:
    """One phone's log says whether a call came in or went out, and names only the other party."""
    if any(
        listed("ends.owners") & {*words_of(c.header)} or names_conversation(c.header)
        for c in columns
    ):
        return False
    if any(direction_of(c.header) and all(c.raw) for c in columns):
        return False  # a chat names the sender of outgoing messages too
    people = [c for c in columns if c.shape is not None or names_person(c.header)]
    is_one = all(a.follows(b) and b.follows(a) for a, b in combinations(people, 2))
    return bool(people) and is_one and any(map(_ways, columns))


def _is_told(pair: Pair) -> bool:
    source, target = (column.header for column in pair.columns)
    return bool(end_of(source) or end_of(target) or is_recipient_first(target, source))


def _ways(column: Profile) -> list[list[bool]]:
    """Which rows it calls incoming and which outgoing. Empty if it is no such column."""
    if not 1 < column.distinct <= 12:
        return []
    words = {value: {*words_of(value)} for value in {*column.raw}}
    ways = [
        [bool(way & words[value]) for value in column.raw]
        for way in (listed("ways.inward"), listed("ways.outward"))
    ]
    return ways if all(map(any, ways)) and 2 * sum(map(sum, ways)) > len(column.values) else []


def _turning(pair: Pair, column: Profile) -> float:
    """Up to 1 if people change columns between incoming and outgoing rows, down to -1 if not."""
    if not (ways := _ways(column)):
        return 0
    inward, outward = ([Counter(compress(c.cells, way)) for c in pair.columns] for way in ways)
    return max(map(_likeness, inward, outward[::-1])) - max(map(_likeness, inward, outward))


def _likeness(a: Counter[str], b: Counter[str]) -> float:
    in_a, in_b = a.total(), b.total()
    return sum(min(uses / in_a, b[name] / in_b) for name, uses in a.items() if name)


def _keeps_owners(pair: Pair, column: Profile) -> bool:
    """Whether a few people keep to their column, whichever way a row is said to go."""
    few, many = sorted(end.distinct for end in pair.columns)
    # Sent and received can also be how far a message got.
    is_progress = "status" in words_of(column.header) and _is_told(pair)
    return 2 * few <= many and not is_progress and _turning(pair, column) < -_CLEAR


def _is_signed_amount(column: Profile) -> bool:
    """A few negative amounts are only refunds."""
    negative = sum(value.startswith("-") for value in column.values)
    is_mixed = 0.2 < negative / max(len(column.values), 1) < 1
    return is_mixed and bool(listed("amounts.money") & {*words_of(column.header)})
