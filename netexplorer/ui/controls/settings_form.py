"""The sidebar: the settings that all pages share, each explained in the user's terms."""

from contextlib import suppress

import streamlit as st

from netexplorer.calendar import Calendar, Period
from netexplorer.errors import NetExplorerError
from netexplorer.inference.questions.ever.baselines import BASELINES
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.settings import Settings
from netexplorer.ui.controls.cycle_form import cycle_form
from netexplorer.ui.controls.level_slider import level_slider
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import bound, number
from netexplorer.ui.state.draft import Draft, Origin
from netexplorer.ui.state.workspace import Workspace

# Each level's label and help, by its field in Settings.
_LEVEL_FIELDS = {
    "pi": (
        "Noise level (π)",
        "The highest chance of contact in one period that you would still call noise. Higher is "
        "stricter.",
    ),
    "ratio": (
        "Ratio",
        "How many times the odds that the two's activity explains an edge must have exceeded. "
        "Higher is stricter.",
    ),
}


def settings_form(workspace: Workspace) -> str | None:
    """Brings the workspace's settings up to date, or returns why they cannot be."""
    draft, dataset = workspace.draft, workspace.dataset
    calendar = dataset.activity.calendar if dataset else Calendar(1, Period(1, "day"))
    with st.container(gap=None):
        say("Settings", "subtitle")
        say(f"for {dataset.name}" if dataset else "for every page", "faint")
    _baseline(draft)
    # The level is shown here but worked out last, since it depends on all the rest.
    field, meaning = st.container(), st.container(gap="xsmall")
    _alpha(draft)
    _procedure(draft)
    with st.container(gap="xsmall"):
        _rule(draft)
    with suppress(NetExplorerError):  # it is reported below
        workspace.suggest_level(draft)
    with field:
        _level(draft, Origin.TYPED if dataset else Origin.STATED)
    problem = None
    try:
        try:
            if draft.needs_cycle:
                if dataset and workspace.is_read:
                    draft.use_cycle_for(calendar.period)
                cycle_form(draft, calendar)
        finally:
            _advanced(draft)
        settings = draft.settings()
        if dataset:
            dataset.result(settings)
        if draft is workspace.draft:
            workspace.settings = settings
    except NetExplorerError as error:
        problem = str(error)
    if workspace.settings.baseline == draft.baseline:
        with meaning:
            _level_meaning(workspace, calendar.period)
    return problem


def _baseline(draft: Draft) -> None:
    draft.baseline = bound(
        st.radio,
        "An edge is a pair in touch",
        draft.baseline,
        key="baseline",
        options=list(BASELINES),
        format_func=lambda name: BASELINES[name].title,
        help="A fixed rate finds who is often in touch, also if both are simply busy. The other "
        "choice finds who prefers whom.",
    )


def _level(draft: Draft, origin: Origin) -> None:
    setting = BASELINES[draft.baseline].setting
    label, hint = _LEVEL_FIELDS[setting]
    typed = number(label, draft.level.value, key=setting, step=0.005, help=hint)
    if typed != draft.level.value:
        draft.set_level(typed, origin)


def _level_meaning(workspace: Workspace, period: Period) -> None:
    settings, dataset = workspace.settings, workspace.dataset
    if dataset and (exploration := dataset.result(settings).exploration):
        level_slider(workspace.draft, exploration)
    else:
        symbol = "Ratio" if settings.pi is None else "π"
        meaning = settings.chosen_baseline.meaning(settings.level, period)
        say(f"{symbol} = {settings.level:g}: an edge is a pair in touch {meaning}.", "faint")
    if settings.rounding_notice:
        say(settings.rounding_notice, "faint")
    if workspace.draft.level.is_from_results and not settings.chosen_procedure.has_levels:
        say(
            f"This π was picked from the results. {settings.name} keeps its guarantee only for "
            "one that you would have chosen beforehand.",
            "warning",
        )


def _alpha(draft: Draft) -> None:
    draft.alpha = number(
        "False discovery rate (α)",
        draft.alpha,
        key="alpha",
        step=0.01,
        help="The share of false edges that you accept, on average. Lower is stricter.",
    )


def _procedure(draft: Draft) -> None:
    chosen = bound(
        st.pills,
        "Procedure",
        draft.procedure_in_force,
        key="procedure",
        options=sorted(PROCEDURES, key=lambda name: not PROCEDURES[name].has_levels),
        format_func=lambda name: PROCEDURES[name].title,
        required=True,
        disabled=draft.has_own_bets,
        help="How edges are picked. The Guide page says which to use when.",
    )
    if draft.has_own_bets:
        note = "The others need one fixed rate for every pair. This baseline sets its own bets."
    else:
        draft.procedure, note = chosen, PROCEDURES[chosen].note
    say("\n".join(filter(None, [note, draft.chosen_procedure.warning])), "faint")


def _rule(draft: Draft) -> None:
    if draft.has_own_bets:
        return
    chosen = bound(
        st.selectbox,
        "Betting rule (λ)",
        draft.rule_in_force,
        key="rule",
        options=list(RULES),
        format_func=lambda name: name.title() + " (extension)" * RULES[name].is_extension,
        help="Evidence is the fortune of a gambler who bets, each period, that the pair will be "
        "active. The rule sets the bet λ. Every rule keeps the guarantee; a good one finds more.",
    )
    if chosen != draft.rule_in_force:
        draft.rule = chosen
    unused = f" {draft.chosen_procedure.title} uses it only for the evidence chart."
    say(RULES[chosen].note + unused * (not draft.chosen_procedure.uses_e_values), "faint")


def _advanced(draft: Draft) -> None:
    """Only what the procedure takes."""
    procedure, pi = draft.chosen_procedure, draft.level.value
    if procedure.has_levels:
        return
    with st.expander("More settings", key="more-settings"):
        usual = ""
        with suppress(NetExplorerError):
            usual = f"{Settings(pi).max_bet:.6g}"
        draft.cap = number(
            "Largest bet (cap on λ)",
            draft.cap,
            key="cap",
            step=1.0,
            placeholder=usual,
            help="A lower cap loses less in a silent period, and gains less in an active one. "
            "It must be below 1/π. Empty means just below.",
        )
        if procedure.uses_weights:
            draft.weights = bound(
                st.radio,
                "Weights",
                draft.weights,
                key="weights",
                options=procedure.weights,
                format_func=str.title,
                horizontal=True,
                help="Arrival moves the error budget from pairs that never speak to those that "
                "do, the earliest most. Open gives them all of it. Equal is better when most "
                "possible pairs are active.",
            )
        if procedure.can_be_randomised:
            draft.randomised = bound(
                st.toggle,
                "Randomise BY and e-BH",
                draft.randomised,
                key="randomised",
                help="One random draw loosens the cut-off. It never finds fewer edges, and the "
                "guarantee holds on average over the draw.",
            )
            if draft.randomised:
                draft.seed = number("Seed", draft.seed, key="seed", step=1)
                say("Trying seeds until one pleases you voids the guarantee.", "faint")
