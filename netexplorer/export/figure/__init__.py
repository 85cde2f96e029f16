"""The network as a figure for print: the viewer's picture in SVG, and that as a large PNG."""

import textwrap
from typing import Protocol
from xml.etree.ElementTree import Element

import resvg_py

from netexplorer.errors import NetExplorerError
from netexplorer.export.figure.labels import add_labels
from netexplorer.export.figure.legend import add_legend
from netexplorer.export.figure.marks import Frame, add_edges, add_nodes
from netexplorer.export.publication import Screen
from netexplorer.export.xmltext import add, as_document

PNG_WIDTH = 4_000
_NAMESPACE = "http://www.w3.org/2000/svg"
_FONTS = "Arial, Helvetica, 'Liberation Sans', 'Noto Sans', 'DejaVu Sans', sans-serif"
_WIDTH = 1_000
_MARGIN = 24
_CAPTION_LETTERS = 165


class Drawable(Protocol):
    @property
    def screen(self) -> Screen: ...
    @property
    def summary(self) -> str: ...
    @property
    def warning(self) -> str: ...


def svg_element(published: Drawable, has_caption: bool = True) -> Element:
    """Edges, nodes, labels, legend and caption are a group each, for editing."""
    screen = published.screen
    picture, frame = screen.picture, Frame.around(screen.picture, _WIDTH)
    root = Element("svg", {"xmlns": _NAMESPACE, "font-family": _FONTS, "role": "img"})
    summary = published.summary
    add(root, "title", summary)
    add(root, "rect", width="100%", height="100%", fill="#fff")
    curves = add_edges(add(root, "g", id="figure-edges"), picture, frame)
    add_nodes(add(root, "g", id="figure-nodes"), picture, frame)
    add_labels(add(root, "g", id="figure-labels"), picture, frame, curves)
    legend = add(root, "g", id="figure-legend", font_size=13, fill="#222")
    bottom = add_legend(legend, picture["legend"], _MARGIN, frame.height + 8, _WIDTH - _MARGIN)
    if has_caption:
        caption = add(root, "g", id="figure-caption", font_size=11.5, fill="#555")
        notes = f"{summary} {published.warning}", " ".join([screen.filter, *screen.remarks]).strip()
        for line in (line for note in notes for line in textwrap.wrap(note, _CAPTION_LETTERS)):
            bottom += 15
            add(caption, "text", line, x=_MARGIN, y=round(bottom + 4))
    height = round(bottom + _MARGIN)
    root.attrib |= {
        "viewBox": f"0 0 {_WIDTH} {height}",
        "width": str(_WIDTH),
        "height": str(height),
    }
    return root


def to_svg(published: Drawable) -> bytes:
    return as_document(svg_element(published))


def to_png(published: Drawable) -> bytes:
    if _rendered(_sample("A"), 20) == _rendered(_sample(""), 20):
        raise NetExplorerError(
            "This computer has no font to write the PNG's labels with. Save the picture as SVG, "
            "or install Arial, Liberation Sans or DejaVu Sans."
        )
    return _rendered(to_svg(published).decode(), PNG_WIDTH)


def _sample(text: str) -> str:
    """Without a font the renderer leaves text out, and does not say so."""
    letters = f'<text y="16" font-family="{_FONTS}">{text}</text>'
    return f'<svg xmlns="{_NAMESPACE}" width="20" height="20">{letters}</svg>'


def _rendered(svg: str, width: int) -> bytes:
    return bytes(resvg_py.svg_to_bytes(svg, width=width))
