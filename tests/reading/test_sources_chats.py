"""Slack, Discord, Telegram and Messenger."""

import json

import pytest
from export_samples import (
    START,
    counts,
    discord_export,
    discord_message,
    messenger_thread,
    slack_export,
    slack_message,
    telegram_account,
    telegram_chat,
    telegram_message,
    write_folder,
)
from reading_logs import cells, notices, read, refusal, table, upload, zipped

from netexplorer import read_messages
from netexplorer.reading.formats import jsonstream

SERVICE, COPY = "service message", "copy of a message already read"
SLACK = {"Ben>Ada": 1, "Ben>Cleo": 1, "Cleo>Ada": 1, "Cleo>Ben": 1, "Ada>Dan": 2}


def together(*contents, **options):
    return read_messages([*map(upload, contents)], **options)


def test_a_slack_export_as_a_zip_and_as_a_folder(tmp_path):
    folder = write_folder(tmp_path, slack_export())
    for activity in (read(zipped(slack_export())), read_messages(folder)):
        assert counts(activity) == SLACK
        assert (activity.report.skipped[SERVICE], activity.report.skipped[COPY]) == (1, 1)
        assert "Left out" not in notices(activity)


def test_slack_exports_that_overlap_count_once():
    early = {name: text for name, text in slack_export().items() if "03-16" not in name}
    assert counts(together(zipped(early), zipped(slack_export()))) == SLACK


def test_a_lone_day_of_slack_names_people_by_their_profiles():
    root = slack_message("U1", 0, user_profile={"real_name": "Ada"})
    reply = slack_message("U2", 1, thread_ts=root["ts"], user_profile={"display_name": "ben"})
    assert cells(read(json.dumps([root, reply]))) == {("ben", "Ada", "2024-03-15")}


def test_slack_bots_are_offered_for_leaving_out():
    post = slack_message(None, 30, "<@U1>", subtype="bot_message", bot_id="B1", username="Alarm")
    content = zipped(slack_export() | {"general/2024-03-18.json": json.dumps([post])})
    activity = read(content)
    assert counts(activity) == SLACK | {"Alarm>Ada": 1}
    [choice] = (c for n in activity.report.notices for c in n.choices.values() if "exclude" in c)
    assert counts(read(content, **choice)) == SLACK


def test_a_bot_does_not_make_a_group_of_a_direct_chat():
    post = slack_message(None, 30, subtype="bot_message", bot_id="B1")
    assert (
        counts(read(zipped(slack_export() | {"D01/2024-03-16.json": json.dumps([post])}))) == SLACK
    )
    answer = discord_message(2, "bot", "20") | {"interaction": {}}
    chat = discord_export([discord_message(1, "ada"), answer], "DirectTextChat", name="ben")
    assert counts(read(chat)) == {"ada>ben": 1}
    thread = messenger_thread(["Ben", "Ada"], [("Ada", 0, "hi"), ("Meta AI", 1, "hi")])
    assert counts(read(thread)) == {"Ada>Ben": 1}


def test_a_broken_day_of_slack_is_not_passed_over():
    error = refusal(zipped(slack_export() | {"general/2024-03-18.json": '[{"type": "mess'}))
    assert "2024-03-18.json cannot be read as JSON" in str(error)


def test_a_table_sent_in_a_chat_is_no_part_of_it():
    sent = {"__uploads/F1/calls.csv": table([("x", "y", "2024-03-15")])}
    activity = read(zipped(slack_export() | sent))
    assert counts(activity) == SLACK
    assert "beside the chat: log/__uploads/F1/calls.csv" in notices(activity)


CHANNEL = [
    discord_message(1, "ada"),
    discord_message(2, "ben", "Reply", ["ada"], messageId="1"),
    discord_message(3, "ada", "19", messageId="2"),
    discord_message(4, "ben", "ChannelPinnedMessage", messageId="1"),
    discord_message(5, "ben", messageId="1", type="Forward"),
    discord_message(6, "ada", mentions=["cleo"]),
]
DISCORD = {"ben>ada": 1, "ada>ben": 1, "ada>cleo": 1}


def test_a_discord_channel_links_by_replies_and_mentions():
    activity = read(discord_export(CHANNEL))
    assert (counts(activity), activity.report.skipped[SERVICE]) == (DISCORD, 1)
    assert counts(together(discord_export(CHANNEL[:3]), discord_export(CHANNEL[1:]))) == DISCORD


def test_a_discord_thread_answers_the_message_that_began_it():
    thread = discord_export([discord_message(7, "dan")], "GuildPublicThread", channel="1")
    assert counts(together(thread, discord_export(CHANNEL))) == DISCORD | {"dan>ada": 1}


def test_direct_chats_on_discord_reach_a_silent_partner():
    chats = [
        discord_export([discord_message(at, "ada")], "DirectTextChat", str(at), name)
        for at, name in ((10, "ben"), (11, "eva"))
    ]
    activity = together(*chats, discord_export(CHANNEL))
    assert counts(activity) == DISCORD | {"ada>ben": 2, "ada>eva": 1}


@pytest.mark.slow
def test_the_size_of_the_blocks_changes_nothing(monkeypatch):
    for size in range(1, 60, 7):
        monkeypatch.setattr(jsonstream, "_FIRST_BLOCK", size)
        monkeypatch.setattr(jsonstream, "_BLOCK", size)
        assert counts(read(discord_export(CHANNEL))) == DISCORD


DISCORD_HEADER = ["AuthorID", "Author", "Date", "Content", "Attachments", "Reactions"]
DISCORD_ROWS = [
    ("11", "ada#0001", "15-Mar-24 09:00 AM", "# plan\nask @ben, he knows", "", ""),
    ("12", "ben#0002", "15-Mar-24 09:05 PM", "yes", "", ""),
    ("12", "ben#0002", "16-Mar-24 09:05 PM", "Pinned a message.", "", ""),
]


@pytest.mark.parametrize(
    "content",
    [
        table(DISCORD_ROWS, DISCORD_HEADER),
        table([row[1:] for row in DISCORD_ROWS], [*DISCORD_HEADER[1:5], ""], delimiter=";"),
    ],
    ids=["newer", "older"],
)
def test_discord_as_csv(content):
    direct = read_messages(upload(content, "Direct Messages - ben [5].csv"))
    assert counts(direct) == {"ada>ben": 1, "ben>ada": 1}
    assert counts(read_messages(upload(content, "Club - Talk - general [6].csv"))) == {"ada>ben": 1}


def test_discord_ids_that_a_spreadsheet_rounded_are_refused():
    rows = [("5E+17", *row[1:]) for row in DISCORD_ROWS]
    assert "rounded the author's id" in str(refusal(table(rows, DISCORD_HEADER)))


GROUP = telegram_chat(
    "private_supergroup",
    "Club",
    [
        telegram_message(1, "Ada", type="service", action="topic_created"),
        telegram_message(2, "Ada", reply_to_message_id=1),
        telegram_message(3, "Ben", reply_to_message_id=1),
        telegram_message(4, "Ben", reply_to_message_id=2),
        telegram_message(5, "Ben", reply_to_message_id=2, reply_to_peer_id="channel9"),
        telegram_message(
            6, "Ada", text=["hi ", {"type": "mention_name", "text": "C", "user_id": 3}]
        ),
        telegram_message(7, "Cleo"),
        telegram_message(8, "Dan", reply_to_message_id=7) | {"from": None},
    ],
)
TELEGRAM = {"Ben>Ada": 1, "Ada>Cleo": 1, "Deleted Account>Cleo": 1}


@pytest.mark.parametrize("sort_keys", [False, True])
def test_a_telegram_group(sort_keys):
    content = json.dumps(GROUP, sort_keys=sort_keys)
    assert counts(read(content)) == counts(together(content, content)) == TELEGRAM
    assert {day for *_, day in cells(read(content))} == {"2024-03-15"}


def test_a_whole_telegram_account():
    content = telegram_account(
        telegram_chat("saved_messages", None, [telegram_message(1, "Ada")]),
        telegram_chat("personal_chat", "Ben", [telegram_message(2, "Ada")]),
        telegram_chat("personal_chat", "Cleo", [telegram_message(3, "Cleo")]),
        telegram_chat("personal_chat", "Dan", []),
        left=[GROUP],
    )
    assert counts(read(content)) == TELEGRAM | {"Ada>Ben": 1, "Cleo>Ada": 1}


def test_an_old_telegram_chat_of_two():
    messages = [
        {"id": at, "type": "message", "date": "2019-03-15T09:00:00", "from": name, "from_id": key}
        for at, (name, key) in enumerate([("Ada", 501), ("Ben", 502), ("Ada", 501)])
    ]
    chat = json.dumps(telegram_chat("personal_chat", "Ben", messages))
    assert counts(read(chat)) == {"Ada>Ben": 2, "Ben>Ada": 1}


def test_namesakes_stay_apart():
    twin = telegram_message(2, "Ben", reply_to_message_id=1) | {"from": "Ada"}
    activity = read(
        json.dumps(telegram_chat("private_group", "", [telegram_message(1, "Ada"), twin]))
    )
    assert (len(activity.nodes), activity.n_pairs) == (2, 1)


def test_a_messenger_thread_in_several_files():
    people = ["Zoë Čapek", "Ada"]
    first = messenger_thread(people, [("Ada", 3, "hi"), ("Ada", 2, "Reacted 👍 to your message ")])
    second = messenger_thread(people, [("Ada", 1, "hi"), ("Ada", 0, "", {"call_duration": 5})])
    activity = together(first, second, second)
    assert counts(activity) == {"Ada>Zoë Čapek": 2}
    assert activity.report.skipped == {SERVICE: 3, COPY: 1}


def test_a_messenger_group_stays_one_when_only_two_remain():
    messages = [("Ada", 0, "hi"), ("Ben", 1, "@Ada hi")]
    group = messenger_thread(["Ben", "Ada"], messages, "inbox/club_2", thread_type="RegularGroup")
    pair = messenger_thread(["Ben", "Ada"], messages[:1])
    assert counts(together(group, pair)) == {"Ada>Ben": 1, "Ben>Ada": 1}


def test_deleted_accounts_are_not_one_person():
    threads = [
        messenger_thread(["Facebook user", "Ada"], [("Ada", 0, "hi")], f"inbox/user_{at}")
        for at in range(2)
    ]
    assert together(*threads).n_pairs == 2


def test_an_encrypted_messenger_thread():
    messages = [
        {"isUnsent": False, "senderName": name, "text": "ok", "timestamp": START * 1000 + at}
        for at, name in enumerate(["Zoë", "Ada"])
    ]
    thread = {"participants": ["Ada", "Zoë"], "threadName": "Zoë_3", "messages": messages}
    assert cells(read(json.dumps(thread))) == {
        ("Zoë", "Ada", "2024-03-15"),
        ("Ada", "Zoë", "2024-03-15"),
    }


def test_exports_of_different_apps_are_one_log():
    thread = messenger_thread(["Eva", "Fay"], [("Eva", 0, "hi")])
    activity = together(zipped(slack_export()), thread)
    assert counts(activity) == SLACK | {"Eva>Fay": 1}
    assert activity.n_periods == 2


@pytest.mark.parametrize("content", [json.dumps(GROUP), discord_export(CHANNEL)], ids=len)
def test_an_export_that_broke_off_is_refused(content):
    assert "cannot be read as JSON" in str(refusal(content[:-40]))


@pytest.mark.parametrize(
    "document",
    [
        [{"type": "message", "from": "a", "to": "b", "ts": f"{START}.000100"}],
        {"type": "private_group", "messages": [{"from_id": "a", "to_id": "b", "date": START}]},
        {"participants": [], "messages": [{"sender_name": "a", "receiver_name": "b", "ts": START}]},
    ],
)
def test_a_log_with_recipients_is_no_chat(document):
    assert counts(read(json.dumps(document))) == {"a>b": 1}


def test_a_discord_webhook_writes_for_many():
    hook = {"id": "9", "discriminator": "0000", "isBot": True}
    messages = [
        discord_message(at, "bot", mentions=["ada"]) | {"author": hook | {"name": name}}
        for at, name in enumerate(["eva", "fay"])
    ]
    assert counts(read(discord_export(messages))) == {"eva>ada": 1, "fay>ada": 1}


def test_silent_deleted_accounts_on_discord_stay_apart():
    chats = [
        discord_export([discord_message(at, "ada")], "DirectTextChat", str(at), "Deleted User")
        for at in (1, 2)
    ]
    assert together(*chats).n_pairs == 2


def test_two_people_export_their_telegram_chats():
    def export(kind, name, first_id, length=3):
        messages = [
            telegram_message(at, author, id=first_id + at, reply_to_message_id=first_id + at - 1)
            for at, author in enumerate(["Ada", "Ben", "Ada"])
        ]
        return json.dumps(telegram_chat(kind, name, messages[:length]))

    direct = together(export("personal_chat", "Ben", 10), export("personal_chat", "Ada", 70))
    assert counts(direct) == {"Ada>Ben": 2, "Ben>Ada": 1}
    group = together(export("private_group", "Club", 10, 2), export("private_group", "Club", 70))
    assert counts(group) == {"Ada>Ben": 1, "Ben>Ada": 1}


def test_a_telegram_message_to_two_people_at_once_is_no_copy():
    chats = [
        json.dumps(telegram_chat("personal_chat", name, [telegram_message(1, "Ada", id=at)]))
        for at, name in enumerate(["Ben", "Cleo"])
    ]
    assert counts(together(*chats)) == {"Ada>Ben": 1, "Ada>Cleo": 1}


def test_a_forwarded_telegram_message_mentions_nobody():
    words = [{"type": "mention_name", "text": "Ada", "user_id": 1}]
    forwarded = telegram_message(9, "Cleo", forwarded_from="Eva", text_entities=words)
    chat = GROUP | {"messages": [*GROUP["messages"], forwarded]}
    assert counts(read(json.dumps(chat))) == TELEGRAM


def test_two_people_export_their_messenger_thread():
    messages = [("Ada", 0, "hi"), ("Ben", 1, "hi")]
    of_ada = messenger_thread(["Ben", "Ada"], messages, "inbox/ben_1")
    of_ben = messenger_thread(["Ada", "Ben"], messages, "inbox/ada_2")
    assert counts(together(of_ada, of_ben)) == {"Ada>Ben": 1, "Ben>Ada": 1}


def test_metas_assistant_is_no_third_participant():
    thread = messenger_thread(["Ben", "Ada", "Meta AI"], [("Ada", 0, "hi")])
    assert counts(read(thread)) == {"Ada>Ben": 1}


@pytest.mark.parametrize(
    ("name", "people"),
    [("Facebook用户", 2), ("Użytkownik Facebooka", 2), ("Ben Instagram Tips", 1)],
)
def test_which_names_stand_for_a_deleted_account(name, people):
    threads = [messenger_thread([name, "Ada"], [("Ada", at, "hi")], f"in/{at}") for at in range(2)]
    assert together(*threads).n_pairs == people


@pytest.mark.parametrize(
    "notice",
    [
        "ben.oak wasn't notified about this message because they’re in quiet mode.",
        "Ben started an audio call",
        "Audio call ended",
        "You missed a video chat",
        "Ben set the quick reaction to 🌱.",
    ],
)
def test_instagrams_notices_are_no_messages(notice):
    thread = messenger_thread(
        ["Ben", "Ada"], [("Ada", 0, "we need a video chat"), ("Ben", 1, notice)]
    )
    assert counts(read(thread)) == {"Ada>Ben": 1}


def test_telegram_itself_is_nobody_even_when_answered():
    code = telegram_message(5, "Ben", **{"from": "Telegram", "from_id": "user777000"})
    service = telegram_chat("personal_chat", "Telegram", [code, telegram_message(6, "Ada")])
    direct = telegram_chat("personal_chat", "Ben", [telegram_message(1, "Ada")])
    activity = read(telegram_account(service | {"id": 777000}, direct))
    assert counts(activity) == {"Ada>Ben": 1}
    assert activity.report.skipped == {"service message": 2}


@pytest.mark.parametrize("control", ["\\x0C", "\x0c", "\\\\x0C", "\\\\\\x1b"])
def test_a_control_character_does_not_spoil_json(control):
    messages = [telegram_message(at, "Ada", text=f"a{'.' * 9_000}?b") for at in range(3)]
    chat = json.dumps(telegram_chat("personal_chat", "Ben", messages))
    assert counts(read(chat.replace("?", control))) == {"Ada>Ben": 3}
    row = '{"from": "a", "to": "b", "time": "2024-03-15", "text": "?"}'.replace("?", control)
    for log in (f"{row}\n{row}", f"[{row}, {row}]", f'{{\n"rows": [{row}, {row}]}}'):
        assert counts(read(log)) == {"a>b": 2}


def test_instagrams_notice_of_a_reaction_is_known_in_any_language():
    def message(name, seconds, content):
        return {
            "sender_name": name,
            "timestamp_ms": (START + seconds) * 1_000 + 5,
            "content": content,
        }

    liked = {"reactions": [{"reaction": "x", "actor": "Ben", "timestamp": START + 60}]}
    messages = [
        message("Ben", 90, "Ja"),
        message("Ben", 60, "Hat eine Nachricht geliked"),
        message("Ada", 60, "Morgen?"),
        message("Ada", 0, "Kaffee?") | liked,
    ]
    thread = {"participants": [{"name": "Ada"}, {"name": "Ben"}], "messages": messages}
    activity = read(json.dumps(thread))
    assert counts(activity) == {"Ada>Ben": 2, "Ben>Ada": 1}
    assert activity.report.skipped == {"service message": 1}


def test_a_channel_with_one_writer_is_sent_to_its_discussion_group():
    posts = [telegram_message(at, "Ada") for at in range(1, 5)]
    asked = refusal(json.dumps(telegram_chat("public_channel", "News", posts)))
    assert "one writer" in str(asked) and "discussion group" in str(asked)
