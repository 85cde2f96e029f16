"""Nodes and edges, shaped as vis-network shapes them. A point is a complex number."""

from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from netexplorer.export.colours import edge_colour
from netexplorer.export.xmltext import add
from netexplorer.views.picture.network import Picture

FAINT = 0.25
_BORDER = 45
_TALLEST = 1.1  # times the width
_LARGEST_SCALE = 1.2
_SAMPLES = np.linspace(0, 1, 200)


@dataclass(frozen=True)
class Frame:
    """Where the picture's coordinates lie in the figure."""

    width: float
    height: float
    scale: float
    middle: complex

    @classmethod
    def around(cls, picture: Picture, width: float) -> "Frame":
        points = np.array([(node["x"], node["y"]) for node in picture["nodes"]] or [(0, 0)])
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.array([width, _TALLEST * width]) - 2 * _BORDER
        scale = min(*(room / np.maximum(high - low, 1)), _LARGEST_SCALE)
        height = (high - low)[1] * scale + 2 * _BORDER
        return cls(width, float(height), float(scale), complex(*(low + high) / 2))

    def centre(self, node: dict[str, Any]) -> complex:
        place = complex(node["x"], node["y"]) - self.middle
        return place * self.scale + complex(self.width, self.height) / 2

    def radius(self, node: dict[str, Any]) -> float:
        return float(node["size"] * self.scale)


@dataclass(frozen=True)
class Curve:
    """What an edge covers, for the labels to keep clear of."""

    points: np.ndarray
    heads: list[tuple[complex, float]]  # each arrowhead's middle and length


def add_nodes(group: Element, picture: Picture, frame: Frame) -> None:
    for node in picture["nodes"]:
        centre, radius = frame.centre(node), round(frame.radius(node), 2)
        x, y = round(centre.real, 1), round(centre.imag, 1)
        add(group, "circle", cx=x, cy=y, r=radius, fill=node["color"])


def add_edges(group: Element, picture: Picture, frame: Frame) -> list[Curve]:
    """The strongest come last, and so lie on top."""
    nodes = {node["id"]: node for node in picture["nodes"]}
    return [
        _add_edge(group, edge, nodes[edge["from"]], nodes[edge["to"]], frame)
        for edge in reversed(picture["edges"])
    ]


def _add_edge(
    group: Element, edge: dict[str, Any], source: Any, target: Any, frame: Frame
) -> Curve:
    colour, width = edge_colour(edge), edge["width"] * frame.scale
    mark = add(group, "g", fill=colour, **({"opacity": FAINT} if edge.get("faint") else {}))
    line = {"fill": "none", "stroke": colour, "stroke_width": round(width, 2)}
    if edge.get("dashes"):
        line["stroke_dasharray"] = f"{2 * width + 2:.1f} {2 * width + 3:.1f}"
    start, end = frame.centre(source), frame.centre(target)
    if source is target:
        radius = frame.radius(source) + width
        middle = start + radius * (0.8 - 0.8j)
        x, y = round(middle.real, 1), round(middle.imag, 1)
        add(mark, "circle", cx=x, cy=y, r=round(radius, 1), **line)
        return Curve(middle + radius * np.exp(2j * np.pi * _SAMPLES), [])

    bend = edge["smooth"]["roundness"] if edge.get("smooth") else 0
    via = start + (end - start) * (0.5 + bend / 2) * np.exp(-0.5j * np.pi * bend)
    points = _along(start, via, end, _SAMPLES)
    shares, heads = [0.0, 1.0], []
    for side, (key, node, step) in enumerate((("from", source, 1), ("to", target, -1))):
        arrow = (edge.get("arrows") or {}).get(key)
        if not arrow or not arrow["enabled"] or start == end:
            continue
        length = (15 * arrow["scaleFactor"] + 3 * edge["width"]) * frame.scale
        away = np.maximum.accumulate(np.abs(points[::step] - frame.centre(node)))
        length = min(length, max(away[-1] / 2 - frame.radius(node), 1.5 * width))
        reach = frame.radius(node) + np.array([0, 0.85 * length])
        at_tip, shares[side] = np.interp(reach, away, _SAMPLES[::step])
        tip, base = _along(start, via, end, np.array([at_tip, shares[side]]))
        if tip != base:
            back = length * (base - tip) / abs(base - tip)
            corners = tip + back * np.array([0, 1 + 0.32j, 0.88, 1 - 0.32j])
            add(mark, "polygon", points=" ".join(map(_point, corners)))
            heads.append((complex(tip + 0.6 * back), length))
    # The line ends inside its arrowheads, or it would blunt their tips.
    first, last = _along(start, via, end, np.array(shares))
    pull = _along(start, via, end, *shares)
    add(mark, "path", d=f"M{_point(first)}Q{_point(pull)} {_point(last)}", **line)
    return Curve(points, heads)


def _along(start: complex, via: complex, end: complex, share: Any, other: Any = None) -> Any:
    """Points of a quadratic Bézier curve. With two shares: the control point between them."""
    other = share if other is None else other
    near, far = start + share * (via - start), via + share * (end - via)
    return near + other * (far - near)


def _point(point: complex) -> str:
    return f"{point.real:.1f},{point.imag:.1f}"
