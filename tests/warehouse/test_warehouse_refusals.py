"""What a database cannot do, or might do wrongly, is refused by name."""

from dataclasses import fields

import ibis
import pandas as pd
import psutil
import pytest

from netexplorer import NetExplorerError, read_messages
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.warehouse import times

REFUSED = {
    "until": "time",
    "link": "reply",
    "message_id": "sender",
    "reply_to": "sender",
    "conversation": "sender",
    "mentions": "sender",
    "time_of_day": "time",
    "period": "auto",
    "turn_gap": "5min",
    "max_recipients": 5,
    "sheet": 1,
    "encoding": "cp1252",
    "separator": ";",
    "decimal": "comma",
    "overlap": "once",
    "same_chat": "none",
}
APPLIED = {
    "amount",
    "amount_sign",
    "amount_each",
    "currency",
    *("source", "target", "time", "count", "include_cc", "table", "time_unit", "date_order"),
    *("timezone", "start", "end", "directed", "self_loops", "min_count", "family_size"),
    *("merge_case", "split_recipients", "aliases", "node_table", "phone_region", "exclude"),
    *("group_by", "max_skipped", "where", "direction", "inward", "owner"),
}


def refusal(table, **options):
    with pytest.raises(NetExplorerError) as raised:
        read_messages(table, **options)
    return raised.value


def test_every_option_is_applied_or_refused():
    assert {field.name for field in fields(ReadOptions)} == APPLIED | REFUSED.keys()


@pytest.mark.sweep
@pytest.mark.parametrize("name", REFUSED)
def test_an_option_is_refused_by_name_and_its_cure_works(sqlite, office, name):
    table = sqlite.store(office)
    error = refusal(table, **{name: REFUSED[name]})
    assert f"The option {name} cannot be used with a database" in str(error)
    assert read_messages(table, **error.choices["Go on without it"]).n_pairs == 3


def test_columns_that_do_not_say_what_they_hold_must_be_confirmed(warehouse, office):
    table = warehouse.store(office.set_axis(["x", "y", "z"], axis=1))
    error = refusal(table)
    assert "sender = x, recipient = y, time = z" in str(error)
    assert read_messages(table, **error.choices["They are right"]).n_pairs == 3


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        (lambda log: log[:0], {}, "no rows"),
        (lambda log: log, {"source": "author"}, "no column 'author'"),
        (lambda log: log.assign(n="1,5"), {"count": "n"}, "count column n does not hold numbers"),
        (
            lambda log: log.assign(date=log["time"].dt.date, time="09:30:00"),
            {},
            "spread over several columns",
        ),
        (
            lambda log: log.assign(sender_team="a", recipient_team="b"),
            {"group_by": "team"},
            "The option group_by",
        ),
        (
            lambda log: pd.concat([log, log[:1].assign(sender=None).loc[[0] * 40]]),
            {},
            "40 of the 131 rows cannot be read",
        ),
    ],
)
def test_a_table_that_cannot_be_read_says_why(sqlite, office, change, options, words):
    assert words in str(refusal(sqlite.store(change(office)), **options))


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M", "%Y%m%d%H%M%S"])
def test_times_that_cannot_be_grouped_are_not_fetched_one_by_one(
    warehouse, office, monkeypatch, form
):
    monkeypatch.setattr(times, "MAX_UNGROUPED_TIMES", 59)
    written = office["time"].dt.strftime(form)
    frame = office.assign(time=written if "/" in form else written.astype(int))
    assert "60 different times in time" in str(refusal(warehouse.store(frame)))


def test_the_first_rows_do_not_decide_that_seconds_are_steps(sqlite):
    seconds = [*range(500), *range(500, 300_000, 100)]
    frame = pd.DataFrame({"sender": "ann", "recipient": "bob", "time": seconds})
    assert "Choose their unit" in str(refusal(sqlite.store(frame)))


def test_a_table_of_no_database_is_refused():
    table = ibis.table({"sender": "string", "recipient": "string", "time": "timestamp"})
    assert "could not read the Ibis table" in str(refusal(table))


@pytest.mark.engine("postgres")
def test_a_collation_that_would_merge_people_is_refused(open_warehouse, office):
    postgres = open_warehouse("postgres")
    table = postgres.store(office)
    with postgres.backend.begin() as cursor:
        cursor.execute(
            "CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', "
            "deterministic = false); "
            f"ALTER TABLE {table.get_name()} ALTER sender TYPE text COLLATE blind"
        )
    assert "names in sender without regard to case" in str(refusal(table))


@pytest.mark.engine("pyspark")
def test_a_session_in_another_zone_is_noticed(open_warehouse, office):
    spark = open_warehouse("pyspark")
    table, settings = spark.store(office), spark.backend._session.conf
    settings.set("spark.sql.session.timeZone", "Europe/Paris")
    try:
        assert "Set the session's time zone to UTC" in str(refusal(table))
    finally:
        settings.set("spark.sql.session.timeZone", "UTC")


@pytest.mark.engine("pyspark")
def test_the_spark_of_these_tests_stays_on_loopback(open_warehouse, office):
    read_messages(open_warehouse("pyspark").store(office))
    hosts = {
        address.ip.removeprefix("::ffff:")
        for process in psutil.Process().children(recursive=True)
        for connection in process.net_connections()
        for address in (connection.laddr, connection.raddr)
        if address
    }
    assert hosts == {"127.0.0.1"}
