"""Measurements against their targets, as a Markdown table."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np


@dataclass(frozen=True)
class Row:
    measure: str
    value: float | None  # None if it was not measured
    unit: str
    relation: Literal["≤", "≥"]
    target: float
    working: str = ""

    @property
    def verdict(self) -> str:
        if self.value is None:
            return "not run"
        met = self.value <= self.target if self.relation == "≤" else self.value >= self.target
        return "met" if met else "**missed**"


def ratio(
    measure: str,
    top: float,
    bottom: float,
    relation: Literal["≤", "≥"],
    target: float,
    unit: str = "s",
) -> Row:
    working = f"{_figure(top)} {unit} / {_figure(bottom)} {unit}"
    return Row(measure, top / bottom, "×", relation, target, working)


def markdown(rows: Iterable[Row]) -> str:
    lines = ["| measure | from | result | target | verdict |", "|---|---|---|---|---|"]
    for row in rows:
        result = "" if row.value is None else f"{_figure(row.value)} {row.unit}"
        target = f"{row.relation} {row.target:g} {row.unit}"
        lines.append(f"| {row.measure} | {row.working} | {result} | {target} | {row.verdict} |")
    return "\n".join(lines)


def _figure(value: float) -> str:
    return np.format_float_positional(value, precision=3, fractional=False, trim="-")
