"""Mentions that do not spell an author: phone numbers, display names and Slack's blocks."""

import json

import pytest
from export_samples import counts, slack_message, whatsapp
from reading_logs import notices, read, refusal, table, upload

from netexplorer import Project
from netexplorer.reading.sources.display_names import unknown_mentions

BY_NUMBER = whatsapp(
    'Ada created group "Club"',
    "Ada: @447700900102 will you come?",
    "Ben: @447700900101, yes. @447700900199 too?",
    "+44 7700 900103: @Ada hello",
    "Ada: welcome @447700900103",
)
KNOWN = {"+44 7700 900103>Ada": 1, "Ada>+44 7700 900103": 1}


def test_numbers_that_name_no_writer_are_counted_and_told():
    activity = read(BY_NUMBER)
    assert counts(activity) == KNOWN
    assert "3 of the 5 mentions, such as @4477009001" in notices(activity)


@pytest.mark.parametrize(
    ("spelling", "options"),
    [
        ("447700900102", {}),
        ("+44 7700 900102", {}),
        ("0044 7700-900102", {}),
        ("07700 900102", {"phone_region": "GB"}),
    ],
)
def test_an_alias_says_whose_number_it_is(spelling, options):
    activity = read(BY_NUMBER, aliases={spelling: "Ben"}, **options)
    assert counts(activity)["Ada>Ben"] == 1
    assert "2 of the 5 mentions" in notices(activity)
    assert "No alias" not in notices(activity)


def test_an_alias_may_name_someone_who_never_writes_or_is_left_out():
    aliases = {"447700900199": "Dan", "447700900101": "Ada", "447700900102": "Ben"}
    assert counts(read(BY_NUMBER, aliases=aliases))["Ben>Dan"] == 1
    without = read(BY_NUMBER, aliases=aliases, exclude="Dan")
    assert counts(without) == KNOWN | {"Ada>Ben": 1, "Ben>Ada": 1}
    assert "mentions" not in notices(without)


@pytest.mark.slow
def test_aliases_still_help_once_the_chat_is_a_project(tmp_path):
    Project(upload(BY_NUMBER)).save(path := tmp_path / "chat.netexplorer")
    assert "3 of the 5 mentions" in notices(Project(path).activity)
    assert counts(Project(path, aliases={"447700900102": "Ben"}).activity)["Ada>Ben"] == 1


def discord_csv(*messages):
    ids = {"ada_m": 1, "oakleaf": 2, "ben": 3}
    rows = [
        (ids[author], author, f"2024-03-{13 + at}T09:00:00+00:00", words, "", "")
        for at, (author, words) in enumerate(messages)
    ]
    return table(rows, ["AuthorID", "Author", "Date", "Content", "Attachments", "Reactions"])


DISPLAYED = discord_csv(
    ("ada_m", "@Ben Oak have a look"),
    ("ada_m", "@Ben thanks, and @everyone else"),
    ("oakleaf", "@Ada Moss Thanks"),
    ("ben", "@ada_m Look, write to me@example.org"),
)


def test_a_display_name_does_not_reach_the_user_of_its_first_word():
    activity = read(DISPLAYED)
    assert counts(activity) == {"ada_m>ben": 1, "ben>ada_m": 1}
    assert "2 of the 4 mentions" in notices(activity)


def test_aliases_give_display_names_their_users():
    activity = read(DISPLAYED, aliases={"Ben Oak": "oakleaf", "Ada Moss": "ada_m"})
    assert counts(activity) == dict.fromkeys(
        ["ada_m>ben", "ben>ada_m", "ada_m>oakleaf", "oakleaf>ada_m"], 1
    )


def test_a_question_says_why_the_mentions_failed():
    error = refusal(discord_csv(("ada_m", "@Ben Oak hi"), ("ben", "hi"), ("oakleaf", "hi")))
    assert "such as @Ben Oak" in str(error) and error.about == ("aliases",)


@pytest.mark.parametrize(
    ("texts", "unknown"),
    [
        (["@Ben I think so", "@Ben, Oak is nice", "@BEN OK", "@Ben's idea"], set()),
        (["@Ben Thanks a lot", "@ada thanks"], set()),
        (["@Ben Oak: look", "@Ben van Oak"], {"Ben Oak"}),
        (["@Cleo hi", "@ ", "@:)", "@here Look"], {"Cleo"}),
    ],
)
def test_where_a_display_name_ends(texts, unknown):
    assert unknown_mentions(texts, {"ada", "ben"}) == unknown


def test_slack_mentions_may_stand_only_in_blocks():
    rich = {"type": "rich_text_section", "elements": [{"type": "user", "user_id": "U2"}]}
    section = {"type": "section", "text": {"type": "mrkdwn", "text": "for <@U3>"}}
    day = [
        slack_message("U1", 0, "", blocks=[{"type": "rich_text", "elements": [rich]}]),
        slack_message("U1", 1, "<@U2> again", blocks=[{"type": "rich_text", "elements": [rich]}]),
        slack_message("U2", 2, "fallback", blocks=[section]),
        slack_message("U3", 3, "shared", attachments=[{"blocks": [rich]}]),
    ]
    assert counts(read(json.dumps(day))) == {"U1>U2": 2, "U2>U3": 1}
