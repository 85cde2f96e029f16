"""The app's chart and the report's are drawn from the same trace."""

import numpy as np
import pytest

from netexplorer import read_messages
from netexplorer.export.publication import Publication
from netexplorer.export.report.evidence import evidence_data
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.ui.examples import college_messages
from netexplorer.views.charts.evidence import evidence_chart
from tests.results import discover

SETTINGS = [
    *({"procedure": name} for name in ("sequential", "explore")),
    *(question.asked_with for question in QUESTIONS.values()),
]


@pytest.fixture(scope="module")
def college():
    return read_messages(college_messages(), start="2004-05-01", end="2004-06-10")


def value_at(line, period):
    return line[1::2][np.searchsorted(line[::2], period, side="right") - 1]


@pytest.mark.slow
@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_each_diamond_is_on_or_above_its_threshold_in_both(college, settings):
    found = discover(college, alpha=0.3, **settings)
    if found.exploration and len(found.found) < 10:
        lowest = {found.settings.asked.levels.parameter.name: found.exploration.levels[0]}
        found = discover(college, alpha=0.3, **settings, **lowest)
    edges = evidence_data(Publication(found))["edges"]
    dated = {pair: edge for pair, edge in edges.items() if edge["stop"]}
    assert len(dated) > 3
    for place, (pair, edge) in enumerate(dated.items()):
        period, note = edge["stop"]
        diamond = value_at(edge.get("peak", edge["evidence"]), period)
        assert diamond >= value_at(edge["threshold"], period)
        if place % 20 == 0:
            rows = evidence_chart(found, [pair])["data"]
            [drawn] = rows[rows["stop"].fillna(False)].itertuples()
            assert (drawn.peak, drawn.note) == (pytest.approx(diamond, abs=0.006), note)
