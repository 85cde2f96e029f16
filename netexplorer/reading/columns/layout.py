"""Finding each table's layout: from the user's choices, its format, its headers or its values."""

from dataclasses import replace

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.amounts import unit_column
from netexplorer.reading.columns.attributes import find_attributes
from netexplorer.reading.columns.conditions import find_conditions, find_nameless
from netexplorer.reading.columns.date_parts import date_columns, pair_date_with_clock
from netexplorer.reading.columns.headers import named_columns
from netexplorer.reading.columns.link_columns import link_columns, lists_replies, message_ids
from netexplorer.reading.columns.pairs import Pair
from netexplorer.reading.columns.profile import (
    MOST_COLUMNS_JUDGED,
    Profile,
    profiles,
    worth_judging,
)
from netexplorer.reading.columns.questions import no_times
from netexplorer.reading.columns.roles import (
    ROLE_NAMES,
    UNDECIDED,
    Layout,
    as_option,
    find_column,
    require_column,
)
from netexplorer.reading.columns.sides import Sides
from netexplorer.reading.columns.unused import copy_columns
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import NO_COLUMN, ReadOptions
from netexplorer.reading.report import shorten
from netexplorer.reading.vocabulary.headers import item_kind, names_thread

_LINK_OPTIONS = ("message_id", "reply_to", "conversation", "mentions")


def find_layouts(tables: list[Table], options: ReadOptions) -> list[Layout]:
    """Tables with the same columns are read alike, so that a short file cannot be misguessed."""
    judged: list[tuple[Table, Layout]] = []
    layouts: dict[Table, Layout] = {}
    for table in sorted(tables, key=lambda table: (not table.has_header, -len(table.sample))):
        alike = (layout for other, layout in judged if _is_laid_out_like(table, other, layout))
        layouts[table] = next(alike, None) or find_layout(table, options)
        if not any(layouts[table] is layout for _, layout in judged):
            judged.append((table, layouts[table]))
    for other in judged[1:]:
        _require_one_log(judged[0], other)
    return [layouts[table] for table in tables]


def _is_laid_out_like(table: Table, other: Table, layout: Layout) -> bool:
    if table.known or other.known or len(table.columns) != len(other.columns):
        return False
    if table.has_header:
        return table.columns == other.columns
    own, theirs = (profiles(each) for each in (table, other))
    return all(
        not own[at].values
        or (own[at].is_written_date, own[at].is_date and at == layout.time)
        == (theirs[at].is_written_date, theirs[at].is_date and at == layout.time)
        for at in layout.used
    ) and (
        len(own) == 3
        or all(own[at].is_number == theirs[at].is_number for at in layout.used if own[at].values)
    )


def _require_one_log(*both: tuple[Table, Layout]) -> None:
    """Guessed in different ways, files are one log only if they have people in common."""
    (first, a), (second, b) = both
    if not (a.is_guessed or b.is_guessed) or (a.source, a.target) == (b.source, b.target):
        return
    people = [
        {
            name
            for at in (layout.source, layout.target)
            if at is not None
            for name in profiles(table)[at].uses
        }
        for table, layout in both
    ]
    if 4 * len(people[0] & people[1]) < min(map(len, people)):
        raise NetExplorerError(
            f"The files would be read in different ways, and share few names. {first.file.name}: "
            f"{a.describe(first)}. {second.file.name}: {b.describe(second)}. Read them one at a "
            "time, or give them the same header, such as from,to,time."
        )


def find_layout(table: Table, options: ReadOptions) -> Layout:
    stated = {
        role: require_column(table, role, wanted)
        for role in (*ROLE_NAMES, "mentions")
        if (wanted := getattr(options, role)) not in (None, NO_COLUMN)
    }
    direction = stated.pop("direction", None)
    taken = [at for role, at in stated.items() if role != "amount"]
    if len(set(stated.values())) < len(stated) or direction in taken:
        raise NetExplorerError(
            "One column was chosen for two roles. Give the sender, the recipient and the time "
            "a column each."
        )
    conditions = find_conditions(table, options.where)
    if table.known:
        return replace(_known_layout(table, stated, options), conditions=conditions)
    if len(table.columns) < 3 and not any(column.is_date for column in profiles(table)):
        raise no_times(table)
    columns = {role: profiles(table)[at] for role, at in stated.items()}
    layout = _judged_layout(Sides(table, columns, direction, options), options)
    return replace(layout, conditions=conditions)


def _known_layout(table: Table, stated: dict[str, int], options: ReadOptions) -> Layout:
    assert table.known is not None
    if options.direction or options.inward:
        raise NetExplorerError(
            f"{table.file.name} is an export that says by itself which way each message goes.",
            {"Go on without a direction column": {"direction": None, "inward": None}},
        )
    stated.pop("mentions", None)
    roles = {role: at for role, at in table.known.roles.items() if at not in stated.values()}
    if not {"source", "target", "time"} <= (roles := roles | stated).keys():
        raise NetExplorerError(
            f"To use other columns of {table.file.name}, name the sender, the recipient and the "
            "time together.",
            about=("source", "target", "time"),
        )
    copies = table.known.copies if options.include_cc else ()
    links, prefix = options.links or table.known.links, table.known.recipient_prefix
    return Layout(**roles, copies=copies, links=links, recipient_prefix=prefix)  # type: ignore[arg-type]


def _judged_layout(sides: Sides, options: ReadOptions) -> Layout:
    table, stated = sides.table, sides.stated

    def free() -> list[Profile]:
        return [column for column in sides.free if column.at not in roles.values()]

    roles = {role: column.at for role, column in stated.items() if role not in _LINK_OPTIONS}
    if options.count is None and (counts := named_columns(free(), "count")):
        roles["count"] = counts[0][2].at
    links = options.links or _implied_links(stated)
    reading = sides.judge(free(), links)
    roles |= {role: column.at for role, column in reading.roles.items()}
    date_parts = date_columns(table, roles["time"])
    if options.time_of_day is None:
        pair_date_with_clock(table, roles, bool(date_parts), options.time is None)
    if "amount" in stated and (unit := unit_column(free(), stated["amount"])) is not None:
        roles["unit"] = unit
    if "until" in stated:
        _require_same_kind(table, stated["until"], profiles(table)[roles["time"]], bool(date_parts))

    source, target = reading.roles["source"], reading.roles.get("target")
    turning = sides.turning(reading, links)
    roles |= _link_roles(free(), source, stated, links, bool(target), options)
    links = _working_links(links, roles)
    copies = copy_columns(table, roles)
    prefix = _recipient_prefix(Pair(source, target)) if target and not turning else ""
    others = [c for c in free()[:MOST_COLUMNS_JUDGED] if c.at not in (*copies, *date_parts)]
    group = find_column(table, options.group_by) if options.group_by else None
    wanted = next(((c, options.group_by or "") for c in others if c.at == group), None)
    kinds = [*others, *([profiles(table)[turning.column]] if turning else [])]
    is_plain = target and links == ("recipient",)
    return Layout(
        **roles,  # type: ignore[arg-type]
        nameless=find_nameless(table, (source, target), kinds) if target and is_plain else None,
        turning=turning,
        other_amount=sides.other_amount(turning),
        ignores_signs=sides.ignores_signs(turning),
        lists_replies="reply_to" in roles and lists_replies(profiles(table), roles),
        copies=copies if options.include_cc else (),
        date_parts=date_parts,
        attributes=find_attributes(others, source, target, wanted),
        links=links,
        recipient_prefix=prefix,
        is_guessed=reading.is_guessed,
        has_threads="conversation" in roles and names_thread(table.columns[roles["conversation"]]),
        doubt="" if prefix else reading.doubt,
        pinned={
            role: as_option(table, c.at) for role, c in reading.roles.items() if reading.is_guessed
        },
        offers=reading.offers,
    )


def _link_roles(
    free: list[Profile],
    author: Profile,
    stated: dict[str, Profile],
    links: tuple[str, ...],
    has_target: bool,
    options: ReadOptions,
) -> dict[str, int]:
    if links != ("recipient",) and (links or not has_target):
        return link_columns(worth_judging(free), author, stated)
    # Only a cap needs to know which rows are one message, and ids take much memory.
    ids = stated.get("message_id") or (message_ids(free) if options.max_recipients else None)
    return {"message_id": ids.at} if ids else {}


def _working_links(asked: tuple[str, ...], roles: dict[str, int]) -> tuple[str, ...]:
    has_replies = "reply_to" in roles or "replied_author" in roles
    links = asked or (("recipient",) if "target" in roles else ("reply",))
    may_reply = has_replies or (bool(asked) and "conversation" in roles)
    return UNDECIDED if "reply" in links and not may_reply else links


def _recipient_prefix(pair: Pair) -> str:
    """User 7 and movie 7 are not one node. Some logs of people only borrow such headers."""
    kind = item_kind(pair.source.header, pair.target.header)
    return f"{kind} " if kind and pair.are_numbers and pair.overlap and not pair.is_mutual else ""


def _implied_links(stated: dict[str, Profile]) -> tuple[str, ...]:
    links = ("reply",) * ("reply_to" in stated) + ("mention",) * ("mentions" in stated)
    if "target" in stated:
        return ("recipient", *links)
    return links or (UNDECIDED if "conversation" in stated else ())


def _require_same_kind(table: Table, end: Profile, start: Profile, is_in_parts: bool) -> None:
    if end.values and (
        end.is_date != (start.is_date or is_in_parts) or not (end.is_date or end.is_number)
    ):
        raise NetExplorerError(
            f"The column {shorten(table.columns[end.at])} has values such as "
            f"{shorten(end.values[0])!r}, but the end of a contact must be a time like its start, "
            f"{shorten(next(iter(start.values), ''))!r}, and no duration.",
            {"Count each contact only at its start": {"until": None}},
        )


def log_likeness(table: Table) -> int:
    """2 for a known export or the usual headers, 1 for what may be a log, 0 for anything else."""
    try:
        layout = find_layout(table, ReadOptions())
    except NetExplorerError as error:
        return int(bool(error.choices))
    if layout.links == UNDECIDED:
        return int(bool(layout.offers) or len(layout.roles) > 2)
    return 1 if layout.is_guessed else 2
