"""The paper's question: was a pair in touch more often than a fixed rate, at some point?"""

from dataclasses import replace
from typing import Any

import numpy as np

from netexplorer.errors import NetExplorerError, is_whole
from netexplorer.inference.questions.asked import Procedure
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.ever.rules.base import Bets
from netexplorer.inference.questions.levels import PI, RATES
from netexplorer.inference.questions.parameter import ALPHA, ClashError, Parameter, Values
from netexplorer.inference.selection.weights import WEIGHTS

# Exports store the seed as a 64-bit number.
LARGEST_SEED = 2**63 - 1

BASELINE = Parameter(
    name="baseline",
    title="Baseline",
    noun="The baseline",
    help="",
    flag_help="what an edge must exceed (rate); activity implies explore",
    kind=str,
    choices={"rate": "A fixed rate", "activity": "What activity explains"},
    default="rate",
    has_control=False,
)
PROCEDURE = Parameter(
    name="procedure",
    title="Procedure",
    noun="The procedure",
    help="How edges are picked. The Guide page says which to use when.",
    flag_help="(ebh); explore lets you choose after looking",
    kind=str,
    choices={name: procedure.title for name, procedure in PROCEDURES.items()},
    default="ebh",
)


def _checked_rule(rule: str, earlier: Values) -> str:
    procedure = PROCEDURES[earlier["procedure"]]
    if rule not in procedure.rules:
        raise ClashError(
            f"The {rule} rule's bets suit one noise level (π), and {procedure.title} tests many at "
            f"once. Choose another procedure, or one of these rules: {', '.join(procedure.rules)}."
        )
    return rule


RULE = Parameter(
    name="rule",
    title="Betting rule (λ)",
    noun="The betting rule (λ)",
    help="Evidence is the fortune of a gambler who bets, each period, that the pair will be "
    "active. The rule sets the bet λ. Every rule keeps the guarantee; a good one finds more.",
    flag_help="how to bet (adaptive; for explore, seasonal)",
    kind=str,
    choices={
        name: f"{name.title()} (extension)" if rule.is_extension else name.title()
        for name, rule in RULES.items()
    },
    default=lambda earlier: PROCEDURES[earlier["procedure"]].rule,
    check=_checked_rule,
)


def _why_no_cap(earlier: Values) -> str:
    procedure = PROCEDURES[earlier["procedure"]]
    if not procedure.has_levels:
        return ""
    return (
        f"A cap on the bets (λ) suits one noise level (π), and {procedure.title} tests many at "
        "once. Leave it out, or choose another procedure."
    )


CAP = Parameter(
    name="cap",
    title="Largest bet (cap on λ)",
    noun="The cap on λ",
    help="A lower cap loses less in a silent period, and gains less in an active one. It must be "
    "below 1/π. Empty means just below.",
    flag_help="the largest bet (1/pi - 0.01)",
    check=lambda cap, earlier: Bets(earlier["pi"]).checked("The cap on λ", cap),
    unfit=_why_no_cap,
    is_advanced=True,
)


def _why_no_lambdas(earlier: Values) -> str:
    if RULES[earlier["rule"]].takes_lambdas:
        return ""
    return (
        f"λ values were given, but the {earlier['rule']} rule sets its own. "
        "Choose the periodic rule, or leave them out."
    )


def _checked_lambdas(given: Any, earlier: Values) -> tuple[float, ...]:
    lambdas = list(given) if np.iterable(given) and not isinstance(given, str) else []
    if not lambdas:
        raise NetExplorerError(
            "The periodic rule needs a list with one λ for each position of its cycle, "
            "such as 0.1,0.1,1.5."
        )
    return tuple(
        Bets(earlier["pi"]).checked(f"λ at position {position} of the cycle", value)
        for position, value in enumerate(lambdas, 1)
    )


LAMBDAS = Parameter(
    name="lambdas",
    title="Cycle of bets (λ)",
    noun="The cycle of bets (λ)",
    help="",
    flag_help="the periodic rule's cycle of bets",
    metavar="L,L,...",
    kind=tuple,
    default=lambda earlier: None if _why_no_lambdas(earlier) else (),
    check=_checked_lambdas,
    unfit=_why_no_lambdas,
)


def _checked_weights(weights: str, earlier: Values) -> str:
    procedure = PROCEDURES[earlier["procedure"]]
    if weights not in procedure.weights:
        takers = (p.title for p in PROCEDURES.values() if p.uses_weights and weights in p.weights)
        own = f"only {procedure.weights[0]}" if procedure.uses_weights else "no"
        raise ClashError(
            f"{procedure.title} uses {own} weights, so it cannot take {weights} ones. "
            f"Leave them out, or choose {' or '.join(takers)}."
        )
    return weights


def _has_choice_of_weights(earlier: Values) -> bool:
    procedure = PROCEDURES[earlier["procedure"]]
    return procedure.uses_weights and len(procedure.weights) > 1


WEIGHTING = Parameter(
    name="weights",
    title="Weights",
    noun="The weighting",
    help="Arrival moves the error budget from pairs that never speak to those that do, the "
    "earliest most. Open gives them all of it. Equal is better when most possible pairs are "
    "active.",
    flag_help="for the sequential procedure (arrival)",
    kind=str,
    choices={name: name.title() for name in WEIGHTS},
    default=lambda earlier: PROCEDURES[earlier["procedure"]].weights[0],
    check=_checked_weights,
    has_control=_has_choice_of_weights,
    is_advanced=True,
)


def _why_no_seed(earlier: Values) -> str:
    if PROCEDURES[earlier["procedure"]].can_be_randomised:
        return ""
    able = " and ".join(sorted(p.title for p in PROCEDURES.values() if p.can_be_randomised))
    return f"Only {able} can be randomised. Choose one of them, or leave out the seed."


def _checked_seed(seed: Any, earlier: Values) -> int:
    if not is_whole(seed) or not 0 <= seed <= LARGEST_SEED:
        raise NetExplorerError(
            f"The seed is {seed!r}, but must be a whole number from 0 to 2^63 - 1."
        )
    return int(seed)


SEED = Parameter(
    name="randomize",
    title="Randomise BY and e-BH",
    noun="The seed",
    help="One random draw loosens the cut-off. It never finds fewer edges, and the guarantee "
    "holds on average over the draw.",
    flag_help="randomise by or ebh",
    metavar="SEED",
    kind=int,
    check=_checked_seed,
    unfit=_why_no_seed,
    is_advanced=True,
)


def _procedure(values: Values) -> Procedure:
    procedure, seed = PROCEDURES[values["procedure"]], values["randomize"]
    if procedure.uses_e_values and RULES[values["rule"]].is_extension:
        procedure = replace(procedure, is_extension=True)
    if seed is None:
        return procedure
    return replace(procedure, title=f"Randomised {procedure.title}", title_note=f" (seed {seed})")


FREQUENT = Question(
    id="frequent",
    title="often, at some point",
    suits="Who was ever close, if only in a burst. Each edge gets the date when that became clear.",
    label="the rate baseline",
    asked_with={"question": "ever", "baseline": "rate"},
    levels=RATES,
    parameters=(PI, ALPHA, PROCEDURE, RULE, LAMBDAS, CAP, WEIGHTING, SEED, BASELINE),
    refuses={"ratio": "a ratio compares a pair with its own activity, not with a fixed rate"},
    procedure=_procedure,
    answer=lambda activity, asked: PROCEDURES[asked["procedure"]].answer(activity, asked),
)
