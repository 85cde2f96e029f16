"""λ rules. A rule's e-process is a weighted mean of the products of its bettors."""

from collections.abc import Callable
from dataclasses import dataclass

from netexplorer.activity import Activity
from netexplorer.inference.evidence.eprocess import Rule
from netexplorer.inference.questions.ever.rules.adaptive import AdaptiveForecaster, AdaptiveRule
from netexplorer.inference.questions.ever.rules.base import Bets, Forecaster
from netexplorer.inference.questions.ever.rules.learned import LearnedForecaster, learned_rule
from netexplorer.inference.questions.ever.rules.periodic import PeriodicRule
from netexplorer.inference.questions.ever.rules.seasonal import SeasonalForecaster, seasonal_rule


@dataclass(frozen=True, kw_only=True)
class Betting:
    bettors: tuple[Callable[[Activity, Bets], Rule], ...]
    # The same bettors for every π at once. Without them the rule cannot serve `explore`.
    forecasters: tuple[Callable[[Activity], Forecaster], ...] = ()
    shares: tuple[int, ...] = (1,)  # of the starting wealth
    note: str  # what it does, for someone choosing
    is_extension: bool = False  # this project's, not the paper's
    takes_lambdas: bool = False
    learns_from_others: bool = False


RULES = {
    "adaptive": Betting(
        bettors=(AdaptiveRule,),
        forecasters=(AdaptiveForecaster,),
        note="Expects a pair to go on at its own average so far.",
    ),
    "periodic": Betting(
        bettors=(PeriodicRule,),
        note="Follows a cycle that you know beforehand, such as a working week.",
        takes_lambdas=True,
    ),
    "learned": Betting(
        bettors=(learned_rule, AdaptiveRule),
        forecasters=(LearnedForecaster, AdaptiveForecaster),
        shares=(1, 1),
        note="This project's extension: forecasts a pair from how similar pairs went on.",
        is_extension=True,
        learns_from_others=True,
    ),
    "seasonal": Betting(
        bettors=(seasonal_rule, AdaptiveRule),
        forecasters=(SeasonalForecaster, AdaptiveForecaster),
        shares=(9, 1),
        note="This project's extension: learns bursts, replies and the daily or weekly rhythm.",
        is_extension=True,
        learns_from_others=True,
    ),
}
