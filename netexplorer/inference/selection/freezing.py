"""The dates on which e-BH, run after every period, discovers and freezes each pair."""

import numpy as np

from netexplorer.activity import Activity
from netexplorer.arrays import Floats, run_starts
from netexplorer.inference.evidence.eprocess import EProcess, Stopped
from netexplorer.inference.selection.stepup import TIE


def log_value(log_e: Floats, log_weight: Floats, alpha: float) -> Floats:
    """log of w·E, or of 0 while E < 1/α: no edge is discovered on its weight alone."""
    return np.where(log_e >= -np.log(alpha) - TIE, log_e + log_weight, -np.inf)


def freeze_on_discovery(
    activity: Activity, process: EProcess, weights: Floats, alpha: float
) -> Stopped:
    """Each pair's discovery period and frozen value, without a loop over the periods.

    A value can be discovered once n/(α·value) edges are, itself included: call that its *need*.
    Every cell starts as a claim to be discovered in its own period. A claim whose need the earliest
    claims of all pairs do not meet by then is put off until they would, and its value has decayed
    meanwhile; it lapses at the pair's next cell. Claims only ever move later, so they settle on the
    earliest dates that support one another, which are those of e-BH run period by period.
    """
    log_weight, log_bar = np.log(weights), np.log(activity.family_size) - np.log(alpha) - TIE

    def need_of(log_e: Floats, pair: np.ndarray) -> np.ndarray:
        shortfall = log_bar - log_value(log_e, log_weight[pair], alpha)
        need = np.ceil(np.exp(shortfall.clip(0, np.log(activity.n_pairs + 2))))
        return need.astype(np.intp)

    cell = _worth_claiming(activity, process, log_weight, log_bar, alpha)
    pair, date = activity.cell_pair[cell], activity.cell_period[cell]
    need, until = need_of(process.at_cell[cell], pair), activity.cell_until[cell]
    valued_on = activity.cell_period.copy()
    periods = np.arange(activity.n_periods + 1, dtype=date.dtype)
    while True:
        first = run_starts(pair)
        claimed = date[first]
        # met_on[k]: when the k-th edge would be discovered; past the last one, at T.
        per_period = np.bincount(claimed, minlength=len(periods))
        per_period[[0, -1]] += 1
        met_on = np.repeat(periods, per_period)
        date = np.maximum(date, met_on.take(need, mode="clip"))
        if (date[first] == claimed).all():
            # Stale values only flatter a claim, so they are refreshed once all else is settled.
            stale = first[valued_on[cell[first]] < claimed]
            if not len(stale):
                return process.stop_in(cell[first], claimed, process.after(cell[first], claimed))
            need[stale] = need_of(process.after(cell[stale], date[stale]), pair[stale])
            valued_on[cell[stale]] = date[stale]
        alive = np.flatnonzero(date < until)
        if len(alive) < len(cell):
            cell, pair, date, until, need = (
                column[alive] for column in (cell, pair, date, until, need)
            )


def _worth_claiming(
    activity: Activity, process: EProcess, log_weight: Floats, log_bar: float, alpha: float
) -> np.ndarray:
    """Cells with E ≥ 1/α, up to each pair's first that is sure to be discovered.

    Sure are the cells that would be discovered even alone, and then those that clear the lower
    bar which these set. This only saves time.
    """
    cell = np.flatnonzero(process.at_cell >= -np.log(alpha) - TIE)
    pair, date = activity.cell_pair[cell], activity.cell_period[cell]
    value = process.at_cell[cell] + log_weight[pair]
    sure = np.empty(0, dtype=np.intp)
    for _ in range(2):
        edges_by = np.cumsum(np.bincount(date[sure], minlength=activity.n_periods))
        sure = np.flatnonzero(value >= (log_bar - np.log(edges_by.clip(min=1)))[date])
        sure = sure[run_starts(pair[sure])]
    last = activity.indptr[1:].copy()
    last[pair[sure]] = cell[sure]
    return cell[cell <= last[pair]]
