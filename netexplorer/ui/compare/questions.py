"""Any two questions side by side: the ties that only one of them finds, and those that both do."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.comparison import TwoQuestions
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.ui.compare import panels
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.network import evidence_panel
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.draft import Level, Origin
from netexplorer.ui.state.suggestions import explored_under
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.words import differences, sentences
from netexplorer.views.words.levels import level_steps
from netexplorer.words import counted

_ALL = "all"
_SIDES = ("First", "Second")


def compare_questions(workspace: Workspace, dataset: Dataset) -> None:
    results = []
    for side, column in enumerate(st.columns(2, gap="small")):
        with column, st.container(gap="xsmall"):
            results.append(_side(workspace, dataset, side))
    settings = tuple(found.settings for found in results)
    comparison = dataset.latest("questions", settings, lambda: TwoQuestions(tuple(results)))
    with st.container(horizontal=True, gap="medium"):
        for kind, meaning in differences.kind_meanings(comparison).items():
            ties = (comparison.found_by == kind).sum()
            st.metric(kind.capitalize(), f"{ties:,}", help=meaning, width="content")
    if not len(comparison.pairs):
        say("Neither question gives an edge at these levels.", "warning")
        return
    panels.show_pictures(workspace, dataset, comparison)
    listed, evidence = partial(_ties_of_a_kind, comparison), partial(_show_evidence, comparison)
    panels.show_details(workspace, dataset, comparison, listed, evidence)
    panels.show_download(workspace, "questions.csv", lambda: comparison.table)


def _side(workspace: Workspace, dataset: Dataset, side: int) -> Discovery:
    shown = workspace.pages.compared_beside(workspace.draft.question)
    question, key = shown[side], f"compared-{side}"
    with st.container(horizontal=True, gap="xsmall"):
        bound(
            st.selectbox,
            f"{_SIDES[side]} question",
            question,
            key=key,
            options=list(QUESTIONS),
            format_func=lambda name: QUESTIONS[name].title,
            on_change=lambda: workspace.pages.compare(shown, side, st.session_state[key]),
        )
        found = dataset.result(explored_under(workspace, question))
        _choose_level(workspace, found, _SIDES[side])
    say(f"{question.capitalize()}: in touch {found.answer.claim}.", "faint")
    if not len(found.found):
        say(" ".join(["No edge.", *found.answer.advice(with_flags=False)[:1]]), "info")
    return found


def _choose_level(workspace: Workspace, found: Discovery, side: str) -> None:
    """It is the question's own, which the sidebar shows too."""
    assert found.exploration is not None
    question = found.settings.chosen_question.id
    edges = {step["level"]: step["edges"] for step in level_steps(found.exploration)}
    # Streamlit knows an option by its text, so other counts need another widget.
    key = f"compared-level-{side}-{question}-{hash(tuple(edges.items()))}"

    def take_level() -> None:
        workspace.draft.levels[question] = Level(st.session_state[key], Origin.DRAGGED)

    bound(
        st.selectbox,
        f"{side} {found.settings.asked.levels.name}",
        found.settings.level,
        key=key,
        options=list(edges),
        format_func=lambda level: f"{level:,.12g}: {counted(edges.get(level, 0), 'edge')}",
        on_change=take_level,
        width=180,
        help="You may change it after looking.",
    )


def _ties_of_a_kind(comparison: TwoQuestions) -> tuple[Ints, pd.DataFrame]:
    meanings = differences.kind_meanings(comparison)
    key = f"kind-of-tie-{'-'.join(comparison.names)}"
    kind = st.pills(
        "List the ties that are", [_ALL, *meanings], default=_ALL, required=True, key=key
    )
    say(
        f"{meanings.get(kind or _ALL, '')} Each picture has its own guarantee. This split has "
        "none, as a pair that is not found may still be a tie.".strip(),
        "faint",
    )
    keep = np.asarray(comparison.found_by == kind) | (kind == _ALL)
    return comparison.pairs[keep], comparison.table.rename(columns={"kind": "found_by"})[keep]


def _show_evidence(comparison: TwoQuestions, shown: list[int]) -> None:
    if len(shown) == 1:
        panels.show_verdicts(comparison, shown[0])
    names = comparison.names
    key = f"evidence-for-{'-'.join(names)}"
    name = st.pills("The evidence for", names, default=names[-1], required=True, key=key)
    found = comparison.results[names.index(name or names[-1])]
    evidence_panel.show_chart(found, shown)
    if len(shown) == 1:
        say(f"{sentences.why(found, shown[0])} {found.answer.facts(shown[0])}".strip())
