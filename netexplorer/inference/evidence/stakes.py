"""Evidence that a mean lies above or below a level: a mean over fixed stakes.

For a stake κ, values Y in m periods and a level L, the product is Π(1 + κY) / (1 + κL)^m.
All functions return logs, and their arguments broadcast.
"""

import numpy as np
from numpy.typing import ArrayLike

from netexplorer.arrays import Floats

CONTACT_STAKES = 2.0 ** np.arange(-3, 9)
# A contact costs each of these the factor that it gains its twin above.
STAKES_ON_SILENCE = 1 / (1 + CONTACT_STAKES) - 1
AMOUNT_STAKES = 4.0 ** np.arange(-40, 8)
# A term this far below the highest changes no digit, and exp is slow where it underflows.
_NEGLIGIBLE = -50.0


def log_products(log_gains: Floats, periods: ArrayLike, level: ArrayLike, stakes: Floats) -> Floats:
    """`log_gains` is Σ log(1 + κY). Its last axis, and the result's, has the stakes."""
    costs = np.log1p(np.multiply.outer(level, stakes))
    return log_gains - np.asarray(periods)[..., None] * costs


def log_mixture(log_gains: Floats, periods: ArrayLike, level: ArrayLike, stakes: Floats) -> Floats:
    """The mean of `log_products` over the stakes."""
    products = log_products(log_gains, periods, level, stakes)
    highest = products.max(axis=-1)
    products -= highest[..., None]
    np.maximum(products, _NEGLIGIBLE, out=products)
    return highest + np.log(np.exp(products, out=products).mean(axis=-1))


def contact_gains(contacts: ArrayLike, stakes: Floats = CONTACT_STAKES) -> Floats:
    """Σ log(1 + κY) where Y is 1 in so many periods, and 0 in the others."""
    return np.multiply.outer(contacts, np.log1p(stakes))


def log_above(contacts: ArrayLike, periods: ArrayLike, level: ArrayLike) -> Floats:
    """That the mean chance of contact was above the level."""
    return log_mixture(contact_gains(contacts), periods, level, CONTACT_STAKES)


def log_below(contacts: ArrayLike, periods: ArrayLike, level: ArrayLike) -> Floats:
    """That the mean chance of contact was below the level, which is at most 1."""
    gains = contact_gains(contacts, STAKES_ON_SILENCE)
    return log_mixture(gains, periods, level, STAKES_ON_SILENCE)
