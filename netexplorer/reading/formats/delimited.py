"""CSV, TSV and whitespace-separated lists."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import dropwhile, islice
from typing import NamedTuple

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.formats import longcsv
from netexplorer.reading.formats.header import Start, find_start, named_header
from netexplorer.reading.formats.intervals import with_single_times
from netexplorer.reading.formats.returns import table_lines
from netexplorer.reading.formats.table import SAMPLE_ROWS, Row, Table, sql_path, sql_text
from netexplorer.reading.formats.text import Text
from netexplorer.reading.report import PREVIEW_ROWS, Skip, shorten
from netexplorer.reading.values.looks import looks_like_date, looks_like_time

Lines = list[tuple[int, str]]

_SEPARATOR_NAMES = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars", " ": "spaces"}
# A mark alone, doubled or followed by a space. `#general` may be a name.
COMMENT_PATTERN = r"^\s*[#%]([#%\s]|$)"
_COMMENT = re.compile(COMMENT_PATTERN)
_STATED_SEPARATOR = re.compile(r'(?i)"?sep=(.)"?[,;]*\n?')
_LONE_RETURN = re.compile(rb"\r[^\n]")
_KONECT_ROW = re.compile(r"\d+ \d+\t[\d\t .+-]+\n?")
_DOUBLE_COLONS = re.compile(r"[\w.-]+(::[\w.-]+){2,}\s*")
_WORD = re.compile(r'(?a)"([^"]*)"|(\S+)')
_WORD_OR_TIME = re.compile(
    r'(?ai)"([^"]*)"|(\d[\d./-]{5,9}\s+\d\d?:\d\d\S*(?:\s+[ap]m\b)?(?:\s+(?:[+-]\d\d:?\d\d|utc)\b)?|\S+)'
)
_SAMPLE_CHARACTERS = 2_000_000
_PLACES_SAMPLED, _RUN_BYTES, _RUN_LINES = 16, 30_000, 100
_COLUMNS_GUARDED = 100
_LINES_REREAD = 2_000_000


@dataclass(frozen=True)
class _Dialect:
    separator: str
    escape: str | None = None
    joins_date_and_clock: bool = False


def open_table(text: Text, separator: str | None = None) -> Table | None:
    head = _head(text)
    stated = _STATED_SEPARATOR.fullmatch(head[0][1]) if head else None
    dialect = _sniff(text, head[bool(stated) :], separator or (stated[1] if stated else None))
    rows = list(_split(head[bool(stated) :], dialect))
    start = find_start(rows[:-1] if len(head) >= SAMPLE_ROWS and len(rows) > 2 else rows)
    if not start:
        return None
    first_line, width = start.data[0].line, len(start.columns)
    separators = _SEPARATOR_NAMES.get(dialect.separator, repr(dialect.separator))
    row_length = sum(len(line) for _, line in head) / len(rows)
    table = Table(
        text.file,
        f"{text.encoding} text separated by {separators}, {start.describe()}",
        start.columns,
        start.has_header,
        start.sample,
        direct=_direct_query(text, dialect, start)
        if _is_regular(text, head, dialect, start)
        else None,
        rows=lambda: _split(
            dropwhile(lambda x: x[0] < first_line, table_lines(text)), dialect, width
        ),
        first_line=first_line,
        has_comments=True,
        has_decimal_points=dialect.separator == ",",
        expected_rows=int(text.file.path.stat().st_size / row_length),
        is_ragged=dialect.separator == " " and len({*map(len, start.sample)}) > 2,
        remarks=start.left_out,
        later_rows=lambda: _later_rows(text, head, dialect, start),
    )
    return with_single_times(table)


def _later_rows(text: Text, head: Lines, dialect: _Dialect, start: Start) -> list[list[str]]:
    """Short runs of lines from evenly spaced places. Only whole rows are kept."""
    size, seen = text.file.path.stat().st_size, sum(len(line.encode()) for _, line in head)
    if text.encoding.startswith(("utf-16", "utf-32")) or any(
        "\n" in "".join(r) for r in start.sample
    ):
        return []
    lines: list[str] = []
    with text.file.path.open("rb") as stream:
        for place in range(seen + len(head), size, max(size // _PLACES_SAMPLED, _RUN_BYTES)):
            stream.seek(place)
            run = stream.read(_RUN_BYTES).decode(text.encoding, "replace")
            lines += run.replace("\r", "").split("\n")[1:-1][:_RUN_LINES]
    rows = (row for line in lines for row in _split([(0, line)], dialect))
    fields = ([*map(str.strip, row.fields)] for row in rows if not row.problem)
    return [row for row in fields if len(row) == len(start.columns) and row != start.columns]


def plain_rows(text: Text) -> Iterator[Row]:
    """The rows of a table that has a header and need not hold times."""
    start = text.start().lstrip()
    stated = _STATED_SEPARATOR.fullmatch(start.partition("\n")[0])
    opening = [line for line in start.splitlines() if line.strip() and not _COMMENT.match(line)][:5]
    common = max("\t;|,", key=lambda mark: sum(mark in line for line in opening))
    lines = (
        item for item in islice(text.lines(), bool(stated), None) if not _COMMENT.match(item[1])
    )
    return _split(lines, _Dialect(stated[1] if stated and stated[1] != '"' else common))


def _head(text: Text) -> list[tuple[int, str]]:
    head, size, useful = [], 0, 0
    for number, line in table_lines(text):
        head.append((number, line))
        size += len(line)
        useful += bool(line.strip()) and not _COMMENT.match(line)
        if useful >= SAMPLE_ROWS or (size > _SAMPLE_CHARACTERS and useful > 3) or number > 50_000:
            break
    return head


def _sniff(text: Text, head: Lines, stated: str | None) -> _Dialect:
    sample = "".join(line for _, line in head)
    # \" inside a field, and no doubled quote: the style of MySQL and of many scripts.
    escaped = re.search(r'\\"[^,;\t|\n"]|\\""[,;\t|\n]', sample) and not re.search(
        r'[^\\,;\t|\n]""', sample
    )
    escape = "\\" if escaped else None
    if stated and stated not in '"\\':
        return _Dialect(stated, escape)
    if all(_KONECT_ROW.fullmatch(line) for _, line in head if line.strip()[:1] not in "%"):
        return _Dialect(" ")
    if all(_DOUBLE_COLONS.fullmatch(line) for _, line in head if line.strip()):
        return _Dialect("::")
    merits = {s: _merit(list(_split(head, _Dialect(s, escape)))) for s in _SEPARATOR_NAMES}
    # On a tie the rarer mark separates, and the commoner one is part of a cell.
    best, second, *_ = sorted("\t;|,", key=merits.__getitem__, reverse=True)
    if merits[best] == merits[second] == _Merit(False, True, 1.0, True) and best != "\t":
        raise _which_separator(text, head, (best, second))
    # Spaces cut through names and dates, so they are the last resort.
    merit, spaces = merits[best], merits[" "]
    if any(mark in sample for mark in "\t;|,") and (
        merit.is_named
        or merit.timed >= 0.5
        or (False, merit.timed) >= (spaces.is_named, spaces.timed)
    ):
        return _Dialect(best, escape)
    joined = _Dialect(" ", joins_date_and_clock=True)
    rows = list(_split(head, joined))
    start = find_start(rows)
    fits = start and all(len(row) <= len(start.columns) for row in start.sample[:5])
    exact = start and any(len(row) == len(start.columns) for row in start.sample[:5])
    return joined if fits and exact and rows != list(_split(head, _Dialect(" "))) else _Dialect(" ")


def _which_separator(text: Text, head: Lines, marks: tuple[str, str]) -> NetExplorerError:
    labels = {f"Separated by {_SEPARATOR_NAMES[mark]}": mark for mark in marks}
    return NetExplorerError(
        f"{text.file.name} makes a table with either of two separators. Choose the one whose rows "
        "look right.",
        {label: {"separator": mark} for label, mark in labels.items()},
        {
            label: [
                shorten("   ".join(row.fields), 100)
                for row in _split(head[:PREVIEW_ROWS], _Dialect(mark))
            ]
            for label, mark in labels.items()
        },
    )


class _Merit(NamedTuple):
    is_named: bool = False  # it has a known header
    is_dated: bool = False  # most rows have a written date in a cell of its own
    timed: float = 0  # the share of rows that are equally wide and hold a date or a number
    is_first_row_even: bool = False


def _merit(rows: list[Row]) -> _Merit:
    body = [row for row in rows if row.problem != Skip.COMMENT]
    if not body:
        return _Merit()
    width = Counter(len(row.fields) for row in reversed(body)).most_common(1)[0][0]
    if width < 3:
        return _Merit(is_first_row_even=width == 2)
    late = [[cell.strip() for cell in row.fields] for row in body[len(body) // 2 :][-40:]]
    timed = sum(len(row) >= 3 and any(map(looks_like_time, row[:100])) for row in late)
    dated = sum(len(row) >= 3 and any(map(looks_like_date, row[:100])) for row in late)
    even = sum(len(row) == width for row in late) / len(late)
    return _Merit(
        named_header(rows, width) is not None,
        2 * dated > len(late),
        timed / len(late) * (0.5 + even / 2),
        len(body[0].fields) == width,
    )


def _is_regular(text: Text, head: list[tuple[int, str]], dialect: _Dialect, start: Start) -> bool:
    """Whether DuckDB will see the rows that `_split` sees. It objects by itself to later faults."""
    first_line = start.data[0].line
    above = "".join(line for number, line in head if number < first_line - 1)
    if (
        '"' in above
        or dialect.escape
        or dialect.joins_date_and_clock
        or len(dialect.separator.encode()) > 1
    ):
        return False
    # DuckDB skips the wrong lines if returns stand alone, and drops a huge last line unannounced.
    opening = text.file.head(4 * sum(len(line) for _, line in head[:first_line]))
    ending = text.file.tail(limits.MAX_LINE_LENGTH).rstrip()
    if _LONE_RETURN.search(opening) or b"\n" not in ending:
        return False
    if dialect.separator == " " and any("\t" in line or "  " in line for _, line in head[-40:]):
        return False
    return all(len(row.fields) == len(start.columns) and not row.problem for row in start.data)


def _direct_query(text: Text, dialect: _Dialect, start: Start) -> str | None:
    if not text.is_clean_utf8:
        return None
    columns = ", ".join(f"'c{at}': 'VARCHAR'" for at in range(len(start.columns)))
    misread = _misread_sql(text, dialect, start)
    return f"""FROM read_csv({sql_path(text.file.path)}, columns = {{{columns}}},
        delim = {sql_text(dialect.separator)}, quote = '"', escape = '"', header = false,
        skip = {start.data[0].line - 1}, auto_detect = false, strict_mode = true,
        compression = 'none', hive_partitioning = false,
        max_line_size = {limits.MAX_LINE_LENGTH}, buffer_size = {2 * limits.MAX_LINE_LENGTH})
        WHERE CASE WHEN {misread} THEN error('irregular') ELSE true END"""


def _misread_sql(text: Text, dialect: _Dialect, start: Start) -> str:
    """Rows that DuckDB accepts, but that `_split` would cut differently."""
    width, separator = len(start.columns), sql_text(dialect.separator)
    cells = [f"c{at}" for at in range(min(width, _COLUMNS_GUARDED))]
    if dialect.separator == " ":
        return " OR ".join(f"contains({c}, chr(9)) OR contains({c}, chr(10))" for c in cells)
    if not text.may_have_quotes or any("\n" in cell for row in start.data for cell in row.fields):
        return "false"
    # A line break and a row's worth of separators in one cell may come from two stray quotes.
    return " OR ".join(
        f"(contains({c}, chr(10)) AND len(split({c}, {separator})) >= {width})" for c in cells
    )


def _split(lines: Iterable[tuple[int, str]], dialect: _Dialect, width: int = 0) -> Iterator[Row]:
    """Every non-blank record with the line it starts on. A broken one never swallows the next."""
    source = iter(lines)
    put_back: deque[tuple[int, str]] = deque()
    separator, reread = dialect.separator, 0
    while item := put_back.popleft() if put_back else next(source, None):
        number, line = item
        plain = line.rstrip("\n")
        if not plain:
            continue
        marked = plain.lstrip()[:1] in ("#", "%")
        problem = Skip.COMMENT if marked and _COMMENT.match(plain) else 0
        if separator == " ":
            fields = _words(plain, dialect)
        elif '"' not in plain or problem or len(separator) > 1:
            fields = plain.split(separator)
        else:
            fields, problem, wasted = _quoted(line, source, put_back, dialect, width)
            # Each quote that is never closed costs a look ahead, which must not grow without end.
            reread += wasted
            if reread > 20 * number + _LINES_REREAD:
                raise NetExplorerError(
                    f"The quotation marks do not pair up, as on line {number:,}: "
                    f"{shorten(plain)!r}. Export the file again, or remove the marks."
                )
        if marked and not any(looks_like_time(cell.strip()) for cell in fields):
            problem = Skip.COMMENT
        yield Row(number, fields, problem)


def _words(line: str, dialect: _Dialect) -> list[str]:
    if '"' not in line and line.isascii() and not dialect.joins_date_and_clock:
        return line.split()
    pattern = _WORD_OR_TIME if dialect.joins_date_and_clock else _WORD
    return [quoted or bare for quoted, bare in pattern.findall(line)]


def _quoted(
    line: str,
    source: Iterator[tuple[int, str]],
    put_back: deque[tuple[int, str]],
    dialect: _Dialect,
    width: int,
) -> tuple[list[str], int, int]:
    """The fields, a problem or 0, and how many further lines were read in vain."""
    taken: list[tuple[int, str]] = []

    def continuation() -> Iterator[str]:
        yield line
        while item := put_back.popleft() if put_back else next(source, None):
            taken.append(item)
            yield item[1]

    def parse(lines: Iterable[str], strict: bool) -> list[str]:
        options = {"delimiter": dialect.separator, "escapechar": dialect.escape, "strict": strict}
        return next(longcsv.reader(lines, skipinitialspace=True, **options))

    try:
        fields = parse(continuation(), strict=True)
        fits = not width or len(fields) <= width
        if not taken or (fits and not _are_rows([line, *(text for _, text in taken)], dialect)):
            return fields, 0, 0
    except longcsv.Error:
        pass
    put_back.extendleft(reversed(taken))
    fields = parse([line.rstrip("\n")], strict=False)
    return fields, Skip.QUOTING if len(fields) < width else 0, len(taken)


def _are_rows(lines: list[str], dialect: _Dialect) -> bool:
    """Whether lines that quotes join are each a whole row, with a time in the same place."""
    rows = [line.split(dialect.separator) for line in lines if line.strip()]
    return (
        len(rows) > 1
        and len(rows[0]) >= 3
        and all(len(row) == len(rows[0]) for row in rows)
        and any(
            all(looks_like_time(cell.strip()) for cell in cells)
            for cells in zip(*rows, strict=True)
        )
    )
