"""The ties that rose and fell as one network, in front of the edges that show no change."""

from typing import Any

import numpy as np

from netexplorer.arrays import Ints
from netexplorer.inference.changes.result import Changes
from netexplorer.inference.changes.settings import FACTORS
from netexplorer.structure.network import Network
from netexplorer.views.palette import FELL_COLOUR, OTHER, ROSE_COLOUR
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.network import Picture, picture_of
from netexplorer.views.picture.style import Appearance, Style
from netexplorer.views.words.changes import size_words, tie_sides
from netexplorer.views.words.sentences import MAX_DRAWN_EDGES, pair_name

# By whether it rose.
_LINES: dict[bool, dict[str, Any]] = {
    True: {"color": ROSE_COLOUR},
    False: {"color": FELL_COLOUR, "dashes": True},
}
_PEOPLE = {True: ("▲", "busier"), False: ("▼", "quieter")}
_PALE = "#C3C7CD"
_NO_CHANGE = "no change shown"


def drawn_graph(changes: Changes, changed: Ints, edges: Ints) -> Network:
    """The changed ties, then those of the edges that show no change, while there is room."""
    others = edges[~np.isin(edges, changes.pairs)]
    return Network(changes.activity, np.concatenate([changed, others])[:MAX_DRAWN_EDGES])


def changes_picture(
    changes: Changes, graph: Network, positions: Positions, appearance: Appearance
) -> Picture:
    is_changed = np.isin(graph.pairs, changes.pairs)
    changed, others = graph.pairs[is_changed], graph.pairs[~is_changed]
    rows = changes.rows_of(changed)
    claims, factors = changes.ties.claims.take(rows), changes.ties.largest.factor[rows]
    sides = tie_sides(changes, claims.before, claims.after)
    ends = Network(graph.activity, changed).nodes
    # All marks shrink as a picture fills, but a few changes among many edges must still stand out.
    boost = min((len(graph.nodes) / len(ends)) ** 0.5, 2) if len(ends) else 1
    edges = [
        {
            "width": boost * (2.6 + 0.5 * FACTORS.index(factor)),
            "title": f"{pair_name(graph.activity, pair)}\n{size_words(rose, factor)}\n{facts}",
            **_LINES[rose],
        }
        for pair, rose, factor, facts in zip(changed, claims.rose, factors, sides, strict=True)
    ]
    behind = {"width": 1.6, "color": OTHER, "faint": True}
    edges += [behind | {"title": f"{pair_name(graph.activity, p)}\n{_NO_CHANGE}"} for p in others]
    legend = [
        {"line": _LINES[True], "text": "rose"},
        {"line": _LINES[False], "text": "fell"},
        {"line": {"color": _PALE}, "text": f"edge, {_NO_CHANGE}"},
        *(
            {"dot": _LINES[rose]["color"], "text": " ".join(words)}
            for rose, words in _PEOPLE.items()
        ),
    ]
    style = Style(size_nodes=appearance.size_nodes, colour_nodes="none", labels=appearance.labels)
    picture = picture_of(graph, positions, style, edges, legend)
    _mark_people(changes, picture, set(ends.tolist()), boost)
    return picture


def _mark_people(changes: Changes, picture: Picture, ends: set[int], boost: float) -> None:
    """Those at the `ends` of changed ties come forward, and the others step back."""
    claims = changes.people.claims
    directions = dict(zip(claims.subject.tolist(), claims.rose.tolist(), strict=True))
    for node in picture["nodes"]:
        is_in_front = node["id"] in ends or not ends
        node["size"] = round(node["size"] * (boost**0.5 if is_in_front else 0.6), 2)
        node["color"] = OTHER if is_in_front else _PALE
        if (rose := directions.get(node["id"])) is not None:
            sign, word = _PEOPLE[rose]
            node["label"], node["title"] = (
                f"{sign} {node['label']}",
                f"{node['title']}\nbecame {word}",
            )
            if is_in_front:
                node["color"] = _LINES[rose]["color"]
