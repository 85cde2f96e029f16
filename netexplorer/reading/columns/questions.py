"""Asking for the columns: each answer is a whole reading, shown with its first rows."""

from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.profile import Profile
from netexplorer.reading.columns.roles import ROLE_NAMES, Offer, as_option
from netexplorer.reading.columns.signals import Candidate
from netexplorer.reading.formats.table import Table, shown_cell
from netexplorer.reading.report import PREVIEW_ROWS, shorten

MOST_OFFERS = 3


def offer(table: Table, **roles: Profile) -> Offer:
    label = ", ".join(
        f"{ROLE_NAMES[role]} = {shorten(table.columns[column.at], 30)}"
        for role, column in roles.items()
    )
    rows = [row for row in zip(*(c.raw[:50] for c in roles.values()), strict=True) if all(row)]
    preview = [
        f"{' → '.join(people)}, {time}"
        for row in rows[:PREVIEW_ROWS]
        for *people, time in [[shorten(shown_cell(cell), 30) for cell in row]]
    ]
    options = {role: as_option(table, column.at) for role, column in roles.items()}
    return Offer(label[0].upper() + label[1:], options, preview)


def offers_of(table: Table, pairs: list[Candidate], times: list[Profile]) -> list[Offer]:
    """The likeliest few. Both lists have their best first."""
    # Where some pair is in no doubt, one with an id or with many loops is only noise.
    has_sound = any(not pair.doubt for pair in pairs)
    last_resort = [p for p in pairs[:1] if p.is_far_fetched and not has_sound]
    pairs = [p for p in pairs if not p.is_far_fetched] + last_resort
    times = sorted(dict.fromkeys(times), key=lambda column: not column.is_sorted)
    readings = [
        (place + delay, pair, time)
        for place, pair in enumerate(pairs)
        for delay, time in enumerate(time for time in times if time not in pair.columns)
    ]
    return [
        offer(table, source=pair.source, target=pair.target, time=time)
        for _, pair, time in sorted(readings, key=lambda reading: reading[0])[:MOST_OFFERS]
    ]


def question(
    text: str, offers: list[Offer], about: tuple[str, ...] = ("source", "target", "time")
) -> NetExplorerError:
    offers = offers[:MOST_OFFERS]
    return NetExplorerError(
        text,
        {each.label: each.options for each in offers},
        {each.label: each.preview for each in offers if each.preview},
        about,
    )


def no_times(table: Table) -> NetExplorerError:
    return NetExplorerError(
        f"{table.file.name} has no times: {_beginning(table)}. A log needs three columns: who "
        "sent, who received, and when. Without times, a relationship cannot be told from noise."
    )


def no_people(table: Table) -> NetExplorerError:
    return NetExplorerError(
        f"No two columns of {table.file.name} look like who sent and who received: "
        f"{_beginning(table)}. If it has them, name them. If it names only the other "
        "party, name that and the log's owner.",
        about=("source", "target", "owner", "separator"),
    )


def _beginning(table: Table) -> str:
    first = " | ".join(table.sample[0] if table.sample else table.columns)
    return f"it was read as {table.description}, and begins {shorten(first, 100)!r}"
