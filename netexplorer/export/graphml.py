"""GraphML, for networkx, igraph, Gephi and other network tools."""

import re
from xml.etree.ElementTree import Element

import pandas as pd

from netexplorer.export.graph_tables import GraphTables, column_types, filled_cells
from netexplorer.export.publication import Publication
from netexplorer.export.xmltext import add, as_document
from netexplorer.views.words.sentences import methods_paragraph

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_HEAD = {
    "xmlns": _NAMESPACE,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} {_NAMESPACE}/1.0/graphml.xsd",
}
# What XML 1.0 allows in a name, as far as all its editions agree: letters of the common scripts.
_NOT_IN_A_NAME = re.compile(
    "[^-.:0-9A-Z_a-zÀ-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќў-ҁҐ-ӄ"
    "\u05d0-\u05ea\u0621-\u063a\u0641-\u064a\u0901-\u0903\u0905-\u0939\u093c-\u094d"
    "\u0e01-\u0e2e\u0e30-\u0e3a\u0e40-\u0e4eぁ-ゔァ-ヺー一-龥가-힣]"
)


def to_graphml(published: Publication) -> bytes:
    nodes, edges = GraphTables.of(published, lambda title: _NOT_IN_A_NAME.sub("_", title))
    drawn = {node["id"]: node for node in published.whole_picture["nodes"]}
    # Gephi's y axis points up; a canvas's points down.
    nodes["x"] = [float(drawn[node]["x"]) for node in nodes.index]
    nodes["y"] = [-float(drawn[node]["y"]) for node in nodes.index]
    parts = {"node": nodes.set_index(["id"]), "edge": edges.set_index(["source", "target"])}

    root = Element("graphml", _HEAD)
    _add_key(root, "description", "graph", "description", "string")
    for kind, table in parts.items():
        for place, (title, type_) in enumerate(column_types(table).items()):
            _add_key(root, f"{kind}{place}", kind, title, type_)
    direction = "directed" if published.found.activity.directed else "undirected"
    graph = add(root, "graph", edgedefault=direction)
    add(graph, "data", methods_paragraph(published.found), key="description")
    for kind, table in parts.items():
        _add_rows(graph, kind, table)
    return as_document(root)


def _add_key(root: Element, key: str, kind: str, title: str, type_: str) -> None:
    add(root, "key", **{"id": key, "for": kind, "attr.name": title, "attr.type": type_})


def _add_rows(graph: Element, kind: str, table: pd.DataFrame) -> None:
    """The table's index gives each element its own attributes."""
    owns = table.index.to_frame().to_dict("records")
    for own, cells in zip(owns, filled_cells(table), strict=True):
        element = add(graph, kind, **own)
        for place, text in cells:
            add(element, "data", text, key=f"{kind}{place}")
