"""A layout: which column of a table has which role."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import Column
from netexplorer.reading.report import listing, shorten
from netexplorer.reading.vocabulary.values import ZERO, folded, is_inward, sign_of

# The roles that have an option of the same name.
ROLE_NAMES = {
    "source": "sender",
    "target": "recipient",
    "time": "time",
    "time_of_day": "time of day",
    "count": "count",
    "amount": "amount",
    "until": "end",
    "direction": "direction",
    "message_id": "message id",
    "reply_to": "reply to",
    "conversation": "conversation",
}
_ALL_ROLE_NAMES = ROLE_NAMES | {
    "unit": "its unit",
    "replied_author": "author replied to",
    "mentioned": "mentions",
    "text": "text with mentions",
}
# In place of links: the rows are read to find out which would work, and the user is asked.
UNDECIDED = ("undecided",)


@dataclass(frozen=True)
class Attribute:
    """The columns that describe the sender and the recipient in the same respect."""

    name: str
    source: int | None
    target: int | None


@dataclass(frozen=True)
class Offer:
    """A reading that the user may choose."""

    label: str
    options: Mapping[str, Any]
    preview: list[str]


@dataclass(frozen=True)
class Condition:
    """What one column must hold for a row to count."""

    column: int
    name: str
    wanted: tuple[str, ...]  # any value, if there are none
    unwanted: tuple[str, ...]

    @cached_property
    def _verdicts(self) -> dict[str, bool]:
        wanted = {folded(value): True for value in self.wanted}
        return wanted | {folded(value): False for value in self.unwanted}

    def admits(self, cell: str) -> bool:
        return self._verdicts.get(folded(cell), not self.wanted)

    def __str__(self) -> str:
        parts = ((self.wanted, "is"), (self.unwanted, "is not"))
        said = (f"{verb} {listing(values)}" for values, verb in parts if values)
        return f"{shorten(self.name)} {' and '.join(said)}"


@dataclass(frozen=True)
class Nameless:
    """Which rows lack a party by their nature: those of some kinds or, without a column, all."""

    column: int | None = None
    kinds: tuple[str, ...] = ()  # beside those that the vocabulary knows


@dataclass(frozen=True)
class Turning:
    """Which rows go from the recipient's column to the sender's."""

    column: int
    name: str
    inward: str | None  # values joined by commas; None for those that the vocabulary knows
    is_by_sign: bool = False  # then the values are those of `sign_of`
    examples: tuple[str, ...] = field(default=(), compare=False)  # of the values that turn a row

    def turns(self, cell: str) -> bool:
        return self.turns_way(sign_of(cell) if self.is_by_sign else cell)

    def turns_way(self, way: str) -> bool:
        if self.inward is None:
            return bool(is_inward(way))
        # A value may hold commas itself.
        own, listed = (",".join(map(folded, text.split(","))) for text in (way, self.inward))
        return f",{own}," in f",{listed},"

    @property
    def rows(self) -> str:
        """Those that are turned, in words."""
        name, values = shorten(self.name, 30), (self.inward or "").split(",")
        if self.inward is None:
            return f"rows whose {name} is {listing(self.examples) if self.examples else 'incoming'}"
        if not self.is_by_sign:
            return f"rows whose {name} is {listing(dict.fromkeys(values))}"
        if len(values) > 1 or values == [ZERO]:
            return f"rows with {'no' if ZERO in values else 'an'} amount in {name}"
        return f"rows whose {name} is {values[0]}"


@dataclass(frozen=True)
class Reading:
    """Who, to whom and when."""

    roles: dict[str, Profile]  # without a target if the rows must be linked
    is_guessed: bool = False
    doubt: str = ""
    offers: tuple[Offer, ...] = ()  # other readings, for when the user is asked about the links


@dataclass(frozen=True)
class Layout:
    """Positions from 0."""

    source: int
    time: int
    target: int | None = None
    time_of_day: int | None = None
    count: int | None = None
    amount: int | None = None
    unit: int | None = None  # each amount's currency or measure
    until: int | None = None
    message_id: int | None = None
    reply_to: int | None = None
    conversation: int | None = None
    replied_author: int | None = None
    mentioned: int | None = None  # a list of people
    text: int | None = None
    conditions: tuple[Condition, ...] = ()
    nameless: Nameless | None = None
    turning: Turning | None = None
    other_amount: int | None = None  # where debits and credits have a column each
    ignores_signs: bool = False  # of the amounts, as they only say the direction
    copies: tuple[int, ...] = ()  # more recipients
    date_parts: tuple[int, ...] = ()  # year, month and perhaps day, if each has a column
    attributes: tuple[Attribute, ...] = ()
    links: tuple[str, ...] = ("recipient",)  # as in `Known`
    recipient_prefix: str = ""  # where senders and recipients are numbered apart
    is_guessed: bool = False  # the people were not named by the user, a header or a format
    lists_replies: bool = False  # so that `reply_to` names a message's replies, not its parent
    has_threads: bool = False  # so that a conversation's first author is the one replied to
    doubt: str = ""  # what a guess could not be checked against
    pinned: Mapping[str, Any] = field(default_factory=dict, compare=False)  # the guess, as options
    offers: tuple[Offer, ...] = field(default=(), compare=False)  # if UNDECIDED

    @property
    def direction(self) -> int | None:
        return self.turning.column if self.turning else None

    @property
    def roles(self) -> dict[str, int]:
        return {role: at for role in _ALL_ROLE_NAMES if (at := getattr(self, role)) is not None}

    @property
    def used(self) -> list[int]:
        also = [] if self.other_amount is None else [self.other_amount]
        return [*self.roles.values(), *self.copies, *self.date_parts, *also]

    @property
    def filtered(self) -> list[int]:
        """The columns that decide whether a row counts."""
        kind = self.nameless.column if self.nameless else None
        columns = (*(condition.column for condition in self.conditions), kind)
        return [at for at in dict.fromkeys(columns) if at is not None]

    @property
    def has_replies(self) -> bool:
        return self.has_threads or self.reply_to is not None or self.replied_author is not None

    @property
    def is_conversation(self) -> bool:
        return self.links != ("recipient",) or self.reply_to is not None

    def describe(self, table: Table) -> str:
        parts = [self._describe_columns(table)]
        if self.recipient_prefix:
            parts.append(f"recipients are numbered apart, as in '{self.recipient_prefix}1'")
        if self.turning:
            parts.append(f"{self.turning.rows} go the other way")
        if self.conditions:
            parts.append(f"only rows whose {' and whose '.join(map(str, self.conditions))}")
        return "; ".join(filter(None, parts))

    def _describe_columns(self, table: Table) -> str:
        if table.known and table.known.shown:
            return "Bcc counts too" if self.copies else ""
        columns = {role: [at] for role, at in self.roles.items() if role != "direction"}
        columns.get("target", []).extend(self.copies)
        if self.other_amount is not None:
            columns["amount"].append(self.other_amount)
        columns["time"] = [*self.date_parts] or columns["time"]
        return ", ".join(
            f"{_ALL_ROLE_NAMES[role]} = {' + '.join(shorten(table.columns[at]) for at in places)}"
            for role, places in columns.items()
        )


def free_columns(table: Table, chosen: Mapping[str, int]) -> list[int]:
    return [column for column in range(len(table.columns)) if column not in chosen.values()]


def as_option(table: Table, column: int) -> str | int:
    """How a user would name the column."""
    name = table.columns[column]
    is_plain = name.isprintable() and len(name) < 60 and not name.isdecimal()
    is_own = table.has_header and table.columns.count(name) == 1 and name != f"column {column + 1}"
    return name if is_plain and is_own else column + 1


def find_column(table: Table, wanted: Column) -> int | None:
    if isinstance(wanted, str):
        for names in (table.columns, [name.casefold() for name in table.columns]):
            for spelling in (wanted.strip(), wanted.strip().casefold()):
                if spelling in names:
                    return names.index(spelling)
    text = str(wanted)
    is_position = text.isdecimal() and len(text) < 9 and 1 <= int(text) <= len(table.columns)
    return int(text) - 1 if is_position else None


def require_column(table: Table, role: str, wanted: Column) -> int:
    if (column := find_column(table, wanted)) is not None:
        return column
    raise NetExplorerError(
        f"{table.file.name} has no column {shorten(str(wanted))!r} for the "
        f"{ROLE_NAMES.get(role, role)}. Choose one by name or by position from 1: "
        f"{shorten(', '.join(table.columns), 300)}."
    )
