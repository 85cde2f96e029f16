"""BH, BY and e-BH beside the sidebar's own choice."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from netexplorer.arrays import Ints
from netexplorer.inference.comparison import Comparison, sweep, sweep_steps
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.settings import Settings
from netexplorer.ui.compare import panels
from netexplorer.ui.controls.text import say
from netexplorer.ui.network import evidence_panel
from netexplorer.ui.state.dataset import Dataset
from netexplorer.ui.state.suggestions import explored_under
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.picture.comparisons import overlap_chart, sweep_chart
from netexplorer.views.words import differences, sentences
from netexplorer.words import counted


def compare_procedures(workspace: Workspace, dataset: Dataset) -> None:
    own = workspace.settings
    fixed_rate = None if own.asked.levels is RATES else explored_under(workspace, FREQUENT.id)
    comparison = dataset.latest(
        "comparison", (own, fixed_rate), lambda: Comparison.of(own, dataset.result, fixed_rate)
    )
    with st.container(gap="xsmall"):
        _show_counts(comparison, own)
        if len(comparison.pairs):
            say(differences.why_procedures_differ(comparison))
        if caution := _caution(workspace, comparison):
            say(caution, "faint")
    if not len(comparison.pairs):
        say("No procedure found an edge. The Network page says why, and what to try.", "warning")
        _show_curves(dataset, comparison)
        return
    panels.show_pictures(workspace, dataset, comparison)
    listed, evidence = partial(_disagreements, comparison), partial(_show_evidence, comparison)
    panels.show_details(workspace, dataset, comparison, listed, evidence)
    panels.show_download(workspace, "comparison.csv", lambda: comparison.table)

    titles = ("Overlap", "Other values of π and α")
    overlap, curves = st.tabs(titles, key="compare-tabs", on_change="rerun")
    with overlap:
        _show_overlap(comparison)
    with curves:
        if curves.open:
            _show_curves(dataset, comparison)


def _show_counts(comparison: Comparison, own: Settings) -> None:
    with st.container(horizontal=True, gap="medium"):
        for name, result in zip(comparison.names, comparison.results, strict=True):
            settings, procedure = result.settings, result.settings.chosen_procedure
            details = []
            if settings.randomize is not None:
                details.append(f"seed {settings.randomize}")
            if procedure.condition:
                details.append("needs independence")
            if procedure.is_extension and name == settings.name:  # or else it has its rule
                details.append(
                    f"{settings.rule} rule" if settings.rule else settings.chosen_question.id
                )
            if settings.is_extension:
                details.append("your choice" if settings == own else "extension")
            label = name + f" ({', '.join(details)})" * bool(details)
            promise = procedure.warning or "Keeps its guarantee under any dependence."
            hint = f"{procedure.note} {promise}"
            st.metric(label, f"{len(result.found):,}", help=hint, width="content")


def _caution(workspace: Workspace, comparison: Comparison) -> str:
    paper, own, notes = comparison.settings[0], workspace.settings, []
    if own.chosen_question is not FREQUENT:
        notes.append(
            f"The first three ask who was in touch {FREQUENT.title} in the whole log, with "
            f"π = {paper.level:g}."
        )
    giver = own.chosen_question if own.asked.levels is RATES else FREQUENT
    level = workspace.draft.levels.get(giver.id)
    if level and level.is_from_results:
        notes.append("This π was picked from the results, so BH, BY and e-BH lose their guarantee.")
    return " ".join(notes)


def _disagreements(comparison: Comparison) -> tuple[Ints, pd.DataFrame]:
    disputed = np.flatnonzero(~comparison.flags.all(axis=0))
    with st.container(gap=None):
        say("Where they disagree", "subtitle")
        say(
            f"They disagree on {len(disputed):,} of {counted(len(comparison.pairs), 'edge')}. "
            "No guarantee covers several procedures' edges put together.",
            "faint",
        )
    table = comparison.table.assign(found_by=comparison.found_by)
    table = table.drop(columns=["p_value", "log10_e_value"])  # they are beside it, with their bars
    return comparison.pairs[disputed], table.iloc[disputed]


def _show_evidence(comparison: Comparison, shown: list[int]) -> None:
    *paper, fourth = comparison.results
    ebh = paper[-1]
    if len(shown) == 1:
        panels.show_verdicts(comparison, shown[0])
        if why := differences.why_for_pair(comparison, shown[0]):
            say(why)
    by_paper = any(result.is_found[shown].any() for result in paper)
    charted = 3 if fourth.is_found[shown].any() and not by_paper else 2
    say(f"The evidence of {comparison.names[charted]}:", "faint")
    evidence_panel.show_chart(comparison.results[charted], shown)
    if len(shown) == 1 and not ebh.is_found[shown[0]]:
        say(f"Under e-BH, {sentences.why(ebh, shown[0])}", "faint")


def _show_overlap(comparison: Comparison) -> None:
    chart, table = st.container(key="wrapping-overlap").columns([3, 2], gap="medium")
    chart.altair_chart(overlap_chart(comparison))
    with table:
        say("Edges that each two share", "faint")
        st.table(comparison.overlaps(), border="horizontal")


def _show_curves(dataset: Dataset, comparison: Comparison) -> None:
    rivals = comparison.settings

    def count() -> pd.DataFrame:
        bar, steps, rows = st.progress(0.0), len(sweep_steps(rivals)), []
        for row in sweep(dataset.activity, rivals):
            rows.append(row)
            bar.progress(len(rows) / steps, "Trying other values")
        bar.empty()
        return pd.DataFrame(rows)

    free = f" Only under {rivals[-1].name} may you pick π." * bool(
        rivals[-1].chosen_procedure.has_levels and rivals[-1].asked.levels is RATES
    )
    say(
        "These curves show how much the result depends on your choice. Picking π, α or the "
        f"procedure from them afterwards voids the guarantee.{free}",
        "warning",
    )
    with st.container():
        counts = dataset.latest("curves", rivals, count)
    present = {"pi": rivals[0].level, "alpha": rivals[0].alpha}
    columns = st.container(key="wrapping-curves").columns(2)
    for column, (setting, value) in zip(columns, present.items(), strict=True):
        column.altair_chart(sweep_chart(counts, setting, value))
