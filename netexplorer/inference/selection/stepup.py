"""The step-up rule that every procedure ends in."""

from dataclasses import dataclass

import numpy as np
from scipy.special import digamma

from netexplorer.arrays import Flags, Floats, Ints

# A value that equals its threshold on paper must pass, whichever way its logarithm was rounded.
TIE = 1e-9


def harmonic(n: int) -> float:
    """H(n) = 1 + 1/2 + ... + 1/n."""
    return float(digamma(n + 1.0) + np.euler_gamma)


@dataclass(frozen=True)
class StepUp:
    """Discover the K smallest values, for the largest K with P(K) ≤ αK/n.

    With a seed, K on the right becomes min(floor(K/U), n) for one uniform draw U.
    Silent pairs have P ≥ 1 > α, so leaving them out changes nothing.
    """

    family_size: int
    alpha: float
    seed: int | None = None

    @property
    def uniform(self) -> float:
        return 1.0 if self.seed is None else float(np.random.default_rng(self.seed).random())

    def log_threshold(self, rank: Ints | int) -> Floats:
        credit = np.minimum(np.floor(rank / self.uniform), float(self.family_size))
        return np.log(credit / self.family_size) + np.log(self.alpha)

    def passes(self, log_p: Floats, rank: Ints | int) -> Flags:
        return log_p <= self.log_threshold(rank) + TIE

    def select(self, log_p: Floats) -> Ints:
        """Positions of the discovered values, smallest first."""
        hopeful = np.flatnonzero(self.passes(log_p, max(len(log_p), 1)))
        hopeful = hopeful[np.argsort(log_p[hopeful], kind="stable")]
        passing = self.passes(log_p[hopeful], np.arange(1, len(hopeful) + 1))
        return hopeful[: np.flatnonzero(passing).max(initial=-1) + 1]

    def adjust(self, sorted_log_p: Floats) -> Floats:
        """The smallest α at which each of the lowest values would be discovered."""
        excess = sorted_log_p - self.log_threshold(np.arange(1, len(sorted_log_p) + 1))
        excess = np.minimum.accumulate(excess[::-1])[::-1]
        excess[np.abs(excess) <= TIE] = 0
        return np.minimum(self.alpha * np.exp(np.minimum(excess, 700)), 1)
