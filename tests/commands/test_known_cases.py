"""Small logs in the shapes of real exports, each with its right answer."""

import csv
import shlex
import zipfile
from pathlib import Path

import pytest

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
with (CASES / "expected.csv").open(encoding="utf-8") as stream:
    EXPECTED = {row["file"]: row for row in csv.DictReader(stream)}


def figures(result, case):
    table = result.table
    busiest = table.loc[table.messages.idxmax()]
    found = {
        "messages": table.messages.sum(),
        "nodes": len({*table.source, *table.target}),
        "pairs": len(table),
        "busiest_pair": f"{busiest.source}>{busiest.target}",
        "first_seen": table.first_seen.min(),
    }
    return {name: str(value) if case[name] else "" for name, value in found.items()}


def right(case):
    return {
        name: case[name] for name in ("messages", "nodes", "pairs", "busiest_pair", "first_seen")
    }


def offered(text):
    """The flags of each choice."""
    return [
        shlex.split("--" + line.partition(": --")[2])
        for line in text.splitlines()
        if ": --" in line
    ]


@pytest.mark.sweep
@pytest.mark.parametrize("name", EXPECTED)
def test_each_case_gives_its_answer(run, name):
    case = EXPECTED[name]
    flags = [CASES / flag if flag.endswith(".csv") else flag for flag in shlex.split(case["flags"])]
    result = run("discover --all", CASES / name, *flags)
    if case["must"] == "read" or (case["must"] == "read or ask" and result.code == 0):
        if case["must"] != "read" and figures(result, case) != right(case):
            result = run("discover --all", CASES / name, *offered(result.err)[0])  # of a notice
        assert figures(result, case) == right(case)
        return
    answers = [run("discover --all", CASES / name, *flags) for flags in offered(result.refusal)]
    assert answers and all(answer.code == 0 for answer in answers)
    if case["must"] == "ask":
        assert all(flags[0] == "--link" for flags in offered(result.err))
        people = {"ada", "ben", "cleo", "dan", "eva"}
        assert all({*answer.table.source, *answer.table.target} <= people for answer in answers)
    else:
        assert right(case) in [figures(answer, case) for answer in answers[:3]]


@pytest.mark.parametrize("name", [name for name, case in EXPECTED.items() if case["flags"]])
def test_without_its_flag_a_notice_offers_it(run, name):
    result, flags = run("discover --all", CASES / name), shlex.split(EXPECTED[name]["flags"])
    reaches_nobody = name in ("group-chat-turns.txt", "mentions-by-number.txt")
    assert result.code == (2 if reaches_nobody else 0)
    if name == "mentions-by-number.txt":  # only the user can write that table
        assert "8 of the 8 mentions" in result.err and "--aliases" in result.err
    elif name == "mass-mail.csv":
        assert flags[:2] in offered(result.err) and "--where" in result.err
    else:
        assert flags in offered(result.err)


@pytest.mark.parametrize(
    "name",
    ["bank-payee-payer.csv", "startid-endid.csv", "tsv-with-comma-vector.tsv", "slack-export.zip"],
)
def test_a_sure_reading_prints_no_warning(run, name):
    assert "Check:" not in run("discover", CASES / name).err


def test_a_group_with_the_owners_messages_alone_is_pointed_out(run):
    result = run("discover", CASES / "telegram-account-service-chat.json")
    assert "only the messages of the account's owner" in result.err


def test_the_mails_are_read_as_a_folder_too(run):
    with zipfile.ZipFile(CASES / "eml-folder.zip") as archive:
        archive.extractall("mails")
    case = EXPECTED["eml-folder.zip"]
    assert figures(run("discover --all mails"), case) == right(case)


def test_a_contact_is_active_from_its_start_to_its_end(run):
    table = run("discover --all --until End", CASES / "start-end-intervals.csv").table
    days = table.set_index(["source", "target"]).active_periods
    assert (days["ada", "ben"], days["eva", "ada"]) == (32, 21)
