"""A layout: which column of a table has which role."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import Column
from netexplorer.reading.report import shorten

# The roles that have an option of the same name.
ROLE_NAMES = {
    "source": "sender",
    "target": "recipient",
    "time": "time",
    "time_of_day": "time of day",
    "count": "count",
    "amount": "amount",
    "until": "end",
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
    copies: tuple[int, ...] = ()  # more recipients
    date_parts: tuple[int, ...] = ()  # year, month and perhaps day, if each has a column
    attributes: tuple[Attribute, ...] = ()
    links: tuple[str, ...] = ("recipient",)  # as in `Known`
    recipient_prefix: str = ""  # where senders and recipients are numbered apart
    is_guessed: bool = False  # the people were not named by the user, a header or a format
    has_threads: bool = False  # so that a conversation's first author is the one replied to
    doubt: str = ""  # what a guess could not be checked against
    pinned: Mapping[str, Any] = field(default_factory=dict, compare=False)  # the guess, as options
    offers: tuple[Offer, ...] = field(default=(), compare=False)  # if UNDECIDED

    @property
    def roles(self) -> dict[str, int]:
        return {role: at for role in _ALL_ROLE_NAMES if (at := getattr(self, role)) is not None}

    @property
    def used(self) -> list[int]:
        return [*self.roles.values(), *self.copies, *self.date_parts]

    @property
    def has_replies(self) -> bool:
        return self.has_threads or self.reply_to is not None or self.replied_author is not None

    @property
    def is_conversation(self) -> bool:
        return self.links != ("recipient",) or self.reply_to is not None

    def describe(self, table: Table) -> str:
        if table.known and table.known.shown:
            return "Bcc counts too" if self.copies else ""
        columns = {role: [at] for role, at in self.roles.items()}
        columns.get("target", []).extend(self.copies)
        columns["time"] = [*self.date_parts] or columns["time"]
        apart = f"; recipients are numbered apart, as in '{self.recipient_prefix}1'"
        return ", ".join(
            f"{_ALL_ROLE_NAMES[role]} = {' + '.join(shorten(table.columns[at]) for at in places)}"
            for role, places in columns.items()
        ) + apart * bool(self.recipient_prefix)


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
