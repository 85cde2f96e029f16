"""What a baseline is: its levels, settings and words, and an e-process for each level."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints
from netexplorer.calendar import Period
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import Evidence

if TYPE_CHECKING:
    from netexplorer.inference.settings import Settings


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


@dataclass(frozen=True, kw_only=True)
class Baseline:
    processes: Callable[[Activity, Settings], Processes]
    levels: tuple[float, ...]  # ascending: a higher level asks more of an edge

    setting: str  # the field of Settings that picks the level
    level_name: str  # that setting, in words
    refuses: Mapping[str, str]  # the settings that have no meaning here, each with why
    procedure: str  # the one that runs unless another is stated
    needs_levels: bool = False  # only a procedure with levels can test it

    title: str  # ends "An edge is a pair in touch ..."
    meaning: Callable[[float, Period], str]  # the same, at one level
    null: str  # for a methods paragraph; holds {level}

    def level_for(self, asked: float) -> float | None:
        """The lowest level that is not below this value, if there is one."""
        return next((level for level in self.levels if level >= asked * (1 - 1e-9)), None)
