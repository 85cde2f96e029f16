"""How much of the total the edges carry, and the largest pairs that they leave out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netexplorer.inference.evidence.window_means import AmountMeans
from netexplorer.inference.questions.answer import Answer


class Unconfirmed(NamedTuple):
    pair: int
    amount: float
    why: str  # ends "It was not confirmed: ..."


@dataclass(frozen=True)
class Carried:
    """Amounts are those in the answer's dates. Without a column of amounts they are messages."""

    total: float
    by_edges: float
    unconfirmed: tuple[Unconfirmed, ...]  # the largest first

    @classmethod
    def of(cls, answer: Answer, most: int = 10) -> "Carried":
        activity = answer.activity
        amounts = AmountMeans(activity, [answer.window]).sums(np.arange(activity.n_pairs))[:, 0]
        left_out = np.flatnonzero(~answer.is_found & (amounts > 0))
        largest = left_out[np.argsort(-amounts[left_out], kind="stable")[:most]].tolist()
        return cls(
            float(amounts.sum()),
            float(amounts[answer.is_found].sum()),
            tuple(Unconfirmed(p, float(amounts[p]), answer.obstacle(p)) for p in largest),
        )

    @property
    def share(self) -> float:
        return self.by_edges / self.total if self.total else 0.0
