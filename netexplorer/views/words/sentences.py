"""Results in plain words. Everything here is plain text; callers escape it for their medium."""

import unicodedata
from collections.abc import Iterable

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.calendar import Calendar, Period
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.eprocess import NEVER
from netexplorer.inference.questions.ever.procedures.explore import Exploration
from netexplorer.inference.settings import Settings
from netexplorer.reading.report import shorten
from netexplorer.version import __version__
from netexplorer.words import counted

MAX_DRAWN_EDGES = 5_000
_FAR_BELOW_ONCE = 0.1  # contacts in the whole log
CITATION = "Toyoda and Uematsu, “Robust Reproducible Network Exploration”"
_RIGHT_TO_LEFT = {"R", "AL", "AN", "RLE", "RLO", "RLI"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(log10: float) -> str:
    """A number given by its logarithm, as it may not fit a float."""
    if np.isinf(log10):
        return "∞" if log10 > 0 else "0"
    if -3 <= log10 < 6:
        return f"{10**log10:,.0f}" if log10 >= 2 else f"{10**log10:.2g}".replace("1e+02", "100")
    exponent = int(np.floor(log10 + 0.003))
    return f"{10 ** (log10 - exponent):.1f}×10{str(exponent).translate(_SUPERSCRIPTS)}"


def _from_log(value: float) -> str:
    return power_of_ten(value / np.log(10))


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


def periods_noun(period: Period) -> str:
    return f"{period.unit}s" if period.count == 1 else "periods"


def active_count(activity: Activity, pair: int) -> str:
    periods = f"{activity.n_periods:,} {periods_noun(activity.calendar.period)}"
    return f"active in {activity.active_periods[pair]:,} of {periods}"


def date_range(activity: Activity) -> str:
    calendar = activity.calendar
    first, last = calendar.label(0), calendar.label(calendar.length - 1)
    zone = f" ({calendar.timezone})" * (calendar.clock == "dates")
    return (
        f"From {'step ' * (calendar.clock == 'steps')}{first} to {last}{zone}, by {calendar.period}"
    )


def moment(calendar: Calendar, period: int) -> str:
    return f"{'at step' if calendar.clock == 'steps' else 'on'} {calendar.label(period)}"


def stop_note(found: Discovery, pair: int) -> str:
    """A chart's label at a pair's stopping time."""
    if not found.is_found[pair]:
        return "stopping time"
    return f"confirmed {moment(found.activity.calendar, int(found.decision.stop[pair]))}"


def summary(found: Discovery) -> str:
    """What was found, and what is guaranteed."""
    activity, settings = found.activity, found.settings
    seed = "" if settings.randomize is None else f" (seed {settings.randomize})"
    if not len(found.found):
        return (
            f"{settings.name}{seed} found no edge among {counted(activity.n_pairs, 'active pair')}."
        )
    condition = (
        f", {settings.chosen_procedure.condition}" if settings.chosen_procedure.condition else ""
    )
    return (
        f"{settings.name}{seed} found {counted(len(found.found), 'edge')}: pairs in touch "
        f"{settings.chosen_baseline.meaning(settings.level, activity.calendar.period)}; on "
        "average at most "
        f"{100 * settings.alpha:g}% of the edges in such a result are false{condition}."
    )


def headline(found: Discovery) -> str:
    """The same for a page, which names the procedure afterwards."""
    activity, settings = found.activity, found.settings
    pairs = f"in touch {settings.chosen_baseline.meaning(settings.level, activity.calendar.period)}"
    if not len(found.found):
        return f"No edge: none of {counted(activity.n_pairs, 'active pair')} was clearly {pairs}."
    condition = (
        f", {settings.chosen_procedure.condition}" if settings.chosen_procedure.condition else ""
    )
    return (
        f"{counted(len(found.found), 'edge')}: pairs {pairs}. On average at most "
        f"{100 * settings.alpha:g}% of such edges are false{condition}."
    )


def terms(found: Discovery) -> str:
    """Under a headline: the dates, the procedure, and what may still be changed."""
    settings = found.settings
    seed = "" if settings.randomize is None else f" (seed {settings.randomize})"
    scope = (
        "the guarantee holds wherever you set the level"
        if settings.chosen_procedure.has_levels
        else "the guarantee needs settings chosen before looking"
    )
    return f"{date_range(found.activity)}. {settings.name}{seed}: {scope}."


def reminder(found: Discovery) -> str:
    """What speaks against taking the picture as it stands, for whoever skipped the Data page."""
    activity, pi, said = found.activity, found.settings.pi, []
    if found.exploration and pi is not None and pi * activity.n_periods < _FAR_BELOW_ONCE:
        said.append("At a level this low, a few contacts are enough for an edge.")
    if activity.report and (notices := activity.report.notices):
        more = f" (and {len(notices) - 1:,} more)" * (len(notices) > 1)
        said.append(f"To check on the Data page{more}: {shorten(notices[0].text, 130)}")
    return " ".join(said)


def closest_pair(found: Discovery) -> int:
    """Where nothing was found: the pair whose evidence rose highest, or else the most active."""
    return found.decision.closest_pair()


def why_empty(found: Discovery, with_flags: bool = False) -> list[str]:
    """The cause first, then what to try: in the app, or by these flags."""
    activity, settings = found.activity, found.settings
    lines = [f"Even the strongest pair falls short. {why(found, closest_pair(found))}"]
    if exploration := found.exploration:
        if settings.pi is None:
            lines.append(
                "Small, dense logs give little here: where everybody meets everybody, activity "
                "explains most contact. A fixed rate still shows who is often in touch."
            )
        return [*lines, _lower_level(settings, exploration)]
    if settings.uses_e_values and not max(settings.lambdas or (settings.max_bet,)):
        lines.append("Every bet λ is 0, so evidence cannot grow. Raise the cap, or the rates.")
    if activity.n_periods * -np.log(settings.level) < np.log(activity.family_size / settings.alpha):
        lines.append(
            f"With {counted(activity.n_periods, 'period')}, even a pair active in every one could "
            "not pass alone. Choose shorter periods, or use a longer log."
        )
    lines.append(
        f"Lower the noise level π if contact less often than once in "
        f"{activity.calendar.period.span(1 / settings.level)} still counts as a relationship."
    )
    if not (settings.chosen_procedure.is_extension and settings.betting.is_extension):
        name = "--procedure explore" if with_flags else "Explore"
        lines.append(
            f"Try {name}, which finds more in bursty messaging and lets you try every level."
        )
    if activity.directed:
        how = "with --undirected" if with_flags else "on the Data page"
        lines.append(f"If direction does not matter, ignore it {how}: both then add up.")
    return [*lines, "Settings picked after seeing results carry no guarantee; confirm on new data."]


def _lower_level(settings: Settings, exploration: Exploration) -> str:
    if not (levels := np.count_nonzero(exploration.edge_counts)):
        return "No level has an edge. Use a longer log, or shorter periods if its times allow."
    return (
        f"Lower the {settings.chosen_baseline.level_name} to {exploration.levels[levels - 1]:g}, "
        "which "
        f"gives {counted(exploration.edge_counts[levels - 1], 'edge')}. The guarantee allows it."
    )


def why(found: Discovery, pair: int) -> str:
    """One sentence on why this pair was, or was not, discovered."""
    activity, is_found = found.activity, bool(found.is_found[pair])
    opening = f"{pair_name(activity, pair)} was {'' if is_found else 'not '}discovered"
    if not found.settings.uses_e_values:
        return f"{opening}: {_p_value_reason(found, pair)}."
    reason = (
        _moving_bar_reason if found.settings.chosen_procedure.has_moving_bar else _e_value_reason
    )
    return f"{opening}: {reason(found, pair)}."


def _p_value_reason(found: Discovery, pair: int) -> str:
    activity, (log_p, log_bar, _) = found.activity, found.decision.verdict(pair)
    allowed = power_of_ten(np.log10(activity.n_periods * found.settings.level))
    return (
        f"it was active in {activity.active_periods[pair]:,} of {activity.n_periods:,} periods, "
        f"where noise allows {allowed} on average, and its p-value "
        f"{_from_log(log_p)} is {'within' if found.is_found[pair] else 'above'} the "
        f"cut-off of {_from_log(log_bar)}"
    )


def _e_value_reason(found: Discovery, pair: int) -> str:
    decision = found.decision
    log_e, log_cutoff, _ = decision.verdict(pair)
    stop, value = int(decision.stop[pair]), _from_log(log_e)
    if stop != NEVER:
        return (
            f"confirmed {moment(found.activity.calendar, stop)} (its stopping time), when its "
            f"evidence reached {value}, past the threshold of "
            f"{_from_log(decision.log_threshold(pair)[stop])}"
        )
    cutoff, peak = _from_log(log_cutoff), decision.evidence(pair).log_e.max(initial=0)
    if found.is_found[pair]:
        return f"it has no date, but its evidence ended at {value}, past the cut-off of {cutoff}"
    if peak >= log_cutoff:
        return (
            f"its evidence peaked at {_from_log(peak)}, short of the stopping threshold, and fell "
            f"back to {value}, below the final cut-off of {cutoff}"
        )
    return f"its evidence never rose above {_from_log(peak)}, and the final cut-off is {cutoff}"


def _moving_bar_reason(found: Discovery, pair: int) -> str:
    log_e, log_bar, period = found.decision.verdict(pair)
    when, value, bar = moment(found.activity.calendar, period), _from_log(log_e), _from_log(log_bar)
    if found.is_found[pair]:
        had = "had peaked" if found.exploration else "stood"
        return (
            f"confirmed {when} (its stopping time), when its evidence {had} at {value}, past its "
            f"threshold of {bar}"
        )
    if np.isinf(log_bar):
        return "at so small an α there are too few edges to support it"
    if found.exploration:
        return f"its evidence peaked at {value}, short of its threshold of {bar}"
    return (
        f"its evidence never met its threshold, and came closest {when}, with {value} against {bar}"
    )


def rule_in_words(found: Discovery) -> str:
    settings = found.settings
    if settings.chosen_procedure.has_levels:
        return settings.rule or ""
    if lambdas := settings.lambdas:
        named = found.activity.calendar.cycle_positions(len(lambdas))
        bets = [f"{name} {lambdas[at]:.4g}" for at, name in named]
        return f"periodic (λ = {', '.join(bets or (f'{value:.4g}' for value in lambdas))})"
    return f"{settings.rule} (λ at most {settings.max_bet:.6g})"


def methods_paragraph(found: Discovery) -> str:
    activity, settings, calendar = found.activity, found.settings, found.activity.calendar
    bets = "e-processes" + f" with the λ rule {rule_in_words(found)}" * bool(settings.rule)
    procedure = settings.chosen_procedure.method.format(bets=bets, weights=settings.weights)
    seed = "" if settings.randomize is None else f", randomised with seed {settings.randomize}"
    zone = f" ({calendar.timezone})" if calendar.clock == "dates" else ""
    return (
        f"Messages among {len(activity.nodes):,} nodes were grouped into T = {calendar.length:,} "
        f"periods of {calendar.period.span(1)}, from {calendar.label(0)} to "
        f"{calendar.label(calendar.length - 1)}{zone}. For each of n = {activity.family_size:,} "
        f"possible {'directed' if activity.directed else 'undirected'} pairs, of which "
        f"{activity.n_pairs:,} were ever active, the null hypothesis was that "
        f"{settings.chosen_baseline.null.format(level=settings.level)}. Pairs were "
        f"selected by {procedure}{seed}. This controls the false discovery rate at "
        f"α = {settings.alpha:g} under {settings.chosen_procedure.dependence} between pairs, and "
        "gave "
        f"{counted(len(found.found), 'edge')}. The method "
        f"{'is an extension, by netexplorer, of that of' if settings.is_extension else 'follows'} "
        f"{CITATION}. It was computed with netexplorer {__version__}."
    )


def order_note(found: Discovery) -> str:
    """How to read the order of the table."""
    settings, active = found.settings, f"active {periods_noun(found.activity.calendar.period)}"
    if found.exploration:
        return (
            "Rows are in order of strength, the highest level at which a pair is still an edge, "
            f"and then of {active}."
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
