"""Logs of network traffic, whose lines are no rows of cells: key=value pairs, and nfdump's text."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from netexplorer.reading.formats.table import SAMPLE_ROWS, Row, Table
from netexplorer.reading.formats.text import Text
from netexplorer.reading.report import Skip
from netexplorer.reading.vocabulary.headers import header_rank

Fields = dict[str, str]

_PAIR = re.compile(r'(?<!\S)([A-Za-z_][\w.-]{0,60})=(?:"([^"]{0,5000})"|(\S*))')
_CELLS = re.compile(r"[\t,;|]")
_OPENING_TIME = re.compile(
    r"(?:<\d+>\d? ?)?(\d{4}-\d\d-\d\d[T ]\d[\d:.+Z-]+|[A-Z][a-z]{2} +\d\d? (?:\d{4} )?\d\d:[\d:]+)"
)
_NFDUMP_HEADER = re.compile(r"Date (first seen|flow start) .*Src IP Addr.*Dst IP Addr")
# The port follows an IPv4 address after a colon, and an IPv6 address after a dot.
_ENDPOINT = r"(\d+(?:\.\d+){3}|[\da-f:]+)[:.][\d.]+"
_FLOW = re.compile(rf"(\S+ \S+) +[\d:.]+ +(\S+) +{_ENDPOINT} +<?-> +{_ENDPOINT}\s")


def open_table(text: Text) -> Table | None:
    """None if the text is no such log."""
    if _NFDUMP_HEADER.match(text.start()):
        return _table(text, "nfdump's list of flows, without the ports", _flow, Skip.COMMENT)
    if text.start().count("=") < 3:
        return None
    return _table(text, "a log of key=value pairs", _pairs, Skip.MALFORMED)


def _table(text: Text, name: str, parse: Callable[[str], Fields], other: Skip) -> Table | None:
    """`other` is the reason for skipping a line in which `parse` finds nothing."""
    head = [parse(line) for _, line in islice(text.lines(), SAMPLE_ROWS) if line.strip()]
    keys = list(dict.fromkeys(key for fields in head for key in fields))
    names_people = all(
        any(header_rank(key, role) is not None for key in keys) for role in ("source", "target")
    )
    if not names_people or (other != Skip.COMMENT and 2 * sum(map(bool, head)) <= len(head)):
        return None

    def rows() -> Iterator[Row]:
        for number, line in text.lines():
            if fields := parse(line):
                yield Row(number, [fields.get(key, "") for key in keys])
            elif line.strip():
                yield Row(number, [line.strip()], other)

    sample = [[fields.get(key, "") for key in keys] for fields in head if fields]
    return Table(
        text.file, name, keys, True, sample, rows=rows, expected_rows=text.file.size // 150
    )


def _pairs(line: str) -> Fields:
    first = _PAIR.search(line)
    if not first or _CELLS.search(line, 0, first.start()):  # then they are the text of a cell
        return {}
    # A key's first value counts: iptables goes on to quote the packet that was answered.
    fields: Fields = {}
    for key, quoted, bare in _PAIR.findall(line):
        fields.setdefault(key, quoted or bare.rstrip(",;"))
    if opening := _OPENING_TIME.match(line):
        fields.setdefault("time", opening[1])
    return fields if len(fields) >= 3 else {}


def _flow(line: str) -> Fields:
    flow = _FLOW.match(line)
    names = "time", "protocol", "source", "destination"
    return dict(zip(names, flow.groups(), strict=True)) if flow else {}
