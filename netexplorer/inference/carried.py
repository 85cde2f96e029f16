"""How much of the total the edges carry, and the largest pairs that they leave out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.amounts import without_float_dust
from netexplorer.arrays import Floats
from netexplorer.inference.common_columns import pair_columns
from netexplorer.inference.evidence.window_means import AmountMeans
from netexplorer.inference.questions.answer import Answer

_MOST_UNCONFIRMED = 10


@dataclass(frozen=True, eq=False)
class Carried:
    """Amounts are those in the answer's dates. Without a column of amounts they are messages."""

    answer: Answer

    @cached_property
    def of_pair(self) -> Floats:
        activity = self.answer.activity
        return AmountMeans(activity, [self.answer.window]).sums(np.arange(activity.n_pairs))[:, 0]

    @cached_property
    def by_edges(self) -> float:
        return float(self.of_pair[self.answer.is_found].sum())

    @cached_property
    def total(self) -> float:
        return self.by_edges + float(self.of_pair[~self.answer.is_found].sum())

    @property
    def share(self) -> float:
        return self.by_edges / self.total if self.total else 0.0

    @cached_property
    def unconfirmed(self) -> pd.DataFrame:
        """The largest first, indexed by pair. `why` ends "It was not confirmed: ..."."""
        answer, amounts = self.answer, self.of_pair
        pairs = np.flatnonzero(~answer.is_found & (amounts > 0))
        if len(pairs) > _MOST_UNCONFIRMED:  # millions need not be sorted
            least = np.partition(amounts[pairs], -_MOST_UNCONFIRMED)[-_MOST_UNCONFIRMED]
            pairs = pairs[amounts[pairs] >= least]
        pairs = pairs[np.argsort(-amounts[pairs], kind="stable")[:_MOST_UNCONFIRMED]]
        ends = pair_columns(answer.activity, pairs)
        columns = {
            "source": ends["source"],
            "target": ends["target"],
            "amount": without_float_dust(amounts[pairs]),
            "share": amounts[pairs] / (self.total or 1),
            "why": pd.array([answer.obstacle(pair) for pair in pairs.tolist()], dtype="str"),
        }
        return pd.DataFrame(columns, pairs)
