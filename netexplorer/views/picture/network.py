"""The pyvis network, as the data that assets/view.js draws.

Ids are the Activity's node and pair numbers, so they stay the same when the settings change.
"""

import json
import uuid
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyvis.network
from pyvis.edge import Edge
from pyvis.node import Node

from netexplorer.inference.discovery import Discovery
from netexplorer.structure.lives import LULL_MEANING
from netexplorer.structure.network import Network
from netexplorer.structure.reciprocity import ANSWERED, BOTH_DISCOVERED
from netexplorer.views.palette import CHOSEN
from netexplorer.views.picture.directory import directory
from netexplorer.views.picture.edge_marks import EdgeMarks
from netexplorer.views.picture.group_layout import BY_GROUPS_FROM, HUGE_FROM, is_foldable
from netexplorer.views.picture.layout import Positions, outer_corner
from netexplorer.views.picture.node_marks import NodeMarks
from netexplorer.views.picture.style import Style as Style

Picture = dict[str, Any]

_OPTIONS = {
    "physics": False,
    "layout": {"improvedLayout": False, "randomSeed": 0},
    "nodes": {"borderWidth": 0, "chosen": False},
    "edges": {"smooth": False, "chosen": False, "arrowStrikethrough": False},
    "interaction": {"selectable": False, "zoomSpeed": 0.6},
}


def discovery_picture(
    found: Discovery,
    graph: Network,
    positions: Positions,
    style: Style,
    verdicts: Sequence[str] | None = None,
) -> Picture:
    """`verdicts`, for simulated data, has a key of TRUTH_STYLES for each pair of the graph.

    Otherwise an exploration's graph may hold edges of lower levels too, which the viewer keeps
    hidden until the slider asks for them.
    """
    nodes, exploration = NodeMarks(graph, found.network, style), found.exploration
    edges = EdgeMarks(found, graph.pairs, nodes, verdicts)
    marks, shown = edges.marks(), graph
    picture: Picture = {
        "frames": found.activity.calendar.labels(edges.frames).tolist(),
        "fadingRule": LULL_MEANING,
    }
    if exploration and verdicts is None:
        picture["level"] = found.settings.level
        shown = Network(found.activity, graph.pairs[found.is_found[graph.pairs]])
        own = np.nan_to_num(exploration.strength_within(graph.pairs)).tolist()
        levels = exploration.strength(graph.pairs).tolist()
        is_whole = len(shown.pairs) == len(found.found)
        for mark, level, holds_to in zip(marks, levels, own, strict=True):
            mark["level"] = level
            if not is_whole:
                mark |= {"holdsTo": holds_to, "faint": holds_to < found.settings.level <= level}
    picture |= _assembled(nodes, positions, marks, edges.legend(), len(shown.nodes))
    if len(shown.nodes) >= BY_GROUPS_FROM and is_foldable(found.network):
        places, picture["groups"] = nodes.folded()
        picture["isHuge"] = len(shown.nodes) >= HUGE_FROM
        for node, place in zip(picture["nodes"], places, strict=True):
            node |= place
    return picture


def picture_of(
    graph: Network,
    positions: Positions,
    style: Style,
    edges: list[dict[str, Any]],
    legend: list[Any],
    network: Network | None = None,
) -> Picture:
    """Any edges: for each pair of the graph a `width`, a `title`, and a `color` or a `shade`.

    The nodes get the groups and figures that they have in `network`, by default the graph itself.
    """
    nodes = NodeMarks(graph, network or graph, style)
    return _assembled(nodes, positions, edges, legend, len(graph.nodes))


def _assembled(
    nodes: NodeMarks,
    positions: Positions,
    edges: list[dict[str, Any]],
    legend: list[Any],
    shown: int,
) -> Picture:
    graph, activity = nodes.graph, nodes.graph.activity
    backdrop, unit = nodes.style.backdrop, nodes.unit(shown)
    network = pyvis.network.Network(directed=activity.directed)
    network.set_options(json.dumps(_OPTIONS))
    # pyvis's add_node and add_edge search lists for duplicates, which takes minutes at this size.
    for node, mark in zip(graph.nodes.tolist(), nodes.marks(unit), strict=True):
        x, y = positions[node]
        network.nodes.append(Node(node, "dot", x=x, y=y, **mark).options)
    source, target = activity.source[graph.pairs], activity.target[graph.pairs]
    has_twin = np.isin(activity.find_pairs(target, source), graph.pairs) & activity.directed
    for at, edge in enumerate(edges):
        edge |= {"id": int(graph.pairs[at]), "width": round(float(edge["width"]) * unit, 2)}
        replies = edge.pop("replies", BOTH_DISCOVERED if has_twin[at] else "")
        if replies == BOTH_DISCOVERED:
            edge["smooth"] = {"enabled": True, "type": "curvedCW", "roundness": 0.22}
        if activity.directed:
            edge["arrows"] = {"to": {"enabled": True, "scaleFactor": round(0.7 * unit, 2)}}
        if replies == ANSWERED:
            edge["arrows"]["from"] = {"enabled": True, "scaleFactor": round(0.1 * unit, 2)}
        network.edges.append(
            Edge(int(source[at]), int(target[at]), activity.directed, **edge).options
        )
    return {
        "version": uuid.uuid4().hex,
        "nodes": network.nodes,
        "edges": network.edges,
        "options": network.options,
        "legend": legend + nodes.legend(),
        "labels": nodes.style.labels,
        "directory": directory(activity.people, graph.nodes),
        # The viewer frames every place that a node may get, so that other dates do not shift it.
        "corner": outer_corner(positions).tolist() if backdrop else None,
        "chosenColours": CHOSEN,
    }
