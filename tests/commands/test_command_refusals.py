"""Bad input exits 2 with one message, and loses nothing."""

import errno
import os
from pathlib import Path

import pytest

from netexplorer.errors import NetExplorerError
from netexplorer.reading.log import MessageLog


def folder_contents():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def failing_with(error):
    def fail(*arguments, **options):
        raise error

    return fail


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("dicsover log.csv", "invalid choice"),
        ("discover", "Name the file"),
        ("discover missing.csv", "There is no file missing.csv"),
        ("discover ~$log.xlsx", "There is no file"),
        ("discover . -o edges.csv", "would be read with it"),
        ("discover log.csv --proc bh", "--proc"),
        ("discover log.csv --pi", "netexplorer discover --help"),
        ("discover log.csv --pi much", "'much'"),
        ("discover log.csv --pi 1", "between 0 and 1"),
        ("discover log.csv --pi nan", "between 0 and 1"),
        ("discover log.csv --alpha 0", "between 0 and 1"),
        ("discover log.csv --procedure holm", "sequential"),
        ("discover log.csv --rule periodic", "one λ for each position"),
        ("discover log.csv --lambdas 1,2", "Choose the periodic rule"),
        ("discover log.csv --rule periodic --lambdas 1;2", "0.1,0.1,1.5"),
        ("discover log.csv --rule periodic --lambdas 1,20 --pi 0.1", "below 1/π = 10"),
        ("discover log.csv --cap 100", "below 1/π = 100"),
        ("discover log.csv --procedure bh --randomize 1", "Only BY and e-BH"),
        ("discover log.csv --randomize -1", "The seed is -1"),
        ("discover log.csv --family-size 2", "below the 3 pairs"),
        ("discover log.csv --period fortnight", "15min"),
        ("discover log.csv --timezone Mars/Olympus", "Europe/Paris"),
        ("discover log.csv --encoding klingon", "cp1252"),
        ("discover log.csv --source nobody", "nobody"),
        ("discover log.csv --start someday", "someday"),
        ("discover log.csv --recipe missing.json", "cannot be opened"),
        ("discover log.csv --recipe log.csv", "not a netexplorer recipe"),
        ("discover log.csv --all -o all.gexf", ".csv"),
        ("discover log.csv -o edges.ods", ".csv"),
        ("discover log.csv -o nowhere/edges.csv", "folder does not exist"),
        ("discover log.csv -o .", "is a folder"),
        pytest.param(f"discover log.csv -o {'x' * 300}.csv", "cannot be written", id="long name"),
        ("discover log.csv -o out.csv --skipped ./out.csv", "Two results"),
        ("discover log.csv --skipped -", "Two results"),
        ("discover log.csv -o log.csv", "also an input"),
        ("discover log.csv --skipped ./log.csv", "also an input"),
        ("discover log.csv --save-recipe log.csv", "also an input"),
        ("simulate --model tidal", "level-shift"),
        ("simulate --periods many", "'many'"),
        ("simulate --periods 0", "periods"),
        ("simulate --true-edges 301", "true edges"),
        ("simulate --replications 0", "replications"),
        ("simulate --seed -1", "seed"),
        ("simulate --set nothing=1", "nothing"),
        ("simulate --replications 1 -o nowhere/study.csv", "folder does not exist"),
        ("app missing.csv", "There is no file missing.csv"),
        ("app --port 70000", "--port"),
        ("app --host=", "--host is empty"),
    ],
)
def test_one_message_and_nothing_touched(run, office, command, words):
    before = folder_contents()
    assert words in run(command).refusal
    assert folder_contents() == before


@pytest.mark.parametrize("content", [b"", b"sender,recipient,time\n", bytes(range(256)) * 20])
def test_a_file_that_is_no_log_leaves_an_earlier_result_alone(run, content):
    Path("log.csv").write_bytes(content)
    Path("edges.csv").write_text("earlier")
    before = folder_contents()
    assert "log.csv" in run("discover log.csv -o edges.csv --skipped skipped.csv").refusal
    assert folder_contents() == before


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_an_input_is_safe_under_another_name(run, office, link):
    link(Path("alias.csv"), office)
    assert "also an input" in run("discover log.csv -o alias.csv").refusal
    assert "also an input" in run("discover alias.csv -o log.csv").refusal


def test_an_input_is_safe_when_named_from_home(run, office, monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    assert "also an input" in run("discover ~/log.csv -o log.csv").refusal


def test_an_input_is_safe_when_it_comes_through_standard_input(run, office, monkeypatch):
    with office.open() as stream:
        monkeypatch.setattr("sys.stdin", stream)
        assert "also an input" in run("discover - -o log.csv").refusal


def test_a_full_disk_leaves_the_earlier_result_whole(run, office, monkeypatch):
    Path("edges.csv").write_text("earlier")
    before = folder_contents()
    monkeypatch.setattr(os, "fsync", failing_with(OSError(errno.ENOSPC, "No space left")))
    assert "No space left" in run("discover log.csv -o edges.csv").refusal
    assert folder_contents() == before


def test_trouble_with_the_skipped_rows_does_not_hide_the_first_error(run, office, monkeypatch):
    monkeypatch.setattr(MessageLog, "skipped_rows", failing_with(NetExplorerError("second")))
    assert "below the 3 pairs" in run("discover log.csv --family-size 2 --skipped s.csv").refusal
    assert "second" in run("discover log.csv --skipped s.csv").refusal


def test_running_out_of_memory_is_explained(run, office, monkeypatch):
    monkeypatch.setattr("netexplorer.cli.analysis.Discovery", failing_with(MemoryError()))
    assert "not enough memory" in run("discover log.csv").refusal


def test_a_fault_of_ours_is_not_blamed_on_the_input(run, office, monkeypatch):
    monkeypatch.setattr("netexplorer.cli.analysis.Discovery", failing_with(KeyError("k")))
    result = run("discover log.csv")
    assert result.code == 1
    assert "KeyError('k')" in result.err and "PYTHONDEVMODE=1" in result.err
