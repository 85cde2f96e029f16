"""What people are called in every view, how they are found, and what a merge keeps."""

import io
import json
import random
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import netexplorer
from netexplorer.export.pseudonyms import Pseudonyms
from netexplorer.export.publication import Publication
from netexplorer.export.report import to_html
from netexplorer.names import abridged, shortened
from netexplorer.reading.nodetable import read_node_table
from netexplorer.views.charts.evidence import evidence_chart
from netexplorer.views.words import sentences
from tests.results import discover

JOSE = "José Álvarez <ja@north.org>"


def log_of(ties, strays=(), **options):
    """The ties write daily, and the strays once."""
    days = [str(day) for day in np.datetime64("2024-01-01") + np.arange(20)]
    rows = [(*tie, day) for tie in ties for day in days] + [(*tie, days[3]) for tie in strays]
    frame = pd.DataFrame(rows, columns=["from", "to", "time"])
    return netexplorer.read_messages(frame, source="from", target="to", time="time", **options)


def with_table(activity, text):
    return replace(activity, node_table=read_node_table(io.BytesIO(text.encode())))


@pytest.fixture(scope="module")
def people():
    names = [JOSE, "10", "101", "Ann", "ann", "Ann Lee", "Anna Wu", "Søren O\u2019Brien", "p1"]
    names += ["p2", "10.0.0.1", "山田太郎", "🙂", "+44 7700 900123", "Straße", "old-name"]
    strays = [("hub", '"Ng, Zoë" <zn@south.org>, Li Bo <lb@south.org>')]
    activity = log_of([(name, "hub") for name in names], strays, aliases={"old-name": "Newname"})
    return with_table(activity, "id,label\np1,Kim Ito\np2,Kim Ito\nhub,Head office\n").people


@pytest.mark.parametrize(
    ("typed", "ids"),
    [
        ("10", ["10"]),
        ("Ann", ["Ann"]),
        ("ann", ["ann"]),
        ("ANN", ["Ann", "ann"]),
        (" lee,  ANN ", ["Ann Lee"]),
        ("jose", ["ja@north.org"]),
        ("alvarez jos", ["ja@north.org"]),
        ("zoe ng", ["zn@south.org"]),
        ("bo li", ["lb@south.org"]),
        ("obrien soren", ["Søren O\u2019Brien"]),
        ("STRASSE", ["Straße"]),
        ("old name", ["Newname"]),
        ("office", ["hub"]),
        ("hub", ["hub"]),
        ("Kim Ito", ["p1", "p2"]),
        ("Kim Ito (p2)", ["p2"]),
        ("10.0.1.0", []),
        ("太郎", ["山田太郎"]),
        ("🙂", ["🙂"]),
        ("7700900123", ["+44 7700 900123"]),
        ("nobody", []),
        (" ", []),
    ],
)
def test_the_search(people, typed, ids):
    assert list(people.ids[people.find(typed)]) == ids


def test_whole_words_come_before_beginnings_and_those_before_middles():
    people = log_of([("Joleen", "Leeroy"), ("Zed Lee", "Leeroy")]).people
    assert list(people.ids[people.find("lee")]) == ["Zed Lee", "Leeroy", "Joleen"]


@pytest.mark.parametrize(
    ("name", "short"),
    [("Ann", "Ann"), ("ann.lee@example.org", "ann.lee@e…"), ("Department 0042", "Depar…0042")],
)
def test_a_long_name_loses_its_middle_or_its_domain(name, short):
    assert abridged(name, 10) == short


def test_short_labels_show_where_the_names_differ():
    names = [f"customer.service.{place}.region@example.org" for place in ("north", "south")]
    assert shortened(names * 2, 16) == ["custo…north.reg…", "custo…south.reg…"] * 2


@pytest.mark.parametrize("most", [6, 16, 32])
def test_different_names_never_look_the_same(most):
    draw = random.Random(most)
    parts = ["a" * 9, "team.", "@", "…", "x", "y"]
    names = sorted({"".join(draw.choices(parts, k=draw.randint(1, 12))) for _ in range(400)})
    assert len(set(shortened(names, most))) == len(names)


def test_tables_sentences_charts_and_the_picture_use_labels_and_data_files_keep_ids():
    table = "id,label\nid-1,Ann\nid-2,Bob\n"
    found = discover(with_table(log_of([("id-1", "id-2")]), table), 0.1)
    assert sentences.why(found, 0).startswith("Ann → Bob")
    assert "id-1" not in evidence_chart(found, [0])["data"].to_csv()
    shown = found.activity.people.labelled(found.edges)
    assert shown[["source", "target"]].to_numpy().tolist() == [["Ann", "Bob"]]
    assert found.edges[["source", "target"]].to_numpy().tolist() == [["id-1", "id-2"]]
    picture = Publication(found).screen.picture
    assert [node["label"] for node in picture["nodes"]] == ["Ann", "Bob"]
    assert picture["edges"][0]["title"].startswith("Ann → Bob")


MERGED = [("Ann Lee", "bo@south.org"), ("Ann Lee <al@north.org>", "bo@south.org")]


def test_a_merged_person_keeps_their_domain():
    grouped = log_of(MERGED, aliases={"al@north.org": "Ann Lee"}, group_by="domain")
    assert list(grouped.nodes) == ["north.org", "south.org"]
    assert not any("domain" in notice.text for notice in grouped.report.notices)


def test_addresses_in_two_domains_count_in_the_one_that_was_kept_and_say_so():
    ties = [("al@north.org", "bo@south.org"), ("al@west.org", "bo@south.org")]
    grouped = log_of(ties, aliases={"al@north.org": "al@west.org"}, group_by="domain")
    assert list(grouped.nodes) == ["south.org", "west.org"]
    assert any("'al@west.org' in 'west.org'" in notice.text for notice in grouped.report.notices)


def test_a_merged_person_keeps_their_label_and_attributes():
    table, aliases = "id,label,team\nal@north.org,Dr Lee,red\n", {"al@north.org": "Ann Lee"}
    people = with_table(log_of(MERGED, aliases=aliases), table).people
    assert people[0].names == ("Dr Lee", "Ann Lee", "al@north.org")
    assert people.attributes["team"]["Ann Lee"] == "red"
    by_team = log_of(
        MERGED, aliases=aliases, node_table=io.BytesIO(table.encode()), group_by="team"
    )
    assert list(by_team.nodes) == ["bo@south.org", "red"]


def test_hidden_people_have_no_other_name():
    real = log_of([(JOSE, "Quentin"), ("Quincy", JOSE)], aliases={"Quincy": "Quentin"})
    real = with_table(real, "id,label,team\nQuentin,Wolfgang,Marketing\nja@north.org,,Marketing\n")
    hidden = Pseudonyms("a" * 64).activity(real)
    found = discover(hidden, 0.1)
    everything = to_html(Publication(found)).decode() + repr(Publication(found).screen.picture)
    for name in ("José", "Álvarez", "north.org", "Quentin", "Quincy", "Wolfgang", "Marketing"):
        assert name not in everything and not len(hidden.people.find(name))
    assert hidden.people.attributes["team"].nunique() == 1


def test_the_app_can_find_everyone_and_a_report_only_what_its_search_needs():
    found = discover(log_of([("101", "Ann Lee")], [("10", "Ann"), ("Zachary", "Ann Wu")]), 0.1)

    def names(picture):
        return {name for _, *names in picture["directory"]["people"] for name in names}

    assert names(Publication(found).screen.picture) == set(found.activity.nodes)
    page = to_html(Publication(found)).decode()
    picture = json.loads(re.search(r'id="picture"[^>]*>(.*?)</script>', page)[1])
    assert names(picture) == {"101", "Ann Lee", "10", "Ann"}
    assert "Zachary" not in page
