"""What is measured, and each measure's target."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from benchmarks import baseline
from benchmarks.logs import teams_of
from benchmarks.table import Row, ratio
from benchmarks.timing import Cost, call_cost, medians, process_cost, python_cost
from netexplorer import Activity, discover, read_messages
from netexplorer.inference.comparison import discover_with
from netexplorer.inference.settings import Settings
from netexplorer.ui.examples import college_messages

_SEQUENTIAL_RULES = ("adaptive", "learned")
_EXPLORATIONS: dict[str, dict[str, Any]] = {
    "explore, with all its strengths": {"procedure": "explore"},
    "the activity baseline": {"baseline": "activity"},
}
_WITHIN = "the activity baseline within ten teams"
_DATED_QUESTIONS = {
    "the question average": ("--question=average",),
    "the question average in three parts": ("--question=average", "--parts=3", "--pi=0.001"),
    "the question amount": ("--question=amount", "--level=0.01"),
}


def process_rows(small: Path, log: Path, huge: Path | None, repeats: int) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        ours, theirs, other = (Path(folder, f"{name}.csv") for name in ("ours", "theirs", "other"))

        def command(file: Path, *flags: str, output: Path = other) -> Cost:
            return process_cost("netexplorer", "discover", file, "-o", output, *flags)

        jobs = {
            "floor": partial(process_cost, "benchmarks.floor", log),
            "discover": partial(command, log, output=ours),
            "baseline": partial(process_cost, "benchmarks.baseline", log, theirs),
            "by the hour": partial(command, log, "--period", "1h"),
            "in a zone": partial(command, log, "--period", "1h", "--timezone", "Europe/Paris"),
            "a tenth": partial(command, small),
        }
        for rule in _SEQUENTIAL_RULES:
            jobs[rule] = partial(command, log, "--procedure", "sequential", "--rule", rule)
        for name, settings in _EXPLORATIONS.items():
            jobs[name] = partial(command, log, *(f"--{k}={value}" for k, value in settings.items()))
        teams = "--within=team", f"--node-table={teams_of(log, Path(folder))}"
        jobs[_WITHIN] = partial(command, log, "--baseline=activity", *teams)
        for name, flags in _DATED_QUESTIONS.items():
            jobs[name] = partial(command, log, *flags)
        at_one_date = "netexplorer", "changes", log, "--at=2024-07-01", "-o", other
        jobs["changes"] = partial(process_cost, *at_one_date)
        cost = medians(jobs, repeats)
        edges = same_edges(ours, theirs)
        largest = command(_cached(huge)) if huge else None

    (seconds, memory), tenth = cost["discover"], cost["a tenth"]
    yield ratio("`discover` over the floor", seconds, cost["floor"].seconds, "≤", 2)
    yield ratio("the same, against the goal", seconds, cost["floor"].seconds, "≤", 1.5)
    measure = f"the baseline over `discover` (the same {edges:,} edges)"
    yield ratio(measure, cost["baseline"].seconds, seconds, "≥", 3)
    yield ratio("by the hour over by the day", cost["by the hour"].seconds, seconds, "≤", 2)
    measure = "by the hour in a time zone, over by the day in UTC"
    yield ratio(measure, cost["in a zone"].seconds, seconds, "≤", 2)
    measure = "`changes` at one date, ties and people, over e-BH: whole process"
    yield ratio(measure, cost["changes"].seconds, seconds, "≤", 1.5)
    yield ratio("10 × the messages: time", seconds, tenth.seconds, "≤", 12)
    yield ratio("10 × the messages: memory", memory, tenth.gigabytes, "≤", 12, "GB")
    yield Row("peak memory", memory, "GB", "≤", 2)
    measure = "peak memory on the huge log"
    if largest:
        yield Row(measure, largest.gigabytes, "GB", "≤", 12)
        yield ratio("the huge log over this one: time, one run", largest.seconds, seconds, "≤", 12)
    else:
        yield Row(measure, None, "GB", "≤", 12)
    for rule in _SEQUENTIAL_RULES:
        measure = f"sequential, {rule}, over e-BH: whole process"
        yield ratio(measure, cost[rule].seconds, seconds, "≤", 5)
    for name in (*_EXPLORATIONS, _WITHIN):
        yield ratio(f"{name}, over e-BH: whole process", cost[name].seconds, seconds, "≤", 3)
        yield Row(f"{name}: peak memory", cost[name].gigabytes, "GB", "≤", 2)
    for name in _DATED_QUESTIONS:
        yield ratio(f"{name}, over e-BH: whole process", cost[name].seconds, seconds, "≤", 1.5)


def _cached(log: Path) -> Path:
    """The other logs are in the system's cache from their repeats, so no run times the disk."""
    with log.open("rb") as stream:
        while stream.read(1 << 24):
            pass
    return log


def start_rows(repeats: int) -> Iterator[Row]:
    jobs = {
        "--help": partial(process_cost, "netexplorer", "--help"),
        "import pandas": partial(python_cost, "-c", "import pandas"),
    }
    ours, theirs = medians(jobs, repeats).values()
    measure = '`netexplorer --help` over `python -c "import pandas"`'
    yield ratio(measure, ours.seconds, theirs.seconds, "≤", 0.3)


def same_edges(ours: Path, theirs: Path) -> int:
    """How many edges both found. A time for a different answer would mean nothing."""
    found, expected = (
        set(pd.read_csv(path)[["source", "target"]].itertuples(index=False))
        for path in (ours, theirs)
    )
    if found != expected:
        sys.exit(f"netexplorer and the baseline disagree on {len(found ^ expected):,} edges.")
    return len(found)


def inference_rows(log: Path, repeats: int) -> Iterator[Row]:
    activity = read_messages(log)
    college = read_messages(college_messages())
    active = np.zeros((activity.n_periods, activity.n_pairs), dtype=bool)
    active[activity.cell_period, activity.cell_pair] = True
    new_pi, level = 2 * baseline.PI, activity.family_size / baseline.ALPHA
    _find(activity)

    work: dict[str, Callable[[], object]] = {
        "e-BH again": partial(_find, activity, pi=new_pi),
        "dense": partial(baseline.stopped_e_values, active, new_pi, level),
        "e-BH": partial(_find_afresh, activity, "ebh", "adaptive"),
        **{r: partial(_find_afresh, activity, "sequential", r) for r in _SEQUENTIAL_RULES},
        "CollegeMsg": partial(_find_afresh, college, "sequential", "learned"),
    }
    cost = medians({name: partial(call_cost, call) for name, call in work.items()}, repeats)
    for rule in _SEQUENTIAL_RULES:
        measure = f"sequential, {rule}, over e-BH: inference alone"
        yield ratio(measure, cost[rule].seconds, cost["e-BH"].seconds, "≤", 5)
    measure = "the dense e-process over e-BH again after π changes"
    yield ratio(measure, cost["dense"].seconds, cost["e-BH again"].seconds, "≥", 20)
    yield Row("CollegeMsg: sequential, learned", cost["CollegeMsg"].seconds, "s", "≤", 1)
    for name, stated in _EXPLORATIONS.items():
        yield from _change_rows(name, activity, discover(activity, **stated).settings, repeats)


def _change_rows(name: str, activity: Activity, first: Settings, repeats: int) -> Iterator[Row]:
    def explore(tested: Activity, settings: Settings) -> object:
        """The edges with their strengths and dates."""
        return discover_with(tested, settings).answer.stop

    explore(activity, first)
    changes = {
        "α": first.changed(alpha=first.alpha / 2),
        f"the {first.asked.levels.name}": first.at_level(first.level / 2),
    }
    work: dict[str, Callable[[], object]] = {
        name: lambda: explore(replace(activity), first),
        **{change: partial(explore, activity, settings) for change, settings in changes.items()},
    }
    cost = medians({what: partial(call_cost, call) for what, call in work.items()}, repeats)
    for change in changes:
        measure = f"{name}: {change} changed, over the first inference"
        yield ratio(measure, cost[change].seconds, cost[name].seconds, "≤", 0.3)


def _find(activity: Activity, pi: float = baseline.PI) -> object:
    return discover_with(activity, Settings(pi)).found


def _find_afresh(activity: Activity, procedure: str, rule: str) -> object:
    """On a copy, which has none of what earlier calls worked out and kept."""
    return discover_with(replace(activity), Settings(procedure=procedure, rule=rule)).found


def browser_rows(seconds: dict[str, float]) -> Iterator[Row]:
    for key, measure, target in (
        ("setting", "CollegeMsg in Chromium: a setting changed, to the redrawn network", 0.7),
        ("slider", "CollegeMsg in Chromium: the level slider moved, to the redrawn picture", 0.1),
        ("dates", "CollegeMsg in Chromium: the dates moved, to the redrawn network", 0.3),
        ("click", "CollegeMsg in Chromium: an edge clicked, to its trajectory", 0.15),
        ("large_setting", "the log in Chromium, 5,000 edges drawn: a setting changed", 3),
        ("large_click", "the same: an edge clicked", 3),
    ):
        yield Row(measure, seconds.get(key), "s", "≤", target)
