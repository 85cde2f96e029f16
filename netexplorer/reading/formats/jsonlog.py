"""JSON and JSON Lines. Numbers are kept as written, so that long ids stay exact."""

import json
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import Any, TextIO

from netexplorer.reading import limits
from netexplorer.reading.formats.header import find_start
from netexplorer.reading.formats.jsonstream import (
    DECODER,
    GAP,
    JsonStream,
    broken_json,
    require_document_size,
    whole_characters,
    with_json_escapes,
)
from netexplorer.reading.formats.table import (
    LIST_SEPARATOR,
    SAMPLE_ROWS,
    Row,
    Table,
    too_many_columns,
)
from netexplorer.reading.formats.text import Text
from netexplorer.reading.report import Skip
from netexplorer.reading.vocabulary.headers import NAME_KEYS, count_roles

START = re.compile(r'(?:\s*+(?://|#).*\n)*+\s*(\{\s*["}]|\[\s*[\[{\]]|\[\s*"[^"\n]*"\s*,)')
_DEPTH = 8
# Windows PowerShell's times: Unix milliseconds, in UTC whatever offset follows.
_DOTNET_TIME = re.compile(r"/Date\((\d{1,14})(?:[+-]\d{4})?\)/")
_UNQUOTED_NUMBER = re.compile(r'"([^"\n]{1,80})"\s*:\s*(?:\[\s*|\{\s*"0"\s*:\s*)?-?\d')

Records = Iterator[tuple[int, Any]]


def open_table(text: Text) -> Table | None:
    read, description = _shape(text)
    head = list(islice(_unwrapped(read(text)), 25 * SAMPLE_ROWS))
    objects = [_flatten(record) for _, record in head if isinstance(record, dict)]
    keys = list(dict.fromkeys(key for record in objects for key in record))
    if len(keys) > limits.MAX_COLUMNS:
        raise too_many_columns(text.file)
    sample = [_row(line, record, keys) for line, record in head[:SAMPLE_ROWS]]
    start = None if keys else find_start(sample)
    if not (keys or start):
        return None
    first_line = start.data[0].line if start else 0
    return Table(
        text.file,
        description,
        start.columns if start else keys,
        start.has_header if start else True,
        start.sample if start else [list(row.fields) for row in sample if not row.problem],
        rows=lambda: (
            _row(line, record, keys)
            for line, record in _unwrapped(read(text))
            if line >= first_line
        ),
        expected_rows=text.file.path.stat().st_size // 100,
        number_columns=_number_columns(text, keys),
    )


def top_values(text: Text) -> Records:
    """The lines, the items of a list or the documents, as they stand. A broken line is a text."""
    read, _ = _shape(text)
    return enumerate(_documents(text), 1) if read is _document_items else read(text)


def _number_columns(text: Text, keys: list[str]) -> frozenset[int]:
    """The decoder gives numbers as text, so the file's start is searched for unquoted ones."""
    with text.open() as stream:
        unquoted = {*_UNQUOTED_NUMBER.findall(stream.read(50_000))}
    return frozenset(at for at, key in enumerate(keys) if key.rpartition(".")[2] in unquoted)


def _shape(text: Text) -> tuple[Callable[[Text], Records], str]:
    with _past_comments(text) as stream:
        first, _, rest = stream.read(limits.MAX_LINE_LENGTH).partition("\n")
    if re.match(r"\[\s*[\[{\]]", first + rest[:1_000]):
        return _array_items, "a JSON list; a line is an item"
    record, second = _decode(first), _decode(rest.lstrip().partition("\n")[0])
    is_row = isinstance(record, list) or (isinstance(record, dict) and not _is_wrapper(record))
    if (
        is_row
        or (isinstance(record, dict) and rest.strip())
        or (len(first) > 9 and isinstance(second, dict) and not _is_one_value(text, first, rest))
    ):
        return _lines, "JSON Lines"
    return _document_items, "a JSON document; a line is an item of its list"


def _is_one_value(text: Text, first: str, rest: str) -> bool:
    """Whether the next lines continue the first, rather than follow a broken record."""
    if text.file.size > limits.MAX_JSON_DOCUMENT:
        return False
    opening = "\n".join([first, *rest.lstrip().split("\n", 2)[:2]]).strip()
    try:
        DECODER.decode(opening)
    except json.JSONDecodeError as error:
        return error.pos >= len(opening)
    except RecursionError:
        return False
    return True


def _past_comments(text: Text) -> TextIO:
    opening, stream = START.match(text.start()), text.open()
    stream.read(opening.start(1) if opening else 0)
    return stream


def _is_wrapper(record: dict[str, Any]) -> bool:
    nested = [value for value in record.values() if isinstance(value, list | dict)]
    plain = len(record) - len(nested)
    holds_rows = any(isinstance(item, dict | list) for value in nested for item in islice(value, 1))
    return plain == 0 or (holds_rows and count_roles(list(record)) < 2)


def _unwrapped(records: Records) -> Records:
    """Pages and conversations give way to the messages inside them."""
    for line, record in records:
        inner = _messages_inside(record)
        yield from ((line, message) for message in inner or [record])


def _messages_inside(record: Any, depth: int = _DEPTH) -> list[Any]:
    if not isinstance(record, dict) or _roles(tuple(record)) >= 3:
        return []
    lists = [v for v in record.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
    inner = _best([_find_records(items, depth - 1) for items in lists])
    return inner if _promise(inner) > max(_roles(tuple(record)), 1) else []


def _decode(line: str) -> Any:
    """The value, or the text itself if it is not JSON."""
    try:
        return DECODER.decode(with_json_escapes(line).strip().rstrip(","))
    except (ValueError, RecursionError):
        return line.strip()


def _lines(text: Text) -> Records:
    return ((number, _decode(line)) for number, line in text.lines() if line.strip())


def _array_items(text: Text) -> Records:
    """The items of a top-level list, one at a time, so that its size does not matter."""
    with _past_comments(text) as stream:
        values = JsonStream(text.file, stream)
        yield from values.items()
        values.require_end()


def _document_items(text: Text) -> Records:
    documents = _documents(text)
    return enumerate(_find_records(documents[0]) if len(documents) == 1 else documents, 1)


def _documents(text: Text) -> list[Any]:
    require_document_size(text.file)
    with _past_comments(text) as stream:
        content = with_json_escapes(stream.read())
    documents, position = [], 0
    while position < len(content):  # jq writes one object after another
        try:
            document, position = DECODER.raw_decode(content, position)
        except (ValueError, RecursionError) as error:
            raise broken_json(text.file, str(error)) from None
        documents.append(document)
        position = _skip_gap(content, position)
    return documents


def _skip_gap(text: str, position: int) -> int:
    gap = GAP.match(text, position)
    return gap.end() if gap else position


def _find_records(document: Any, depth: int = _DEPTH) -> list[Any]:
    """The rows of {"messages": [...]} and the like, and of the layouts that pandas writes."""
    if isinstance(document, list) and depth > 0:
        return [row for item in document for row in _messages_inside(item, depth) or [item]]
    if not isinstance(document, dict) or not document or depth <= 0:
        return []
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        return [document["columns"], *document["data"]]
    values, roles = list(document.values()), count_roles(list(document)[:100])
    if roles >= 2 and all(isinstance(value, dict | list) for value in values):
        columns = [v if isinstance(v, dict) else dict(enumerate(v)) for v in values]
        return [
            dict(zip(document, (c.get(key) for c in columns), strict=True)) for key in columns[0]
        ]
    if roles >= 2:
        return [document]
    if all(
        isinstance(value, dict) and (value.get("id") == key or _roles(tuple(value)) >= 2)
        for key, value in document.items()
    ):
        return values
    return _best([_find_records(value, depth - 1) for value in values])


def _best(lists: list[list[Any]]) -> list[Any]:
    """All the lists that are most like messages; if none is, the longest."""
    best = max(map(_promise, lists), default=0)
    likely = [records for records in lists if _promise(records) == best]
    if best >= 2:
        return [*chain(*likely)]
    of_records = [items for items in likely if items and isinstance(items[0], dict | list)]
    return max(of_records or likely, key=len, default=[])


def _promise(records: list[Any]) -> int:
    found = (_roles(tuple(_flatten(record))) for record in records[:20] if isinstance(record, dict))
    return max(found, default=0)


@lru_cache(maxsize=256)
def _roles(keys: tuple[str, ...]) -> int:
    return count_roles(list(keys))


def _row(line: int, record: Any, keys: list[str]) -> Row:
    if isinstance(record, dict) and keys:
        flat = _flatten(record)
        return Row(line, [_text(flat.get(key)) for key in keys])
    if isinstance(record, list) and not keys:
        return Row(line, [_text(value) for value in record])
    text = _text(record)
    return Row(line, [text], Skip.COMMENT if text.startswith(("#", "//")) else Skip.MALFORMED)


def _flatten(record: dict[str, Any], prefix: str = "", depth: int = 3) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict) and depth:
            flat |= _flatten(value, f"{prefix}{key}.", depth - 1)
        else:
            flat[_text(prefix + key)] = value
    return flat


def _text(value: Any, depth: int = 3) -> str:
    if isinstance(value, str):
        stamp = value.startswith("/Date(") and _DOTNET_TIME.fullmatch(value)
        return stamp[1] if stamp else whole_characters(value)
    if isinstance(value, list) and depth:
        return LIST_SEPARATOR.join([*(_text(item, depth - 1) for item in value), ""])
    if isinstance(value, dict) and depth:
        return next((_text(value[key], depth - 1) for key in NAME_KEYS if key in value), "")
    return str(value).lower() if isinstance(value, bool) else ""
