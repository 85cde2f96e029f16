"""The activity baseline: each pair and period has its own noise level, from how busy the two are.

Where chance alone sends messages at the rate r, the noise level at the ratio c is
π = 1 - exp(-c·r). After its first active period, a pair with h hits in e further opportunities is
forecast q = (h + ½)/(e + 1). Where q > π, E is multiplied by q/π if the pair is active and by
(1 - q)/(1 - π) if not.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Floats, Ints, to_fixed_point
from netexplorer.groupings import Grouping
from netexplorer.inference.blocks import for_each, ranges, split_by_size
from netexplorer.inference.cache import latest
from netexplorer.inference.evidence.peaks import Climb, Peaks
from netexplorer.inference.evidence.trajectory import Evidence, is_active
from netexplorer.inference.questions.ever.baselines.opportunities import Opportunities
from netexplorer.inference.sorted_keys import SortedKeys

_BLOCK_TURNS = 1 << 17


def _forecast(hits: Ints, opportunities: Ints) -> Floats:
    return (hits + 0.5) / (opportunities + 1)


def _chance(rate: Floats) -> Floats:
    """Of at least one message."""
    return -np.expm1(-rate)


def _log_gain(forecast: Floats, noise_rate: Floats) -> Floats:
    """log q/π, where q > π."""
    return np.log(np.maximum(forecast / _chance(noise_rate), 1))


def _log_loss(log_forecast_silent: Floats, noise_rate: Floats) -> Floats:
    """log (1 - q)/(1 - π), where q > π."""
    return np.minimum(log_forecast_silent + noise_rate, 0)


class ActivityProcesses:
    def __init__(self, activity: Activity, within: Grouping | None) -> None:
        self._activity, self._within = activity, within

    @property
    def is_tested(self) -> Flags:
        return np.asarray(self._activity.source != self._activity.target)

    @property
    def _opportunities(self) -> Opportunities:
        activity, within = self._activity, self._within
        group = within.of_node if within else np.zeros(len(activity.nodes), dtype=np.intp)
        return latest(activity, "opportunities", within, lambda: Opportunities(activity, group))

    def climb(
        self, pairs: Ints, levels: Sequence[float], start: Callable[[Ints], Climb]
    ) -> list[list[Peaks]]:
        """Block by block, since all levels share a block's opportunities.

        Those after a pair's last active period cannot raise its peak, and are not looked at.
        """
        activity, opportunities = self._activity, self._opportunities
        last_period = activity.cell_period[activity.indptr[pairs + 1] - 1]
        turns = opportunities.turns(pairs, activity.first_period[pairs], last_period + 1)

        def work(part: Ints) -> list[Peaks]:
            climb = start(pairs[part])
            block = _Block(activity, climb, *opportunities.among(*(each[part] for each in turns)))
            for ratio in levels:
                if not climb.is_over:
                    block.record(ratio)
            return climb.levels

        return for_each(work, split_by_size(np.arange(len(pairs)), turns[1], _BLOCK_TURNS))

    def evidence(self, pair: int, levels: Sequence[float]) -> list[Evidence]:
        """With `expected`, the chance that activity alone gives, and `noise_level`. Both are 0
        where there is no opportunity."""
        activity, opportunities = self._activity, self._opportunities
        periods, active = activity.n_periods, is_active(activity, pair)
        rate = np.zeros(periods)
        if self.is_tested[pair]:
            whole_log = np.array([pair]), np.array([0]), np.array([periods])
            _, keys, found = opportunities.among(*opportunities.turns(*whole_log))
            rate[keys % periods] = found
        betting = np.flatnonzero((rate > 0) & (np.arange(periods) > activity.first_period[pair]))
        hit = active[betting]
        forecast = _forecast(np.cumsum(hit) - hit, np.arange(len(betting)))

        def at(ratio: float) -> Evidence:
            steps, bets, noise = np.zeros(periods), np.zeros(periods), ratio * rate[betting]
            loss = _log_loss(np.log1p(-forecast), noise)
            steps[betting] = np.where(hit, _log_gain(forecast, noise), loss)
            bets[betting] = -np.expm1(loss) / _chance(noise) + 0.0  # the loss is 1 - λπ
            more = {"expected": _chance(rate), "noise_level": _chance(ratio * rate)}
            return Evidence(np.cumsum(steps), bets, more)

        return list(map(at, levels))


class _Block:
    """Some pairs' opportunities, split into hits, which are their cells, and misses."""

    def __init__(
        self, activity: Activity, climb: Climb, place: Ints, keys: Ints, rate: Floats
    ) -> None:
        self._climb, periods = climb, activity.n_periods
        cell_place = np.arange(len(climb.pairs)).repeat(climb.lengths)
        cell_keys = cell_place * periods + activity.cell_period[climb.cells]
        hit = SortedKeys(place * periods + keys % periods).rank(cell_keys)
        is_hit = np.zeros(len(rate), dtype=np.intp)
        is_hit[hit] = 1
        # Each pair's opportunities begin with its first active period, which is not counted.
        arrival = hit[climb.first][place]
        hits_through = np.cumsum(is_hit)
        hits_before = hits_through - is_hit - hits_through[arrival]
        since = np.arange(len(rate)) - arrival - 1
        forecast = np.where(since < 0, 0, _forecast(hits_before, since.clip(min=0)))

        self._hits = forecast[hit], rate[hit]
        # A miss that costs nothing at the ratio 1 costs nothing above it.
        log_silent = np.log1p(-forecast)
        is_miss = (is_hit == 0) & (_log_loss(log_silent, rate) < 0)
        miss = np.flatnonzero(is_miss)
        self._misses = log_silent[miss], rate[miss]
        self._misses_before = np.cumsum(is_miss)[hit]  # for each cell

    def record(self, ratio: float) -> None:
        if (kept := self._climb.drop_hopeless()) is not None:
            counts = np.diff(self._misses_before, prepend=0)[kept]
            kept_misses = ranges(self._misses_before[kept] - counts, counts)
            self._misses_before = np.cumsum(counts)
            self._hits = self._hits[0][kept], self._hits[1][kept]
            self._misses = self._misses[0][kept_misses], self._misses[1][kept_misses]
        log_silent, rate = self._misses
        lost = np.zeros(len(rate) + 1, dtype=np.int64)
        np.cumsum(to_fixed_point(_log_loss(log_silent, ratio * rate)), out=lost[1:])
        forecast, rate = self._hits
        gained = np.cumsum(to_fixed_point(_log_gain(forecast, ratio * rate)))
        self._climb.record(self._climb.since_arrival(gained + lost.take(self._misses_before)))
