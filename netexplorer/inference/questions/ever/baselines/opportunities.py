"""The periods in which both people of a pair were active, and their rate of meeting by chance."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, run_starts
from netexplorer.inference.blocks import distinct, ranges
from netexplorer.inference.questions.ever.baselines.mixing import NOT_FACING, fit_mixing
from netexplorer.inference.sorted_keys import SortedKeys


class _Ports:
    """A *port* is one node sending to one group, or receiving from one. Every pair joins two.

    An undirected pair counts in both directions, so sending and receiving are the same port.
    """

    def __init__(self, activity: Activity, group: Ints) -> None:
        groups, receiving = np.int64(group.max(initial=0) + 1), int(activity.directed)
        source, target = activity.source, activity.target
        sending_keys = (source * groups + group[target]) * 2
        receiving_keys = (target * groups + group[source]) * 2 + receiving
        keys, of_end = distinct(np.concatenate([sending_keys, receiving_keys]))
        self.sender, self.recipient = of_end.astype(np.int64).reshape(2, -1)

        node, other_group = np.divmod(keys // 2, groups)
        _, self.side = distinct((group[node] * groups + other_group) * 2 + keys % 2)
        self.facing_side = np.empty(self.side.max(initial=-1) + 1, dtype=np.int64)
        self.facing_side[self.side[self.sender]] = self.side[self.recipient]
        self.facing_side[self.side[self.recipient]] = self.side[self.sender]
        # Only inside a group can one be among the people whom one faces.
        twin = np.searchsorted(keys, keys ^ receiving).clip(max=len(keys) - 1)
        is_facing = (keys[twin] == keys ^ receiving) & (group[node] == other_group)
        self.own_facing_port = np.where(is_facing, twin, len(keys))


class Opportunities:
    """A *turn* is one port that is active in one period. Only turns are stored.

    `group` numbers each node's group from 0. The contacts from one group to another are a block,
    and chance is worked out in each block from its own contacts. Self-loops take no part. This
    keeps no reference to the Activity, so it can be remembered.
    """

    def __init__(self, activity: Activity, group: Ints) -> None:
        periods, ports = np.int64(activity.n_periods), _Ports(activity, group)
        self._sender, self._recipient = ports.sender * periods, ports.recipient * periods
        self._turns, partners = self._count_turns(activity)

        own_turn = self._own_facing_turns(ports, periods)
        side_keys, side = distinct(self._rekeyed(ports.side, periods))
        facing_keys = ports.facing_side[side_keys // periods] * periods + side_keys % periods
        self._mixing = fit_mixing(side, partners, own_turn, side_keys.searchsorted(facing_keys))

    def _rekeyed(self, of_port: Ints, periods: np.int64) -> Ints:
        """The turns' keys, with another number in place of each port's."""
        shift = (of_port - np.arange(len(of_port))) * periods
        return self._turns.keys + shift.take(self._turns.keys // periods)

    def _own_facing_turns(self, ports: _Ports, periods: np.int64) -> Ints:
        keys = self._rekeyed(ports.own_facing_port, periods)
        found = np.flatnonzero(self._turns.contains(keys))
        turns = np.full(len(keys), NOT_FACING, dtype=np.int32)
        turns[found] = self._turns.rank(keys[found])
        return turns

    def _count_turns(self, activity: Activity) -> tuple[SortedKeys, Ints]:
        """Each turn's key, port × period, and its number of partners."""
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
        partners = np.diff(first, append=len(keys)).astype(np.int32)
        return SortedKeys(keys[first].astype(np.int64)), partners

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
        """The opportunities among `turns`: each one's place in the pairs, its key and its rate."""
        turn = ranges(first, count)
        wanted = self._turns.keys[turn] + to_other.repeat(count)
        met = np.flatnonzero(self._turns.contains(wanted))
        turn, wanted = turn[met], wanted[met]
        rate = self._mixing.rate(turn, self._turns.rank(wanted))
        return np.arange(len(first)).repeat(count)[met], wanted, rate
