"""Adding messages up by pair and period, in memory that follows the active cells."""

import numpy as np
import pandas as pd
from scipy.sparse import coo_array, csr_array

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints, Texts
from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import ReadingReport

_FOLD_AFTER = 12_000_000


class Tally:
    def __init__(self, nodes: Texts, calendar: Calendar, options: ReadOptions) -> None:
        self._nodes, self._calendar, self._options = nodes, calendar, options
        self._keys = np.empty(0, dtype=np.int64)
        self._sums = csr_array((0, calendar.length))
        self._waiting: list[tuple[Ints, Ints, Floats]] = []

    def add(self, source: Ints, target: Ints, period: Ints, count: Floats) -> None:
        if not self._options.directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        key = source.astype(np.int64) * len(self._nodes) + target
        self._waiting.append((key, period.astype(np.int32), count))
        if sum(len(key) for key, _, _ in self._waiting) > _FOLD_AFTER:
            self._fold()

    def _fold(self) -> None:
        if not self._waiting:
            return
        keys, periods, counts = zip(*self._waiting, strict=True)
        self._waiting, known = [], len(self._keys)
        # Pairs seen before come first, and so keep their rows.
        row, self._keys = pd.factorize(np.concatenate([self._keys, *keys]), size_hint=known)
        shape = len(self._keys), self._calendar.length
        cells = row[known:].astype(np.int32), np.concatenate(periods)
        sums = coo_array((np.concatenate(counts), cells), shape=shape).tocsr()
        self._sums.resize(shape)
        self._sums = self._sums + sums if known else sums

    def messages_per_period(self) -> Floats:
        self._fold()
        return np.bincount(self._sums.indices, self._sums.data, minlength=self._calendar.length)

    def activity(self, report: ReadingReport) -> Activity:
        self._fold()
        options, order = self._options, np.argsort(self._keys)
        source, target = np.divmod(self._keys[order], len(self._nodes))
        # Nodes are counted before the minimum is applied: a pair below it could have been active.
        present = np.zeros(len(self._nodes), dtype=bool)
        present[source] = present[target] = True
        renumber = (np.cumsum(present) - 1).astype(np.int32)

        sums = self._sums[order]
        messages = sums.sum(axis=1)
        if options.min_count is not None:  # with a margin, as 0.1 + 0.7 falls short of 0.8
            sums.data[sums.data < options.min_count * (1 - 1e-9)] = 0
        sums.eliminate_zeros()
        active = np.flatnonzero(np.diff(sums.indptr))
        if not len(active):
            raise NetExplorerError(
                f"No pair reaches the minimum ({options.min_count or 'more than 0'}) in any period. "
                "Lower the minimum, choose longer periods, or check the count column."
            )
        is_whole = (messages == np.floor(messages)).all() and messages.max() < 2**53
        return Activity(
            nodes=self._nodes[present],
            source=renumber[source[active]],
            target=renumber[target[active]],
            indptr=np.append(sums.indptr[active], sums.nnz).astype(np.int64),
            cell_period=sums.indices.astype(np.int32, copy=False),
            messages=messages[active].astype(np.int64 if is_whole else float),
            calendar=self._calendar,
            family_size=_family_size(int(present.sum()), options),
            directed=options.directed,
            report=report,
        )


def _family_size(nodes: int, options: ReadOptions) -> int:
    if options.family_size is not None:
        return options.family_size
    pairs = nodes * (nodes - 1) // (1 if options.directed else 2)
    return pairs + (nodes if options.self_loops else 0)
