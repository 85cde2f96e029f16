"""Which rows are copies. Of two twins the later export's stays, as its count may have grown."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.reading.overlap.agreement import Agreement, Agreements, groups_of, turns
from netexplorer.reading.overlap.stretches import NONE, Stretch

_KEY = ["sender", "recipient", "time", "conversation"]
_VALUES = ["message", "amount", "count"]
_Values = dict[str, np.ndarray]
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
        self, rows: pd.DataFrame, stretches: list[Stretch], counts_seconds: bool, takes_all: bool
    ) -> None:
        """With `takes_all`, twins in doubt are copies too."""
        self._rows, self._stretches = rows, stretches
        self._counts_seconds, self._takes_all = counts_seconds, takes_all
        self._agreements = Agreements(rows, _KEY, len(stretches))
        self._stretch = rows["stretch"].to_numpy()
        self._values = {name: rows[name].to_numpy() for name in _VALUES}
        self._copies = Copies(np.zeros(len(rows), dtype=bool))

    def find(self) -> Copies:
        rows = self._rows
        group, equal = groups_of(rows, _KEY), groups_of(rows, _KEY + _VALUES)
        step = self._steps()[self._stretch]
        is_shared = np.bincount(group)[group] > 1
        waiting = np.flatnonzero(is_shared & (step == 0))
        for now in np.unique(step[is_shared & (step > 0)]):
            arrived = later = np.flatnonzero(is_shared & (step == now))
            earlier = waiting[np.isin(group[waiting], group[later], kind="table")]
            # Equal rows first, so that of two payments on one day each finds its own twin.
            for kind in (equal, group):
                first, second = _paired(kind[earlier], kind[later])
                self._judge(earlier[first], later[second])
                earlier, later = np.delete(earlier, first), np.delete(later, second)
            waiting = np.append(waiting[~self._copies.is_copy[waiting]], arrived)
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
        copies, size = self._copies, len(self._stretches)
        seams = self._stretch[earlier] * size + self._stretch[later]
        for number, at in pd.Series(seams).groupby(seams).indices.items():
            seam = self._stretches[number // size], self._stretches[number % size]
            old, new = (
                {name: values[side[at]] for name, values in self._values.items()}
                for side in (earlier, later)
            )
            is_copy, is_doubted = self._verdicts(seam, old, new)
            if self._takes_all:
                is_copy = is_copy | is_doubted
            copies.is_copy[earlier[at][is_copy]] = True
            for counts, flags in (
                (copies.found, is_copy),
                (copies.in_doubt, is_doubted & ~is_copy),
            ):
                if flags.any():
                    counts[seam] += int(flags.sum())
            is_revised = (old["amount"] != new["amount"]) | (old["count"] != new["count"])
            copies.revised += int((is_copy & is_revised).sum())

    def _verdicts(self, seam: Seam, old: _Values, new: _Values) -> tuple[Flags, Flags]:
        """Which twins are copies, and which may be. The others are different messages."""
        agreement = self._agreements.between(*seam)
        agrees = _is_overlap(seam, agreement)
        lasts = not agreement.is_instant
        # The same people in the same second are no coincidence, but on the same day they may be.
        has_seconds = self._counts_seconds and all((each.times[:1_000] % 60).any() for each in seam)
        has_ids = (old["message"] != NONE) & (new["message"] != NONE)
        same_id = old["message"] == new["message"]
        same_amount = old["amount"] == new["amount"]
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
    most = len(first) + len(second)
    one, other = (kinds * most + turns(kinds) for kinds in (first, second))
    _, in_first, in_second = np.intersect1d(one, other, assume_unique=True, return_indices=True)
    return in_first, in_second
