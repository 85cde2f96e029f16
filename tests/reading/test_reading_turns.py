"""A message that addresses nobody answers the latest other speaker."""

import json
import random

import numpy as np
import pytest
from export_samples import counts, telegram_account, telegram_chat, telegram_message, whatsapp
from reading_logs import notices, read, refusal, table, upload

from netexplorer import NetExplorerError, Project
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.steps.turns import turns

HEADER = ["author", "channel", "time"]
EVERY_CHAT_LINK = "reply,mention,turn,partner"


def chat(*lines):
    """Each line is an author, a channel and a clock."""
    return table([(a, c, f"2024-03-01 {clock}") for a, c, clock in map(str.split, lines)], HEADER)


def latest_other(conversation, time, author, gap):
    found = {}
    for at in range(len(time)):
        others = [
            (time[other], other)
            for other in range(len(time))
            if conversation[other] == conversation[at]
            and author[other] != author[at]
            and time[at] - gap <= time[other] < time[at]
        ]
        if others:
            found[at] = max(others)[1]
    return found


@pytest.mark.parametrize("seed", range(5))
def test_turns_equal_a_search_through_all_earlier_messages(seed):
    rng = np.random.default_rng(seed)
    log = rng.integers(3, size=120), rng.permutation(900)[:120], rng.integers(4, size=120)
    found = dict(zip(*turns(*log, gap=25), strict=True))
    assert found == latest_other(*log, gap=25)
    assert 20 < len(found) < 110


def test_the_gap_counts_from_the_other_speaker_and_includes_its_end():
    log = chat("ann a 09:00", "bob a 09:06", "bob a 09:10", "bob a 09:11", "cy b 09:12")
    assert counts(read(log, link="turn")) == {"bob>ann": 2}
    assert counts(read(log, link="turn", turn_gap="11min")) == {"bob>ann": 3}
    assert "within 5 minutes" in str(refusal(log, link="turn", turn_gap="5m"))


def test_within_one_minute_the_order_of_the_rows_tells_also_backwards():
    lines = ["ann a 09:00", "bob a 09:01", "cy a 09:01", "dora a 09:02"]
    for rows in (lines, lines[::-1]):
        assert counts(read(chat(*rows), link="turn")) == {"bob>ann": 1, "cy>bob": 1, "dora>cy": 1}


def test_an_answer_to_someone_left_out_goes_to_nobody_else():
    log = chat("ann a 09:00", "bot a 09:01", "bob a 09:02", "ann a 09:03")
    assert counts(read(log, link="turn", exclude="bot")) == {"ann>bob": 1}


def test_one_person_does_not_take_turns_with_their_alias():
    log = chat("ann a 09:00", "bob a 09:01", "robert a 09:02")
    assert counts(read(log, link="turn", aliases={"robert": "bob"})) == {"bob>ann": 2}


def test_dates_without_a_clock_have_no_turns():
    log = table([("ann", "a", "2024-03-01"), ("bob", "a", "2024-03-01")] * 3, HEADER)
    assert "no time of day" in str(refusal(log, link="turn"))
    assert [choice["link"] for choice in refusal(log).choices.values()] == ["members"]


def test_steps_need_a_gap_in_steps():
    log = table([("ann", "a", 1), ("bob", "a", 2), ("cy", "a", 5)], HEADER)
    assert "a number of steps" in str(refusal(log, link="turn"))
    assert counts(read(log, link="turn", turn_gap=1)) == {"bob>ann": 1}


@pytest.mark.parametrize("gap", ["soon", "0min", "1mo", -1, 2.5])
def test_a_bad_gap_is_refused(gap):
    with pytest.raises(NetExplorerError, match="gap for turns"):
        ReadOptions(turn_gap=gap)


GROUP = telegram_chat(
    "private_supergroup",
    "Club",
    [
        telegram_message(1, "Ada"),
        telegram_message(2, "Ben"),
        telegram_message(3, "Cleo", reply_to_message_id=1),
        telegram_message(4, "Dan", text=[{"type": "mention_name", "text": "Ben", "user_id": 2}]),
        telegram_message(5, "Ada", reply_to_message_id=900),
        telegram_message(6, "Ben", reply_to_message_id=2),
    ],
)
DIRECT = telegram_chat("personal_chat", "Dan", [telegram_message(9_000, "Ada")])


def test_a_reply_or_a_mention_is_no_turn_and_each_link_is_accounted_for():
    activity = read(telegram_account(GROUP, DIRECT), link=EVERY_CHAT_LINK)
    assert counts(activity) == {"Ada>Dan": 1, "Ben>Ada": 2, "Cleo>Ada": 1, "Dan>Ben": 1}
    assert activity.report.link_account.startswith(
        "Of 7 messages, 5 reach someone: 1 in a chat of two, 1 by a reply, 1 by a mention, "
        "2 by a turn. Turns are inferred"
    )
    assert activity.report.link_account in activity.report.how


def test_by_default_turns_are_only_offered():
    for export, offer in (
        (json.dumps(GROUP), "reply,mention,turn"),
        (telegram_account(GROUP, DIRECT), EVERY_CHAT_LINK),
    ):
        activity = read(export)
        assert "Ben>Ada" not in counts(activity)
        assert "A further 2 came within 10 minutes of another speaker" in notices(activity)
        assert {"link": offer} in activity.report.notices[0].choices.values()


def test_links_that_lose_a_chat_of_two_say_so():
    activity = read(telegram_account(GROUP, DIRECT), link="reply,mention,turn")
    assert [*activity.report.notices[0].choices.values()] == [{"link": EVERY_CHAT_LINK}]


def test_a_chat_of_two_is_not_offered_turns():
    assert not notices(read(whatsapp("Ada: hi", "Ben: hi")))


@pytest.mark.slow
def test_a_project_can_be_linked_by_turns_later_and_back(tmp_path):
    rng = random.Random(1)
    lines = [
        f"{rng.choice(['Ada', 'Ben', 'Cleo'])}: {rng.choice(['@Ada', 'hi'])}" for _ in range(40)
    ]
    export, path = whatsapp(*lines), tmp_path / "chat.netexplorer"
    options = {"date_order": "dmy", "period": "5min"}
    Project(upload(export), **options).save(path)
    turned = {"link": EVERY_CHAT_LINK, "turn_gap": "2min"}
    with Project(path, **turned) as project:
        assert counts(project.activity) == counts(read(export, **turned, **options))
        project.save(path)
    assert counts(Project(path, link=None).activity) == counts(read(export, **options))
