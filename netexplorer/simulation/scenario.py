"""A model with all its settings, and the data sets drawn from it."""

import zlib
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from netexplorer.activity import MAX_PERIODS, Activity
from netexplorer.arrays import Flags
from netexplorer.errors import NetExplorerError, is_number, is_whole, require_one_of
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.preferred import PREFERRED
from netexplorer.inference.settings import Settings
from netexplorer.simulation.models import MODELS

MAX_CELLS = 20_000_000
MAX_PAIRS = 200_000


@dataclass(frozen=True, eq=False)
class Simulated:
    activity: Activity
    pairs: tuple[tuple[str, str], ...]  # every pair, silent ones too
    peak: np.ndarray  # each one's highest chance
    observed: np.ndarray  # the places in `pairs` of the activity's pairs
    peak_ratio: np.ndarray | None = None  # the highest rate over what activity explains, if known

    def truth(self, pi: float) -> Flags:
        """Which of `pairs` are true edges. The margin keeps a chance of exactly π a null."""
        return np.asarray(self.peak > pi * (1 + 1e-9))

    def truth_under(self, settings: Settings) -> Flags | None:
        """The true edges at the baseline and level that these settings test, if they are known."""
        peak = {FREQUENT: self.peak, PREFERRED: self.peak_ratio}.get(settings.chosen_question)
        return None if peak is None else np.asarray(peak > settings.level * (1 + 1e-9))


@dataclass(frozen=True)
class Scenario:
    model: str
    periods: int
    true_edges: int
    pairs: int
    pi: float
    alpha: float = 0.1
    parameters: tuple[tuple[str, float], ...] = ()

    def __post_init__(self) -> None:
        require_one_of("The model", self.model, MODELS)
        Settings(self.pi, self.alpha)
        require_count("The number of pairs", self.pairs, 1, MAX_PAIRS)
        most_periods = min(MAX_CELLS // self.pairs, MAX_PERIODS)
        require_count("The number of periods", self.periods, 1, most_periods)
        most_edges = MODELS[self.model].most_planted(self.pairs)
        require_count("The number of true edges", self.true_edges, 0, most_edges)
        known = {parameter.name: parameter for parameter in MODELS[self.model].parameters}
        for name, value in self.parameters:
            require_one_of(f"A setting of the {self.model} model", name, known)
            if not (is_number(value) and known[name].low <= value <= known[name].high):
                raise NetExplorerError(
                    f"“{known[name].label}” is {value}, but must lie from {known[name].low:g} "
                    f"to {known[name].high:g}."
                )

    def draw(self, seed: int, replication: int = 0) -> Simulated:
        """The data depend on the scenario, the seed and the replication, and on nothing else."""
        require_count("The seed", seed, 0, 2**63)
        model = MODELS[self.model]
        entropy = seed, zlib.crc32(self.model.encode()), self.periods, self.true_edges, replication
        rng = np.random.default_rng(entropy)
        planted = rng.permutation(self.pairs) < self.true_edges
        values = {p.name: p.default for p in model.parameters} | dict(self.parameters)
        x, peak, *ratio = model.draw(rng, planted, self.periods, self.pi, **values)
        pairs = _named_pairs(self.model, self.pairs)
        activity = Activity.from_matrix(x, pairs=pairs, directed=model.directed)
        return Simulated(activity, pairs, peak, np.flatnonzero(x.any(axis=1)), *ratio)


def require_count(what: str, value: int, low: int, high: int) -> None:
    if not (is_whole(value) and low <= value <= high):
        raise NetExplorerError(
            f"{what} is {value}, but must be a whole number from {low:,} to {high:,}."
        )


@lru_cache(maxsize=4)
def _named_pairs(model: str, count: int) -> tuple[tuple[str, str], ...]:
    return MODELS[model].name_pairs(count)
