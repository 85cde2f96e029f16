"""What every report has: one HTML file with the network viewer, which works offline."""

import base64
import hashlib
import json
from html import escape
from string import Template
from typing import Protocol
from xml.etree.ElementTree import tostring

import numpy as np

from netexplorer.export.figure import Drawable, svg_element
from netexplorer.people import People
from netexplorer.views.assets import asset, viewer_script
from netexplorer.views.picture.directory import drawn_directory


class Reported(Drawable, Protocol):
    @property
    def settings(self) -> dict[str, str]: ...
    @property
    def reading(self) -> str: ...


def filled_page(
    published: Reported, known: People, body: str, scripts: list[str], /, **markup: str
) -> bytes:
    """`body` names a template in this folder, whose own places are filled by `markup`."""
    screen, rows = published.screen, published.settings.items()
    own_scripts = (asset(name, __package__) for name in ["selection.js", *scripts])
    script = "\n".join([viewer_script(), *own_scripts])
    # The report is passed on, and must not name those whom it does not show.
    drawn = np.array([node["id"] for node in screen.picture["nodes"]], int)
    template = asset("page.html", __package__).replace("$body\n", asset(body, __package__))
    page = Template(template).substitute(
        markup,
        summary=escape(published.summary),
        filter=escape(" ".join([screen.filter or "No filter was applied.", *screen.remarks])),
        filter_class="notice" if screen.filter else "aside",
        figure=tostring(svg_element(published, has_caption=False), "unicode"),
        settings="".join(f"<tr><th>{escape(a)}</th><td>{escape(b)}</td></tr>" for a, b in rows),
        reading=escape(published.reading),
        style=asset("view.css") + asset("page.css", __package__),
        picture=as_data(screen.picture | {"directory": drawn_directory(known, drawn)}),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode(errors="replace")


def as_data(value: object) -> str:
    """JSON that cannot end its script element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
