"""The pairs of columns that could be the people, best first."""

from itertools import combinations

from netexplorer.reading.columns.ends import is_recipient_first
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.vocabulary.headers import are_twins

_MOST_COLUMNS = 14
_MOST_RANKED = 30


def ranked_pairs(columns: list[Profile], fixed: dict[str, Profile]) -> list[Candidate]:
    """`fixed` has the role and the column that the user chose, if any."""
    usable = [pair for pair in _candidates(columns, fixed) if not pair.fault]
    ranked = _without_repeats(sorted(usable, key=lambda pair: -pair.total))
    # Accounts are the people, rather than their banks.
    finer = (p for p in ranked[1:] if p.acts_like_people and not p.doubt and ranked[0].groups(p))
    best = next(finer, None)
    return sorted(ranked, key=lambda pair: pair is not best)


def _candidates(columns: list[Profile], fixed: dict[str, Profile]) -> list[Candidate]:
    filled = [column for column in columns if column.values]
    likely = _likeliest_people(filled)
    if "source" in fixed:
        ends = [(fixed["source"], other) for other in likely]
    elif "target" in fixed:
        ends = [(other, fixed["target"]) for other in likely]
    else:
        ends = [_sender_first(*two) for two in combinations(likely, 2)]
    leading = {*[column for column in filled if not column.is_row_number][:2], *fixed.values()}
    return [Candidate(*two, likely, comes_first={*two} <= leading) for two in ends]


def _sender_first(left: Profile, right: Profile) -> tuple[Profile, Profile]:
    """Where no header tells, a column with lists of addresses holds the recipients."""
    if is_recipient_first(left.header, right.header):
        return right, left
    has_lists = left.lists_addresses and not right.lists_addresses
    is_told = is_recipient_first(right.header, left.header)
    return (right, left) if has_lists and not is_told else (left, right)


def _likeliest_people(columns: list[Profile]) -> list[Profile]:
    """As many as can be compared, in the table's order."""

    def unlikeliness(column: Profile) -> tuple[bool, ...]:
        has_twin = any(
            are_twins(column.header, other.header) or are_twins(other.header, column.header)
            for other in columns
        )
        return column.is_measure, column.names_other_things, column.distinct == 1, not has_twin

    if len(columns) <= _MOST_COLUMNS:
        return columns
    return sorted(sorted(columns, key=unlikeliness)[:_MOST_COLUMNS], key=lambda c: c.at)


def _without_repeats(pairs: list[Candidate]) -> list[Candidate]:
    """Ids and names give one network. Of those, the twins that come first in the table stay."""
    kept: list[Candidate] = []
    for pair in pairs:
        same = next((at for at, other in enumerate(kept) if pair.is_same_as(other)), None)
        if same is None:
            kept += [pair] if len(kept) < _MOST_RANKED or pair.looks_alike else []
        elif pair.are_twins and not pair.doubt and pair.source.at < kept[same].source.at:
            kept[same] = pair
    return kept
