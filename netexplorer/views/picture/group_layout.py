"""Positions for a large network: each group fills a disc, and the discs lie side by side."""

from typing import NamedTuple

import igraph
import numpy as np

from netexplorer.arrays import Floats, Ints
from netexplorer.structure.network import Network, seeded

BY_GROUPS_FROM = 500  # nodes
# A network that grows under the slider keeps its places up to this size, and then goes by groups.
HUGE_FROM = 1_500
_MOST_FOLDS = 40
_GAP = 1.5  # between discs, where a node has the area π
_ROUNDS = 300


class Discs(NamedTuple):
    points: Floats  # a row for each node
    circles: dict[int, list[float]]  # x, y and radius of each fold


def folds_of(communities: Ints) -> Ints:
    """The largest communities keep their numbers, and all others share 0."""
    return np.where(communities <= _MOST_FOLDS, communities, 0)


def is_foldable(network: Network) -> bool:
    """Whether it is large, and mostly made of groups rather than of scattered pairs."""
    if len(network.nodes) < BY_GROUPS_FROM:
        return False
    return bool(np.mean(folds_of(network.communities) > 0) > 0.5)


def in_discs(graph: igraph.Graph, folds: Ints, extent: float) -> Discs:
    numbers, fold, sizes = np.unique(folds, return_inverse=True, return_counts=True)
    radii = np.sqrt(sizes)
    centres = _side_by_side(graph, fold, radii + _GAP)
    points = np.empty((len(folds), 2))
    for at, (centre, radius) in enumerate(zip(centres, radii, strict=True)):
        members = np.flatnonzero(fold == at)
        points[members] = centre + radius * _filled(graph.induced_subgraph(members.tolist()))
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    middle, scale = (low + high) / 2, extent / (high - low).max()
    circles = (np.column_stack([centres - middle, radii]) * scale).round(1).tolist()
    return Discs(
        ((points - middle) * scale).round(1), dict(zip(numbers.tolist(), circles, strict=True))
    )


def _filled(graph: igraph.Graph) -> Floats:
    """Spread evenly over the unit disc, with neighbours near each other."""
    with seeded():
        points = np.array(graph.layout_fruchterman_reingold(niter=100).coords)
    points -= points.mean(axis=0)
    radius = np.maximum(np.linalg.norm(points, axis=1), 1e-9)
    even = np.sqrt((np.argsort(np.argsort(radius)) + 0.5) / len(points))
    return np.asarray(points * (even / radius)[:, None])


def _side_by_side(graph: igraph.Graph, fold: Ints, radii: Floats) -> Floats:
    """Discs that share many ties start near each other; all are then drawn in and pushed apart."""
    ends = fold[np.array(graph.get_edgelist(), dtype=int).reshape(-1, 2)]
    links, counts = np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0, return_counts=True)
    weights = (counts / counts.max(initial=1)).tolist() or None
    with seeded():
        between = igraph.Graph(len(radii), links.tolist())
        centres = np.array(between.layout_fruchterman_reingold(weights=weights).coords)
    centres -= centres.mean(axis=0)
    centres *= 2 * np.linalg.norm(radii) / max(np.abs(centres).max(), 1e-9)
    for turn in range(_ROUNDS):
        if turn < 0.8 * _ROUNDS:  # more strongly from above and below, as pictures are wide
            centres *= (0.99, 0.975)
        apart = centres[:, None] - centres
        distance = np.maximum(np.linalg.norm(apart, axis=2), 1e-9)
        overlap = np.maximum(radii[:, None] + radii - distance, 0)
        centres += (apart * (overlap / distance / 2)[:, :, None]).sum(axis=1)
    return centres
