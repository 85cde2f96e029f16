"""Results in plain words. Everything here is plain text; callers escape it for their medium."""

import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.opening import MAX_DRAWN_EDGES as MAX_DRAWN_EDGES
from netexplorer.reading.report import shorten
from netexplorer.version import __version__
from netexplorer.views.words.amounts import carried_sentence, percent
from netexplorer.windows import whole_log
from netexplorer.words import counted, periods_noun

CITATION = "Toyoda and Uematsu, “Robust Reproducible Network Exploration”"
_RIGHT_TO_LEFT = {"R", "AL", "AN", "RLE", "RLO", "RLI"}


def isolated(name: str) -> str:
    """A name in right-to-left script would turn round the arrow or the words beside it."""
    if name.isascii() or not _RIGHT_TO_LEFT.intersection(map(unicodedata.bidirectional, name)):
        return name
    return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"


def person_name(activity: Activity, node: int) -> str:
    return isolated(activity.people.labels[node])


def pair_name(activity: Activity, pair: int) -> str:
    return _joined(activity, activity.people.labels[[activity.source[pair], activity.target[pair]]])


def short_pair_names(activity: Activity, pairs: Ints, most: int) -> list[str]:
    """With about `most` letters for each end. Different people still look different."""
    ends = activity.people.short(np.append(activity.source[pairs], activity.target[pairs]), most)
    return [_joined(activity, ends[at :: len(pairs)]) for at in range(len(pairs))]


def _joined(activity: Activity, ends: Iterable[str]) -> str:
    return (" → " if activity.directed else " — ").join(map(isolated, ends))


def end_headings(activity: Activity) -> dict[str, str]:
    headings = ("From", "To") if activity.directed else ("Between", "And")
    return dict(zip(("source", "target"), headings, strict=True))


def active_count(activity: Activity, pair: int) -> str:
    periods = f"{activity.n_periods:,} {periods_noun(activity.calendar.period)}"
    return f"active in {activity.active_periods[pair]:,} of {periods}"


def date_range(activity: Activity) -> str:
    calendar = activity.calendar
    first, last = calendar.label(0), calendar.end_label(calendar.length - 1)
    zone = f" ({calendar.timezone})" * (calendar.clock == "dates")
    return f"From {calendar.label_prefix}{first} to {last}{zone}, by {calendar.period}"


def _false_share(found: Discovery, of_what: str) -> str:
    settings = found.settings
    condition = settings.chosen_procedure.condition
    promise = f"at most {100 * settings.alpha:g}% of {of_what} are false"
    return f"{promise}, {condition}" if condition else promise


def _procedure_name(found: Discovery) -> str:
    return found.settings.name + found.settings.chosen_procedure.title_note


def summary(found: Discovery) -> str:
    """What was found, and what is guaranteed."""
    name = _procedure_name(found)
    if not len(found.found):
        return f"{name} found no edge among {counted(found.activity.n_pairs, 'active pair')}."
    return (
        f"{name} found {counted(len(found.found), 'edge')}: pairs in touch {found.answer.claim}; "
        f"on average {_false_share(found, 'the edges in such a result')}. {carried_sentence(found)}"
    ).rstrip()


def headline(found: Discovery) -> str:
    """The same for a page, which names the procedure afterwards."""
    pairs = f"in touch {found.answer.claim}"
    if not len(found.found):
        active = counted(found.activity.n_pairs, "active pair")
        return f"No edge: none of {active} was clearly {pairs}."
    return (
        f"{counted(len(found.found), 'edge')}: pairs {pairs}. "
        f"On average {_false_share(found, 'such edges')}."
    )


def terms(found: Discovery) -> str:
    """Under a headline: the dates, the procedure, and what may still be changed."""
    scope = found.settings.chosen_procedure.short_scope
    dates = date_range(found.activity)
    if found.answer.window.length < found.activity.n_periods:  # the headline has other dates
        dates = dates.replace("From", "The log runs from", 1)
    return f"{dates}. {_procedure_name(found)}: {scope}."


def cautions(found: Discovery) -> str:
    """For a file that is passed on: how the question was taken, and what the guarantee covers."""
    procedure = found.settings.chosen_procedure
    return " ".join(filter(None, [*found.answer.notices, procedure.scope, procedure.warning]))


def reminder(found: Discovery) -> str:
    """What speaks against taking the picture as it stands, for whoever skipped the Data page."""
    activity, asked, said = found.activity, found.settings.asked, []
    if found.exploration:
        said.append(asked.levels.caution(asked.level, activity))
    if activity.report and (notices := activity.report.notices):
        more = f" (and {len(notices) - 1:,} more)" if notices[1:] else ""
        said.append(f"To check on the Data page{more}: {shorten(notices[0].text, 130)}")
    return " ".join(filter(None, said))


def closest_pair(found: Discovery) -> int:
    """Where nothing was found: the pair whose evidence rose highest, or else the most active."""
    return found.answer.closest_pair()


def why_empty(found: Discovery, with_flags: bool = False) -> list[str]:
    """The cause first, then what to try: in the app, or by these flags."""
    cause = f"Even the strongest pair falls short. {why(found, closest_pair(found))}"
    return [cause, *_better_procedure(found, with_flags), *found.answer.advice(with_flags)]


def _better_procedure(found: Discovery, with_flags: bool) -> list[str]:
    """It is suggested only if it does find more."""
    if not (other := found.answer.other_procedure):
        return []
    try:
        edges = len(Discovery(found.activity, found.settings.changed(procedure=other)).found)
    except NetExplorerError:  # it may not take this level, or this many periods
        return []
    if not edges:
        return []
    name = f"--procedure {other}" if with_flags else other.capitalize()
    return [f"Try {name}, which finds {counted(edges, 'edge')} here and lets you try every level."]


def why(found: Discovery, pair: int) -> str:
    """One sentence on why this pair was, or was not, discovered."""
    verdict = "was discovered" if found.is_found[pair] else "was not discovered"
    return f"{pair_name(found.activity, pair)} {verdict}: {found.answer.reason(pair)}."


def unconfirmed_lines(found: Discovery) -> dict[int, str]:
    """By pair, the largest first. There are none for a result that is not about amounts."""
    activity, rows = found.activity, found.carried.unconfirmed.itertuples() if found.carried else ()
    return {
        row.Index: f"{pair_name(activity, row.Index)}, {activity.unit.words(row.amount)} "
        f"({percent(row.share)} of the total): {row.why}."
        for row in rows
    }


def methods_paragraph(found: Discovery) -> str:
    activity, settings, calendar = found.activity, found.settings, found.activity.calendar
    zone = f" ({calendar.timezone})" if calendar.clock == "dates" else ""
    return (
        f"Messages among {len(activity.nodes):,} nodes were grouped into T = {calendar.length:,} "
        f"periods of {calendar.period.span(1)}, from {whole_log(calendar).words(calendar)}{zone}. "
        f"For each of n = {activity.family_size:,} "
        f"possible {'directed' if activity.directed else 'undirected'} pairs, of which "
        f"{activity.n_pairs:,} were ever active, the null hypothesis was that {found.answer.null}. "
        f"Pairs were selected by {found.answer.method}. This controls the false discovery rate at "
        f"α = {settings.alpha:g} under {settings.chosen_procedure.dependence} between pairs, and "
        f"gave {counted(len(found.found), 'edge')}. The method "
        f"{'is an extension, by netexplorer, of that of' if settings.is_extension else 'follows'} "
        f"{CITATION}. It was computed with netexplorer {__version__}."
    )


def order_note(found: Discovery) -> str:
    """How to read the order of the table."""
    settings, active = found.settings, f"active {periods_noun(found.activity.calendar.period)}"
    if found.exploration:
        return (
            "Rows are in order of strength, the highest level at which a pair is still an edge, "
            f"and then of {found.exploration.closeness_name}."
        )
    evidence = (
        "Evidence is frozen once an edge is confirmed, so it does not tell how close a tie is."
        if settings.uses_e_values
        else f"{settings.name} does not use evidence or stopping times; they show when an edge "
        "became clear."
    )
    return f"Rows are in order of {active}. {evidence}"


def cap_notice(edges: int) -> str:
    """Empty unless there are more edges than can be drawn."""
    if edges <= MAX_DRAWN_EDGES:
        return ""
    return (
        f"The picture shows the strongest {MAX_DRAWN_EDGES:,} of {edges:,} edges. "
        "Tables and exports have them all."
    )


def bets_by_day(lambdas: Sequence[float], calendar: Calendar) -> str:
    """The cycle starts with the log's first period, which need not be a Monday."""
    names = calendar.cycle_names(len(lambdas))
    if not names:
        return f"The first λ is for the log's first period, {calendar.label(0)}."
    bets = ", ".join(f"{name} {bet:g}" for name, bet in zip(names, lambdas, strict=True))
    return f"λ, from the log's first period on: {bets}."
