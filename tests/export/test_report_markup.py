"""The report as text. tests/browser opens it in Chromium."""

import base64
import hashlib
import io
import json
from collections import defaultdict
from html.parser import HTMLParser

import numpy as np
import pytest

import netexplorer
from netexplorer.export import report
from netexplorer.export.publication import Publication
from netexplorer.export.report import evidence
from netexplorer.views.words import sentences
from tests.results import discover


def to_html(*about):
    return report.to_html(Publication(*about))


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.texts, self.attributes, self._open = defaultdict(list), [], None
        self.feed(content.decode())

    def handle_starttag(self, tag, attributes):
        self.texts[tag].append("")
        self.attributes += attributes
        self._open = tag

    def handle_endtag(self, tag):
        self._open = None

    def handle_data(self, text):
        if self._open:
            self.texts[self._open][-1] += text

    @property
    def picture(self):
        return json.loads(self.texts["script"][0])

    @property
    def evidence(self):
        return json.loads(self.texts["script"][1])


def test_names_are_text_and_never_markup(found, odd_names):
    page = Page(to_html(found, "<img src=x>.csv", "f00d"))
    assert "img" not in page.texts and len(page.texts["script"]) == 3
    assert page.texts["h1"] == page.texts["title"][:1] == ["Network of <img src=x>.csv"]
    assert {*odd_names, "f00d", "no date"} <= set(page.texts["td"])
    assert sentences.methods_paragraph(found) in page.texts["p"]
    assert all(json.dumps(name)[1:-1] in json.dumps(page.picture) for name in odd_names)


def test_only_our_script_may_run_and_nothing_is_fetched(found):
    page = Page(to_html(found, "log.csv", None))
    digest = base64.b64encode(hashlib.sha256(page.texts["script"][2].encode()).digest()).decode()
    [policy] = [value for _, value in page.attributes if value.startswith("default-src 'none'")]
    assert policy.endswith(f"script-src 'sha256-{digest}'")
    assert [value for name, value in page.attributes if name in ("src", "href")] == ["data:,"]


def test_the_table_is_complete_when_the_picture_is_capped(found, monkeypatch):
    monkeypatch.setattr(sentences, "MAX_DRAWN_EDGES", 4)
    page = Page(to_html(found, "log.csv", None))
    assert sum(name == "data-edge" for name, _ in page.attributes) == 10
    assert any("strongest 4 of 10 edges" in text for text in page.texts["p"])


def test_an_empty_result_from_a_matrix_has_a_report():
    found = discover(netexplorer.Activity.from_matrix(np.eye(3)))
    assert "found no edge" in Page(to_html(found, "matrix", None)).texts["p"][0]


def test_it_lists_the_people_with_an_edge_and_their_groups(found):
    page = Page(to_html(found, "log.csv", None))
    listed = {int(value) for name, value in page.attributes if name == "data-node"}
    assert {*found.activity.nodes[list(listed)]} == {*found.activity.nodes} - {"once"}
    assert ("data-group", "1") in page.attributes and page.texts["td"].count("Group 1") == 12
    assert "No filter was applied." in page.texts["p"]


@pytest.mark.sweep
@pytest.mark.parametrize(
    "settings", [{"pi": 0.1}, {"pi": 0.1, "procedure": "explore"}, {"pi": 0.1, "procedure": "by"}]
)
def test_each_edge_has_its_trajectory(found, settings):
    found = discover(found.activity, **settings)
    edges = Page(to_html(found, "log.csv", None)).evidence["edges"]
    most_active = sorted(found.found.tolist(), key=lambda p: -found.activity.active_periods[p])
    assert list(map(int, edges)) == (found.found.tolist() if found.exploration else most_active)
    assert edges
    for pair, edge in edges.items():
        path = found.trajectory(*found.activity.names_of(int(pair)))
        for line, column in (("evidence", "log10_e_value"), ("threshold", "log10_threshold")):
            periods, values = np.reshape(edge[line], (-1, 2)).T
            stepped = values[np.searchsorted(periods, path.index, side="right") - 1]
            assert stepped == pytest.approx(path[column].to_numpy(), abs=0.006)
        assert edge["active"] == path.index[path["active"]].tolist()
        assert (edge["stop"] or [None])[0] == next(iter(path.index[path["stopped"]]), None)
        assert not edge["stop"] or edge["stop"][1].startswith("confirmed on 2024-")
        assert edge["why"] == sentences.why(found, int(pair))


def test_it_says_when_it_holds_the_evidence_of_only_some_edges(found, monkeypatch):
    monkeypatch.setattr(evidence, "MOST_EDGES", 3)
    data = Page(to_html(found, "log.csv", None)).evidence
    assert len(data["edges"]) == 3 and "strongest 3 edges" in data["beyond"]


def test_skipped_rows_are_counted_but_not_quoted():
    rows = [f"ann,bob,2024-01-{day:02},hello" for day in range(1, 29)] + ["ann,bob,never,a secret"]
    log = io.StringIO("\n".join(["sender,recipient,time,text", *rows]))
    activity = netexplorer.read_messages(log)
    page = to_html(discover(activity), "log.csv", None).decode()
    assert "a secret" in str(activity.report)
    assert "1 × time missing or unreadable" in page and "a secret" not in page
