"""`netexplorer.changes`, its files and its words, on the synthetic office."""

import pickle
import shlex
from datetime import date

import numpy as np
import pandas as pd
import pytest

import netexplorer
from netexplorer import NetExplorerError, changes
from netexplorer.export.changes import ChangePublication
from netexplorer.export.repeat import Repetition
from netexplorer.inference.changes.settings import ChangeSettings
from netexplorer.inference.settings import Settings
from netexplorer.reading.options import ReadOptions
from netexplorer.structure.groups import Groups
from netexplorer.ui.examples import office_messages
from netexplorer.views.words import change_tables
from netexplorer.views.words import changes as words
from netexplorer.words import from_log
from tests.results import discover

REORGANISED = "2025-05-05"


@pytest.fixture(scope="module")
def office():
    return netexplorer.read_messages(office_messages())


@pytest.fixture(scope="module")
def found(office):
    return changes(office)


def test_the_reorganisation_is_found_without_its_date(found):
    assert found.at == REORGANISED
    people = dict(zip(found.nodes["name"], found.nodes["change"], strict=True))
    assert people == {"Rosa": "rose", "Priya": "fell", "Idris": "rose", "Ada": "fell"}
    ties = found.edges.set_index(["source", "target"])["change"]
    assert (ties["Ada", "Emil"], ties["Idris", "Emil"]) == ("fell", "rose")
    counts = found.by_date.set_index("at")
    assert counts.sum(axis=1).idxmax() == REORGANISED
    assert counts.loc[REORGANISED].sum() == len(found.edges) + len(found.nodes)


def test_the_rates_are_those_of_the_log(found):
    log = pd.read_csv(office_messages(), parse_dates=["time"])
    log["day"] = (log["time"] - pd.Timestamp("2025-01-06")).dt.days
    days = log.groupby(["sender", "recipient"])["day"].unique()
    for tie in found.edges.itertuples():
        own = days[tie.source, tie.target]
        since = own.min() + 1 if tie.change == "fell" else 0
        before = ((own >= since) & (own < 119)).sum() / (119 - since)
        assert (tie.before, tie.after) == pytest.approx((before, (own >= 119).sum() / 91))


def test_a_date_may_be_a_python_one_and_the_result_travels(office, found):
    again = pickle.loads(pickle.dumps(changes(office, date(2025, 5, 6))))
    assert again.edges.equals(found.edges) and again.settings.at == "2025-05-06"
    assert repr(again) == f"Changes(44 ties and 4 people at {REORGANISED})"
    assert "22 ties fell and 22 rose" in again._repr_html_()


@pytest.mark.parametrize(
    "options",
    [
        {"at": "2030-01-01"},
        {"at": 1.5},
        {"at": True},
        {"reach": True},
        {"factor": "2"},
        {"relative": "yes"},
        {"alpha": 0},
        {"at": REORGANISED, "planned": True, "window": 3},
    ],
)
def test_bad_options_are_refused_at_once(office, options):
    with pytest.raises(NetExplorerError):
        changes(office, **options)


def test_a_log_without_any_contact_has_no_changes():
    found = changes(netexplorer.Activity.from_matrix(np.zeros((2, 30))))
    assert (len(found.edges), len(found.nodes), found.at) == (0, 0, "16")


def test_the_picture_tells_rises_from_falls_without_colour(office, found):
    behind = discover(office)
    picture = ChangePublication(found._result, behind).screen.picture
    drawn = {office.names_of(edge["id"]): edge for edge in picture["edges"]}
    for tie in found.edges.itertuples():
        edge = drawn.pop((tie.source, tie.target))
        assert (edge.get("dashes", False), edge.get("faint")) == (tie.change == "fell", None)
    assert drawn and drawn.keys() <= set(map(office.names_of, behind.found))
    assert all(edge["faint"] and "no change shown" in edge["title"] for edge in drawn.values())
    assert {"▲ Rosa", "▼ Priya", "Hana"} <= {node["label"] for node in picture["nodes"]}


def test_changes_are_counted_by_an_attribute(office, found):
    teams = {"Ada": "north", "Emil": "north", "Bruno": "north", "Idris": "south"}
    groups = Groups.by_attribute(discover(office).network, pd.Series(teams, name="team"))
    rows = change_tables.group_rows(found._result, groups, groups.titles).set_index("group")
    ends = [found.edges[end].map(teams) for end in ("source", "target")]
    for team in ("north", "south"):
        members = (ends[0] == team).astype(int) + (ends[1] == team)
        for change in ("rose", "fell"):
            own = members[found.edges["change"] == change]
            counted = rows.loc[team, [f"{change}_inside", f"{change}_outside"]]
            assert list(counted) == [(own == 2).sum(), (own == 1).sum()]
    assert rows[["busier", "quieter"]].to_numpy().tolist() == [[0, 1], [1, 0], [1, 1]]


def test_a_pair_without_a_finding_is_not_called_unchanged(office, found):
    result = found._result
    for pair in np.setdiff1d(np.arange(0, office.n_pairs, 40), result.pairs):
        said = words.why(result, result.weigh(pair))
        assert "No change is shown" in said and "may have changed" in said


def test_a_confirmed_size_is_given_with_the_evidence_for_that_size(found):
    result = found._result
    weighed = result.weigh(result.pairs[0])
    said, doubling = words.why(result, weighed), weighed.log_e[weighed.factors.index(2)]
    assert doubling < weighed.log_e[0]
    assert f"at least doubled: the evidence (e-value) is {from_log(doubling)}," in said


def test_a_part_holds_only_if_it_supports_itself(found):
    ties = found._result.ties
    everything, weakest = np.arange(len(ties)), np.argmin(ties.log_e + ties.claims.log_weight)
    assert ties.holds(everything).all() and not ties.holds(np.array([weakest])).any()


@pytest.mark.slow
def test_the_workbook_and_the_report_have_every_table(found, tmp_path):
    sheets = pd.read_excel(netexplorer.save(found, tmp_path / "c.xlsx"), None, engine="calamine")
    assert list(sheets) == ["Ties", "People", "Groups", "By date", "Settings"]
    pd.testing.assert_frame_equal(sheets["Ties"].iloc[:, :6], found.edges, check_dtype=False)
    assert sheets["By date"].equals(found.by_date)
    page = netexplorer.save(found, tmp_path / "c.html").read_text()
    assert (page.count("<tr data-edge="), page.count("<tr data-node=")) == (44, 4)
    assert "at least halved" in page and "could be chosen after seeing the data" in page


@pytest.mark.slow
def test_the_command_and_the_python_repeat_it(office, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_bytes(office_messages().read())
    asked = {"at": "2025-05-07", "planned": True, "window": "2025-03..", "relative": True}
    repetition = Repetition(
        ["log.csv"], ReadOptions(), Settings(alpha=0.05), changes=ChangeSettings(**asked)
    )
    expected, names = changes(office, **asked, alpha=0.05).edges, {}
    assert run("", *shlex.split(repetition.command(False))[1:]).code == 0
    pd.testing.assert_frame_equal(pd.read_csv("changes.csv"), expected)
    exec(repetition.python(), names)
    assert names["found"].edges.equals(expected)
