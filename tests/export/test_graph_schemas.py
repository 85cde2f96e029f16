"""What the schemas of GEXF 1.3 and GraphML 1.0 demand of the parts that we write, and the times."""

import io
import re
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

import netexplorer
from netexplorer.export.formats import as_file
from netexplorer.export.publication import Publication
from netexplorer.reading.nodetable import read_node_table
from tests.results import described, discover

NUMBER, CHANNEL, TEXT = r"-?\d+(\.\d+)?(e[-+]\d+)?", r"1?\d?\d|2[0-4]\d|25[0-5]", r"(?s).*"
TIME, TYPE = rf"\d{{4}}-\d\d-\d\d|{NUMBER}", "long|double|boolean|string"
TOKEN = r"[\w.:-]+"
VALUES = {"long": r"-?\d+", "double": NUMBER, "boolean": "true|false", "string": TEXT}
SPAN = {"start": TIME, "end": TIME}
# For each element: its children in order, and the attributes that it may have.
GEXF = {
    "gexf": ("meta graph ", {"version": r"1\.3"}),
    "meta": ("creator description ", {}),
    "creator": ("", {}),
    "description": ("", {}),
    "graph": (
        "(attributes )*nodes edges ",
        {
            "mode": "dynamic",
            "defaultedgetype": "(un)?directed",
            "timerepresentation": "interval",
            "timeformat": "date|double",
        },
    ),
    "attributes": ("(attribute )*", {"class": "node|edge", "mode": "static"}),
    "attribute": ("", {"id": r"\d+", "title": TEXT, "type": TYPE}),
    "nodes": ("(node )*", {"count": r"\d+"}),
    "edges": ("(edge )*", {"count": r"\d+"}),
    "node": ("attvalues viz:color viz:position viz:size ", {"id": TEXT, "label": TEXT, **SPAN}),
    "edge": (
        "attvalues spells viz:color ",
        {"id": TEXT, "source": TEXT, "target": TEXT, "weight": NUMBER, **SPAN},
    ),
    "attvalues": ("(attvalue )*", {}),
    "attvalue": ("", {"for": TEXT, "value": TEXT}),
    "spells": ("(spell )+", {}),
    "spell": ("", SPAN),
    "viz:color": ("", dict.fromkeys("rgb", CHANNEL)),
    "viz:position": ("", dict.fromkeys("xyz", NUMBER)),
    "viz:size": ("", {"value": NUMBER}),
}
# The schema wants a token as a node's id too. There the names stay, which scripts rely on.
GRAPHML = {
    "graphml": ("(key )*graph ", {"xsi:schemaLocation": TEXT}),
    "key": ("", {"id": TOKEN, "for": "graph|node|edge", "attr.name": TOKEN, "attr.type": TYPE}),
    "graph": ("data (node )*(edge )*", {"edgedefault": "(un)?directed"}),
    "node": ("(data )*", {"id": TEXT}),
    "edge": ("(data )*", {"source": TEXT, "target": TEXT}),
    "data": ("", {"key": TOKEN}),
}
TABLE = "id,label,job title,job_title,(é)²,weight,id \x07\nhub,The hub,a,b,c,d,e\n"


def checked(content, namespace, rules):
    """The root, with short names for the elements, after checking each against the rules."""

    def short(name):
        name = name.replace("{http://www.w3.org/2001/XMLSchema-instance}", "xsi:")
        return name.replace(f"{{{namespace}/viz}}", "viz:").replace(f"{{{namespace}}}", "")

    root = ElementTree.fromstring(content)
    for element in root.iter():
        assert element.tag.startswith("{" + namespace)
        children, attributes = rules[short(element.tag)]
        assert re.fullmatch(children, "".join(f"{short(child.tag)} " for child in element))
        assert {*map(short, element.attrib)} == {*attributes}
        for name, value in element.attrib.items():
            assert re.fullmatch(attributes[short(name)], value), (element.tag, name, value)
        element.tag = short(element.tag)
    return root


@pytest.fixture(params=["odd names", "undirected", "empty"])
def published(request, discovery_of, odd_names):
    pi, directed = 0.99 if request.param == "empty" else 0.1, request.param != "undirected"
    table = read_node_table(io.BytesIO(TABLE.encode()))
    return Publication(described(discovery_of(odd_names, pi, directed), table))


def test_gexf_keeps_to_its_schema(published):
    root = checked(as_file(published, "gexf"), "http://gexf.net/1.3", GEXF)
    for declared in root.iter("attributes"):
        kind, types = declared.get("class"), {a.get("id"): a.get("type") for a in declared}
        assert len(types) == len({a.get("title") for a in declared}) == len(declared)
        assert root.find(f".//{kind}s").get("count") == str(len(root.findall(f".//{kind}")))
        for value in root.findall(f".//{kind}/attvalues/attvalue"):
            assert re.fullmatch(VALUES[types[value.get("for")]], value.get("value"))


def test_graphml_keeps_to_its_schema(published):
    root = checked(as_file(published, "graphml"), "http://graphml.graphdrawing.org/xmlns", GRAPHML)
    keys = {key.get("id"): key for key in root.iter("key")}
    assert len({(key.get("for"), key.get("attr.name")) for key in keys.values()}) == len(root) - 1
    for parent in root.iter():
        for data in parent.findall("data"):
            key = keys[data.get("key")]
            assert key.get("for") == parent.tag
            assert re.fullmatch(VALUES[key.get("attr.type")], data.text or "")
    ends = {edge.get(end) for edge in root.iter("edge") for end in ("source", "target")}
    assert sorted(ends) == sorted(node.get("id") for node in root.iter("node"))


def test_graphml_spells_a_column_as_a_token_and_keeps_every_one(found):
    found = described(found, read_node_table(io.BytesIO(TABLE.encode())))
    hub = nx.read_graphml(io.BytesIO(as_file(Publication(found), "graphml"))).nodes["hub"]
    assert [hub[key] for key in ("job_title", "job_title_", "_é__", "weight")] == [*"abcd"]


def gexf_of(times, **options):
    """ann writes to bob at these times; bob writes to cat at the last three."""
    rows = [("ann", "bob", time) for time in times] + [("bob", "cat", time) for time in times[-3:]]
    log = pd.DataFrame(rows, columns=["sender", "recipient", "time"])
    found = discover(netexplorer.read_messages(log, **options), 0.001)
    return nx.read_gexf(io.BytesIO(as_file(Publication(found), "gexf")))


def milliseconds(*moments):
    return [pd.Timestamp(moment, tz="UTC").value // 10**6 for moment in moments]


JANUARY = [f"2024-01-{day:02} 12:00" for day in (1, 2, 3, 16, 22, 30)]
# Paris put its clocks back at 01:00 UTC, so the hour from 02:00 came twice.
AUTUMN = [f"2024-10-27T{hour:02}:30:00Z" for hour in (0, 1, 4, 5, 6)]
A, B, C, D = milliseconds(*(f"2024-10-27 {hour}:00" for hour in (0, 2, 4, 7)))


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("times", "options", "spells"),
    [
        (
            JANUARY,
            {},
            [("2024-01-01", "2024-01-03"), *((f"2024-01-{day}",) * 2 for day in (16, 22, 30))],
        ),
        (JANUARY, {"period": "1w"}, [("2024-01-01", "2024-01-07"), ("2024-01-15", "2024-02-04")]),
        (
            [f"2024-{month:02}-09" for month in (1, 2, 4, 5, 6)],
            {"period": "1mo"},
            [("2024-01-01", "2024-02-29"), ("2024-04-01", "2024-06-30")],
        ),
        (AUTUMN, {"period": "1h", "timezone": "Europe/Paris"}, [(A, B - 1), (C, D - 1)]),
        ([3, 4, 7, 8, 9], {"period": "1", "time_unit": "step"}, [(3, 4), (7, 9)]),
        (
            [0, 70, 300, 360, 420],
            {"period": "1min", "time_unit": "s"},
            [(0, 119), (300, 479)],
        ),
    ],
    ids=["days", "weeks", "months", "hours", "steps", "elapsed"],
)
def test_networkx_reads_the_active_periods_as_spells(times, options, spells):
    graph = gexf_of(times, **options)
    edge, later = graph.edges["ann", "bob"], graph.edges["bob", "cat"]
    assert graph.graph["mode"] == "dynamic"
    assert (edge["spells"], edge["weight"], later["weight"]) == (spells, len(times), 3)
    assert (edge["start"], edge["end"]) == (spells[0][0], spells[-1][1])
    lives = {name: (node["start"], node["end"]) for name, node in graph.nodes.items()}
    assert lives["ann"] == lives["bob"] == (edge["start"], edge["end"])
    assert lives["cat"] == (later["start"], later["end"]) and later["start"] > edge["start"]


def test_long_periods_in_a_time_zone_begin_at_its_own_hours():
    times = [f"2024-07-01 {hour:02}:30" for hour in (1, 7, 13, 19)]
    edge = gexf_of(times, period="6h", timezone="Asia/Tokyo").edges["ann", "bob"]
    assert [edge["start"], edge["end"] + 1] == milliseconds("2024-06-30 15:00", "2024-07-01 15:00")


def test_gexf_has_the_colours_and_sizes_of_the_picture(found):
    content = as_file(Publication(found), "gexf")
    hub, leaf = (nx.read_gexf(io.BytesIO(content)).nodes[name]["viz"] for name in ("hub", "007"))
    assert hub["color"] == {"r": 0x00, "g": 0x72, "b": 0xB2, "a": 1} and hub["size"] > leaf["size"]
    edges = ElementTree.fromstring(content).findall(".//{*}edge")
    colours = {edge.get("source"): edge.find("{*}color").attrib for edge in edges}
    assert colours["007"] == {"r": "40", "g": "45", "b": "125"}
    assert colours["slow"] == {"r": "140", "g": "200", "b": "170"}
