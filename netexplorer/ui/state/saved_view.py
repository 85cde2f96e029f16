"""Between what the user made of a data set and a project's View, which knows nodes by name."""

from dataclasses import asdict

import pandas as pd

from netexplorer.activity import Activity
from netexplorer.project.manifest import View
from netexplorer.reading.nodetable import NodeTable
from netexplorer.structure.groups import GroupNames
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.picture.layout import Positions
from netexplorer.views.picture.style import BY_COLUMN, EDGE_COLOURS, LABELS, NODE_SIZES, Appearance

Places = dict[str, dict[str, tuple[float, float]]]


def view_of(dataset: Dataset, appearance: Appearance, names_key: str) -> View:
    table = dataset.node_table
    return View(
        asdict(appearance),
        {"name": table.name, "labels": table.labels, "attributes": table.attributes.to_dict()}
        if table
        else None,
        dataset.group_names.records(),
        _by_name(dataset.positions, dataset.activity),
        _by_name(dataset.dragged, dataset.activity),
        names_key,
        dataset.source.credit if dataset.source else "",
    )


def restore(view: View, dataset: Dataset) -> None:
    dataset.node_table = None
    if table := view.node_table:
        attributes = pd.DataFrame(table["attributes"], dtype="str").fillna("")
        if attributes.columns.empty:
            attributes = pd.DataFrame(index=pd.Index(table["labels"], dtype="str"))
        dataset.node_table = NodeTable(table["name"], table["labels"], attributes)
    dataset.group_names = GroupNames.from_records(view.group_names)
    dataset.positions = _by_node(view.positions, dataset.activity)
    dataset.dragged = _by_node(view.dragged, dataset.activity)


def keep_arrangement(earlier: Dataset, dataset: Dataset) -> None:
    """Pictures arranged by hand outlive a new reading of the log. The others are laid out anew."""
    dataset.dragged = _by_node(_by_name(earlier.dragged, earlier.activity), dataset.activity)
    arranged = {page: at for page, at in earlier.positions.items() if dataset.dragged.get(page)}
    dataset.positions = _by_node(_by_name(arranged, earlier.activity), dataset.activity)


def appearance_of(view: View) -> Appearance:
    """A choice that this release does not know gives way to the default."""
    colour = view.appearance.get("colour_nodes", "")
    known = {
        "size_nodes": [*NODE_SIZES],
        "colour_nodes": [colour if colour.startswith(BY_COLUMN) else "none"],
        "colour_edges": [*EDGE_COLOURS],
        "labels": [*LABELS],
    }
    return Appearance(**{k: v for k, v in view.appearance.items() if v in known.get(k, ())})


def _by_name(pages: dict[str, Positions], activity: Activity) -> Places:
    return {
        page: {activity.nodes[node]: (float(x), float(y)) for node, (x, y) in list(places.items())}
        for page, places in list(pages.items())
    }


def _by_node(pages: Places, activity: Activity) -> dict[str, Positions]:
    return {
        page: {
            node: (float(x), float(y))
            for name, (x, y) in places.items()
            if (node := activity.find_node(name)) is not None
        }
        for page, places in pages.items()
    }
