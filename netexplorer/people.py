"""Everyone in a log: what each is called, what is known of them, and the search for them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints, Texts
from netexplorer.names import Match, Words, match, shortened, words_of

if TYPE_CHECKING:
    from netexplorer.reading.nodetable import NodeTable
    from netexplorer.reading.report import ReadingReport

LONGEST_IN_TABLE = 32
NamesById = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Person:
    id: str  # the name in the log, which data files keep; with names hidden, the pseudonym
    label: str  # what every view calls them; nobody else has the same
    spellings: tuple[str, ...]  # their other names: merged ones, and those beside a mail address

    @property
    def names(self) -> tuple[str, ...]:
        """All that they are called, the label first."""
        return tuple(dict.fromkeys([self.label, self.id, *self.spellings]))


@dataclass(frozen=True, eq=False)
class People:
    """`Activity.people`. They are numbered as the nodes are."""

    ids: Texts
    stated_labels: Mapping[str, str] = field(default_factory=dict)  # by id, as the user gave them
    attributes: pd.DataFrame = field(default_factory=pd.DataFrame)  # text, by id
    merged_names: NamesById = field(default_factory=dict)
    display_names: NamesById = field(default_factory=dict)

    @classmethod
    def of(cls, ids: Texts, report: ReadingReport | None, table: NodeTable | None) -> People:
        """From what the reading found out, and from a node table, whose columns prevail."""
        merged, displayed = (report.merged_names, report.display_names) if report else ({}, {})
        attributes = report.attributes if report else pd.DataFrame()
        # Where people are joined into groups, the attributes are not those of the nodes.
        if attributes.empty or not attributes.index.isin(ids).any():
            attributes = pd.DataFrame()
        if not table:
            return cls(ids, {}, attributes, merged, displayed)
        table = table.after_merging(merged)
        rest = attributes.drop(columns=table.attributes.columns, errors="ignore")
        attributes = table.attributes.join(rest, how="outer").fillna("")
        return cls(ids, table.labels, attributes, merged, displayed)

    def __len__(self) -> int:
        return len(self.ids)

    def __getitem__(self, node: int) -> Person:
        id_ = self.ids[node]
        others = (*self.display_names.get(id_, ()), *self.merged_names.get(id_, ()))
        return Person(id_, self.labels[node], tuple(n for n in dict.fromkeys(others) if n != id_))

    @cached_property
    def labels(self) -> Texts:
        """The stated label, or else the id. Namesakes have their ids beside their labels."""
        if not self.stated_labels:
            return self.ids
        labels = [self.stated_labels.get(id_, id_) for id_ in self.ids]
        return np.array(told_apart(labels, self.ids.tolist()), dtype=object)

    def labels_of(self, ids: Sequence[str] | Texts) -> Texts:
        return self.labels[np.searchsorted(self.ids, np.array(ids, dtype=object))]

    def short(self, nodes: Ints, most: int) -> list[str]:
        """Their labels in about `most` letters, so that they still differ."""
        return shortened(self.labels[nodes], most)

    def labelled(self, table: pd.DataFrame, most: int = LONGEST_IN_TABLE) -> pd.DataFrame:
        """A table of pairs as the app shows it: with short labels in place of the ids."""
        ids = pd.concat([table["source"], table["target"]]).to_numpy(object)
        codes, distinct = pd.factorize(ids)
        labels = np.array(shortened(self.labels_of(distinct), most), dtype=object)
        source, target = (pd.array(end, dtype="str") for end in np.split(labels[codes], 2))
        return table.assign(source=source, target=target)

    def find(self, typed: str, ranking: Ints | None = None) -> Ints:
        """Whoever has just this name; or else all whose names hold its words, the best fit first.

        Accents, case and the order of words count only between people who differ in nothing else.
        `ranking` orders those who fit equally well.
        """
        typed, wanted = typed.strip(), words_of(typed)
        if not wanted:
            return np.empty(0, dtype=int)
        for names in (self.labels, self.ids):
            if len(exact := np.flatnonzero(names == typed)):
                return exact
        fit = np.full(len(self), Match.NONE)
        for node, words in self._words:
            if (how := match(wanted, words)) is not Match.NONE:
                fit[node] = min(fit[node], how)
        nodes = np.arange(len(self)) if ranking is None else ranking
        if len(same := nodes[fit[nodes] == Match.SAME_WORDS]):
            as_written = [node for node in same if typed in self[node].spellings]
            return np.array(as_written) if as_written else same
        nodes = nodes[fit[nodes] < Match.NONE]
        return nodes[np.argsort(fit[nodes], kind="stable")]

    def mistakable_for(self, nodes: Ints) -> dict[int, list[str]]:
        """The names of others that a search among only these nodes would take for one of theirs."""
        own = set(nodes.tolist())
        by_beginning = defaultdict(list)
        for name in [name for node, name in self._words if node in own]:
            for beginning in {word[:end] for word in name for end in range(1, len(word) + 1)}:
                by_beginning[beginning].append(name)

        def is_mistakable(name: str) -> bool:
            typed = words_of(name)
            rivals = min((by_beginning.get(word, []) for word in typed), key=len, default=[])
            return any(match(typed, rival) <= Match.BEGINNINGS for rival in rivals)

        beginnings = set(by_beginning)
        others = sorted({node for node, name in self._words if beginnings.issuperset(name)} - own)
        found = {node: [*filter(is_mistakable, self.all_names[node])] for node in others}
        return {node: names for node, names in found.items() if names}

    @cached_property
    def all_names(self) -> list[tuple[str, ...]]:
        """Each person's `names`."""
        others = self.stated_labels.keys() | self.merged_names.keys() | self.display_names.keys()
        return [self[at].names if id_ in others else (id_,) for at, id_ in enumerate(self.ids)]

    @cached_property
    def _words(self) -> list[tuple[int, Words]]:
        """Of every name of everyone, with the node."""
        return [(at, words_of(name)) for at, names in enumerate(self.all_names) for name in names]


def inherited(values: Mapping[Any, str], merged_names: NamesById) -> dict[str, str]:
    """These values by name, and for a person who has none, the first that a merged name has."""
    filled = dict(values)
    for id_, names in merged_names.items():
        if value := next(filter(None, map(values.get, (id_, *names))), ""):
            filled[id_] = value
    return filled


def told_apart(names: list[str], ids: Sequence[str]) -> list[str]:
    """Namesakes keep their ids, which differ, beside their names."""
    while (uses := Counter(names)) and max(uses.values()) > 1:
        names = [
            f"{name} ({id_})" if uses[name] > 1 and name != id_ else name
            for id_, name in zip(ids, names, strict=True)
        ]
    return names
