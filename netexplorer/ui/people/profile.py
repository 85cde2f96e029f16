"""One person: their ties by strength, their nearest misses, and their activity over time."""

import numpy as np
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.names import abridged
from netexplorer.structure.lives import Lives
from netexplorer.structure.people import pairs_of
from netexplorer.ui.controls.follow import open_profile
from netexplorer.ui.controls.text import as_label, say
from netexplorer.ui.controls.tie_table import tie_table
from netexplorer.ui.state.dataset import Dataset
from netexplorer.views.charts.people import contacts_chart
from netexplorer.views.words.holding import Holding
from netexplorer.views.words.roster import Roster, people
from netexplorer.views.words.sentences import isolated, why
from netexplorer.views.words.ties import by_strength, contact_table, life_table

_MATCHES_OFFERED = 8
_MISSES = 5
_UNLISTED = ["first_seen", "stopping_time", "silent_periods"]


def show_profile(dataset: Dataset, roster: Roster) -> None:
    """Of the chosen person; else of the chosen edge's sender; else of the best connected."""
    found, activity, selection = roster.found, dataset.activity, dataset.selection
    node = selection.node
    if node is None:
        node = int(activity.source[selection.edges[0]] if selection.edges else roster.ranking[0])
    with st.container(horizontal=True, vertical_alignment="center"):
        say(roster.people.labels[node], "title")
        typed = _search_field(dataset, roster)
    _show_matches(dataset, roster, typed)

    pairs = pairs_of(activity, node, np.arange(activity.n_pairs))
    edges = pairs_of(activity, node, by_strength(found))
    with st.container(gap="xsmall"):
        say(roster.portrait(node, edges), "lead")
        say(" · ".join(roster.standing(node, dataset.group_names.of(roster.groups))), "faint")
    with st.container(key="contacts"):
        st.vega_lite_chart(**contacts_chart(found, pairs), width="stretch")
    if len(edges):
        holding = Holding.of(found, edges)
        table = life_table(found, Lives(activity, edges)).drop(columns=_UNLISTED)
        say("Ties, strongest first", "subtitle")
        if holding.sentence:
            say(holding.sentence, "faint")
        tie_table(dataset, found, edges, table, "ties", holding)
        _explain(dataset, roster, node, edges)

    missed = pairs[~found.is_found[pairs]]
    misses = roster.nearest_misses(pairs, _MISSES)
    # A pair that was chosen on another page is listed, however far it missed.
    also = np.setdiff1d(np.intersect1d(missed, selection.edges[:1]), misses)
    if len(misses := np.append(misses, also).astype(int)):
        say("Nearest misses", "subtitle")
        say("Their pairs that came closest to being edges. Click one to see why.", "faint")
        tie_table(dataset, found, misses, contact_table(found, misses), "misses")
        _explain(dataset, roster, node, misses)


def _search_field(dataset: Dataset, roster: Roster) -> str:
    """Opens the profile of the one who is meant, and otherwise returns what was typed."""
    key, label = f"person-{dataset.token}", "Find anyone in the log"

    def look_up() -> None:
        typed = st.session_state[key].strip()
        if typed and len(matches := roster.people.find(typed, roster.ranking)) == 1:
            open_profile(dataset, int(matches[0]))
            st.session_state[key] = ""

    return st.text_input(
        label,
        key=key,
        on_change=look_up,
        placeholder=label,
        label_visibility="collapsed",
        width=260,
    ).strip()


def _show_matches(dataset: Dataset, roster: Roster, typed: str) -> None:
    if not typed:
        return
    matches = roster.people.find(typed, roster.ranking)
    if not len(matches):
        say(f"Nobody in the log has “{isolated(typed)}” in their name.", "info")
        return

    def choose(node: int) -> None:
        open_profile(dataset, node)
        st.session_state[f"person-{dataset.token}"] = ""

    more = " These fit best." * (len(matches) > _MATCHES_OFFERED)
    say(f"“{isolated(typed)}” matches {people(len(matches))}.{more}", "info")
    with st.container(horizontal=True, gap="xsmall"):
        for node in matches[:_MATCHES_OFFERED].tolist():
            names = " · ".join(roster.people[node].names[:2])
            st.button(as_label(names), key=f"match-{node}", on_click=choose, args=(node,))


def _explain(dataset: Dataset, roster: Roster, node: int, listed: Ints) -> None:
    """Why the chosen one of these pairs is an edge or is not, and a way on to its other end."""
    activity = dataset.activity
    for pair in np.intersect1d(listed, dataset.selection.edges[:1]).tolist():
        other = int(activity.source[pair] + activity.target[pair] - node)
        with st.container(horizontal=True, vertical_alignment="center"):
            say(why(roster.found, pair))
            label = as_label(abridged(roster.people.labels[other], 30))
            st.button(f"Go to {label}", on_click=open_profile, args=(dataset, other))
