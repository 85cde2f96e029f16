"""One pair's evidence, period by period."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Floats
from netexplorer.windows import Window

NEVER = -1  # in place of a period


@dataclass(frozen=True)
class Evidence:
    """One value for each period."""

    log_e: Floats
    bets: Floats
    more: Mapping[str, np.ndarray] = field(default_factory=dict)  # further trajectory columns

    @classmethod
    def of_path(cls, activity: Activity, pair: int, pi: float, log_e: Floats) -> "Evidence":
        # E[t]/E[t-1] = 1 + λ(X - π), solved for λ. A mean of products is itself such a product.
        bets = np.expm1(np.diff(log_e, prepend=0)) / (is_active(activity, pair) - pi)
        return cls(log_e, np.maximum(bets, 0) + 0.0)


@dataclass(frozen=True)
class Strip:
    """What a chart shows beneath the evidence: a line, and perhaps what it is measured against."""

    title: str
    values: Floats
    reference: Floats | None = None
    reference_title: str = ""


@dataclass(frozen=True, kw_only=True)
class Trace:
    """All that a chart shows of one pair. Arrays have a value for each period."""

    log_e: Floats
    log_peak: Floats | None = None  # where it is the peak that must meet the threshold
    log_threshold: Floats
    threshold_name: str = "threshold"
    is_moving: bool = False  # whether each pair has a threshold of its own
    log_cutoff: float | None = None  # a lower bar that counts after the last period
    decided: int  # the period in which the threshold was met, or NEVER
    note: str  # beside that period
    ignored_after: int  # or NEVER
    spans: tuple[Window, ...] = ()  # the periods that count, if not all do
    strip: Strip
    key: str  # how to read the chart
    strip_key: str = ""

    @property
    def has_peak(self) -> bool:
        return self.log_peak is not None

    @property
    def log_judged(self) -> Floats:
        """What is set against the threshold."""
        return self.log_e if self.log_peak is None else self.log_peak


def is_active(activity: Activity, pair: int) -> Flags:
    active = np.zeros(activity.n_periods, dtype=bool)
    active[activity.periods_of(pair)] = True
    return active


def trajectory_frame(
    activity: Activity, pair: int, evidence: Evidence, log_threshold: Floats, stop: int
) -> pd.DataFrame:
    index = np.arange(activity.n_periods)
    return pd.DataFrame(
        {
            "period": index + 1,
            "time": activity.calendar.starts(index),
            "active": is_active(activity, pair),
            "lambda": evidence.bets,
            "log10_e_value": evidence.log_e / np.log(10),
            "log10_threshold": log_threshold / np.log(10),
            "stopped": (index >= stop) & (stop != NEVER),
            **evidence.more,
        }
    )
