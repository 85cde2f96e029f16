"""Each drawn edge's e-process, thinned to what a small chart can show."""

from typing import Any

import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.export.publication import Publication
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.evidence.trajectory import NEVER
from netexplorer.views.charts.points import charted_periods
from netexplorer.views.words import sentences

# Each edge costs time and space, and more with many periods.
MOST_EDGES = 2_000
_MOST_PERIODS_IN_ALL = 5_000_000
_MOST_POINTS = 120
_TICKS = 3


def evidence_data(published: Publication) -> dict[str, Any]:
    """For chart.js. A line is a flat list of period and value, wherever the value changes."""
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
    activity, trace = found.activity, found.answer.trace(pair)
    index, strip = charted_periods(activity, pair, trace, _MOST_POINTS), trace.strip
    evidence = {
        "name": sentences.pair_name(activity, pair),
        "why": sentences.why(found, pair),
        "key": f"{trace.key} {trace.strip_key}".strip(),
        "evidence": _powers(trace.log_e, index),
        "threshold": _powers(trace.log_threshold, index),
        "thresholdName": trace.threshold_name,
        "active": np.intersect1d(activity.periods_of(pair), index).tolist(),
        "stop": None if trace.decided == NEVER else [trace.decided, trace.note],
        "spans": trace.spans,
    }
    if trace.log_peak is not None:
        evidence["peak"] = _powers(trace.log_peak, index)
    if trace.log_cutoff is not None:
        evidence["cutoff"] = round(trace.log_cutoff / np.log(10), 2)
    if trace.ignored_after != NEVER:
        evidence["ignoredAfter"] = trace.ignored_after
    if strip.reference is not None:
        top = max(strip.values.max(), strip.reference.max()) or 1
        evidence["strip"] = {
            "title": strip.title,
            "top": float(top),
            "values": _line(strip.values / top, index),
            "reference": _line(strip.reference / top, index),
        }
    return evidence


def _powers(logs: Floats, index: Ints) -> list[float]:
    return _line(logs / np.log(10), index)


def _line(line: Floats, index: Ints) -> list[float]:
    values = line[index].clip(-1e6, 1e6).round(2)
    changes = np.diff(values, prepend=np.inf) != 0
    points = zip(index[changes].tolist(), values[changes].tolist(), strict=True)
    return [number for point in points for number in point]
