"""A table without recipients: whether it is one, and who wrote each message."""

import re

from netexplorer.reading.columns.headers import named_columns
from netexplorer.reading.columns.link_columns import link_columns
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.questions import no_people, offer, offers_of, question
from netexplorer.reading.columns.roles import Reading
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.formats.table import Table
from netexplorer.reading.values.looks import mostly
from netexplorer.reading.vocabulary.headers import (
    direction_of,
    names_conversation,
    names_person,
    names_reply,
)


def is_conversation(
    ranked: list[Candidate], sure: Candidate | None, free: list[Profile], fixed: dict[str, Profile]
) -> bool:
    """Whether the rows have an author, but no column that is surely a recipient."""
    if "target" in fixed or (sure and (sure.is_backed or sure.are_twins)):
        return False
    authors = [fixed["source"]] if fixed else author_candidates(free)
    if len(authors) != 1:
        return not ranked and len(authors) > 1
    roles = link_columns([c for c in free if c is not authors[0]], authors[0], {})
    if sure:
        has_links = bool(roles.keys() & {"reply_to", "replied_author", "conversation"})
        return has_links and sure.overlap < 0.3
    is_named = bool(named_columns(authors, "source") or named_columns(authors, "author"))
    has_rivals = any(pair.is_backed and not pair.doubt for pair in ranked)
    return not has_rivals and (bool(roles) or (is_named and not ranked))


def read_conversation(
    table: Table,
    free: list[Profile],
    fixed: dict[str, Profile],
    times: list[Profile],
    pairs: list[Candidate],
) -> Reading:
    """Of the `pairs`, those that could give the author a recipient are offered beside the links."""
    authors = [fixed["source"]] if "source" in fixed else author_candidates(free)
    if not authors or not (times := [column for column in times if [column] != authors]):
        raise no_people(table)
    if len(authors) > 1 or len(times) > 1:
        raise question(
            f"{table.file.name} names no recipients, and it is unclear who wrote each message "
            "or when. Choose the reading whose rows look right.",
            [offer(table, source=a, time=time) for a in authors for time in times if time is not a],
        )
    [author], [time] = authors, times
    partners = (c for p in pairs if author in p.columns for c in p.columns if c is not author)
    rivals = [pair for other in partners if _may_be_recipient(pair := Candidate(author, other))]
    return Reading(
        {"source": author, "time": time},
        is_guessed=not (author.header or "source" in fixed),
        offers=tuple(offers_of(table, rivals[:2], times)),
    )


def _may_be_recipient(pair: Candidate) -> bool:
    other = pair.target
    describes_author = (  # as user.name does user.id
        not pair.overlap
        and all(names_person(column.header) for column in pair.columns)
        and other.follows(pair.source, 0)
    )
    if pair.is_far_fetched or describes_author or names_reply(other.header):
        return False
    # A chat's name is a recipient only to whoever wants people linked to chats.
    is_chat = names_conversation(other.header) and other.distinct > 5
    return not pair.doubt or pair.looks_alike or is_chat


def author_candidates(free: list[Profile]) -> list[Profile]:
    """One column if a header or the values leave no other, and else each that could be."""
    free = [c for c in free if c.values and not names_reply(c.header)]
    by_header = [c for role in ("source", "author") for *_, c in named_columns(free, role)]
    by_header = [column for column in by_header if not column.is_ip_address] or by_header
    # A tweet's "source" is the program that sent it.
    if named := sorted(by_header, key=lambda column: column.header.lower() == "source"):
        ids = max(named[:3], key=lambda column: column.distinct * named[0].follows(column, 1))
        ids = ids if ids.distinct > named[0].distinct and not ids.is_unique else named[0]
        alike = (c for c in named if not c.is_number and c.follows(ids, 1) and ids.follows(c, 1))
        # Replies and mentions name people by their handle.
        return [min(alike, key=lambda c: mostly(lambda v: " " in v, c.values), default=ids)]
    unnamed = [
        column
        for column in free
        if column.distinct > 1
        and not (column.is_measure or column.is_text or column.is_unique)
        and not (column.names_other_things or names_conversation(column.header))
        and direction_of(column.header) != "target"
    ]
    texts = (text for column in free if column.is_text for text in column.values)
    handles = {handle for text in texts for handle in re.findall(r"\B@(\w+)", text[:1_000])}
    return [column for column in unnamed if len(handles & column.uses.keys()) > 1] or unnamed
