"""The nodes and edges of a graph file, as two tables. GraphML and GEXF share them."""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from netexplorer.export.publication import Publication
from netexplorer.export.xmltext import xml_text

# Node attributes that we, networkx or Gephi give a meaning of their own.
_RESERVED = {
    "id", "label", "community", "group_name", "x", "y", "z", "size", "color", "r", "g", "b",
    "viz", "start", "end", "pid", "parents", "spells", "slices", "key", "timeset",
}  # fmt: skip
_TYPES = {"b": "boolean", "i": "long", "u": "long", "f": "double"}


class GraphTables(NamedTuple):
    """Both are indexed as the picture is: by the Activity's nodes, and by its pairs."""

    nodes: pd.DataFrame  # id, label, then the attributes
    edges: pd.DataFrame  # source, target, weight, then the attributes

    @classmethod
    def of(cls, published: Publication, spelled: Callable[[str], str] = xml_text) -> "GraphTables":
        """`spelled` makes the name of a user's column fit the format."""
        found = published.found
        nodes, activity = _nodes(published, spelled), found.activity
        edges = found.edges.set_axis(found.found).dropna(axis=1, how="all")
        weights = activity.amounts.of_pair if activity.has_amounts else activity.messages
        ends = {
            "source": nodes["id"].loc[activity.source[found.found]].to_numpy(),
            "target": nodes["id"].loc[activity.target[found.found]].to_numpy(),
            "weight": weights[found.found].astype(float),
        }
        rest = edges.drop(columns=["source", "target"], errors="ignore")
        return cls(nodes, pd.concat([pd.DataFrame(ends, index=edges.index), rest], axis=1))


def _nodes(published: Publication, spelled: Callable[[str], str]) -> pd.DataFrame:
    nodes, people = published.found.network.nodes, published.found.activity.people
    figures = published.figures.iloc[nodes]
    names = figures["name"].tolist()
    theirs = people.attributes.reindex(names, fill_value="").set_axis(nodes)
    titles = (spelled(f"node_{key}" if key.lower() in _RESERVED else key) for key in theirs)
    theirs.columns = _distinct(list(titles), "_")
    # A column of the user's keeps its name, and ours gives way.
    taken = {column.lower(): f"network_{column.lower()}" for column in theirs}
    ours = figures.drop(columns="name").dropna(axis=1).rename(columns=taken)
    ours["community"] = published.found.network.communities
    ours["group_name"] = published.groups["group_name"].to_numpy()[ours["community"] - 1]
    ours.insert(0, "id", _ids(names))
    ours.insert(1, "label", [people.stated_labels.get(name, name) for name in names])
    table = pd.concat([ours, theirs], axis=1)
    return table.set_axis(_distinct(list(table), "_"), axis=1)


def _ids(names: list[str]) -> list[str]:
    """A name that XML can hold is its own id, and no other is spelled the same."""
    fitting = {name for name in names if xml_text(name) == name}
    others = [name for name in names if name not in fitting]
    spellings = _distinct([*fitting, *map(xml_text, others)], "'")[len(fitting) :]
    ids = dict(zip(others, spellings, strict=True))
    return [ids.get(name, name) for name in names]


def _distinct(texts: list[str], mark: str) -> list[str]:
    kept: dict[str, None] = {}
    for text in texts:
        while text in kept:
            text += mark
        kept[text] = None
    return list(kept)


def column_types(table: pd.DataFrame) -> dict[str, str]:
    """In the words that both formats use."""
    return {str(name): _TYPES.get(kind.kind, "string") for name, kind in table.dtypes.items()}
