import pytest
from export_samples import NOTICE, counts, whatsapp
from reading_logs import cells, notices, read, refusal, upload, zipped

from netexplorer import read_messages
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import ReadOptions

MARK = "\u200e"
BOTH_WAYS = {"Ada>Ben": 1, "Ben>Ada": 1}


@pytest.mark.sweep
@pytest.mark.parametrize(
    "opening",
    [
        "15/03/2024, 21:05 - ",
        "3/15/24, 9:05\u202fPM - ",
        "15/3/2024, 9:05 p.\u00a0m. - ",
        "2024-03-15, 9:05 p.m. - ",
        "2024-03-15 21 h 05 - ",
        "15.03.24, 9:05 abends - ",
        "15.03.24, 9:05 nachm. - ",
        "15.3.2024 klo 21.05 - ",
        "15/03/24 21.05 - ",
        "15/03/2024 à 21:05 - ",
        "15.03.2024 г., 21:05 - ",
        "15.03.2024 ÖS 9:05 - ",
        "15/3/24, 9:05 μ.μ. - ",
        "2024/3/15 晚上9:05 - ",
        "2024/03/15 午後9:05 - ",
        "2024. 3. 15. 오후 9:05 - ",
        "2024년 3월 15일 오후 9:05 - ",
        "21:05, 15/03/2024 - ",
        "١٥\u200f/٣\u200f/٢٠٢٤، ٩:٠٥ م - ",
        "१५/३/२४, ९:०५ pm - ",
        "15/3/2567 21:05 - ",
        "Mar 15, 2024, 9:05 PM - ",
        "[15/03/2024, 21:05:09] ",
        "\ufeff[15.03.24, 9:05:09\u202fPM] ",
        "\u200e[2024/3/15 下午9:05:09] ",
        "[21:05, 15/03/2024] ",
        "15/03/2024 21:05:09: ",
    ],
)
def test_each_phone_writes_the_same_moment(opening):
    activity = read(f"{opening}Ada: hi\n{opening}Ben: at 10:30: fine\n", period="1h")
    assert cells(activity) == {
        ("Ada", "Ben", "2024-03-15 21:00"),
        ("Ben", "Ada", "2024-03-15 21:00"),
    }


@pytest.mark.parametrize(
    ("clock", "hour"), [("12:05 AM", 0), ("12:05 PM", 12), ("中午1:05", 13), ("1:05 nachts", 1)]
)
def test_around_noon_and_midnight(clock, hour):
    activity = read(f"15/03/2024 {clock} - Ada: a\n15/03/2024 {clock} - Ben: b\n", period="1h")
    assert {period for *_, period in cells(activity)} == {f"2024-03-15 {hour:02}:00"}


@pytest.mark.parametrize("stamp", ["15/03/2024, 9:05 jioni", "۱۴۰۲/۱۲/۲۵، ۲۱:۰۵"])
def test_a_time_that_is_not_understood_is_refused(stamp):
    assert "24-hour clock" in str(refusal(f"{stamp} - Ada: a\n{stamp} - Ben: b\n"))


def test_day_or_month_first_is_asked():
    content = "01/03/2024, 09:00 - Ada: a\n02/03/2024, 09:00 - Ben: b\n"
    assert {"date_order": "dmy"} in refusal(content).choices.values()


def test_chats_from_phones_that_order_dates_differently():
    british = "01/03/2024, 09:00 - Ada: a\n15/03/2024, 09:00 - Ben: b\n"
    american = "3/2/24, 9:00 AM - Ada: a\n3/16/24, 9:00 AM - Cleo: b\n"
    days = {day for *_, day in cells(read_messages([upload(british), upload(american)]))}
    assert days == {"2024-03-01", "2024-03-15", "2024-03-02", "2024-03-16"}


def test_messages_of_several_lines():
    pasted = "Ada: look\n\nCleo: no\n[14/03/2024, 08:00:00] Dan: pasted\n14/03/2024 is the day"
    activity = read(whatsapp(NOTICE, pasted, "Ben: <Media omitted>"))
    assert (counts(activity), activity.report.skipped) == (BOTH_WAYS, {"service message": 1})


def test_chats_of_two_phones_in_one_file_are_pointed_out():
    content = whatsapp("Ada: hi", "Ben: hi") + whatsapp(*["Cleo: hi"] * 9, ios=True)
    assert "9 lines of log, from line 3" in notices(read(content))


def test_a_chat_of_two_from_ios_with_its_media():
    chat = whatsapp(f"Ben: {MARK}{NOTICE}", f"Ben: {MARK}Missed voice call", "Ada: hi", ios=True)
    chat += f"{MARK}[15/03/2024, 10:00:00] Ben: {MARK}Bild weggelassen\r\n"
    activity = read(zipped({"_chat.txt": chat, "1-PHOTO.jpg": b"\xff\xd8", "2.xlsx": b"\0\0"}))
    assert (counts(activity), activity.report.skipped) == (BOTH_WAYS, {"service message": 2})


def test_a_silent_partner_is_reached():
    ios = whatsapp(f"Ben: {MARK}{NOTICE}", "Ada: hi", ios=True)
    android = upload(whatsapp(NOTICE, "Ada: hi"), "WhatsApp Chat with Cleo (1).txt")
    assert counts(read_messages([upload(ios), android])) == {"Ada>Ben": 1, "Ada>Cleo": 1}


@pytest.mark.sweep
@pytest.mark.parametrize(
    "content",
    [
        whatsapp('Ada created group "Club: 2024"', "Ada: hi", "Ben: hi"),
        whatsapp("Ada added you to a group in the community: Town", "Ada: hi", "Ben: hi"),
        whatsapp("Ada hat Ben hinzugefügt", "Ada: hi", "Ben: hi"),
        whatsapp(f"Club: {MARK}{NOTICE}", "Ada: hi", "Ben: hi", ios=True),
        whatsapp(f"Club: {MARK}Viestit on salattu.", "Ada: hi", "Ben: hi", ios=True),
        whatsapp(f"Club: {NOTICE}", "Club: Ada added you", "Ada: hi", "Ben: hi", ios=True),
    ],
)
def test_a_group_in_which_two_write_is_still_a_group(content):
    assert {"link": "members"} in refusal(content).choices.values()
    assert counts(read(content, link="members")) == BOTH_WAYS


def test_a_group_links_by_mentions():
    content = whatsapp(
        "Ada Moss: first\n@447700900123 and @999700900999",
        "\u202a+44 7700 900123\u202c: @\u2068Ada Moss\u2069 @\u2068~Cleo\u2069",
        "~\u202fCleo: thanks @Ada Moss",
        "~\u202fCleo: bye",
    )
    phone = "+44 7700 900123"
    assert counts(read(content)).keys() == {
        f"Ada Moss>{phone}",
        f"{phone}>Ada Moss",
        f"{phone}>~ Cleo",
        "~ Cleo>Ada Moss",
    }


def test_a_chat_that_is_given_twice_counts_once():
    chat, other = (whatsapp("Ada: hi", f"{name}: hi") for name in ("Ben", "Cleo"))
    activity = read_messages([*map(upload, [chat, other, chat + whatsapp("Ben: more")])])
    assert counts(activity) == {"Ada>Ben": 1, "Ben>Ada": 2, "Ada>Cleo": 1, "Cleo>Ada": 1}


@pytest.mark.parametrize(
    "line",
    [
        "2024-03-15 09:00:00 - INFO: started",
        "[2024-03-15 09:00:00] ada -> ben: hi",
        "2024-03-15 09:00 - ada ben",
        "2024-03-15 09:00,ada,ben,re: plan - draft: two",
        "2024-03-15 09:00\tada\tben\tre: plan: two",
        "2024-03-15 09:00 ada ben re: plan: two",
    ],
)
def test_other_logs_are_no_chats(line):
    with MessageLog(upload(f"{line}\n" * 3)) as log:
        assert [table.known for table in log.tables(ReadOptions())] == [None]


@pytest.mark.parametrize(
    "made",
    [
        'Ada Moss loi ryhmän "Puutarha"',
        "Ada Moss 建立了群組「花園」",
        'Ada Moss "Bahçe: 2024" grubunu oluşturdu',
    ],
)
def test_a_group_in_which_two_write_is_known_in_any_language(made):
    lines = [made, "Ada Moss: a", "Ben Oak: b"]
    error = refusal("".join(f"15/03/2024, 21:05 - {line}\n" for line in lines))
    assert {"link": "members"} in error.choices.values()


def test_quotes_in_a_name_or_a_message_make_no_group():
    lines = ['Ada "Mo" Moss: a', 'Ben: "b"']
    activity = read("".join(f"15/03/2024, 21:05 - {line}\n" for line in lines))
    assert activity.n_pairs == 2


def test_a_crowd_without_mentions_is_told_what_would_work():
    lines = [f"15/03/2024, 21:{at:02} - Person {at % 9}: hello\n" for at in range(30)]
    assert [*refusal("".join(lines)).choices.values()] == [{"link": "turn"}]
    hourly = [f"15/03/2024, {at:02}:00 - Person {at % 9}: hello\n" for at in range(20)]
    message = str(refusal("".join(hourly)))
    assert "groups of at most 8" in message and "columns" not in message


@pytest.mark.parametrize("name", ["Ben Tennis Group", 'Ben "Bo" Oak'])
def test_a_name_in_a_service_line_makes_no_group(name):
    activity = read(whatsapp(f"{name} is a contact.", "Ada: hi", f"{name}: hi"))
    assert counts(activity) == {f"Ada>{name}": 1, f"{name}>Ada": 1}


def test_a_missed_call_on_android_is_no_message():
    assert counts(read(whatsapp("Ada: hi", "Ben: hi", "Ben: Missed voice call"))) == BOTH_WAYS


@pytest.mark.parametrize("ios", [False, True])
def test_a_name_may_hold_a_colon(ios):
    lines = ["Work: Ben: hi", "Work: Cleo: note: 2", "Ada: Plan: a", "Ada: ok"] * 2
    activity = read(whatsapp("Ada added Work: Ben", *lines, "Work: Ben left", ios=ios), link="turn")
    assert counts(activity) == {
        "Work: Cleo>Work: Ben": 2,
        "Ada>Work: Cleo": 4,
        "Work: Ben>Ada": 1,
    }
    assert activity.report.skipped["service message"] == 2


def test_a_habit_of_colons_is_no_name():
    lines = ["Ben: Note: a", "Ben: Note: b", "Ben: Note: c", "Ben: ok", "Ada: Q: a", "Ada: Re: b"]
    assert counts(read(whatsapp(*lines))) == {"Ben>Ada": 4, "Ada>Ben": 2}


def test_who_came_or_went_is_no_message_though_the_mark_is_lost():
    lines = ["Ada: hi", "Cleo: Ada added Cleo", "Ben: Ada added sugar", "Dan: Dan left", "Ada: ok"]
    chat = "".join(f"[15/03/24, 09:0{at}:00] {line}\n" for at, line in enumerate(lines))
    activity = read(chat, link="turn")
    assert counts(activity) == {"Ben>Ada": 1, "Ada>Ben": 1}
    assert activity.report.skipped["service message"] == 2
