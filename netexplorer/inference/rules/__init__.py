"""λ rules. A rule's e-process is the mean of the products of the bettors listed for it."""

from collections.abc import Callable

from netexplorer.activity import Activity
from netexplorer.inference.rules.adaptive import AdaptiveRule
from netexplorer.inference.rules.base import Rule
from netexplorer.inference.rules.learned import LearnedRule
from netexplorer.inference.rules.periodic import PeriodicRule
from netexplorer.inference.settings import Settings

BETTORS: dict[str, tuple[Callable[[Activity, Settings], Rule], ...]] = {
    "adaptive": (AdaptiveRule,),
    "periodic": (PeriodicRule,),
    "learned": (LearnedRule, AdaptiveRule),
}
