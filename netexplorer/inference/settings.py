"""Everything that the analyst decides before testing."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from netexplorer.errors import (
    NetExplorerError,
    is_number,
    is_whole,
    require_one_of,
    require_probability,
)
from netexplorer.inference.questions.ever.baselines import BASELINES
from netexplorer.inference.questions.ever.baselines.base import Baseline
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.procedures.base import Procedure
from netexplorer.inference.questions.ever.rules import RULES, Betting
from netexplorer.inference.questions.ever.rules.base import default_cap
from netexplorer.inference.selection.weights import WEIGHTS

DEFAULT_PI = 0.01
DEFAULT_RATIO = 2.0
# Below this, 1 - π·(1/π - 0.01) is lost to rounding.
SMALLEST_PI = 1e-10
# Exports store the seed as a 64-bit number.
LARGEST_SEED = 2**63 - 1
_IN_WORDS = {
    "pi": "A noise level (π)",
    "ratio": "A ratio",
    "rule": "A betting rule (λ)",
    "lambdas": "A cycle of bets (λ)",
    "cap": "A cap on the bets (λ)",
    "weights": "A weighting",
    "randomize": "A seed",
}


class _DefaultName(str):
    """A value that nobody stated. It equals the plain one, but `replace` works it out afresh."""


class _DefaultNumber(float):
    """The same, for a number."""


@dataclass(frozen=True)
class Settings:
    """See `discover` for the meaning of each field.

    A field that is not stated gets the default that suits the others, also under `replace`:
    `replace(Settings(), procedure="explore").rule` is "seasonal". A field that has no meaning under
    the baseline is None, so ask `level` for the π or the ratio that is tested.
    """

    pi: float | None = _DefaultNumber(DEFAULT_PI)
    alpha: float = 0.1
    procedure: str = _DefaultName("ebh")
    rule: str | None = None
    lambdas: tuple[float, ...] | None = None
    cap: float | None = None
    weights: str | None = None
    randomize: int | None = None
    baseline: str = "rate"
    ratio: float | None = None

    def __post_init__(self) -> None:
        require_probability("The false discovery rate α", self.alpha)
        self._store(alpha=float(self.alpha))
        self._choose_procedure()
        self._fill_in_defaults()
        self._check_level()
        self._check_bets()
        self._check_weights()
        self._check_seed()

    def changed(self, **changes: Any) -> "Settings":
        """Like `replace`, but what is kept gives way to what is changed.

        A kept value is dropped if it does not go with the new baseline, procedure or rule, or if it
        is the old procedure's default. A recipe cannot tell that from a stated one.
        """
        kept = {f.name: getattr(self, f.name) for f in fields(self) if f.name not in changes}
        for name, default in self._defaults().items():
            if kept.get(name) == default:
                del kept[name]
        family = Settings(baseline=changes.get("baseline", self.baseline)).chosen_baseline
        if family.needs_levels and not self.chosen_procedure.has_levels:
            kept.pop("procedure", None)
        chosen = {
            name: v for name, v in (kept | changes).items() if name in ("baseline", "procedure")
        }
        procedure = Settings(**chosen).chosen_procedure
        fits = {
            "rule": kept.get("rule") in procedure.rules,
            "cap": not procedure.has_levels,
            "weights": kept.get("weights") in procedure.weights,
            "randomize": procedure.can_be_randomised,
        }
        kept = {n: v for n, v in kept.items() if fits.get(n, True) and n not in family.refuses}
        if (kept | changes).get("rule") != self.rule:
            kept.pop("lambdas", None)
        return Settings(**kept, **changes)

    def at_level(self, level: float) -> "Settings":
        """With another π, or under the activity baseline another ratio."""
        changes: dict[str, Any] = {self.chosen_baseline.setting: level}
        return replace(self, **changes)

    @property
    def chosen_procedure(self) -> Procedure:
        """The procedure's entry in the registry: what it does, takes and promises."""
        return PROCEDURES[self.procedure]

    @property
    def chosen_baseline(self) -> Baseline:
        """The baseline's entry in the registry: its levels and words."""
        return BASELINES[self.baseline]

    @property
    def betting(self) -> Betting:
        """The rule's entry in the registry. Only the rate baseline has a rule."""
        assert self.rule is not None
        return RULES[self.rule]

    @property
    def asked_level(self) -> float:
        """π, or under the activity baseline the ratio, as it was given."""
        return float(getattr(self, self.chosen_baseline.setting))

    @property
    def level(self) -> float:
        """The π or the ratio that is tested. A procedure with levels rounds up to the next."""
        rounded = (
            self.chosen_baseline.level_for(self.asked_level)
            if self.chosen_procedure.has_levels
            else None
        )
        return rounded or self.asked_level

    @property
    def rounding_notice(self) -> str:
        """What to tell the user if `level` is not the one asked for; otherwise empty."""
        if np.isclose(self.level, self.asked_level, rtol=1e-9, atol=0):
            return ""
        return (
            f"The {self.chosen_baseline.level_name} was rounded up from {self.asked_level:g} to "
            f"{self.level:g}, the next level that {self.chosen_procedure.title} tests."
        )

    @property
    def max_bet(self) -> float:
        """λ̄: no forecast bets more than this."""
        return default_cap(self.level) if self.cap is None else self.cap

    @property
    def uses_e_values(self) -> bool:
        return self.chosen_procedure.uses_e_values

    @property
    def uses_arrival_weights(self) -> bool:
        """Whether a pair's weight depends on when it first appears."""
        return self.chosen_procedure.uses_weights and self.weights != "equal"

    @property
    def is_extension(self) -> bool:
        """Whether the result rests on more than the paper's method."""
        return self.chosen_procedure.is_extension or (
            self.uses_e_values and self.betting.is_extension
        )

    @property
    def name(self) -> str:
        """The procedure as users know it."""
        return ("Randomised " if self.randomize is not None else "") + self.chosen_procedure.title

    def checked_bet(self, what: str, value: Any) -> float:
        pi = self.level
        if not is_number(value):
            raise NetExplorerError(f"{what} is {value!r}, but must be a number, such as 1.5.")
        if not (0 <= value < 1 / pi and float(value) * pi < 1):
            raise NetExplorerError(
                f"{what} is {value}, but must be at least 0 and below 1/π = {1 / pi:.6g} "
                f"(π is {pi:g}). Change it, or lower π."
            )
        return float(value)

    def _store(self, **values: object) -> None:
        """Keep plain Python numbers: in a NumPy float32, 1/π - 0.01 can round to 1/π."""
        for name, value in values.items():
            object.__setattr__(self, name, value)

    def _is_stated(self, name: str) -> bool:
        return not isinstance(getattr(self, name), _DefaultName | _DefaultNumber | None)

    def _defaults(self) -> dict[str, Any]:
        return {
            "pi": _DefaultNumber(DEFAULT_PI),
            "ratio": _DefaultNumber(DEFAULT_RATIO),
            "rule": _DefaultName(self.chosen_procedure.rule),
            "weights": _DefaultName(self.chosen_procedure.weights[0]),
        }

    def _choose_procedure(self) -> None:
        require_one_of("The baseline", self.baseline, BASELINES)
        if not self._is_stated("procedure"):
            self._store(procedure=_DefaultName(self.chosen_baseline.procedure))
        require_one_of("The procedure", self.procedure, PROCEDURES)
        if self.chosen_baseline.needs_levels and not self.chosen_procedure.has_levels:
            raise NetExplorerError(
                f"{self.chosen_procedure.title} tests every pair against one fixed rate, so it "
                "cannot use "
                f"the {self.baseline} baseline. Choose the procedure "
                f"{self.chosen_baseline.procedure}, or "
                "the rate baseline."
            )

    def _fill_in_defaults(self) -> None:
        for name, reason in self.chosen_baseline.refuses.items():
            if self._is_stated(name):
                able = " or ".join(key for key, b in BASELINES.items() if name not in b.refuses)
                raise NetExplorerError(
                    f"{_IN_WORDS[name]} has no meaning under the {self.baseline} baseline: "
                    f"{reason}. Leave it out, or choose the {able} baseline."
                )
        defaults = self._defaults() | dict.fromkeys(self.chosen_baseline.refuses)
        self._store(**{name: v for name, v in defaults.items() if not self._is_stated(name)})

    def _check_level(self) -> None:
        if self._is_stated("pi"):
            require_probability("The noise level π", self.pi)
            self._store(pi=self.asked_level)
            if self.asked_level < SMALLEST_PI:
                raise NetExplorerError(
                    f"The noise level π is {self.pi}, too small to compute with. "
                    f"Use at least {SMALLEST_PI:g}, with longer periods if need be."
                )
        lowest, *_, highest = self.chosen_baseline.levels
        if self._is_stated("ratio"):
            ratio: Any = self.ratio
            if not (is_number(ratio) and lowest <= ratio <= highest):
                raise NetExplorerError(
                    f"The ratio is {ratio if is_number(ratio) else repr(ratio)}, but must be a "
                    f"number from {lowest:g} to {highest:g}. Try 2, for twice the odds that "
                    "activity explains."
                )
            self._store(ratio=self.asked_level)
        if (
            self.chosen_procedure.has_levels
            and self.chosen_baseline.level_for(self.asked_level) is None
        ):
            raise NetExplorerError(
                f"The {self.chosen_baseline.level_name} is {self.asked_level:g}, above the "
                "highest level "
                f"that {self.chosen_procedure.title} tests. Use at most {highest:g}, or another "
                "procedure."
            )

    def _check_bets(self) -> None:
        if self.rule is None:
            return
        require_one_of("The λ rule", self.rule, RULES)
        if self.rule not in self.chosen_procedure.rules:
            raise NetExplorerError(
                f"The {self.rule} rule's bets suit one noise level (π), and "
                f"{self.chosen_procedure.title} "
                f"tests many at once. Choose another procedure, or one of these rules: "
                f"{', '.join(self.chosen_procedure.rules)}."
            )
        if self.cap is not None:
            if self.chosen_procedure.has_levels:
                raise NetExplorerError(
                    f"A cap on the bets (λ) suits one noise level (π), and "
                    f"{self.chosen_procedure.title} "
                    "tests many at once. Leave it out, or choose another procedure."
                )
            self._store(cap=self.checked_bet("The cap on λ", self.cap))
        if self.betting.takes_lambdas:
            self._check_lambdas()
        elif self.lambdas is not None:
            raise NetExplorerError(
                f"λ values were given, but the {self.rule} rule sets its own. "
                "Choose the periodic rule, or leave them out."
            )

    def _check_lambdas(self) -> None:
        lambdas: list[Any] = []
        if np.iterable(self.lambdas) and not isinstance(self.lambdas, str):
            lambdas = list(self.lambdas)
        if not lambdas:
            raise NetExplorerError(
                "The periodic rule needs a list with one λ for each position of its cycle, "
                "such as 0.1,0.1,1.5."
            )
        checked = (
            self.checked_bet(f"λ at position {position} of the cycle", value)
            for position, value in enumerate(lambdas, 1)
        )
        self._store(lambdas=tuple(checked))

    def _check_weights(self) -> None:
        if self.weights is None:
            return
        require_one_of("The weighting", self.weights, WEIGHTS)
        if self.weights not in self.chosen_procedure.weights:
            takers = (
                p for p in PROCEDURES.values() if p.uses_weights and self.weights in p.weights
            )
            own = (
                f"only {self.chosen_procedure.weights[0]}"
                if self.chosen_procedure.uses_weights
                else "no"
            )
            raise NetExplorerError(
                f"{self.chosen_procedure.title} uses {own} weights, so it cannot take "
                f"{self.weights} ones. "
                f"Leave them out, or choose {' or '.join(p.title for p in takers)}."
            )

    def _check_seed(self) -> None:
        if self.randomize is None:
            return
        if not is_whole(self.randomize) or not 0 <= self.randomize <= LARGEST_SEED:
            raise NetExplorerError(
                f"The seed is {self.randomize!r}, but must be a whole number from 0 to 2^63 - 1."
            )
        self._store(randomize=int(self.randomize))
        if not self.chosen_procedure.can_be_randomised:
            able = " and ".join(sorted(p.title for p in PROCEDURES.values() if p.can_be_randomised))
            raise NetExplorerError(
                f"Only {able} can be randomised. Choose one of them, or leave out the seed."
            )
