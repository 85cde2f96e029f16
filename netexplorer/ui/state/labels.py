"""What Undo calls a step. No label quotes the log, as one may be shown while names are hidden."""

from collections.abc import Mapping
from typing import Any

from netexplorer.inference.settings import Settings
from netexplorer.reading.options import ReadOptions

_OPTIONS = {
    "source": "the sender's column",
    "target": "the recipient's column",
    "time": "the time's column",
    "amount": "the amount's column",
    "directed": "direction",
    "where": "the filter",
    "direction": "the direction's column",
    "owner": "the owner",
    "period": "the period",
    "timezone": "the time zone",
    "start": "the first date",
    "end": "the last date",
    "exclude": "who is left out",
    "link": "whom a message reaches",
    "turn_gap": "the gap for turns",
    "max_recipients": "the most recipients",
    "group_by": "what a node stands for",
}


def of_settings(before: Settings, after: Settings) -> str:
    if before.chosen_question is not after.chosen_question:
        return "the change of the question"
    # Where one choice brings others with it, it is listed before them.
    changed = (
        p for p in after.chosen_question.parameters if before.asked[p.name] != after.asked[p.name]
    )
    if not (parameter := next(changed, None)):
        return "the change of settings"
    return f"the change of {parameter.noun[0].lower()}{parameter.noun[1:]}"


def of_reading(options: ReadOptions, changes: Mapping[str, Any]) -> str:
    if "aliases" in changes:
        return (
            "merging names" if len(changes["aliases"]) > len(options.aliases) else "parting names"
        )
    named = [_OPTIONS[name] for name in changes if name in _OPTIONS]
    return f"the change of {named[0] if len(named) == 1 else 'how the log is read'}"
