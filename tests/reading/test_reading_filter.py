"""Which rows count."""

import pytest
from reading_logs import LOG, cells, expected, notices, read, refusal, table

HEADER = ["from", "to", "time", "Status", "a=b"]
STATES = ["delivered", " Ｄelivered. ", "FAILED", "pending", "", "Größe"]
ROWS = [(*row, STATES[at % 6], at % 4) for at, row in enumerate(LOG)]
MAIL = table(ROWS, HEADER)


@pytest.mark.parametrize(
    ("where", "keeps"),
    [
        ("status=delivered", lambda at: at % 6 < 2),
        (" STATUS != failed", lambda at: at % 6 != 2),
        (["status=failed", "4=Pending"], lambda at: at % 6 in (2, 3)),
        (["status!=failed", "status!=pending"], lambda at: at % 6 not in (2, 3)),
        (["status=delivered", "a=b!=0"], lambda at: at % 6 < 2 and at % 4),
        ("status=", lambda at: at % 6 == 4),
        ("status=GRÖSSE", lambda at: at % 6 == 5),
        ("from=ANN", lambda at: LOG[at][0] == "ann"),
    ],
)
def test_only_the_rows_that_pass_count(where, keeps):
    kept = [row for at, row in enumerate(LOG) if keeps(at)]
    activity = read(MAIL, where=where)
    assert cells(activity) == expected(kept)
    assert activity.report.skipped == {"left out by the filter": len(LOG) - len(kept)}
    assert set(activity.nodes) == {name for row in kept for name in row[:2]}


@pytest.mark.parametrize(
    ("where", "words"),
    [
        ("status=sent", "No row passes the filter. The column Status has 'delivered'"),
        ("state=sent", "no column 'state'"),
        ("status", "COLUMN=VALUE"),
        ("!=sent", "COLUMN=VALUE"),
        ({"status": "sent"}, "COLUMN=VALUE"),
    ],
)
def test_a_filter_that_cannot_work_is_refused(where, words):
    assert words in str(refusal(MAIL, where=where))


def test_a_value_that_no_row_has_is_pointed_out():
    assert "'faild', which no row has" in notices(read(MAIL, where="status!=faild"))


def test_rows_that_failed_are_pointed_out_until_the_status_is_filtered():
    [notice] = read(MAIL, where="a=b!=0").report.notices
    answer = notice.choices["Leave them out"]
    assert answer == {"where": ("a=b!=0", "Status!=FAILED", "Status!=pending")}
    assert not notices(read(MAIL, **answer))


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("disposition", "ANSWERED", "NO ANSWER"),
        ("Zustand", "gebucht", "storniert"),
        ("is_failed", "0", "1"),
        ("delivered", "true", "false"),
    ],
)
def test_other_ways_to_say_that_nothing_got_through(header, good, bad):
    rows = [(*row, good if at % 3 else bad) for at, row in enumerate(LOG)]
    [notice] = read(table(rows, [*HEADER[:3], header])).report.notices
    assert notice.choices == {"Leave them out": {"where": (f"{header}!={bad}",)}}


def test_rows_that_are_left_out_neither_are_faults_nor_hide_them():
    def log(broken):
        rows = [
            (a, b, t if at % 6 != broken else "soon", s, n)
            for at, (a, b, t, s, n) in enumerate(ROWS)
        ]
        return table(rows * 2, HEADER)

    assert read(log(broken=2), where="status!=failed").n_pairs
    assert "16 of the 32 rows" in str(refusal(log(broken=0), where="status=delivered"))


def test_a_message_that_is_left_out_is_not_replied_to():
    rows = [(1, "", "ann", "spam"), (2, 1, "bob", "ok"), (3, 2, "cy", "ok")]
    content = table(
        [(*r, LOG[r[0]][2]) for r in rows], ["id", "parent_id", "author", "flag", "date"]
    )
    assert set(read(content, where="flag=ok").nodes) == {"bob", "cy"}


def with_blanks(kind, other):
    rows = [(a, b, t, other) if at % 3 else (a, "", t, kind) for at, (a, b, t) in enumerate(LOG)]
    return table(rows, ["from", "to", "time", "type"])


@pytest.mark.parametrize(("kind", "is_known"), [("ATM withdrawal", True), ("Rewards", False)])
def test_rows_that_by_their_nature_name_nobody_are_no_faults(kind, is_known):
    activity = read(with_blanks(kind, "transfer"), max_skipped=0)
    assert activity.report.skipped == {"of a kind that names no second party": 16}
    assert ("name no second party" in notices(activity)) != is_known


@pytest.mark.parametrize("kinds", [("transfer", "transfer"), ("incoming", "outgoing")])
def test_other_rows_without_a_recipient_still_are(kinds):
    assert "16 × no recipient" in str(refusal(with_blanks(*kinds)))
