"""Between what the user made of a log and a project's View."""

from dataclasses import asdict
from typing import cast

import pandas as pd

from netexplorer.project.manifest import SavedFilters, SavedNodeTable, View
from netexplorer.reading.nodetable import NodeTable
from netexplorer.structure.group_names import ChosenGroup, GroupNames
from netexplorer.structure.reciprocity import KINDS
from netexplorer.ui.state.annotations import Annotations, Arrangement, Filters, Places
from netexplorer.views.picture.style import BY_COLUMN, EDGE_COLOURS, LABELS, NODE_SIZES, Appearance


def view_of(annotations: Annotations, appearance: Appearance, table: NodeTable | None) -> View:
    arranged = annotations.arrangements
    return View(
        appearance=asdict(appearance),
        node_table=_table_record(table) if table else None,
        group_names=annotations.group_names.records(),
        positions={page: {**each.laid_out, **each.dragged} for page, each in arranged.items()},
        dragged={page: dict(places) for page, places in annotations.dragged.items()},
        filters=_filters_record(annotations.filters),
    )


def annotations_of(view: View) -> Annotations:
    arrangements = {
        page: Arrangement(
            _points(view.positions.get(page, {})), _points(view.dragged.get(page, {}))
        )
        for page in view.positions | view.dragged
    }
    group_names = GroupNames.from_records(view.group_names)
    return Annotations(_filters(view.filters or {}), group_names, arrangements)


def node_table_of(view: View) -> NodeTable | None:
    if not (table := view.node_table):
        return None
    attributes = pd.DataFrame(table["attributes"], dtype="str").fillna("")
    if attributes.columns.empty:
        attributes = pd.DataFrame(index=pd.Index(table["labels"], dtype="str"))
    return NodeTable(table["name"], table["labels"], attributes)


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


def _table_record(table: NodeTable) -> SavedNodeTable:
    return {"name": table.name, "labels": table.labels, "attributes": table.attributes.to_dict()}


def _filters_record(filters: Filters) -> SavedFilters:
    group = filters.group.record() if filters.group else None
    return cast(SavedFilters, vars(filters) | {"group": group})


def _filters(record: SavedFilters) -> Filters:
    first, periods, messages = (
        least if least and least > 0 else None
        for least in (record.get("first"), record.get("active_periods"), record.get("messages"))
    )
    replies, group = record.get("replies"), record.get("group")
    chosen = ChosenGroup.from_record(group) if group else None
    return Filters(first, periods, messages, replies if replies in KINDS else None, chosen)


def _points(places: Places) -> Places:
    return {name: (float(x), float(y)) for name, (x, y) in places.items()}
