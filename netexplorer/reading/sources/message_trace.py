"""Microsoft 365's message trace, and Exchange Server's tracking log. They have a row for each
mail, each recipient or each event."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import starmap
from pathlib import Path

from netexplorer.errors import NetExplorerError
from netexplorer.reading.formats.parquet import rows_of
from netexplorer.reading.formats.table import Table
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.posts import STATUS, Post, table_of_posts
from netexplorer.reading.sources.trace_copies import Deliveries, Entry

# Without spaces, dashes and underscores. Earlier names are preferred.
_HEADERS = {
    "time": """origintimestamputc origintimestamp datetimeutc datetime received receivedutc
        receiveddatetime""",
    "sender": "senderaddress",
    "recipients": "recipientaddress",
    "statuses": "recipientstatus",
    "status": "status",
    "event": "eventid",
    "trace_id": "messagetraceid networkmessageid",
    "message_id": "messageid",
    "subject": "subject messagesubject",
}
# Any log may have these. They count only beside a status or an event that is Exchange's own.
_PLAIN_HEADERS = {
    "time": "timestamp dateutc date",
    "sender": "sender",
    "recipients": "recipients recipient",
}
_OWN_OUTCOMES = {"Expanded", "FilteredAsSpam", "Quarantined", "DELIVER", "HAREDIRECT", "AGENTINFO"}
_UNJOINED_LIST = "System.String[]"
_DELIVERED = re.compile(r"(?i)\b(deliver(ed)?|send|sendexternal)\b")
_PASSED_ON = re.compile(r"(?i)\b(expand|resolve|redirect)")  # to addresses with their own rows
_FAILED = re.compile(r"(?i)\b(fail|drop|quarantine|filtered ?as ?spam)")
_CLOCK_WITHOUT_ZONE = re.compile(r"(?i)[ T]\d\d?:\d\d(:\d\d([.,]\d+)?)?(\s?[AP]M)?$")
_RECALLED = re.compile(r"(?i)\brecall")
_PENDING = re.compile(r"(?i)\b(pending|defer|getting ?status)")


def read_tables(tables: list[Table], scratch: Path) -> list[Table]:
    traces = {table: columns for table in tables if (columns := _columns(table))}
    if not traces:
        return []

    def posts() -> Iterator[Post]:
        deliveries = Deliveries(len({tuple(table.columns) for table in traces}) > 1)
        # A trace may be cut down to other events; a mail with no outcome counts by those.
        by_event = {table: columns for table, columns in traces.items() if "event" in columns}
        settled = set[str]().union(*(_settled_mails(*each, scratch) for each in by_event.items()))

        def post(table: Table, entry: Entry, status: str) -> Post:
            skips: dict[str, int] = {}
            for recipient, outcome in entry.outcomes:
                skip = _skip(outcome, needs_delivery=table in by_event and entry.mail in settled)
                if not skip and deliveries.is_repeat(entry, recipient):
                    skip = Skip.DUPLICATE
                skips[recipient] = min(skip, skips.get(recipient, skip))
            unaddressed = Skip.SERVICE if table in by_event else 0
            skip = entry.problem or min(skips.values(), default=unaddressed)
            return Post(
                table.file,
                entry.line,
                entry.sender,
                entry.time,
                id=entry.mail,
                recipients=[recipient for recipient in skips if skip or not skips[recipient]],
                content=entry.subject,
                skip=skip,
                details=[status or _plain_status(entry)],
            )

        pending = []  # they come last, so that a later report of their delivery is not the copy
        for table, columns in traces.items():
            for entry in _entries(table, columns, scratch):
                for status, part in _by_status(entry).items():
                    if status == "pending":
                        pending.append((table, part, status))
                    else:
                        yield post(table, part, status)
        yield from starmap(post, pending)

    files = [table.file for table in traces]
    description = "a Microsoft 365 message trace; each mail counts once for each recipient"
    trace = table_of_posts(files, description, posts, links=("recipient",), details=[STATUS])
    trace.notices += [notice for table in traces for notice in table.notices]
    return [trace]


def _by_status(entry: Entry) -> dict[str, Entry]:
    """One row may list recipients for whom the mail is delivered, and others who still wait."""
    outcomes = defaultdict(list)
    for recipient, outcome in entry.outcomes:
        outcomes[_status(outcome)].append((recipient, outcome))
    if len(outcomes) < 2:
        return {next(iter(outcomes), ""): entry}
    return {status: entry._replace(outcomes=own) for status, own in outcomes.items()}


def _status(outcome: str) -> str:
    if _RECALLED.search(outcome):
        return "recalled"
    is_open = not any(end.search(outcome) for end in (_DELIVERED, _PASSED_ON, _FAILED))
    return "pending" if is_open and _PENDING.search(outcome) else ""


def _plain_status(entry: Entry) -> str:
    """Of a row that is neither pending nor recalled, and may list failures beside deliveries."""
    outcomes = " ".join(outcome for _, outcome in entry.outcomes)
    return (
        "delivered"
        if _DELIVERED.search(outcomes)
        else "failed"
        if _FAILED.search(outcomes)
        else "other"
    )


def _columns(table: Table) -> dict[str, int]:
    headers = [re.sub(r"[^a-z]", "", header.lower()) for header in table.columns]
    columns = _find(headers, _HEADERS)
    outcomes = (table.values(columns[role]) for role in ("event", "status") if role in columns)
    is_exchange = any(_OWN_OUTCOMES.intersection(each) for each in outcomes)
    if is_exchange:
        columns = _find(headers, _PLAIN_HEADERS) | columns
    has_id = "trace_id" in columns or "message_id" in columns
    if "recipients" not in columns:
        is_trace = "statuses" in columns and "##" in "".join(table.values(columns["statuses"]))
    elif "event" in columns:
        is_trace = has_id and any(map(str.isalpha, table.values(columns["event"])))
    else:
        is_received = not {"received", "receiveddatetime"}.isdisjoint(headers)
        is_trace = "status" in columns and ("trace_id" in columns or is_received or is_exchange)
    return columns if is_trace and {"time", "sender"} <= columns.keys() else {}


def _find(headers: list[str], wanted: dict[str, str]) -> dict[str, int]:
    return {
        role: headers.index(name)
        for role, names in wanted.items()
        for name in reversed(names.split())
        if name in headers
    }


def _entries(table: Table, columns: dict[str, int], scratch: Path) -> Iterator[Entry]:
    # Get-MessageTrace gives UTC, and Export-Csv drops the zone.
    header = table.columns[columns["time"]].lower()
    is_utc = "utc" in header or (header == "received" and "trace_id" in columns)
    report = tuple(table.columns)
    for line, fields, problem in rows_of(table, scratch):
        cell = dict.fromkeys(_HEADERS, "")
        cell |= {role: fields[at].strip() for role, at in columns.items() if at < len(fields)}
        if cell["recipients"] == _UNJOINED_LIST:
            raise NetExplorerError(
                f"{table.file.name} has {_UNJOINED_LIST} in place of the recipients. Export it "
                "again, with Select-Object Timestamp, EventId, MessageId, Sender, "
                "@{n='Recipients'; e={$_.Recipients -join ';'}} before Export-Csv."
            )
        if "recipients" in columns:
            outcome = cell["event"] or cell["status"]
            outcomes = [(address, outcome) for address in cell["recipients"].split(";")]
        else:
            outcomes = [part.partition("##")[::2] for part in cell["statuses"].split(";")]
        mail = cell["trace_id"] if cell["trace_id"].strip("0-") else ""
        if not mail and cell["message_id"]:  # some devices give every mail the same Message-ID
            mail = cell["message_id"] + ("" if cell["event"] else cell["time"])
        if "".join(fields[len(table.columns) :]).strip():
            problem = problem or Skip.SURPLUS
        if cell["sender"] == "<>":  # a bounce
            problem = problem or Skip.SERVICE
        outcomes = [(to.strip().lower(), outcome) for to, outcome in outcomes if to.strip()]
        time = cell["time"] + " UTC" * bool(is_utc and _CLOCK_WITHOUT_ZONE.search(cell["time"]))
        yield Entry(
            line,
            cell["sender"],
            time,
            mail,
            outcomes,
            cell["subject"],
            problem,
            cell["message_id"],
            report,
        )


def _settled_mails(table: Table, columns: dict[str, int], scratch: Path) -> set[str]:
    return {
        entry.mail
        for entry in _entries(table, columns, scratch)
        for _, event in entry.outcomes[:1]
        if _DELIVERED.search(event) or _FAILED.search(event)
    }


def _skip(outcome: str, needs_delivery: bool) -> int:
    if _DELIVERED.search(outcome):
        return 0
    if _PASSED_ON.search(outcome):
        return Skip.SERVICE
    if _FAILED.search(outcome):
        return Skip.UNDELIVERED
    return Skip.SERVICE if needs_delivery else 0
