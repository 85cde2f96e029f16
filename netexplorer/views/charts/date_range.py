"""What the range control shows: the log's activity, the marks, and the usual windows."""

from typing import Any

import numpy as np

from netexplorer.activity import Activity
from netexplorer.calendar import DAY, HOUR, Calendar
from netexplorer.marks import marks_of
from netexplorer.windows import Window, whole_log

_MOST_BARS = 240
_MONTH = 30.44 * DAY
_SPANS = {
    "hour": HOUR, "day": DAY, "week": 7 * DAY, "month": _MONTH, "quarter": 3 * _MONTH,
    "year": 12 * _MONTH, "5 years": 60 * _MONTH, "10 years": 120 * _MONTH,
}  # fmt: skip
_MOST_SPANS = 2
_LEEWAY = 0.25  # by which the marks may change a window's length before its title is wrong


def range_data(activity: Activity, shortest: int) -> dict[str, Any]:
    """For date_range.js. `shortest` is the fewest periods that a window may have."""
    calendar = activity.calendar
    bounds = np.array(marks_of(calendar).bounds)
    step = calendar.label_prefix
    return {
        "bounds": bounds.tolist(),
        "firsts": [step + label for label in calendar.labels(bounds[:-1])],
        "lasts": [step + calendar.end_label(stop - 1) for stop in bounds[1:]],
        "bars": _bars(activity),
        "shortest": shortest,
        "presets": [
            {"title": title, **window._asdict()}
            for title, window in presets(calendar).items()
            if window.length >= shortest
        ],
    }


def _bars(activity: Activity) -> list[float]:
    """Active pairs in a period, as a share of the most."""
    counts = np.bincount(activity.cell_period, minlength=activity.n_periods)
    cuts = np.linspace(0, len(counts), min(len(counts), _MOST_BARS) + 1).round().astype(int)
    means = np.add.reduceat(counts, cuts[:-1]) / np.diff(cuts)
    return list((means / max(means.max(), 1e-9)).round(3).tolist())


def presets(calendar: Calendar) -> dict[str, Window]:
    """Windows between marks, by title. No two are the same."""
    end, marks = calendar.length, marks_of(calendar)

    def fitting(wanted: dict[str, Window]) -> list[tuple[str, Window]]:
        snapped = {title: marks.snap(window) for title, window in wanted.items() if window.length}
        return [
            (title, window)
            for title, window in snapped.items()
            if abs(window.length / wanted[title].length - 1) <= _LEEWAY
        ]

    halves = {"First half": Window(0, end // 2), "Second half": Window(end // 2, end)}
    recent = {f"Last {span}": Window(end - length, end) for span, length in _spans(calendar)}
    offered = [("Whole log", whole_log(calendar)), *fitting(halves), *fitting(recent)[:_MOST_SPANS]]
    titles: dict[Window, str] = {}
    for title, window in offered:
        titles.setdefault(window, title)
    return {title: window for window, title in titles.items()}


def _spans(calendar: Calendar) -> list[tuple[str, int]]:
    """Spans of time that fit well into the log, each in periods, the longest first."""
    if calendar.clock == "steps":
        return [("quarter of the log", calendar.length // 4)]
    seconds = calendar.period.size * (_MONTH if calendar.period.unit == "month" else 1)
    lengths = {span: size / seconds for span, size in reversed(_SPANS.items())}
    return [(span, round(n)) for span, n in lengths.items() if 2 <= n < 0.6 * calendar.length]
