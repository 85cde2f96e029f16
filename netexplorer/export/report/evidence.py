"""Each drawn edge's e-process, thinned to what a small chart can show."""

from typing import Any

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.export.publication import Publication
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.eprocess import NEVER
from netexplorer.views.words import sentences

# Each edge costs time and space, and more with many periods.
MOST_EDGES = 2_000
_MOST_PERIODS_IN_ALL = 5_000_000
_MOST_POINTS = 120
_TICKS = 3


def evidence_data(published: Publication) -> dict[str, Any]:
    """For chart.js. A line is a flat list of period and log10 value, wherever the value changes."""
    found, calendar = published.found, published.found.activity.calendar
    most = min(MOST_EDGES, max(_MOST_PERIODS_IN_ALL // calendar.length, 20))
    pairs = published.screen.pairs[:most].tolist()
    ticks = np.unique(np.linspace(0, calendar.length - 1, _TICKS).round().astype(int))
    return {
        "periods": calendar.length,
        "ticks": list(zip(ticks.tolist(), calendar.labels(ticks), strict=True)),
        "edges": {pair: _evidence(found, pair) for pair in pairs},
        "beyond": f"This report holds the evidence of the strongest {most:,} edges only.",
    }


def _evidence(found: Discovery, pair: int) -> dict[str, Any]:
    activity, decision = found.activity, found.decision
    stop, active = int(decision.stop[pair]), activity.periods_of(pair)
    active = active[:: 1 + len(active) // _MOST_POINTS]
    spread = np.linspace(0, activity.n_periods - 1, _MOST_POINTS).round().astype(int)
    index = np.unique(np.concatenate([spread, active, active - 1, [stop, stop - 1]]).clip(min=0))
    return {
        "name": sentences.pair_name(activity, pair),
        "why": sentences.why(found, pair),
        "evidence": _line(decision.evidence(pair).log_e, index),
        "threshold": _line(decision.log_threshold(pair), np.union1d(spread, [max(stop, 0)])),
        "active": active.tolist(),
        "stop": None if stop == NEVER else [stop, sentences.stop_note(found, pair)],
    }


def _line(logs: Floats, index: Ints) -> list[float]:
    values = (logs[index] / np.log(10)).clip(-1e6, 1e6).round(2)
    changes = np.diff(values, prepend=np.inf) != 0
    points = zip(index[changes].tolist(), values[changes].tolist(), strict=True)
    return [number for point in points for number in point]
