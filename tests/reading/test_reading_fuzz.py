"""Damaged files end in a result or in our own error, and both ways of reading text agree."""

import gzip
import json
import os
import random
import sqlite3
from contextlib import closing, suppress

import pandas as pd
import pytest
from backup_samples import (
    ANDROID,
    CALLS,
    IMESSAGE,
    MESSAGES,
    STACK_EXCHANGE,
    THREAD,
    TWEETS,
    x_archive,
)
from export_samples import (
    NOTICE,
    TRACE_EVENTS,
    database,
    discord_export,
    discord_message,
    eml,
    mbox,
    messenger_thread,
    slack_export,
    telegram_account,
    telegram_chat,
    telegram_message,
    whatsapp,
)
from reading_logs import HEADER, LOG, cells, mail, ods, table, upload, xls, xlsx, zipped

from netexplorer import NetExplorerError
from netexplorer.reading.log import MessageLog
from netexplorer.reading.nodetable import read_node_table
from netexplorer.reading.options import ReadOptions

pytestmark = pytest.mark.slow

ROUNDS = int(os.environ.get("NETEXPLORER_FUZZ_ROUNDS", 8))
MOST_EXTRA_ROUNDS = 40
CHECKSUMMED = ("gz", "zip", "xlsx", "ods")  # hardly any damage leaves these readable
ROWS = LOG[:14]
FRAME = pd.DataFrame(ROWS, columns=HEADER)
MAILS = [
    eml(
        s,
        r,
        t.day,
        Message_ID=f"<{at}@x>",
        In_Reply_To=f"<{at - 1}@x>",
        Bcc="=?utf-8?q?=C3=A9?= (a) <b@x>",
    )
    for at, (s, r, t) in enumerate(ROWS[:5])
]
TELEGRAM = [
    telegram_message(1, "Ada", text=[{"type": "mention_name", "text": "B", "user_id": 2}]),
    telegram_message(2, "Ben", reply_to_message_id=1),
]
JSON_EXPORTS = {
    "slack day": slack_export()["general/2024-03-15.json"],
    "discord": discord_export(
        [discord_message(1, "ada"), discord_message(2, "ben", "Reply", ["cleo"], messageId="1")],
        "DirectTextChat",
    ),
    "telegram": json.dumps(telegram_chat("private_group", "Club", TELEGRAM)),
    "telegram account": telegram_account(telegram_chat("personal_chat", "Ben", TELEGRAM)),
    "messenger": messenger_thread(["Zoë", "Ada"], [("Ada", 0, "@Zoë"), ("Zoë", 1, "hi")]),
    "tweets": json.dumps({"statuses": TWEETS}),
    "thread": json.dumps(THREAD),
}
XML_EXPORTS = {"sms": MESSAGES, "calls": CALLS, "stack exchange": STACK_EXCHANGE["Posts.xml"]}
DATABASES = {"imessage": IMESSAGE, "android": ANDROID}
FOLDERS = {
    "x archive": {name: js for name, js in x_archive().items() if name.startswith("data/")},
    "stack exchange": STACK_EXCHANGE,
    "slack": slack_export(),
    "maildir": {f"{at % 2}/cur/{at}": one for at, one in enumerate(MAILS + MAILS[:1])},
}
SEEDS = {
    "csv": table([(*row, 2, 'a "b"\nc') for row in ROWS], [*HEADER, "count", "cc"]),
    "semicolons": "sep=;\n" + table(
        [(s, f"{r}; x", f"{t.day + 12}.{t:%m.%Y}", f"{t:%H%M}") for s, r, t in ROWS],
        ["Von", "An", "Datum", "Zeit"], delimiter=";",
    ),
    "edge list": "% a\n" + "".join(f"{i % 3} {i % 5} {i}\n" for i in range(14)),
    "unix": "".join(f"{s}\t{r}\t{1_700_000_000 + t.day * 9_999}\n" for s, r, t in ROWS),
    "json": json.dumps({"a": [{"from": {"id": s}, "to": [r], "ts": str(t)} for s, r, t in ROWS]}),
    "json list": FRAME.to_json(orient="values", date_format="iso"),
    "json lines": FRAME.to_json(orient="records", lines=True, date_format="iso"),
    "mbox": "".join(mail(f"A <{s}@x.org>", f"{r}@x.org", t) for s, r, t in ROWS),
    "utf-16": table(ROWS).encode("utf-16"),
    "gz": gzip.compress(table(ROWS).encode(), mtime=0),
    "zip": zipped({"a.csv": table(ROWS), "b.csv": table(ROWS, None)}),
    "xlsx": xlsx(log=[HEADER, *ROWS]),
    "xls": xls([HEADER, *ROWS]),
    "ods": ods([HEADER, *ROWS]),
    "parquet": FRAME.to_parquet(),
    "sqlite": database(
        "PRAGMA page_size = 512; CREATE TABLE log (sender, recipient, time);"
        "CREATE VIEW names AS SELECT upper(sender) FROM log;"
        + "".join(f"INSERT INTO log VALUES ('{s}', '{r}', '{t}');" for s, r, t in ROWS)
    ),
    "bare mbox": mbox(*MAILS, separator="From "),
    "list archive": mbox(*MAILS).replace("@x.org", " at x.org"),
    "eml": MAILS[0],
    "mails in a column": table(enumerate(MAILS), ["file", "message"]),
    "trace of events": TRACE_EVENTS,
    "trace summary": table(
        [(t, s, f"{r}##Receive, Deliver;x##Fail") for s, r, t in ROWS],
        ["origin_timestamp", "sender_address", "recipient_status"],
    ),
    "discord csv": table(
        [(len(s), s, t, f"@{r}\nhi", "") for s, r, t in ROWS],
        ["AuthorID", "Author", "Date", "Content", "Attachments"],
    ),
    "whatsapp": whatsapp('A made "b: c"', "Ada: @\u2068Ben\u2069\nhi", "Ben: @Ada", "+1 2: @12"),
    "whatsapp on ios": whatsapp(f"Ben: \u200e{NOTICE}", "Ada: hi", "Ben: hi", ios=True),
    "tweets.js": x_archive()["data/tweets.js"],
    "tweets in lines": "\n".join(map(json.dumps, TWEETS)),
    **JSON_EXPORTS,
    **XML_EXPORTS,
    **DATABASES,
}  # fmt: skip
PIECES = [
    *"\"',;\t| \n\r#%\\\0{}[]<>@:-+./\x1e\x1f\ufeff²٣é", "\r\n", "\n\n", '""', "9" * 30, "1e999",
    "-1", "0", "nan", "null", "0001-01-01", "9999-12-31T23:59:59-12:00", "\\ud800", "From ", "PM",
]  # fmt: skip
XML_PIECES = [
    "&#55357;",
    "&#56832;",
    "&#0;",
    "&#x110000;",
    "&",
    "&a;",
    "<!DOCTYPE a>",
    "<a>",
    "]]>",
]
OPTIONS = {
    "link": ["turn", "reply,mention,turn,partner", "members"],
    "max_recipients": [1, 2],
    "period": ["1h", "1w", "5mo", "3", "999999999w"],
    "timezone": ["America/New_York", "Pacific/Apia"],
    "time_unit": ["s", "ns", "step", "serial"],
    "date_order": ["dmy", "ymd"],
    "encoding": ["cp1252", "utf-16", "utf-8", "shift_jis"],
    "split_recipients": ["always", "never"],
    "start": ["2024-03-05", "3"],
    **{role: [1, 2, 3, 4] for role in ("source", "time", "time_of_day", "count")},
    **{flag: [True] for flag in ("merge_case", "self_loops", "include_cc")},
    "directed": [False],
    "min_count": [2],
    "table": [2],
}


def damage(content, rng, pieces=PIECES):
    data = bytearray(as_bytes(content))
    for _ in range(rng.choice([0, 1, 1, 2, 4, 12])):
        at, piece = rng.randint(0, len(data)), rng.choice(pieces).encode()
        match rng.randrange(6):
            case 0:
                data[at : at + 1] = rng.randbytes(1)
            case 1:
                del data[at : at + rng.choice([1, 5, 40, 10**6])]
            case 2:
                data = data.replace(data[at : at + 1] or b",", piece)
            case 3:
                data[at : at + len(piece)] = piece
            case _:
                data[at:at] = piece
    return bytes(data)


def fuzz(kind, whole, spoiled, with_options=True):
    """`spoiled` makes a damaged copy. Refusing everything would be safe too, so the whole file
    must be read, and rounds are added until a damaged one is."""
    assert is_read(whole, {})
    survivors = 0
    for seed in range(ROUNDS + MOST_EXTRA_ROUNDS):
        rng = random.Random(f"{kind} {seed}")
        content, given = spoiled(rng), seed % 3 if with_options and seed < ROUNDS else 0
        chosen = {name: rng.choice(OPTIONS[name]) for name in rng.sample([*OPTIONS], given)}
        survivors += is_read(content, chosen) and content != as_bytes(whole)
        if seed + 1 >= ROUNDS and (survivors or kind in CHECKSUMMED):
            return
    pytest.fail("Every damaged copy was refused.")


@pytest.mark.parametrize("kind", SEEDS)
def test_a_damaged_file_ends_in_a_result_or_our_own_error(kind):
    pieces = PIECES + XML_PIECES * 3 if kind in XML_EXPORTS else PIECES
    fuzz(kind, SEEDS[kind], lambda rng: damage(SEEDS[kind], rng, pieces))


@pytest.mark.parametrize("kind", FOLDERS)
def test_so_does_an_export_with_a_damaged_member(kind):
    members = FOLDERS[kind]

    def spoiled(rng):
        name = rng.choice([*members])
        spoil = with_odd_value if name.endswith((".json", ".js")) and rng.random() < 0.5 else damage
        while (content := spoil(members[name], rng)) == as_bytes(members[name]):
            pass
        return zipped(members | {name: content})

    fuzz(kind, zipped(members), spoiled)


@pytest.mark.parametrize("kind", JSON_EXPORTS)
def test_so_does_json_with_values_of_the_wrong_kind(kind):
    whole = json.dumps(json.loads(JSON_EXPORTS[kind]))
    fuzz(kind, whole, lambda rng: with_odd_value(whole, rng), with_options=False)


@pytest.mark.parametrize("kind", DATABASES)
def test_so_does_a_phones_database_with_odd_cells(kind):
    def spoiled(rng):
        with closing(sqlite3.connect(":memory:")) as connection:
            connection.deserialize(DATABASES[kind])
            listing = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c"
            columns = connection.execute(f"{listing} WHERE NOT c.pk").fetchall()
            for name, column in rng.sample(columns, 3):
                value = rng.choice([None, -1, 1e300, "", "٣", "²", "9" * 5_000, b"\xff", "a\x1fb"])
                change = f"UPDATE {name} SET {column} = ? WHERE rowid = ?"
                connection.execute(change, (value, rng.randint(1, 2)))
            connection.commit()
            return connection.serialize()

    fuzz(kind, DATABASES[kind], spoiled, with_options=False)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def with_odd_value(content, rng):
    def changed(value):
        if rng.random() < 0.04:
            return rng.choice(
                [None, True, -1, 1e300, "", "\ud800", "a\x1fb", [], [[]], {}, {"id": []}]
            )
        if isinstance(value, dict):
            return {key: changed(item) for key, item in value.items() if rng.random() > 0.02}
        return [*map(changed, value)] if isinstance(value, list) else value

    start = content.index("=") + 1 if content.startswith("window.") else 0
    value = json.loads(content[start:])
    return (content[:start] + json.dumps(changed(value))).encode()


def is_read(content, chosen):
    options = ReadOptions(max_skipped=1, **chosen)
    with suppress(NetExplorerError):
        read_node_table(upload(content))
    with suppress(NetExplorerError), MessageLog(upload(content)) as log:
        activity = log.activity(options)
        assert cells(activity)
        assert activity.report.used + len(log.skipped_rows(options)) == activity.report.rows
        return True
    return False


def outcome(content, in_place):
    options = ReadOptions(max_skipped=1)
    with MessageLog(upload(content)) as log:
        [opened] = log.tables(options)
        assert opened.direct
        opened.direct = opened.direct if in_place else None
        activity = log.activity(options)
        faults = log.skipped_rows(options).query("reason not in ('comment', 'empty row')")
        return cells(activity), list(activity.messages), list(faults.line)


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_duckdb_and_python_split_text_alike(separator):
    """The damage lies past the sample that decides whether DuckDB may read the file in place."""
    rows = [(s, r, t.isoformat()) for s, r, t in LOG]
    head, tail = table(rows * 9, delimiter=separator), table(rows[:3], None, delimiter=separator)
    for seed in range(2 * ROUNDS):
        rng, end = random.Random(seed), ("\n", "\r\n")[seed % 2]
        spoiled = tail
        for _ in range(rng.randint(1, 3)):
            edges = [i for i, char in enumerate(spoiled) if char in (separator, "\n")]
            at = rng.choice(edges) + rng.randint(0, 1)
            piece = rng.choice(['"', '"', '""', " ", "\t", separator, "\n", "\r", "# ", "\\", "\0"])
            spoiled = spoiled[:at] + piece + spoiled[at:]
        content = (head + spoiled).replace("\n", end)
        assert outcome(content, True) == outcome(content, False), repr(spoiled)
