"""People: who matters, any one person, and the groups."""

import streamlit as st

from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.follow import selection_bar
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.tabs import kept_tabs
from netexplorer.ui.controls.text import say
from netexplorer.ui.frame import current_workspace
from netexplorer.ui.people.everyone import show_leaders, show_people
from netexplorer.ui.people.groups import show_groups
from netexplorer.ui.people.profile import show_profile
from netexplorer.ui.state.picks import Selection
from netexplorer.ui.state.views import PEOPLE_TABS, PROFILE
from netexplorer.views.words.roster import DESCRIPTION, Roster

workspace = current_workspace()
dataset = require_dataset(workspace)
found, view = dataset.result(workspace.settings), dataset.people_view
roster = dataset.latest("roster", found, lambda: Roster(found))

has_arrived = "people-tabs" not in st.session_state  # Streamlit drops it on another page
if has_arrived and dataset.selection not in (view.seen, Selection()):
    view.tab = PROFILE
view.seen = dataset.selection

everyone, profile, groups = kept_tabs(PEOPLE_TABS, view, "people-tabs")
if profile.open:
    with profile:
        show_profile(dataset, roster)
if groups.open:
    with groups:
        show_groups(workspace, dataset, roster)
with everyone:  # also while hidden, so that its table is still sorted after a look at a profile
    say(roster.answer(), "lead")
    show_leaders(dataset, roster)
    say("Click a name for their profile, or a heading to sort.", "faint")
    show_people(dataset, roster, roster.ranking, "everyone")
    download_csv(
        workspace, "Download everyone (CSV)", "nodes.csv", lambda: roster.table_with_volumes
    )
say(f"A tie joins two people who have an edge in either direction. {DESCRIPTION}", "faint")
selection_bar(dataset, "people")
