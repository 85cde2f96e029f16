"""Judging whole readings of a table: who, to whom and when. A guess is backed, or it is asked."""

import re
from dataclasses import dataclass

from netexplorer.reading.columns.best_pair import Verdict, judge_pairs
from netexplorer.reading.columns.conversation import author_candidates, link_columns
from netexplorer.reading.columns.direction import lacks_its_owner
from netexplorer.reading.columns.headers import named_columns, named_pair
from netexplorer.reading.columns.moments import is_backed_as_time, time_candidates
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.profile import Profile, worth_judging
from netexplorer.reading.columns.questions import (
    MOST_OFFERS,
    no_owner,
    no_people,
    no_times,
    offer,
    question,
)
from netexplorer.reading.columns.roles import Offer
from netexplorer.reading.formats.table import Table
from netexplorer.reading.vocabulary.headers import (
    date_part,
    is_copy_header,
    names_clock,
    names_conversation,
    names_later_change,
    names_person,
    names_reply,
)


@dataclass(frozen=True)
class Reading:
    roles: dict[str, Profile]  # without a target if the rows must be linked
    is_guessed: bool = False
    doubt: str = ""
    offers: tuple[Offer, ...] = ()  # other readings, for when the user is asked about the links


def judge(
    table: Table, free: list[Profile], stated: dict[str, Profile], links: tuple[str, ...]
) -> Reading:
    """`links` are those that the user asked for, if any."""
    fixed: dict[str, Profile] = {
        role: stated[role] for role in ("source", "target") if role in stated
    }
    wants_recipient = not links or "recipient" in links
    by_header = named_pair(free, fixed) if wants_recipient else None
    rest = worth_judging([c for c in free if not (by_header and c in by_header.columns)])
    times = [stated["time"]] if "time" in stated else time_candidates(table, rest)
    if not times:
        raise no_times(table)
    # Phone numbers can pass for times, so those that are not the only candidate stay in.
    others = [c for c in rest if [c] != times and not _is_part_of_the_time(c)]
    others = [column for column in others if not names_later_change(column.header)]
    if table.is_ragged:  # the words of a sentence are no columns
        others = [column for column in others if column.at < 3]
    if not wants_recipient:
        return _conversation(table, others, fixed, times, [])

    if by_header and (len(fixed) == 2 or not _contradicts(by_header, others, fixed)):
        verdict = Verdict(by_header, [by_header])
    elif by_header:
        ranked = judge_pairs(
            [c for c in free if c in others or c in by_header.columns], fixed
        ).ranked
        verdict = Verdict(None, ranked, "the headers and the values disagree")
    else:
        verdict = judge_pairs([c for c in others if not _is_for_links(c)], fixed)
        is_unbacked = not any(pair.is_backed or pair.are_twins for pair in verdict.ranked)
        if is_unbacked and not (fixed or verdict.sure) and lacks_its_owner(others):
            raise no_owner(table)
        if not links and _is_conversation(verdict, others, fixed):
            pairs = judge_pairs(others, fixed).ranked
            return _conversation(table, others, fixed, times, pairs)
    if not verdict.ranked:
        raise no_people(table)

    best = verdict.ranked[0]
    if table.is_ragged and not (by_header or fixed or best.overlap or best.are_alike):
        raise no_people(table)  # the second is the first word of what was said
    if len(free) + len(stated) == 3 and _writes_to_itself(best):
        verdict, by_header = Verdict(best, [best]), best  # there is nothing else to offer
    if verdict.sure and (by_header or best.is_backed):
        times = [column for column in times if column not in best.columns] or times
    everything = [*free, *fixed.values()]
    is_timed = "time" in stated or is_backed_as_time(times[0], best, everything)
    if verdict.sure and is_timed and len(times) == 1 and times[0] not in best.columns:
        roles = {"source": best.source, "target": best.target, "time": times[0]}
        return Reading(roles, not by_header, "" if by_header else _doubt(best))
    if not is_timed:
        numbers = [c for c in others if c.is_number and c.distinct > 1 and c not in best.columns]
        times += [c for c in numbers if not (c.names_other_things or c.counts_rows)]
        if times[0].distinct == 1 or (times[0].counts_rows and times[0].header):
            raise no_times(table)
        cause = "It seems to have no times: its numbers may be weights, ratings or row numbers"
    elif verdict.sure:
        cause = "Several of its columns could be the time"
    else:
        cause = f"Its sender and recipient are in doubt: {verdict.cause}"
    pairs = verdict.ranked[: 1 if verdict.sure and best.is_backed else MOST_OFFERS]
    offers = _offers(table, pairs, sorted(times, key=lambda column: not column.is_sorted)[:4])
    if not offers:
        raise no_people(table)
    raise question(
        f"{table.file.name} can be read in more than one way. {cause}. Choose the reading whose "
        "rows look right.",
        offers,
    )


def _writes_to_itself(pair: Pair) -> bool:
    """On forums, many comments are on one's own post. Categories would be few."""
    is_crowd = min(column.distinct for column in pair.columns) > 20
    return is_crowd and pair.has_many_loops and not pair.is_far_fetched


def _offers(table: Table, pairs: list[Pair], times: list[Profile]) -> list[Offer]:
    # Where some pair is in no doubt, one with an id or with many loops is only noise.
    has_sound = any(not pair.doubt for pair in pairs)
    return [
        offer(table, source=pair.source, target=pair.target, time=time)
        for pair in pairs
        if not (pair.is_far_fetched and (has_sound or pair is not pairs[0]))
        for time in times
        if time not in pair.columns
    ]


def _is_part_of_the_time(column: Profile) -> bool:
    return column.is_number and bool(date_part(column.header) or names_clock(column.header))


def _is_for_links(column: Profile) -> bool:
    return names_reply(column.header) or bool(re.search(r"(?i)mention|^root_?id", column.header))


def _contradicts(named: Pair, others: list[Profile], fixed: dict[str, Profile]) -> bool:
    """A column called "source" may name a program, and one called "a" anything."""
    if named.overlap > 0.05 or len(named.source.values) < 8:
        return False
    guessed = [column for column in named.columns if column not in fixed.values()]
    if any(column.is_text and not named.are_twins for column in guessed):
        return True
    others = [
        c
        for c in others
        if not (is_copy_header(c.header, named.target.header) or names_reply(c.header))
    ]
    return any(
        (pair := Pair(kept, other)).is_backed
        and pair.overlap > 0.5
        and not (pair.fault or pair.doubt)
        for kept, dropped in (named.columns, named.columns[::-1])
        if dropped in guessed and dropped.distinct <= 10
        for other in others[:14]
    )


def _is_conversation(verdict: Verdict, others: list[Profile], fixed: dict[str, Profile]) -> bool:
    """Whether the rows have an author, but no column that is surely a recipient."""
    if "target" in fixed or (verdict.sure and (verdict.sure.is_backed or verdict.sure.are_twins)):
        return False
    authors = [fixed["source"]] if fixed else author_candidates(others)
    if len(authors) != 1:
        return not verdict.ranked and len(authors) > 1
    roles = link_columns([c for c in others if c is not authors[0]], authors[0], {})
    if verdict.sure:
        return (
            bool(roles.keys() & {"reply_to", "replied_author", "conversation"})
            and verdict.sure.overlap < 0.3
        )
    is_named = bool(named_columns(authors, "source") or named_columns(authors, "author"))
    has_rivals = any(pair.is_backed and not pair.doubt for pair in verdict.ranked)
    return not has_rivals and (bool(roles) or (is_named and not verdict.ranked))


def _conversation(
    table: Table,
    others: list[Profile],
    fixed: dict[str, Profile],
    times: list[Profile],
    pairs: list[Pair],
) -> Reading:
    authors = [fixed["source"]] if "source" in fixed else author_candidates(others)
    if not authors or not (times := [column for column in times if [column] != authors]):
        raise no_people(table)
    if len(authors) > 1 or len(times) > 1:
        raise question(
            f"{table.file.name} names no recipients, and it is unclear who wrote each message "
            "or when. Choose the reading whose rows look right.",
            [
                offer(table, source=author, time=time)
                for author in authors
                for time in times
                if time is not author
            ],
        )
    [author], [time] = authors, times
    # A chat's name is a recipient only to whoever wants people linked to chats.
    rivals = [
        Pair(author, other)
        for pair in pairs
        if author in pair.columns
        for other in pair.columns
        if other is not author
    ]
    rivals = [
        pair for pair in rivals if not (pair.is_far_fetched or names_reply(pair.target.header))
    ]
    rivals = [
        pair
        for pair in rivals
        if not pair.doubt
        or pair.looks_alike
        or (names_conversation(pair.target.header) and pair.target.distinct > 5)
    ]
    rivals = [pair for pair in rivals if not _describes_author(pair)]
    is_guessed = not (author.header or "source" in fixed)
    return Reading(
        {"source": author, "time": time},
        is_guessed,
        offers=tuple(_offers(table, rivals[:2], times)),
    )


def _describes_author(pair: Pair) -> bool:
    """As user.name does user.id."""
    return (
        not pair.overlap
        and all(names_person(column.header) for column in pair.columns)
        and pair.target.follows(pair.source, 0)
    )


def _doubt(pair: Pair) -> str:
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
