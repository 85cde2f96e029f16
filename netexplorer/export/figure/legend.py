"""The picture's legend, in rows under the network."""

from typing import Any
from xml.etree.ElementTree import Element

from netexplorer.export.colours import RAMP, ramp_colour
from netexplorer.export.figure.labels import one_line, text_width
from netexplorer.export.xmltext import add
from netexplorer.names import abridged

_SIZE = 13
_ROW = 21
_LINE = 24
_RAMP = 60
_LONGEST = 130


def add_legend(group: Element, entries: list[Any], left: float, top: float, right: float) -> float:
    """Returns where it ends below."""
    x, y = left, top + _ROW / 2
    for entry in entries:
        ends = ": {} to {}".format(*entry["ramp"]) if "ramp" in entry else ""
        text, item = abridged(one_line(entry["text"] + ends), _LONGEST), add(group, "g")
        start = _add_mark(item, entry)
        start += 6 * (start > 0)
        add(item, "text", text, x=start, y=round(0.35 * _SIZE, 1))
        width = start + text_width(text, _SIZE)
        if x > left and x + width > right:
            x, y = left, y + _ROW
        item.set("transform", f"translate({x:.1f} {y:.1f})")
        x += width + 20
    return y + _ROW / 2


def _add_mark(item: Element, entry: dict[str, Any]) -> float:
    """Returns its width."""
    if "ramp" in entry:
        gradient = add(item, "linearGradient", id="figure-ramp")
        for share in (at / (len(RAMP) - 1) for at in range(len(RAMP))):
            add(gradient, "stop", offset=share, stop_color=ramp_colour(share))
        add(item, "rect", y=-3.5, width=_RAMP, height=7, fill="url(#figure-ramp)")
        return _RAMP
    if line := entry.get("line"):
        dashes = "5 3" if line.get("dashes") else "none"
        width = line.get("width", 3)
        looks = {"stroke": line["color"], "stroke_width": width, "stroke_dasharray": dashes}
        add(item, "path", d=f"M0 0H{_LINE}", **looks)
        return _LINE
    if arrows := entry.get("arrows"):
        for lower, left, right in arrows:
            shaft = f"M{left} {lower - 0.75}H{_LINE - right}v1.5H{left}z"
            heads = (
                f"M{tip} {lower}l{length} {0.45 * length:.1f}v{-0.9 * length:.1f}z"
                for tip, length in ((0, left), (_LINE, -right))
            )
            add(item, "path", d=shaft + "".join(heads), fill=ramp_colour(0.5))
        return _LINE
    dots = entry.get("dots") or [entry["dot"]] if "dots" in entry or "dot" in entry else []
    for at, colour in enumerate(dots):
        add(item, "circle", cx=5 + 9 * at, r=5, fill=colour)
    return 9 * len(dots) + bool(dots)
