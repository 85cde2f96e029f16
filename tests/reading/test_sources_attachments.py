"""A file that was sent in a chat is no part of the log, and never stops the reading."""

import gzip
import json

import pytest
from export_samples import (
    counts,
    discord_export,
    discord_message,
    eml,
    messenger_thread,
    slack_export,
    telegram_chat,
    telegram_message,
    whatsapp,
    write_folder,
)
from reading_logs import LOG, notices, read, refusal, table, upload, zipped

from netexplorer import read_messages
from netexplorer.reading import limits

OTHER_CHAT = whatsapp("Xia: hi", "Yves: hi")
SENT = {
    "log.csv": table(LOG),
    "mail.eml": eml("xia", "yves"),
    "WhatsApp Chat with Yves.txt": OTHER_CHAT,
    "other chat.zip": zipped({"_chat.txt": OTHER_CHAT}),
    "result.json": json.dumps(telegram_chat("private_group", "X", []))[:-9],
    "cut.zip": zipped({"a.csv": table(LOG)})[:60],
    "cut.gz": gzip.compress(table(LOG).encode())[:40],
    "deep.zip": zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d.csv": "x"})})})}),
    "study.zip": zipped({"netexplorer-project.json": "{}"}),
}


def android(name):
    chat = whatsapp("Ada: hi", f"Ben: \u200e{name} (Datei angehängt)")
    return {"WhatsApp Chat with Ben.txt": chat, name: SENT[name]}


def ios(name):
    chat = whatsapp("Ada: hi", f"Ben: \u200e<attached: 00000002-{name}>", ios=True)
    return {"_chat.txt": chat, f"00000002-{name}": SENT[name]}


def telegram(name):
    messages = [telegram_message(1, "Ada"), telegram_message(2, "Ben")]
    chat = json.dumps(telegram_chat("personal_chat", "Ben", messages))
    return {"Export/result.json": chat, f"Export/files/{name}": SENT[name]}


def messenger(name):
    thread = messenger_thread(["Ben", "Ada"], [("Ada", 0, "hi"), ("Ben", 1, "hi")])
    return {"inbox/ben_1/message_1.json": thread, f"inbox/ben_1/files/{name}": SENT[name]}


def discord(name):
    chat = discord_export([discord_message(1, "Ada"), discord_message(2, "Ben")], "DirectTextChat")
    return {"dm.json": chat, f"dm.json_Files/{name}": SENT[name]}


@pytest.mark.sweep
@pytest.mark.parametrize("name", SENT)
@pytest.mark.parametrize("export", [android, ios, telegram, messenger, discord])
def test_it_is_left_out_and_named(export, name):
    activity = read(zipped(export(name)))
    assert counts(activity) == {"Ada>Ben": 1, "Ben>Ada": 1}
    assert "beside the chat" in notices(activity) and name in notices(activity)


def test_also_in_a_folder_and_among_loose_files(tmp_path):
    members = android("cut.zip")
    assert read_messages(write_folder(tmp_path, members)).n_pairs == 2
    loose = [upload(content, name) for name, content in android("mail.eml").items()]
    assert read_messages(loose).n_pairs == 2


def test_slacks_uploads_are_left_out():
    members = slack_export()
    sent = {"__uploads/F1/mail.eml": SENT["mail.eml"], "__uploads/F2/a.zip": SENT["cut.zip"]}
    assert counts(read(zipped(members | sent))) == counts(read(zipped(members)))


def test_one_that_unpacks_without_end_costs_the_chat_nothing(monkeypatch):
    monkeypatch.setattr(limits, "UNPACK_ALLOWANCE_BYTES", 10**6)
    members = android("cut.zip") | {"cut.zip": zipped({"zeros.csv": "0" * 10**7})}
    assert read(zipped(members)).n_pairs == 2


def test_two_chats_in_one_folder_are_both_read():
    both = {
        "WhatsApp Chat with Ben.txt": whatsapp("Ada: hi", "Ben: see b.txt"),
        "b.txt": OTHER_CHAT,
    }
    assert read(zipped(both)).n_pairs == 4


def test_a_damaged_export_beside_a_sound_one_still_stops_the_reading():
    both = {"ben.zip": zipped(android("log.csv")), "cleo.zip": SENT["cut.zip"]}
    assert "log/cleo.zip is damaged" in str(refusal(zipped(both)))
