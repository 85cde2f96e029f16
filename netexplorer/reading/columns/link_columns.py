"""The columns that link the messages of a table without recipients."""

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.headers import named_columns
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.report import shorten
from netexplorer.reading.values.ids import listed_ids, message_id
from netexplorer.reading.values.looks import mostly, rough_seconds
from netexplorer.reading.vocabulary.headers import (
    names_answers,
    names_conversation,
    names_person,
    names_posted_thing,
    names_reply,
)


def link_columns(
    free: list[Profile], author: Profile, stated: dict[str, Profile]
) -> dict[str, int]:
    """By role. `stated` has the user's own choices, by option."""
    roles = {role: stated[role] for role in ("conversation",) if role in stated}
    roles |= _reply_columns(free, author, stated)
    named = [column for *_, column in named_columns(free, "conversation")] + [
        column
        for column in free
        if names_posted_thing(column.header)
        and column.distinct < len(column.values)
        and not (column.is_text or column in roles.values())
    ]
    if named:
        roles = {"conversation": named[0]} | roles
    texts = [c for *_, c in named_columns(free, "text")] + [c for c in free if c.is_text]
    texts.sort(
        key=lambda c: not (_has_signs(c) or ("mention" in c.header.lower() and not c.is_text))
    )
    if mentions := stated.get("mentions") or next(iter(texts), None):
        is_list = "mention" in mentions.header.lower() or "mentions" in stated
        is_list = is_list and not (_has_signs(mentions) or mentions.is_text)
        is_count = mentions.is_number and not _share_among(mentions, author) > 0.9
        if "mentions" in stated or not is_count:
            roles["mentioned" if is_list else "text"] = mentions
    return {role: column.at for role, column in roles.items()}


def message_ids(free: list[Profile]) -> Profile | None:
    """Of a table with a row for each recipient. A bare id may as well number the rows."""
    named = (column for *_, column in named_columns(free, "message_id"))
    bare = (c for c in free if c.header.lower() == "id" and c.distinct < len(c.values))
    return next(named, None) or next(bare, None)


def lists_replies(columns: list[Profile], roles: dict[str, int]) -> bool:
    """A parent is older than its reply. Where the times do not tell, the header does."""
    ids, named, time = (columns[roles[role]] for role in ("message_id", "reply_to", "time"))
    moments = dict(zip(map(message_id, ids.raw), rough_seconds(time.raw), strict=True))
    gaps = [
        moments[other] - moments[message_id(own)]
        for own, cell in zip(ids.raw, named.raw, strict=True)
        for other in listed_ids(cell)[:1]
        if other in moments
    ]
    later, earlier = sum(gap > 0 for gap in gaps), sum(gap < 0 for gap in gaps)
    return bool(later > 4 * earlier if later + earlier > 2 else names_answers(named.header))


def _has_signs(column: Profile) -> bool:
    return any(value.startswith("@") or " @" in value for value in column.values)


def _reply_columns(
    free: list[Profile], author: Profile, stated: dict[str, Profile]
) -> dict[str, Profile]:
    """A reply names the message that it answers, or else that message's author."""
    named = [c for c in free if names_reply(c.header)]
    named.sort(key=lambda column: names_answers(column.header))
    replies = [stated["reply_to"]] if "reply_to" in stated else named
    if "message_id" in stated:
        ids = [stated["message_id"]]
        if "reply_to" in stated:
            return {"reply_to": replies[0], "message_id": ids[0]}
    else:
        ids = [c for c in free if c.values and not (c.is_text or c.is_written_date)]
        ids = [c for c in ids if _is_id(c) or (c.is_unique and not c.header)]
    roles: dict[str, Profile] = {}
    for reply in replies:
        is_named = not author.is_number or names_person(reply.header)
        if is_named and _share_among(reply, author) >= 0.2:
            if reply in stated.values() or not names_answers(reply.header):
                roles.setdefault("replied_author", reply)
        elif "reply_to" not in roles and not names_person(reply.header):
            shares = {c: _share_among(reply, c) for c in ids if c is not reply}
            # In a sample of a large log, few parents are found; then the headers must do.
            if shares and (max(shares.values()) > 0 or (len(shares) == 1 and _is_id(reply))):
                roles |= {"reply_to": reply, "message_id": max(shares, key=shares.__getitem__)}
    if "reply_to" in stated and not roles:
        if _share_among(replies[0], author) > 0:
            return {"replied_author": replies[0]}
        raise NetExplorerError(
            f"The replies, such as {shorten(next(iter(replies[0].values), ''))!r}, name neither an "
            "author nor a message of this log. Name the column with each message's own id.",
            about=("message_id",),
        )
    return roles


def _is_id(column: Profile) -> bool:
    is_named = column.header.lower().rstrip("_str").endswith(
        ("id", "no", "number")
    ) or column.header.lower() in ("ts", "name", "msg", "message", "post")
    is_plain = mostly(lambda value: " " not in value, column.values)
    return (
        is_named
        and is_plain
        and (
            names_reply(column.header)
            or not (names_person(column.header) or names_conversation(column.header))
        )
    )


def _share_among(column: Profile, other: Profile) -> float:
    own, known = ({*map(message_id, c.uses)} - {"", "0"} for c in (column, other))
    if names_answers(column.header):
        own = {each for cell in column.values for each in listed_ids(cell)[:20]}
    return len(own & known) / max(len(own), 1)
