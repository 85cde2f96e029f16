"""The headers tell the sender from the recipient, whichever comes first."""

import pytest
from reading_logs import LOG, cells, expected, notices, read, refusal, table

ENDS = [
    ("called by", "person"),
    ("invited_by", "user"),
    ("followed_by", "user"),
    ("sent by", "received by"),
    ("user", "retweeted_user"),
    ("reviewer", "reviewee"),
    ("mentor_id", "mentee_id"),
    ("fromaddress", "toaddress"),
    ("sending_account", "receiving_account"),
    ("account_debited", "account_credited"),
    ("发件人", "收件人"),
    ("送信者", "宛先"),
    ("보낸 사람", "받는 사람"),
    ("Gönderen", "Alıcı"),
    ("pengirim", "penerima"),
]


@pytest.mark.parametrize(("sender", "recipient"), ENDS)
def test_the_order_of_the_columns_does_not_turn_the_edges_round(sender, recipient):
    rows = [(t, a, b) for a, b, t in LOG]
    assert cells(read(table(rows, ["date", sender, recipient]))) == expected()
    swapped = [(t, b, a) for t, a, b in rows]
    assert cells(read(table(swapped, ["date", recipient, sender]))) == expected()


def test_whoever_takes_a_call_did_not_make_it():
    rows = [(t, a, b) for a, b, t in LOG]
    assert cells(read(table(rows, ["date", "customer", "answered_by"]))) == expected()


def bill(header, ways):
    """Every other row is written from the recipient's side."""
    rows = [(t, *((a, b), (b, a))[at % 2], ways[at % 2]) for at, (a, b, t) in enumerate(LOG)]
    return table(rows, ["date", *header])


@pytest.mark.parametrize(
    ("header", "ways"),
    [
        (["subscriber", "other_party", "call_type"], ["Outgoing", "Incoming"]),
        (["user", "correspondent", "direction"], ["SMS-OUT", "SMS-IN"]),
        (["account", "counterparty", "amount"], ["-12.50", "8.25"]),
    ],
)
def test_rows_that_go_either_way_are_a_question(header, ways):
    turned, undirected, as_written = refusal(bill(header, ways)).choices.values()
    assert cells(read(bill(header, ways), **turned)) == expected()
    found = cells(read(bill(header, ways), **undirected))
    assert {(frozenset(two), day) for *two, day in found} == {
        (frozenset(two), day) for *two, day in expected()
    }
    assert as_written == {"source": header[0], "target": header[1]}
    assert read(bill(header, ways), **as_written).n_pairs


@pytest.mark.parametrize("ends", [("caller", "callee"), ("reviewer", "reviewee")])
def test_headers_that_tell_the_direction_outweigh_the_kind_of_call(ends):
    rows = [(t, a, b, ["Outgoing", "Incoming"][at % 2]) for at, (a, b, t) in enumerate(LOG)]
    activity = read(table(rows, ["date", *ends, "type"]))
    assert cells(activity) == expected()
    assert not notices(activity)


# Two phones and their twelve contacts. Every third call comes in.
CALLS = [
    (t, f"0770090000{at % 2}", f"077009001{at % 12:02}", at % 3 == 0)
    for at, (*_, t) in enumerate(LOG)
]
TRUE_CALLS = [(*((a, b), (b, a))[is_in], t) for t, a, b, is_in in CALLS]


def calls(header, is_turned):
    """Unless turned, the phone's own number comes first in every row."""
    rows = [
        (*((b, a) if is_in and is_turned else (a, b)), t, ["Outgoing", "Incoming"][is_in])
        for t, a, b, is_in in CALLS
    ]
    return table(rows, header)


LETTERED = [["A Party", "B Party", "Date", "Call Type"], ["phone1", "phone2", "time", "kind"], None]


@pytest.mark.parametrize("header", LETTERED)
def test_an_owner_who_keeps_to_one_column_is_a_question(header):
    turned, undirected, as_written = refusal(calls(header, is_turned=False)).choices.values()
    assert cells(read(calls(header, is_turned=False), **turned)) == expected(TRUE_CALLS)
    assert undirected == {"directed": False}
    assert "is not used" not in notices(read(calls(header, is_turned=False), **undirected))
    assert read(calls(header, is_turned=False), **as_written).n_pairs == 12


@pytest.mark.parametrize("header", [*LETTERED, ["from", "to", "time", "direction"]])
def test_an_owner_who_changes_columns_is_read_without_a_warning(header):
    activity = read(calls(header, is_turned=True))
    assert cells(activity) == expected(TRUE_CALLS)
    assert not notices(activity)


def test_names_that_belie_the_headers_are_pointed_out():
    activity = read(calls(["from", "to", "time", "type"], is_turned=False))
    assert "The column type is not used" in notices(activity)


def test_how_far_a_message_got_is_no_direction():
    rows = [(a, b, t, ["sent", "received"][is_in]) for t, a, b, is_in in CALLS]
    assert "is not used" not in notices(read(table(rows, ["from", "to", "time", "status"])))


@pytest.mark.parametrize(
    ("header", "party", "row"),
    [
        (
            ["Name", "Number", "Type", "Date"],
            "Number",
            lambda t, b, way: (f"Pal {b[-2:]}", b, way, t),
        ),
        (
            ["interaction", "direction", "correspondent_id", "datetime", "antenna_id"],
            "correspondent_id",
            lambda t, b, way: (["call", "text"][t.day % 2], way, b, t, t.hour % 7),
        ),
    ],
)
def test_a_log_without_its_owner_gets_a_cure_that_works(header, party, row):
    rows = [row(t, b, ["Outgoing", "Incoming"][is_in]) for t, _, b, is_in in CALLS]
    error = refusal(table(rows, header))
    mine = [(*(("me", b), (b, "me"))[is_in], t) for t, _, b, is_in in CALLS]
    assert cells(read(table(rows, header), **next(iter(error.choices.values())))) == expected(mine)
    ends = {"source": "owner", "target": party, "directed": False}
    assert read(table([("me", *r) for r in rows], ["owner", *header]), **ends).n_pairs == 12
