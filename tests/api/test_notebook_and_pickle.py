import pickle
import re
from base64 import b64decode
from dataclasses import asdict
from html import unescape
from xml.etree import ElementTree

import pandas as pd
import pytest

from netexplorer import Activity, NetExplorerError, discover, read_messages
from netexplorer.views.words import sentences

MARKUP = "<script>a&b</script>"
SETTINGS = [
    {},
    {"procedure": "bh"},
    {"procedure": "by", "randomize": 3},
    {"rule": "periodic", "lambdas": [1, 5]},
    {"procedure": "sequential", "rule": "learned"},
    {"procedure": "explore"},
    {"baseline": "activity"},
]


@pytest.fixture(scope="module")
def activity():
    """Eight couples, of which each writes less than the one before."""
    names = [MARKUP, *(f"sender{number}" for number in range(1, 8))]
    rows = [
        (name, f"reader{number}", day)
        for number, name in enumerate(names)
        for day in pd.date_range("2024-01-01", periods=90 - number)
    ]
    return read_messages(
        pd.DataFrame(rows, columns=["from", "to", "time"]), split_recipients="never"
    )


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_a_pickled_discovery_gives_the_same_tables_used_or_not(activity, settings):
    found = discover(activity, **settings)
    fresh = pickle.dumps(found)

    def tables(each):
        evidence = each.trajectory("sender1", "reader1")
        return each.edges, each.pairs, each.nodes, each.groups, evidence

    expected = tables(found)
    for copy in map(pickle.loads, (fresh, pickle.dumps(found))):
        assert (copy.settings, str(copy.activity.report)) == (found.settings, str(activity.report))
        for ours, theirs in zip(tables(copy), expected, strict=True):
            pd.testing.assert_frame_equal(ours, theirs)


def test_an_error_keeps_its_choices_on_the_way_from_another_process():
    error = pickle.loads(pickle.dumps(NetExplorerError("Which?", {"This": {"sheet": 1}})))
    assert (str(error), error.choices) == ("Which?", {"This": {"sheet": 1}})


@pytest.mark.parametrize("procedure", ["ebh", "explore"])
def test_a_notebook_shows_the_sentence_the_picture_and_the_first_rows(activity, procedure):
    found = discover(activity, procedure=procedure)
    html = found._repr_html_()
    assert sentences.summary(found._result) in unescape(html)
    picture = ElementTree.fromstring(b64decode(re.search(r'base64,([^"]+)', html)[1]))
    assert {MARKUP, "sender7"} <= set(picture.itertext())
    senders = [unescape(cell) for cell in re.findall(r"<tr>\s*<td>(.*?)</td>", html)]
    assert senders == list(found.edges["source"][:5]) and MARKUP in senders
    assert "The first 5 of 8 rows" in html and "<script" not in html


def test_a_notebook_says_why_nothing_was_found():
    found = discover(Activity.from_matrix([[1] + [0] * 29]))
    html = found._repr_html_()
    assert sentences.why_empty(found._result)[0] in unescape(html)
    assert "<img" not in html and "<table" not in html


def test_the_released_settings_can_be_read_as_a_dictionary_and_given_again():
    activity = Activity.from_matrix([[1, 1, 0] * 10, [1] + [0] * 29])
    for options in ({"pi": 0.1, "procedure": "by"}, {"baseline": "activity", "ratio": 3}):
        settings = discover(activity, **options).settings
        assert options.items() <= asdict(settings).items()
        assert discover(activity, **asdict(settings)).settings == settings
