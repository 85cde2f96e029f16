"""Looking up any pair by its two names, discovered or not."""

from itertools import takewhile

import streamlit as st

from netexplorer.activity import Activity
from netexplorer.ui.controls.text import say
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.picks import Selection
from netexplorer.views.words.sentences import isolated, person_name

_NAMES_LISTED = 5_000
_MATCHES_NAMED = 5


def lookup_form(dataset: Dataset) -> None:
    activity, keys = dataset.activity, [f"lookup-{end}-{dataset.token}" for end in (0, 1)]

    def typed() -> list[str]:
        return [(st.session_state.get(key) or "").strip() for key in keys]

    def meant() -> list[int]:
        """The nodes of the names so far that leave no doubt."""
        found = map(activity.people.find, typed())
        return [int(nodes[0]) for nodes in takewhile(lambda nodes: len(nodes) == 1, found)]

    def look_up() -> None:
        if (pair := _pair(activity, meant())) is not None:
            dataset.selection = Selection((pair,))

    if _pair(activity, meant()) not in (None, *dataset.selection.edges):
        st.session_state[keys[1]] = None  # something else has been chosen since
    ends = meant()
    offered = activity.people.labels[:_NAMES_LISTED].tolist(), _partners(activity, ends[:1])
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom", width=440):
        for key, label, options in zip(keys, ("From", "To"), offered, strict=True):
            st.selectbox(
                label,
                options,
                None,
                key=key,
                on_change=look_up,
                placeholder="Type a name",
                accept_new_options=True,
            )
    if doubt := next(filter(None, (_doubt(activity, name) for name in typed() if name)), None):
        say(doubt, "info")
    elif len(ends) == 2 and _pair(activity, ends) is None:
        first, second = (person_name(activity, node) for node in ends)
        say(f"The pair {first}, {second} was never active, so it has no evidence.", "info")


def _pair(activity: Activity, ends: list[int]) -> int | None:
    return activity.find_pair(*activity.nodes[ends]) if len(ends) == 2 else None


def _doubt(activity: Activity, typed: str) -> str | None:
    nodes = activity.people.find(typed)
    if not len(nodes):
        return f"Nobody in the log is called {isolated(typed)}. Check the spelling."
    names = "; ".join(person_name(activity, node) for node in nodes[:_MATCHES_NAMED])
    several = f"{isolated(typed)} fits {len(nodes):,} people, such as {names}. Type more of it."
    return several if len(nodes) > 1 else None


def _partners(activity: Activity, first: list[int]) -> list[str]:
    """Everyone, with those whom the first was in touch with ahead. Others can still be typed."""
    if not first:
        return []
    partners = {*activity.target[activity.source == first[0]].tolist()}
    if not activity.directed:
        partners.update(activity.source[activity.target == first[0]].tolist())
    listed = dict.fromkeys([*sorted(partners), *range(len(activity.nodes))[:_NAMES_LISTED]])
    return list(activity.people.labels[list(listed)[:_NAMES_LISTED]])
