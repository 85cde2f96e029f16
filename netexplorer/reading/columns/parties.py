"""A log that is kept from one side: its owners in one column or in none, and the other party."""

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.arrows import arrows
from netexplorer.reading.columns.ends import is_told
from netexplorer.reading.columns.headers import named_columns, named_pair
from netexplorer.reading.columns.profile import Profile, profiles
from netexplorer.reading.columns.questions import question
from netexplorer.reading.columns.ranking import ranked_pairs
from netexplorer.reading.columns.roles import Offer, as_option
from netexplorer.reading.columns.ways import Way, way_in_unknown_words, way_in_unnamed_amounts
from netexplorer.reading.formats.owner import needless_owner
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import OWNER
from netexplorer.reading.report import shorten
from netexplorer.reading.vocabulary import has_word, listed, ranked, words_of
from netexplorer.reading.vocabulary.headers import direction_of, names_conversation

# What may name the other party, the surest first.
_OTHER_PARTIES = ("parties.others", "parties.addresses", "parties.names", "parties.texts")


def with_its_owner(
    table: Table, free: list[Profile], stated: dict[str, Profile], has_way: bool
) -> dict[str, Profile]:
    """The sender and the recipient of a table that has been given an owner."""
    assert table.owner_column is not None
    owner = profiles(table)[table.owner_column]
    given = {role: c for role, c in stated.items() if role in ("source", "target")}
    others = [column for column in given.values() if column is not owner]
    if len(others) == 2 or (not others and _has_told_pair(free)):
        raise needless_owner(table)
    if not (others := others or other_parties(free)[:1]):
        raise NetExplorerError(
            f"No column of {table.file.name} clearly names the other party. Name it as the "
            f"recipient: {shorten(', '.join(table.columns[:-1]), 300)}.",
            about=("target",),
        )
    if given.get("source") is others[0] and not has_way:
        return {"source": others[0], "target": owner}
    return {"source": owner, "target": others[0]}


def find_parties(table: Table, free: list[Profile], way: Way) -> dict[str, Profile]:
    """The owners as the sender and the others as the recipient, if the headers tell them."""
    free = [column for column in free if column is not way.column]
    others = other_parties(free)
    if not others or _has_told_pair(free):
        return {}
    is_named = _place(others[0])[0] == 0
    if not is_named and _has_sound_pair(free):
        return {}
    if own := _owners(free, others[0]):
        return {"source": own, "target": others[0]} if is_named or own.distinct == 1 else {}
    if alike := [column for column in free if _may_be_owners(column, others[0])]:
        return {"source": alike[0], "target": others[0]} if is_named else {}
    if _is_a_chat(free, others[0]) or (is_named and _has_sound_pair(free)):
        return {}
    raise _whose_log(table, others, way, free)


def as_one_owners_log(table: Table, free: list[Profile]) -> NetExplorerError | None:
    """The question for a table without a sound pair, whose values alone suggest an owner."""
    if any(not pair.doubt for pair in ranked_pairs([c for c in free if not c.is_date], {})):
        return None
    people = _shaped_like_people(free)
    if len(people) == 1 and (way := way_in_unknown_words(free)):
        return _whose_log(table, people, way, free)
    texts = [c for c in free if c.distinct > 2 and not (c.is_measure or c.is_number)]
    if texts and (way := way_in_unnamed_amounts(free)):
        return _whose_log(table, texts, way, free)
    return None


def other_parties(free: list[Profile]) -> list[Profile]:
    """The columns that could name them, the likeliest first."""
    possible = [c for c in free if c.values and not (c.is_measure or c.is_row_number)]
    # A chat leaves its sender empty where the owner wrote.
    possible = [c for c in possible if all(c.raw) or direction_of(c.header) != "source"]
    known = [column for column in possible if _place(column)[0] < len(_OTHER_PARTIES)]
    return sorted(known, key=_place) or _shaped_like_people(possible)


def _shaped_like_people(columns: list[Profile]) -> list[Profile]:
    shaped = [c for c in columns if c.shape is not None and not (c.is_date and c.is_sorted)]
    return [c for c in shaped if not (c.names_other_things or c.is_measure)]


def _place(column: Profile) -> tuple[int, bool, bool]:
    words = {*words_of(column.header)}
    plain = listed("headers.beside").union(*map(listed, _OTHER_PARTIES), listed("parties.beside"))
    is_plain = words <= plain and not has_word(column.header, "parties.owners")
    fits = [
        has_word(column.header, _OTHER_PARTIES[0]) and not column.names_other_things,
        *(is_plain and has_word(column.header, name) for name in _OTHER_PARTIES[1:]),
        True,
    ]
    return fits.index(True), 2 * len(column.values) < len(column.raw), "code" in words


def _owners(free: list[Profile], other: Profile) -> Profile | None:
    """Beside club_involved_name, club_name; or else a header such as subscriber or account."""
    its_words, ranks = {*words_of(other.header)}, ranked("parties.owners")

    def rank(column: Profile) -> tuple[int, int]:
        words = words_of(column.header)
        known = [ranks[word] for word in (*words, "".join(words)) if word in ranks]
        return -len(its_words & {*words}), min(known, default=len(ranks)) + len(words)

    def is_named(column: Profile) -> bool:
        words = {*words_of(column.header)}
        is_mirror = words == its_words - listed("parties.others") and words - listed(
            "headers.beside"
        )
        return bool(is_mirror) or has_word(column.header, "parties.owners")

    possible = (
        column
        for column in free
        if column is not other
        and 2 * len(column.values) > len(column.raw)
        and is_named(column)
        and not (column.is_measure or column.names_other_things)
        and not has_word(column.header, "parties.others")
        and not _is_the_same(column, other)
    )
    return min(possible, key=rank, default=None)


def _may_be_owners(column: Profile, other: Profile) -> bool:
    """Under an unknown header, they are spelled as the others are."""
    is_alike = column.shape is not None and column.shape == other.shape
    is_known = column.names_other_things or _place(column)[0] < len(_OTHER_PARTIES)
    is_possible = all(column.raw) and not (column.is_measure or column.is_unique or is_known)
    return column is not other and is_alike and is_possible and not _is_the_same(column, other)


def _is_the_same(column: Profile, other: Profile) -> bool:
    """A statement may give the other party's account beside their name."""
    return column.distinct > 1 and column.follows(other, 1) and other.follows(column, 1)


def _has_told_pair(free: list[Profile]) -> bool:
    named = named_pair(free, {})
    return named is not None and is_told(named.source.header, named.target.header)


def _has_sound_pair(free: list[Profile]) -> bool:
    pairs = ranked_pairs([column for column in free if not column.is_written_date], {})
    return any(p.are_twins or (p.overlap and p.is_backed and not p.doubt) for p in pairs)


def _is_a_chat(free: list[Profile], other: Profile) -> bool:
    """A chat names the sender of outgoing messages too. A phone has a thread for each party."""
    authors = [c for role in ("source", "author") for *_, c in named_columns(free, role)]
    is_signed = any(all(c.raw) and _place(c)[0] >= len(_OTHER_PARTIES) for c in authors)
    threads = (column for column in free if names_conversation(column.header))
    return is_signed or any(c is other or not _is_the_same(c, other) for c in threads)


def _whose_log(
    table: Table, others: list[Profile], way: Way, free: list[Profile]
) -> NetExplorerError:
    time = next((column.raw for column in free if column.is_written_date), None)
    offers = []
    for other in others:
        for inward in way.inwards:
            turning, name = way.turning(table, inward), shorten(table.columns[other.at], 30)
            ends = [OWNER] * len(other.raw), other.raw
            offers.append(
                Offer(
                    f"The other party is in {name}, and {turning.rows} come in",
                    {"owner": OWNER, "target": as_option(table, other.at)}
                    | way.options(table, inward),
                    arrows(table, ends, time, turning),
                )
            )
    return question(
        f"{table.file.name} looks like the log of one phone, mailbox or account: its rows come in "
        f"or go out, and name only the other party. Its owner can be one node, called {OWNER!r} or "
        "as you like. Choose the reading whose rows look right.",
        offers,
        about=("owner", "target", "direction"),
    )
