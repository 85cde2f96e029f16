"""From the signals to a reading of a table: who, to whom and when. What is in doubt is asked."""

import re
from dataclasses import dataclass

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.conversation import is_conversation, read_conversation
from netexplorer.reading.columns.doubts import Contest, belies_its_headers
from netexplorer.reading.columns.headers import named_pair
from netexplorer.reading.columns.moments import is_backed_as_time, time_candidates
from netexplorer.reading.columns.profile import Profile, worth_judging
from netexplorer.reading.columns.questions import (
    no_people,
    no_times,
    offers_of,
    question,
)
from netexplorer.reading.columns.ranking import ranked_pairs
from netexplorer.reading.columns.roles import Reading
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.formats.table import Table
from netexplorer.reading.vocabulary.headers import (
    date_part,
    names_clock,
    names_later_change,
    names_reply,
)

_CROWD = 20


@dataclass(frozen=True)
class _People:
    ranked: list[Candidate]
    doubt: str = ""  # why the first is not clearly the best
    is_named: bool = False  # by the user or by the headers

    @property
    def sure(self) -> Candidate | None:
        return self.ranked[0] if self.ranked and not self.doubt else None


def judge(
    table: Table, free: list[Profile], stated: dict[str, Profile], links: tuple[str, ...]
) -> Reading:
    """`links` are those that the user asked for, if any."""
    fixed = {role: column for role, column in stated.items() if role in ("source", "target")}
    free = _without_hosts(free)
    wants_recipient = not links or "recipient" in links
    named = named_pair(free, fixed) if wants_recipient else None
    rest = worth_judging([c for c in free if not (named and c in named.columns)])
    times = [stated["time"]] if "time" in stated else time_candidates(table, rest)
    if not times:
        raise no_times(table)
    # Phone numbers can pass for times, so those that are not the only candidate stay in.
    others = [column for column in rest if [column] != times and _may_be_people(column, table)]
    if not wants_recipient:
        return read_conversation(table, others, fixed, times, [])
    people = _named_people(named, others, fixed) if named else _guessed_people(others, fixed)
    if not (named or links) and is_conversation(people.ranked, people.sure, others, fixed):
        return read_conversation(table, others, fixed, times, ranked_pairs(others, fixed))
    if not people.ranked or (table.is_ragged and not (named or fixed or _are_names(people))):
        raise no_people(table)
    if len(free) + len(stated) == 3 and _is_a_forum(people.ranked[0]):
        people = _People(people.ranked[:1], is_named=True)  # there is nothing else to offer
    return _decide(table, people, times, others, [*free, *fixed.values()], "time" in stated)


def _decide(
    table: Table,
    people: _People,
    times: list[Profile],
    others: list[Profile],
    columns: list[Profile],
    is_time_stated: bool,
) -> Reading:
    """The best reading is taken if neither its people nor its time are in doubt."""
    best = people.ranked[0]
    if people.sure and (people.is_named or best.is_backed):
        times = [column for column in times if column not in best.columns] or times
    if not (is_time_stated or is_backed_as_time(times[0], best, columns)):
        cause = "It seems to have no times: its numbers may be weights, ratings or row numbers"
        raise _ask(table, cause, people, _with_other_numbers(table, times, others, best))
    if people.doubt:
        raise _ask(table, f"Its sender and recipient are in doubt: {people.doubt}", people, times)
    if len(times) > 1 or times[0] in best.columns:
        raise _ask(table, "Several of its columns could be the time", people, times)
    roles = {"source": best.source, "target": best.target, "time": times[0]}
    return Reading(roles) if people.is_named else Reading(roles, True, _caution(best))


def _ask(table: Table, cause: str, people: _People, times: list[Profile]) -> NetExplorerError:
    best, *others = people.ranked
    if people.doubt:  # only a few are offered, and decoys that share values would crowd them
        alike = sorted(
            (pair for pair in others if pair.looks_alike),
            key=lambda pair: (pair.loops > 0, -pair.resemblance),
        )[:2]
        others = [*alike, *(pair for pair in others if pair not in alike)]
    pairs = [best] if people.sure and best.is_backed else [best, *others]
    if not (offers := offers_of(table, pairs, times)):
        return no_people(table)
    return question(
        f"{table.file.name} can be read in more than one way. {cause}. Choose the reading whose "
        "rows look right.",
        offers,
    )


def _named_people(named: Candidate, others: list[Profile], fixed: dict[str, Profile]) -> _People:
    if not belies_its_headers(named, others, [*fixed.values()]):
        return _People([named], is_named=True)
    columns = sorted({*others, *named.columns} - {*fixed.values()}, key=lambda column: column.at)
    return _People(ranked_pairs(columns, fixed), "the headers and the values disagree")


def _guessed_people(others: list[Profile], fixed: dict[str, Profile]) -> _People:
    columns = [column for column in others if not _is_for_links(column)]
    ranked = ranked_pairs(columns, fixed)
    if ranked and ranked[0].are_plain_opposites:
        return _People(ranked[:1], is_named=True)
    return _People(ranked, Contest(ranked[0], ranked[1:], columns).doubt if ranked else "")


def _without_hosts(free: list[Profile]) -> list[Profile]:
    """Beside two columns of phone numbers, IP addresses only say how a call travelled."""
    if sum(column.is_phone_number for column in free) < 2:
        return free
    return [column for column in free if not column.is_ip_address]


def _may_be_people(column: Profile, table: Table) -> bool:
    header = column.header
    is_part_of_the_time = column.is_number and (date_part(header) or names_clock(header))
    is_in_a_sentence = table.is_ragged and column.at >= 3
    return not (is_part_of_the_time or is_in_a_sentence or names_later_change(header))


def _is_for_links(column: Profile) -> bool:
    return names_reply(column.header) or bool(re.search(r"(?i)mention|^root_?id", column.header))


def _are_names(people: _People) -> bool:
    """In lines that were cut at spaces, the second may be the first word of what was said."""
    return bool(people.ranked[0].overlap or people.ranked[0].are_alike)


def _is_a_forum(pair: Candidate) -> bool:
    """There, many comments are on one's own post. Categories would be few."""
    is_crowd = min(column.distinct for column in pair.columns) > _CROWD
    return is_crowd and pair.has_many_loops and not pair.is_far_fetched


def _with_other_numbers(
    table: Table, times: list[Profile], others: list[Profile], people: Candidate
) -> list[Profile]:
    if times[0].distinct == 1 or (times[0].counts_rows and times[0].header):
        raise no_times(table)
    numbers = [c for c in others if c.is_number and c.distinct > 1 and c not in people.columns]
    return times + [c for c in numbers if not (c.names_other_things or c.counts_rows)]


def _caution(pair: Candidate) -> str:
    """What a guess could not be checked against."""
    if pair.may_be_numbered_apart:
        return (
            "Senders and recipients with the same number count as one node, but they look like two "
            "kinds, such as users and films. If so, name the columns user_id and item_id."
        )
    if pair.overlap or pair.are_twins or len(pair.source.values) < 8:
        return ""
    return (
        "No header names the sender and the recipient, and the two columns that were taken have "
        "no name in common. That is right only for two kinds, such as buyers and shops."
    )
