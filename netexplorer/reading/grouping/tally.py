"""Adding messages up by pair and period, in memory that follows the active cells."""

from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np

from netexplorer.activity import Activity
from netexplorer.amounts import MESSAGES, Unit
from netexplorer.arrays import Floats, Ints, Texts, run_starts
from netexplorer.calendar import Calendar
from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.options import ReadOptions

# Sorting is much quicker than merging, so few and long runs are best.
_SORTED_AT_ONCE = 12_000_000
_RANGES = 64
_WORTH_TWO_THREADS = 200_000

_Run = tuple[Ints, Floats]


class _Sums:
    """Counts by key, sorted."""

    def __init__(self, pool: Executor) -> None:
        self._folded: _Run = np.empty(0, dtype=np.int64), np.empty(0)
        self._pool = pool
        self._unsorted: list[_Run] = []
        self._waiting: list[Future[_Run]] = []

    def add(self, keys: Ints, counts: Floats) -> None:
        self._unsorted.append((keys, counts))
        if sum(len(keys) for keys, _ in self._unsorted) >= _SORTED_AT_ONCE:
            self._sort()
            # Each fold copies all keys so far, so folds must grow rarer.
            if (len(self._waiting) - 2) * _SORTED_AT_ONCE > 6 * len(self._folded[0]):
                self.folded()

    def _sort(self) -> None:
        if self._unsorted:
            self._waiting.append(self._pool.submit(_group, self._unsorted))
            self._unsorted = []

    def folded(self) -> _Run:
        self._sort()
        runs = [self._folded, *(grouped.result() for grouped in self._waiting)]
        runs, self._waiting = [run for run in runs if len(run[0])], []
        if len(runs) > 1:
            merged = list(self._pool.map(_merge, _by_range(runs)))
            runs.clear()
            keys, counts = map(np.concatenate, zip(*merged, strict=True))
            self._folded = keys, counts
        elif runs:
            [self._folded] = runs
        return self._folded


class Tally:
    """Source, target and period make one number, so that one sort groups and orders them all."""

    def __init__(
        self, nodes: Texts, calendar: Calendar, options: ReadOptions, pool: Executor
    ) -> None:
        if len(nodes) ** 2 * calendar.length > limits.MAX_GRID:
            raise NetExplorerError(
                f"{len(nodes):,} nodes over {calendar.length:,} periods are too many. "
                "Choose longer periods, or a shorter date range."
            )
        self._nodes, self._calendar, self._options = nodes, calendar, options
        self._begun = _Sums(pool)
        self._active = _Sums(pool) if options.until else self._begun
        self._amounts = _Sums(pool)

    def add(self, source: Ints, target: Ints, period: Ints, count: Floats) -> None:
        self._begun.add(self._cells(source, target, period), count)
        if self._active is not self._begun:
            self.prolong(source, target, period, count)

    def prolong(self, source: Ints, target: Ints, period: Ints, count: Floats) -> None:
        """A contact that lasts makes this period active too, but is still one message."""
        self._active.add(self._cells(source, target, period), count)

    def add_amounts(self, source: Ints, target: Ints, period: Ints, amount: Floats) -> None:
        """If the log has amounts, each call of `add` and of `prolong` needs one of these."""
        self._amounts.add(self._cells(source, target, period), amount)

    def _cells(self, source: Ints, target: Ints, period: Ints) -> Ints:
        if not self._options.directed:
            source, target = np.minimum(source, target), np.maximum(source, target)
        cells = np.multiply(source, len(self._nodes), dtype=np.int64)
        cells += target
        cells *= self._calendar.length
        cells += period
        return cells

    def messages_per_period(self) -> Floats:
        (cells, sums), periods = self._begun.folded(), self._calendar.length
        return np.asarray(np.bincount(cells % periods, sums, periods), dtype=float)

    def activity(self, unit: Unit) -> Activity:
        (cells, sums), options = self._active.folded(), self._options
        pair = cells // self._calendar.length  # several times quicker than divmod
        period = (cells - pair * self._calendar.length).astype(np.int32)
        starts = run_starts(pair)
        source, target = np.divmod(pair[starts], len(self._nodes))
        # Nodes are counted before the minimum is applied: a pair below it could have been active.
        present = np.zeros(len(self._nodes), dtype=bool)
        present[source] = present[target] = True
        renumber = (np.cumsum(present) - 1).astype(np.int32)

        # With a margin, as 0.1 + 0.7 falls short of 0.8.
        reaches = sums > (options.min_count or 0) * (1 - 1e-9)
        if not reaches.any():
            raise NetExplorerError(
                f"No pair reaches the minimum ({options.min_count or 'more than 0'}) in any "
                "period. Lower the minimum, choose longer periods, or check the count column."
            )
        lengths = np.add.reduceat(reaches, starts, dtype=np.int64)
        active = np.flatnonzero(lengths)
        if self._active is self._begun:
            messages, cell_messages = np.add.reduceat(sums, starts)[active], sums
        else:
            begun, counts = self._begun.folded()
            messages = np.add.reduceat(counts, run_starts(begun // self._calendar.length))[active]
            cell_messages = np.zeros(len(cells))
            cell_messages[np.searchsorted(cells, begun)] = counts
        is_whole = (messages == np.floor(messages)).all() and messages.max() < 2**53
        amounts = _narrowed(cell_messages) if unit == MESSAGES else self._amounts.folded()[1]
        return Activity(
            nodes=self._nodes[present],
            source=renumber[source[active]],
            target=renumber[target[active]],
            indptr=np.append(0, np.cumsum(lengths[active])),
            cell_period=period[reaches],
            messages=messages.astype(np.int64 if is_whole else float),
            calendar=self._calendar,
            family_size=_family_size(int(present.sum()), options),
            directed=options.directed,
            cell_amounts=amounts[reaches],
            unit=unit,
        )


def _narrowed(counts: Floats) -> Ints | Floats:
    """Most logs have few messages in a period, and need one byte for each cell."""
    most = counts.max()
    if most >= 2**31:
        return counts
    whole = counts.astype(np.min_scalar_type(-int(most) - 1))
    return whole if np.array_equal(whole, counts) else counts


def _group(parts: list[_Run]) -> _Run:
    cells = np.concatenate([keys for keys, _ in parts])
    if not all((counts == 1).all() for _, counts in parts):
        return _add_up(cells, np.concatenate([counts for _, counts in parts]), np.argsort(cells))
    parts.clear()
    if len(cells) < _WORTH_TWO_THREADS:
        return _count_each(cells)
    cells.partition(len(cells) // 2)  # takes an eighth of a sort's time
    with ThreadPoolExecutor(2) as pool:
        halves = pool.map(_count_each, np.split(cells, [len(cells) // 2]))
        (low, low_counts), (high, high_counts) = halves
    if low[-1] == high[0]:
        high_counts[0] += low_counts[-1]
        low, low_counts = low[:-1], low_counts[:-1]
    return np.concatenate([low, high]), np.concatenate([low_counts, high_counts])


def _count_each(cells: Ints) -> _Run:
    cells.sort()  # several times faster than finding the order
    starts = run_starts(cells)
    counts = np.empty(len(starts))
    np.subtract(starts[1:], starts[:-1], out=counts[:-1])
    counts[-1:] = len(cells) - starts[-1:]
    return cells.take(starts), counts


def _by_range(runs: list[_Run]) -> Iterator[tuple[_Run, ...]]:
    """The runs, all cut at the same keys, so that each range can be merged by itself."""
    longest = max((keys for keys, _ in runs), key=len)
    cuts = longest[:: -(-len(longest) // _RANGES)][1:]

    def pieces(keys: Ints, counts: Floats) -> Iterator[_Run]:
        places = keys.searchsorted(cuts)
        return zip(np.split(keys, places), np.split(counts, places), strict=True)

    return zip(*(pieces(*run) for run in runs), strict=True)


def _merge(runs: tuple[_Run, ...]) -> _Run:
    keys, counts = map(np.concatenate, zip(*runs, strict=True))
    return _add_up(keys, counts, np.argsort(keys, kind="stable"))  # this sort finds the runs


def _add_up(cells: Ints, counts: Floats, order: Ints) -> _Run:
    cells = cells[order]
    starts = run_starts(cells)
    return cells[starts], np.add.reduceat(counts[order], starts)


def _family_size(nodes: int, options: ReadOptions) -> int:
    if options.family_size is not None:
        return options.family_size
    pairs = nodes * (nodes - 1) // (1 if options.directed else 2)
    return pairs + (nodes if options.self_loops else 0)
