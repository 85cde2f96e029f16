"""Who is who in one WhatsApp chat. Its text marks neither groups nor all service lines."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from netexplorer.reading.formats.text import Text
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.sources.chats import ASSISTANT
from netexplorer.reading.sources.same_chats import plain_title
from netexplorer.reading.sources.whatsapp_lines import FORMS, plain

_MARK = "\u200e"
_QUOTES = re.compile(r'["“”„«»]')
# In any language, the line that tells who made a group quotes its name.
_QUOTED_NAME = re.compile(r'["“”„«「].{1,200}["“”»」]')
_ENCRYPTION = re.compile(
    r"(?i)(?=.{60}).{0,90}(end-to-end|ende-zu-ende|extremo a extremo|ponta a ponta|bout en bout)"
)
_GROUP_EVENT = re.compile(
    r"(?i)\b(added|removed|left|joined|subject|groups?|gruppe|hinzugefügt|grupo|añadió|añadiste"
    r"|adicionou|groupe|ajouté|gruppo|aggiunto|groep|toegevoegd|grup\w*|групп\w*)\b"
)
# What stands before a colon in a service line, where a name would.
_SENTENCE = re.compile(
    r"(?i)\b(changed (the|this|to|their)|added you|created (the )?(group|community)|pinned a"
    r"|hat (den|die|das|dich)|hast (den|die|das)|cambió|cambiaste|te añadió|mudou|alterou"
    r"|a (changé|modifié|créé)|ha (cambiato|modificato))\b"
)
# On iOS these begin with the mark of a service line, but someone sent them.
_SENT = re.compile(
    r"<.*>|omitted$|https?://|^[^:]{1,20}:$|message was deleted|deleted this message"
)
_MISSED_CALLS = ("Missed voice call", "Missed video call")  # Android writes them as messages
_REST_OF_NAME = re.compile(r"([^:\n\u200e]{1,30}):(?: |$)")
_MESSAGES_THAT_SHOW_A_NAME = 3
_MOST_OPENINGS = 200  # of one writer's messages; the rest of a name does not vary so much
_TITLE = re.compile(
    r"(?i)whatsapp(?:[ -]chat)? (?:with|mit|con|com|avec|met|-) ([^/]+?)(?: ?\(\d+\))?"
    r"(?:\.txt|(?:\.zip)?/_chat\.txt)$"
)


class Line(NamedTuple):
    number: int
    date: str
    clock: str
    author: str  # empty if the line names none
    text: str
    is_marked: bool  # by iOS, as a service line


class Chat:
    def __init__(self, text: Text, form: re.Pattern[str]) -> None:
        self.text, self._form = text, form
        self._is_ios = FORMS[form] != "Android"
        self.dates: set[str] = set()
        self.writers: set[str] = set()
        self.is_group = False
        self.notices = [*text.notices]
        self.title = ""
        self._colon_names: list[str] = []
        self._openings: defaultdict[str, Counter[str]] = defaultdict(Counter)
        partner = self._survey()
        if names := _names_with_colon(self._openings):
            self._colon_names, self.writers = names, set()
            self.notices = [*text.notices, _colon_notice(names[0])]
            partner = self._survey()
        self.members = frozenset((self.writers | {partner}) - {""})

    def lines(self, pasted: list[int] | None = None) -> Iterator[Line]:
        """Only the first line's form opens a message: others were pasted into one, and
        their numbers go into `pasted`."""
        opening: Line | None = None
        more: list[str] = []
        for number, line in self.text.lines():
            if not (found := self._form.match(line)):
                more += [line] if "@" in line and len(more) < 1_000 else []
                if pasted is not None and _may_open_a_message(line):
                    pasted.append(number)
                continue
            if opening:
                yield opening._replace(text="\n".join([opening.text, *more])) if more else opening
            opening, more = self._line(number, found, line[found.end() :].rstrip("\n")), []
        if opening:
            yield opening._replace(text="\n".join([opening.text, *more]))

    def _line(self, number: int, found: re.Match[str], rest: str) -> Line:
        author, colon, text = rest.partition(": ")
        if self._colon_names and (whole := self._whole_name(rest, len(author))):
            author, colon, text = whole
        if not colon:  # an empty message may have lost its last space
            author, text = (rest[:-1], "") if rest.endswith(":") else ("", rest)
        has_mark = text.startswith(_MARK) and _MARK not in found["marks"]
        is_marked = self._is_ios and (
            not _SENT.search(plain(text[:200])) if has_mark else _is_about_member(author, text)
        )
        return Line(number, found["date"], found["clock"], plain(author), text, is_marked)

    def _whole_name(self, rest: str, colon_at: int) -> tuple[str, str, str] | None:
        """Where the first colon lies within a name: the line's author, if any, and its text."""
        before, after = plain(rest[:colon_at]), rest[colon_at + 2 :]
        for name in self._colon_names:
            first, _, second = name.partition(": ")
            if before.endswith(first) and after.startswith(second):
                is_author = before == first and after[len(second) :].startswith(":")
                return (name, ": ", after[len(second) + 2 :]) if is_author else ("", ": ", rest)
        return None

    def _survey(self) -> str:
        """Fills in the writers. Returns the other person of a chat of two, if they are silent."""
        heading = None  # iOS opens with a notice under the name of the chat
        pasted: list[int] = []
        events: set[str] = set()
        first_lines: list[Line] = []
        at = 0
        for at, line in enumerate(self.lines(pasted)):
            self.dates.add(line.date)
            is_opening = self._is_notice(line) or (at == 0 and line.is_marked)
            if is_opening and line.author and not heading:
                heading = line
            if line.author and not (line.is_marked or is_opening):
                self._note_message(line)
            elif _GROUP_EVENT.search(line.text[:300]):
                events.add(line.text[:300])
            if at < 3:
                first_lines.append(line)
        if len(pasted) > 5 + at / 10:
            self.notices.append(_pasted_notice(self.text, pasted))
        sentences = {name for name in self.writers if _is_sentence(name, self.writers)}
        self.writers -= {*sentences, ASSISTANT}
        self.is_group = self._tells_of_group(events | sentences, first_lines)
        if heading:
            self.is_group |= len(self.writers - {heading.author}) > 1
            if self.is_group and not heading.is_marked:  # a copy that has lost its marks
                self.writers.discard(heading.author)
        named = _TITLE.search(self.text.file.name)
        self.title = title = heading.author if heading else plain(named[1]) if named else ""
        if not title or any(_is_alike(title, name) for name in self.writers):
            return ""
        self.is_group |= len(self.writers) > 1
        return "" if self.is_group else title

    def _note_message(self, line: Line) -> None:
        self.writers.add(line.author)
        if len(openings := self._openings[line.author]) < _MOST_OPENINGS:
            more = _REST_OF_NAME.match(line.text)
            openings[more[0].rstrip() if more else line.text[:40]] += 1

    def _tells_of_group(self, events: set[str], first_lines: list[Line]) -> bool:
        """Not by a writer's name, as in `Ben "Bo" Tennis Group is a contact`."""
        signs = (_GROUP_EVENT, _QUOTES)
        names = [name for name in self.writers if any(sign.search(name) for sign in signs)][:10]

        def unnamed(text: str) -> str:
            for name in names:
                text = text.replace(name, "someone")
            return text

        return any(_GROUP_EVENT.search(unnamed(text)) for text in events) or any(
            _quotes_a_group(line._replace(text=unnamed(line.text))) for line in first_lines
        )

    def _is_notice(self, line: Line) -> bool:
        return line.number < 20 and bool(_ENCRYPTION.match(line.text))

    def is_service(self, line: Line) -> bool:
        is_unwritten = line.is_marked or line.text in _MISSED_CALLS or self._is_notice(line)
        return is_unwritten or line.author not in self.writers


def _is_about_member(author: str, text: str) -> bool:
    """iOS writes who came or went under that one's name, and a copy may have lost the mark."""
    return bool(author) and (
        text.endswith((f" added {author}", f" removed {author}"))
        or text == f"{author} left"
        or text.startswith(f"{author} joined using ")
    )


def _names_with_colon(openings: dict[str, Counter[str]]) -> list[str]:
    """As in `Work: Ben`. All that `Work` seems to write then begins with the rest of a name, and
    a colon unless it is a service line."""
    names = []
    for first, counts in openings.items():
        rests = {text[:-1]: n for text, n in counts.items() if _REST_OF_NAME.fullmatch(text)}
        messages = sum(rests.values())
        is_steady = messages >= max(_MESSAGES_THAT_SHOW_A_NAME, 2 * len(rests))
        if is_steady and all(text.startswith(tuple(rests)) for text in counts):
            names += [f"{first}: {rest}" for rest in rests]
    return sorted(names, key=lambda name: (-len(name), name))[:100]


def _colon_notice(name: str) -> Notice:
    first = name.partition(": ")[0]
    return Notice(
        f"{shorten(name)!r} was taken for one name, as every message of {shorten(first)!r} goes on "
        "in such a way."
    )


def _quotes_a_group(line: Line) -> bool:
    """A colon in the group's name makes the words before it look like an author."""
    is_cut = len(line.author.split()) > 1 and len(_QUOTES.findall(line.author)) % 2 == 1
    words = f"{line.author}: {line.text[:300]}"
    return (is_cut or not line.author) and bool(_QUOTED_NAME.search(words))


def _may_open_a_message(line: str) -> bool:
    return ": " in line and any(form.match(line) for form in FORMS)


def _pasted_notice(text: Text, lines: list[int]) -> Notice:
    return Notice(
        f"{len(lines):,} lines of {text.file.name}, from line {lines[0]:,}, look like messages "
        "from another phone, and were taken as pasted text. Give each chat as a file of its own."
    )


def _is_sentence(name: str, names: set[str]) -> bool:
    """As in `Ada changed the subject to "Club: 2024"`."""
    words, quotes = name.split(), len(_QUOTES.findall(name))
    if len(words) < 3:
        return False
    openings = (" ".join(words[:end]) for end in range(1, min(len(words) - 3, 6)))
    return (
        quotes % 2 == 1
        or len(name) > 100
        or bool(_SENTENCE.search(name))
        or (sum(map(str.islower, words)) >= 4 and not names.isdisjoint(openings))
    )


def _is_alike(title: str, name: str) -> bool:
    one, other = plain_title(title), plain_title(name)
    return one in other or other in one
