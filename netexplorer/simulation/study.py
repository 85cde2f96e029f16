"""FDR and power of every procedure and rule, over many replications."""

import multiprocessing
import signal
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from netexplorer.arrays import Floats
from netexplorer.errors import NetExplorerError, require_one_of
from netexplorer.inference.discovery import Discovery
from netexplorer.inference.questions.base import Question
from netexplorer.inference.questions.dates import WINDOW
from netexplorer.inference.questions.ever.frequent import FREQUENT
from netexplorer.inference.questions.ever.preferred import PREFERRED
from netexplorer.inference.questions.ever.procedures import PROCEDURES
from netexplorer.inference.questions.ever.rules import RULES
from netexplorer.inference.questions.levels import RATES
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.inference.settings import Settings
from netexplorer.simulation.models import MODELS
from netexplorer.simulation.scenario import Scenario, Simulated, require_count
from netexplorer.simulation.worst_case import worst_ratio

Method = tuple[str, str]

ACTIVITY_METHOD = ("explore", "")  # the activity baseline takes no rule
# A procedure and a rule for each row. Rows are only ever added at the end.
METHODS = (
    ("bh", ""),
    ("by", ""),
    *product(("ebh", "sequential"), ("adaptive", "periodic", "learned")),
    ("ebh", "seasonal"),
    ("sequential", "seasonal"),
    ("explore", "adaptive"),
    ("explore", "seasonal"),
    ACTIVITY_METHOD,
)
# A question that has a test of its own stands in the place of the procedure.
DATED_METHODS = (("average", ""), ("lasting", ""), ("amount", ""))
ALL_METHODS = (*METHODS, *DATED_METHODS)
# The paper's informed rule for its periodic model. On other models it is a poor guess, but valid.
PERIODIC_LAMBDAS = (0.1, 0.1, 0.1, 0.1, 1.5)
PAPER_MODELS = ("iid", "level-shift", "periodic", "logistic")
PAPER_PERIODS = (100, 200, 300, 400, 500)
PAPER_TRUE_EDGES = (30, 60, 90, 120, 150)
PAPER_REPLICATIONS = 500
COLUMNS = (
    "model", "periods", "true_edges", "procedure", "rule", "fdr", "fdr_se", "power", "power_se",
    "baseline", "question", "worst_ratio", "worst_ratio_se",
)  # fmt: skip
_DATED_NAMES = {"average": "On average", "lasting": "Throughout", "amount": "By amount"}
_MOST_WINDOWS_JOBS = 61  # a larger pool raises ValueError there
_REPLICATIONS_PER_TASK = 5


@dataclass(frozen=True, eq=False)
class Outcome:
    """The three scores of `_score`: replications × methods × 3."""

    scenario: Scenario
    methods: tuple[Method, ...]
    scores: Floats


@dataclass(frozen=True)
class Study:
    scenarios: tuple[Scenario, ...]
    replications: int
    seed: int
    methods: tuple[Method, ...] = METHODS

    def __post_init__(self) -> None:
        require_count("The number of replications", self.replications, 1, 100_000)
        require_count("The seed", self.seed, 0, 2**63)
        if not self.scenarios:
            raise NetExplorerError("Give at least one number of periods and one of true edges.")
        if not all(settings_by_method(self.methods, scenario) for scenario in self.scenarios):
            raise NetExplorerError(
                "Choose at least one procedure, or question, whose truth this model knows. "
                f"Explore and the averages need a π of at most {RATES.values[-1]:g}."
            )

    @classmethod
    def grid(
        cls,
        models: Sequence[str],
        periods: Sequence[int],
        true_edges: Sequence[int],
        replications: int,
        seed: int,
        pairs: int | None = None,
        pi: float | None = None,
        alpha: float = 0.1,
        parameters: Mapping[str, float] | None = None,
        methods: Sequence[Method] = METHODS,
    ) -> "Study":
        """Every combination. `pairs` and `pi` default to each model's own."""
        scenarios = []
        for name, length, edges in product(models, sorted({*periods}), sorted({*true_edges})):
            require_one_of("The model", name, MODELS)
            size = MODELS[name].pairs if pairs is None else pairs
            noise = MODELS[name].pi if pi is None else pi
            settings = tuple((parameters or {}).items())
            scenarios.append(Scenario(name, length, edges, size, noise, alpha, settings))
        return cls(tuple(dict.fromkeys(scenarios)), replications, seed, tuple(methods))

    @property
    def tasks(self) -> list[tuple[Scenario, int, range]]:
        """In rounds over all scenarios, so that a run cut short still covers each of them."""
        return [
            (scenario, self.seed, range(self.replications)[first : first + _REPLICATIONS_PER_TASK])
            for first in range(0, self.replications, _REPLICATIONS_PER_TASK)
            for scenario in self.scenarios
        ]

    def run(self, jobs: int = 1) -> Iterator[Outcome]:
        """One outcome for each of `tasks`, in that order whatever the number of jobs."""
        require_count("The number of jobs", jobs, 1, 1024)
        replicate = partial(_replicate, self.methods)
        if jobs == 1:
            yield from map(replicate, self.tasks)
            return
        if sys.platform == "win32":
            jobs = min(jobs, _MOST_WINDOWS_JOBS)
        # Ctrl-C reaches every process; only this one should answer it.
        ignore_interrupt = signal.signal, (signal.SIGINT, signal.SIG_IGN)
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), *ignore_interrupt)
        try:
            yield from pool.map(replicate, self.tasks)
        except BrokenProcessPool:
            raise NetExplorerError(
                "A simulation process ended unexpectedly, perhaps for lack of memory. "
                "Try fewer jobs, or fewer pairs or periods."
            ) from None
        finally:
            pool.shutdown(cancel_futures=True)


def question_of(method: Method) -> Question:
    return PREFERRED if method == ACTIVITY_METHOD else QUESTIONS.get(method[0], FREQUENT)


def methods_for(model: str) -> list[Method]:
    """Those whose truth the model knows."""
    return [method for method in ALL_METHODS if question_of(method).id in MODELS[model].questions]


def settings_by_method(methods: Sequence[Method], scenario: Scenario) -> dict[Method, Settings]:
    return {method: s for method in methods if (s := _settings_for(method, scenario))}


def _settings_for(method: Method, scenario: Scenario) -> Settings | None:
    """None where the method cannot run, or its truth is not known."""
    procedure, rule = method
    if method not in methods_for(scenario.model):
        return None
    question = question_of(method)
    has_levels = question is not FREQUENT or PROCEDURES[procedure].has_levels
    if has_levels and question.levels is RATES and RATES.rounded_up(scenario.pi) is None:
        return None
    if question is not FREQUENT:
        return scenario.settings_under(question)
    cycle = tuple(min(bet, 0.99 / scenario.pi) for bet in PERIODIC_LAMBDAS)
    lambdas = cycle if rule and RULES[rule].takes_lambdas else None
    return Settings(scenario.pi, scenario.alpha, procedure, rule or None, lambdas)


def _replicate(methods: tuple[Method, ...], task: tuple[Scenario, int, range]) -> Outcome:
    scenario, seed, replications = task
    runs = settings_by_method(methods, scenario)
    scores = np.empty((len(replications), len(runs), 3))
    for row, replication in zip(scores, replications, strict=True):
        data = scenario.draw(seed, replication)
        for score, settings in zip(row, runs.values(), strict=True):
            score[:] = _score(data, settings)
    return Outcome(scenario, tuple(runs), scores)


def _score(data: Simulated, settings: Settings) -> tuple[float, float, float]:
    """The share of false edges and the power, each by the null that was tested. For a question with
    dates those are over the whole log, and the third is its `worst_ratio`."""
    try:
        found = Discovery(data.activity, settings).found
    except NetExplorerError:  # too many periods for this rule, or too few for the parts
        return np.nan, np.nan, np.nan
    truth = data.truth_under(settings)
    assert truth is not None
    right = np.count_nonzero(truth[data.observed[found]])
    return (
        (len(found) - right) / max(len(found), 1),
        right / truth.sum() if truth.any() else np.nan,
        worst_ratio(data, settings) if settings.chosen_question.takes(WINDOW.name) else np.nan,
    )


def summarise(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    by_scenario = defaultdict(list)
    for outcome in outcomes:
        by_scenario[outcome.scenario, outcome.methods].append(outcome.scores)
    rows = []
    for (scenario, methods), parts in by_scenario.items():
        scores = np.concatenate(parts)
        mean = scores.mean(axis=0)
        error = (
            scores.std(axis=0, ddof=1) / np.sqrt(len(scores)) if len(scores) > 1 else mean * np.nan
        )
        where = scenario.model, scenario.periods, scenario.true_edges
        for method, *estimates in zip(methods, mean, error, strict=True):
            fdr, power, worst = zip(*estimates, strict=True)
            asked = question_of(method).asked_with
            kind = asked.get("baseline", "rate"), asked["question"]
            rows.append((*where, *method, *fdr, *power, *kind, *worst))
    return pd.DataFrame(rows, columns=COLUMNS)


def method_name(procedure: str, rule: str) -> str:
    if (procedure, rule) in DATED_METHODS:
        return _DATED_NAMES[procedure]
    detail = "activity baseline" if (procedure, rule) == ACTIVITY_METHOD else rule
    return PROCEDURES[procedure].title + (f", {detail}" if detail else "")
