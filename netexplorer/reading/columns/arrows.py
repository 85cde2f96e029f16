"""A table's first rows in words, such as "Ada paid Ben", by which to check their direction."""

from collections.abc import Sequence

from netexplorer.reading.columns.profile import profiles
from netexplorer.reading.columns.roles import Condition, Layout, Turning
from netexplorer.reading.formats.table import Table, shown_cell
from netexplorer.reading.report import PREVIEW_ROWS, shorten
from netexplorer.reading.vocabulary import SECTIONS, has_word


def first_arrows(table: Table, layout: Layout) -> list[str]:
    """None where the rows do not name their recipients."""
    if layout.target is None or "recipient" not in layout.links or table.known:
        return []
    columns = profiles(table)
    ends, time = (columns[layout.source].raw, columns[layout.target].raw), columns[layout.time]
    when = time.raw if time.is_written_date else None
    return arrows(table, ends, when, layout.turning, layout.conditions)


def arrows(
    table: Table,
    ends: tuple[list[str], list[str]],
    times: list[str] | None,
    turning: Turning | None = None,
    conditions: Sequence[Condition] = (),
) -> list[str]:
    """Both ways are shown, if the sample has both."""
    columns, verb = profiles(table), _verb(table)
    rows = [
        (at, bool(turning and turning.turns(columns[turning.column].raw[at])))
        for at, both in enumerate(zip(*ends, strict=True))
        if all(both) and all(each.admits(columns[each.column].raw[at]) for each in conditions)
    ]
    first = rows[:PREVIEW_ROWS]
    if len({is_turned for _, is_turned in first}) == 1:
        first[-1] = next((row for row in rows if row[1] != first[0][1]), first[-1])
    lines = []
    for at, is_turned in first:
        sender, recipient = (shorten(shown_cell(end[at]), 30) for end in ends)
        words = f"{recipient} {verb} {sender}" if is_turned else f"{sender} {verb} {recipient}"
        lines.append(f"{words}, {shorten(times[at], 30)}" if times else words)
    return lines


def _verb(table: Table) -> str:
    headers = table.columns[:100]
    fitting = (
        verb for verb in SECTIONS["verbs"] if any(has_word(h, f"verbs.{verb}") for h in headers)
    )
    return next(fitting, "sent to")
