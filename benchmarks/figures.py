"""Draw the figures of docs/simulations.md from the output of `netexplorer simulate --paper-grid`.

Needs the `figures` extra: python -m benchmarks.figures grid.csv
"""

import argparse
from importlib.util import find_spec
from pathlib import Path

import altair as alt
import pandas as pd

from netexplorer.simulation.study import COLUMNS, METHODS
from netexplorer.views.charts.studies import study_chart

ALPHA = 0.1
# More lines would hide one another. The page has the other rows in a table.
DRAWN = METHODS[:8]
IMAGES = Path(__file__).parents[1] / "docs" / "images"


def figures(grid: pd.DataFrame) -> dict[str, alt.ConcatChart]:
    grid = grid[pd.MultiIndex.from_frame(grid[["procedure", "rule"]]).isin(DRAWN)]
    edges, periods = (_middle(grid[column]) for column in ("true_edges", "periods"))
    lines = grid.groupby(["model", "periods", "procedure", "rule"], sort=False)
    worst = grid.loc[lines["fdr"].idxmax()]
    return {
        "fdr": _panels(worst, "fdr", "periods", "The highest FDR over all numbers of true edges"),
        "power-by-periods": _panels(
            grid[grid["true_edges"] == edges], "power", "periods", f"Power with {edges} true edges"
        ),
        "power-by-edges": _panels(
            grid[grid["periods"] == periods], "power", "true_edges", f"Power at T = {periods}"
        ),
    }


def _middle(column: pd.Series) -> int:
    values = sorted(set(column))
    return int(values[len(values) // 2])


def _panels(rows: pd.DataFrame, measure: str, against: str, title: str) -> alt.ConcatChart:
    panels = [
        study_chart(part, measure, against, ALPHA).properties(title=model, width=320, height=210)
        for model, part in rows.groupby("model", sort=False)
    ]
    return alt.concat(*panels, columns=2, title=title).resolve_scale(y="shared")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.figures", description=__doc__)
    parser.add_argument("grid", type=Path, help="the CSV that `netexplorer simulate` wrote")
    parser.add_argument("--folder", type=Path, default=IMAGES, help="(docs/images)")
    arguments = parser.parse_args()
    if not find_spec("vl_convert"):
        parser.error('vl-convert is missing. Install it with: pip install -e ".[figures]"')
    try:
        grid = pd.read_csv(arguments.grid, usecols=COLUMNS).fillna({"rule": ""})
        arguments.folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        parser.error(f"{error}. Give the output of `netexplorer simulate`, and a writable folder.")
    for name, chart in figures(grid).items():
        path = arguments.folder / f"simulation-{name}.svg"
        # A label on every mark would double the size; the page describes each figure instead.
        chart.configure(aria=False).save(path)
        print(path)


if __name__ == "__main__":
    main()
