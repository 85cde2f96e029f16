"""How much busier than usual each period should be, by the cycle that has forecast best so far."""

from collections.abc import Iterator

import numpy as np

from netexplorer.arrays import FIXED_POINT, Floats, Ints, run_starts, to_fixed_point
from netexplorer.calendar import DAY, Calendar
from netexplorer.inference.blocks import sum_within
from netexplorer.inference.questions.ever.rules.situations import sum_before
from netexplorer.inference.selection.stepup import TIE

_SHORT_CYCLES = range(2, 13)
# Imagined hits, observed and expected alike. They keep a young cycle's rhythm near 1.
_PRIOR_HITS = 5


def rhythm(calendar: Calendar, observed: Ints, expected: Floats) -> Floats:
    """ρ for each period, from the hits observed and expected in earlier periods only."""
    fixed = to_fixed_point(expected)

    def excess(position: Ints) -> Floats:
        hoped_for = _earlier_in_position(fixed, position) / FIXED_POINT
        return (_earlier_in_position(observed, position) + _PRIOR_HITS) / (hoped_for + _PRIOR_HITS)

    overall = excess(np.zeros_like(observed))
    by_cycle = np.array([overall, *map(excess, cycle_positions(calendar))]) / overall
    # The Poisson log-likelihood of each cycle's forecasts. The first, no cycle, wins ties.
    scores = sum_before(observed * np.log(by_cycle) - expected * by_cycle)
    best = np.argmax(scores >= scores.max(axis=0) - TIE, axis=0)
    return by_cycle[best, np.arange(len(best))]


def cycle_positions(calendar: Calendar) -> Iterator[Ints]:
    """For each cycle to try, every period's position in it, by the local clock.

    The cycles must not depend on the number of periods, or later ones would change earlier bets.
    """
    index, period = np.arange(calendar.length), calendar.period
    lengths = set(_SHORT_CYCLES)
    if calendar.clock != "steps" and period.unit not in ("month", "step"):
        lengths |= {span // period.size for span in (DAY, 7 * DAY) if span % period.size == 0}
        # Short periods are real durations, so daylight saving skips or repeats a position.
        starts = calendar.starts(index).astype(np.int64)
        index = (starts - starts[0]) // period.size
    return (index % length for length in sorted(lengths - {1}))


def _earlier_in_position(values: Ints, position: Ints) -> Ints:
    """Each period's total over the earlier periods in the same position."""
    order = np.argsort(position, kind="stable")
    totals = np.empty_like(values)
    totals[order] = sum_within(values[order], run_starts(position[order]))
    return totals - values
