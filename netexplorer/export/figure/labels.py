"""The nodes' names, each in the emptiest spot beside its node."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np

from netexplorer.export.figure.marks import Curve, Frame
from netexplorer.export.xmltext import add
from netexplorer.views.picture.network import Picture

_ROOM_FOR_SOME = 5_000  # of the figure's area, for each label
_INKED = 0.055  # the share of the area that the labels may take, which sets their size
# The cost of covering each.
_LINE, _MARK, _LABEL = 1, 8, 1e6
_DIRECTIONS = (1j, -1j, 1, -1, 0.8 + 0.8j, -0.8 + 0.8j, 0.8 - 0.8j, -0.8 - 0.8j)


def text_width(text: str, size: float) -> float:
    """An estimate for Arial and its like, since the reader's program chooses the font."""

    def share(letter: str) -> float:
        if unicodedata.category(letter) in ("Mn", "Cf"):
            return 0
        if unicodedata.east_asian_width(letter) in "WF" or letter in "@MW%→—…":
            return 1
        if letter in " .,:;!'()-/Ifijlrt":
            return 0.3
        return 0.83 if letter in "mw" else 0.7 if letter.isupper() else 0.56

    return size * sum(map(share, text))


def one_line(text: str) -> str:
    return " ".join(text.split())


def add_labels(group: Element, picture: Picture, frame: Frame, curves: Sequence[Curve]) -> None:
    """With "some", the most central nodes are named, where there is room."""
    mode, area = picture["labels"], frame.width * frame.height
    edges = Counter(edge[end] for edge in picture["edges"] for end in ("from", "to"))
    nodes = sorted(picture["nodes"], key=lambda node: (-node["size"], -edges[node["id"]]))
    room = {"all": len(nodes), "some": int(area / _ROOM_FOR_SOME), "none": 0}[mode]
    length = sum(text_width(one_line(node["label"]), 1) for node in nodes[:room])
    smallest = 4 if mode == "all" else 9
    size = round(float(np.clip(np.sqrt(_INKED * area / max(length, 1)), smallest, 14)), 1)
    group.attrib |= {"font-size": str(size), "text-anchor": "middle"}
    # The white rim is a layer of its own, since not every program knows paint-order.
    rims = add(group, "g", fill="#fff", stroke="#fff", stroke_width=round(size / 4, 1))
    rims.attrib |= {"stroke-linejoin": "round", "aria-hidden": "true"}
    letters, page = add(group, "g", fill="#222"), _Page(picture, frame, curves)
    for node in nodes:
        if len(letters) >= room:
            break
        text = one_line(node["label"])
        half = complex(text_width(text, size) / 2 + 1.5, 0.55 * size)
        spot, cost = page.emptiest(frame.centre(node), frame.radius(node) + 1, half)
        is_clear = cost < _MARK * half.real * half.imag  # under a quarter lies on marks
        if is_clear or mode == "all":
            page.cover(spot, half, _LABEL)
            for layer in (rims, letters):
                add(layer, "text", text, x=round(spot.real, 1), y=round(spot.imag + 0.35 * size, 1))


class _Page:
    """What it would cost to write over each point. A box is its middle and half its diagonal."""

    def __init__(self, picture: Picture, frame: Frame, curves: Sequence[Curve]) -> None:
        self._width = frame.width
        self._cost = np.zeros((int(frame.height) + 1, int(frame.width) + 1))
        height, width = self._cost.shape
        for curve in curves:
            rows, columns = curve.points.imag.astype(int), curve.points.real.astype(int)
            self._cost[rows.clip(0, height - 1), columns.clip(0, width - 1)] = _LINE
        for middle, length in (head for curve in curves for head in curve.heads):
            self.cover(middle, length * (0.35 + 0.35j), _MARK)
        for node in picture["nodes"]:
            self.cover(frame.centre(node), frame.radius(node) * (1 + 1j), _MARK)

    def cover(self, middle: complex, half: complex, cost: float) -> None:
        self._box(middle, half)[:] += cost

    def emptiest(self, centre: complex, radius: float, half: complex) -> tuple[complex, float]:
        spots = []
        for direction in _DIRECTIONS:
            x = centre.real + direction.real * (radius + half.real)
            y = centre.imag + direction.imag * (radius + half.imag)
            spots.append(complex(min(max(x, half.real), self._width - half.real), y))
        costs = [float(self._box(spot, half).sum()) for spot in spots]
        return spots[int(np.argmin(costs))], min(costs)

    def _box(self, middle: complex, half: complex) -> np.ndarray:
        low, high = middle - half, middle + half
        top, bottom, left, right = (
            max(round(side), 0) for side in (low.imag, high.imag, low.real, high.real)
        )
        return self._cost[top:bottom, left:right]
