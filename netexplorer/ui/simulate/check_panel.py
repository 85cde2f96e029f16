"""Check on my data: the real result beside those of the same log with its partners shuffled."""

import time
from collections.abc import Callable

import pandas as pd
import streamlit as st

from netexplorer.export.tables import to_csv
from netexplorer.simulation.scenario import require_count
from netexplorer.simulation.shuffle_check import rerun_shuffled
from netexplorer.ui.controls.downloads import download
from netexplorer.ui.controls.no_data import require_dataset
from netexplorer.ui.controls.text import say
from netexplorer.ui.controls.widgets import number
from netexplorer.ui.state.experiments import Check, CheckRun
from netexplorer.ui.state.workspace import Workspace
from netexplorer.views.charts import shuffles
from netexplorer.words import counted

_MOST_SHUFFLES = 1_000
_LARGEST_SEED = 2**32
_SECONDS_BETWEEN_UPDATES = 0.1


def check_panel(workspace: Workspace) -> None:
    dataset = require_dataset(workspace)
    # Kept with the data set, so that one log's check is never shown for another.
    check = dataset.latest("shuffle check", (), Check)
    say(
        "Would you find as much if people were just as busy, but chose their partners at random? "
        "This deals out your log's contacts anew within each period, so that everyone keeps their "
        "number of partners, and runs the sidebar's settings on that."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        check.shuffles = number("Shuffles", check.shuffles, key="shuffles", step=1, width=150)
        check.seed = number(
            "Shuffle seed",
            check.seed,
            key="shuffle-seed",
            step=1,
            width=150,
            help="The same seed gives the same shuffle. Each further one takes the next seed.",
        )
        start = st.button("Shuffle and count", type="primary")
    status = st.empty()
    require_count("The number of shuffles", check.shuffles, 1, _MOST_SHUFFLES)
    require_count("The seed", check.seed, 0, _LARGEST_SEED)
    seeds = range(check.seed, check.seed + check.shuffles)
    if start:
        check.run = CheckRun(dataset.result(workspace.settings), seeds)
        with status.container(horizontal=True, wrap=False, vertical_alignment="center"):
            _run(check.run)
        status.empty()
    if not (run := check.run):
        return
    if len(run.shuffles) < len(run.seeds):
        say(
            f"Cancelled after {len(run.shuffles):,} of {counted(len(run.seeds), 'shuffle')}.",
            "info",
        )
    if not run.shuffles:
        return
    if (run.real.settings, run.seeds) != (workspace.settings, seeds):
        say("This is for earlier choices. Press Shuffle and count to bring it up to date.", "info")
    _show(run)


def _run(run: CheckRun) -> None:
    # The click itself cancels: Streamlit stops this script at its next call, and starts it anew.
    st.button("Cancel")
    bar, total = st.progress(0.0), len(run.seeds)

    def reporter(done: int) -> Callable[[float], None]:
        due = 0.0

        def report(share: float) -> None:
            nonlocal due
            if share == 1 or time.monotonic() >= due:
                due = time.monotonic() + _SECONDS_BETWEEN_UPDATES
                step = "Testing" if share == 1 else "Making"
                bar.progress((done + 0.8 * share) / total, f"{step} shuffle {done + 1} of {total}")

        return report

    for done, seed in enumerate(run.seeds):
        run.shuffles.append(rerun_shuffled(run.real, seed, reporter(done)))


def _show(run: CheckRun) -> None:
    real = run.real
    table = pd.DataFrame(
        [(each.seed, each.edges, each.shared, each.moved) for each in run.shuffles],
        columns=["seed", "edges", "also_in_real_log", "share_of_contacts_moved"],
    )
    say(shuffles.finding(real, run.shuffles), "lead")
    if caution := shuffles.caution(run.shuffles):
        say(caution, "warning")
    say(shuffles.lesson(real, run.shuffles), "info")
    charts = [shuffles.count_chart(real, run.shuffles)]
    if real.exploration and real.exploration.edge_counts.any():
        charts.append(shuffles.level_chart(real, run.shuffles))
    for chart in charts:
        st.altair_chart(chart, width=760)
    say(shuffles.footnote(real, run.shuffles), "faint")
    download(
        "Download the counts (CSV)",
        "shuffles.csv",
        lambda: to_csv(table.assign(edges_in_real_log=len(real.found))),
    )
