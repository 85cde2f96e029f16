"""A table gives the same Activity, and the same count of skipped rows, as its rows in a file."""

import re
import sqlite3
from contextlib import closing
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from netexplorer import NetExplorerError, read_messages

SENDERS = [
    "ann",
    "Ann",
    " ann ",
    "Bob <BOB@x.org>",
    "bob@x.org",
    "cat@y.org",
    "o'hara",
    "李",
    "bot",
]
RECIPIENTS = [*SENDERS, "ann; bob@x.org", "ann; cat@y.org; dan@y.org"]
# Around changes of the clocks in Europe, America and Lord Howe; a new year; and a leap day.
BUSY = ["2023-10-29", "2023-11-05", "2024-01-01", "2024-03-01", "2024-03-10", "2024-03-31"]
BUSY += ["2024-04-07", "2023-10-01"]
CALENDARS = [
    ("1d", "UTC"),
    ("1d", "Europe/Paris"),
    ("1h", "Europe/Paris"),
    ("1h", "Asia/Kathmandu"),
    ("45min", "Australia/Lord_Howe"),
    ("5h", "America/New_York"),
    ("2w", "America/New_York"),
    ("1mo", "Pacific/Auckland"),
]


def messages():
    rng, size = np.random.default_rng(5), 1_500
    seconds = rng.integers(-56, 56, size) * 900 + rng.choice([-1, 0, 0, 431], size)
    times = rng.choice(np.array(BUSY, "M8[us]"), size) + seconds.astype("m8[s]")
    times += rng.choice([0, 999_999], size).astype("m8[us]")
    log = pd.DataFrame(
        {
            "sender": rng.choice(SENDERS, size),
            "recipient": rng.choice(RECIPIENTS, size),
            "time": times,
        }
    )
    log.loc[::97, "sender"] = log.loc[::89, "recipient"] = log.loc[::101, "time"] = None
    return log


def with_offsets(times):
    zones = ["UTC", "Asia/Kolkata", "America/Chicago"]
    return [
        None if pd.isna(time) else time.tz_convert(zones[at % 3]).isoformat().replace("+00:00", "Z")
        for at, time in enumerate(times.dt.tz_localize("UTC"))
    ]


TIMES = {
    "local": lambda times: times,
    "instants": lambda times: times.dt.tz_localize("UTC"),
    "text with offsets": with_offsets,
    "milliseconds": lambda t: ((t - pd.Timestamp(0)) // pd.Timedelta("1ms")).astype("Int64"),
}


def assert_same(table, frame, **options):
    ours, expected = read_messages(table, **options), read_messages(frame, **options)
    for part in ("nodes", "source", "target", "indptr", "cell_period"):
        np.testing.assert_array_equal(getattr(ours, part), getattr(expected, part), part)
    np.testing.assert_allclose(ours.messages, expected.messages, rtol=1e-12)
    np.testing.assert_allclose(ours.amounts.of_cell, expected.amounts.of_cell, rtol=1e-12)
    assert ours.unit == expected.unit
    assert (ours.calendar, ours.family_size) == (expected.calendar, expected.family_size)
    assert (ours.report.rows, ours.report.skipped) == (len(frame), expected.report.skipped)
    np.testing.assert_allclose(ours.report.messages_per_period, expected.report.messages_per_period)
    return ours, expected


@pytest.fixture(scope="session", params=TIMES)
def timed(request, warehouse):
    frame = messages().assign(time=lambda log: TIMES[request.param](log["time"]))
    return warehouse.store(frame), frame


@pytest.fixture(scope="session")
def counted(warehouse):
    frame = messages()
    counts = np.random.default_rng(6).choice([0, 0.1, 0.7, 1.125, 3, -1, np.nan], len(frame), p=[
        0.1, 0.2, 0.2, 0.2, 0.26, 0.02, 0.02
    ])  # fmt: skip
    frame = frame.assign(count=counts, cc=frame["recipient"].shift(3))
    return warehouse.store(frame), frame


@pytest.mark.sweep
@pytest.mark.parametrize(("period", "timezone"), CALENDARS)
def test_periods_follow_the_zone_through_its_changes(timed, period, timezone):
    assert_same(*timed, period=period, timezone=timezone)


@pytest.mark.sweep
def test_a_range_cuts_through_a_period(timed):
    assert_same(*timed, period="1mo", timezone="Asia/Tokyo", start="2023-11-05", end="2024-03-09")


@pytest.mark.sweep
@pytest.mark.parametrize(
    "options",
    [
        {"min_count": 0.8, "directed": False},
        {"count": "", "self_loops": True, "include_cc": True, "family_size": 500},
        {"aliases": {"Ann": "bob@x.org"}, "exclude": "bo?", "split_recipients": "never"},
        {"group_by": "domain", "exclude": "bot", "merge_case": True, "period": "3d"},
    ],
    ids=lambda options: ",".join(options),
)
def test_names_and_counts(counted, options):
    assert_same(*counted, **options)


def test_the_commonest_spelling_is_that_of_most_rows_not_of_most_groups(warehouse):
    rows = [("ANN", "bob", "2024-01-01")] * 9 + [("ann", "bob", f"2024-01-0{d}") for d in "234"]
    frame = pd.DataFrame(rows, columns=["sender", "recipient", "time"])
    ours, _ = assert_same(warehouse.store(frame), frame, merge_case=True)
    assert list(ours.nodes) == ["ANN", "bob"]


def test_ids_keep_every_digit_and_lose_a_needless_fraction(warehouse, office):
    senders = pd.array([2**62 + 1, 7, None] * 30 + [2**62], "Int64")
    frame = office.assign(sender=senders, recipient=[8.0, 7.0] * 45 + [np.nan])
    ours, _ = assert_same(warehouse.store(frame), frame, max_skipped=1)
    assert list(ours.nodes) == [str(2**62 + 1), "7", "8"]


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("times", "options"),
    [
        (lambda t: t.dt.date, {"period": "1w"}),
        (lambda t: t.dt.strftime("%d/%m/%Y"), {}),
        (lambda t: t.dt.strftime("%Y%m%d").astype(int), {}),
        (lambda t: t.dt.day_of_year + 2, {"period": "5", "start": 6}),
        (lambda t: t.dt.day_of_year * 977, {"time_unit": "s", "period": "7min", "end": 40_000}),
        (lambda t: t - pd.Timedelta(days=19_750, milliseconds=1), {"period": "30min"}),
        (lambda t: t + pd.Timedelta(days=20_000), {"timezone": "Europe/Paris", "period": "1h"}),
    ],
    ids=["dates", "written", "digits", "steps", "elapsed", "around 1970", "after 2038"],
)
def test_other_kinds_of_time(warehouse, office, times, options):
    frame = office.assign(time=times(office["time"]))
    assert_same(warehouse.store(frame), frame, **options)


def test_the_notice_of_stray_dates_counts_rows(warehouse, office):
    strays = office[:1].assign(time=pd.Timestamp("1970-01-01"))
    frame = pd.concat([office, strays, strays, strays]).astype({"time": "M8[us]"})
    ours, expected = assert_same(warehouse.store(frame), frame)
    assert "in 3 rows" in ours.report.notices[0].text
    assert ours.report.notices[0] == expected.report.notices[0]


@pytest.mark.sweep
@pytest.mark.parametrize(("period", "periods"), [("1d", 60), ("1w", 9), ("1mo", 2)])
def test_only_pairs_and_periods_come_back(warehouse, period, periods):
    hours = pd.date_range("2024-01-01", "2024-02-29 23:00", freq="h", unit="us")
    frame = pd.DataFrame({"sender": "ann", "recipient": "bob", "time": hours})
    report = read_messages(warehouse.store(frame), period, timezone="Europe/Paris").report
    is_text = warehouse.engine == "sqlite"  # which is cut after the day at most
    assert int(re.search(r"made (\d+) groups", report.how[0])[1]) == (60 if is_text else periods)


def test_a_filtered_table_is_read_as_filtered(warehouse, office):
    table = warehouse.store(office)
    assert_same(table.filter(table.sender != "cat"), office[office["sender"] != "cat"])


def test_sqlite_may_hold_anything_in_any_column(sqlite):
    rows = [(name, 7, f"2024-01-0{day} 10:00:00", 2) for name in ("ann", "Ann") for day in "123"]
    rows += [("ann", "bob", "soon", 1), ("ann", "bob", "2024-01-02", "many")]
    with sqlite.backend.begin() as cursor:
        columns = "sender TEXT COLLATE NOCASE, recipient INTEGER, time DATETIME, count INTEGER"
        cursor.execute(f"CREATE TABLE loose ({columns})")
        cursor.executemany("INSERT INTO loose VALUES (?, ?, ?, ?)", rows)
    frame = pd.DataFrame(rows, columns=["sender", "recipient", "time", "count"])
    ours, _ = assert_same(sqlite.backend.table("loose"), frame, count="count")
    assert list(ours.nodes) == ["7", "Ann", "ann"]


@pytest.mark.parametrize(
    "engine",
    [pytest.param(name, marks=pytest.mark.engine(name)) for name in ("postgres", "pyspark")],
)
def test_lists_of_recipients_and_single_precision(open_warehouse, engine, office):
    lists = [["bob", "Doe, Jo"], ["cat"], []] * 30 + [None]
    frame = office.assign(recipient=lists, count=np.float32(0.7))
    ours, _ = assert_same(open_warehouse(engine).store(frame), frame, max_skipped=1, min_count=0.7)
    assert "Doe, Jo" in ours.nodes


@pytest.fixture(scope="session")
def paid(warehouse):
    frame, rng = messages(), np.random.default_rng(7)
    amounts = rng.choice([0, 0.1, 1.234, 2_500, -40, -2_500], len(frame))
    amounts[:4] = np.inf, -np.inf, 1e300, np.nan
    frame = frame.assign(paid=amounts, currency=rng.choice(["EUR", "eur", "GBP"], len(frame)))
    return warehouse.store(frame), frame


@pytest.mark.parametrize(
    "options",
    [
        {"currency": "EUR", "amount_sign": "positive"},
        {"currency": "any", "amount_sign": "negative-back", "period": "1mo"},
        {"currency": "GBP", "amount_sign": "ignore", "directed": False, "amount_each": True},
    ],
    ids=str,
)
@pytest.mark.sweep
def test_amounts(paid, options):
    ours, _ = assert_same(*paid, amount="paid", max_skipped=1, **options)
    assert ours.report.skipped["amount infinite or absurdly large"] == 2


@pytest.fixture
def statement(office):
    rows = np.arange(len(office))
    return pd.DataFrame(
        {
            "account": np.array(["a1", "a2", "a3"])[rows % 13 % 3],
            "counterparty": office["recipient"].where(rows % 7 > 0),
            "time": office["time"],
            "type": np.where(rows % 7, "transfer", "Cash withdrawal"),
            "way": np.where(rows % 3, "OUT", "in"),
            "amount": np.where(rows % 4, -1.5, 2.25) * (rows % 5),
            "status": np.array(["Größe", "GRÖSSE", None, "done"])[rows % 11 % 4],
        }
    )


@pytest.mark.parametrize(
    "options",
    [
        {"direction": "way", "where": "status=größe"},
        {"direction": "way", "inward": "out", "where": ["status!=", "type=transfer"]},
        {"direction": "amount", "inward": "positive", "amount": "amount"},
        {"owner": "O'Neil"},
    ],
    ids=str,
)
@pytest.mark.sweep
def test_rows_are_filtered_and_turned(warehouse, statement, options):
    ours, _ = assert_same(warehouse.store(statement), statement, **options)
    assert ours.report.skipped


def test_times_from_2001(warehouse, office):
    seconds = (office["time"] - pd.Timestamp("2001-01-01")).dt.total_seconds().astype("int64")
    office["time"] = seconds * np.where(np.arange(len(office)) % 2, 1, 10**9)
    assert_same(warehouse.store(office), office, time_unit="apple", timezone="Asia/Tokyo")


@pytest.mark.parametrize("answered", [{}, {"currency": "EUR"}], ids=["currencies", "signs"])
def test_mixed_amounts_get_the_question_of_a_file(paid, answered):
    errors = []
    for data in paid:
        with pytest.raises(NetExplorerError) as raised:
            read_messages(data, amount="paid", **answered)
        errors.append(raised.value)
    assert errors[0].choices and str(errors[0]) == str(errors[1])


@pytest.mark.parametrize("kind", ["int64", "float32", "decimal"])
@pytest.mark.sweep
def test_amounts_of_any_type_of_number(warehouse, office, kind):
    if kind == "decimal":
        office["paid"] = 1.234 if warehouse.engine == "sqlite" else Decimal("1.234")
    else:  # the whole numbers would overflow in their own type
        office["paid"] = np.array(2**62 if kind == "int64" else 0.5, kind)
    assert_same(warehouse.store(office), office, amount="paid", period="1mo")


def test_a_text_among_the_numbers_of_sqlite_is_not_cast(sqlite, office):
    table = sqlite.store(office.assign(paid=2.0))
    with closing(sqlite3.connect(sqlite.folder / "logs.db")) as database, database:
        for row, text in enumerate(["1,200", ""], 1):
            database.execute(f"UPDATE {table.get_name()} SET paid = ? WHERE rowid = ?", (text, row))
    activity = read_messages(table, amount="paid")
    assert activity.report.skipped == {"amount unreadable": 1, "amount 0 or empty": 1}
    assert activity.amounts.total == 2 * (len(office) - 2)
