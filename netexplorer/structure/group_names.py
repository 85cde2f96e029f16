"""Groups that the user has chosen or named. Other settings give other groups and numbers, so these
are remembered by their members."""

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, NotRequired, TypedDict

import numpy as np

if TYPE_CHECKING:  # igraph is slow to import, and a project needs only the records
    from netexplorer.structure.groups import Groups


class SavedGroup(TypedDict):
    attribute: NotRequired[str | None]
    members: list[str]


class SavedGroupName(SavedGroup):
    name: str


class Match(NamedTuple):
    group: int
    shared: int  # members
    is_part: bool  # it has at most half of those members who are in any group
    is_exact: bool


@dataclass(frozen=True)
class ChosenGroup:
    attribute: str | None  # None for a found group
    members: tuple[str, ...]

    @classmethod
    def of(cls, groups: "Groups", group: int) -> "ChosenGroup":
        names = groups.network.activity.nodes[groups.members(group)]
        return cls(groups.attribute, tuple(names.tolist()))

    def match(self, groups: "Groups") -> Match | None:
        """The group that has most of these members, if any has one."""
        if self.attribute != groups.attribute:
            return None
        nodes = map(groups.network.activity.find_node, self.members)
        now = groups.of_node[[node for node in nodes if node is not None]]
        counts = np.bincount(now[now > 0], minlength=1)
        group, shared = int(counts.argmax()), int(counts.max())
        if not shared:
            return None
        is_exact = shared == len(self.members) == len(groups.members(group))
        return Match(group, shared, 2 * shared <= counts.sum(), is_exact)

    def number_among(self, groups: "Groups") -> int | None:
        match = self.match(groups)
        return match.group if match else None

    def record(self) -> SavedGroup:
        """As a project keeps it."""
        return {"attribute": self.attribute, "members": list(self.members)}

    @classmethod
    def from_record(cls, record: SavedGroup) -> "ChosenGroup":
        return cls(record.get("attribute"), tuple(record["members"]))


class _Naming(NamedTuple):
    name: str
    group: ChosenGroup


@dataclass(frozen=True)
class GroupNames:
    """A name goes to the group that has most of the members that it was given to.

    Where they have split up it reads "Sales (part)", and where two groups have joined,
    "Sales + Support".
    """

    _namings: tuple[_Naming, ...] = ()

    def of(self, groups: "Groups") -> list[str]:
        """The name of each group, from group 1 on."""
        names = list(groups.titles)
        for group, placed in self._placed(groups).items():
            parts = (
                f"{each.name} (part)" if match.is_part else each.name for each, match in placed
            )
            names[group - 1] = " + ".join(dict.fromkeys(parts))
        return names

    def unplaced(self, groups: "Groups") -> list[str]:
        """The names whose members are in none of these groups."""
        own = (each for each in self._namings if each.group.attribute == groups.attribute)
        return [each.name for each in own if not each.group.match(groups)]

    def renamed(self, groups: "Groups", group: int, name: str) -> "GroupNames":
        """An empty name gives the group back its title. Where named groups have joined, their own
        names are kept for when they part again."""
        old = [naming for naming, _ in self._placed(groups).get(group, ())]
        kept = (each for each in self._namings if each not in old or (name and len(old) > 1))
        new = [_Naming(name, ChosenGroup.of(groups, group))] if name else []
        return GroupNames((*kept, *new))

    def records(self) -> list[SavedGroupName]:
        return [{"name": each.name, **each.group.record()} for each in self._namings]

    @classmethod
    def from_records(cls, records: list[SavedGroupName]) -> "GroupNames":
        return cls(tuple(_Naming(each["name"], ChosenGroup.from_record(each)) for each in records))

    def _placed(self, groups: "Groups") -> dict[int, list[tuple[_Naming, Match]]]:
        """Each group's names, that with most members first. One given to just it stands alone."""
        placed = defaultdict(list)
        for naming in self._namings:
            if match := naming.group.match(groups):
                placed[match.group].append((naming, match))
        return {
            group: [claim for claim in claims if claim[1].is_exact][-1:]
            or sorted(claims, key=lambda claim: -claim[1].shared)
            for group, claims in placed.items()
        }
