"""The example with amounts: two years of payments among invented firms."""

import io
from collections.abc import Iterator
from itertools import pairwise, permutations, product
from typing import NamedTuple

import numpy as np
import pandas as pd

CREDIT = (
    "Synthetic data: two years of payments among invented firms, with three supply chains, small "
    "regular bills, a few huge one-off purchases, and stray payments. No firm in it is real."
)
# In each chain, the firms of one tier buy from those of the next.
_CHAINS = (
    (
        ("Alder Grocers", "Birch Markets", "Cedar Cafés", "Dune Hotels"),
        ("Elm Bakery", "Fern Dairy", "Gorse Brewery"),
        ("Hazel Mill", "Iris Malting"),
        ("Juniper Farm", "Kestrel Farm", "Larch Farm"),
    ),
    (
        ("Maple Interiors", "Nettle Offices", "Oak Living"),
        ("Pine Joinery", "Quince Chairs", "Reed Textiles"),
        ("Sorrel Sawmill", "Thistle Yarns"),
        ("Umber Forests", "Vetch Wool"),
    ),
    (
        ("Willow Homes", "Yarrow Estates", "Aspen Roads"),
        ("Basalt Builders", "Cobalt Roofing", "Dolomite Paving"),
        ("Ember Bricks", "Flint Cement"),
        ("Garnet Quarry", "Heath Gravel"),
    ),
)
_SERVICES = ("Ibis Couriers", "Jasper Telecom", "Kelp Cleaning")
_WEEKS = 104
_EVERY_WEEK = range(_WEEKS)


class _Flow(NamedTuple):
    payer: str
    payee: str
    payments_a_week: float
    usual_euros: float
    weeks: range = _EVERY_WEEK


_ONE_OFFS = (
    _Flow("Willow Homes", "Larch Farm", 1, 4_200_000, range(30, 31)),  # land
    _Flow("Gorse Brewery", "Basalt Builders", 1, 900_000, range(61, 63)),  # a new hall
    _Flow("Dune Hotels", "Oak Living", 1, 350_000, range(80, 83)),  # a refit
)


def _flows(rng: np.random.Generator) -> Iterator[_Flow]:
    for chain in _CHAINS:
        for buyers, sellers in pairwise(chain):
            for payer, payee in product(buyers, sellers):
                # Some contracts end or begin halfway, so that the dates make a difference.
                halves = range(_WEEKS // 2), range(_WEEKS // 2, _WEEKS)
                weeks = halves[rng.integers(2)] if rng.random() < 0.2 else _EVERY_WEEK
                if rng.random() < 0.8:
                    yield _Flow(payer, payee, rng.uniform(0.6, 2), rng.lognormal(8.8, 0.9), weeks)
    firms = [firm for chain in _CHAINS for tier in chain for firm in tier]
    for payer, payee in product(firms, _SERVICES):
        if rng.random() < 0.35:
            yield _Flow(payer, payee, rng.uniform(1, 2.5), rng.uniform(15, 60))
    for payer, payee in permutations(firms, 2):
        yield _Flow(payer, payee, 0.003, rng.lognormal(7, 1.2))


def payments() -> io.BytesIO:
    rng, rows = np.random.default_rng(0), []
    for flow in [*_flows(rng), *_ONE_OFFS]:
        is_sure = flow in _ONE_OFFS
        counts = 1 if is_sure else rng.poisson(flow.payments_a_week, len(flow.weeks))
        for week in np.repeat(flow.weeks, counts):
            day, euros = 7 * week + rng.integers(5), flow.usual_euros * rng.lognormal(0, 0.4)
            rows.append((flow.payer, flow.payee, day, f"€{euros:,.2f}"))
    log = pd.DataFrame(rows, columns=["payer", "payee", "date", "amount"])
    log["date"] = pd.Timestamp("2024-01-01") + pd.to_timedelta(log["date"], unit="D")
    stream = io.BytesIO(log.sort_values("date", kind="stable").to_csv(index=False).encode())
    stream.name = "synthetic-payments.csv"
    return stream
