"""How to read a log. None means: work it out from the data."""

import codecs
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any
from zoneinfo import ZoneInfo

from netexplorer.calendar import Period
from netexplorer.errors import NetExplorerError, is_number, is_whole, require_one_of
from netexplorer.reading import limits
from netexplorer.reading.values.phones import checked_region

TIME_UNITS = ("s", "ms", "us", "ns", "step", "serial", "apple")
DATE_ORDERS = ("dmy", "mdy", "ymd")
SPLITS = ("auto", "always", "never")
SEPARATORS = {"tab": "\t", "comma": ",", "semicolon": ";", "bar": "|", "space": " "}
DECIMALS = ("point", "comma")
LINKS = ("recipient", "reply", "mention", "members", "turn", "partner")
TURN_GAP = "10min"
AMOUNT_SIGNS = ("positive", "negative", "ignore", "negative-back", "positive-back")
ANY_CURRENCY, NO_CURRENCY = "any", "none"
OVERLAPS = ("once", "keep")
NO_CHAT = "none"
NO_COLUMN = ""
AUTO = "auto"
OWNER = "me"  # whose log it is, if it does not say and is not told
_COLUMNS = (
"source", "target", "time", "time_of_day", "count", "until", "message_id", "reply_to",
"conversation", "mentions", "sheet", "table", "amount", "direction",
)  # fmt: skip

Column = str | int | None
Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class ReadOptions:
    """See `read_messages` for the meaning of each field."""

    source: Column = None
    target: Column = None
    time: Column = None
    time_of_day: Column = None
    count: Column = None
    sheet: Column = None
    encoding: str | None = None
    time_unit: str | None = None
    date_order: str | None = None
    period: str = "1d"
    timezone: str = "UTC"
    start: str | None = None
    end: str | None = None
    directed: bool = True
    self_loops: bool = False
    merge_case: bool = False
    split_recipients: str = "auto"
    min_count: float | None = None
    family_size: int | None = None
    max_skipped: float = 0.1
    include_cc: bool = False
    decimal: str | None = None
    separator: str | None = None
    table: Column = None
    until: Column = None
    link: str | None = None  # several are joined by commas
    message_id: Column = None
    reply_to: Column = None
    conversation: Column = None
    mentions: Column = None
    # Tables are held as rows and never as paths, so that a recipe is whole and opens no file.
    aliases: Rows = ()  # a name, and its person
    node_table: Rows = ()  # from the header on, with the names first
    phone_region: str | None = None
    exclude: tuple[str, ...] = ()
    group_by: str | None = None
    amount: Column = None
    amount_sign: str | None = None
    amount_each: bool = False
    currency: str | None = None
    overlap: str | None = None
    same_chat: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    direction: Column = None
    inward: str | None = None  # several are joined by commas
    owner: str | None = None
    turn_gap: str | None = None
    max_recipients: int | None = None

    def __post_init__(self) -> None:
        if self.period != AUTO:
            Period.parse(self.period)
        require_one_of("The time unit", self.time_unit, (None, *TIME_UNITS))
        require_one_of("The date order", self.date_order, (None, *DATE_ORDERS))
        require_one_of("The splitting of recipients", self.split_recipients, SPLITS)
        require_one_of("The decimal mark", self.decimal, (None, *DECIMALS))
        require_one_of("The treatment of signs", self.amount_sign, (None, *AMOUNT_SIGNS))
        require_one_of("The treatment of overlaps", self.overlap, (None, *OVERLAPS))
        for name in ("directed", "self_loops", "merge_case", "include_cc", "amount_each"):
            require_one_of(name, getattr(self, name), (True, False))
        for name in _COLUMNS:
            value = getattr(self, name)
            if not (value is None or isinstance(value, str) or is_whole(value)):
                raise NetExplorerError(
                    f"Give the {name.replace('_', ' ')} as a name, or as a position from 1."
                )
        for name in ("start", "end"):
            value = getattr(self, name)
            if value is not None:
                text = value.strftime("%Y-%m-%d") if isinstance(value, date) else str(value)
                self._store(**{name: text})
        if self.min_count is not None and not _within(self.min_count, 1e-300, math.inf):
            raise NetExplorerError(
                f"The minimum for a period is {self.min_count}, but must be a number above 0."
            )
        if not _within(self.max_skipped, 0, 1):
            raise NetExplorerError("The share of rows that may be skipped must lie from 0 to 1.")
        most = self.max_recipients
        if most is not None and not (is_whole(most) and most >= 1):
            raise NetExplorerError(
                f"The most recipients of a message is {most}, but must be a whole number from 1."
            )
        self._check_names()
        self._store(
            separator=_separator(self.separator),
            link=_links(self.link),
            turn_gap=_turn_gap(self.turn_gap),
            aliases=_rows("aliases", self.aliases, width=2),
            node_table=_rows("node table", self.node_table),
            phone_region=checked_region(self.phone_region) if self.phone_region else None,
            exclude=_patterns(self.exclude),
            same_chat=_chat_answers(self.same_chat),
            where=_conditions(self.where),
            inward=_inward_values(self.inward),
            owner=None if self.owner is None else str(self.owner).strip() or None,
            group_by=None if self.group_by in (None, "") else str(self.group_by),
            currency=None if self.currency is None else str(self.currency).strip() or None,
        )

    def _store(self, **values: object) -> None:
        for name, value in values.items():
            object.__setattr__(self, name, value)

    @property
    def links(self) -> tuple[str, ...]:
        return tuple(self.link.split(",")) if self.link else ()

    @property
    def names_columns(self) -> bool:
        return any(
            column not in (None, NO_COLUMN) for column in (self.source, self.target, self.time)
        )

    @property
    def names_any_column(self) -> bool:
        roles = (getattr(self, name) for name in _COLUMNS if name not in ("sheet", "table"))
        return any(column not in (None, NO_COLUMN) for column in roles)

    def _check_names(self) -> None:
        try:
            ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError, TypeError):
            raise NetExplorerError(
                f"The time zone {self.timezone!r} is not known. "
                "Use a name such as UTC, Europe/Paris or America/New_York."
            ) from None
        try:
            "".encode(codecs.lookup(self.encoding or "utf-8").name)
        except (LookupError, ValueError, TypeError):
            raise NetExplorerError(
                f"The encoding {self.encoding!r} is not known. "
                "Use a name such as utf-8, cp1252 or shift_jis."
            ) from None


def _within(value: Any, low: float, high: float) -> bool:
    return is_number(value) and low <= value <= high


def _separator(given: Any) -> str | None:
    mark = (SEPARATORS | {"\\t": "\t", "pipe": "|"}).get(str(given).lower(), given)
    if mark is None or (
        isinstance(mark, str) and 0 < len(mark) <= 3 and not {*mark} & {*'"\\\r\n\0'}
    ):
        return mark
    raise NetExplorerError(
        f"The separator {given!r} cannot be used. Give a mark of up to three characters, such as "
        f"; or ::, or one of the words {', '.join(SEPARATORS)}."
    )


def _links(given: Any) -> str | None:
    if given is None:
        return None
    names = list(given) if isinstance(given, list | tuple) else str(given).split(",")
    names = [str(name).strip() for name in names]
    for name in names:
        require_one_of("The link", name, LINKS)
    return ",".join(name for name in LINKS if name in names) or None


def _turn_gap(given: Any) -> str | None:
    if given is None:
        return None
    with suppress(NetExplorerError):
        if (gap := Period.parse(given)).unit != "month":
            return gap.code
    raise NetExplorerError(
        f"The gap for turns, {given!r}, is not understood. Write a whole number and a unit, such "
        "as 90s, 10min or 2h."
    )


def _patterns(given: Any) -> tuple[str, ...]:
    patterns = [given] if isinstance(given, str) else given or ()
    is_listed = isinstance(patterns, list | tuple | set) and len(patterns) <= limits.MAX_PATTERNS
    if not (is_listed and all(isinstance(each, str) and each.strip() for each in patterns)):
        raise NetExplorerError(
            f"Give the names to leave out as up to {limits.MAX_PATTERNS:,} texts, none of them "
            "empty, such as noreply@* or *bot."
        )
    return tuple(dict.fromkeys(each.strip() for each in patterns))


def _conditions(given: Any) -> tuple[str, ...]:
    conditions = [given] if isinstance(given, str) and given else given or ()
    is_listed = isinstance(conditions, list | tuple) and len(conditions) <= limits.MAX_PATTERNS
    if is_listed and all(isinstance(c, str) and re.match(r"(?s)(?!!?=).+=", c) for c in conditions):
        return tuple(dict.fromkeys(each.strip() for each in conditions))
    raise NetExplorerError(
        "Give each condition on the rows as COLUMN=VALUE or COLUMN!=VALUE, such as "
        f"status=delivered, and at most {limits.MAX_PATTERNS:,} of them."
    )


def _inward_values(given: Any) -> str | None:
    if given is None:
        return None
    values = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(value, str) or is_whole(value) for value in values):
        raise NetExplorerError(
            "Give the values that mark an incoming row as texts, such as in,missed, or as the "
            "word positive or negative."
        )
    return ",".join(part.strip() for value in values for part in str(value).split(",")) or None


def _chat_answers(given: Any) -> tuple[str, ...]:
    answers = [given] if isinstance(given, str) else given or ()
    form = f"{NO_CHAT}|[0-9a-f]+=([0-9a-f]+|{NO_CHAT})"
    if isinstance(answers, list | tuple) and all(re.fullmatch(form, str(a)) for a in answers):
        return tuple(dict.fromkeys(answers))
    raise NetExplorerError(
        f"Say which chats are the same as the question offered it, such as 3fa2b1=9c1d00 or "
        f"3fa2b1={NO_CHAT}; or {NO_CHAT} if no chat in doubt continues another."
    )


def _rows(what: str, given: Any, width: int | None = None) -> Rows:
    if not given:
        return ()
    if isinstance(given, list | tuple) and all(isinstance(row, list | tuple) for row in given):
        rows = tuple(tuple(row) for row in given)
        if len(rows) * len(rows[0]) > limits.MAX_SIDE_CELLS:
            raise NetExplorerError(
                f"The {what} may have at most {limits.MAX_SIDE_CELLS:,} cells. "
                "Keep only the rows and columns that this log needs."
            )
        is_even = {*map(len, rows)} == {width or max(len(rows[0]), 2)}
        if is_even and all(isinstance(cell, str) for row in rows for cell in row):
            return rows
    raise NetExplorerError(f"Give the {what} as equally long rows of text, each with a name first.")
