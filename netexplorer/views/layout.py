"""Node positions: seeded, with small components packed around the largest."""

import igraph
import numpy as np

from netexplorer.arrays import Floats
from netexplorer.views.graph import Graph, seeded

Positions = dict[int, tuple[float, float]]

EXTENT = 1_000.0
_ASPECT = 1.3
_NEW_SHARE_KEPT_IN_PLACE = 0.2
_STRESS_LAYOUT_UP_TO = 400
_SPREAD_FROM = 60


def arrange(graph: Graph, previous: Positions | None = None) -> Positions:
    """Positions within about EXTENT. Nodes stay where they were, unless many are new."""
    nodes = graph.nodes.tolist()
    new = [node for node in nodes if node not in (previous or {})]
    if not nodes or (previous and not new and 3 * len(nodes) >= len(previous)):
        return previous or {}
    if previous and new and len(new) <= _NEW_SHARE_KEPT_IN_PLACE * len(nodes):
        return _extend(graph, previous)
    points = _packed(graph.undirected)
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points *= EXTENT / max(np.ptp(points, axis=0).max(), 6)
    return dict(zip(nodes, map(tuple, points.round(1).tolist()), strict=True))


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
    return np.asarray(points * max(1, 0.9 * np.sqrt(count) / max(np.ptp(points[:, 0]), 1e-9)))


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


def _extend(graph: Graph, previous: Positions) -> Positions:
    """Put each new node in the roomiest spot near its neighbours that already have a place."""
    rng, nodes = np.random.default_rng(0), graph.nodes.tolist()
    positions, neighbours = dict(previous), graph.undirected.get_adjlist()
    points = np.array([positions.get(node, (np.inf, np.inf)) for node in nodes])
    reach = 0.6 * EXTENT / np.sqrt(len(nodes))
    waiting = [at for at, node in enumerate(nodes) if node not in positions]
    while waiting:
        at = next(
            (w for w in waiting if any(nodes[n] in positions for n in neighbours[w])), waiting[0]
        )
        waiting.remove(at)
        anchors = [points[n] for n in neighbours[at] if nodes[n] in positions]
        if anchors:
            angle = rng.uniform(0, 2 * np.pi, 12)
            spots = np.mean(anchors, axis=0) + reach * np.column_stack(
                [np.cos(angle), np.sin(angle)]
            )
        else:
            placed = points[np.isfinite(points[:, 0])]
            spots = rng.uniform(placed.min(axis=0), placed.max(axis=0), (24, 2))
        room = (
            np.square(spots[:, :1] - points[:, 0]) + np.square(spots[:, 1:] - points[:, 1])
        ).min(axis=1)
        points[at] = spots[room.argmax()].round(1)
        positions[nodes[at]] = float(points[at, 0]), float(points[at, 1])
    return positions
