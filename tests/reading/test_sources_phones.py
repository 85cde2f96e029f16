"""One owner's messages and calls, from XML backups and from the phones' own databases."""

import tracemalloc

import pytest
from backup_samples import (
    ANDROID,
    APPLE_START,
    BEN,
    CALLS,
    CLEO,
    DAN,
    IMESSAGE,
    MESSAGES,
    OWN,
    backup,
    call,
    element,
    mms,
    sms,
)
from export_samples import START, counts, database
from reading_logs import cells, read, refusal, upload, zipped

from netexplorer import read_messages
from netexplorer.reading import limits
from netexplorer.reading.files.file import File
from netexplorer.reading.formats import xmlstream
from netexplorer.reading.formats.text import Text
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions


def test_messages_go_to_and_from_the_owner_and_a_group_to_all_in_it():
    activity = read(MESSAGES, owner="Ada")
    assert counts(activity) == {
        "Ben>Ada": 1,
        "Ada>Ben": 2,
        f"Ada>{CLEO}": 1,
        f"{CLEO}>Ada": 1,
        f"{CLEO}>Ben": 1,
        "BANK>Ada": 1,
    }
    assert activity.report.skipped == {"service message": 1, "not delivered": 1}


def test_halves_of_a_character_are_joined():
    with MessageLog(upload(MESSAGES)) as log:
        assert log.rows_behind(ReadOptions(), "Ben", "me").Text[0] == "😀 & \ufffd\ufffd!"


def test_the_owner_may_be_given_by_number():
    group = backup(mms(0, [BEN, CLEO, OWN], 1, BEN, [CLEO, OWN]))
    assert counts(read(group, owner=OWN)) == {f"{BEN}>{OWN}": 1, f"{BEN}>{CLEO}": 1}


def test_a_phone_that_signs_sent_pictures_with_the_other_number_loses_nobody():
    assert counts(read(backup(mms(0, [BEN], 2, BEN, [BEN])))) == {f"me>{BEN}": 1}


@pytest.mark.parametrize(
    ("spellings", "people"),
    [
        (["(202) 555-0101", "1-202-555-0101"], ["12025550101"]),
        (["2025550101", "12025550101", "+1 202 555 0101", "0012025550101"], ["+12025550101"]),
        (["07700900100", BEN, "+337700900100"], ["+337700900100", BEN, "07700900100"]),
    ],
)
def test_the_spellings_of_a_number_are_one_person_unless_in_doubt(spellings, people):
    activity = read(backup(*(sms(0, each, 1) for each in spellings)))
    assert list(activity.nodes) == [*people, "me"]


def test_namesakes_in_the_address_book_stay_apart():
    assert read(backup(sms(0, BEN, 1, "Sam"), sms(1, CLEO, 1, "Sam"))).n_pairs == 2


def test_calls_have_a_direction_and_a_length():
    activity = read(CALLS)
    assert counts(activity) == {f"{BEN}>me": 1, f"me>{BEN}": 1, f"{DAN}>me": 1}
    assert activity.report.skipped == {"withheld number or deleted account": 1}
    assert f"{DAN}>me" not in counts(read(CALLS, where="Status!=missed"))
    assert read(CALLS, amount="Seconds").amounts.total == 90


def test_a_type_that_is_not_known_gets_no_direction():
    calls = backup(*(call(hour, BEN, 1) for hour in range(3)), call(4, DAN, 100), root="calls")
    assert read(calls).report.skipped == {"of a type that tells no direction": 1}


def test_backups_that_overlap_count_once_and_share_their_names():
    together = read(zipped({"a.xml": MESSAGES, "b.xml": MESSAGES, "calls.xml": CALLS}))
    assert (counts(together)["Ben>me"], counts(together)["me>Ben"]) == (2, 3)


def test_imessage():
    activity = read(IMESSAGE, period="1h")
    assert cells(activity) == {
        (BEN, "me", "2024-03-15 09:00"),
        ("me", BEN, "2024-03-15 10:00"),
        ("me", BEN, "2024-03-15 11:00"),
        ("me", "cleo@x.org", "2024-03-15 11:00"),
        ("cleo@x.org", "me", "2024-03-15 12:00"),
        ("cleo@x.org", BEN, "2024-03-15 12:00"),
    }
    assert activity.report.skipped == {"service message": 2, "not delivered": 1}


def test_androids_own_database():
    activity = read(ANDROID)
    assert counts(activity) == {f"{BEN}>me": 1, f"me>{BEN}": 1, f"{CLEO}>me": 2, f"{CLEO}>{BEN}": 1}
    assert activity.n_periods == 1


@pytest.mark.parametrize(
    "script",
    [
        f"""CREATE TABLE calls (_id, number, date, duration, type, name);
        INSERT INTO calls VALUES (1, '{BEN}', {START}000, 9, 2, 'Ben'),
            (2, '{BEN}', {START}000, 0, 3, NULL)""",
        f"""CREATE TABLE ZCALLRECORD (ZADDRESS, ZDATE, ZDURATION, ZORIGINATED, ZANSWERED, ZNAME);
        INSERT INTO ZCALLRECORD VALUES (CAST('{BEN}' AS BLOB), {APPLE_START}.25, 9.5, 1, 0, 'Ben'),
            ('{BEN}', {APPLE_START}.5, 0, 0, 0, NULL)""",
        f"""CREATE TABLE participants (_id, normalized_destination, full_name);
        INSERT INTO participants VALUES (1, '{OWN}', NULL), (2, '{BEN}', 'Ben');
        CREATE TABLE conversation_participants (conversation_id, participant_id);
        INSERT INTO conversation_participants VALUES (1, 2);
        CREATE TABLE messages (conversation_id, sender_id, received_timestamp, message_status);
        INSERT INTO messages VALUES (1, 1, {START}000, 2), (1, 2, {START}000, 100),
            (1, 1, {START}000, 3), (1, 1, {START}000, 206)""",
    ],
    ids=["Android's calls", "iPhone's calls", "Google Messages"],
)
def test_other_databases(script):
    assert cells(read(database(script))) == {
        ("me", "Ben", "2024-03-15"),
        ("Ben", "me", "2024-03-15"),
    }


def test_anyones_table_of_calls_is_still_a_table():
    script = """CREATE TABLE calls (caller, callee, number, date, duration, type);
        INSERT INTO calls VALUES ('ada', 'ben', 1, '2024-03-15', 9, 'voice')"""
    assert counts(read(database(script))) == {"ada>ben": 1}


ENTITIES = '<!DOCTYPE smses [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (MESSAGES.replace("<smses>", f"{ENTITIES}<smses>"), "it has a DTD"),
        (f"<?xml version='1.0'?>{ENTITIES}<other/>", "it has a DTD"),
        (MESSAGES.replace("<smses>", f"<smses>{ENTITIES}").encode("utf-16"), "it has a DTD"),
        (backup("<a>" * 10_000), "nested more than 32 deep"),
        (backup(sms(0, BEN, 1, body="x" * 900_000)), "longer than 300,000"),
        (backup("<sms>" + "<a/>" * 200_000), "longer than 300,000"),
        (MESSAGES[:-200], "broken or cut off"),
        ("<?xml version='1.0'?><rss/>", "XML of the kind <rss>"),
    ],
    ids=range(8),
)
def test_xml_past_the_limits_is_refused_with_the_cause(content, cause, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_LENGTH", 300_000)
    assert cause in str(refusal(content))


def test_a_film_in_a_message_is_no_long_record(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_LENGTH", 300_000)
    film = mms(0, [BEN], 1, BEN, [OWN], media="QUJD+/==&#10;" * 100_000)
    assert counts(read_messages(upload(backup(film, film)))) == {f"{BEN}>me": 2}


def bodies(path):
    return (record.get("body") for _, record in xmlstream.records(Text(File("a", path), "utf-8")))


@pytest.mark.parametrize("block", range(1_101, 1_118))
def test_no_block_ends_within_a_character(block, tmp_path, monkeypatch):
    monkeypatch.setattr(xmlstream, "_BLOCK", block)
    (path := tmp_path / "a.xml").write_text(backup(sms(0, BEN, 1, body="&#55357;&#xDE00;é" * 300)))
    assert [*bodies(path)] == ["😀é" * 300]


@pytest.mark.slow
def test_memory_does_not_grow_with_the_file(tmp_path):
    peaks = []
    for size in (8_000, 32_000):
        (path := tmp_path / "a.xml").write_text(backup(sms(0, BEN, 1) * size))
        tracemalloc.start()
        assert sum(1 for _ in bodies(path)) == size
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


RCS_RECEIVED = [(BEN, 130), (CLEO, 130), (CLEO, 137), (OWN, 151)]


def test_a_group_in_rcs_is_its_people_and_not_its_own_address():
    def rcs(hour, box, addresses):
        listed = "".join(f'<addr address="{each}" type="{kind}"/>' for each, kind in addresses)
        return element("mms", hour, listed, address="a1b2@rcs.google.com", msg_box=box)

    received, sent = rcs(0, 1, RCS_RECEIVED), rcs(1, 2, [(OWN, 137), (BEN, 151), (CLEO, 151)])
    assert counts(read(backup(received))) == {f"{CLEO}>me": 1, f"{CLEO}>{BEN}": 1}
    assert counts(read(backup(sent))) == {f"me>{BEN}": 1, f"me>{CLEO}": 1}


def test_rcs_in_a_database_gives_the_owners_number_away():
    addresses = ", ".join(f"(1, '{each}', {kind})" for each, kind in RCS_RECEIVED)
    phone = database(f"""CREATE TABLE pdu (_id, date, msg_box);
        INSERT INTO pdu VALUES (1, {START}, 1);
        CREATE TABLE addr (msg_id, address, type); INSERT INTO addr VALUES {addresses};""")
    assert counts(read(phone)) == {f"{CLEO}>me": 1, f"{CLEO}>{BEN}": 1}


@pytest.mark.parametrize("version", [3, 4])
def test_a_group_call_on_an_iphone_reaches_all_in_it(version):
    calls = database(f"""CREATE TABLE ZCALLRECORD (Z_PK, ZADDRESS, ZDATE, ZORIGINATED, ZINITIATOR);
        INSERT INTO ZCALLRECORD VALUES (1, '{BEN}', {APPLE_START}, 1, NULL),
            (2, NULL, {APPLE_START + 60}, 0, 2), (3, NULL, {APPLE_START + 120}, 0, NULL);
        CREATE TABLE ZHANDLE (Z_PK, ZVALUE);
        INSERT INTO ZHANDLE VALUES (1, '{BEN}'), (2, '{CLEO}'), (3, '{DAN}');
        CREATE TABLE Z_2REMOTEPARTICIPANTHANDLES
            (Z_2REMOTEPARTICIPANTCALLS, Z_{version}REMOTEPARTICIPANTHANDLES);
        INSERT INTO Z_2REMOTEPARTICIPANTHANDLES VALUES (1, 1), (1, 2), (2, 1), (2, 2), (3, 3);""")
    pairs = [f"me>{BEN}", f"me>{CLEO}", f"{CLEO}>me", f"{CLEO}>{BEN}", f"{DAN}>me"]
    assert counts(read(calls)) == dict.fromkeys(pairs, 1)
