"""Colours that stay apart for colour-blind readers, on a light and on a dark background."""

from collections.abc import Iterable

import pandas as pd

# Okabe and Ito's palette, with a darker yellow so that it shows on white.
CATEGORIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8AE2A")
OTHER = "#8D949E"
# For chosen edges: unlike the blues and greens of the evidence scale.
CHOSEN = ("#D55E00", "#CC79A7", "#E69F00", "#0072B2", "#009E73", "#56B4E9", "#B8AE2A")


def category_colours(values: Iterable[str]) -> dict[str, str]:
    """A colour each for the commonest values. The rest share OTHER."""
    counts = pd.Series(list(values), dtype="str").value_counts().sort_index()
    commonest = counts.drop("", errors="ignore").sort_values(ascending=False, kind="stable")
    return dict(zip(commonest.index, CATEGORIES, strict=False))
