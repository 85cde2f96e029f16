"""One HTML file with the network, its evidence, the tables and the method. It works offline."""

import base64
import hashlib
import json
from html import escape
from string import Template
from xml.etree.ElementTree import tostring

import numpy as np

from netexplorer.export.figure import svg_element
from netexplorer.export.publication import Publication
from netexplorer.export.report import tables
from netexplorer.export.report.evidence import evidence_data
from netexplorer.views.assets import asset, viewer_script
from netexplorer.views.picture.directory import drawn_directory
from netexplorer.views.words import sentences
from netexplorer.words import counted


def to_html(published: Publication) -> bytes:
    found, screen = published.found, published.screen
    script = "\n".join([viewer_script(), asset("chart.js", __name__), asset("page.js", __name__)])
    alone = len(found.activity.nodes) - len(found.network.nodes)
    # The report is passed on, and must not name those whom it does not show.
    people, drawn = found.activity.people, np.array([n["id"] for n in screen.picture["nodes"]], int)
    page = Template(asset("page.html", __name__)).substitute(
        title=escape(f"Network of {published.name}" if published.name else "Network"),
        summary=escape(sentences.summary(found)),
        cautions=escape(sentences.cautions(found)),
        filter=escape(" ".join([screen.filter or "No filter was applied.", *screen.remarks])),
        filter_class="notice" if screen.filter else "aside",
        figure=tostring(svg_element(published, has_caption=False), "unicode"),
        edges=tables.edges(published),
        groups=tables.groups(published),
        people=tables.people(published),
        left_out=f"Not listed: {counted(alone, 'name')} without an edge." if alone else "",
        settings=tables.settings(published),
        methods=escape(sentences.methods_paragraph(found)),
        reading=escape(published.reading),
        style=asset("view.css") + asset("page.css", __name__),
        picture=_as_data(screen.picture | {"directory": drawn_directory(people, drawn)}),
        evidence=_as_data(evidence_data(published)),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return page.encode(errors="replace")


def _as_data(value: object) -> str:
    """JSON that cannot end its script element."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
