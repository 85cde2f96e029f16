"""Each reading flag reaches the reader. tests/reading has the details of what they do."""

from dataclasses import fields

import pandas as pd
import pytest

from netexplorer.cli import build_parser
from netexplorer.inference.questions.registry import all_parameters
from netexplorer.reading.options import ReadOptions


def only_row(result):
    [row] = result.table.itertuples()
    return row


@pytest.mark.parametrize("name", [*(f.name for f in fields(ReadOptions)), *all_parameters()])
def test_every_option_has_a_flag(name, capsys):
    with pytest.raises(SystemExit):
        build_parser().parse_args(["discover", "--help"])
    flag = "--undirected" if name == "directed" else "--" + name.replace("_", "-")
    assert flag in capsys.readouterr().out.replace(",", " ").split()


@pytest.mark.parametrize(
    "flags", ["--source b --target a --time late", "--source 2 --target 1 --time 4"]
)
def test_columns_by_name_or_position(run, write_log, flags):
    write_log([("x", "y", "2020-01-01", "2024-05-06")], "a,b,early,late")
    row = only_row(run(f"discover log.csv --all {flags}"))
    assert (row.source, row.target, row.first_seen) == ("y", "x", "2024-05-06")


@pytest.mark.parametrize(("period", "active"), [("1d", 60), ("1w", 9), ("1mo", 2)])
def test_period(run, office, period, active):
    table = run(f"discover log.csv --all --period {period}").table
    assert table.set_index("source").active_periods["ann"] == active


@pytest.mark.parametrize(
    ("unit", "time", "label"),
    [
        ("s", 1_700_000_000, "2023-11-14"),
        ("ms", 1_700_000_000_000, "2023-11-14"),
        ("us", 1_700_000_000_000_000, "2023-11-14"),
        ("ns", 1_700_000_000_000_000_000, "2023-11-14"),
        ("step", 45_000, "45000"),
        ("serial", 45_000, "2023-03-15"),
    ],
)
def test_time_unit(run, write_log, unit, time, label):
    write_log([("a", "b", time)])
    assert only_row(run(f"discover log.csv --all --time-unit {unit}")).first_seen == label


def test_timezone(run, write_log):
    write_log([("a", "b", "2024-01-01T23:30:00Z")])
    assert only_row(run("discover log.csv --all")).first_seen == "2024-01-01"
    assert only_row(run("discover log.csv --all --timezone Asia/Tokyo")).first_seen == "2024-01-02"


def test_an_open_date_order_is_asked_for_with_the_flags_that_answer(run, write_log):
    write_log([("a", "b", "01/02/2024")])
    question = run("discover log.csv").refusal
    assert "--date-order dmy" in question and "--date-order mdy" in question
    assert only_row(run("discover log.csv --all --date-order dmy")).first_seen == "2024-02-01"
    assert only_row(run("discover log.csv --all --date-order mdy")).first_seen == "2024-01-02"


def test_start_and_end(run, office):
    table = run("discover log.csv --start 2024-01-10 --end 2024-01-19").table
    row = table.set_index("source").loc["ann"]
    assert (row.first_seen, row.last_seen, row.messages) == ("2024-01-10", "2024-01-19", 10)


def test_undirected(run, office):
    result = run("discover log.csv --undirected")
    assert only_row(result).messages == 85 and "n = 6 possible" in result.err


def test_self_loops(run, office):
    result = run("discover log.csv --all --self-loops")
    assert ("dan", "dan") in result.pairs and "n = 16 possible" in result.err


def test_family_size(run, office):
    usual, stated = (
        run(f"discover log.csv --procedure bh {n}") for n in ("", "--family-size 1200")
    )
    assert list(stated.table.adjusted_p / usual.table.adjusted_p) == pytest.approx([100, 100])


def test_time_of_day(run, write_log):
    write_log([("a", "b", "2024-01-01", "09:15", "17:45")], "sender,recipient,date,on,off")
    row = only_row(run("discover log.csv --all --period 1h --time date --time-of-day off"))
    assert row.first_seen == "2024-01-01 17:00"


def test_count_and_min_count(run, write_log):
    write_log([("a", "b", "2024-01-01", 5), ("a", "b", "2024-01-02", 2)], "from,to,time,k")
    assert only_row(run("discover log.csv --all --count k")).messages == 7
    assert only_row(run("discover log.csv --all --count", "")).messages == 2
    assert only_row(run("discover log.csv --all --count k --min-count 3")).active_periods == 1


def test_decimal(run, write_log):
    write_log([("a", "b", "2024-01-01", '"1,500"')], "from,to,time,count")
    assert only_row(run("discover log.csv --all --decimal point")).messages == 1500
    assert only_row(run("discover log.csv --all --decimal comma")).messages == 1.5


def test_include_cc(run, write_log):
    write_log([("a", "b", "c", "2024-01-01")], "from,to,cc,time")
    assert run("discover log.csv --all").pairs == {("a", "b")}
    assert run("discover log.csv --all --include-cc").pairs == {("a", "b"), ("a", "c")}


def test_merge_case(run, write_log):
    write_log([("Ann", "b", "2024-01-01"), ("ann", "b", "2024-01-02")])
    apart = run("discover log.csv --all")
    assert len(apart.table) == 2 and "--merge-case" in apart.err
    assert only_row(run("discover log.csv --all --merge-case")).messages == 2


def test_split_recipients(run, write_log):
    write_log([("a", "b;c", "2024-01-01")])
    assert run("discover log.csv --all --split-recipients never").pairs == {("a", "b;c")}
    assert run("discover log.csv --all --split-recipients always").pairs == {("a", "b"), ("a", "c")}


def test_sheet(run):
    with pd.ExcelWriter("log.xlsx") as book:
        for name in ("one", "two"):
            rows = pd.DataFrame({"from": [name], "to": ["b"], "time": ["2024-01-01"]})
            rows.to_excel(book, sheet_name=name, index=False)
    assert only_row(run("discover log.xlsx --all --sheet two")).source == "two"


def test_encoding(run, write_log):
    write_log([("Юля", "b", "2024-01-01")], encoding="koi8-r")
    assert only_row(run("discover log.csv --all --encoding koi8-r")).source == "Юля"


def test_skipped_rows_are_written_with_their_lines(run, office):
    assert run("discover log.csv --skipped skipped.csv").code == 0
    [row] = pd.read_csv("skipped.csv").itertuples(index=False)
    assert tuple(row) == ("log.csv", 88, "sent to oneself", "dan | dan | 2024-01-08")


def test_too_many_bad_rows_stop_the_run_but_are_still_written(run, write_log, days):
    write_log([("a", "b", day) for day in days] + [("a", "b", "soon")] * 20)
    assert "--max-skipped 1.0" in run("discover log.csv --skipped skipped.csv").refusal
    assert list(pd.read_csv("skipped.csv").line) == list(range(62, 82))
    assert only_row(run("discover log.csv --max-skipped 0.3")).messages == 60
