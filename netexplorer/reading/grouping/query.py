"""The SQL that turns a table's rows into what the scan stores."""

import re
from collections.abc import Callable

from netexplorer.reading.columns.roles import Layout
from netexplorer.reading.formats.delimited import COMMENT_PATTERN
from netexplorer.reading.formats.table import Table, sql_text
from netexplorer.reading.report import Skip
from netexplorer.reading.steps.cells import step_column
from netexplorer.reading.steps.direction import WAY, way_sql
from netexplorer.reading.values.amounts import with_amounts
from netexplorer.reading.values.clocks import NO_DATE
from netexplorer.reading.values.counts import count_columns
from netexplorer.reading.values.ids import listed_ids_sql, message_id_sql
from netexplorer.reading.values.looks import looks_like_number, mostly
from netexplorer.reading.values.recipients import COLUMN_SEPARATOR
from netexplorer.reading.values.times import time_columns
from netexplorer.reading.values.uniform_times import UniformTimes
from netexplorer.reading.vocabulary.values import NONZERO_PATTERN

_MIDNIGHT = r"[T ]+(00?:00(:00(\.0+)?)?|12:00(:00)? AM)$"
END = "end_"
_DECLARED_GAP = re.compile(r"#(?:unset|empty)_field\s+(\S+)")
_AFTER_AT_SIGN = r"\B@[^@\s]{1,40}( [^@\s]{1,25}){0,3}"
_LINKS: dict[str, Callable[[str], str]] = {
    "message_id": message_id_sql,
    "reply_to": message_id_sql,
    "replied_author": str,
    "mentioned": str,
    "conversation": str,
    "text": lambda cell: f"array_to_string(regexp_extract_all({cell}, '{_AFTER_AT_SIGN}'), '')",
}


def message_query(rows: str, table: Table, layout: Layout) -> str:
    texts = {
        "sender": _person(f"c{layout.source}", table),
        "recipient": _recipient(table, layout),
        **{
            role: sql(f"c{layout.roles[role]}")
            for role, sql in _LINKS.items()
            if role in layout.roles
        },
        **{
            f"{side}_{number}": f"trim(c{at})"
            for number, attribute in enumerate(layout.attributes)
            for side, at in (("source", attribute.source), ("target", attribute.target))
            if at is not None
        },
    }
    if layout.lists_replies:
        rows, texts["reply_to"] = _with_parents(rows, layout), "parent"
    if layout.amount is not None:
        unit = None if layout.unit is None else f"c{layout.unit}"
        rows = with_amounts(rows, _amount(layout), unit, layout.amount in table.number_columns)
        texts["amount_frame"] = "amount_frame"
    columns = [f"coalesce({sql}, '') AS \"{name}\"" for name, sql in texts.items()]
    columns += [f"coalesce(c{at}, '') AS {step_column(at)}" for at in layout.filtered]
    if layout.turning:
        columns.append(f"coalesce({way_sql(layout.turning)}, '') AS {WAY}")
    columns.append(f"{_problem(table, layout)} AS problem")
    if layout.count is not None:
        columns.append(count_columns(f"c{layout.count}"))
    if layout.amount is not None:
        columns += ["amount_with_point", "amount_with_comma"]
    start = _moment(table, layout)
    if layout.until is None:
        starts = f"SELECT {', '.join(columns)}, {start} AS t FROM ({rows})"
    else:
        end = f"coalesce(nullif(trim(c{layout.until}), ''), {start})"
        ends = time_columns(f"SELECT {', '.join(columns)}, {start} AS t0, {end} AS t FROM ({rows})")
        renamed = ", ".join(f'"{name}" AS {END}{name}' for name in ("kind", "value", "written"))
        starts = f"SELECT * RENAME (t0 AS t, {renamed}) FROM ({ends})"
    hashes = (f'hash("{text}") AS {text}_hash' for text in texts)
    timed = starts if uniform_times(table, layout) else time_columns(starts)
    return f"SELECT *, {', '.join(hashes)} FROM ({timed})"


def uniform_times(table: Table, layout: Layout) -> UniformTimes | None:
    """If there are, the query leaves the time as the text `t`."""
    is_one_column = not layout.date_parts and layout.time_of_day is None
    return UniformTimes.of(table.values(layout.time)) if is_one_column else None


def _with_parents(rows: str, layout: Layout) -> str:
    """Each row's `parent` is the message that lists it among its replies."""
    own = message_id_sql(f"c{layout.message_id}")
    listed = f"SELECT {own} AS parent, {listed_ids_sql(f'c{layout.reply_to}')} AS reply FROM posts"
    parents = f"SELECT {message_id_sql('reply')} AS child, min(parent) AS parent FROM ({listed})"
    return f"""WITH posts AS MATERIALIZED (SELECT *, row_number() OVER () AS place FROM ({rows}))
        SELECT * FROM posts LEFT JOIN ({parents} GROUP BY child) ON child = {own} ORDER BY place"""


def _amount(layout: Layout) -> str:
    cell = f"c{layout.amount}"
    if layout.other_amount is None:
        return cell
    return f"if(regexp_matches({cell}, '{NONZERO_PATTERN}'), {cell}, c{layout.other_amount})"


def _person(cell: str, table: Table) -> str:
    """Server logs say in their head how they write a gap, as in `#unset_field -`."""
    for remark in table.remarks:
        if gap := _DECLARED_GAP.fullmatch(remark):
            cell = f"nullif({cell}, {sql_text(gap[1])})"
    return cell


def _recipient(table: Table, layout: Layout) -> str:
    if layout.target is None:
        return "''"
    cell = _person(f"c{layout.target}", table)
    if layout.recipient_prefix:
        return f"{sql_text(layout.recipient_prefix)} || nullif(trim({cell}), '')"
    separator = sql_text(COLUMN_SEPARATOR)
    copies = "".join(f", {separator} || {_person(f'c{at}', table)}" for at in layout.copies)
    return f"concat({cell}{copies})" if copies else cell


def _moment(table: Table, layout: Layout) -> str:
    day = f"c{layout.time}"
    if layout.date_parts:
        day = " || '-' || ".join(f"trim(c{at})" for at in layout.date_parts)
    if layout.time_of_day is None:
        return day
    clock = _clock(f"trim(c{layout.time_of_day})", table.values(layout.time_of_day))
    after = layout.time_of_day + 1
    halves = {*map(str.upper, table.values(after))} if after < len(table.columns) else set()
    if halves and halves <= {"AM", "PM"}:
        clock += f" || ' ' || c{after}"
    return f"regexp_replace(trim({day}), '{_MIDNIGHT}', '') || ' ' || nullif({clock}, '')"


def _clock(text: str, sample: list[str]) -> str:
    """Clocks may be plain numbers: hours, 1456, 145600, or a spreadsheet's share of a day."""
    if not mostly(looks_like_number, sample):
        return f"regexp_replace({text}, '{NO_DATE}', '')"
    if any(value.startswith("0.") and len(value) != 4 for value in sample):  # 0.30 is a clock
        share = f"try_cast({text} AS DOUBLE)"
        return f"""CASE WHEN {share} >= 0 AND {share} < 1 THEN
            (TIME '00:00' + to_seconds(least(round({share} * 86400), 86399)))::VARCHAR END"""
    digits = max((len(value) for value in sample if value.isdigit()), default=0)
    width = min(digits + digits % 2, 6)
    return rf"""CASE WHEN NOT regexp_full_match({text}, '\d+') THEN {text}
        WHEN length({text}) <= {width} THEN 'T' || lpad({text}, {width}, '0') END"""


def _problem(table: Table, layout: Layout) -> str:
    used = [at for at in (*layout.used, *layout.filtered) if at != table.owner_column]
    cells = ", ".join(f"c{at}" for at in layout.used if at in used)
    # A stray separator before a date would have made it unreadable; one after it does no harm.
    is_dated = not any(len(v) < 8 and looks_like_number(v) for v in table.values(layout.time))
    harmless = Skip.SURPLUS if is_dated and layout.time == max(used) else 0
    comment = (
        f"(c0 < '&' AND regexp_matches(c0, '{COMMENT_PATTERN}'))" if table.has_comments else "false"
    )
    return f"""CASE WHEN problem NOT IN (0, {harmless}) THEN problem
        WHEN {comment} THEN {Skip.COMMENT}
        WHEN coalesce(c{layout.time}, '') >= '!' THEN 0
        WHEN trim(concat({cells})) = '' THEN {Skip.EMPTY}
        ELSE 0 END::TINYINT"""
