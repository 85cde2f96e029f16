"""docs/api.md is true: its examples run, and it lists every flag."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs/api.md").read_text(encoding="utf-8")


def test_the_examples_run_in_order(run):
    names = {}
    for language, code in re.findall(r"(?s)```(python|sh)\n(.*?)```", PAGE):
        if language == "python":
            exec(code, names)
        for command in re.findall(r"(?m)^netexplorer ((?:discover|changes|simulate) .*)", code):
            result = run(command)
            assert result.code == 0, result.err
    assert Path("again.csv").read_text() == Path("first.csv").read_text()
    columns = {*names["evidence"], *names["edges"]}
    assert {column for column in columns if f"`{column}`" not in PAGE} == set()


def offered(run, capsys, command):
    with pytest.raises(SystemExit):
        run(f"{command} --help")
    return set(re.findall(r"\[(--[a-z-]+)", capsys.readouterr().out))


def documented(command):
    section = re.search(rf"(?s)### netexplorer {command}\n(.*?)\n###? ", PAGE)[1]
    return set(re.findall(r"`(--[a-z-]+)", section)) - {"--output"}


@pytest.mark.parametrize("command", ["app", "discover", "simulate"])
def test_the_flags_of_each_command_are_the_documented_ones(run, capsys, command):
    assert documented(command) == offered(run, capsys, command)


def test_changes_has_its_documented_flags_and_otherwise_those_of_discover(run, capsys):
    own = documented("changes")
    assert own <= offered(run, capsys, "changes") <= own | documented("discover")
