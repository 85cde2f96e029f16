"""Which rows are copies. Of two twins the later export's stays, as its count may have grown."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.reading.overlap.agreement import Agreement, Agreements, groups_of, turns
from netexplorer.reading.overlap.stretches import NONE, Stretch

KEY = ["sender", "recipient", "time", "conversation"]
_VALUES = ["message", "amount", "count"]
Seam = tuple[Stretch, Stretch]  # the earlier export, and the later


@dataclass(eq=False)
class Copies:
    is_copy: Flags  # for each of the rows that were compared
    found: Counter[Seam] = field(default_factory=Counter)
    in_doubt: Counter[Seam] = field(default_factory=Counter)  # they may be true repeats
    revised: int = 0  # copies with another count or amount than their twin


class CopyFinder:
    """`rows` are those of `Stretches.rows`, with one number for each conversation."""

    def __init__(
        self, rows: pd.DataFrame, stretches: list[Stretch], has_dates: bool, takes_all: bool
    ) -> None:
        """With `takes_all`, twins in doubt are copies too."""
        self._rows, self._stretches = rows, stretches
        self._has_dates, self._takes_all = has_dates, takes_all
        self._agreements = Agreements(rows, KEY, len(stretches))
        self._stretch = rows["stretch"].to_numpy()
        self._copies = Copies(np.zeros(len(rows), dtype=bool))

    def find(self) -> Copies:
        rows = self._rows
        group, equal = groups_of(rows, KEY), groups_of(rows, KEY + _VALUES)
        step = self._steps()[self._stretch]
        for now in range(1, step.max(initial=0) + 1):
            later = np.flatnonzero(step == now)
            is_near = np.bincount(group[later], minlength=len(rows))[group] > 0
            earlier = np.flatnonzero(is_near & (step < now) & ~self._copies.is_copy)
            # Equal rows first, so that of two payments on one day each finds its own twin.
            for kind in (equal, group):
                first, second = _paired(kind[earlier], kind[later])
                self._judge(earlier[first], later[second])
                earlier, later = np.delete(earlier, first), np.delete(later, second)
        return self._copies

    def _steps(self) -> Ints:
        """Each stretch's place among the exports of its chat. The project's is 0."""
        conversation = self._rows.groupby("stretch")["conversation"].first()
        steps, taken = np.zeros(len(self._stretches), np.int64), Counter[int]()
        for stretch in sorted(self._stretches, key=lambda stretch: stretch.last):
            if not stretch.is_saved and stretch.number in conversation:
                chat = NONE if stretch.chat == NONE else conversation[stretch.number]
                steps[stretch.number] = taken[chat] = taken[chat] + 1
        return steps

    def _judge(self, earlier: Ints, later: Ints) -> None:
        seams = pd.DataFrame({"old": self._stretch[earlier], "new": self._stretch[later]})
        for (a, b), at in seams.groupby(["old", "new"]).indices.items():
            seam = self._stretches[a], self._stretches[b]
            old, new = (self._rows.iloc[side[at]].reset_index() for side in (earlier, later))
            is_copy, is_doubted = self._verdicts(seam, old, new)
            if self._takes_all:
                is_copy, is_doubted = is_copy | is_doubted, np.zeros(len(at), dtype=bool)
            self._copies.is_copy[earlier[at][is_copy]] = True
            self._copies.found += Counter({seam: int(is_copy.sum())})
            self._copies.in_doubt += Counter({seam: int(is_doubted.sum())})
            is_revised = (old["amount"] != new["amount"]) | (old["count"] != new["count"])
            self._copies.revised += int((is_copy & is_revised).sum())

    def _verdicts(self, seam: Seam, old: pd.DataFrame, new: pd.DataFrame) -> tuple[Flags, Flags]:
        """Which twins are copies, and which may be. The others are different messages."""
        agreement = self._agreements.between(*seam)
        agrees = _is_overlap(seam, agreement)
        lasts = not agreement.is_instant
        # The same people in the same second are no coincidence, but on the same day they may be.
        has_seconds = self._has_dates and all((each.times[:1_000] % 60).any() for each in seam)
        has_ids = ((old["message"] != NONE) & (new["message"] != NONE)).to_numpy()
        same_id = (old["message"] == new["message"]).to_numpy()
        same_amount = (old["amount"] == new["amount"]).to_numpy()
        # Two people's exports of one chat may number its messages differently.
        by_id = same_id | (agrees and lasts and has_seconds)
        by_rows = np.where(same_amount, agrees or (lasts and has_seconds), agrees and lasts)
        is_other = ~same_amount & (lasts and has_seconds)
        is_copy = np.where(has_ids, by_id, by_rows)
        return is_copy, ~is_copy & ~has_ids & ~is_other


def _is_overlap(seam: Seam, agreement: Agreement) -> bool:
    earlier, later = seam
    if agreement.is_instant:
        return agreement.convinces or (earlier.is_saved and agreement.twins == len(later.times))
    # A project may hold several logs, or lack a month.
    if earlier.is_saved or earlier.chat != NONE:
        return agreement.is_contained
    # A busy log may well have all the days of a quiet one by chance.
    return agreement.is_mutual


def _paired(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    """The positions of equal values in both, each used once."""
    a, b = (pd.DataFrame({"kind": kinds, "turn": turns(kinds)}) for kinds in (first, second))
    both = a.reset_index().merge(b.reset_index(), on=["kind", "turn"])
    return both["index_x"].to_numpy(), both["index_y"].to_numpy()
