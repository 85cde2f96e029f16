"""`netexplorer simulate`: FDR and power on models with a known truth."""

import argparse
import os
from pathlib import Path

from netexplorer.cli.console import say
from netexplorer.cli.destinations import require_safe
from netexplorer.cli.terminal import ProgressLine, write_table
from netexplorer.errors import require_one_of
from netexplorer.simulation import study
from netexplorer.simulation.models import MODELS

_DEFAULTS = {"model": ["iid"], "periods": [200], "true_edges": [90], "replications": 100}
_PAPER_GRID = {
    "model": study.PAPER_MODELS,
    "periods": study.PAPER_PERIODS,
    "true_edges": study.PAPER_TRUE_EDGES,
    "replications": study.PAPER_REPLICATIONS,
}
# Below this many data sets, starting more processes takes longer than it saves.
_WORTH_MORE_CORES = 200


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("--model", type=names, metavar="M,M,...", help=f"{', '.join(MODELS)} (iid)")
    add("--periods", type=counts, metavar="T,T,...", help="(200)")
    add("--true-edges", type=counts, metavar="S,S,...", help="(90)")
    add("--replications", type=int, metavar="R", help="(100)")
    add("--paper-grid", action="store_true", help="default those four to the paper's whole grid")
    add("--seed", type=int, default=0, metavar="K", help="(0)")
    add("--question", type=names, metavar="Q,Q,...", help="ever, average, amount (the model's own)")
    add(
        "--pairs",
        type=int,
        metavar="N",
        help="(300; bursty: 4950; favourites: 22500; skewed: 22350)",
    )
    add("--pi", type=float, help="(0.1; bursty: 0.02)")
    add("--alpha", type=float, default=0.1, help="(0.1)")
    add(
        "--set",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a model's own setting",
    )
    add("--jobs", type=int, help="processes to use (all cores); results do not depend on it")
    add("-o", "--output", type=Path, metavar="OUT")


def names(text: str) -> list[str]:
    return text.split(",")


def counts(text: str) -> list[int]:
    return [int(part) for part in text.split(",")]


def setting(text: str) -> tuple[str, float]:
    name, value = text.split("=")
    return name, float(value)


def _methods(questions: list[str] | None, models: list[str]) -> list[study.Method]:
    asked = {each: study.question_of(each).asked_with["question"] for each in study.ALL_METHODS}
    for name in questions or ():
        require_one_of("The question", name, dict.fromkeys(asked.values()))
    own = [asked[study.methods_for(model)[0]] for model in models if model in MODELS]
    return [method for method, name in asked.items() if name in (questions or own)]


def run(arguments: argparse.Namespace) -> None:
    if arguments.output:
        require_safe([arguments.output])
    defaults = _PAPER_GRID if arguments.paper_grid else _DEFAULTS
    for name, default in defaults.items():
        if getattr(arguments, name) is None:
            setattr(arguments, name, default)
    planned = study.Study.grid(
        arguments.model,
        arguments.periods,
        arguments.true_edges,
        arguments.replications,
        arguments.seed,
        arguments.pairs,
        arguments.pi,
        arguments.alpha,
        dict(arguments.set),
        _methods(arguments.question, arguments.model),
    )
    data_sets = len(planned.scenarios) * planned.replications
    cores = (os.cpu_count() or 1) if data_sets > _WORTH_MORE_CORES else 1
    outcomes, progress, tasks = [], ProgressLine(), len(planned.tasks)
    for outcome in planned.run(cores if arguments.jobs is None else arguments.jobs):
        outcomes.append(outcome)
        progress(len(outcomes) / tasks, "Simulating")
    write_table(study.summarise(outcomes).round(6), arguments.output)
    say(f"Simulated {data_sets:,} data sets with seed {arguments.seed}.")
