"""Evidence that a pair's mean contact, or mean amount, was above a level in each part of a window.

A pair's first active period in the whole log gains nothing, since it sets the pair's weight. With
K parts, E is the smallest of their values, divided by K.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, Ints
from netexplorer.inference.blocks import distinct, for_each, ranges, split_by_size
from netexplorer.inference.cache import remembered
from netexplorer.inference.evidence.stakes import (
    AMOUNT_STAKES,
    CONTACT_STAKES,
    log_above,
    log_mixture,
)
from netexplorer.windows import Window

_BLOCK_PERIODS = 1 << 14


def cut(window: Window, parts: int) -> list[Window]:
    bounds = (window.start + window.length * part // parts for part in range(parts + 1))
    return [Window(*ends) for ends in pairwise(bounds)]


def cells_before(activity: Activity, pairs: Ints, periods: Sequence[int]) -> Ints:
    """Pairs × periods: the pair's first cell in or after the period, or the end of its cells."""
    length = np.int64(activity.n_periods)
    keys = remembered(
        activity, "cell keys", lambda: activity.cell_pair * length + activity.cell_period
    )
    return keys.searchsorted(np.add.outer(pairs * length, periods))


class Rung(NamedTuple):
    """The pairs whose evidence at one level is worth keeping, and its log."""

    pair: Ints
    log_e: Floats


class WindowMeans(ABC):
    """A *tally* holds all that the evidence needs of some pairs: a row for each, by parts."""

    stakes: Floats
    block_size: int  # in cells

    def __init__(self, activity: Activity, parts: Sequence[Window]) -> None:
        self.activity, self.parts = activity, parts
        self._bounds = [*(part.start for part in parts), parts[-1].stop]
        self._lengths = np.diff(self._bounds)

    @abstractmethod
    def values(self, cells: Ints) -> Floats:
        """Y in these cells."""

    @abstractmethod
    def _tally(self, first: Ints, counts: Ints) -> np.ndarray:
        """From the cells that count: pairs × parts, the first of them and their number."""

    @abstractmethod
    def _log_parts(self, tally: np.ndarray, level: float) -> Floats:
        """Pairs × parts."""

    def sums(self, pairs: Ints) -> Floats:
        """Pairs × parts: Σ Y, with the first active period."""
        bounds = cells_before(self.activity, pairs, self._bounds)
        first, counts = bounds[:, :-1], np.diff(bounds)
        return _sum_runs(self.values(ranges(first.ravel(), counts.ravel())), counts)

    def log_e(self, pairs: Ints, level: float) -> Floats:
        def work(block: Ints) -> Floats:
            return self._log_e(self._tally(*self._counted(block)), level)

        return np.concatenate([np.empty(0), *for_each(work, self._blocks(pairs))])

    def log_parts(self, pair: int, level: float) -> Floats:
        """Each part's own value, not yet divided by their number."""
        return self._log_parts(self._tally(*self._counted(np.array([pair]))), level)[0]

    def climb(self, levels: Sequence[float], log_floor: Floats) -> Iterator[Rung]:
        """A rung for each level. E falls as the level rises, so a pair that is once below its
        floor, which must be above 1, is left behind."""

        def work(pairs: Ints) -> list[Rung]:
            first, counts = self._counted(pairs)
            in_all_parts = counts.all(axis=1)
            pairs = pairs[in_all_parts].astype(np.int32)
            tally, rungs = self._tally(first[in_all_parts], counts[in_all_parts]), []
            for level in levels:
                log_e = self._log_e(tally, level)
                if not (is_kept := log_e >= log_floor[pairs]).all():
                    pairs, tally, log_e = pairs[is_kept], tally[is_kept], log_e[is_kept]
                if not len(pairs):
                    break
                rungs.append(Rung(pairs, log_e))
            return rungs

        hopeful = np.flatnonzero(self.activity.active_periods > len(self.parts))
        blocks = for_each(work, self._blocks(hopeful))
        for _ in levels:  # taking each rung out of its block frees it
            rungs = [Rung(hopeful[:0], np.empty(0)), *(each.pop(0) for each in blocks if each)]
            yield Rung(*map(np.concatenate, zip(*rungs, strict=True)))

    def series(self, pair: int) -> Floats:
        """Y in every period."""
        series, cells = np.zeros(self.activity.n_periods), self.activity.indptr[pair : pair + 2]
        series[self.activity.periods_of(pair)] = self.values(np.arange(*cells))
        return series

    def path(self, pair: int, level: float) -> tuple[Floats, Floats]:
        """For every period: log of its part's value so far, divided by the number of parts, and the
        bet λ with which that value is multiplied by 1 + λ(Y - level). Outside the window λ is 0."""
        counted, stakes = self.series(pair), self.stakes
        counted[self.activity.first_period[pair]] = 0
        log_e, bets = np.zeros((2, len(counted)))
        for part in self.parts:
            wealth = np.zeros((1, len(stakes)))
            for start in range(part.start, part.stop, _BLOCK_PERIODS):
                block = slice(start, min(start + _BLOCK_PERIODS, part.stop))
                steps = np.log1p(np.outer(counted[block], stakes)) - np.log1p(stakes * level)
                wealth = np.cumsum(np.vstack([wealth[-1], steps]), axis=0)
                log_e[block] = log_mixture(wealth[1:], 0, level, stakes)
                relative = np.exp(wealth[:-1] - wealth[:-1].max(axis=1, keepdims=True))
                bets[block] = relative @ (stakes / (1 + stakes * level)) / relative.sum(axis=1)
        log_e[self._bounds[-1] :] = log_e[self._bounds[-1] - 1]
        return log_e - np.log(len(self.parts)), bets

    def _blocks(self, pairs: Ints) -> list[Ints]:
        sizes = self.activity.active_periods[pairs] + len(self.parts)
        return split_by_size(pairs, sizes, self.block_size)

    def _counted(self, pairs: Ints) -> tuple[Ints, Ints]:
        bounds = cells_before(self.activity, pairs, self._bounds)
        bounds = np.maximum(bounds, self.activity.indptr[pairs, None] + 1)
        return bounds[:, :-1], np.diff(bounds)

    def _log_e(self, tally: np.ndarray, level: float) -> Floats:
        return self._log_parts(tally, level).min(axis=1) - np.log(len(self.parts))


class ContactMeans(WindowMeans):
    """Y is 1 in an active period, so a count says all."""

    stakes, block_size = CONTACT_STAKES, 1 << 19

    def values(self, cells: Ints) -> Floats:
        return np.ones(len(cells))

    def _tally(self, first: Ints, counts: Ints) -> Ints:
        return counts

    def _log_parts(self, tally: Ints, level: float) -> Floats:
        counts, place = distinct(tally.ravel())
        lengths, of_part = np.unique(self._lengths, return_inverse=True)
        return log_above(counts[:, None], lengths, level)[place.reshape(tally.shape), of_part]


class AmountMeans(WindowMeans):
    stakes, block_size = AMOUNT_STAKES, 1 << 14

    def values(self, cells: Ints) -> Floats:
        return self.activity.amounts.of_cell[cells]

    def _tally(self, first: Ints, counts: Ints) -> Floats:
        """Σ log(1 + κY), with the stakes on a last axis."""
        staked = np.outer(self.stakes, self.values(ranges(first.ravel(), counts.ravel())))
        return np.moveaxis(_sum_runs(np.log1p(staked, out=staked), counts), 0, -1)

    def _log_parts(self, tally: Floats, level: float) -> Floats:
        return log_mixture(tally, self._lengths, level, self.stakes)


def _sum_runs(values: Floats, counts: Ints) -> Floats:
    """Along the last axis, which gives way to the shape of `counts`. A run may be empty."""
    sums, filled = np.zeros((*values.shape[:-1], counts.size)), np.flatnonzero(counts)
    first = (np.cumsum(counts) - counts.ravel())[filled]
    sums[..., filled] = np.add.reduceat(values, first, axis=-1)
    return sums.reshape(*values.shape[:-1], *counts.shape)
