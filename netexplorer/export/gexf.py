"""GEXF 1.3, for Gephi and Gephi Lite: with the picture's looks, and times for the timeline."""

from collections.abc import Iterator
from itertools import count

import numpy as np
import pandas as pd
import pyarrow as pa

from netexplorer.activity import Activity
from netexplorer.arrays import Ints
from netexplorer.calendar import DAY, Calendar, to_instants
from netexplorer.export.colours import channels
from netexplorer.export.graph_looks import GraphLooks
from netexplorer.export.graph_tables import GraphTables, column_types
from netexplorer.export.publication import Publication
from netexplorer.export.xmlrows import (
    DECLARATION,
    batches,
    cells,
    encoded,
    escaped,
    filled,
    gathered,
    texts,
)
from netexplorer.structure.lives import Lives
from netexplorer.version import __version__
from netexplorer.views.words.sentences import methods_paragraph

_HEAD = """\
<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">
  <meta>
    <creator>netexplorer {version}</creator>
    <description>{description}</description>
  </meta>
  <graph mode="dynamic" defaultedgetype="{direction}" timerepresentation="interval" \
timeformat="{time_format}">
"""
_NODE = """\
      <node id="{id}" label="{label}" start="{start}" end="{end}">
        <attvalues>
{values}\
        </attvalues>
        {colour}
        <viz:position x="{x}" y="{y}" z="0"/>
        <viz:size value="{size}"/>
      </node>
"""
# Gephi takes the spells; a tool that knows none has the whole span.
_EDGE = """\
      <edge id="{id}" source="{source}" target="{target}" weight="{weight}" \
start="{start}" end="{end}">
        <attvalues>
{values}\
        </attvalues>
        <spells>
{spells}\
        </spells>
        {colour}
      </edge>
"""
_ATTRIBUTE = '      <attribute id="{id}" title="{title}" type="{type}"/>\n'
_VALUE = '          <attvalue for="{key}" value="{value}"/>\n'
_SPELL = '          <spell start="{start}" end="{end}"/>\n'
_COLOUR = '<viz:color r="{r}" g="{g}" b="{b}"/>'
_OWN_OF_NODES = ["id", "label"]
_OWN_OF_EDGES = ["source", "target", "weight"]


def to_gexf(published: Publication) -> Iterator[bytes]:
    found, activity = published.found, published.found.activity
    nodes, edges = GraphTables.of(published)
    looks, numbers = GraphLooks(published), count()
    # Gephi Lite shows an attribute's title only if its id is a number.
    node_attributes, edge_attributes = (
        {str(next(numbers)): column for column in column_types(table).items()}
        for table in (nodes.drop(columns=_OWN_OF_NODES), edges.drop(columns=_OWN_OF_EDGES))
    )
    time_format, unit = _time_format(activity.calendar)
    spells = f"An edge's spells are the periods in which it was active, in {unit}."
    head = _HEAD.format(
        version=__version__,
        description=escaped(f"{methods_paragraph(found)} {spells}"),
        direction="directed" if activity.directed else "undirected",
        time_format=time_format,
    )
    declared = _declared("node", node_attributes) + _declared("edge", edge_attributes)
    yield f'{DECLARATION}{head}{declared}    <nodes count="{len(nodes)}">\n'.encode()
    yield from _nodes(activity, found.found, nodes, looks.nodes, list(node_attributes))
    yield f'    </nodes>\n    <edges count="{len(edges)}">\n'.encode()
    yield from _edges(activity, edges, looks.edge_colours, list(edge_attributes))
    yield b"    </edges>\n  </graph>\n</gexf>\n"


def _declared(kind: str, attributes: dict[str, tuple[str, str]]) -> str:
    lines = "".join(
        _ATTRIBUTE.format(id=key, title=escaped(title), type=type_)
        for key, (title, type_) in attributes.items()
    )
    return f'    <attributes class="{kind}" mode="static">\n{lines}    </attributes>\n'


def _nodes(
    activity: Activity, pairs: Ints, table: pd.DataFrame, looks: pd.DataFrame, keys: list[str]
) -> Iterator[bytes]:
    first, last = _node_lives(activity, pairs)
    for rows in batches(table):
        nodes, drawn = rows.index.to_numpy(), looks.loc[rows.index]
        elements = filled(
            _NODE,
            **{name: texts(rows[name]) for name in _OWN_OF_NODES},
            **_intervals(activity.calendar, first[nodes], last[nodes]),
            **{name: texts(drawn[name]) for name in ("x", "y", "size")},
            values=cells(rows.drop(columns=_OWN_OF_NODES), _VALUE, keys),
            colour=_colours(drawn["color"]),
        )
        yield encoded(elements)


def _edges(
    activity: Activity, table: pd.DataFrame, colours: pd.Series, keys: list[str]
) -> Iterator[bytes]:
    for rows in batches(table):
        lives = Lives(activity, rows.index.to_numpy())
        place, first, after = lives.runs()
        spells = filled(_SPELL, **_intervals(activity.calendar, first, after - 1))
        elements = filled(
            _EDGE,
            id=texts(table.index.get_indexer(rows.index)),
            **{name: texts(rows[name]) for name in _OWN_OF_EDGES},
            **_intervals(activity.calendar, lives.first, lives.last),
            values=cells(rows.drop(columns=_OWN_OF_EDGES), _VALUE, keys),
            spells=gathered(spells, place, len(rows)),
            colour=_colours(colours.loc[rows.index]),
        )
        yield encoded(elements)


def _colours(colours: pd.Series) -> pa.Array:
    red, green, blue = np.frombuffer(b"".join(map(channels, colours)), np.uint8).reshape(-1, 3).T
    return filled(_COLOUR, r=texts(red), g=texts(green), b=texts(blue))


def _time_format(calendar: Calendar) -> tuple[str, str]:
    """GEXF's name for it, and ours. networkx cannot read GEXF's dateTime, so times of day are
    given as the number by which Gephi itself holds them."""
    if calendar.clock != "dates":
        return "double", "steps" if calendar.clock == "steps" else "seconds from the start"
    if calendar.period.unit == "month" or calendar.period.size % DAY == 0:
        return "date", "dates"
    return "double", "milliseconds since 1970-01-01 00:00 UTC"


def _intervals(calendar: Calendar, first: Ints, last: Ints) -> dict[str, pa.Array]:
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
    return {"start": texts(start), "end": texts(end)}


def _node_lives(activity: Activity, pairs: Ints) -> tuple[Ints, Ints]:
    """A node lasts from the first contact on any of its edges to the last."""
    first, lives = np.full(len(activity.nodes), activity.n_periods), Lives(activity, pairs)
    last = np.zeros_like(first)
    for ends in (activity.source[pairs], activity.target[pairs]):
        np.minimum.at(first, ends, lives.first)
        np.maximum.at(last, ends, lives.last)
    return first, last
