"""The two baselines side by side: ties that are only frequent, only preferred, or both."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.errors import NetExplorerError
from netexplorer.inference.comparison import BaselineComparison
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.preferred import PREFERRED
from netexplorer.inference.settings import Settings
from netexplorer.ui.compare import panels
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.network import evidence_panel
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import OPENING, Level, Origin
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words import differences
from netexplorer.words import counted

_ALL = "all"


def explored_under(workspace: Workspace, question: Question) -> Settings:
    """While the sidebar has a bad value, the last valid settings stand in, as on every page."""
    try:
        return workspace.explored_under(question.id)
    except NetExplorerError:
        return workspace.settings.changed(**question.asked_with, **OPENING)


def compare_baselines(workspace: Workspace, dataset: Dataset) -> None:
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
            counts = st.container(horizontal=True, gap="medium", width="content")
            _choose_other_level(workspace, dataset)
        settings = tuple(explored_under(workspace, each) for each in (FREQUENT, PREFERRED))
        comparison = dataset.latest(
            "baselines", settings, lambda: BaselineComparison(tuple(map(dataset.result, settings)))
        )
        for kind, meaning in differences.KIND_MEANINGS.items():
            ties = (comparison.found_by == kind).sum()
            counts.metric(kind.capitalize(), f"{ties:,}", help=meaning, width="content")
        say(differences.baselines_in_words(comparison))
        if not len(comparison.results[-1].found):
            say(
                "No pair is shown to be preferred at this ratio. That baseline finds little in "
                "small, dense logs, where chance alone brings most people together.",
                "info",
            )
    if not len(comparison.pairs):
        say("Neither baseline gives an edge. The Network page says what to try.", "warning")
        return
    panels.show_pictures(workspace, dataset, comparison)
    listed, evidence = partial(_ties_of_a_kind, comparison), partial(_show_evidence, comparison)
    panels.show_details(workspace, dataset, comparison, listed, evidence)
    panels.show_download(workspace, "baselines.csv", lambda: comparison.table)


def _choose_other_level(workspace: Workspace, dataset: Dataset) -> None:
    """The sidebar sets the level of its own baseline only."""
    other = FREQUENT if workspace.draft.chosen_question is PREFERRED else PREFERRED
    settings = explored_under(workspace, other)
    exploration = dataset.result(settings).exploration
    assert exploration is not None
    edges = dict(zip(exploration.levels, exploration.edge_counts.tolist(), strict=True))
    level = bound(
        st.selectbox,
        "Noise level (π) for frequent" if other is FREQUENT else "Ratio for preferred",
        settings.level,
        key=f"compared-{other.id}",
        options=exploration.levels,
        format_func=lambda each: f"{each:g}: {counted(edges[each], 'edge')}",
        width=200,
        help="The other baseline's level is in the sidebar. You may change both after looking.",
    )
    if level != settings.level:
        workspace.draft.levels[other.id] = Level(level, Origin.DRAGGED)


def _ties_of_a_kind(comparison: BaselineComparison) -> tuple[Ints, pd.DataFrame]:
    kinds = [_ALL, *differences.KIND_MEANINGS]
    kind = st.pills("List the ties that are", kinds, default=_ALL, required=True, key="kind-of-tie")
    say(
        f"{differences.KIND_MEANINGS.get(kind or _ALL, '')} Each picture has Explore's guarantee; "
        "this split has none, as a pair that is not found may still be a tie.".strip(),
        "faint",
    )
    keep = np.asarray(comparison.found_by == kind) | (kind == _ALL)
    return comparison.pairs[keep], comparison.table.rename(columns={"kind": "found_by"})[keep]


def _show_evidence(comparison: BaselineComparison, shown: list[int]) -> None:
    preferred = comparison.results[-1]
    if len(shown) == 1:
        panels.show_verdicts(comparison, shown[0])
        if against := preferred.answer.facts(shown[0]):
            say(against)
    say("The evidence of preference:", "faint")
    evidence_panel.show_chart(preferred, shown)
