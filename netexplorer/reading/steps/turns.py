"""Turns: in a chat, a message that names nobody most likely answers whoever spoke last."""

import numpy as np

from netexplorer.arrays import Flags, Ints, run_starts


def turns(conversation: Ints, time: Ints, author: Ints, gap: int) -> tuple[Ints, Ints]:
    """The messages that follow another author's by at most `gap`, and that latest other one.

    Both are positions in the arrays, which are in the order of the files.
    """
    place = np.arange(len(time))
    place = np.where(_is_newest_first(conversation, time), -place, place)
    order = np.lexsort((place, time, conversation))
    starts = run_starts(conversation[order], author[order])
    before = np.repeat(starts, np.diff(starts, append=len(order))) - 1
    message, earlier = order[before >= 0], order[before[before >= 0]]
    follows = (conversation[message] == conversation[earlier]) & (
        time[message] - time[earlier] <= gap
    )
    return message[follows], earlier[follows]


def _is_newest_first(conversation: Ints, time: Ints) -> Flags:
    """For each message, whether its conversation is written backwards. Only the order of the rows
    tells which of two messages in one minute came first."""
    order = np.argsort(conversation, kind="stable")
    own, steps = conversation[order], np.sign(np.diff(time[order]))
    within = own[1:] == own[:-1]
    drift = np.bincount(own[1:][within], steps[within], minlength=conversation.max(initial=0) + 1)
    return np.asarray(drift[conversation] < 0)
