"""Which columns may hold amounts, and where a log says what unit they are in."""

import re

from netexplorer.reading.columns.profile import MOST_COLUMNS_JUDGED, Profile, profiles
from netexplorer.reading.columns.roles import Layout, as_option
from netexplorer.reading.formats.table import Table
from netexplorer.reading.values.looks import mostly
from netexplorer.reading.values.units import CODES, is_currency, unit_name
from netexplorer.reading.vocabulary import listed, ranked, words_of

# As words of a header, these are more often something else: ALL, TOP, "min value".
_ALSO_WORDS = frozenset({"all", "top", "try", "mad", "pen", "cup", "bob", "gel", "sos", "rub"})
_AMOUNT = re.compile(r"(\D{0,8}?)\d[\d\s.,'’:]*(?:[eE][+-]?\d+)?(\D{0,12})")
_MOST_OFFERED = 3


def unit_of_header(header: str) -> str:
    """Of amount_eur, EUR; of "Duration (min)", minutes. Empty if it names no unit, or several."""
    words = words_of(header)
    if re.search(
        r"\d|\b(thousands?|millions?|billions?|mio|mn|bn|k|m|cents?|per)\b", " ".join(words)
    ):
        return ""  # the figures are multiples of the unit, or rates
    spellings = [
        *re.findall(r"[(\[]([^()\[\]]+)[)\]]", header),
        *(word for word in words if len(word) > 2 and word not in _ALSO_WORDS and word != "min"),
        *(word for word in words[-1:] if word in ("kg", "min", "ms", "mb", "gb", "km")),
    ]
    names = {*map(unit_name, spellings)} - {None} or {
        *map(unit_name, re.findall("[$€£¥₹]", header))
    }
    return (names.pop() or "") if len(names) == 1 else ""


def unit_column(free: list[Profile], amount: Profile) -> int | None:
    """The column that gives each amount's currency or measure.

    Beside amount_usd, a column of currencies speaks of some other amount.
    """
    own = {*words_of(amount.header)}
    if any(is_currency(unit_of_header(word)) for word in (amount.header, *own)):
        return None

    def remoteness(column: Profile) -> tuple[int, int, bool]:
        shared = _stems(own) & _stems({*words_of(column.header)})
        return -len(shared), abs(column.at - amount.at), column.at < amount.at

    nearest = min((c for c in free if _holds_units(c, amount)), key=remoteness, default=None)
    return nearest.at if nearest else None


def _stems(words: set[str]) -> set[str]:
    """So that "Amount Paid" finds "Payment Currency", and "Received" finds "Receiving"."""
    return {word.replace("paid", "pay")[:3] for word in words}


def _holds_units(column: Profile, amount: Profile) -> bool:
    words = {*words_of(column.header)}
    if words & listed("amounts.currencies"):
        is_other_amount = words & {"rate", "amount", "value"} and _may_be_amounts(column)
        return not (column.is_measure or is_other_amount)
    if words & listed("amounts.coins") and words <= listed("amounts.coins") | {
        "name",
        "address",
        "contract",
    }:
        return not column.is_number and not column.is_unique
    if words & {"unit", "units", "uom", "einheit", "unite", "unidad"}:
        is_beside = len(words) == 1 and column.at == amount.at + 1 and not column.is_number
        return is_beside or mostly(unit_name, column.values)
    return mostly(lambda value: value in CODES or value in "$€£¥₹", list(column.uses))


def likely_amounts(table: Table, layout: Layout) -> tuple[str | int, ...]:
    """The unused columns that look like amounts, the likeliest first, as options name them."""
    if layout.amount is not None or (table.known and table.known.shown):
        return ()
    described = {at for each in layout.attributes for at in (each.source, each.target)}
    taken = {*layout.used} - {layout.direction}  # an amount's sign may be the direction
    free = [c for c in profiles(table)[:MOST_COLUMNS_JUDGED] if c.at not in taken]
    numbers = [column for column in free if _may_be_amounts(column)]
    named = [column for column in numbers if _is_named(column) or _has_units(column)]
    if len(free) == 1 and not named:
        named = [c for c in numbers if c.at not in described and not c.names_other_things]
    ranks = ranked("amounts.headers")

    def rank(column: Profile) -> int:
        return min((ranks.get(word, len(ranks)) for word in words_of(column.header)), default=0)

    return tuple(as_option(table, c.at) for c in sorted(named, key=rank)[:_MOST_OFFERED])


def _may_be_amounts(column: Profile) -> bool:
    return (
        not listed("amounts.other_numbers") & {*words_of(column.header)[-1:]}
        and mostly(lambda value: len(value) < 60 and _marks(value) is not None, column.values)
        and column.distinct > 2
        and not (column.is_written_date or column.counts_rows)
    )


def _is_named(column: Profile) -> bool:
    words = {*words_of(column.header)}
    return bool(words & listed("amounts.headers") or unit_of_header(column.header))


def _has_units(column: Profile) -> bool:
    return mostly(lambda value: any(map(is_currency, _marks(value[:60]) or ())), column.values)


def _marks(value: str) -> list[str] | None:
    """The units around a number. None if the value is no amount."""
    if not (parts := _AMOUNT.fullmatch(value)):
        return None
    names = [unit_name(mark) for part in parts.groups() if (mark := part.strip("+-−() \xa0"))]
    return None if None in names else [name for name in names if name]
