import json

import pytest
from export_samples import TRACE_EVENTS, counts
from reading_logs import cells, read, refusal, table, upload, xlsx

from netexplorer import read_messages

SUMMARY = [
    ["origin_timestamp_utc", "sender_address", "recipient_status", "network_message_id"],
    [
        "2024-03-15T09:00:00.1234567Z",
        "ada@x.org",
        "ben@x.org##Receive, Deliver;gone@x.org##Receive, Fail",
        "n1",
    ],
    [
        "2024-03-16T09:00:00.1234567Z",
        "ada@x.org",
        "team@x.org##Receive, Expand, Drop;ben@x.org##Deliver;cleo@x.org##Receive, Send",
        "n2",
    ],
    ["2024-03-17T09:00:00.1234567Z", "ben@x.org", "gone@x.org##Receive, Fail", "n3"],
]


@pytest.mark.parametrize(
    "content", [table(SUMMARY, None).encode("utf-16-le"), xlsx(trace=SUMMARY)], ids=["csv", "xlsx"]
)
def test_an_enhanced_summary_counts_who_was_reached(content):
    activity = read(content)
    assert counts(activity) == {"ada>ben": 2, "ada>cleo": 1}
    assert activity.report.skipped == {"not delivered": 1}
    assert counts(read_messages([upload(content), upload(content)])) == counts(activity)


def test_an_extended_report_counts_a_mail_once_for_all_its_events():
    activity = read(TRACE_EVENTS)
    assert counts(activity) == {"ada>ben": 1, "ada>cleo": 1, "ada>dan": 1, "ben>ada": 1}
    assert activity.report.skipped == {
        "service message": 3,
        "copy of a message already read": 2,
        "not delivered": 1,
    }


def test_the_output_of_powershell():
    header = [
        "Received",
        "SenderAddress",
        "RecipientAddress",
        "Status",
        "MessageTraceId",
        "EndDate",
    ]
    rows = [
        (f"3/{day}/2024 9:00:00 AM", "ada@x.org", f"{name}@x.org", status, trace, "3/30/2024")
        for day, name, status, trace in [
            (15, "team", "Expanded", "t1"),
            (15, "ben", "Delivered", "t1"),
            (15, "cleo", "Delivered", "t1"),
            (16, "ben", "Delivered", "t2"),
            (17, "dan", "Failed", "t3"),
        ]
    ]
    content = "#TYPE Deserialized.MessageTrace\n" + table(rows, header)
    assert counts(read(content)) == {"ada>ben": 2, "ada>cleo": 1}
    named = read(content, source="SenderAddress", target="RecipientAddress", time="Received")
    assert named.messages.sum() == len(rows)


def test_another_table_with_a_status_is_no_trace():
    rows = [("2024-03-15", "ada", "ben", "Failed"), ("2024-03-16", "ada", "ben", "Delivered")]
    assert counts(read(table(rows, ["Date", "Sender", "Recipient", "Status"]))) == {"ada>ben": 2}


def test_a_trace_that_powershell_saved_as_json():
    mail = {"SenderAddress": "ada@x.org", "RecipientAddress": "ben@x.org", "Status": "Delivered"}
    times = "/Date(1710493200000)/", "/Date(1710631800000+0100)/"
    activity = read(json.dumps([{"Received": time, **mail} for time in times]))
    assert cells(activity) == {("ada@x.org", "ben@x.org", f"2024-03-{day}") for day in (15, 16)}


POWERSHELL = "Received,SenderAddress,RecipientAddress,Status,MessageId,MessageTraceId\n"


@pytest.mark.parametrize(("clock", "count"), [("9:00:07", 1), ("9:30:00", 2)])
def test_a_mail_that_comes_back_from_a_gateway_counts_once(clock, count):
    row = "3/15/2024 {} AM,ada@x.org,ben@x.org,Delivered,<1@x>,{}\n"
    content = POWERSHELL + row.format("9:00:00", "t1") + row.format(clock, "t2")
    assert counts(read(content)) == {"ada>ben": count}


def test_the_events_of_a_mail_may_lie_in_two_files():
    header, *rows = TRACE_EVENTS.splitlines(keepends=True)
    files = [upload("".join([header, *part])) for part in (rows[:2], rows[2:])]
    assert counts(read_messages(files)) == counts(read(TRACE_EVENTS))


@pytest.mark.parametrize(
    "content",
    [
        f"{POWERSHELL}3/15/2024 11:00:00 PM,ada@x.org,ben@x.org,Delivered,<1@x>,t1\n",
        table([SUMMARY[0], ["2024-03-15 23:00:00", *SUMMARY[1][1:]]], None),
        table([SUMMARY[0], ["2024-03-15T23:00:00.1234567", *SUMMARY[1][1:]]], None),
        table([SUMMARY[0], ["2024-03-15T18:00:00-05:00", *SUMMARY[1][1:]]], None),
    ],
    ids=["PowerShell", "spreadsheet", "ISO", "offset"],
)
def test_times_without_a_zone_are_utc(content):
    assert cells(read(content, timezone="Asia/Tokyo")) == {("ada@x.org", "ben@x.org", "2024-03-16")}


def test_a_trace_from_microsoft_graph():
    mail = {"senderAddress": "ada@x.org", "receivedDateTime": "2024-03-15T09:00:00Z"}
    outcomes = {"ben": "delivered", "team": "expanded", "gone": "failed"}
    rows = [mail | {"recipientAddress": f"{to}@x.org", "status": outcomes[to]} for to in outcomes]
    assert counts(read(json.dumps({"value": rows}))) == {"ada>ben": 1}


TRACKING_HEADER = ["Timestamp", "EventId", "MessageId", "Sender", "Recipients"]


def test_a_servers_tracking_log_counts_a_mail_once():
    events = [
        ("RECEIVE", "ben@x.org;gone@x.org"),
        ("HAREDIRECT", "ben@x.org;gone@x.org"),
        ("SEND", "ben@x.org"),
        ("DELIVER", "ben@x.org"),
        ("FAIL", "gone@x.org"),
    ]
    rows = [
        (f"3/{day}/2024 9:00:0{at} AM", event, f"<{day}@x.org>", "ada@x.org", to)
        for day in (15, 16)
        for at, (event, to) in enumerate(events)
    ]
    assert counts(read(table(rows, TRACKING_HEADER))) == {"ada>ben": 2}


def test_recipients_that_powershell_left_out_are_no_node():
    rows = [("3/15/2024 9:00:00 AM", "DELIVER", "<1@x.org>", "ada@x.org", "System.String[]")]
    assert "-join ';'" in str(refusal(table(rows, TRACKING_HEADER)))


@pytest.mark.parametrize(
    ("status", "reached"),
    [("Expanded", {"ada>ben": 1}), ("queued", {"ada>ben": 1, "ada>team": 1, "ada>gone": 1})],
)
def test_plain_headers_are_a_trace_only_with_a_status_of_exchange(status, reached):
    outcomes = {"team": status, "ben": "Delivered", "gone": "Failed"}
    rows = [("2024-03-15 09:00", "ada@x.org", f"{to}@x.org", how) for to, how in outcomes.items()]
    assert counts(read(table(rows, ["Date (UTC)", "Sender", "Recipient", "Status"]))) == reached


def summary_report(*clocks):
    rows = [(f"2024-03-15T{clock}Z", "Ada@x.org", "ben@x.org", "Delivered") for clock in clocks]
    return upload(table(rows, ["Received", "SenderAddress", "RecipientAddress", "Status"]))


@pytest.mark.parametrize(
    ("clocks", "count"),
    [(["09:00:01"], 1), (["08:59:30", "09:00:01"], 2), (["09:30:00"], 2)],
)
def test_one_mail_in_reports_that_share_no_id_counts_once(clocks, count):
    by_id = f"{POWERSHELL}3/15/2024 9:00:00 AM,ada@x.org,ben@x.org,Delivered,<1@x>,t1\n"
    for order in (1, -1):
        files = [upload(by_id), summary_report(*clocks)][::order]
        assert counts(read_messages(files)) == {"ada>ben": count}


def test_so_does_one_with_the_same_message_id_under_another_trace_id():
    by_id = f"{POWERSHELL}3/15/2024 8:40:00 AM,ada@x.org,ben@x.org,Delivered,1@x,t1\n"
    assert counts(read_messages([upload(by_id), upload(TRACE_EVENTS)])) == counts(
        read(TRACE_EVENTS)
    )


def test_the_cap_knows_a_mail_by_its_id():
    assert counts(read(TRACE_EVENTS, max_recipients=2)) == {"ben>ada": 1}


def test_pending_and_recalled_mail_counts_until_it_is_filtered_out():
    outcomes = "ben@x.org##Receive, Deliver;cy@x.org##Receive, Defer;dan@x.org##Deliver, Recall"
    content = table([SUMMARY[0], [*SUMMARY[1][:2], outcomes, "n1"]], None)
    activity = read(content)
    assert counts(activity) == {"ada>ben": 1, "ada>cy": 1, "ada>dan": 1}
    [offer] = activity.report.notices[0].choices.values()
    assert counts(read(content, **offer)) == {"ada>ben": 1}
    assert counts(read(content, where="status=delivered")) == {"ada>ben": 1}


def test_a_later_report_of_its_delivery_prevails_over_pending():
    row = "3/15/2024 9:00:00 AM,ada@x.org,ben@x.org,{},<1@x>,t1\n"
    files = [upload(POWERSHELL + row.format(status)) for status in ("Pending", "Delivered")]
    assert counts(read_messages(files, where="Status!=pending")) == {"ada>ben": 1}
