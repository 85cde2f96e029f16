"""What a project says beside its rows and its recipe. docs/projects.md describes each entry.

Every release must open every earlier version. An entry that older releases may ignore without a
wrong result needs only a default. For anything else raise VERSION, migrate older documents in
`Manifest.from_json`, and add a fixture beside tests/fixtures/project-v1.netexplorer.
"""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Annotated, Any, TypedDict

import msgspec
from msgspec import Meta

from netexplorer.calendar import Clock
from netexplorer.errors import NetExplorerError
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.options import DATE_ORDERS, DECIMALS, LINKS
from netexplorer.reading.report import shorten
from netexplorer.structure.group_names import SavedGroup, SavedGroupName
from netexplorer.version import __version__

FORMAT = "netexplorer-project"
VERSION = 2
MAX_PARTS = 100_000
# The columns that a part may fill, beside the sender and the time.
OPTIONAL_COLUMNS = (
    "recipient", "end", "count", "message", "reply_to", "conversation", "replied_author",
    "mentioned", "at_names", "amount", "unit",
)  # fmt: skip
# The roles whose columns are remembered. Only the first kind have an option of the same name.
STATED_ROLES = (
    "source", "target", "time", "time_of_day", "count", "message_id", "reply_to", "conversation",
    "amount", "direction",
)  # fmt: skip
JUDGED_ROLES = ("replied_author", "mentioned", "text", "unit")
PINNED_ROLES = (*STATED_ROLES, *JUDGED_ROLES)


def _one_of(names: tuple[str, ...]) -> Meta:
    return Meta(pattern=rf"^({'|'.join(names)})\Z")


@dataclass(frozen=True)
class Part:
    """Rows that fill the same columns and are linked alike."""

    columns: tuple[Annotated[str, _one_of(OPTIONAL_COLUMNS)], ...]
    links: tuple[Annotated[str, _one_of(LINKS)], ...]  # as in a Layout
    threads: bool
    amount_heading: str = field(default="", compare=False)  # it may state their unit


@dataclass(frozen=True)
class Habits:
    """What was worked out about the latest files. A short later one might not show it."""

    date_order: Annotated[str, _one_of(DATE_ORDERS)] | None = None
    decimal: Annotated[str, _one_of(DECIMALS)] | None = None
    header: tuple[str, ...] = ()
    positions: dict[str, int] = field(default_factory=dict)  # from 1, by role

    def __post_init__(self) -> None:
        if not all(0 < at <= len(self.header) for at in self.positions.values()):
            raise ValueError("A column lies outside the header")


@dataclass(frozen=True, eq=False)
class Contents:
    """What is needed to make sense of the cleaned rows."""

    clock: Clock
    parts: Annotated[tuple[Part, ...], Meta(min_length=1, max_length=MAX_PARTS)]
    roster: Roster
    attributes: dict[str, dict[str, str]]  # by attribute, then by the name as the log has it
    unmatched_mentions: bool
    habits: Habits
    units: tuple[str, ...] = ()  # of the amounts; "" for none stated
    adds_up_units: bool = False  # the user has said that these are all the same

    def __post_init__(self) -> None:
        if len({"amount" in part.columns for part in self.parts}) > 1:
            raise ValueError("Only some parts have amounts")

    @property
    def has_amounts(self) -> bool:
        return any("amount" in part.columns for part in self.parts)


Coordinate = Annotated[float, Meta(gt=-1e100, lt=1e100)]
Places = dict[str, dict[str, tuple[Coordinate, Coordinate]]]  # by page, then by node


class SavedNodeTable(TypedDict):
    name: str
    labels: dict[str, str]
    attributes: dict[str, dict[str, str]]


class SavedFilters(TypedDict, total=False):
    first: int | None
    active_periods: int | None
    messages: int | None
    replies: str | None
    group: SavedGroup | None


@dataclass(frozen=True)
class View:
    """What the user made of the picture. Nodes go by name, as later data renumber them.

    To keep one more thing, add a field with a default. msgspec checks it by its type.
    """

    appearance: dict[str, str] = field(default_factory=dict)
    node_table: SavedNodeTable | None = None
    group_names: list[SavedGroupName] = field(default_factory=list)
    positions: Places = field(default_factory=dict)
    dragged: Places = field(default_factory=dict)
    names_key: str | None = None
    credit: str = ""
    filters: SavedFilters | None = None


@dataclass(frozen=True, eq=False)
class Manifest:
    saved_at: str
    history: list[list[str]]  # the files' names: the first ones, then those of each addition
    edges: list[tuple[str, str]]
    log: Contents
    view: View
    version: Annotated[int, Meta(ge=1)] = VERSION  # as it was saved

    def to_json(self) -> bytes:
        heading = {"format": FORMAT, "version": VERSION, "saved_by": f"netexplorer {__version__}"}
        return json.dumps(heading | msgspec.to_builtins(self, order="deterministic")).encode()

    @classmethod
    def from_json(cls, content: bytes, name: str) -> "Manifest":
        try:
            document = json.loads(content)  # msgspec's own parser refuses half characters
        except (ValueError, RecursionError):
            document = None
        match document:
            case {"format": kind, "version": int(version)} if kind == FORMAT:
                _require_known(version, name)
            case _:
                raise damaged(name, "Its description cannot be read.")
        try:
            return msgspec.convert(document, cls, dec_hook=_members)
        except msgspec.ValidationError as error:
            raise damaged(name, f"An entry is wrong: {shorten(str(error), 200)}.") from None


def _require_known(version: int, name: str) -> None:
    if version > VERSION:
        raise NetExplorerError(
            f"{name} is a project of version {version}, and this netexplorer opens up to version "
            f"{VERSION}. Upgrade netexplorer."
        )


def _members(kind: type, value: Any) -> defaultdict[str, set[str]]:
    """A roster's members are the one entry whose type msgspec does not know."""
    return defaultdict(set, msgspec.convert(value, dict[str, set[str]]))


def damaged(name: str, cause: str) -> NetExplorerError:
    return NetExplorerError(
        f"{name} is damaged, or is no netexplorer project. {cause} Use another copy of it, or "
        "make it again from the original files."
    )
