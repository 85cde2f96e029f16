"""An average over dates has no stopping time, and nothing may speak as if one were missing."""

import pandas as pd
import pytest

import netexplorer
from netexplorer.export.publication import Publication
from netexplorer.export.repeat import Repetition
from netexplorer.reading.options import ReadOptions
from netexplorer.views.charts.evidence import evidence_chart
from netexplorer.views.picture.style import Style
from tests.ui.tabs import daily

WINDOW = "2024-01-08..2024-01-25"
ASKED = {
    "average": ({"question": "average", "pi": 0.05}, "once in 20 days", "100% of days"),
    "lasting": ({"question": "average", "parts": 2, "planned": True}, "each half", "100% of days"),
    "amount": ({"question": "amount", "level": 0.1}, "0.1 messages a day", "Messages a day"),
}


@pytest.fixture(params=ASKED)
def asked(request, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_bytes(daily("log.csv", [("annabel", "bob")]).read())
    settings, *words = ASKED[request.param]
    activity = netexplorer.read_messages("log.csv")
    return netexplorer.discover(activity, window=WINDOW, **settings), words


def test_the_picture_has_no_replay_and_no_dashes(asked):
    picture = Publication(asked[0]._result, style=Style(colour_edges="date")).screen.picture
    [edge] = picture["edges"]
    assert not picture["frames"] and not edge["dashes"]
    legend = str(picture["legend"])
    assert "without a date" not in legend and "confirmed on" not in legend


def test_the_chart_shades_the_dates_and_sets_the_sum_against_the_level(asked):
    found = asked[0]
    rows = evidence_chart(found._result, [0])["data"]
    spans, last = rows.query("row == 'span'"), rows.query("row == 'path'").iloc[-1]
    days = 18 // len(spans)
    assert len(spans) == found.settings.parts
    assert (last["strip"], last["reference"]) == (days, pytest.approx(days * found.settings.level))


@pytest.mark.slow
def test_what_is_passed_on_states_the_level_and_the_dates(asked, run):
    found, (level, column) = asked
    report = netexplorer.save(found, "report.html", hide_names="key").read_text(encoding="utf-8")
    sheet = pd.read_excel(netexplorer.save(found, "net.xlsx"), "Settings", engine="calamine")
    for text in (report, found._repr_html_(), sheet.to_csv()):
        assert level in text and "2024-01-08 to 2024-01-25" in text
    assert column in report and "stopping time)" not in report and "annabel" not in report
    command = Repetition(["log.csv"], ReadOptions(), found.settings).command()
    assert run(command.removeprefix("netexplorer ")).code == 0
    measures = ["strength", "log10_e_value", "window_rate"]
    pd.testing.assert_frame_equal(
        pd.read_csv("edges.csv")[measures], found.edges[measures], check_dtype=False
    )
