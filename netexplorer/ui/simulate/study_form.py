"""The controls of a simulation study."""

import streamlit as st

from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.study import (
    ACTIVITY_METHOD,
    PAPER_PERIODS,
    PAPER_TRUE_EDGES,
    Method,
    Study,
    method_name,
    methods_for,
)
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.state.experiments import StudyDraft

_TITLES = {
    "iid": "Steady (iid)",
    "var": "Bernoulli VAR",
    "favourites": "Busy people",
    "skewed": "A few very busy people",
}
# Few enough to tell their lines apart.
_FIRST_METHODS = (
    ("bh", ""),
    ("by", ""),
    ("ebh", "adaptive"),
    ("sequential", "seasonal"),
    ("explore", "seasonal"),
    ACTIVITY_METHOD,
    ("amount", ""),
)
_MORE_METHODS = {"periodic": [("ebh", "periodic")]}


def model_title(name: str) -> str:
    return _TITLES.get(name, name.replace("-", " ").capitalize())


def study_form(draft: StudyDraft, asked: Question) -> Study:
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        draft.model = bound(
            st.selectbox,
            "Model",
            draft.model,
            key="model",
            options=MODELS,
            format_func=model_title,
            width=220,
        )
        draft.periods = _several("Periods (T)", draft.periods, PAPER_PERIODS)
        draft.true_edges = _several("True edges", draft.true_edges, (0, *PAPER_TRUE_EDGES))
    model = MODELS[draft.model]
    say(model.summary, "faint")
    methods = _methods(draft, asked)
    defaults = {parameter.name: parameter.default for parameter in model.parameters}
    values = draft.values.setdefault(draft.model, defaults | {"pi": model.pi, "pairs": model.pairs})
    fields: list[tuple[str, str, float]] = [("pairs", "Possible pairs (n)", 10)]
    if any(QUESTIONS[question].takes("pi") for question in model.questions):
        fields.append(("pi", "Its noise level (π)", 0.01))
    fields += [(p.name, p.label, 0.05 if p.high <= 10 else 1.0) for p in model.parameters]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for name, label, step in fields:
            values[name] = number(label, values[name], key=f"{draft.model}-{name}", step=step)
        draft.alpha = number("Promised rate (α)", draft.alpha, key="study-alpha", step=0.01)
        draft.replications = number(
            "Replications",
            draft.replications,
            key="replications",
            step=25,
            help="Data sets drawn for each point. More give smaller error bars, and take longer.",
        )
        draft.seed = number("Simulation seed", draft.seed, key="study-seed", step=1)
    return Study.grid(
        [draft.model],
        _counts(draft.periods),
        _counts(draft.true_edges),
        draft.replications,
        draft.seed,
        int(values["pairs"]),
        values["pi"],
        draft.alpha,
        {name: values[name] for name in defaults},
        methods,
    )


def _methods(draft: StudyDraft, asked: Question) -> list[Method]:
    """At first a few, and with them the question that the sidebar asks."""
    offered = {method_name(*method): method for method in methods_for(draft.model)}
    first = (*_FIRST_METHODS, *_MORE_METHODS.get(draft.model, ()), (asked.id, ""))
    usual = [name for name, method in offered.items() if method in first]
    chosen = bound(
        st.multiselect,
        "Procedures and their betting rules",
        draft.methods.get(draft.model, usual),
        key=f"{draft.model}-methods",
        options=offered,
        help="On average, Throughout and By amount are the sidebar's questions with dates. For "
        "them a third chart shows the worst that any dates and level give.",
    )
    if chosen != usual or draft.model in draft.methods:
        draft.methods[draft.model] = chosen
    return [method for name, method in offered.items() if name in chosen]


def _several(label: str, chosen: list[str], usual: tuple[int, ...]) -> list[str]:
    options = {"options": [str(value) for value in usual], "accept_new_options": True}
    return list(bound(st.multiselect, label, chosen, key=label, select_all=False, **options))


def _counts(texts: list[str]) -> list[int]:
    for text in texts:
        if not text.strip().isdecimal() or len(text) > 12:
            raise NetExplorerError(f"“{text}” is not a count. Remove it, and type a whole number.")
    return [int(text) for text in texts]
