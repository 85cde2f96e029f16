"""Columns that say which way each row goes: in words, in a code, or by the sign of an amount."""

from collections.abc import Callable
from dataclasses import dataclass

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.roles import Turning, as_option
from netexplorer.reading.formats.table import Table
from netexplorer.reading.report import shorten
from netexplorer.reading.vocabulary import has_word, listed, paired, words_of
from netexplorer.reading.vocabulary.values import (
    NEGATIVE,
    POSITIVE,
    ZERO,
    folded,
    is_inward,
    sign_of,
)

_MOST_VALUES = 12
_SIGNS = {POSITIVE: POSITIVE, "+": POSITIVE, NEGATIVE: NEGATIVE, "-": NEGATIVE, ZERO: ZERO}
# Fewer negative amounts are only refunds, or the repayments on a credit card.
_SHARE_OF_REFUNDS = 0.2
_SHARE_OF_SPENDING = 1 / 3


@dataclass(frozen=True)
class Way:
    column: Profile
    # What the option `inward` may be, the likeliest first. None leaves it to the vocabulary.
    inwards: tuple[str | None, ...]
    is_faint: bool = False  # it counts only beside headers that name an owner and another party
    is_request: bool = False  # it turns rows although their headers say from and to

    @property
    def is_sure(self) -> bool:
        return len(self.inwards) == 1

    def turning(self, table: Table, inward: str | None) -> Turning:
        return turning_of(table, self.column, inward)

    def options(self, table: Table, inward: str | None) -> dict[str, object]:
        stated = {"inward": inward} if inward else {}
        return {"direction": as_option(table, self.column.at), **stated}


def in_words(column: Profile, beside: list[Profile]) -> Way | None:
    ways = _ways(column)
    if not ways or None in ways.values() or _is_belied_by_signs(column, ways, beside):
        return None
    return Way(column, (None,))


def in_opposites(column: Profile, beside: list[Profile]) -> Way | None:
    """Such as placed and received, which as a status tell how far an order got."""
    inward = None if has_word(column.header, "rows.statuses") else _inward(column, "ways.opposites")
    return Way(column, (inward,)) if inward else None


def as_a_trade(column: Profile, beside: list[Profile]) -> Way | None:
    has_traders = any(has_word(other.header, "parties.traders") for other in beside)
    inward = _inward(column, "ways.trades") if has_traders else None
    return Way(column, (inward,), is_faint=True) if inward else None


def in_a_code(column: Profile, beside: list[Profile]) -> Way | None:
    """Such as D and C."""
    values = {folded(value): value for value in column.values}
    code = next((two for two in paired("ways.codes") if {*two} == values.keys()), None)
    is_hinted = _names_a_direction(column) or has_word(column.header, "rows.kinds")
    return Way(column, (values[code[0]],)) if code and is_hinted else None


def as_yes_or_no(column: Profile, beside: list[Profile]) -> Way | None:
    """Under a header such as is_from_me or incoming."""
    words = [word for word in words_of(column.header) if word not in listed("ways.beside")]
    says_inward = is_inward("".join(words))
    values = {*map(folded, column.values)}
    if says_inward is None or not values or values - listed("answers.yes") - listed("answers.no"):
        return None
    yes, no = next(([*two] for two in paired("answers.both") if values & {*two}), ("1", "0"))
    is_faint = len(values) < 2 or has_word(column.header, "rows.successes")
    return Way(column, (yes if says_inward else no,), is_faint)


def in_two_amounts(column: Profile, beside: list[Profile]) -> Way | None:
    """A statement may have one column for what comes in, and one for what goes out."""
    if is_inward(column.header) and other_side(column, beside):
        return Way(column, (f"{POSITIVE},{NEGATIVE}",))
    return None


def by_sign(column: Profile, beside: list[Profile]) -> Way | None:
    is_a_statement = any(has_word(other.header, "amounts.balances") for other in beside)
    is_money = has_word(column.header, "amounts.money") or (
        is_a_statement and has_word(column.header, "amounts.headers")
    )
    if not (is_money and column.holds_amounts):
        return None
    if has_word(column.header, "amounts.other_numbers"):
        return None
    negative = sum(sign_of(value) == NEGATIVE for value in column.values) / len(column.values)
    inwards = (POSITIVE,) if negative >= _SHARE_OF_SPENDING else (POSITIVE, NEGATIVE)
    return Way(column, inwards, not _SHARE_OF_REFUNDS < negative < 1) if negative else None


def partly_in_words(column: Profile, beside: list[Profile]) -> Way | None:
    """The other values are asked about once the whole log has been seen."""
    return Way(column, (None,)) if _ways(column) else None


def as_a_request(column: Profile, beside: list[Profile]) -> Way | None:
    """Whoever charges someone is named first, but is the one who is paid."""
    values = {folded(value): value for value in column.values}
    requests = [values[value] for value in sorted(values.keys() & listed("ways.requests"))]
    is_mixed = requests and values.keys() & listed("ways.payments")
    is_kind = has_word(column.header, "rows.kinds") and column.distinct <= _MOST_VALUES
    return Way(column, (",".join(requests),), is_request=True) if is_mixed and is_kind else None


def as_a_phone_numbers_them(column: Profile, beside: list[Profile]) -> Way | None:
    """Android has 2 for what goes out, and 1, 3, 5 and 6 for calls and texts that come in."""
    is_named = [word for word in words_of(column.header) if word != "call"] == ["type"]
    is_a_phones = is_named and any(c.is_phone_number for c in beside)
    if is_a_phones and {"1", "2"} <= column.uses.keys() <= {*"1234567"}:
        inward = ",".join(sorted(column.uses.keys() & {*"1356"}))
        return Way(column, (inward, "2"), is_faint=True)
    return None


def in_place_of_a_town(column: Profile, beside: list[Profile]) -> Way | None:
    """A phone bill says where each call went, or else that it came in."""
    if not (has_word(column.header, "ways.places") and any(c.is_phone_number for c in beside)):
        return None
    inward = [value for value in dict.fromkeys(column.values) if has_word(value, "ways.no_places")]
    return Way(column, (",".join(inward),)) if 0 < len(inward) < column.distinct else None


def by_its_header(column: Profile, beside: list[Profile]) -> Way | None:
    return as_any_two_values(column) if _names_a_flow(column) else None


def as_any_two_values(column: Profile) -> Way | None:
    values = tuple(dict.fromkeys(column.values))[:2]
    if column.distinct != 2 or all(has_word(value, "ways.no_ways") for value in values):
        return None
    return Way(column, values, is_faint=True)


# The surest first.
SPELLINGS: tuple[Callable[[Profile, list[Profile]], Way | None], ...] = (
    in_words,
    in_a_code,
    in_two_amounts,
    as_yes_or_no,
    by_sign,
    in_opposites,
    in_place_of_a_town,
    partly_in_words,
    as_a_trade,
    as_a_phone_numbers_them,
    by_its_header,
)


def find_way(free: list[Profile]) -> Way | None:
    """As the log's owner sees it."""
    free = [column for column in free if not has_word(column.header, "ways.neither")]
    found = [way for spelling in SPELLINGS for column in free if (way := spelling(column, free))]
    return min(found, key=lambda way: way.is_faint, default=None)


def way_in_unknown_words(free: list[Profile]) -> Way | None:
    """A log of calls that does not name the caller mostly tells the way, in some language."""
    words = (c for c in free if all(c.raw) and not (c.is_measure or c.is_number))
    kinds = (c for c in words if not has_word(c.header, "rows.statuses"))
    return next(filter(None, map(as_any_two_values, kinds)), None)


def way_in_unnamed_amounts(free: list[Profile]) -> Way | None:
    """Many banks write no header. Their amounts have cents, and either sign."""
    for column in free:
        signs = {*map(sign_of, column.values)}
        if not column.header and {POSITIVE, NEGATIVE} <= signs and column.has_cents:
            return Way(column, (POSITIVE, NEGATIVE))
    return None


def find_request(free: list[Profile]) -> Way | None:
    return next(filter(None, (as_a_request(column, free) for column in free)), None)


def stated_turning(
    table: Table, column: Profile, beside: list[Profile], inward: str | None
) -> Turning:
    """Without `inward`, the column must tell by itself which rows come in."""
    if inward is not None:
        return turning_of(table, column, inward)
    spellings = (as_a_request, in_words, in_a_code, in_two_amounts, as_yes_or_no, in_opposites)
    if way := next(filter(None, (spelling(column, beside) for spelling in spellings)), None):
        return way.turning(table, way.inwards[0])
    if not column.holds_amounts or column.is_a_code:
        return turning_of(table, column, None)
    if is_inward(column.header) is not None:
        return turning_of(
            table, column, f"{POSITIVE},{NEGATIVE}" if is_inward(column.header) else ZERO
        )
    if table.owner_column is not None:
        return turning_of(table, column, POSITIVE)
    raise NetExplorerError(
        f"Say which amounts in {shorten(table.columns[column.at])} go from the recipient to the "
        "sender. On a bank statement the positive ones do; among payments, the negative ones.",
        {f"The {sign} ones": {"inward": sign} for sign in (POSITIVE, NEGATIVE)},
    )


def turning_of(table: Table, column: Profile, inward: str | None) -> Turning:
    parts = [folded(part) for part in (inward or "").split(",")]
    is_by_sign = {*parts} <= _SIGNS.keys() and not _SIGNS.keys() & {*map(folded, column.values)}
    if is_by_sign:
        inward = ",".join(_SIGNS[part] for part in parts)
    examples = tuple(filter(is_inward, [*dict.fromkeys(column.values)][:_MOST_VALUES]))
    return Turning(column.at, table.columns[column.at], inward, is_by_sign, examples)


def other_side(column: Profile, beside: list[Profile]) -> Profile | None:
    """Of a column of credits, that of the debits, and the reverse. No row has both."""
    if (way := is_inward(column.header)) is None or not _are_sums(column):
        return None
    for other in beside:
        if is_inward(other.header) is (not way) and _are_sums(other):
            rows = zip(column.raw, other.raw, strict=True)
            if not any(sign_of(a) != ZERO != sign_of(b) for a, b in rows):
                return other
    return None


def _are_sums(column: Profile) -> bool:
    return column.holds_amounts or not column.values


def _names_a_direction(column: Profile) -> bool:
    header = column.header
    is_both = has_word(header, "ways.inward") and has_word(header, "ways.outward")
    return is_both or _names_a_flow(column) or has_word(header, "ways.headers")


def _names_a_flow(column: Profile) -> bool:
    return has_word(column.header, "roles.direction") or has_word(column.header, "ways.flows")


def _is_belied_by_signs(
    column: Profile, ways: dict[str, bool | None], beside: list[Profile]
) -> bool:
    """A credit transfer or a deposit can go either way, and then the amount knows better."""
    signed = (c for c in beside if (way := by_sign(c, beside)) and not way.is_faint)
    if _names_a_direction(column) or not (amounts := next(signed, None)):
        return False
    rows = zip(column.raw, map(sign_of, amounts.raw), strict=True)
    seen = {(ways[value], sign) for value, sign in rows if value and sign != ZERO}
    return len(seen) > len({way for way, _ in seen})


def _inward(column: Profile, opposites: str) -> str | None:
    """The values that come in, if the column has two opposite words and its other values tell."""
    if column.distinct > _MOST_VALUES:
        return None
    words = {value: {*words_of(value)} for value in dict.fromkeys(column.values)}
    for inward, outward in paired(opposites):
        ways = {
            value: inward in its if (inward in its) != (outward in its) else is_inward(value)
            for value, its in words.items()
        }
        if {inward, outward} <= set().union(*words.values()) and {*ways.values()} == {True, False}:
            return ",".join(value for value, comes_in in ways.items() if comes_in)
    return None


def _ways(column: Profile) -> dict[str, bool | None]:
    """Whether each value comes in. Empty unless most rows tell, and some come in."""
    if not 0 < column.distinct <= _MOST_VALUES:
        return {}
    ways = {value: is_inward(value) for value in {*column.values}}
    told = sum(ways[value] is not None for value in column.values)
    is_mixed = False in ways.values() or _names_a_direction(column)
    return ways if True in ways.values() and is_mixed and 2 * told > len(column.values) else {}
