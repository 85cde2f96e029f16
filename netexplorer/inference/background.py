"""A log's background: how often two people with no particular tie are in touch.

It describes the log, and guides the choice of a level. No guarantee rests on it.
"""

import numpy as np
from scipy.special import bdtrc, betaincinv

from netexplorer.activity import Activity
from netexplorer.inference.cache import remembered

# Among fewer possible pairs, all may well be ties.
_FEWEST_PAIRS = 20
_QUIETEST_SHARE = 0.25
_RARE = 0.01


def background_rate(activity: Activity) -> float:
    """The chance of such a contact in a period in which the log is as busy as it usually is."""
    return remembered(
        activity, "background", lambda: min(_mean_rate(activity) * _busy_factor(activity), 1)
    )


def pairs_standing_out(activity: Activity) -> float:
    """About how many pairs are more active than the background would make them."""
    counts = np.arange(activity.active_periods.max(initial=0) + 1)
    chance_of_more = bdtrc(counts, activity.n_periods, _mean_rate(activity))
    usual = min(np.count_nonzero(chance_of_more > _RARE), counts[-1])
    above = np.count_nonzero(activity.active_periods > usual)
    return float(above - activity.family_size * chance_of_more[usual])


def _mean_rate(activity: Activity) -> float:
    """The one chance for all pairs and periods that would give the quietest quarter of the possible
    pairs, silent ones included. Ties hardly move it, unless most pairs are ties."""
    if activity.family_size < _FEWEST_PAIRS:
        return 0.0
    silent, periods = activity.family_size - activity.n_pairs, activity.n_periods
    with_at_most = silent + np.cumsum(np.bincount(activity.active_periods, minlength=1))
    count = int(np.searchsorted(with_at_most, _QUIETEST_SHARE * activity.family_size))
    share = with_at_most[count] / activity.family_size
    if share == 1:
        return count / periods
    return float(1 - betaincinv(periods - count, count + 1, share))


def _busy_factor(activity: Activity) -> float:
    """Nights and weekends lower the mean. This is how many times as busy as the mean period the
    period of the median contact is, that contact aside."""
    if not (contacts := len(activity.cell_period)):
        return 1.0
    by_period = np.sort(np.bincount(activity.cell_period))
    others = by_period[np.searchsorted(np.cumsum(by_period), contacts / 2)] - 1
    return max(float(others * activity.n_periods / contacts), 1.0)
