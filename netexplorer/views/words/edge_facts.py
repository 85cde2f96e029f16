"""What the log says of one pair, in plain words. Like `sentences`, it is all plain text."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.inference.discovery import Discovery
from netexplorer.structure.reciprocity import reverse_pairs
from netexplorer.views.words.sentences import active_count


def contact_facts(activity: Activity, pair: int) -> str:
    """Messages in each direction, and the first and last contact."""
    count = activity.messages[pair]
    messages = f"{count:,.0f} message{'s' * bool(count != 1)}"
    if activity.directed and activity.source[pair] != activity.target[pair]:
        reverse = reverse_pairs(activity, np.array([pair]))[0]
        back = f"{activity.messages[reverse]:,.0f}" if reverse >= 0 else "none"
        messages += f" this way and {back} back"
    if activity.has_amounts:
        messages = (
            f"{activity.unit.exact(activity.amounts.of_pair[pair])} in the whole log, in {messages}"
        )
    first, last = activity.calendar.labels(activity.periods_of(pair)[[0, -1]])
    step = activity.calendar.label_prefix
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
    words = found.settings.asked.levels.words(strength, found.activity)
    if found.is_found[pair]:
        return f"Strength: {words}, {found.answer.when}."
    return f"It is an edge only at a lower level: {words}."
