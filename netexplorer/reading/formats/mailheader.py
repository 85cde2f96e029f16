"""A mail's header. Addresses are parsed here, as `getaddresses` changes with Python's version."""

import re
from collections import defaultdict
from contextlib import suppress
from email.errors import MessageError
from email.header import decode_header, make_header
from email.utils import parsedate_to_datetime
from functools import lru_cache
from typing import NamedTuple

from netexplorer.reading import limits
from netexplorer.reading.values.clocks import parse_clock, split_clock
from netexplorer.reading.values.dates import readings
from netexplorer.reading.values.recipients import too_many_recipients

_FIELD_LINES = re.compile(r"(?:[A-Za-z][\w.-]{0,80} ?:.*+\n?(?:[ \t]++\S.*+\n?)*+){1,500}")
_TELLING_FIELD = re.compile(
    r"(?im)^(from|to|date|subject|message-id|received|return-path|delivered-to) ?:"
)
_USED_FIELD = re.compile(
    r"(?i)\n(from|to|cc|bcc|date|subject|message-id|in-reply-to|references|reply-to"
    r"|x-(?:folder|origin|original-from|original-sender|gmail-labels|mozilla-draft-info|unsent))"
    r" ?:(.*+(?:\n[ \t].*+)*+)"
)
_TOKEN = re.compile(
    r'"(?P<quoted>(?:[^"\\]|\\.){0,500}+)"(?!@)|<(?P<angle>[^<>]{0,500}+)>'
    r"|\((?P<comment>(?:[^()]|\([^()]{0,200}+\)){0,500}+)\)|(?P<end>[,;]|$)"
    r'|(?P<label>[^\s,;<>()":@\[]*+:)|(?P<word>(?:"[^"]{0,64}+"@)?[^\s,;<>()"]++)'
)
# List archives hide the @ behind "at", in the list's language, or behind a garbled phrase.
_HIDDEN_ADDRESS = re.compile(
    r"(^|<)([^\s<>]{1,99}?)(?:(?: [^\s@]{1,4} |\(a\))(?=[\w-]+\.[\w.-]+(?: \(|>|$))"
    r"| (?:@|m@\S{3}@)\S+ \S+ )"
)
_NOBODY = re.compile(
    r"(?i)^@[^@]*$|:\s*;|^(undisclosed|unlisted)[ ._-]recipients?:?$"
    r"|&(amp|quot|apos|#\d+)$|^=\?[^?]*\?q\?[^?]*$"  # a name, up to a semicolon inside it
)
_BOUNCER = re.compile(r"(?i)^mail.*(deliver|daemon)")
# A route before an address, and comments or needless quotes inside it.
_AROUND_ADDRESS = re.compile(r'^@[^:]{1,200}:|\([^()]{0,200}\)|^"(?=[\w.+-]{1,64}"@)|"(?=@)')
# What Outlook's converters write for an author whose address they do not know.
_NO_ADDRESS = ("", "MAILER-DAEMON")
_COMMENT_AT_SIGN = re.compile(r"(?<=\w) ?\([^()]{0,200}\) ?@ ?|@ ?\([^()]{0,200}\) ?(?=\w)")
_SPACED_MARK = re.compile(r" ?([@.]) ?")
_AMERICAN_ZONE = re.compile(
    r"\b([PMCE])(?:acific|ountain|entral|astern) ([SD])(?:tandard|aylight) Time"
)
_WORD_AFTER_CLOCK = re.compile(r"\d:\d\d ?+(?:[AaPp][Mm]\b)?+[ (\"]*+([A-Za-z][A-Za-z. ]{0,40})")
_ZONE_BEFORE_OFFSET = re.compile(r"\b(?:GMT|UTC?) +(?=[+-]\d{4}\b)")
_MESSAGE_ID = re.compile(r"<([^<>]{1,998})>")
_LONGEST_CACHED = 1_000
_Item = defaultdict[str, list[str]]  # the tokens of one person, by their kind


class Person(NamedTuple):
    address: str
    name: str


def is_header(text: str, start: int = 0) -> bool:
    lines = _FIELD_LINES.match(text, start)
    names = {name.lower() for name in _TELLING_FIELD.findall(lines[0] if lines else "")}
    return len(names) >= 2 and names != {"date", "subject"}


def fields_of(header: str) -> defaultdict[str, list[str]]:
    """The values of the fields that matter, by name in lower case."""
    fields = defaultdict(list)
    for name, value in _USED_FIELD.findall("\n" + header):
        fields[name.lower()].append(" ".join(value.split()))
    return fields


def people(value: str) -> tuple[Person, ...]:
    if value.count("@") > limits.MAX_RECIPIENTS:
        raise too_many_recipients(value)
    return _people(value) if len(value) <= _LONGEST_CACHED else _people.__wrapped__(value)


def author(value: str) -> Person:
    """One person wrote a mail, so without an address a comma is part of the name."""
    if "," in value and not re.search(r'[@<("]', value):
        return Person(_name(value), "")
    return next(iter(people(value)), Person("", ""))


@lru_cache(maxsize=50_000)
def _people(value: str) -> tuple[Person, ...]:
    found: list[Person] = []
    run: list[_Item] = []  # since the last semicolon
    parts: _Item = defaultdict(list)
    value = _COMMENT_AT_SIGN.sub("@", value) if "(" in value else value
    for token in _TOKEN.finditer(value.replace(" @ ", "@") if "<" not in value else value):
        kind = token.lastgroup
        if kind == "label":  # the name of a group
            parts.clear()
        elif kind and kind != "end":
            parts[kind].append(token[kind].strip())
        if parts and (kind == "end" or (kind == "angle" and "@" in token[kind])):
            run.append(parts)
            parts = defaultdict(list)
        if kind == "end" and token[kind] != ",":
            found += _people_in_run(run, is_one=bool(found or token[kind]))
            run = []
    return tuple(person for person in found if not _NOBODY.search(person.address))


def _people_in_run(run: list[_Item], is_one: bool) -> list[Person]:
    """Outlook writes `Lee, Ann; Kim, Bo` for colleagues, and then commas separate nobody."""
    found = [(person, bool(item["angle"])) for item in run for person in _people_in_item(item)]
    # An unquoted `Lee, Ann <ann@x.org>` yields a spurious `Lee`.
    if addressed := [person for person, is_angled in found if is_angled or "@" in person.address]:
        return addressed
    names = [person.address for person, _ in found]
    is_surname_first = (
        len(names) == 2
        and not any(item["quoted"] for item in run)
        and not any(map(str.islower, names))  # logins
        and (is_one or any(" " not in name for name in names))
    )
    return [Person(", ".join(names), "")] if is_surname_first else [person for person, _ in found]


def _people_in_item(parts: _Item) -> list[Person]:
    words, phrase = parts["word"], " ".join(parts["quoted"] + parts["word"])
    bare = [word for word in words if "@" in word[1:-1]]
    angle = "".join(parts["angle"][-1:])
    if "@" in angle:
        return [Person(_plain_address(angle), _name(phrase))]
    is_bounce = bool(angle) and (not phrase or _BOUNCER.match(phrase))
    if not bare and (angle not in _NO_ADDRESS or is_bounce):
        # Exchange's own addresses, /O=CLUB/CN=ANN, come in either case.
        return [Person(angle.upper() if angle.startswith("/") else angle, _name(phrase))]
    name = _name(" ".join(parts["comment"]))
    return [Person(address, name) for address in bare or [_name(phrase)] if address]


def _plain_address(address: str) -> str:
    plain = _AROUND_ADDRESS.sub("", address)
    return _SPACED_MARK.sub(r"\1", plain).strip() if "@" in plain and '"' not in plain else address


def decoded(words: str) -> str:
    """Without the =?utf-8?...?= that carries other alphabets through a header."""
    if "=?" in words and len(words) < _LONGEST_CACHED:
        with suppress(MessageError, LookupError, ValueError):
            return str(make_header(decode_header(words))).encode(errors="replace").decode()
    return words


def _name(phrase: str) -> str:
    return decoded(phrase).replace("\\", "")


def revealed(sender: str) -> str:
    """`ada at example.org` as an address. Any other sender stays as it is."""
    if "@" in sender and " @" not in sender and " m@" not in sender:
        return sender
    return _HIDDEN_ADDRESS.sub(r"\1\2@", sender[:_LONGEST_CACHED], count=1)


def message_ids(values: list[str]) -> list[str]:
    text = "".join(values).replace(" ", "")
    return _MESSAGE_ID.findall(text) or [word for word in values[:1] if word and " " not in word]


def time_of(text: str) -> str:
    """ISO 8601, or as written where a table's cell would be read better."""
    text = _AMERICAN_ZONE.sub(r"\1\2T", text).replace("MET DST", "MEST")
    try:
        moment = parsedate_to_datetime(_ZONE_BEFORE_OFFSET.sub("", text[:200]))
        if moment.year < 200:  # programs that counted on from 99
            moment = moment.replace(year=moment.year + 1900)
    except (ValueError, OverflowError):
        return text
    if moment.tzinfo:
        return moment.isoformat()
    if "-0000" in text:  # UTC, from a sender whose own zone is unknown
        return moment.isoformat() + "Z"
    day, clock = split_clock(text[:200])
    return text if clock and parse_clock(clock) and "" in readings(day) else moment.isoformat()


def unknown_zone(written: str, time: str) -> str:
    """The zone that a mail names, such as IST, if `time_of` could not use it for that `time`."""
    if not (word := _WORD_AFTER_CLOCK.search(written[:200])):
        return ""
    clock = parse_clock(split_clock(time[:200])[1])
    return word[1].strip() if clock and not clock[1] else ""
