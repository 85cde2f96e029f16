"""The test for changes on whole matrices, one series at a time, with a general minimiser."""

from functools import cache

import numpy as np
from scipy.optimize import minimize_scalar

FACTORS = (1, 1.5, 2, 3, 5, 10)
UP = 2.0 ** np.arange(-3, 9)
DOWN = 1 / (1 + UP) - 1


def log_mean(stakes, hits, length, level):
    logs = hits * np.log1p(stakes) - length * np.log1p(stakes * level)
    return np.logaddexp.reduce(logs) - np.log(len(stakes))


@cache
def least(high_hits, high_length, low_hits, low_length, ratio):
    def log_e(p):
        up = log_mean(UP, high_hits, high_length, p)
        return up + log_mean(DOWN, low_hits, low_length, p * ratio)

    top = min(1, 1 / ratio)
    inside = minimize_scalar(log_e, bounds=(0, top), method="bounded", options={"xatol": 1e-12})
    return min(inside.fun, log_e(0), log_e(top))


def evidence(higher, lower, ratio):
    return least(higher.sum(), len(higher), lower.sum(), len(lower), ratio)


def weights(x, n):
    def left(j):
        return (300 / (j + 300)) ** 0.3

    first = x.argmax(axis=1)
    earlier, together = (first[:, None] > first).sum(1), (first[:, None] == first).sum(1)
    return (left(earlier) - left(earlier + together)) / together / (1 - left(n))


def step_up(options, alpha):
    """`options` has for each subject its (direction, log E, weight). Gives direction and log E."""
    best = [max(own, key=lambda option: option[1] + np.log(option[2])) for own in options]
    for size in range(len(best), 0, -1):
        passing = {
            subject: (direction, log_e)
            for subject, (direction, log_e, weight) in enumerate(best)
            if log_e >= -np.log(alpha) and log_e >= -np.log(alpha * size * weight)
        }
        if len(passing) >= size:
            return passing
    return {}


def ties(x, n, start, at, stop, share, factor, relative, alpha):
    def trend(since):
        later = (x[:, at:stop].sum() + 1) / (stop - at)
        return later / ((x[:, since:at].sum() + 1) / (at - since)) if relative else 1

    options = []
    for row, weight in zip(x, weights(x, n), strict=True):
        rise = evidence(row[at:stop], row[start:at], 1 / (trend(start) * factor))
        options.append([("rose", rise, share / (2 * n))])
        if (since := max(start, row.argmax() + 1)) < at:
            fall = evidence(row[since:at], row[at:stop], trend(since) / factor)
            options[-1].append(("fell", fall, share * weight / 2))
    return step_up(options, alpha)


def partners(x, source, target, everyone):
    """People × periods."""
    touch = np.zeros((everyone, everyone, x.shape[1]), dtype=bool)
    touch[source, target] = x
    touch[np.arange(everyone), np.arange(everyone)] = False
    return (touch | touch.transpose(1, 0, 2)).sum(axis=1)


def people(counts, start, at, stop, share, factor, alpha):
    weight, options = share / (16 * len(counts)), []
    for row in counts:
        options.append([])
        for k in 2 ** np.arange(8):
            before, after = row[start:at] >= k, row[at:stop] >= k
            options[-1].append(("fell", evidence(before, after, 1 / factor), weight))
            options[-1].append(("rose", evidence(after, before, 1 / factor), weight))
    return step_up(options, alpha)


def with_sizes(result_at, least_factor):
    """Each subject's direction, size and log E."""
    results = {factor: result_at(factor) for factor in FACTORS if factor >= least_factor}
    return {
        subject: (
            direction,
            max(f for f, found in results.items() if found.get(subject, "-")[0] == direction),
            log_e,
        )
        for subject, (direction, log_e) in results[least_factor].items()
    }
