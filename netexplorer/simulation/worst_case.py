"""The worst that someone who knows the truth can do by moving the dates and the level."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.special import rel_entr

from netexplorer.arrays import Floats, Ints
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.window_means import cut
from netexplorer.inference.questions.averaging import Averages
from netexplorer.inference.questions.dates import PARTS
from netexplorer.inference.selection import weighted
from netexplorer.inference.selection.stepup import TIE
from netexplorer.inference.settings import Settings
from netexplorer.marks import marks_of
from netexplorer.simulation.scenario import MARGIN, Simulated
from netexplorer.windows import Window

_NEVER_NULL = 1e100  # the level of a pair that is a true edge at them all


def worst_ratio(data: Simulated, settings: Settings) -> float:
    """The highest FDP/α over all windows and levels. The guarantee keeps its mean at most 1."""
    ratios = (worst_in(data, settings, window) for window in _risky_windows(data, settings))
    return max(ratios, default=0.0)


def worst_in(data: Simulated, settings: Settings, window: Window) -> float:
    """The same in one window."""
    moved = settings.changed(window=window.text(data.activity.calendar))
    answer, true_mean = _answer(data, moved), data.measure_under(moved)
    assert true_mean is not None
    places = np.arange(len(answer.levels))[:, None]
    is_null = true_mean[data.observed] <= np.array(answer.levels)[:, None] * MARGIN
    false = np.count_nonzero(is_null & (answer.highest >= places), axis=1)
    return float(np.max(false / answer.edge_counts.clip(min=1)) / settings.alpha)


def _answer(data: Simulated, settings: Settings) -> Averages:
    answer = Discovery(data.activity, settings).answer
    assert isinstance(answer, Averages)
    return answer


def _risky_windows(data: Simulated, settings: Settings) -> Iterator[Window]:
    """Testing each of a thousand windows takes seconds. Most can be passed over, because no false
    claim in them reaches the lowest bar that any set has."""
    activity, n_parts = data.activity, settings.values[PARTS.name]
    answer, marks = _answer(data, settings), marks_of(activity.calendar)
    later = np.flatnonzero(activity.cell_rank > 0)
    values = np.zeros((activity.n_pairs, activity.n_periods))
    values[activity.cell_pair[later], activity.cell_period[later]] = answer.means.values(later)
    expected = np.broadcast_to(data.means_under(settings)[data.observed], values.shape)
    so_far = [_running(each) for each in (values > 0, values, expected)]
    levels, log_weight = np.append(answer.levels, _NEVER_NULL), weighted.log_pair_weights(activity)
    for window in map(Window._make, combinations(marks.bounds, 2)):
        if window.length < n_parts or not activity.n_pairs:
            continue
        parts = cut(window, n_parts)
        bounds = np.array([window.start, *(part.stop for part in parts)])
        periods = np.diff(bounds)[:, None]
        contacts, total, true_total = (np.diff(each[bounds], axis=0) for each in so_far)
        lowest_null = levels[levels.searchsorted((true_total / periods).min(axis=0) / MARGIN)]
        in_window = log_weight + np.log(marks.share(window))
        log_bar = weighted.log_bar(activity.n_pairs, in_window, settings.alpha) - TIE
        at_best = _log_e_at_best(contacts, total, periods, lowest_null).min(axis=0)
        suspects, means = np.flatnonzero(at_best >= log_bar), answer.kind_of_means(activity, parts)
        for level in np.unique(lowest_null[suspects]):
            pairs = suspects[lowest_null[suspects] == level]
            if (means.log_e(pairs, level) >= log_bar[pairs]).any():
                yield window
                break


def _log_e_at_best(contacts: Floats, total: Floats, periods: Ints, level: Floats) -> Floats:
    """A quick upper bound. Π(1 + κY) is highest if the amounts are equal, and with the best stake
    in hindsight it is then a relative entropy."""
    allowed = periods * level
    fair = contacts * allowed / np.maximum(total, allowed)
    return np.asarray(rel_entr(contacts, fair) + rel_entr(periods - contacts, periods - fair))


def _running(values: np.ndarray) -> Floats:
    """(T + 1) × pairs: the sum before each period."""
    return np.cumsum(np.vstack([np.zeros(len(values)), values.T]), axis=0)
