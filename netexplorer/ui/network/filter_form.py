"""The controls that narrow the Network page to a part of the edges."""

from functools import partial

import streamlit as st

from netexplorer.inference.discovery import Discovery
from netexplorer.structure.group_names import ChosenGroup
from netexplorer.structure.reciprocity import KINDS
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import number, renewed
from netexplorer.ui.state.annotations import Filters
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.style import Style, groups_by

_GROUPS_LISTED = 200


def filter_form(workspace: Workspace, dataset: Dataset, found: Discovery) -> None:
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
    group = _group(dataset, found, workspace.style)
    replies = replies if replies in KINDS else None
    chosen = Filters(first, periods, messages, replies, group)
    if chosen != filters:
        workspace.annotate("the change of filter", filters=chosen)
        st.rerun()
    say("Filters change the view, never what was discovered.", "faint")


def _group(dataset: Dataset, found: Discovery, style: Style) -> ChosenGroup | None:
    """Offers the groups that colour the nodes, or those of which one is already chosen."""
    before = dataset.filters.group
    groups = groups_by(found.network, before.attribute) if before else style.groups(found.network)
    names = ["Any", *dataset.group_names.of(groups)]
    shown = before.number_among(groups) if before else 0
    listed = [*range(min(len(names), max(_GROUPS_LISTED, shown or 0) + 1))]
    if shown is None:
        shown = len(names)
        names, listed = [*names, "A group that these settings do not find"], [*listed, shown]
    # Streamlit tells options apart by their text.
    is_repeated = len(set(names)) < len(names)
    group = renewed(
        st.selectbox,
        "Inside one group",
        shown,
        key="inside",
        options=listed,
        format_func=lambda at: f"{names[at]} ({at})" if is_repeated and at else names[at],
        help="The groups are those that colour the nodes.",
    )
    if group == shown:
        return before
    return ChosenGroup.of(groups, group) if group else None
