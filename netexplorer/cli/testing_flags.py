"""The flags that say how the pairs are tested."""

import argparse
from typing import Any

from netexplorer.inference.questions.ever.baselines import BASELINES
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.selection.weights import WEIGHTS
from netexplorer.inference.settings import Settings


def add_testing_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("testing").add_argument
    add("--pi", type=float, help="the noise level: a chance per period (0.01)")
    add("--alpha", type=float, help="the false discovery rate (0.1)")
    add("--procedure", choices=PROCEDURES, help="(ebh); explore lets you choose after looking")
    add("--rule", choices=RULES, help="how to bet (adaptive; for explore, seasonal)")
    add("--lambdas", type=_numbers, metavar="L,L,...", help="the periodic rule's cycle of bets")
    add("--cap", type=float, help="the largest bet (1/pi - 0.01)")
    add("--weights", choices=WEIGHTS, help="for the sequential procedure (arrival)")
    add("--randomize", type=int, metavar="SEED", help="randomise by or ebh")
    add(
        "--baseline",
        choices=BASELINES,
        help="what an edge must exceed (rate); activity implies explore",
    )
    add("--ratio", type=float, help="how many times the odds that activity explains (2)")


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 0.1,0.1,1.5") from None


def overridden(settings: Settings, changes: dict[str, Any]) -> Settings:
    """A recipe's settings give way to the flags that they do not go with."""
    return settings.changed(**changes)
