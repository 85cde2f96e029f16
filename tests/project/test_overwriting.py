"""No save loses data that only the project has."""

import json
from pathlib import Path

import pytest
from project_logs import STUDY, assert_same, members, office, repack, saved, text, write

from netexplorer import NetExplorerError, Project
from netexplorer.export import atomic

pytestmark = pytest.mark.slow
LOG = office(days=120, rows=200)


def month(number, name="export.csv"):
    return write(name, LOG[LOG.time.dt.month == number])


@pytest.fixture
def grown():
    saved(month(1))
    saved([STUDY, month(2)])


def refusal(project):
    before = Path(STUDY).read_bytes()
    with pytest.raises(NetExplorerError) as caught:
        project.save(STUDY)
    assert Path(STUDY).read_bytes() == before
    assert not list(Path().glob(".*"))
    return str(caught.value)


def test_next_months_export_of_the_same_name_does_not_replace_a_grown_project(grown):
    lacking = (LOG.time.dt.month < 3).sum()
    assert f"this analysis lacks: {lacking} rows" in refusal(Project(month(3)))


def test_files_of_any_name_that_hold_all_its_rows_do(grown):
    assert_same(saved(write("everything.csv", LOG[::-1])), Project(STUDY))


def test_a_project_that_never_grew_is_replaced():
    saved(month(1))
    assert_same(saved(month(2)), Project(STUDY))


def test_the_same_words_to_another_person_are_other_rows():
    def chat(name, days):
        lines = (f"{day}/01/2024, 10:00 - Ada: hi" for day in days)
        return text(f"WhatsApp Chat with {name}.txt", *lines)

    saved(chat("Ben", range(13, 16)))
    saved([STUDY, chat("Ben", range(16, 19))])
    assert "lacks: 6 rows" in refusal(Project(chat("Cy", range(13, 19))))


def test_of_two_that_opened_the_same_project_the_second_is_refused():
    saved(month(1))
    first, second = Project([STUDY, month(2, "2.csv")]), Project([STUDY, month(3, "3.csv")])
    first.save(STUDY)
    first.save(STUDY)
    assert "open it as it is now" in refusal(second)


def test_a_project_of_a_newer_version_stays():
    saved(month(1))
    manifest = "netexplorer-project.json"
    newer = json.loads(members()[manifest]) | {"version": 99}
    repack(members() | {manifest: json.dumps(newer)})
    assert "Upgrade netexplorer" in refusal(Project("export.csv"))


def test_a_file_that_cannot_be_read_stays_but_an_empty_one_goes():
    saved(month(1))
    Path(STUDY).write_bytes(Path(STUDY).read_bytes()[:-30])
    assert "no telling what would be lost" in refusal(Project("export.csv"))
    Path(STUDY).write_bytes(b"")
    assert_same(saved("export.csv"), Project(STUDY))


def test_a_save_gives_up_when_another_takes_too_long(grown, monkeypatch):
    monkeypatch.setattr(atomic, "PATIENCE", 0.1)
    with atomic.sole_writer(Path(STUDY)), pytest.raises(NetExplorerError, match="still saving"):
        Project(STUDY).save(STUDY)
