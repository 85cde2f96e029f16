"""Headers and values that tell which columns are the people, and which of them sends."""

import random
from datetime import timedelta

import pytest
from reading_logs import LOG, cells, expected, notices, pairs, read, refusal, table

from netexplorer.reading.columns.signals import SIGNALS
from netexplorer.reading.vocabulary import SECTIONS, ranked, words_of


def test_every_word_of_the_vocabulary_can_be_found():
    names = [f"{section}.{key}" for section, lists in SECTIONS.items() for key in lists]
    words = [word for name in names for entry in ranked(name) for word in entry.split("/")]
    assert [w for w in words if "".join(words_of(w)) != w] == ["+", "-"]


def test_each_signal_has_a_sentence_of_its_own():
    assert len({signal.sentence for signal in SIGNALS}) == len(SIGNALS)


@pytest.mark.parametrize(
    "ends",
    [
        ("HomeTeam", "AwayTeam"),
        ("winner", "loser"),
        ("start station id", "end station id"),
        ("Reporter", "Partner"),
        ("home_team", "visitor_team"),
    ],
)
@pytest.mark.parametrize("is_swapped", [False, True])
def test_plain_pairs_of_headers_need_no_question(ends, is_swapped):
    log = [(f"P{at}", f"Q{at * 7 % 5}", t) for at, (*_, t) in enumerate(LOG)]
    rows = [
        (*LOG[at][:2], t, *((b, a) if is_swapped else (a, b))) for at, (a, b, t) in enumerate(log)
    ]
    header = ["judge", "linesman", "date", *(ends[::-1] if is_swapped else ends)]
    assert cells(read(table(rows, header))) == expected(log)


@pytest.mark.parametrize("trait", ["score", "age", "colour", "weight"])
def test_a_trait_is_no_person(trait):
    rng = random.Random(1)
    rows = [(t, *rng.sample(range(20, 26), 2)) for *_, t in LOG]
    assert not refusal(table(rows, ["date", f"home_{trait}", f"away_{trait}"])).choices


def test_an_ip_address_loses_to_a_phone_number():
    phone, host = ({name: form.format(at) for at, name in enumerate(sorted({r[0] for r in LOG}))}
                   for form in ("+44770090010{}", "10.0.0.{}"))  # fmt: skip
    rows = [(host[a], host[b], phone[a], phone[b], t) for a, b, t in LOG]
    activity = read(table(rows, ["src_ip", "dst_ip", "caller", "callee", "time"]))
    assert cells(activity) == expected([row[2:] for row in rows])


def test_at_most_three_readings_are_offered():
    rng = random.Random(1)
    rows = [(*rng.sample("abcdefghij", 6), t) for *_, t in LOG]
    assert len(refusal(table(rows, None)).choices) == 3


@pytest.mark.parametrize(
    "header",
    [
        ("assignee", "reporter"),
        ("post_author", "commenter"),
        ("victim", "killer"),
        ("user_followed", "user"),
        ("person", "invited by"),
        ("ผู้รับ", "ผู้ส่ง"),
    ],
)
def test_more_headers_that_put_the_recipient_first(header):
    content = table([(b, a, t) for a, b, t in LOG], [*header, "date"])
    assert cells(read(content)) == expected()


def test_a_column_with_lists_of_addresses_holds_the_recipients():
    rows = [(f"{b}@x.org; all@x.org", f"{a}@x.org", t) for a, b, t in LOG]
    assert ("ann@x.org", "all@x.org") in pairs(read(table(rows, ["kenelle", "kuka", "date"])))


def test_where_only_their_order_tells_the_sender_the_other_way_is_offered():
    content = table([(b, a, t) for a, b, t in LOG], ["kenelle", "kuka", "date"])
    [notice] = read(content).report.notices
    assert f"{LOG[0][1]} sent to {LOG[0][0]}" in notice.text
    turned = read(content, **notice.choices["It is the other way round"])
    assert cells(turned) == expected() and not notices(turned)


@pytest.mark.parametrize(
    ("header", "form"),
    [("reply_ids", "{},{}"), ("response_tweet_id", "{} {}"), ("replies", "['{}', '{}']")],
)
def test_a_list_of_replies_links_each_to_the_message_that_lists_it(header, form):
    rows, hour = [], timedelta(minutes=1)
    for at, (a, b, t) in enumerate(LOG):
        rows += [(f"m{at}", b, t, form.format(f"r{at}", f"s{at}")), (f"r{at}", a, t + hour, "")]
        rows += [(f"s{at}", "zed", t + hour, "")]
    content = table(rows, ["id", "author", "created_at", header])
    right = expected([*LOG, *(("zed", b, t) for _, b, t in LOG)])
    assert cells(read(content)) == cells(read(content, reply_to=header)) == right


@pytest.mark.parametrize("header", ["reply_id", "response_id"])
@pytest.mark.parametrize("names_parent", [True, False])
def test_under_a_header_that_could_mean_either_the_times_decide(header, names_parent):
    rows = []
    for at, (a, b, t) in enumerate(LOG):
        rows.append((f"m{at}", b, t, "" if names_parent else f"r{at}"))
        rows.append((f"r{at}", a, t + timedelta(minutes=1), f"m{at}" if names_parent else ""))
    assert cells(read(table(rows, ["id", "author", "created_at", header]))) == expected()


def test_gephis_sets_of_times():
    def days(header, cell, **options):
        content = table([("a", "b", cell)] * 3, ["Source", "Target", header])
        return sorted(day[-2:] for *_, day in cells(read(content, **options)))

    intervals = "<[2024-03-11, 2024-03-13]; [2024-03-20, Infinity]>"
    assert days("timeset", intervals) == ["11", "20"]
    assert days("Interval", intervals, until="end") == ["11", "12", "13", "20"]
    assert days("Timestamps", "<[2024-03-11T10:00:00Z, 2024-03-13T10:00:00Z]>") == ["11", "13"]


@pytest.mark.parametrize("place", [0, 3])
@pytest.mark.parametrize("row", [1, 450])
def test_a_lone_return_ends_a_line_only_between_whole_rows(place, row):
    lines = [[a, b, str(t)] for a, b, t in LOG * 10]
    for at, line in enumerate(lines):
        line.insert(place, "one\rtwo" if at == row and place else "text")
    header = ["from", "to", "time"]
    header.insert(place, "text")
    content = "".join(
        ",".join(line) + ("\r" if at == row + 5 else "\n")
        for at, line in enumerate([header, *lines])
    )
    report = read(content).report
    assert (report.rows, report.skipped) == (480, {})


@pytest.mark.parametrize(("days", "unit"), [(10, "hour"), (14, "day")])
def test_days_are_chosen_from_two_weeks_on(days, unit):
    rows = [("a", "b", LOG[0][2] + timedelta(hours=7 * at)) for at in range(days * 24 // 7)]
    assert read(table(rows), period="auto").calendar.period.unit == unit
