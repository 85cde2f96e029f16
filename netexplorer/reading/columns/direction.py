"""Whether every row goes from the sender's column to the recipient's, and the question if not."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.arrows import arrows
from netexplorer.reading.columns.ends import are_debit_and_credit, hints_at_ends, is_told
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.profile import Profile, profiles
from netexplorer.reading.columns.questions import question
from netexplorer.reading.columns.roles import Layout, Offer, Turning, as_option, find_column
from netexplorer.reading.columns.ways import Way, find_request, find_way, way_in_unknown_words
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import NO_COLUMN
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.vocabulary import has_word
from netexplorer.reading.vocabulary.headers import header_rank

# How clearly people change columns between incoming and outgoing rows, or keep to them.
_CHANGING, _KEEPING = 0.25, -0.5
_IGNORE_DIRECTION = Offer("Ignore direction", {"directed": False}, [])
_AS_WRITTEN = Offer("That is right", {"direction": NO_COLUMN}, [])


def require_one_direction(
    table: Table, pair: Pair, time: Profile, free: list[Profile], way: Way | None
) -> None:
    """A phone bill or a bank statement has its owner in one column, whoever called or paid."""
    if are_debit_and_credit(pair.source.header, pair.target.header):
        raise _which_books(table, pair, time)
    if _is_told(pair):
        way = find_request(free)
    elif not way and _may_be_a_bill(pair) and _has_few_owners(pair):
        way = way_in_unknown_words(free)
    if not way or (_is_by_custom(pair) and not way.is_request and _is_turned(table, pair, way)):
        return
    name, source, target = (shorten(table.columns[c.at]) for c in (way.column, *pair.columns))
    turned = _turned_offers(table, pair if way.is_request else owners_first(pair), time, way)
    raise question(
        f"In {table.file.name}, {name} suggests that only some rows go from {source} to {target}, "
        "and the others the opposite way. Choose the reading whose rows look right.",
        [*[*turned, _IGNORE_DIRECTION][:2], _as_written(table, pair, time)],
        about=("direction", "inward"),
    )


def with_turned_rows(table: Table, asked: NetExplorerError, way: Way) -> NetExplorerError:
    """A question about the columns. Its answer names them, so it must turn the rows as well."""
    offers = []
    for label, choice in asked.choices.items():
        offer = Offer(label, choice, list(asked.previews.get(label, ())))
        places = [find_column(table, choice.get(role)) for role in ("source", "target", "time")]
        columns = [profiles(table)[at] for at in places if at is not None]
        if len(columns) == 3 and way.column not in columns:
            pair, time = Pair(columns[0], columns[1]), columns[2]
            if not (_is_told(pair) or (_is_by_custom(pair) and _is_turned(table, pair, way))):
                turned = _turned_offers(table, owners_first(pair), time, way)[0]
                label = f"{turned.label}, time = {shorten(table.columns[time.at], 30)}"
                offer = Offer(label, {**choice, **turned.options}, turned.preview)
        offers.append(offer)
    return question(str(asked), offers, asked.about)


def owners_first(pair: Pair) -> Pair:
    """Where no header tells, the owners are the few."""
    a, b = pair.columns
    is_own = [has_word(column.header, "parties.owners") for column in pair.columns]
    is_other = [has_word(column.header, "parties.others") for column in pair.columns]
    if _is_told(pair) or (is_own[0] and not is_other[0]) or is_other[1]:
        return pair
    return Pair(b, a) if is_own[1] or is_other[0] or 2 * b.distinct <= a.distinct else pair


def direction_notices(table: Table, layout: Layout, free: list[Profile]) -> Iterator[Notice]:
    """For a column that may turn rows round, unless the names show that they are turned already."""
    if layout.target is None or "recipient" not in layout.links:
        return
    source, target, time = (
        profiles(table)[at] for at in (layout.source, layout.target, layout.time)
    )
    pair = Pair(source, target)
    way = find_request(free) or find_way(free)
    if not (way and _is_worth_a_notice(table, pair, way)):
        way = way_in_unknown_words(free) if layout.is_guessed and _may_be_a_bill(pair) else None
    if way:
        name = shorten(table.columns[way.column.at])
        offers = [*_turned_offers(table, pair, time, way), _IGNORE_DIRECTION][:2]
        yield Notice(
            f"The column {name} is not used: each row counts from sender to recipient.",
            {offer.label: offer.options for offer in [*offers, _AS_WRITTEN]},
        )
    elif table.owner_column is not None:
        yield Notice(
            "No column was seen to say which rows come in, so all go the same way: "
            f"{''.join(arrows(table, (source.raw, target.raw), None)[:1])}.",
            {_AS_WRITTEN.label: _AS_WRITTEN.options},
            about=("direction", "inward"),
        )
    elif (
        layout.is_guessed
        and table.has_header
        and not layout.doubt
        and not hints_at_ends(source.header, target.header)
    ):
        first, second = (shorten(column.header) for column in pair.columns)
        example = "".join(arrows(table, (source.raw, target.raw), None)[:1])
        opposite = _as_written(table, Pair(target, source), time)
        yield Notice(
            f"The headers do not say who is the sender. {first} was taken, as it comes before "
            f"{second}: {example}.",
            {"It is the other way round": opposite.options, "That is right": _ends(table, pair)},
        )


def _may_be_a_bill(pair: Pair) -> bool:
    are_phones = all(column.is_phone_number for column in pair.columns)
    return are_phones and not (_is_told(pair) or _is_by_custom(pair))


def _has_few_owners(pair: Pair) -> bool:
    few, many = sorted(end.distinct for end in pair.columns)
    return 2 * few <= many


def _is_worth_a_notice(table: Table, pair: Pair, way: Way) -> bool:
    changing = _changing(table, pair, way)
    if way.is_request or header_rank(way.column.header, "direction") is not None:
        return way.is_request or (way.column.distinct > 1 and changing <= _CHANGING)
    if way.is_faint or not _is_told(pair):
        return not (way.is_faint or (_is_by_custom(pair) and _is_turned(table, pair, way)))
    is_in_words = not way.turning(table, way.inwards[0]).is_by_sign
    return is_in_words and _has_few_owners(pair) and changing < _KEEPING and not _is_progress(way)


def _is_told(pair: Pair) -> bool:
    return is_told(pair.source.header, pair.target.header)


def _is_by_custom(pair: Pair) -> bool:
    """A and B, or the first and the second, are often the sender and the recipient."""
    headers = [column.header for column in pair.columns]
    return (pair.are_twins and not has_word(headers[1], "parties.partners")) or not any(headers)


def _is_turned(table: Table, pair: Pair, way: Way) -> bool:
    changing = _changing(table, pair, way)
    if way.is_faint or _is_progress(way) or way.turning(table, way.inwards[0]).is_by_sign:
        return not (_has_few_owners(pair) and changing < _KEEPING)
    return changing > _CHANGING


def _is_progress(way: Way) -> bool:
    """Sent and received can also be how far a message got."""
    return has_word(way.column.header, "rows.statuses")


def _changing(table: Table, pair: Pair, way: Way) -> float:
    """Up to 1 if people change columns between incoming and outgoing rows, down to -1 if not."""
    turning = way.turning(table, way.inwards[0])
    ways = {value: turning.turns(value) for value in {*way.column.raw}}
    inward, outward = (
        [
            Counter(compress(c.cells, (ways[v] == side for v in way.column.raw)))
            for c in pair.columns
        ]
        for side in (True, False)
    )
    return max(map(_likeness, inward, outward[::-1])) - max(map(_likeness, inward, outward))


def _likeness(a: Counter[str], b: Counter[str]) -> float:
    in_a, in_b = a.total(), max(b.total(), 1)
    return sum(min(uses / in_a, b[name] / in_b) for name, uses in a.items() if name)


def _turned_offers(table: Table, pair: Pair, time: Profile, way: Way) -> list[Offer]:
    source, target = (shorten(table.columns[column.at], 30) for column in pair.columns)
    offers = []
    for inward in way.inwards:
        turning = way.turning(table, inward)
        offers.append(
            Offer(
                f"Only {turning.rows} go from {target} to {source}",
                _ends(table, pair) | way.options(table, inward),
                _preview(table, pair, time, turning),
            )
        )
    return offers


def _as_written(table: Table, pair: Pair, time: Profile) -> Offer:
    source, target = (shorten(table.columns[column.at], 30) for column in pair.columns)
    label = f"Every row goes from {source} to {target}"
    # Stated columns are not asked about again, unless one of them is the owner's.
    unturned = {} if table.owner_column is None else {"direction": NO_COLUMN}
    return Offer(label, _ends(table, pair) | unturned, _preview(table, pair, time))


def _which_books(table: Table, pair: Pair, time: Profile) -> NetExplorerError:
    return question(
        f"{table.file.name} has a debit and a credit account in each row. In a bank's records "
        "money leaves the debit account; in a firm's own books it leaves the credit account. "
        "Choose the reading whose rows look right.",
        [_as_written(table, each, time) for each in (pair, Pair(pair.target, pair.source))],
    )


def _ends(table: Table, pair: Pair) -> dict[str, object]:
    return {"source": as_option(table, pair.source.at), "target": as_option(table, pair.target.at)}


def _preview(table: Table, pair: Pair, time: Profile, turning: Turning | None = None) -> list[str]:
    when = time.raw if time.is_written_date else None
    return arrows(table, (pair.source.raw, pair.target.raw), when, turning)
