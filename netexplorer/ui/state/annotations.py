"""What the user has made of one log's people. It goes by name, as a new reading renumbers them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from netexplorer.structure.group_names import ChosenGroup, GroupNames

Places = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Filters:
    first: int | None = None
    active_periods: int | None = None
    messages: int | None = None
    replies: str | None = None  # a kind of reciprocity
    group: ChosenGroup | None = None  # only the edges inside this one


@dataclass(frozen=True, eq=False)
class Arrangement:
    """One page's picture, at the moment that the user changed it or saved it."""

    laid_out: Places = field(default_factory=dict)
    dragged: Places = field(default_factory=dict)


@dataclass(frozen=True)
class Annotations:
    filters: Filters = field(default_factory=Filters)
    group_names: GroupNames = field(default_factory=GroupNames)
    arrangements: Mapping[str, Arrangement] = field(default_factory=dict)  # by page

    @property
    def dragged(self) -> dict[str, Places]:
        return {page: each.dragged for page, each in self.arrangements.items() if each.dragged}
