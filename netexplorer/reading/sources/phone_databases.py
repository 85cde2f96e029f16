"""The SQLite files in which iPhones, Macs and Android phones keep messages and calls."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from itertools import islice

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats import sqlite
from netexplorer.reading.formats.sqlite import Database
from netexplorer.reading.formats.table import Table
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.sources.chats import utc_time
from netexplorer.reading.sources.phone_log import (
    NO_MESSAGE,
    RECEIVED,
    SENT,
    UNKNOWN,
    UNSENT,
    Entry,
    android_call,
    android_message,
    android_time,
    is_mms_report,
    mms_parties,
    phone_table,
)
from netexplorer.reading.values.numbers import APPLE_EPOCH

_NOT_SET = ("", "0")
_REACTIONS = range(1_000, 4_000)  # stickers and tapbacks, and their removal

Reader = Callable[[Database], Iterator[Entry]]


def read(files: list[File], options: ReadOptions) -> list[Table]:
    databases = [] if options.table else [f for f in files if f.head(16) == sqlite.MAGIC]
    readers = {file: found for file in databases if (found := _readers(file))}
    if not readers:
        return []

    def entries(file: File) -> Iterator[Entry]:
        with closing(Database(file)) as database:
            for reader in readers[file]:
                yield from reader(database)

    table = phone_table([*readers], "a phone's database", entries, options)
    table.notices += [notice for file in readers for notice in sqlite.journal_notices(file)]
    return [table]


def _readers(file: File) -> list[Reader]:
    with suppress(NetExplorerError), closing(Database(file)) as database:
        return [
            reader
            for reader, tables in _SHAPES.items()
            if all(database.has(table, columns.split()) for table, columns in tables.items())
            and not _has_other_types(reader(database))
        ]
    return []


def _has_other_types(entries: Iterator[Entry]) -> bool:
    """Anyone's table of calls may have these columns, but not Android's numbers for its types."""
    return {entry.outcome for entry in islice(entries, 20)} == {UNKNOWN}


def _by_key(rows: Iterator[list[str]]) -> dict[str, str]:
    return {row[0]: row[1] for row in rows}


def _grouped(rows: Iterator[list[str]]) -> defaultdict[str, list[str]]:
    groups = defaultdict(list)
    for key, value in rows:
        groups[key].append(value)
    return groups


def _apple_time(number: str) -> str:
    """Seconds until 2017, and nanoseconds since; a file may have both."""
    with suppress(ValueError):
        if seconds := float(number):
            return utc_time(str(APPLE_EPOCH + (seconds / 1e9 if seconds > 1e11 else seconds)))
    return ""


def _imessages(database: Database) -> Iterator[Entry]:
    handles = _by_key(database.select("handle", "rowid id"))
    members = _grouped(database.select("chat_handle_join", "chat_id handle_id"))
    chats = _by_key(database.select("chat_message_join", "message_id chat_id"))
    columns = "rowid handle_id date is_from_me text service item_type associated_message_type error"
    for line, row in enumerate(database.select("message", columns), 1):
        key, handle, date, is_own, text, service, item, reaction, error = row
        outcome = RECEIVED if is_own in _NOT_SET else SENT if error in _NOT_SET else UNSENT
        if item not in _NOT_SET or (reaction.isdecimal() and int(reaction[:9]) in _REACTIONS):
            outcome = NO_MESSAGE
        group = members[chats.get(key, "")]
        others = [handles.get(each, "") for each in (group if group[1:] else [handle, *group])]
        if not group[1:]:  # one person's number and address may share a chat, and are not a group
            others = [*filter(None, others)][:1]
        sender = handles.get(handle, "") if outcome is RECEIVED else ""
        yield Entry(
            line, _apple_time(date), service or "iMessage", outcome, others, sender, text=text
        )


def _apple_calls(database: Database) -> Iterator[Entry]:
    handles = _by_key(database.select("ZHANDLE", "Z_PK ZVALUE"))
    parties = _call_parties(database)
    columns = "Z_PK ZADDRESS ZDATE ZDURATION ZORIGINATED ZANSWERED ZNAME ZINITIATOR"
    for line, row in enumerate(database.select("ZCALLRECORD", columns), 1):
        key, number, date, seconds, is_own, is_answered, name, initiator = row
        outcome = android_call(
            "2" if is_own not in _NOT_SET else "3" if is_answered == "0" else "1"
        )
        group = [handles.get(each, "") for each in parties[key]]
        others = group if group[1:] or not number else [number]
        caller = handles.get(initiator, number) if group[1:] and is_own in _NOT_SET else ""
        yield Entry(line, _apple_time(date), "call", outcome, others, caller, name, seconds)


def _call_parties(database: Database) -> defaultdict[str, list[str]]:
    """The handles in each call. The number in their column's name depends on the version."""
    table = "Z_2REMOTEPARTICIPANTHANDLES"
    columns = database.columns(table) if database.has(table, ["Z_2REMOTEPARTICIPANTCALLS"]) else []
    return _grouped(database.select(table, " ".join(sorted(columns)[:2])))


def _android_sms(database: Database) -> Iterator[Entry]:
    rows = database.select("sms", "address date type body")
    for line, (number, date, box, text) in enumerate(rows, 1):
        yield Entry(line, android_time(date), "SMS", android_message(box), [number], text=text)


def _android_mms(database: Database) -> Iterator[Entry]:
    addresses = defaultdict(list)
    for key, address, kind in database.select("addr", "msg_id address type"):
        addresses[key].append((address, kind))
    rows = database.select("pdu", "_id date msg_box m_type")
    for line, (key, date, box, kind) in enumerate(rows, 1):
        sender, to, addressed = mms_parties(addresses[key])
        outcome = NO_MESSAGE if is_mms_report(kind) else android_message(box)
        yield Entry(line, android_time(date), "MMS", outcome, to, sender, addressed=addressed)


def _android_calls(database: Database) -> Iterator[Entry]:
    rows = database.select("calls", "number date type duration name")
    for line, (number, date, kind, seconds, name) in enumerate(rows, 1):
        yield Entry(
            line, android_time(date), "call", android_call(kind), [number], "", name, seconds
        )


def _google_messages(database: Database) -> Iterator[Entry]:
    """Below 100 a status is the owner's, of which 3 to 9 are unsent; from 200 on it is a note."""
    people = {
        key: (number, name)
        for key, number, name in database.select(
            "participants", "_id normalized_destination full_name"
        )
    }
    members = _grouped(
        database.select("conversation_participants", "conversation_id participant_id")
    )
    rows = database.select(
        "messages", "conversation_id sender_id received_timestamp message_status"
    )
    for line, (chat, sender, date, status) in enumerate(rows, 1):
        code = int(status[:9]) if status.isdecimal() else 200
        outcome = UNSENT if 3 <= code <= 9 else (SENT, RECEIVED, NO_MESSAGE)[min(code // 100, 2)]
        others = [people.get(each, ("", "")) for each in members[chat]]
        numbers, contact = [number for number, _ in others], others[0][1] if others else ""
        author = people.get(sender, ("", ""))[0]
        yield Entry(line, android_time(date), "message", outcome, numbers, author, contact)


# The tables that each reader needs, with the columns that tell them from any other.
_SHAPES: dict[Reader, dict[str, str]] = {
    _imessages: {"message": "handle_id date is_from_me", "handle": "id"},
    _apple_calls: {"ZCALLRECORD": "ZADDRESS ZDATE ZORIGINATED"},
    _android_sms: {"sms": "address date type body"},
    _android_mms: {"pdu": "_id date msg_box", "addr": "msg_id address type"},
    _android_calls: {"calls": "number date type duration"},
    _google_messages: {
        "messages": "conversation_id sender_id received_timestamp message_status",
        "participants": "_id normalized_destination",
        "conversation_participants": "conversation_id participant_id",
    },
}
