"""What changed at a date, in plain words. Like `sentences`, it is all plain text."""

import numpy as np

from netexplorer.inference.changes.claims import Weighed
from netexplorer.inference.changes.people import PARTNERS
from netexplorer.inference.changes.power import thinnest_ties
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.split import asked_period
from netexplorer.inference.evidence.two_sides import Side
from netexplorer.marks import marks_of
from netexplorer.version import __version__
from netexplorer.views.words.sentences import CITATION
from netexplorer.words import counted, from_log, periods_noun

NO_CHANGE_SHOWN = (
    "Where no change is shown there may still be one: a thin tie gives too little evidence."
)
PEOPLE_ARE_ABSOLUTE = "People are compared with their own past, not with everyone."
# By factor: of a fall, and of a rise.
_SIZES = {
    1: ("fell", "rose"),
    1.5: ("fell by at least a third", "rose by at least half"),
    2: ("at least halved", "at least doubled"),
    3: ("fell to a third or less", "at least tripled"),
    5: ("fell to a fifth or less", "rose at least fivefold"),
    10: ("fell to a tenth or less", "rose at least tenfold"),
}
FACTOR_TITLES = {
    1.0: "Any change",
    1.5: "1.5 times",
    2.0: "Halved or doubled",
    3.0: "3 times",
    5.0: "5 times",
    10.0: "10 times",
}


def size_words(rose: bool, factor: float) -> str:
    return _SIZES[factor][bool(rose)]


def date_words(changes: Changes, period: int | None = None) -> str:
    calendar = changes.activity.calendar
    label = calendar.label(changes.split.at if period is None else period)
    return calendar.label_prefix + label


def percent(share: float) -> str:
    return f"{share:.0%}" if share == 0 or share >= 0.0095 else f"{share * 100:.1g}%"


def headline(changes: Changes) -> str:
    date, factor = date_words(changes), changes.settings.least_factor
    scale = " relative to everyone" if changes.settings.relative else ""
    rose, busier = int(changes.ties.claims.rose.sum()), int(changes.people.claims.rose.sum())
    fell, quieter = len(changes.ties) - rose, len(changes.people) - busier
    if len(changes.ties):
        ties = (
            f"From {date} on, {counted(fell, 'tie')} {size_words(False, factor)} and {rose:,} "
            f"{size_words(True, factor)}{scale}."
        )
    else:
        size = "" if factor == 1 else f" by a factor of {factor:g}"
        ties = f"At {date}, no tie shows a change{size}{scale}."
    if not len(changes.people):
        return ties
    people = "1 person" if quieter == 1 else f"{quieter:,} people"
    return f"{ties} {people} became quieter and {busier:,} busier."


def terms(changes: Changes) -> str:
    calendar, split = changes.activity.calendar, changes.split
    condition = (
        "provided that these dates were fixed before looking"
        if changes.settings.planned
        else "whichever date you settle on"
    )
    return (
        f"{split.after.words(calendar)} against {split.before.words(calendar)}. On average at most "
        f"{changes.alpha * 100:g}% of the ties are wrongly named, and as few of the "
        f"people, {condition}."
    )


def trend_note(changes: Changes) -> str:
    """Empty unless the whole log's activity moved."""
    trend = changes.trend
    if not changes.has_trend:
        return ""
    moved = f"{percent(trend)} of" if trend < 1 else f"{trend:,.1f} times"
    note = (
        f"The whole log became {'quieter' if trend < 1 else 'busier'}: from {date_words(changes)} "
        f"on it had {moved} its earlier activity."
    )
    if changes.settings.relative:
        return f"{note} A tie that rose relative to everyone did better than that."
    return f"{note} Ties may have {'fallen' if trend < 1 else 'risen'} just with it."


def notices(changes: Changes) -> list[str]:
    """Where what was tested is not just what was asked."""
    settings, calendar, notes = changes.settings, changes.activity.calendar, []
    if settings.at is not None and asked_period(calendar, settings) != changes.split.at:
        notes.append(
            f"{settings.at} was moved to the nearest mark, {date_words(changes)}. There is one "
            f"every {marks_of(calendar).unit}, and only a planned test takes any date."
        )
    if settings.factor != settings.least_factor:
        notes.append(
            f"The factor {settings.factor:g} was rounded up to {settings.least_factor:g}, the next "
            "that is tested."
        )
    return notes


def could_have_shown(changes: Changes) -> str:
    stops, starts = thinnest_ties(changes)
    periods = periods_noun(changes.activity.calendar.period)
    if stops is None and starts is None:
        return (
            f"These sides are too short to confirm even a tie that was active in all {periods} and "
            "then stopped. Try a longer reach, a date nearer the middle, or shorter periods."
        )

    def needs(rate: float | None) -> str:
        if rate is None:
            return "could not be confirmed, however busy"
        return f"must have been active in at least {percent(rate)} of the {periods}"

    return (
        f"To show up alone in this much data, a tie that stopped altogether {needs(stops)}, and a "
        f"new one {needs(starts)}. Smaller changes need busier ties."
    )


def limits(changes: Changes) -> str:
    """What a reader must not conclude."""
    parts = [NO_CHANGE_SHOWN]
    if not len(changes.ties):
        parts.append(could_have_shown(changes))
    if changes.settings.relative and len(changes.people):
        parts.append(PEOPLE_ARE_ABSOLUTE)
    if changes.activity.has_amounts:
        parts.append("A change is in how often there was contact, whatever the amounts.")
    return " ".join(parts)


def rates_meaning(changes: Changes) -> str:
    period = changes.activity.calendar.period
    return (
        f"For a tie, before and after are the shares of the {periods_noun(period)} with contact; "
        f"before a fall, since its first contact. For a person they are partners per {period}."
    )


def person_sizes(changes: Changes) -> list[str]:
    """For the rows of `changes.nodes`."""
    people, periods = changes.people, periods_noun(changes.activity.calendar.period)
    rows = people.ranking
    counted_periods = [
        f"active {periods}" if k == 1 else f"{periods} with {k}+ partners"
        for k in PARTNERS[people.largest.series[rows]]
    ]
    sizes = map(size_words, people.claims.rose[rows], people.largest.factor[rows])
    return [f"{which} {size}" for which, size in zip(counted_periods, sizes, strict=True)]


def tie_sides(changes: Changes, before: Side, after: Side) -> list[str]:
    periods, whole = periods_noun(changes.activity.calendar.period), changes.split.before.length
    return [
        f"Active in {earlier:,} of {length:,} {periods} before"
        f"{' (since its first contact)' if length < whole else ''}, and in {later:,} of "
        f"{changes.split.after.length:,} after."
        for earlier, length, later in zip(*before, after.contacts, strict=True)
    ]


def why(changes: Changes, weighed: Weighed) -> str:
    """For any observed pair."""
    pair = int(weighed.claim.subject[0])
    (sides,) = tie_sides(changes, weighed.claim.before, weighed.claim.after)

    def evidence(at: int) -> str:
        return (
            f"the evidence (e-value) is {from_log(weighed.log_e[at])}, and "
            f"{from_log(weighed.log_threshold[at])} is needed"
        )

    if pair not in changes.pairs:
        return f"{sides} No change is shown: {evidence(0)}. It may have changed all the same."
    factor = changes.ties.largest.factor[changes.rows_of(np.array([pair]))[0]]
    scale = " relative to everyone" if changes.settings.relative else ""
    size = size_words(weighed.claim.rose[0], factor)
    return (
        f"{sides} Its chance of contact {size}{scale}: {evidence(weighed.factors.index(factor))}."
    )


def holding_sentence(holds: np.ndarray, everything: int) -> str:
    """For a part of the changed ties. Empty for none or all of them."""
    holding, ties = int(holds.sum()), len(holds)
    if ties in (0, everything):
        return ""
    if holding == ties:
        return "The guarantee covers this part on its own too."
    return (
        f"On their own, {holding:,} of these {counted(ties, 'change')} would hold. The rest are "
        "covered only as part of all the changes."
    )


def methods_paragraph(changes: Changes) -> str:
    activity, settings, split = changes.activity, changes.settings, changes.split
    calendar, marks = activity.calendar, marks_of(activity.calendar)
    choice = (
        "The dates were fixed before the data were seen."
        if settings.planned
        else f"The date is one of {counted(len(marks), 'mark')}, one every {marks.unit}, among "
        "which the error budget was shared, so it could be chosen after seeing the data."
    )
    scale = ", relative to the change in the whole log's activity" if settings.relative else ""
    return (
        f"Messages among {len(activity.nodes):,} nodes were grouped into {calendar.length:,} "
        f"periods of {calendar.period.span(1)}. For each of n = {activity.family_size:,} possible "
        f"{'directed' if activity.directed else 'undirected'} pairs, the mean chance of contact in "
        f"{split.after.words(calendar)} was tested for being above or below that in "
        f"{split.before.words(calendar)} by a factor of more than "
        f"{settings.least_factor:g}{scale}. {choice} "
        "Pairs were selected by a weighted step-up on e-values, which controls the false "
        f"discovery rate at α = {changes.alpha:g} under any dependence between pairs and over "
        f"time, and gave {counted(len(changes.ties), 'change')}. People were tested separately, by "
        "how often they had at least 1, 2, 4, ... 128 partners in a period, which gave "
        f"{len(changes.people):,}. The method is an extension, by netexplorer, of that of "
        f"{CITATION}. It was computed with netexplorer {__version__}."
    )
