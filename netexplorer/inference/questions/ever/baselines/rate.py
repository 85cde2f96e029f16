"""The fixed rate: one noise level π for every pair and period."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import FIXED_POINT, Flags, Floats, Ints, to_fixed_point
from netexplorer.inference.blocks import for_each, split_by_size
from netexplorer.inference.evidence.eprocess import log_mean
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import Evidence, is_active
from netexplorer.inference.questions.ever.rules import Betting
from netexplorer.inference.questions.ever.rules.base import Steps, bet, default_cap

_BLOCK_CELLS = 1 << 16


class RateProcesses:
    def __init__(self, activity: Activity, betting: Betting) -> None:
        self._activity, self._betting = activity, betting

    @property
    def is_tested(self) -> Flags:
        return np.ones(self._activity.n_pairs, dtype=bool)

    def climb(
        self, pairs: Ints, levels: Sequence[float], start: Callable[[Ints], Climb]
    ) -> list[list[Peaks]]:
        """Level by level, since all blocks share a level's tables."""
        bettors = [make(self._activity).steps() for make in self._betting.forecasters]
        parts = split_by_size(pairs, self._activity.active_periods[pairs], _BLOCK_CELLS)
        blocks = for_each(lambda part: _Block(start(part), bettors, self._betting.shares), parts)
        for pi in levels:
            if climbing := [block for block in blocks if not block.climb.is_over]:
                tables = [bettor.tables(pi) for bettor in bettors]
                for_each(partial(_Block.record, tables=tables), climbing)
        return [block.climb.levels for block in blocks]

    def evidence(self, pair: int, levels: Sequence[float]) -> list[Evidence]:
        forecasts = [
            make(self._activity).of_pair(pair, levels) for make in self._betting.forecasters
        ]
        active = is_active(self._activity, pair)

        def at(pi: float, *of_each: Floats) -> Evidence:
            bets = (bet(forecast, pi, default_cap(pi)) for forecast in of_each)
            products = [np.cumsum(np.log1p(stake * (active - pi))) for stake in bets]
            log_e = log_mean(products, self._betting.shares)
            return Evidence.of_path(self._activity, pair, pi, log_e)

        return list(map(at, levels, *forecasts))


class _Block:
    def __init__(self, climb: Climb, bettors: list[Steps], shares: tuple[int, ...]) -> None:
        self.climb, self._shares = climb, shares
        self._slots = [
            [each.take(climb.cells).astype(np.intp) for each in b.slots] for b in bettors
        ]

    def record(self, tables: list[list[Ints]]) -> None:
        if (kept := self.climb.drop_hopeless()) is not None:
            self._slots = [[each.take(kept) for each in slots] for slots in self._slots]
        products = list(map(self._product, tables, self._slots))
        if len(products) > 1:
            logs = [product / FIXED_POINT for product in products]
            products = [to_fixed_point(log_mean(logs, self._shares))]
        self.climb.record(products[0])

    def _product(self, tables: list[Ints], slots: list[Ints]) -> Ints:
        steps = tables[0].take(slots[0])
        for table, slot in zip(tables[1:], slots[1:], strict=True):
            steps += table.take(slot)
        return self.climb.since_arrival(np.cumsum(steps, out=steps))
