"""A model with all its settings, and the data sets drawn from it."""

import zlib
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from netexplorer.activity import MAX_PERIODS, Activity
from netexplorer.amounts import Unit
from netexplorer.arrays import Flags, Floats
from netexplorer.errors import NetExplorerError, is_number, is_whole, require_one_of
from netexplorer.inference.questions.amount import AMOUNT, LEVEL
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.dates import WINDOW, Dates
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.preferred import PREFERRED
from netexplorer.inference.questions.levels import PI
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.settings import Settings
from netexplorer.simulation.draw import Truth
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.payments import NOISE_AMOUNT

MAX_CELLS = 20_000_000
MAX_PAIRS = 200_000
MARGIN = 1 + 1e-9  # it keeps a pair that is exactly on the level a null


@dataclass(frozen=True, eq=False)
class Simulated:
    activity: Activity
    pairs: tuple[tuple[str, str], ...]  # every pair, silent ones too
    observed: np.ndarray  # the places in `pairs` of the activity's pairs
    truth: Truth

    def truth_under(self, settings: Settings) -> Flags | None:
        """Which of `pairs` are true edges under these settings, if that is known."""
        measure = self.measure_under(settings)
        return None if measure is None else np.asarray(measure > settings.level * MARGIN)

    def measure_under(self, settings: Settings) -> Floats | None:
        """What the question sets against its level, for each of `pairs`."""
        question, truth = settings.chosen_question, self.truth
        if not question.takes(WINDOW.name):
            return {FREQUENT: truth.peak, PREFERRED: truth.peak_ratio}.get(question)
        if truth.chance is None:
            return None
        shape = len(self.pairs), self.activity.n_periods
        means = np.broadcast_to(self.means_under(settings), shape)
        parts = Dates.of(self.activity.calendar, settings.values).parts
        return np.min([means[:, slice(*part)].mean(axis=1) for part in parts], axis=0)

    def means_under(self, settings: Settings) -> Floats:
        """What a question with dates averages. Without amounts, a contact is one message."""
        chance, amount = self.truth.chance, self.truth.mean_amount
        assert chance is not None
        return amount if settings.chosen_question is AMOUNT and amount is not None else chance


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
        drawn = model.draw(rng, planted, self.periods, self.pi, **values)
        pairs = _named_pairs(self.model, self.pairs)
        activity = Activity.from_matrix(drawn.x, pairs=pairs, directed=model.directed)
        if drawn.amounts is not None:
            activity = replace(activity, cell_amounts=drawn.amounts[drawn.x], unit=Unit(sign="€"))
        return Simulated(activity, pairs, np.flatnonzero(drawn.x.any(axis=1)), drawn.truth)

    @property
    def own_question(self) -> Question:
        """The one that the model was made for."""
        return QUESTIONS[MODELS[self.model].questions[0]]

    def settings_under(self, question: Question) -> Settings:
        """At the level on which the model's noise lies. A ratio keeps its default."""
        levels = {PI.name: self.pi, LEVEL.name: NOISE_AMOUNT}
        own = {name: level for name, level in levels.items() if question.takes(name)}
        return Settings(alpha=self.alpha, **question.asked_with, **own)


def require_count(what: str, value: int, low: int, high: int) -> None:
    if not (is_whole(value) and low <= value <= high):
        raise NetExplorerError(
            f"{what} is {value}, but must be a whole number from {low:,} to {high:,}."
        )


@lru_cache(maxsize=4)
def _named_pairs(model: str, count: int) -> tuple[tuple[str, str], ...]:
    return MODELS[model].name_pairs(count)
