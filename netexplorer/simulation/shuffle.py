"""A log with the same people as busy as before, but with partners left to chance."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints, ranks_within, run_starts
from netexplorer.inference.blocks import ranges, split_by_size
from netexplorer.simulation.scenario import require_count

_BLOCK_CELLS = 1 << 15
# A pool is shuffled twice as long as it takes its pairs to be swapped this often on average.
_SWAPS = 3
# In a pool that is nearly full, or a star, few swaps are possible, or none.
_MOST_ROUNDS = 300


def shuffled(
    activity: Activity,
    seed: int = 0,
    progress: Callable[[float], object] | None = None,
    group: Ints | None = None,
) -> Activity:
    """Rewire every period at random, keeping each node's number of partners in it.

    If the log is directed, the numbers of recipients and of senders are both kept. No self-loop or
    doubled pair is made, and self-loops that are there stay. A contact keeps its amount or its
    number of messages, and if directed its sender. The same seed gives the same log.

    With `group`, a number for each node, the number of partners in each group is kept too.

    `progress` is called often with the share done, from 0 to 1. An exception in it cancels.
    """
    require_count("The seed", seed, 0, 2**63)
    rng, report = np.random.default_rng(seed), progress or (lambda share: None)
    ends = np.array([activity.source, activity.target], dtype=np.int64)[:, activity.cell_pair]
    group = np.zeros(len(activity.nodes), dtype=np.int64) if group is None else group
    if not activity.directed:  # all contacts between two groups must point the same way
        ends = np.where(group[ends[0]] > group[ends[1]], ends[::-1], ends)
    cells = np.flatnonzero(ends[0] != ends[1])
    source_group, target_group = group[ends[:, cells]]
    period, between = activity.cell_period[cells], source_group * len(group) + target_group
    order = np.lexsort((between, period))
    cells, first = cells[order], run_starts(period[order], between[order])
    sizes = np.diff(first, append=len(cells))
    is_inside = (source_group == target_group)[order[first]]
    report(0.0)
    for pools in split_by_size(np.arange(len(first)), sizes, _BLOCK_CELLS):
        done = first[pools[0]]
        block = cells[done : done + sizes[pools].sum()]
        wiring = _Wiring(ends[:, block], sizes[pools], is_inside[pools], activity.directed)
        while not wiring.is_mixed:
            wiring.swap(rng)
            report(float(done + wiring.share_done * len(block)) / len(cells))
        ends[:, block] = wiring.ends
    result = _with_ends(activity, ends)
    report(1.0)
    return result


class _Wiring:
    """Active pairs, pool by pool. A *pool* is one period's contacts from one group to another, or
    inside one. Partners are swapped only within a pool."""

    def __init__(self, ends: Ints, sizes: Ints, is_inside: Flags, directed: bool) -> None:
        self.ends, self._sizes, self._directed = ends, sizes, directed
        self._is_inside = is_inside
        self._first = np.cumsum(sizes) - sizes
        self._nodes = ends.max() + 1
        self._round, self._swaps = 0, np.zeros(len(sizes), dtype=np.int64)
        self._last_round = np.where(sizes > 1, _MOST_ROUNDS, 0)

    @property
    def is_mixed(self) -> bool:
        return bool(self._round >= self._last_round.max())

    @property
    def share_done(self) -> float:
        return float(np.average(self._round >= self._last_round, weights=self._sizes))

    def swap(self, rng: Generator) -> None:
        """Couple each pool's pairs at random, and offer a → b, c → d to become a → d, c → b.

        A swap is possible if no other pair, present or offered, equals one of its four. Undoing it
        is then possible too, and so in the long run no wiring is favoured.
        """
        pools = np.flatnonzero(self._round < self._last_round)
        sizes = self._sizes[pools]
        pool, rank = pools.repeat(sizes), ranks_within(sizes)
        cells = ranges(self._first[pools], sizes)[np.argsort(pool + rng.random(len(pool)) / 2)]
        source, target = self.ends[:, cells]
        if not self._directed:
            turned = (rng.random(len(cells)) < 0.5) & self._is_inside[pool]
            source, target = np.where(turned, target, source), np.where(turned, source, target)
        one = np.flatnonzero((rank % 2 == 0) & (rank + 1 < sizes.repeat(sizes)))
        # If every couple took part, two could block each other for ever, or one swap to and fro.
        one = one[rng.random(len(one)) < 0.5]
        takes, gives = np.concatenate([one, one + 1]), np.concatenate([one + 1, one])

        present = self._keys(pool, source, target)
        offered = self._keys(pool[takes], source[takes], target[gives])
        is_unique = _occurs_once(np.concatenate([present, offered]))
        is_free = is_unique[takes] & is_unique[len(cells) :] & (source[takes] != target[gives])
        possible = is_free.reshape(2, -1).all(axis=0)
        taken = np.tile(possible, 2)
        self.ends[:, cells[takes[taken]]] = source[takes[taken]], target[gives[taken]]

        self._round += 1
        self._swaps += 2 * np.bincount(pool[one[possible]], minlength=len(self._swaps))
        has_had_enough = self._swaps >= _SWAPS * self._sizes
        np.minimum(self._last_round, 2 * self._round, out=self._last_round, where=has_had_enough)

    def _keys(self, pool: Ints, source: Ints, target: Ints) -> Ints:
        if not self._directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        return (pool * self._nodes + source) * self._nodes + target


def _occurs_once(keys: Ints) -> Flags:
    order = np.argsort(keys)
    repeats = np.flatnonzero(np.diff(keys[order]) == 0)
    is_unique = np.ones(len(keys), dtype=bool)
    is_unique[order[repeats]] = is_unique[order[repeats + 1]] = False
    return is_unique


def _with_ends(activity: Activity, ends: Ints) -> Activity:
    """The Activity whose cells have the same periods, and these sources and targets."""
    source, target = ends if activity.directed else np.sort(ends, axis=0)
    keys = source * len(activity.nodes) + target
    order = np.lexsort((activity.cell_period, keys))
    first = run_starts(keys[order])
    indptr = np.append(first, len(keys))
    amounts = None if activity.cell_amounts is None else activity.cell_amounts[order]
    messages = np.diff(indptr)
    if amounts is not None and not activity.has_amounts:  # then they count messages
        messages = np.add.reduceat(amounts, first, dtype=activity.messages.dtype)
    return replace(
        activity,
        source=source[order[first]].astype(activity.source.dtype),
        target=target[order[first]].astype(activity.target.dtype),
        indptr=indptr,
        cell_period=activity.cell_period[order],
        messages=messages,
        cell_amounts=amounts,
        # A stated family may be too small for the pairs that chance makes.
        family_size=max(activity.family_size, len(first)),
        report=None,
        inherited_groupings=activity.groupings,
    )
