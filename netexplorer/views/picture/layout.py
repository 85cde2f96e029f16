"""Node positions: seeded, with small components packed around the largest, or else by groups."""

import igraph
import numpy as np

from netexplorer.arrays import Floats
from netexplorer.structure.network import Network, seeded
from netexplorer.views.picture.group_layout import folds_of, in_discs, is_foldable

Positions = dict[int, tuple[float, float]]

EXTENT = 1_000.0
_ASPECT = 1.3
_NEW_SHARE_KEPT_IN_PLACE = 0.2
_STRESS_LAYOUT_UP_TO = 400
_SPREAD_FROM = 60
_SPOTS_TRIED = 12
_CLOSEST = 0.75  # in edge lengths
_PARTING_ROUNDS = 12


def arrange(graph: Network, previous: Positions | None = None) -> Positions:
    """Positions within about EXTENT. Nodes stay where they were, unless many are new."""
    nodes = graph.nodes.tolist()
    if not nodes:
        return previous or {}
    if previous and mostly_placed(graph, previous):
        return extended(graph, previous)
    if is_foldable(graph):
        points = in_discs(graph.undirected, folds_of(graph.communities), EXTENT).points
    else:
        points = _packed(graph.undirected)
        points -= (points.min(axis=0) + points.max(axis=0)) / 2
        points *= EXTENT / max(np.ptp(points, axis=0).max(), 6)
    return dict(zip(nodes, map(tuple, points.round(1).tolist()), strict=True))


def mostly_placed(graph: Network, positions: Positions) -> bool:
    new = sum(node not in positions for node in graph.nodes.tolist())
    return new <= _NEW_SHARE_KEPT_IN_PLACE * len(graph.nodes)


def _packed(graph: igraph.Graph) -> Floats:
    components = sorted(graph.connected_components(), key=len, reverse=True)
    shapes = [_component(graph.induced_subgraph(members)) for members in components]
    sizes = np.array([np.ptp(shape, axis=0) + 0.8 for shape in shapes])
    # The largest gets more than its nodes' share of the picture, however many small ones there are.
    areas, share = sizes.prod(axis=1), min(1.4 * len(components[0]) / graph.vcount(), 0.8)
    growth = np.sqrt(share * areas[1:].sum() / ((1 - share) * areas[0]))
    if growth > 1 and len(components[0]) >= 10:
        shapes[0], sizes[0] = shapes[0] * growth, (sizes[0] - 0.8) * growth + 0.8
    ideal = np.sqrt(sizes.prod(axis=1).sum() * _ASPECT)
    tries = (_shelves(sizes, max(sizes[0, 0], ideal * wider)) for wider in np.linspace(1, 1.5, 8))
    corners = min(tries, key=lambda corners: ((corners + sizes) / (_ASPECT, 1)).max())
    points = np.empty((graph.vcount(), 2))
    for members, shape, corner in zip(components, shapes, corners, strict=True):
        points[members] = shape - shape.min(axis=0) + corner
    return points


def _component(graph: igraph.Graph) -> Floats:
    """A connected graph, lying flat, with edges about one unit long."""
    count = graph.vcount()
    if count <= 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[:count]
    with seeded():
        if count <= _STRESS_LAYOUT_UP_TO:
            layout = graph.layout_kamada_kawai()
        else:
            layout = graph.layout_fruchterman_reingold(niter=300)
    points = np.array(layout.coords)
    points -= points.mean(axis=0)
    if count >= _SPREAD_FROM:
        points = _spread(points)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    ends = np.array(graph.get_edgelist())
    points /= max(np.median(np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)), 1e-9)
    # A dense graph has short paths, and would otherwise be given no room for its nodes.
    points *= max(1, 0.9 * np.sqrt(count) / max(np.ptp(points[:, 0]), 1e-9))
    return points if count >= _SPREAD_FROM else _parted(points)


def _parted(points: Floats) -> Floats:
    """Two nodes with the same neighbours, such as a manager and the successor, fall on one spot."""
    for _ in range(_PARTING_ROUNDS):
        apart = points[:, None] - points
        distance = np.maximum(np.linalg.norm(apart, axis=2, keepdims=True), 1e-9)
        points = points + 0.3 * (apart * np.maximum(_CLOSEST / distance - 1, 0)).sum(axis=1)
    return points


def _spread(points: Floats) -> Floats:
    """Toward an evenly filled disc: this opens a dense core, and draws in long tails."""
    radius = np.maximum(np.linalg.norm(points, axis=1), 1e-9)
    even = np.sqrt((np.argsort(np.argsort(radius)) + 0.5) / len(points))
    return np.asarray(points * (0.7 * even / radius + 0.3 / radius.max())[:, None])


def _shelves(sizes: Floats, width: float) -> Floats:
    """Top-left corners: the first box, then rows of boxes beside it, then rows below."""
    corners = np.zeros_like(sizes)
    x, y, row_height = sizes[0, 0], 0.0, 0.0
    for index, (box_width, box_height) in enumerate(sizes[1:], 1):
        if x + box_width > width:
            y, row_height = y + row_height, 0.0
            if y < sizes[0, 1] and sizes[0, 0] + box_width > width:
                y = sizes[0, 1]
            x = sizes[0, 0] if y < sizes[0, 1] else 0.0
        corners[index] = x, y
        x, row_height = x + box_width, max(row_height, box_height)
    return corners


def outer_corner(positions: Positions) -> Floats:
    """Of the box around the origin within which `extended` puts new nodes."""
    return np.asarray(np.abs([*positions.values(), (EXTENT / 2, EXTENT / 2 / _ASPECT)]).max(axis=0))


def extended(graph: Network, previous: Positions) -> Positions:
    """Puts each new node in the roomiest spot near its neighbours that already have a place.

    Nodes come in the order of their first pair, so those of strong edges choose first.
    """
    nodes, activity = graph.nodes.tolist(), graph.activity
    if all(node in previous for node in nodes):
        return previous
    rng, neighbours = np.random.default_rng(0), graph.undirected.get_adjlist()
    points = np.array([previous.get(node, (np.inf, np.inf)) for node in nodes])
    ends = np.column_stack([activity.source[graph.pairs], activity.target[graph.pairs]])
    corner = outer_corner(previous)
    reach = np.linspace(0.6, 2.5, _SPOTS_TRIED) * EXTENT / np.sqrt(len(nodes))
    for at in dict.fromkeys(np.searchsorted(graph.nodes, ends.ravel()).tolist()):
        if nodes[at] in previous:
            continue
        anchors = points[neighbours[at]]
        anchors = anchors[np.isfinite(anchors[:, 0])]
        if len(anchors):
            angle = rng.uniform(0, 2 * np.pi, _SPOTS_TRIED)
            spots = anchors.mean(axis=0) + (reach * [np.cos(angle), np.sin(angle)]).T
        else:
            spots = rng.uniform(-corner, corner, (_SPOTS_TRIED, 2))
        spots = spots.clip(-corner, corner)
        room = np.square(spots[:, :1] - points[:, 0]) + np.square(spots[:, 1:] - points[:, 1])
        # Any spot with room enough will do, and the nearest comes first.
        points[at] = spots[np.minimum(room.min(axis=1), reach[0] ** 2).argmax()].round(1)
    return previous | dict(zip(nodes, map(tuple, points.tolist()), strict=True))
