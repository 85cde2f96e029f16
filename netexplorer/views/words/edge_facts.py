"""What the log says of one pair, in plain words. Like `sentences`, it is all plain text."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.reciprocity import reverse_pairs
from netexplorer.views.words.levels import level_words
from netexplorer.views.words.sentences import active_count, periods_noun


def contact_facts(activity: Activity, pair: int) -> str:
    """Messages in each direction, and the first and last contact."""
    count = activity.messages[pair]
    messages = f"{count:,.0f} message{'s' * bool(count != 1)}"
    if activity.directed and activity.source[pair] != activity.target[pair]:
        reverse = reverse_pairs(activity, np.array([pair]))[0]
        back = f"{activity.messages[reverse]:,.0f}" if reverse >= 0 else "none"
        messages += f" this way and {back} back"
    first, last = activity.calendar.labels(activity.periods_of(pair)[[0, -1]])
    step = "step " * (activity.calendar.clock == "steps")
    return (
        f"{messages}; {active_count(activity, pair)}. "
        f"First contact {step}{first}, last {step}{last}."
    )


def strength_fact(found: Discovery, pair: int) -> str:
    """Empty without levels."""
    if not found.exploration:
        return ""
    strength = found.exploration.strength(np.array([pair]))[0]
    if np.isnan(strength):
        return "It is an edge at no level."
    words = level_words(found.settings, strength, found.activity.calendar.period)
    if found.is_found[pair]:
        return f"Strength: {words}, at some point."
    return f"It is an edge only at a lower level: {words}."


def against_expected(found: Discovery, pair: int) -> str:
    """Contacts beside those that the two's activity explains. Empty under a fixed rate."""
    activity, ratio = found.activity, found.settings.level
    if found.settings.pi is not None:
        return ""
    if activity.source[pair] == activity.target[pair]:
        return "Messages to oneself are not tested against activity."
    more, contacts = found.decision.evidence(pair).more, activity.active_periods[pair]
    expected, allowed = more["expected"].sum(), more["noise_level"].sum()
    facts = (
        f"Active {periods_noun(activity.calendar.period)}: {contacts:,}. The two's activity "
        f"explains about {_rounded(expected)}."
    )
    if found.is_found[pair]:
        return facts
    if contacts <= round(expected):
        return f"{facts} People this busy would be in touch as often by chance."
    if contacts <= allowed:
        return f"{facts} At the ratio {ratio:g}, as many as {_rounded(allowed)} count as chance."
    return f"{facts} That is more, but not by enough to rule out chance among so many pairs."


def _rounded(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 10 else f"{amount:.2g}"
