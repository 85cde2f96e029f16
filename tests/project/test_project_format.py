"""Every released version opens, and whatever else is given gets a clear message."""

import io
import json
import os
import random
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from project_logs import STUDY, assert_same, members, office, repack, saved, write

from netexplorer import NetExplorerError, Project
from netexplorer.project import archive
from netexplorer.project.manifest import VERSION

MANIFEST = "netexplorer-project.json"
FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def study():
    return saved(write("log.csv", office(rows=300)))


def edit(change, member=MANIFEST):
    contents = members()
    document = json.loads(contents[member])
    change(document)
    repack(contents | {member: json.dumps(document)})


def edit_rows(change):
    contents, stream = members(), io.BytesIO()
    pq.write_table(change(pq.read_table(io.BytesIO(contents["messages.parquet"]))), stream)
    repack(contents | {"messages.parquet": stream.getvalue()})


def refusal():
    with pytest.raises(NetExplorerError) as caught:
        Project(STUDY)
    return str(caught.value)


@pytest.mark.slow
@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_each_version_opens_with_its_result(version):
    expected = json.loads((FIXTURES / f"project-v{version}-expected.json").read_text())
    project = Project(FIXTURES / f"project-v{version}.netexplorer")
    pairs = project.result.pairs[list(expected["pairs"][0])]
    pd.testing.assert_frame_equal(pairs, pd.DataFrame(expected["pairs"]), check_dtype=False)
    assert project.activity.report.attributes["team"].to_dict() == expected["teams"]
    assert project.new_edges.empty and not project.result.edges.empty
    project.save(STUDY)
    assert json.loads(members()[MANIFEST])["view"].items() >= expected["view"].items()


def test_a_newer_version_asks_for_an_upgrade_whatever_it_holds(study):
    repack({MANIFEST: json.dumps({"format": "netexplorer-project", "version": VERSION + 1})})
    assert "Upgrade netexplorer" in refusal()


def test_unknown_entries_and_members_are_passed_over(study):
    edit(lambda document: document["view"].update(shadows=True))
    repack(members() | {"../../run.py": "raise SystemExit"})
    assert_same(Project(STUDY), study)


@pytest.mark.parametrize("content", [b"", b"from,to,time\na,b,2024-01-01\n", b"PK\x03\x04"])
def test_what_is_no_project_is_refused(content):
    Path(STUDY).write_bytes(content)
    assert "is damaged, or is no netexplorer project" in refusal()


@pytest.mark.sweep
@pytest.mark.parametrize("member", [MANIFEST, "recipe.json", "messages.parquet"])
def test_a_missing_or_garbled_member_is_refused(study, member):
    contents = members()
    repack(contents | {member: contents[member][:-20]})
    assert STUDY in refusal()
    del contents[member]
    repack(contents)
    assert f"It lacks {member}" in refusal()


@pytest.mark.slow
def test_a_cut_or_altered_file_never_gives_another_result(study):
    whole, rng, refused = Path(STUDY).read_bytes(), random.Random(0), 0
    for turn in range(60):
        at = rng.randrange(len(whole)) if turn % 2 else -rng.randrange(2, 220)
        rest = bytes([whole[at] ^ 1 << rng.randrange(8)]) + whole[at + 1 :] if turn % 5 else b""
        Path(STUDY).write_bytes(whole[:at] + rest)
        try:
            assert_same(Project(STUDY), study)
        except NetExplorerError as error:
            assert STUDY in str(error)
            refused += 1
    assert refused > 36


def test_a_wrong_value_anywhere_in_the_description_is_refused(study):
    def paths(value, above=()):
        inner = value.items() if isinstance(value, dict) else enumerate(value[:1])
        for key, item in inner:
            yield (*above, key)
            if isinstance(item, dict | list):
                yield from paths(item, (*above, key))

    contents = members()
    for *above, last in paths(json.loads(contents[MANIFEST])):
        document = place = json.loads(contents[MANIFEST])
        for key in above:
            place = place[key]
        place[last] = [[[1.5]]]
        repack(contents | {MANIFEST: json.dumps(document)})
        assert last == "saved_by" or "is damaged" in refusal()


def test_rows_that_do_not_fit_the_description_are_refused(study):
    edit_rows(lambda rows: rows.set_column(0, "part", pa.array([7] * len(rows), pa.int32())))
    assert "do not match its description" in refusal()
    edit_rows(lambda rows: rows.drop_columns("count"))
    assert "other columns" in refusal()


@pytest.mark.slow
def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(study, monkeypatch):
    contents = members()
    repack(contents | {MANIFEST: contents[MANIFEST] + b" " * 100_000_000})
    assert "beyond the limits" in refusal()

    repack(contents)
    monkeypatch.setattr(archive, "TEXT_ALLOWED", 10**6)
    edit_rows(lambda rows: rows.set_column(1, "sender", pa.array(["a" * 10**5] * len(rows))))
    assert "its rows unpack to more than" in refusal()

    repack(contents)
    monkeypatch.setattr(archive, "ROWS_ALLOWED", 1_000)
    edit_rows(lambda rows: rows.take([0] * 500_000))
    assert "it has more than" in refusal()


@pytest.mark.slow
def test_a_save_that_fails_leaves_the_old_project(study, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    before = Path(STUDY).read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(NetExplorerError, match="No space left"):
        saved(STUDY, period="1w")
    assert Path(STUDY).read_bytes() == before
    assert {path.name for path in Path().iterdir()} == {STUDY, "log.csv"}


def test_a_project_is_saved_only_under_a_projects_name(study):
    with pytest.raises(NetExplorerError, match=r"ends in \.netexplorer"):
        saved("log.csv", "log.csv")
