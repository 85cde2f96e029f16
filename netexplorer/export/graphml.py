"""GraphML, for networkx, igraph, Gephi and other network tools."""

import re
from collections.abc import Iterator

import pandas as pd

from netexplorer.export.graph_looks import GraphLooks
from netexplorer.export.graph_tables import GraphTables, column_types
from netexplorer.export.publication import Publication
from netexplorer.export.xmlrows import DECLARATION, batches, cells, encoded, escaped, filled, texts
from netexplorer.views.words.sentences import methods_paragraph

_HEAD = """\
<graphml xmlns="{namespace}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" \
xsi:schemaLocation="{namespace} {namespace}/1.0/graphml.xsd">
  <key id="description" for="graph" attr.name="description" attr.type="string"/>
{keys}\
  <graph edgedefault="{direction}">
    <data key="description">{description}</data>
"""
_KEY = '  <key id="{kind}{place}" for="{kind}" attr.name="{title}" attr.type="{type}"/>\n'
_NODE = '    <node id="{id}">\n{data}    </node>\n'
_EDGE = '    <edge source="{source}" target="{target}">\n{data}    </edge>\n'
_DATA = '      <data key="{key}">{value}</data>\n'
# What XML 1.0 allows in a name, as far as all its editions agree: letters of the common scripts.
_NOT_IN_A_NAME = re.compile(
    "[^-.:0-9A-Z_a-zÀ-ÖØ-öø-ıĴ-ľŁ-ňŊ-žΆΈ-ΊΌΎ-ΡΣ-ώЁ-ЌЎ-яё-ќў-ҁҐ-ӄ"
    "\u05d0-\u05ea\u0621-\u063a\u0641-\u064a\u0901-\u0903\u0905-\u0939\u093c-\u094d"
    "\u0e01-\u0e2e\u0e30-\u0e3a\u0e40-\u0e4eぁ-ゔァ-ヺー一-龥가-힣]"
)


def to_graphml(published: Publication) -> Iterator[bytes]:
    nodes, edges = GraphTables.of(published, lambda title: _NOT_IN_A_NAME.sub("_", title))
    nodes = nodes.join(GraphLooks(published).places)
    own_of_nodes, own_of_edges = ["id"], ["source", "target"]
    keys = _keys("node", nodes.drop(columns=own_of_nodes))
    keys += _keys("edge", edges.drop(columns=own_of_edges))
    head = _HEAD.format(
        namespace="http://graphml.graphdrawing.org/xmlns",
        keys=keys,
        direction="directed" if published.found.activity.directed else "undirected",
        description=escaped(methods_paragraph(published.found)),
    )
    yield f"{DECLARATION}{head}".encode()
    yield from _elements("node", _NODE, nodes, own_of_nodes)
    yield from _elements("edge", _EDGE, edges, own_of_edges)
    yield b"  </graph>\n</graphml>\n"


def _keys(kind: str, table: pd.DataFrame) -> str:
    return "".join(
        _KEY.format(kind=kind, place=place, title=title, type=type_)
        for place, (title, type_) in enumerate(column_types(table).items())
    )


def _elements(kind: str, template: str, table: pd.DataFrame, own: list[str]) -> Iterator[bytes]:
    """The columns in `own` fill the template, and the others become its data."""
    keys = [f"{kind}{place}" for place in range(len(table.columns) - len(own))]
    for rows in batches(table):
        data = cells(rows.drop(columns=own), _DATA, keys)
        yield encoded(filled(template, data=data, **{name: texts(rows[name]) for name in own}))
