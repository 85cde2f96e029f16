"""A question that is only registered appears everywhere."""

import json

import pandas as pd
import pytest
from toy import WARM

import netexplorer
from netexplorer.export.repeat import Repetition
from netexplorer.inference.questions.registry import QUESTIONS
from netexplorer.reading.options import ReadOptions
from tests.ui.sidebar import show_sidebar
from tests.ui.tabs import daily, opened


@pytest.fixture(autouse=True)
def registered(monkeypatch, tmp_path):
    monkeypatch.setitem(QUESTIONS, WARM.id, WARM)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_bytes(daily("log.csv", [("ann", "bob")]).read())


@pytest.fixture
def found():
    return netexplorer.discover(netexplorer.read_messages("log.csv"), question="warm", warm_up=8)


def test_in_the_api(found):
    assert found.edges.iloc[0, [0, 1, -1]].to_dict() == {
        "source": "ann",
        "target": "bob",
        "warm_contacts": 20,
    }
    assert (found.settings.warm_up, found.settings.rule) == (8, None)
    assert "warm_contacts" in found._repr_html_()
    with netexplorer.Project("log.csv", question="warm", warm_up=8) as project:
        project.save("study.netexplorer")
    with netexplorer.Project("study.netexplorer") as project:
        assert project.result.settings == found.settings


def test_on_the_command_line_and_in_a_recipe(run, capsys, found, tmp_path):
    with pytest.raises(SystemExit):
        run("discover --help")
    usage = " ".join(capsys.readouterr().out.split())
    assert "warm}" in usage and "--warm-up WARM_UP periods that do not count" in usage
    command = Repetition(["log.csv"], ReadOptions(), found.settings).command()
    run(command.removeprefix("netexplorer "), "--save-recipe", "recipe.json")
    saved = json.loads((tmp_path / "recipe.json").read_bytes())["settings"]
    assert saved == {"question": "warm", "pi": 0.01, "alpha": 0.1, "warm_up": 8}
    assert list(pd.read_csv("edges.csv")["warm_contacts"]) == [20]
    assert list(run("discover --recipe recipe.json").table["warm_contacts"]) == [20]
    assert "warm_contacts" not in run("discover --recipe recipe.json --question ever").table


def test_its_parameter_is_checked_and_goes_with_no_other_question(run):
    assert "whole number" in run("discover log.csv --question warm --warm-up=-1").refusal
    assert "choose the warm question" in run("discover log.csv --warm-up 3").refusal
    assert "no meaning under the warm" in run("discover log.csv --question warm --cap 1").refusal


@pytest.mark.slow
def test_in_the_sidebar_and_the_edge_table():
    app = show_sidebar(opened("log.csv"), with_table=True)
    assert WARM.title in app.radio("question").options
    app.radio("question").set_value(WARM.id).run()
    [warm_up] = app.number_input
    assert (warm_up.label, len(app.selectbox)) == ("Periods of warm-up", 0)
    warm_up.set_value(8).run()
    [table] = app.dataframe
    assert list(table.value["warm_contacts"]) == [20]
    assert "Contacts when warm" in table.proto.columns and "stopping_time" not in table.value


@pytest.mark.slow
def test_in_the_report_and_the_other_files(found):
    report = netexplorer.save(found, "report.html").read_text(encoding="utf-8")
    for words in ("Contacts when warm", "after a warm-up of 8", "it stayed cool", "past its thre"):
        assert words in report
    assert "warm_contacts" in netexplorer.save(found, "net.graphml").read_text(encoding="utf-8")
    assert "warm_contacts" in pd.read_excel(netexplorer.save(found, "net.xlsx"), engine="calamine")
