"""How much people sent and received in an answer's dates: amounts, or else messages."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Floats, Ints
from netexplorer.inference.evidence.window_means import AmountMeans
from netexplorer.inference.questions.answer import Answer


@dataclass(frozen=True, eq=False)
class Volumes:
    answer: Answer

    @property
    def is_of_whole_log(self) -> bool:
        return self.answer.window.length == self.answer.activity.n_periods

    @property
    def when(self) -> str:
        """Follows a figure."""
        return "" if self.is_of_whole_log else " in these dates"

    @property
    def noun(self) -> str:
        return "amount" if self.answer.activity.has_amounts else "messages"

    @property
    def titles(self) -> dict[str, str]:
        """For the columns of `of_node`."""
        activity = self.answer.activity
        unit = activity.unit.title.removeprefix("Amount") if activity.has_amounts else ""
        titles = {"sent": "Sent", "received": "Received", "total": self.noun.capitalize()}
        return {name: f"{title}{unit}{self.when}" for name, title in titles.items()}

    def words(self, volume: float) -> str:
        activity = self.answer.activity
        return activity.unit.words(volume) if activity.has_amounts else activity.unit.exact(volume)

    def is_active(self, pairs: Ints) -> Flags:
        """Which of these pairs had any contact in the dates."""
        periods, (start, stop) = self.answer.activity.periods_of, self.answer.window
        spans = (np.searchsorted(periods(pair), (start, stop)) for pair in pairs.tolist())
        return np.array([first < last for first, last in spans], dtype=bool)

    @cached_property
    def of_pair(self) -> Floats:
        activity = self.answer.activity
        if self.is_of_whole_log and not activity.has_amounts:
            return activity.messages.astype(float)
        return AmountMeans(activity, [self.answer.window]).sums(np.arange(activity.n_pairs))[:, 0]

    @cached_property
    def of_node(self) -> pd.DataFrame:
        """A row for each node: `sent` and `received`, or without direction only the `total`."""
        activity, nodes = self.answer.activity, len(self.answer.activity.nodes)
        sent = np.bincount(activity.source, self.of_pair, nodes)
        received = np.bincount(activity.target, self.of_pair, nodes)
        loops = np.flatnonzero(activity.source == activity.target)
        total = sent + received - np.bincount(activity.source[loops], self.of_pair[loops], nodes)
        both = {"sent": sent, "received": received} if activity.directed else {}
        return pd.DataFrame({**both, "total": total})

    @property
    def added_columns(self) -> pd.DataFrame:
        """For a table that has the whole log's messages already."""
        prefix = "amount_" if self.answer.activity.has_amounts else "messages_"
        if self.is_of_whole_log and not self.answer.activity.has_amounts:
            return self.of_node[[]]
        return self.of_node.add_prefix(prefix if self.is_of_whole_log else f"window_{prefix}")
