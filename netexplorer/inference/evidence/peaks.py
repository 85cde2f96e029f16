"""Each pair's peak M: the least, over the levels so far, of the highest value that E has reached.

M falls with the level, so a pair whose last peak is too low for any set is left behind for good.
What is kept does not depend on α or on the chosen level.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import FIXED_POINT, Floats, Ints, to_fixed_point
from netexplorer.inference.blocks import ranges

# No period multiplies E by more than e^32. Adding this much for each earlier cell therefore lifts
# a pair above all before it, and one running maximum serves a whole block.
_LIFT_PER_CELL = 32 * int(FIXED_POINT)
# Copying a block costs about as much as a level, so hopeless pairs wait until they are this many.
_WORTH_DROPPING = 0.2


class Rises(NamedTuple):
    """The cells at which M rose far enough to matter, in order, and log M then."""

    cell: Ints
    log_peak: Floats


class Peaks(NamedTuple):
    """One level's pairs that can be in a set, in order, with log M after the last period."""

    pair: Ints
    log_peak: Floats
    rises_by_block: list[Rises]  # joined only for a level whose dates are asked for

    @classmethod
    def joined(cls, parts: Sequence["Peaks"]) -> "Peaks":
        pair, log_peak = _joined([(part.pair, part.log_peak) for part in parts])
        return cls(pair, log_peak, [rises for part in parts for rises in part.rises_by_block])

    @property
    def rises(self) -> Rises:
        return Rises(*_joined(self.rises_by_block))


def _joined(parts: Sequence[tuple[Ints, Floats]]) -> tuple[Ints, Floats]:
    places, logs = zip((np.empty(0, dtype=np.int32), np.empty(0)), *parts, strict=True)
    return np.concatenate(places), np.concatenate(logs)


class Climb:
    """A block of pairs on its way up the levels. `levels` gains their Peaks at each.

    Peaks below a pair's `log_floor` are not kept, nor the rises after it has passed `log_ceiling`.
    """

    def __init__(
        self, activity: Activity, log_floor: Floats, log_ceiling: Floats, pairs: Ints
    ) -> None:
        self.levels: list[Peaks] = []
        lengths = activity.active_periods[pairs]
        self.cells = ranges(activity.indptr[pairs], lengths)
        self._floor = to_fixed_point(log_floor[pairs]).repeat(lengths)
        self._ceiling = to_fixed_point(log_ceiling[pairs]).repeat(lengths)
        self._peak = np.full(len(self.cells), np.iinfo(np.int64).max)
        self._arrange(pairs.astype(np.int32), lengths)

    def _arrange(self, pairs: Ints, lengths: Ints) -> None:
        self.pairs, self.lengths, self._last = pairs, lengths, np.cumsum(lengths) - 1
        self.first = self._last + 1 - lengths
        self._own_first = self.first.repeat(lengths)
        self._is_hopeful = np.ones(len(pairs), dtype=bool)

    @property
    def is_over(self) -> bool:
        return not self._is_hopeful.any()

    def since_arrival(self, running: Ints) -> Ints:
        """From a running sum over all `cells` to each pair's own, after its first cell."""
        running -= running.take(self._own_first)
        return running

    def record(self, log_e: Ints) -> None:
        """Take the next level's log E at `cells`, in fixed point, and 0 at each pair's first.

        Only an active period can raise E, so the other periods are not needed.
        """
        lift = self._own_first * _LIFT_PER_CELL
        log_e += lift
        np.maximum.accumulate(log_e, out=log_e)
        log_e -= lift
        peak = np.minimum(self._peak, log_e, out=self._peak)
        counts = peak >= self._floor
        self._is_hopeful = counts.take(self._last)
        counts[1:] &= peak[:-1] < np.minimum(peak[1:], self._ceiling[1:])
        hopeful, rises = np.flatnonzero(self._is_hopeful), np.flatnonzero(counts)
        self.levels.append(
            Peaks(
                self.pairs.take(hopeful),
                peak.take(self._last.take(hopeful)) / FIXED_POINT,
                [Rises(self.cells.take(rises).astype(np.int32), peak.take(rises) / FIXED_POINT)],
            )
        )

    def drop_hopeless(self) -> Ints | None:
        """The places in `cells` of those that were kept, if any were dropped."""
        if (self.lengths * self._is_hopeful).sum() >= (1 - _WORTH_DROPPING) * len(self.cells):
            return None
        hopeful = np.flatnonzero(self._is_hopeful)
        kept = ranges(self.first[hopeful], self.lengths[hopeful])
        self.cells, self._peak = self.cells.take(kept), self._peak.take(kept)
        self._floor, self._ceiling = self._floor.take(kept), self._ceiling.take(kept)
        self._arrange(self.pairs[hopeful], self.lengths[hopeful])
        return kept
