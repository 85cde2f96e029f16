"""What a baseline gives to `explore`: an e-process for each level."""

from collections.abc import Callable, Sequence
from typing import Protocol

from netexplorer.arrays import Flags, Ints
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import Evidence


class Processes(Protocol):
    """The e-processes of one Activity, for any level.

    A bet may not see whether its pair is active in that period, and must be 0 up to and including
    the pair's first active period, when its weight becomes known.
    """

    @property
    def is_tested(self) -> Flags:
        """Which observed pairs take part."""

    def climb(
        self, pairs: Ints, levels: Sequence[float], start: Callable[[Ints], Climb]
    ) -> list[list[Peaks]]:
        """Split the pairs into blocks, in order, `start` each, and record its levels until it is
        over. Returns each block's `Climb.levels`."""

    def evidence(self, pair: int, levels: Sequence[float]) -> list[Evidence]:
        """One pair in every period, at each of these levels."""
