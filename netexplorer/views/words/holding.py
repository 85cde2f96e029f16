"""What the guarantee says about a part of the edges."""

from dataclasses import dataclass

from netexplorer.arrays import Ints
from netexplorer.inference.discovery import Discovery


@dataclass(frozen=True)
class Holding:
    sentence: str
    faint: list[int]  # the edges that do not hold on their own

    @classmethod
    def of(cls, found: Discovery, view: Ints) -> "Holding":
        """Of the edges among any distinct pairs: a person's, a group's, a filter's."""
        edges = view[found.is_found[view]]
        if len(edges) in (0, len(found.found)):
            return cls("", [])
        if not found.exploration:
            return cls("The guarantee covers the whole set, not this part.", [])
        holds = found.exploration.holds(edges)
        return cls(_sentence(int(holds.sum()), len(edges)), edges[~holds].tolist())


def _sentence(holding: int, edges: int) -> str:
    only_whole = "covered only as part of the whole network"
    if edges == 1:
        return (
            "It holds on its own."
            if holding
            else f"It does not hold on its own: it is {only_whole}."
        )
    if holding == edges:
        return f"All {edges:,} edges hold on their own: the guarantee covers this part too."
    if not holding:
        return (
            f"None of these {edges:,} edges holds on its own. Drawn faint, they are {only_whole}."
        )
    verb = "holds on its own" if holding == 1 else "hold on their own"
    return (
        f"{holding:,} of these {edges:,} edges {verb}. The rest are drawn faint, and {only_whole}."
    )
