"""Everything that the analyst decides before testing."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from netexplorer.errors import (
    NetExplorerError,
    is_number,
    is_whole,
    require_one_of,
    require_probability,
)

PROCEDURES = {"ebh": "e-BH", "bh": "BH", "by": "BY", "sequential": "Sequential e-BH"}
RULES = ("adaptive", "periodic", "learned")
WEIGHTS = ("arrival", "equal")
RANDOMIZABLE = ("by", "ebh")
# Below this, 1 - π·(1/π - 0.01) is lost to rounding.
SMALLEST_PI = 1e-10


@dataclass(frozen=True)
class Settings:
    """See `discover` for the meaning of each field."""

    pi: float = 0.01
    alpha: float = 0.1
    procedure: str = "ebh"
    rule: str = "adaptive"
    lambdas: tuple[float, ...] | None = None
    cap: float | None = None
    weights: str = "arrival"
    randomize: int | None = None

    def __post_init__(self) -> None:
        require_probability("The noise level π", self.pi)
        require_probability("The false discovery rate α", self.alpha)
        if self.pi < SMALLEST_PI:
            raise NetExplorerError(
                f"The noise level π is {self.pi}, too small to compute with. "
                f"Use at least {SMALLEST_PI:g}, with longer periods if need be."
            )
        require_one_of("The procedure", self.procedure, PROCEDURES)
        require_one_of("The λ rule", self.rule, RULES)
        require_one_of("The weighting", self.weights, WEIGHTS)
        if self.cap is not None:
            self._require_bet("The cap on λ", self.cap)
        self._check_lambdas()
        self._check_seed()

    def _require_bet(self, what: str, value: Any) -> None:
        if not (is_number(value) and value >= 0 and value * self.pi < 1):
            raise NetExplorerError(
                f"{what} is {value}, but must be at least 0 and below 1/π = {1 / self.pi:.6g} "
                f"(π is {self.pi:g}). Change it, or lower π."
            )

    def _check_lambdas(self) -> None:
        if self.rule != "periodic":
            if self.lambdas is not None:
                raise NetExplorerError(
                    f"λ values were given, but the {self.rule} rule sets its own. "
                    "Choose the periodic rule, or leave them out."
                )
            return
        lambdas = tuple(self.lambdas) if isinstance(self.lambdas, Iterable) else ()
        if not lambdas:
            raise NetExplorerError(
                "The periodic rule needs one λ for each position of its cycle, such as 0.1,0.1,1.5."
            )
        for position, value in enumerate(lambdas, 1):
            self._require_bet(f"λ at position {position} of the cycle", value)
        object.__setattr__(self, "lambdas", tuple(map(float, lambdas)))

    def _check_seed(self) -> None:
        if self.randomize is None:
            return
        if not is_whole(self.randomize) or self.randomize < 0:
            raise NetExplorerError(
                f"The seed is {self.randomize!r}, but must be a whole number, 0 or more."
            )
        if self.procedure not in RANDOMIZABLE:
            raise NetExplorerError(
                "Only BY and e-BH can be randomised. Choose one of them, or leave out the seed."
            )

    @property
    def max_bet(self) -> float:
        """λ̄: no forecast bets more than this."""
        return 1 / self.pi - 0.01 if self.cap is None else self.cap

    @property
    def uses_e_values(self) -> bool:
        return self.procedure in ("ebh", "sequential")

    @property
    def uses_arrival_weights(self) -> bool:
        return self.procedure == "sequential" and self.weights == "arrival"

    @property
    def name(self) -> str:
        """The procedure as users know it."""
        return ("Randomised " if self.randomize is not None else "") + PROCEDURES[self.procedure]
