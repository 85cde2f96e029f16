"""The periods in which both people of a pair were active, and the odds that they meet by chance.

In a period with m active pairs, a sender has k of the R recipients, and a recipient l of the S
senders; neither counts itself. Chance alone then joins them with probability

    b = 1 - min((1 - k/R)^(l·R/m), (1 - l/S)^(k·S/m))
"""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, run_starts
from netexplorer.inference.blocks import ranges
from netexplorer.inference.sorted_keys import SortedKeys


class Opportunities:
    """A *turn* is one node sending, or one receiving, in one period. Only turns are stored.

    An undirected pair counts in both directions, so sending and receiving are the same turn.
    Self-loops take no part. This keeps no reference to the Activity, so it can be remembered.
    """

    def __init__(self, activity: Activity) -> None:
        periods = np.int64(activity.n_periods)
        # Keys are node × period; those of receiving follow those of sending.
        receiving = len(activity.nodes) * periods * activity.directed
        self._sender = activity.source * periods
        self._recipient = activity.target * periods + receiving
        linked = (activity.source != activity.target).repeat(activity.active_periods)
        keys = np.concatenate(
            [
                (end.repeat(activity.active_periods) + activity.cell_period)[linked]
                for end in (self._sender, self._recipient)
            ]
        )
        # Narrow numbers sort much faster.
        keys = np.sort(keys.astype(np.int32) if keys.max(initial=0) < 2**31 else keys)
        first = run_starts(keys)
        self._partners = np.diff(first, append=len(keys)).astype(float)
        keys = keys[first].astype(np.int64)
        self._turns = SortedKeys(keys)

        period = keys % periods
        sends = keys < receiving if activity.directed else np.ones(len(keys), dtype=bool)
        links = np.bincount(period[sends], self._partners[sends], periods)[period]
        senders, recipients = (np.bincount(period[s], minlength=periods) for s in (sends, ~sends))
        if activity.directed:
            opposite = np.where(sends, keys + receiving, keys - receiving)
            does_both = self._turns.contains(opposite)
            others = np.where(sends, recipients[period], senders[period]) - does_both
        else:
            others = senders[period] - 1
        # log (1 - k/R)^(R/m): the chance that one link of the other end misses this node.
        with np.errstate(divide="ignore"):
            self._log_miss = np.log1p(-self._partners / others) * others / links

    def turns(self, pairs: Ints, start: Ints, until: Ints) -> tuple[Ints, Ints, Ints]:
        """For each pair, from `start` to before `until`: the first turn of its less active end, the
        number of that end's turns, and what to add to their keys to get the other end's."""
        sender, recipient = self._sender[pairs], self._recipient[pairs]
        first = [self._turns.rank(end + start) for end in (sender, recipient)]
        sent = self._turns.rank(sender + until) - first[0]
        received = self._turns.rank(recipient + until) - first[1]
        by_sender = sent <= received
        to_other = np.where(by_sender, recipient - sender, sender - recipient)
        return np.where(by_sender, *first), np.minimum(sent, received), to_other

    def among(self, first: Ints, count: Ints, to_other: Ints) -> tuple[Ints, Ints, Floats]:
        """The opportunities among `turns`: each one's place in the pairs, its key and b/(1 - b)."""
        turn = ranges(first, count)
        wanted = self._turns.keys[turn] + to_other.repeat(count)
        met = np.flatnonzero(self._turns.contains(wanted))
        turn, wanted = turn[met], wanted[met]
        other = self._turns.rank(wanted)
        log_apart = np.minimum(
            self._log_miss[turn] * self._partners[other],
            self._log_miss[other] * self._partners[turn],
        )
        # Beyond this, b is 1 to the last digit.
        odds = np.expm1(np.minimum(-log_apart, 200))
        return np.arange(len(first)).repeat(count)[met], wanted, odds
