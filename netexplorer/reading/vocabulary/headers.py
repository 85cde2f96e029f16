"""What a header says of its column."""

import re
from functools import lru_cache

from netexplorer.reading.vocabulary import SECTIONS, listed, paired, ranked, words_of

# Where a person is a record, the first of these fields names the node.
NAME_KEYS = ("email", "address", "emailAddress", "id", "name")
_QUANTITY = re.compile(r"\b(count|amount|price|latitude|longitude|lat|lng|lon)$|balance")
_LATER_CHANGE = re.compile(
    r"\b(edit|edited|last editor|last activity|updated?|modified|deleted?|deletion|retrieved)\b"
)
_CYCLE = re.compile(r"(day|hour|time) ?of ?(week|day)|weekday")
_NUMBERED_COLUMN = re.compile(r"(?i)(v|x|c|f|col|column|field|var|unnamed)[\W_]*\d+")
_RANKS = {role: ranked(f"roles.{role}") for role in SECTIONS["roles"]}
_BESIDE = ranked("headers.beside")


@lru_cache(maxsize=4096)
def header_rank(header: str, role: str) -> int | None:
    """How well a header fits a role: lower is better, None not at all."""
    words = words_of(header)
    ranks = _RANKS[role]
    if role == "conversation" and words[1:] and words[-1] in ("url", "title"):
        words = words[:-1]
    if "".join(words) in ranks:
        return 100 * ranks["".join(words)]
    named = [ranks[word] for word in words if word in ranks and len(word) > 1]
    beside = [word for word in words if word not in ranks]
    if not named or not all(word in _BESIDE for word in beside):
        return None
    if role in ("time", "end") and {"id", "ids", "node", "name"} & {*beside}:
        return None
    rank = 100 * min(named) + 1 + min(map(_BESIDE.__getitem__, beside), default=0)
    # The day of the week, or when an account was created, is the time only if nothing else is.
    is_aside = {"user", "account", "person"} & {*beside} or _CYCLE.search(" ".join(words))
    return rank + 100 * len(ranks) * bool(role == "time" and is_aside)


def direction_of(header: str) -> str | None:
    """The role source or target, if a word of the header tells which end it is."""
    words = words_of(header)
    ends = [
        role
        for role in ("source", "target")
        # Short words, such as "a" and "de", are mostly just words.
        if any(word in _RANKS[role] and (len(word) > 2 or word == "to") for word in words)
    ]
    return ends[0] if len(ends) == 1 else None


def without_direction(header: str) -> str:
    """Of sender_team and of team_1, team."""
    ends = {*_RANKS["source"], *_RANKS["target"], "1", "2", "b"} - {"de", "do", "da", "van"}
    words = _words_and_numbers(header)
    kept = [word for word in words if word not in ends]
    return " ".join(kept) if 0 < len(kept) < len(words) else header


def shared_words(source: str, target: str) -> str:
    """Of the twins start_lat and end_lat, lat."""
    a, b = _words_and_numbers(source), _words_and_numbers(target)
    return " ".join(x for x, y in zip(a, b, strict=True) if x == y)


@lru_cache(maxsize=1 << 15)
def are_twins(source: str, target: str, only: str = "") -> bool:
    """Whether two headers differ only in a word of direction, as from_team and to_team do.

    `only` names the one list of opposites that counts.
    """
    a, b = _words_and_numbers(source), _words_and_numbers(target)
    match [[x, y] for x, y in zip(a, b, strict=False) if x != y]:
        case [[x, y]] if len(a) == len(b) and not _NUMBERED_COLUMN.fullmatch(source):
            if only:
                return [x, y] in paired(only)
            return [x, y] in (*paired("ends.ordered"), *paired("ends.unordered")) or (
                x in _RANKS["source"] and y in _RANKS["target"]
            )
    return False


def are_plain_opposites(source: str, target: str) -> bool:
    """Twins such as home_team and away_team, whose other words can only name a node."""
    is_plain = are_twins(source, target, "ends.ordered") or are_twins(source, target, "ends.sides")
    return is_plain and {*shared_words(source, target).split()} <= listed("headers.nodes")


def names_trait(header: str) -> bool:
    """A score, an age or a colour is no person, however alike two such columns are."""
    return not listed("headers.traits").isdisjoint(words_of(header)[-1:])


def names_other_things(header: str) -> bool:
    """Whether it names what is no person, as "rating" and "message_id" do, unlike "user_id"."""
    words = [word for word in words_of(header) if word != "str"]
    last = [word for word in words if word != "id"][-1:] or words[-1:]
    return names_trait(header) or (bool(last) and last[0] in listed("headers.other_things"))


def names_quantity(header: str) -> bool:
    return bool(_QUANTITY.search(" ".join(words_of(header))))


def names_later_change(header: str) -> bool:
    """Who edited a row, or when, says nothing of the message itself."""
    return bool(_LATER_CHANGE.search(" ".join(words_of(header))))


def names_posted_thing(header: str) -> bool:
    """What comments are written under."""
    return _stem(header) in listed("headers.posted_things")


def item_kind(source: str, target: str) -> str:
    """Of user_id and movie_id, movie. Empty unless one names people and the other things."""
    is_person = names_person(source) or _stem(source) in ("customer", "client", "visitor")
    return _stem(target) if is_person and _stem(target) in listed("headers.items") else ""


def _stem(header: str) -> str:
    return re.sub(r"(id|no|number|idx)$", "", "".join(words_of(header)))


def names_conversation(header: str) -> bool:
    return header_rank(header, "conversation") is not None


def names_thread(header: str) -> bool:
    """A conversation that one message opens, unlike a channel."""
    return bool(listed("headers.threads") & {*words_of(header)})


def names_reply(header: str) -> bool:
    words = words_of(header)
    is_reply = listed("headers.replies") & {*words} or re.search(
        "(response|responding)to", "".join(words)
    )
    return bool(is_reply or names_answers(header)) and not names_quantity(header)


def names_answers(header: str) -> bool:
    """Whether it may list a message's replies, as reply_ids does, rather than name its parent."""
    words = {*words_of(header)}
    is_parent = words & {"to", "parent", "of", "num", "n", "total"}
    return bool(words & listed("headers.answers")) and not is_parent and words != {"reply", "id"}


def names_person(header: str) -> bool:
    return any(word in _RANKS["author"] or word == "sender" for word in words_of(header))


def hints_at_time(header: str) -> bool:
    return header_rank(header, "time") is not None or any(
        re.search("time|date|zeit|datum|^created?$", word) for word in words_of(header)
    )


def names_end(header: str) -> bool:
    return any(word in _RANKS["end"] for word in words_of(header))


def names_clock(header: str) -> bool:
    return header_rank(header, "clock") is not None


def date_part(header: str) -> str | None:
    word = "".join(words_of(header))
    return next((p for p in SECTIONS["date_parts"] if word in listed(f"date_parts.{p}")), None)


def is_copy_header(header: str, recipients: str) -> bool:
    """Whether a header is Cc or Bcc, alone or with the same other words as the recipients'."""
    words = words_of(header)
    others = {word for word in words if word not in _RANKS["copy"]}
    return len(others) < len(words) and others <= {*words_of(recipients)}


def count_roles(headers: list[str]) -> int:
    """How many of sender, recipient and time these headers name."""
    roles = ("source", "target", "time")
    return sum(any(header_rank(header, role) is not None for header in headers) for role in roles)


def _words_and_numbers(header: str) -> list[str]:
    return re.findall(r"[^\d ]+|\d+", " ".join(words_of(header)))
