"""Running a simulation study, and showing what came of it."""

import streamlit as st

from netexplorer.export.tables import to_csv
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.study import (
    ACTIVITY_METHOD,
    DATED_METHODS,
    PERIODIC_LAMBDAS,
    Study,
    settings_by_method,
    summarise,
)
from netexplorer.ui.controls.downloads import download
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound
from netexplorer.ui.simulate.study_form import model_title, study_form
from netexplorer.ui.state.experiments import StudyDraft, StudyRun
from netexplorer.ui.state.visits import visit_simulation
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts.studies import study_chart

_AGAINST = {"periods": "Periods", "true_edges": "True edges"}
_WORST_CASE = (
    "In each data set, someone who knows the truth tries every window and every level, and keeps "
    "the result with the largest share of false edges. The guarantee says that even this share is "
    "at most α on average, so the line must stay below 1."
)


def study_panel(workspace: Workspace) -> None:
    study = study_form(workspace.pages.study_draft, workspace.settings.chosen_question)
    with st.container(horizontal=True, vertical_alignment="center"):
        start = st.button("Run", type="primary")
        scenario = study.scenarios[len(study.scenarios) // 2]
        if st.button(
            "Open one data set on the Network page",
            help=f"{scenario.periods:,} periods and {scenario.true_edges:,} true edges, with true, "
            "false and missed edges marked. Your own data are kept.",
        ):
            visit_simulation(workspace, scenario, study.seed)
            st.switch_page("pages/network.py")
        status = st.empty()
    if start:
        workspace.pages.study_run = StudyRun(study)
        with status.container(horizontal=True, wrap=False, vertical_alignment="center"):
            _run(workspace.pages.study_run)
        status.empty()
    if workspace.pages.study_run:
        _show_results(workspace.pages.study_run, study, workspace.pages.study_draft)


def _run(run: StudyRun) -> None:
    # The click itself cancels: Streamlit stops this script at its next call, and starts it anew.
    st.button("Cancel")
    bar = st.progress(0.0)
    for outcome in run.study.run():
        run.outcomes.append(outcome)
        bar.progress(run.done / run.total, f"{run.done:,} of {run.total:,} data sets")


def _show_results(run: StudyRun, asked: Study, draft: StudyDraft) -> None:
    if run.done < run.total:
        say(f"Cancelled after {run.done:,} of {run.total:,} data sets.", "info")
    if not run.outcomes:
        return
    if run.study != asked:
        say("These results are for earlier choices. Press Run to bring them up to date.", "info")
    table, scenario = summarise(run.outcomes), run.study.scenarios[0]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        say(f"{model_title(scenario.model)}: {run.done:,} data sets", "subtitle")
        against = draft.against = bound(
            st.selectbox,
            "Plot against",
            draft.against,
            key="against",
            options=_AGAINST,
            format_func=_AGAINST.get,
            width=150,
        )
        fixed = next(name for name in _AGAINST if name != against)
        values = sorted(set(table[fixed].tolist()))
        value = st.selectbox(f"{_AGAINST[fixed]} held at", values, len(values) // 2, width=150)
        download("Download the table (CSV)", "simulation.csv", lambda: to_csv(table))
    shown = table[table[fixed] == value]
    for column, measure in zip(
        st.container(key="wrapping-study").columns(2), ("fdr", "power"), strict=True
    ):
        chart = study_chart(shown, measure, against, scenario.alpha)
        column.altair_chart(chart.properties(height=420))
    say(_how_to_read(run.study), "faint")
    if len(dated := shown.dropna(subset="worst_ratio")):
        say("With the dates and the level chosen in hindsight", "subtitle")
        chart = study_chart(dated, "worst_ratio", against, scenario.alpha)
        st.altair_chart(chart.properties(height=320), width=560)
        say(_WORST_CASE, "faint")
    with st.expander("The table"):
        st.dataframe(table.dropna(axis=1, how="all").round(4), hide_index=True, placeholder="")


def _how_to_read(study: Study) -> str:
    scenario = study.scenarios[0]
    runs = settings_by_method(study.methods, scenario)
    settings = runs.values()
    notes = [
        "The guarantee holds where a line in the first chart stays below the dashed one, within "
        "its bar of one standard error. In the second, higher is better. "
        "Lines at 0 hide one another."
    ]
    if any(each.lambdas for each in settings):
        bets = ", ".join(map(str, PERIODIC_LAMBDAS))
        notes.append(f"The periodic rule bets {bets}, which suits only the periodic model.")
    if any(procedure == "explore" for procedure, _ in runs):
        notes.append("Explore gives up some power for a guarantee at every level and view at once.")
    if ACTIVITY_METHOD in runs:
        notes.append(
            "The activity baseline is scored on the favourites, at the ratio "
            f"{runs[ACTIVITY_METHOD].level:g}; the other lines on every pair whose chance was "
            "ever above π. Most of those only passed it for a moment, and cannot be found."
        )
    if runs.keys() & set(DATED_METHODS):
        notes.append(
            "A question with dates is scored here on the whole log, by its own truth: a mean that "
            "is above the level."
        )
    if not MODELS[scenario.model].independent:
        fragile = (each.name for each in settings if each.chosen_procedure.condition)
        notes += [f"Pairs are dependent here, so {name} promises nothing." for name in fragile]
    return " ".join(notes)
