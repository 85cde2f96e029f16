"""The nodes of a picture: sizes, colours, tooltips, and the groups that a large one folds into."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Floats, Ints, Texts
from netexplorer.names import shortened
from netexplorer.people import Person
from netexplorer.structure.groups import Groups
from netexplorer.structure.network import Network
from netexplorer.structure.people import people_table
from netexplorer.views.palette import CATEGORIES, OTHER
from netexplorer.views.picture.group_layout import folds_of, in_discs
from netexplorer.views.picture.layout import EXTENT
from netexplorer.views.picture.style import NODE_SIZES, Style
from netexplorer.views.words.sentences import isolated
from netexplorer.words import counted

_LONGEST_LABEL = 44
_NAMES_IN_TIP = 3


@dataclass(frozen=True, eq=False)
class NodeMarks:
    """For the nodes of `graph`. Their groups and figures are those that they have in `network`."""

    graph: Network
    network: Network
    style: Style

    @cached_property
    def groups(self) -> Groups:
        return self.style.groups(self.network)

    @cached_property
    def group_names(self) -> list[str]:
        """By group number. Number 0 is no group."""
        return ["", *self.style.group_names.of(self.groups)]

    @cached_property
    def group_colours(self) -> Texts:
        """By group number. Where colours run short, the largest groups in the network get them."""
        numbers = np.arange(1, len(self.groups) + 1)
        if len(numbers) > len(CATEGORIES):
            present = self.groups.of_node[self.network.nodes]
            sizes = np.bincount(present, minlength=len(numbers) + 1)[1:]
            numbers = np.sort(numbers[np.argsort(-sizes, kind="stable")][: len(CATEGORIES)])
        colours = np.full(len(self.groups) + 1, OTHER, dtype=object)
        colours[numbers] = self._palette(numbers)
        return colours

    def _palette(self, numbers: Ints) -> list[str]:
        """A found group takes the colour that most of its members have in the backdrop, if that is
        still free, so that colours do not jump about as the dates move."""
        backdrop = self.style.backdrop
        if not backdrop or not len(backdrop.nodes) or self.groups.attribute is not None:
            return list(CATEGORIES[: len(numbers)])
        usual, free, taken = Groups.found(backdrop).of_node, list(CATEGORIES), {}
        for number in numbers.tolist():
            commonest = np.bincount(usual[self.groups.members(number)]).argmax()
            if (wanted := CATEGORIES[(commonest - 1) % len(CATEGORIES)]) in free:
                taken[number] = wanted
                free.remove(wanted)
        return [taken.get(number) or free.pop() for number in numbers.tolist()]

    def unit(self, shown: int) -> float:
        """Marks shrink as the nodes shown multiply, since the picture's extent is fixed."""
        backdrop = self.style.backdrop
        shown = max(shown, len(backdrop.nodes)) if backdrop else shown
        return float(np.clip(11 / np.sqrt(max(shown, 1)), 0.26, 1.4))

    def radii(self, unit: float) -> Floats:
        return (unit * (6.5 + 11 * self._sizes)).round(2)

    @property
    def colours(self) -> Texts:
        if self.style.colour_nodes == "none":
            return np.full(len(self.graph.nodes), OTHER, dtype=object)
        return self.group_colours[self.groups.of_node[self.graph.nodes]]

    def marks(self, unit: float) -> list[dict[str, Any]]:
        """`unit` scales the sizes."""
        people, nodes = self.graph.activity.people, self.graph.nodes
        numbers = self.groups.of_node[self.graph.nodes]
        return [
            {
                "name": people.ids[node],
                "label": label,
                "title": self._tip(people[node], figures, self.group_names[number]),
                "size": radius,
                "color": colour,
            }
            for node, label, figures, number, radius, colour in zip(
                nodes.tolist(),
                people.short(nodes, _LONGEST_LABEL),
                self._people.to_dict("records"),
                numbers.tolist(),
                self.radii(unit).tolist(),
                self.colours,
                strict=True,
            )
        ]

    def legend(self) -> list[dict[str, Any]]:
        size = NODE_SIZES[self.style.size_nodes]
        sizes = [{"text": f"size: {size[0].lower()}{size[1:]}"}] * bool(self._has_sizes)
        if self.style.colour_nodes == "none":
            return sizes
        drawn = np.unique(self.groups.of_node[np.intersect1d(self.graph.nodes, self.network.nodes)])
        named = [n for n in drawn.tolist() if self.group_colours[n] != OTHER]
        entries = [{"dot": self.group_colours[n], "text": self.group_names[n]} for n in named]
        if (
            named
            and self.groups.attribute is None
            and self.group_names[1:] == [*self.groups.titles]
        ):
            entries = [{"dots": list(self.group_colours[named]), "text": "largest groups"}]
        return entries + [{"dot": OTHER, "text": "other"}] * (0 < len(named) < len(drawn)) + sizes

    def folded(self) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """For the view by found groups: each node's fold and its place there, and the folds."""
        found = Groups.found(self.network)
        folds = folds_of(found.of_node[self.graph.nodes])
        points, circles = in_discs(self.graph.undirected, folds, EXTENT)
        names = ["Smaller groups", *shortened(self.style.group_names.of(found), _LONGEST_LABEL)]
        is_coloured = self.style.colour_nodes != "none"
        own = self.groups.of_node[self.graph.nodes]

        def disc(fold: int, x: float, y: float, radius: float) -> dict[str, Any]:
            commonest = np.bincount(own[folds == fold]).argmax()
            colour = self.group_colours[commonest] if is_coloured and fold else OTHER
            place = {"x": x, "y": y, "radius": radius}
            return {"fold": fold, "label": names[fold], "color": colour, **place}

        places = [
            {"fold": fold, "inGroup": {"x": x, "y": y}}
            for fold, (x, y) in zip(folds.tolist(), points.tolist(), strict=True)
        ]
        return places, [disc(fold, *circle) for fold, circle in circles.items()]

    @cached_property
    def _people(self) -> pd.DataFrame:
        return people_table(self.network).iloc[self.graph.nodes]

    @cached_property
    def _figures(self) -> Floats:
        size = self.style.size_nodes
        return self._people[size].to_numpy(float) if size in self._people else np.empty(0)

    @cached_property
    def _range(self) -> tuple[float, float]:
        """Of the figures of those who have an edge."""
        own = self._figures[self._people["degree"] > 0] if len(self._figures) else self._figures
        return (own.min(), own.max()) if len(own) else (0, 0)

    @property
    def _has_sizes(self) -> bool:
        return self._range[1] > self._range[0]

    @property
    def _sizes(self) -> Floats:
        """From 0 to 1."""
        if not self._has_sizes:
            return np.full(len(self._people), 0.2)
        return np.sqrt(np.interp(self._figures, self._range, (0, 1)))

    def _tip(self, person: Person, figures: dict[Any, Any], group: str) -> str:
        names = dict.fromkeys([*person.names[:_NAMES_IN_TIP], group])
        about = "about " * ("approximate" in figures)
        volume = (
            f"sent {figures['sent']:,.0f}, received {figures['received']:,.0f}"
            if self.graph.activity.directed
            else f"{figures['messages']:,.0f} messages"
        )
        return "\n".join(
            [
                *map(isolated, filter(None, names)),
                f"{counted(figures['degree'], 'tie')}, {volume}",
                f"brokerage {about}{figures['betweenness']:.3g}, "
                f"PageRank {figures['pagerank']:.3g}",
            ]
        )
