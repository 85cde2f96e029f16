"""JSON and JSON Lines. Numbers are kept as written, so that long ids stay exact."""

import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.formats.header import find_start
from netexplorer.reading.formats.text import Text
from netexplorer.reading.report import Skip
from netexplorer.reading.table import LIST_SEPARATOR, SAMPLE_ROWS, Row, Table
from netexplorer.reading.vocabulary import count_roles

START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]]|\[\s*"[^"\n]*"\s*,)')
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
_BETWEEN_ITEMS = re.compile(r"[\s,]*")
_NAME_KEYS = ("email", "address", "emailAddress", "id", "name")
_BLOCK = 1 << 20

Records = Iterator[tuple[int, Any]]


def open_table(text: Text) -> Table | None:
    read, description = _shape(text)
    head = list(islice(read(text), 25 * SAMPLE_ROWS))
    objects = [_flatten(record) for _, record in head if isinstance(record, dict)]
    keys = list(dict.fromkeys(key for record in objects for key in record))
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
            _row(line, record, keys) for line, record in read(text) if line >= first_line
        ),
        expected_rows=text.file.path.stat().st_size // 100,
    )


def _shape(text: Text) -> tuple[Any, str]:
    start = text.start().lstrip()
    if re.match(r"\[\s*[\[{\]]", start):
        return _array_items, "a JSON list; a line is an item"
    with text.open() as stream:
        first = stream.read(limits.MAX_LINE_LENGTH).lstrip().partition("\n")
    record = _decode(first[0])
    broken_first = not isinstance(record, dict) and isinstance(
        _decode(first[2].partition("\n")[0]), dict
    )
    is_record = isinstance(record, list) or (isinstance(record, dict) and not _is_wrapper(record))
    if is_record or (first[2].strip() and (isinstance(record, dict) or broken_first)):
        return _lines, "JSON Lines"
    return _document_items, "a JSON document; a line is an item of its list"


def _is_wrapper(record: dict[str, Any]) -> bool:
    nested = [value for value in record.values() if isinstance(value, list | dict)]
    plain = len(record) - len(nested)
    holds_rows = any(isinstance(item, dict | list) for value in nested for item in islice(value, 1))
    return plain == 0 or (holds_rows and count_roles(list(record)) < 2)


def _decode(line: str) -> Any:
    """The value, or the text itself if it is not JSON."""
    try:
        return _DECODER.decode(line.strip().rstrip(","))
    except (ValueError, RecursionError):
        return line.strip()


def _lines(text: Text) -> Records:
    return ((number, _decode(line)) for number, line in text.lines() if line.strip())


def _array_items(text: Text) -> Records:
    """The items of a top-level list, one at a time, so that its size does not matter."""
    with text.open() as stream:
        buffer = stream.read(_BLOCK)
        position, number = buffer.index("[") + 1, 0
        while True:
            position = _BETWEEN_ITEMS.match(buffer, position).end()  # type: ignore[union-attr]
            if buffer.startswith("]", position):
                if (buffer[position + 1 :] + stream.read(_BLOCK)).strip():
                    raise _broken(text, "more text follows the end of its list")
                return
            try:
                item, position = _DECODER.raw_decode(buffer, position)
            except (ValueError, RecursionError):
                more = stream.read(_BLOCK)
                if not more or len(buffer) - position > limits.MAX_LINE_LENGTH:
                    raise _broken(text, f"item {number + 1:,} is broken, cut off or huge") from None
                buffer, position = buffer[position:] + more, 0
                continue
            number += 1
            yield number, item


def _document_items(text: Text) -> Records:
    if text.file.path.stat().st_size > limits.MAX_JSON_DOCUMENT:
        raise _broken(
            text, f"as one object it may have {limits.MAX_JSON_DOCUMENT / 1e6:g} MB at most"
        )
    with text.open() as stream:
        try:
            document = _DECODER.decode(stream.read())
        except (ValueError, RecursionError) as error:
            raise _broken(text, str(error)) from None
    return enumerate(_find_records(document), 1)


def _find_records(document: Any) -> list[Any]:
    """The rows of {"messages": [...]} and the like, and of the layouts that pandas writes."""
    if not isinstance(document, dict) or not document:
        return document if isinstance(document, list) else []
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        return [document["columns"], *document["data"]]
    values = list(document.values())
    if count_roles(list(document)) >= 2 and all(isinstance(v, dict | list) for v in values):
        columns = [v if isinstance(v, dict) else dict(enumerate(v)) for v in values]
        return [
            dict(zip(document, (c.get(key) for c in columns), strict=True)) for key in columns[0]
        ]
    if count_roles(list(document)) >= 2:
        return [document]
    if all(isinstance(value, dict) and count_roles(list(value)) >= 2 for value in values):
        return values
    lists = [_find_records(value) for value in values if isinstance(value, dict | list)]
    return max(lists, key=_promise, default=[])


def _promise(records: list[Any]) -> tuple[int, int]:
    first = records[0] if records else None
    return (count_roles(list(_flatten(first))) if isinstance(first, dict) else 0), len(records)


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
    if isinstance(value, str):  # JSON can spell half a character, which no file can hold
        return value if value.isascii() else value.encode(errors="replace").decode()
    if isinstance(value, list) and depth:
        return LIST_SEPARATOR.join([*(_text(item, depth - 1) for item in value), ""])
    if isinstance(value, dict) and depth:
        return next((_text(value[key], depth - 1) for key in _NAME_KEYS if key in value), "")
    return str(value).lower() if isinstance(value, bool) else ""


def _broken(text: Text, cause: str) -> NetExplorerError:
    return NetExplorerError(
        f"{text.file.name} cannot be read as JSON: {cause}. "
        "Export it again, best as JSON Lines, with one message on each line."
    )
