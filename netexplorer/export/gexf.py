"""GEXF 1.3, for Gephi: with the picture's looks, and times for its timeline."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.calendar import DAY, Calendar, to_instants
from netexplorer.export.colours import channels, edge_colour
from netexplorer.export.graph_tables import GraphTables, column_types, filled_cells
from netexplorer.export.publication import Publication
from netexplorer.export.xmltext import add, as_document
from netexplorer.structure.lives import Lives
from netexplorer.version import __version__
from netexplorer.views.words.sentences import methods_paragraph

_NAMESPACE = "http://gexf.net/1.3"
_HEAD = {
    "xmlns": _NAMESPACE,
    "xmlns:viz": f"{_NAMESPACE}/viz",
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": f"{_NAMESPACE} {_NAMESPACE}/gexf.xsd",
    "version": "1.3",
}


def to_gexf(published: Publication) -> bytes:
    found, activity = published.found, published.found.activity
    time_format, unit = _time_format(activity.calendar)
    root = Element("gexf", _HEAD)
    meta = add(root, "meta")
    add(meta, "creator", f"netexplorer {__version__}")
    spells = f"An edge's spells are the periods in which it was active, in {unit}."
    add(meta, "description", f"{methods_paragraph(found)} {spells}")
    graph = add(
        root,
        "graph",
        mode="dynamic",
        defaultedgetype="directed" if activity.directed else "undirected",
        timerepresentation="interval",
        timeformat=time_format,
    )
    nodes, edges = GraphTables.of(published)
    own_of_nodes, own_of_edges = ["id", "label"], ["source", "target", "weight"]
    for kind, table, own in (("node", nodes, own_of_nodes), ("edge", edges, own_of_edges)):
        declared = add(graph, "attributes", mode="static", **{"class": kind})
        for place, (title, type_) in enumerate(column_types(table.drop(columns=own)).items()):
            add(declared, "attribute", id=f"{kind}{place}", title=title, type=type_)

    drawn = {node["id"]: node for node in published.whole_picture["nodes"]}
    lives = _node_lives(activity, found.found, nodes.index.to_numpy())
    for (node, element), (start, end) in zip(
        _add_rows(graph, "node", nodes, own_of_nodes), lives, strict=True
    ):
        element.attrib |= {"start": start, "end": end}
        _add_node_looks(element, drawn[node])

    drawn = {edge["id"]: edge for edge in published.whole_picture["edges"]}
    for at, ((pair, element), active) in enumerate(
        zip(
            _add_rows(graph, "edge", edges, own_of_edges),
            _edge_spells(activity, found.found),
            strict=True,
        )
    ):
        # Gephi takes the spells; a tool that knows none has the whole span.
        element.attrib |= {"id": str(at), "start": active[0][0], "end": active[-1][1]}
        listed = add(element, "spells")
        for start, end in active:
            add(listed, "spell", start=start, end=end)
        _add_colour(element, edge_colour(drawn[pair]))
    return as_document(root)


def _add_rows(
    graph: Element, kind: str, table: pd.DataFrame, own: list[str]
) -> Iterator[tuple[int, Element]]:
    """The columns in `own` become XML attributes, and the others attvalues."""
    parent, cells = add(graph, f"{kind}s", count=len(table)), filled_cells(table.drop(columns=own))
    for (index, row), filled in zip(table[own].to_dict("index").items(), cells, strict=True):
        element = add(parent, kind, **row)
        values = add(element, "attvalues")
        for place, text in filled:
            add(values, "attvalue", **{"for": f"{kind}{place}", "value": text})
        yield index, element


def _add_node_looks(element: Element, node: dict[str, Any]) -> None:
    _add_colour(element, node["color"])
    # Gephi's y axis points up; a canvas's points down.
    add(element, "viz:position", x=node["x"], y=-node["y"], z=0.0)
    add(element, "viz:size", value=node["size"])


def _add_colour(element: Element, colour: str) -> None:
    add(element, "viz:color", **dict(zip("rgb", channels(colour), strict=True)))


def _time_format(calendar: Calendar) -> tuple[str, str]:
    """GEXF's name for it, and ours. networkx cannot read GEXF's dateTime, so times of day are
    given as the number by which Gephi itself holds them."""
    if calendar.clock != "dates":
        return "double", "steps" if calendar.clock == "steps" else "seconds from the start"
    if calendar.period.unit == "month" or calendar.period.size % DAY == 0:
        return "date", "dates"
    return "double", "milliseconds since 1970-01-01 00:00 UTC"


def _intervals(calendar: Calendar, first: Ints, last: Ints) -> list[tuple[str, str]]:
    """From the start of each first period to the end of its last. GEXF includes both ends."""
    periods = np.stack([first, last + 1]).astype(np.int64)
    if calendar.clock != "dates":
        start, after = calendar.starts(periods)
    elif _time_format(calendar)[0] == "date":
        start, after = calendar.starts(periods).astype("datetime64[D]")
    else:
        ticks = calendar.origin + periods.ravel() * calendar.period.size
        if calendar.period.follows_wall_clock:
            ticks = to_instants(ticks, calendar.timezone)
        start, after = 1_000 * ticks.reshape(periods.shape)
    step = np.timedelta64(1, "D") if after.dtype.kind == "M" else 1
    end = np.maximum(after - step, start)
    return list(zip(start.astype(str).tolist(), end.astype(str).tolist(), strict=True))


def _edge_spells(activity: Activity, pairs: Ints) -> list[list[tuple[str, str]]]:
    """For each pair, its runs of active periods."""
    place, first, after = Lives(activity, pairs).runs()
    runs = _intervals(activity.calendar, first, after - 1)
    bounds = np.searchsorted(place, np.arange(len(pairs) + 1)).tolist()
    return [runs[bounds[at] : bounds[at + 1]] for at in range(len(pairs))]


def _node_lives(activity: Activity, pairs: Ints, nodes: Ints) -> list[tuple[str, str]]:
    """A node lasts from the first contact on any of its edges to the last."""
    first, lives = np.full(len(activity.nodes), activity.n_periods), Lives(activity, pairs)
    last = np.zeros_like(first)
    for ends in (activity.source[pairs], activity.target[pairs]):
        np.minimum.at(first, ends, lives.first)
        np.maximum.at(last, ends, lives.last)
    return _intervals(activity.calendar, first[nodes], last[nodes])
