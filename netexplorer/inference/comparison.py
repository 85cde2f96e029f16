"""Several results on the same data: of different procedures, or of two questions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import ClassVar

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Flags, Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.common_columns import pair_columns
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.settings import Settings

_SWEEP_FACTORS = (0.1, 0.2, 0.5, 1, 2, 5, 10)
_SWEEP_ALPHAS = (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3)


def discover_with(activity: Activity, settings: Settings) -> Discovery:
    return Discovery(activity, settings)


def rival_settings(own: Settings, fixed_rate: Settings | None = None) -> list[Settings]:
    """The paper's three procedures under one of the paper's rules, and a fourth.

    That is `own` if it is none of the three, and otherwise the sequential extension. Where `own`
    has no π, the three take theirs from `fixed_rate`.
    """
    paper = own.asking(FREQUENT) if own.asked.levels is RATES or not fixed_rate else fixed_rate
    paper = paper.at_level(paper.level)
    if RULES[paper.asked["rule"]].is_extension:
        paper = paper.changed(rule="adaptive")
    return [
        *(paper.changed(procedure=name) for name in ("bh", "by", "ebh")),
        own if own.is_extension else paper.changed(procedure="sequential", rule="learned"),
    ]


def rival_names(rivals: Sequence[Settings]) -> list[str]:
    """The rule tells a procedure apart where it runs twice."""
    names: list[str] = []
    for each in rivals:
        names.append(each.name + f", {each.rule}" * (each.name in names))
    return names


@dataclass(frozen=True, eq=False)
class SideBySide:
    """Results on one Activity, and which of them found each pair."""

    results: tuple[Discovery, ...]
    kind_prefix: ClassVar[str] = "found by: "

    @property
    def activity(self) -> Activity:
        return self.results[0].activity

    @property
    def settings(self) -> tuple[Settings, ...]:
        return tuple(result.settings for result in self.results)

    @property
    def names(self) -> list[str]:
        return rival_names(self.settings)

    @cached_property
    def pairs(self) -> Ints:
        """Every pair that some result has, ordered by the best rank that any gave it."""
        best = np.full(self.activity.n_pairs, self.activity.n_pairs)
        for result in self.results:
            best[result.found] = np.minimum(best[result.found], np.arange(len(result.found)))
        found = np.flatnonzero(best < self.activity.n_pairs)
        return found[np.argsort(best[found], kind="stable")]

    @cached_property
    def flags(self) -> Flags:
        """Results × `pairs`."""
        return np.array([result.is_found[self.pairs] for result in self.results])

    @cached_property
    def found_by(self) -> pd.Series:
        """For each of `pairs`, the results that have it, in words."""
        bits = 1 << np.arange(len(self.results))
        groups = [self._group_name(mask & bits > 0) for mask in range(2 ** len(bits))]
        return pd.Series(np.array(groups, dtype=object)[bits @ self.flags], dtype="str")

    @property
    def kinds(self) -> list[str]:
        """The values of `found_by`, in the order in which they get their colours."""
        return list(self.found_by.value_counts().index)

    def _group_name(self, has_it: Flags) -> str:
        return "All four" if has_it.all() else " + ".join(compress(self.names, has_it))

    def overlaps(self) -> pd.DataFrame:
        """How many edges each two results share."""
        flags = self.flags.astype(int)
        return pd.DataFrame(flags @ flags.T, index=self.names, columns=self.names)


class Comparison(SideBySide):
    """The results of `rival_settings`."""

    @classmethod
    def of(
        cls, own: Settings, run: Callable[[Settings], Discovery], fixed_rate: Settings | None = None
    ) -> "Comparison":
        return cls(tuple(map(run, rival_settings(own, fixed_rate))))

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each of `pairs`, with a column for each procedure."""
        (bh, _, ebh, _), pairs = self.results, self.pairs
        table = pd.DataFrame(
            {
                **pair_columns(self.activity, pairs),
                "p_value": np.exp(bh.answer.log_p_value(pairs)),
                "log10_e_value": ebh.answer.log_e(pairs) / np.log(10),
            }
        )
        for each, flags in zip(self.settings, self.flags, strict=True):
            table[_column_name(each, table)] = flags
        if ebh.settings.randomize is not None:
            table["seed"] = ebh.settings.randomize
        return table


def _column_name(settings: Settings, table: pd.DataFrame) -> str:
    if not settings.chosen_question.takes("rule"):
        return "_".join(filter(None, [settings.procedure, settings.baseline])) or settings.question
    procedure = str(settings.procedure)
    return f"{procedure}_{settings.rule}" if procedure in table else procedure


class TwoQuestions(SideBySide):
    """The answers to two different questions."""

    kind_prefix = ""

    @property
    def names(self) -> list[str]:
        return [each.chosen_question.id.capitalize() for each in self.settings]

    @property
    def kinds(self) -> list[str]:
        return [*(f"only {name.lower()}" for name in self.names), "both"]

    def _group_name(self, has_it: Flags) -> str:
        return self.kinds[-1 if has_it.all() else int(has_it.argmax())]

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each of `pairs`, with its kind and its strength under each question."""
        units = [each.asked.levels.parameter.name for each in self.settings]
        if units[0] == units[1]:
            units = [name.lower() for name in self.names]
        strengths = {
            f"strength_{unit}": result.answer.strength(self.pairs)
            for unit, result in zip(units, self.results, strict=True)
        }
        ends = pair_columns(self.activity, self.pairs)
        return pd.DataFrame({**ends, "kind": self.found_by, **strengths})


def sweep_steps(rivals: Sequence[Settings]) -> list[tuple[str, str, Settings]]:
    """Each rival's name, "pi" or "alpha", and its settings at a value around the present one."""
    steps = []
    for name, rival in zip(rival_names(rivals), rivals, strict=True):
        pis = (
            [rival.level * factor for factor in _SWEEP_FACTORS]
            if rival.asked.levels is RATES
            else []
        )
        for setting, values in (("pi", pis), ("alpha", sorted({*_SWEEP_ALPHAS, rival.alpha}))):
            for value in values:
                try:
                    varied = rival.changed(**{setting: value})
                except NetExplorerError:  # π has reached 1, or outgrown the user's λ
                    continue
                steps.append((name, setting, varied))
    return steps


def sweep(activity: Activity, rivals: Sequence[Settings]) -> Iterator[dict[str, object]]:
    for name, setting, varied in sweep_steps(rivals):
        value = varied.level if setting == "pi" else varied.alpha
        edges = len(discover_with(activity, varied).found)
        yield {"setting": setting, "value": value, "procedure": name, "edges": edges}
