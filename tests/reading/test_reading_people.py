"""One person, one node: aliases, phone numbers, names left out, groups and attributes."""

import pandas as pd
import pytest
from export_samples import counts
from reading_logs import messages, notices, read, refusal, table, upload


def log(*pairs):
    return table([(*pair.split(">"), "2024-03-01") for pair in pairs])


def choice(activity, label):
    return next(n.choices[label] for n in activity.report.notices if label in n.choices)


@pytest.mark.parametrize(
    "aliases",
    [
        lambda: {"A. Lee": "ann"},
        lambda: upload("name,person\nA. Lee,ann\n"),
        lambda: upload("person;alias\nann;A. Lee\n"),
        lambda: upload("A. Lee,ann\n"),
        lambda: pd.DataFrame({"name": ["A. Lee"], "person": ["ann"]}),
    ],
)
def test_aliases_merge_names_before_pairs_and_loops_are_counted(aliases):
    activity = read(log("ann>bob", "A. Lee>bob", "A. Lee>ann"), aliases=aliases())
    assert counts(activity) == {"ann>bob": 2}
    assert (activity.family_size, activity.report.skipped) == (2, {"sent to oneself": 1})


def test_aliases_may_form_a_chain_or_a_circle():
    content = log("a>z", "b>z", "c>z")
    assert counts(read(content, aliases={"a": "b", "b": "c"})) == {"c>z": 3}
    assert counts(read(content, aliases={"a": "b", "b": "c", "c": "a"})) == {"a>z": 3}


def test_an_alias_of_two_people_is_refused():
    assert "two people" in str(refusal(log("a>z"), aliases=[("a", "b"), ("a", "c")]))


def test_aliases_that_match_nobody_are_pointed_out():
    assert "No alias" in notices(read(log("a>z"), aliases={"q": "r"}))


def test_likely_aliases_are_suggested_and_never_merged():
    activity = read(log("ann.lee@x.org>bob@x.org", "Ann Lee>bob@x.org", "bob@x.org>bob@y.org"))
    assert activity.report.likely_aliases == (("Ann Lee", "ann.lee@x.org"),)
    assert len(activity.nodes) == 4 and "may be one person" in notices(activity)


def test_phone_numbers_are_one_once_the_country_is_known():
    content = log("+44 7700 900100>201", "00447700900100>201", "07700 900100>201", "201>202")
    assert len(read(content).nodes) == 5
    merged = read(content, **choice(read(content), "Read them as numbers in GB"))
    assert counts(merged) == {"+447700900100>201": 3, "201>202": 1}
    assert "such as GB" in str(refusal(content, phone_region="Britain"))


@pytest.mark.parametrize("pattern", ["no-reply", "no-reply@*", "NO?REPLY*", ["*reply*"]])
def test_someone_left_out_neither_sends_nor_receives(pattern):
    content = log("no-reply@x.org>a", "a>no-reply@x.org", "a>b; no-reply@x.org", "b>a")
    activity = read(content, exclude=pattern)
    assert counts(activity) == {"a>b": 1, "b>a": 1}
    assert activity.report.skipped == {"from or to someone who is left out": 2}


def test_a_pattern_is_a_whole_name_and_says_when_it_fits_nobody():
    content = log("abbot>bob", "bob>abbot", "bob>cy")
    activity = read(content, exclude="bot")
    assert len(activity.nodes) == 3
    assert choice(activity, "Leave out names like abbot") == {"exclude": ("*bot*",)}


@pytest.mark.sweep
@pytest.mark.parametrize("gap", ["-", "-1", "unknown", "[deleted]", "?"])
def test_a_placeholder_is_pointed_out_and_can_be_left_out(gap):
    content = log("a>b", "b>a", f"a>{gap}", f"{gap}>b")
    cured = read(content, **choice(read(content), "Leave it out"))
    assert counts(cured) == {"a>b": 1, "b>a": 1} and not cured.report.notices


def test_mail_is_grouped_by_domain():
    content = log("a@x.org>c@y.org", "b@x.org>d@y.org; e@z.org", "a@x.org>b@x.org")
    activity = read(content, group_by="domain")
    assert counts(activity) == {"x.org>y.org": 2, "x.org>z.org": 1}
    assert activity.report.skipped == {"sent within one group": 1}
    assert "no domains" in str(refusal(log("a>b"), group_by="domain"))


def test_people_are_grouped_by_a_node_table():
    teams = pd.DataFrame({"id": ["a", "b", "c"], "team": ["red", "red", "blue"]})
    activity = read(log("a>c", "b>c", "c>d"), group_by="team", node_table=teams)
    assert counts(activity) == {"red>blue": 2, "blue>d": 1}
    assert "No team is known for 1 name" in notices(activity)
    question = refusal(log("a>c"), group_by="floor", node_table=teams)
    assert question.choices["Group by team"] == {"group_by": "team"}


def test_columns_that_describe_people_become_attributes():
    role = {"ann": "nurse", "bob": "nurse", "carl": "doctor"}
    role |= {"dora": "doctor", "emil": "patient", "fay": "patient"}
    rows = [(a, b, time, role[a], role[b], at % 3) for at, (a, b, time) in enumerate(messages())]
    content = table(rows, ["from", "to", "time", "from_role", "to_role", "priority"])
    attributes = read(content).people.attributes
    assert attributes.to_dict() == {"role": role}
    grouped = read(content, group_by="role")
    assert grouped.nodes.tolist() == ["doctor", "nurse", "patient"]
    assert grouped.people.attributes.empty
