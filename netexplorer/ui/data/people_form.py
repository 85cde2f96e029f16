"""One person, one node: merging names, leaving some out, and joining people into groups."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.typing import UploadedFile

from netexplorer.activity import Activity
from netexplorer.errors import NetExplorerError
from netexplorer.groupings import DOMAIN
from netexplorer.people import People
from netexplorer.reading.nodetable import NodeTable, read_aliases
from netexplorer.reading.options import Rows
from netexplorer.reading.values.people import as_pattern
from netexplorer.reading.values.phones import regions
from netexplorer.ui.controls.downloads import download_csv
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, upload_menu
from netexplorer.ui.data.fields import Fields
from netexplorer.ui.state.workspace import Workspace
from netexplorer.words import counted

_NAMES_LISTED = 5_000
_SUGGESTIONS_SHOWN = 8
_SPELLINGS_SHOWN = 3


def people_form(fields: Fields, workspace: Workspace, activity: Activity | None) -> None:
    """`activity` is the log's last good reading, if it has had one."""
    report = activity.report if activity else None
    suggested = report.likely_aliases if report else ()
    is_by_person = activity is not None and not fields.options.group_by
    people = activity.people if activity and is_by_person else People(np.empty(0, dtype=object))
    with st.expander("Merge, leave out or group people", key="people-options"):
        merging, others = st.columns([3, 2], gap="medium")
        with merging:
            _suggestions(fields, suggested)
            _merge_by_hand(fields, people)
            _aliases(fields, workspace)
        with others:
            _exclude(fields, people)
            _group_by(fields, activity, workspace.work.node_table)
            fields.choice(
                "Phone numbers are dialled in",
                "phone_region",
                {None: "Leave them as written"} | {code: code for code in sorted(regions())},
                help="With GB, +44 7700…, 0044 7700… and 07700… are one node.",
            )
            fields.switch("Merge names that differ only in case", "merge_case")


def _merged(aliases: Rows, *people: Sequence[str]) -> Rows:
    """Each person is called by the first of their names."""
    return (*aliases, *((name, names[0]) for names in people for name in names[1:]))


def _suggestions(fields: Fields, suggested: Sequence[Sequence[str]]) -> None:
    if not suggested:
        return
    people = [sorted(names, key=lambda name: ("@" in name, len(name))) for names in suggested]
    say("Each line may be one person. Nothing is merged until you say so.", "faint")
    for at, names in enumerate(people[:_SUGGESTIONS_SHOWN]):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            if st.button("Merge", key=f"merge-{at}"):
                fields.changes["aliases"] = _merged(fields.options.aliases, names)
            say("  ·  ".join(names))
    if unseen := people[_SUGGESTIONS_SHOWN:]:
        say(f"{counted(len(unseen), 'more line')} will follow as these are merged.", "faint")


def _picking(
    people: People, key: str, chosen: Sequence[str] = (), spelled: Callable[[str], str] = str
) -> dict[str, Any]:
    """For a list of people. What is typed into it gives way to the one person whom it fits."""
    listed = (people[node] for node in range(len(people))[:_NAMES_LISTED])
    titles = {
        spelled(each.id): " · ".join(map(spelled, each.names[:_SPELLINGS_SHOWN])) for each in listed
    }
    titles = {name: name for name in chosen} | titles

    def meant(typed: str) -> str:
        is_settled = typed in titles or "*" in typed or "?" in typed
        if is_settled or len(nodes := people.find(typed)) != 1:
            return typed
        return spelled(people.ids[nodes[0]])

    def look_up() -> None:
        st.session_state[key] = list(dict.fromkeys(map(meant, st.session_state[key])))

    return {
        "key": key,
        "options": list(titles),
        "format_func": lambda name: titles.get(name, name),
        "on_change": look_up,
        "accept_new_options": True,
        "select_all": False,
    }


def _merge_by_hand(fields: Fields, people: People) -> None:
    aliases = fields.options.aliases
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        chosen = st.multiselect(
            "Names of one person",
            placeholder="Pick two or more; the first is kept",
            **_picking(people, f"merge-names-{len(aliases)}"),  # empty again after a merge
        )
        if st.button("Merge these", disabled=len(chosen) < 2):
            fields.changes["aliases"] = _merged(aliases, chosen)


def _aliases(fields: Fields, workspace: Workspace) -> None:
    aliases = fields.options.aliases

    def take(files: list[UploadedFile]) -> None:
        try:
            workspace.change_reading(aliases=(*aliases, *read_aliases(files[0])))
        except NetExplorerError as error:
            workspace.notes.append((str(error), True))

    table = pd.DataFrame(aliases, columns=["name", "person"], dtype="str")
    picked: list[int] = []
    if aliases:
        picked = st.dataframe(
            table,
            hide_index=True,
            height=min(35 * len(table) + 38, 215),
            on_select="rerun",
            key=f"merged-{len(aliases)}",
        )["selection"]["rows"]
    with st.container(horizontal=True):
        upload_menu(
            "Upload aliases", "A table with the columns name and person", take, key="aliases"
        )
        if aliases:
            download_csv(workspace, "Download aliases", "aliases.csv", lambda: table)
            if st.button("Part the ticked names", disabled=not picked):
                kept = (row for at, row in enumerate(aliases) if at not in picked)
                fields.changes["aliases"] = tuple(kept)


def _exclude(fields: Fields, people: People) -> None:
    shown = list(fields.options.exclude)
    chosen = bound(
        st.multiselect,
        "Leave out",
        shown,
        placeholder="Pick names, or type one such as noreply*",
        **_picking(people, "read-exclude", shown, as_pattern),
        help="Messages from and to them are skipped. * stands for any part of a name.",
    )
    fields.note("exclude", tuple(shown), tuple(chosen))


def _group_by(fields: Fields, activity: Activity | None, table: NodeTable | None) -> None:
    own = list(activity.report.attributes) if activity and activity.report else []
    uploaded = [name for name in table.attributes if name not in own] if table else []
    groupings = {None: "Each person", DOMAIN: "Each mail domain"}
    fields.choice(
        "One node for",
        "group_by",
        groupings | {name: f"Each value of {name}" for name in [*own, *uploaded]},
        help="Attributes come from the log's own columns, or from a node table, which is "
        "uploaded below.",
    )
    if table and (wanted := fields.changes.get("group_by", "")) in uploaded:
        fields.changes["node_table"] = table.rows(wanted)
