"""One HTML file with the network, its evidence, the tables and the method. It works offline."""

from html import escape

from netexplorer.export.publication import Publication
from netexplorer.export.report import tables
from netexplorer.export.report.evidence import evidence_data
from netexplorer.export.report.page import as_data, filled_page
from netexplorer.views.words import sentences
from netexplorer.words import counted


def to_html(published: Publication) -> bytes:
    found = published.found
    alone = len(found.activity.nodes) - len(found.network.nodes)
    return filled_page(
        published,
        found.activity.people,
        "network.html",
        ["chart.js", "network.js"],
        title=escape(f"Network of {published.name}" if published.name else "Network"),
        cautions=escape(sentences.cautions(found)),
        edges=tables.edges(published),
        unconfirmed=tables.unconfirmed(published),
        groups=tables.groups(published),
        people=tables.people(published),
        left_out=f"Not listed: {counted(alone, 'name')} without an edge." if alone else "",
        methods=escape(sentences.methods_paragraph(found)),
        evidence=as_data(evidence_data(published)),
    )
