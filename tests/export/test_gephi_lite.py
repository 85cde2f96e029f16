"""Our GEXF, read by graphology-gexf, which is Gephi Lite's parser."""

import json
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from netexplorer.export.formats import as_file
from netexplorer.export.publication import Publication

READER = Path(__file__).parents[2] / ".ci" / "graphology"

pytestmark = pytest.mark.skipif(
    not (READER / "node_modules").exists(), reason="needs npm and `make graphology`"
)


def test_attributes_arrive_under_their_titles(found):
    content = as_file(Publication(found), "gexf")
    read = subprocess.run(
        ["node", READER / "read.cjs"], input=content, capture_output=True, check=True
    )
    graph = json.loads(read.stdout)
    edges = {(edge["source"], edge["target"]): edge["attributes"] for edge in graph["edges"]}
    assert len(edges) == len(found.edges) > 0
    for row in found.edges.to_dict("records"):
        attributes = edges[row.pop("source"), row.pop("target")]
        filled = {name: value for name, value in row.items() if pd.notna(value)}
        assert {name: attributes[name] for name in filled} == filled
    hub = next(node["attributes"] for node in graph["nodes"] if node["key"] == "hub")
    assert {"x", "y", "size", "color", "label", "betweenness"} <= hub.keys()
    assert "xsi:schemaLocation" not in graph["attributes"]
