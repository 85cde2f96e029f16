"""Results in plain words. Everything here is plain text; callers escape it for their medium."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.calendar import Calendar, Period
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.eprocess import NEVER
from netexplorer.inference.settings import Settings
from netexplorer.version import __version__
from netexplorer.words import counted

MAX_DRAWN_EDGES = 5_000
BH_WARNING = (
    "BH keeps its guarantee only if pairs are independent or positively dependent, which messages "
    "often are not. BY and e-BH keep theirs under any dependence."
)
WHOLE_SET = (
    "The guarantee is for the whole set of edges, under settings chosen beforehand. It does not "
    "carry over to a filtered part, to several procedures combined, or to the best of many tries."
)
CITATION = "Toyoda and Uematsu, “Robust Reproducible Network Exploration”"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(log10: float) -> str:
    """A number given by its logarithm, as it may not fit a float."""
    if -3 <= log10 < 6:
        return f"{10**log10:,.0f}" if log10 >= 2 else f"{10**log10:.2g}".replace("1e+02", "100")
    exponent = int(np.floor(log10 + 0.003))
    return f"{10 ** (log10 - exponent):.1f}×10{str(exponent).translate(_SUPERSCRIPTS)}"


def _from_log(value: float) -> str:
    return power_of_ten(value / np.log(10))


def pair_name(activity: Activity, pair: int, labels: dict[str, str] | None = None) -> str:
    names = ((labels or {}).get(name, name) for name in activity.names_of(pair))
    return (" → " if activity.directed else " — ").join(names)


def moment(calendar: Calendar, period: int) -> str:
    return f"{'at step' if calendar.clock == 'steps' else 'on'} {calendar.label(period)}"


def pi_meaning(pi: float, period: Period) -> str:
    return f"more often than once in {period.span(1 / pi)}, at some point"


def summary(found: Discovery) -> str:
    """What was found, and what is guaranteed."""
    activity, settings = found.activity, found.settings
    seed = "" if settings.randomize is None else f" (seed {settings.randomize})"
    if not len(found.found):
        return (
            f"{settings.name}{seed} found no edge among {counted(activity.n_pairs, 'active pair')}."
        )
    condition = (
        ", if pairs are independent or positively dependent" if settings.procedure == "bh" else ""
    )
    return (
        f"{settings.name}{seed} found {counted(len(found.found), 'edge')}: pairs in touch "
        f"{pi_meaning(settings.pi, activity.calendar.period)}; on average at most "
        f"{100 * settings.alpha:g}% of the edges in such a result are false{condition}."
    )


def closest_pair(found: Discovery) -> int:
    """Where nothing was found: the pair whose evidence rose highest, or else the most active."""
    activity, peaks = found.activity, found.process.at_cell
    if found.settings.uses_e_values and peaks.max() > 0:
        return int(activity.cell_pair[peaks.argmax()])
    return int(activity.active_periods.argmax())


def why_empty(found: Discovery) -> list[str]:
    """The cause first, then what to try."""
    activity, settings = found.activity, found.settings
    lines = [f"Even the strongest pair falls short. {why(found, closest_pair(found))}"]
    if settings.uses_e_values and not max(settings.lambdas or (settings.max_bet,)):
        lines.append("Every bet λ is 0, so evidence cannot grow. Raise the cap, or the rates.")
    if activity.n_periods * -np.log(settings.pi) < found.log_stopping_level:
        lines.append(
            f"With {counted(activity.n_periods, 'period')}, even a pair active in every one could "
            "not pass alone. Choose shorter periods, or use a longer log."
        )
    lines.append(
        f"Lower the noise level π if contact less often than once in "
        f"{activity.calendar.period.span(1 / settings.pi)} still counts as a relationship."
    )
    if (settings.procedure, settings.rule) != ("sequential", "learned"):
        lines.append(
            "Try sequential e-BH with the learned rule; it finds most in bursty messaging."
        )
    if activity.directed:
        lines.append("If direction does not matter, ignore it on the Data page: both then add up.")
    return [*lines, "Settings picked after seeing results carry no guarantee; confirm on new data."]


def why(found: Discovery, pair: int) -> str:
    """One sentence on why this pair was, or was not, discovered."""
    activity, is_found = found.activity, bool(found.is_found[pair])
    opening = f"{pair_name(activity, pair)} was {'' if is_found else 'not '}discovered"
    if not found.settings.uses_e_values:
        return f"{opening}: {_p_value_reason(found, pair)}."
    reason = _sequential_reason if found.settings.procedure == "sequential" else _e_value_reason
    return f"{opening}: {reason(found, pair)}."


def verdict(found: Discovery, pair: int) -> tuple[str, str, str]:
    """Whether the pair was found, the value that decided it, and the bar for that value."""
    answer = "yes" if found.is_found[pair] else "no"
    if not found.settings.uses_e_values:
        p_value, bar = _from_log(found.log_tail[pair]), _from_log(_p_value_bar(found, pair))
        return answer, f"p = {p_value}", f"≤ {bar}"
    log_e, log_bar = found.stopped.log_e[pair], -found.log_cutoff
    if found.settings.procedure == "sequential":
        _, log_e, log_bar = _deciding_period(found, pair)
    return answer, f"e = {_from_log(log_e)}", f"≥ {_from_log(log_bar)}"


def _p_value_bar(found: Discovery, pair: int) -> float:
    return float(found.log_cutoff - (found.log_p[pair] - found.log_tail[pair]))


def _deciding_period(found: Discovery, pair: int) -> tuple[int, float, float]:
    """Under "sequential": when the pair was discovered or came closest, its log E and its bar."""
    path, bar = found.process.path(pair), found.log_threshold(pair)
    stop = int(found.stopped.period[pair])
    period = int(np.argmax(path - bar)) if stop == NEVER else stop
    return period, path[period], bar[period]


def _p_value_reason(found: Discovery, pair: int) -> str:
    activity = found.activity
    allowed = power_of_ten(np.log10(activity.n_periods * found.settings.pi))
    return (
        f"it was active in {activity.active_periods[pair]:,} of {activity.n_periods:,} periods, "
        f"where noise allows {allowed} on average, and its p-value "
        f"{_from_log(found.log_tail[pair])} is {'within' if found.is_found[pair] else 'above'} the "
        f"cut-off of {_from_log(_p_value_bar(found, pair))}"
    )


def _e_value_reason(found: Discovery, pair: int) -> str:
    stop, value = int(found.stopped.period[pair]), _from_log(found.stopped.log_e[pair])
    if stop != NEVER:
        return (
            f"its evidence (e-value) reached {value} {moment(found.activity.calendar, stop)}, "
            f"past the stopping threshold of {_from_log(found.log_stopping_level)}"
        )
    cutoff, peak = _from_log(-found.log_cutoff), _peak(found, pair)
    if found.is_found[pair]:
        return f"it never stopped, but its evidence ended at {value}, past the cut-off of {cutoff}"
    if peak >= -found.log_cutoff:
        return (
            f"its evidence peaked at {_from_log(peak)}, short of the stopping threshold, and fell "
            f"back to {value}, below the final cut-off of {cutoff}"
        )
    return f"its evidence never rose above {_from_log(peak)}, and the final cut-off is {cutoff}"


def _sequential_reason(found: Discovery, pair: int) -> str:
    period, log_e, log_bar = _deciding_period(found, pair)
    when, value, bar = moment(found.activity.calendar, period), _from_log(log_e), _from_log(log_bar)
    if found.is_found[pair]:
        return f"{when} its evidence (e-value) stood at {value}, past its threshold then, {bar}"
    return (
        f"its evidence never met its threshold, and came closest {when}, with {value} against {bar}"
    )


def _peak(found: Discovery, pair: int) -> float:
    indptr = found.activity.indptr
    return float(found.process.at_cell[indptr[pair] : indptr[pair + 1]].max(initial=0))


def why_they_differ(by: Discovery, ebh: Discovery, sequential: Discovery, pair: int) -> str:
    """What kind of pair splits the procedures in this way; empty if that is not clear."""
    by_count, by_evidence = by.is_found[pair], ebh.is_found[pair]
    if by_evidence and not by_count:
        return "A burst: the running evidence shows it, but the count over the log dilutes it."
    if by_count and not by_evidence:
        return "A steady trickle, or a late start: the count is high, but the bets gained slowly."
    if sequential.is_found[pair] and not by_evidence:
        return "The extension bets on bursts sooner, and keeps an edge from the day it passes."
    return ""


def rule_in_words(found: Discovery) -> str:
    settings = found.settings
    if lambdas := settings.lambdas:
        named = found.activity.calendar.cycle_positions(len(lambdas))
        bets = [f"{name} {lambdas[at]:.4g}" for at, name in named]
        return f"periodic (λ = {', '.join(bets or (f'{value:.4g}' for value in lambdas))})"
    return f"{settings.rule} (λ at most {settings.max_bet:.6g})"


def methods_paragraph(found: Discovery) -> str:
    activity, settings, calendar = found.activity, found.settings, found.activity.calendar
    bets = f"e-processes with the λ rule {rule_in_words(found)}"
    procedure = {
        "bh": "the Benjamini-Hochberg procedure on binomial tail probabilities",
        "by": "the Benjamini-Yekutieli procedure on binomial tail probabilities",
        "ebh": f"the e-BH procedure on {bets}, each stopped at n/α",
        "sequential": f"e-BH after every period, with {settings.weights} weights, on {bets}, each "
        "frozen at its discovery",
    }[settings.procedure]
    seed = "" if settings.randomize is None else f", randomised with seed {settings.randomize}"
    is_extension = settings.procedure == "sequential" or (
        settings.uses_e_values and settings.rule == "learned"
    )
    zone = f" ({calendar.timezone})" if calendar.clock == "dates" else ""
    dependence = (
        "independence or positive dependence" if settings.procedure == "bh" else "any dependence"
    )
    return (
        f"Messages among {len(activity.nodes):,} nodes were grouped into T = {calendar.length:,} "
        f"periods of {calendar.period.span(1)}, from {calendar.label(0)} to "
        f"{calendar.label(calendar.length - 1)}{zone}. For each of n = {activity.family_size:,} "
        f"possible {'directed' if activity.directed else 'undirected'} pairs, of which "
        f"{activity.n_pairs:,} were ever active, the null hypothesis was that its chance of being "
        f"active in a period, given the past, never exceeded π = {settings.pi:g}. Pairs were "
        f"selected by {procedure}{seed}. This controls the false discovery rate at "
        f"α = {settings.alpha:g} under {dependence} between pairs, and gave "
        f"{counted(len(found.found), 'edge')}. The method "
        f"{'is an extension, by netexplorer, of that of' if is_extension else 'follows'} "
        f"{CITATION}. It was computed with netexplorer {__version__}."
    )


def order_note(settings: Settings) -> str:
    """How to read the order of the table."""
    if not settings.uses_e_values:
        return (
            f"Rows are in order of p-value. {settings.name} does not use evidence or stopping "
            "times; they show when an edge became clear."
        )
    weighted = " times each pair's arrival weight" * settings.uses_arrival_weights
    return (
        f"Rows are in order of evidence{weighted}. It is frozen when an edge stops, so it does not "
        "tell how close a tie is. For that, sort by active periods or messages."
    )


def cap_notice(edges: int) -> str:
    """Empty unless there are more edges than can be drawn."""
    if edges <= MAX_DRAWN_EDGES:
        return ""
    return (
        f"The picture shows the strongest {MAX_DRAWN_EDGES:,} of {edges:,} edges. "
        "Tables and exports have them all."
    )
