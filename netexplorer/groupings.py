"""People sorted into groups by what is known of them: a department, a class, a mail domain.

These groups come from outside the contacts. Those that are found in the network are never here.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints, Texts
from netexplorer.errors import NetExplorerError
from netexplorer.people import People

DOMAIN = "domain"
_MOST_NAMED = 8


@dataclass(frozen=True, eq=False)
class Grouping:
    title: str  # the attribute, as it may be shown
    of_node: Ints  # numbered from 0; those who have no value are one group
    without_value: int

    @classmethod
    def by(cls, title: str, values: Texts) -> "Grouping":
        return cls(title, pd.factorize(values)[0], int(np.count_nonzero(values == "")))

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.of_node)

    @property
    def is_mostly_alone(self) -> bool:
        """As under an address or a staff number, which no two people share."""
        return bool(2 * np.count_nonzero(self.sizes == 1) > len(self.of_node) - self.without_value)

    @property
    def sorts_people(self) -> bool:
        return len(self.sizes) > 1 and not self.is_mostly_alone


def groupings_of(people: People) -> dict[str, Grouping]:
    """By each attribute for which anyone has a value. The mail domain is one."""
    attributes = people.attributes.reindex(people.ids, fill_value="")
    values = {str(name): column.to_numpy(object) for name, column in attributes.items()}
    if DOMAIN not in values:
        domains = (mail_domains(id_, *people.merged_names.get(id_, ())) for id_ in people.ids)
        values[DOMAIN] = np.array([own[0] if own else "" for own in domains], dtype=object)
    return {name: Grouping.by(name, each) for name, each in values.items() if any(each)}


def mail_domains(*names: str) -> list[str]:
    return [*dict.fromkeys(name.rpartition("@")[2] for name in names if "@" in name[1:])]


def attribute_called(wanted: str, names: Iterable[str]) -> str | None:
    """In any letter case, the exact one first. A column without a heading goes by its number."""
    fitting = [name for name in names if name.casefold() in (wanted.casefold(), f"column {wanted}")]
    return wanted if wanted in fitting else next(iter(fitting), None)


def grouping_called(wanted: str, groupings: Mapping[str, Grouping]) -> Grouping:
    if (name := attribute_called(wanted, groupings)) is not None:
        return groupings[name]
    cause = (
        "No name in the log is a mail address, so there are no domains to test within."
        if wanted.casefold() == DOMAIN
        else "Nobody in the log has a value for the attribute to test within."
    )
    titles = [repr(each.title) for each in groupings.values() if each.sorts_people][:_MOST_NAMED]
    others = f"Choose {' or '.join(titles)}, or add" if titles else "Leave it out, or add"
    raise NetExplorerError(
        f"{cause} {others} a node table that has the attribute beside the log's names.",
        about=("node_table",),
    )
