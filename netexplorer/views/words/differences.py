"""Why results on the same log differ, in plain words."""

from collections.abc import Iterator

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.inference.comparison import Comparison, TwoQuestions
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.ever.procedures.base import RateAnswer
from netexplorer.inference.selection.support import PRICE
from netexplorer.inference.selection.weights import WEIGHTS
from netexplorer.words import counted, power_of_ten

# Steady contact has its middle half spread over half the log. Under this share it is a burst.
_BURST_SHARE = 0.25
# Weights count as a reason if they lower the bar this many times.
_TELLING_WEIGHT = 2
_PAIRS_SAMPLED = 500

Gap = tuple[int, str]  # how many edges two results differ by, and why


def why_procedures_differ(comparison: Comparison) -> str:
    """One sentence: the widest gap among the paper's three, and that of the fourth to e-BH."""
    groups = _paper_gaps(comparison), _fourth_gaps(comparison)
    widest = [max(gaps, default=(0, "")) for gaps in groups]
    clauses = [clause for edges, clause in sorted(widest, reverse=True) if edges]
    return f"On this log {'; and '.join(clauses) or 'all four find the same edges'}."


def _only(one: Discovery, other: Discovery) -> Ints:
    return one.found[~other.is_found[one.found]]


def _gap(pairs: Ints, finder: str, misser: str, why: str) -> Gap:
    return len(pairs), f"{finder} finds {counted(len(pairs), 'edge')} that {misser} misses, {why}"


def _paper_gaps(comparison: Comparison) -> Iterator[Gap]:
    (bh, by, ebh, _), (bh_name, by_name, ebh_name, _) = comparison.results, comparison.names
    activity = comparison.activity
    whole = activity.calendar.period.span(activity.n_periods)
    if len(bursts := _only(ebh, by)):
        why = f"as their evidence builds up although their count over all {whole} falls short"
        if _middle_half(ebh, bursts) < _BURST_SHARE * activity.n_periods:
            why = f"as they are bursts, which a count over all {whole} dilutes"
        yield _gap(bursts, ebh_name, by_name, why)
    yield _gap(_only(by, ebh), by_name, ebh_name, "as slow or late contact suits a count, not bets")
    yield _gap(_only(bh, by), bh_name, by_name, "as it takes the pairs to be independent")


def _middle_half(result: Discovery, pairs: Ints) -> float:
    """How many periods the middle half of a pair's active ones spans, for the median pair."""
    activity, pairs = result.activity, pairs[:_PAIRS_SAMPLED]
    first, active = activity.indptr[pairs], activity.active_periods[pairs]
    early, late = (activity.cell_period[first + active * quarter // 4] for quarter in (1, 3))
    return float(np.median(late - early + 1))


def _fourth_gaps(comparison: Comparison) -> Iterator[Gap]:
    (ebh, fourth), (ebh_name, name) = comparison.results[2:], comparison.names[2:]
    settings, activity, gained = fourth.settings, fourth.activity, _only(fourth, ebh)
    if not isinstance(answer := fourth.answer, RateAnswer):
        gain = f"as it asks who was in touch {settings.chosen_question.title}"
        loss = f"as they were not clearly in touch {answer.claim}"
    else:
        share = activity.n_pairs / activity.family_size
        reasons = []
        if len(gained) and _weight(answer, gained) >= _TELLING_WEIGHT:
            percent = power_of_ten(np.log10(100 * max(share, 1e-18)))
            reasons.append(f"puts its weight on the {percent}% of pairs that were ever in touch")
        if answer.betting.learns_from_others:
            reasons.append("learns from similar pairs when to bet")
        gain = f"as it {' and '.join(reasons) or 'keeps an edge from the moment it passes'}"
        loss = f"as the bets or weights of {name} suit those pairs less"
        if settings.chosen_procedure.has_levels:
            loss = f"as {name} pays for a guarantee at every level and in every view"
    yield _gap(gained, name, ebh_name, gain)
    yield _gap(_only(ebh, fourth), ebh_name, name, loss)


def _weight(answer: RateAnswer, pairs: Ints) -> float:
    """How many times lower than e-BH's the weights set the bar, for the median pair."""
    if not answer.bets.waits_for_arrival:
        return 1
    price = PRICE if answer.asked.procedure.has_levels else 1
    return float(np.median(WEIGHTS[answer.asked["weights"]](answer.activity)[pairs])) / price


def why_for_pair(comparison: Comparison, pair: int) -> str:
    """What kind of pair splits the procedures in this way; empty if that is not clear."""
    _, by_count, by_evidence, by_fourth = (each.is_found[pair] for each in comparison.results)
    if by_evidence and not by_count:
        return "A burst: the running evidence shows it, but the count over the log dilutes it."
    if by_count and not by_evidence:
        return "A steady trickle, or a late start: the count is high, but the bets gained slowly."
    if by_fourth and not by_evidence:
        if not isinstance(answer := comparison.results[-1].answer, RateAnswer):
            return f"Not clearly above the fixed rate, but in touch {answer.claim}."
        return f"{comparison.names[-1]} bets otherwise, or needs less evidence from this pair."
    return ""


def verdict(found: Discovery, pair: int) -> tuple[str, str, str]:
    """Whether the pair was found, the value that decided it, and the bar for that value."""
    answer = "yes" if found.is_found[pair] else "no"
    value, bar = (power_of_ten(log / np.log(10)) for log in found.answer.verdict(pair)[:2])
    if found.settings.uses_e_values:
        return answer, f"e = {value}", f"≥ {bar}"
    return answer, f"p = {value}", f"≤ {bar}"


def kind_meanings(comparison: TwoQuestions) -> dict[str, str]:
    """By kind, with "both" between the two others."""
    first, second = (f"in touch {each.chosen_question.title}" for each in comparison.settings)
    only_first, only_second, both = comparison.kinds
    return {
        only_first: f"Shown to be {first}; not shown to be {second}.",
        both: f"Shown to be {first}; and {second}.",
        only_second: f"Shown to be {second}; not shown to be {first}.",
    }
