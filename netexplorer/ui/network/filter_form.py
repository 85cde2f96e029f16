"""The controls that narrow the Network page to a part of the edges."""

from functools import partial

import streamlit as st

from netexplorer.inference.discovery import Discovery
from netexplorer.structure.reciprocity import KINDS
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import number, renewed
from netexplorer.ui.state.dataset import Dataset, Filters
from netexplorer.views.picture.style import Style, groups_by

_GROUPS_LISTED = 200


def filter_form(dataset: Dataset, found: Discovery, style: Style) -> None:
    filters, replies = dataset.filters, None
    field = partial(number, step=1, min_value=1, placeholder="Any")
    first = field("At most this many edges, strongest first", filters.first, key="first")
    periods = field(
        "At least this many active periods", filters.active_periods, key="least-periods"
    )
    messages = field("At least this many messages", filters.messages, key="least-messages")
    if dataset.activity.directed:
        replies = renewed(
            st.selectbox,
            "Replies",
            filters.replies or "any",
            key="replies",
            options=("any", *KINDS),
            format_func=str.capitalize,
            help="Both discovered: each direction is an edge. Answered: some message came back.",
        )
    group_by, group = _group(dataset, found, style)
    replies = replies if replies in KINDS else None
    dataset.filters = Filters(first, periods, messages, replies, group, group_by)
    say("Filters change the view, never what was discovered.", "faint")


def _group(dataset: Dataset, found: Discovery, style: Style) -> tuple[str | None, int | None]:
    """Offers the groups that colour the nodes, or those of which one is already chosen."""
    filters = dataset.filters
    if filters.group:
        groups = groups_by(found.network, filters.group_by)
    else:
        groups = style.groups(found.network)
    names = ["Any", *dataset.group_names.of(groups)]
    chosen = filters.group if filters.group and filters.group < len(names) else 0
    # Streamlit tells options apart by their text.
    repeated = len(set(names)) < len(names)
    group = renewed(
        st.selectbox,
        "Inside one group",
        chosen,
        key="inside",
        options=range(min(len(names), max(_GROUPS_LISTED, chosen) + 1)),
        format_func=lambda at: names[at] + f" ({at})" * (repeated and at > 0),
        help="The groups are those that colour the nodes.",
    )
    return (groups.attribute, group) if group else (None, None)
