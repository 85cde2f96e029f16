"""The picked pairs under the present settings and filter."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery


@dataclass(frozen=True, eq=False)
class Picks:
    found: Discovery
    picked: Ints
    listed: Ints

    @property
    def edges(self) -> Ints:
        return self.picked[self.found.is_found[self.picked]]

    def table(self) -> pd.DataFrame:
        return self.found.rows(self.edges)

    @property
    def remark(self) -> str:
        """Where the download differs from the ticks that can be seen."""
        lost = len(self.picked) - len(self.edges)
        hidden = int(np.sum(~np.isin(self.edges, self.listed)))
        remarks = []
        if lost:
            remarks.append(f"Picked, but not found with these settings, so left out: {lost:,}.")
        if hidden:
            remarks.append(f"Picked and in the download, but not listed here: {hidden:,}.")
        return " ".join(remarks)
