"""The method as docs/method.md states it: every pair, every period, plain loops.

It shares no code with the engine, and stores the silent pairs that the engine only counts.
"""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp
from scipy.stats import binom

# In logs. A value that equals its bar on paper passes, however it was rounded.
ROUNDING = 1e-9


@dataclass
class Dense:
    found: set  # rows of the matrix
    log_tail: np.ndarray
    log_p: np.ndarray
    bets: np.ndarray  # pairs × periods
    paths: np.ndarray  # log E, never stopped
    stop: np.ndarray  # counted from 1; 0 for never
    log_e: np.ndarray  # the stopped value
    weights: np.ndarray


def harmonic(n):
    return math.fsum(1 / j for j in range(1, n + 1))


def step_up(log_p, alpha, uniform=1.0):
    n, order = len(log_p), np.argsort(log_p, kind="stable")
    for k in range(n, 0, -1):
        if log_p[order[k - 1]] <= math.log(alpha * min(math.floor(k / uniform), n) / n) + ROUNDING:
            return set(order[:k].tolist())
    return set()


def log_tails(x, pi):
    periods = x.shape[1]
    terms = binom.logpmf(np.arange(periods + 1), periods, pi)
    tails = {count: logsumexp(terms[count:]) if count else 0.0 for count in set(x.sum(axis=1))}
    return np.array([tails[count] for count in x.sum(axis=1)])


def bet(forecast, pi, cap):
    return np.clip((forecast - pi) / (pi * (1 - pi)), 0, cap)


def adaptive_bets(x, pi, cap):
    bets = np.zeros(x.shape)
    for t in range(1, x.shape[1]):
        bets[:, t] = bet(x[:, :t].mean(axis=1), pi, cap)
    return bets


def periodic_bets(x, lambdas, cap, wait):
    bets = np.array([[min(lambdas[t % len(lambdas)], cap) for t in range(x.shape[1])]] * len(x))
    was_active_before = np.cumsum(x, axis=1) - x > 0
    return bets * was_active_before if wait else bets


def learned_bets(x, reverse, pi, cap):
    bets, hits, trials = np.zeros(x.shape), Counter(), Counter()
    for t in range(x.shape[1]):
        cells = {}
        for i in np.flatnonzero(x[:, :t].any(axis=1)):
            past = np.flatnonzero(x[i, :t])
            echo = reverse[i] is not None and bool(x[reverse[i], max(t - 2, 0) : t].any())
            cells[i] = cell = int(math.log2(t - past[-1])), int(math.log2(len(past))), echo
            bets[i, t] = bet((hits[cell] + pi) / (trials[cell] + 1), pi, cap)
        for i, cell in cells.items():
            trials[cell] += 1
            hits[cell] += int(x[i, t])
    return bets


def reverse_rows(pairs, directed):
    row_of = {pair: row for row, pair in enumerate(pairs)}
    return [row_of.get((b, a) if directed else (a, b)) for a, b in pairs]


def arrival_weights(x):
    n, weights, arrived = len(x), np.zeros(len(x)), 0
    total = harmonic(n)
    for t in range(x.shape[1]):
        new = np.flatnonzero(x[:, t] & ~x[:, :t].any(axis=1))
        if len(new):
            ranks = np.arange(arrived + 1, arrived + len(new) + 1)
            weights[new] = np.mean(1 / 2 + n / (2 * ranks * total))
            arrived += len(new)
    return weights


def log_values(log_e, weights, alpha):
    values = np.full(len(log_e), -np.inf)
    counted = (log_e >= math.log(1 / alpha) - ROUNDING) & (weights > 0)
    values[counted] = log_e[counted] + np.log(weights[counted])
    return values


def discover(
    x,
    pairs,
    directed,
    pi=0.01,
    alpha=0.1,
    procedure="ebh",
    rule="adaptive",
    lambdas=None,
    cap=None,
    weights="arrival",
    randomize=None,
):
    """`x` has a row for each of the n pairs."""
    n, periods = x.shape
    by_arrival = procedure == "sequential" and weights == "arrival"
    largest = 1 / pi - 0.01 if cap is None else cap
    if rule == "periodic":
        bettors = [periodic_bets(x, lambdas, math.inf if cap is None else cap, by_arrival)]
    else:
        bettors = [adaptive_bets(x, pi, largest)]
    if rule == "learned":
        bettors.append(learned_bets(x, reverse_rows(pairs, directed), pi, largest))
    products = np.array([np.cumsum(np.log(1 + b * (x - pi)), axis=1) for b in bettors])
    paths = logsumexp(products, axis=0) - math.log(len(bettors))
    # A mean of products bets the mean of their bets, each weighted by its wealth so far.
    wealth = np.pad(products, ((0, 0), (0, 0), (1, 0)))[:, :, :-1]
    bets = (np.exp(wealth - logsumexp(wealth, axis=0)) * bettors).sum(axis=0)

    w = arrival_weights(x) if by_arrival else np.ones(n)
    stop, log_e = np.zeros(n, dtype=int), np.zeros(n)
    for t in range(periods):
        running = stop == 0
        log_e[running] = paths[running, t]
        if procedure == "sequential":
            stopping = np.isin(np.arange(n), list(step_up(-log_values(log_e, w, alpha), alpha)))
        else:
            stopping = log_e >= math.log(n / alpha) - ROUNDING
        stop[running & stopping] = t + 1

    log_tail = log_tails(x, pi)
    log_p = {
        "bh": log_tail,
        "by": log_tail + math.log(harmonic(n)),
        "ebh": -log_e,
        "sequential": -log_values(log_e, w, alpha),
    }[procedure]
    uniform = 1.0 if randomize is None else np.random.default_rng(randomize).random()
    return Dense(step_up(log_p, alpha, uniform), log_tail, log_p, bets, paths, stop, log_e, w)
