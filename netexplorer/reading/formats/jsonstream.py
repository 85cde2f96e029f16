"""JSON of any size, one value at a time. Numbers are kept as written, so long ids stay exact."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File

# Not strict, as programs leave control characters in their texts.
DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False
)
_BYTE_ESCAPE = re.compile(r"\\(?:\\|x([0-9A-Fa-f]{2}))")
GAP = re.compile(r"[\s,]*")
_FIRST_BLOCK = 1 << 14
_BLOCK = 1 << 20


class JsonStream:
    """After each step of `keys` or `places`, take the value with `value`, `skip` or a new loop."""

    def __init__(self, file: File, stream: TextIO) -> None:
        self.file, self._stream = file, stream
        self._buffer, self._position, self._item = stream.read(_FIRST_BLOCK), 0, 0

    def next_mark(self) -> str:
        """The character that comes next, or nothing at the end."""
        while True:
            gap = GAP.match(self._buffer, self._position)
            self._position = gap.end() if gap else self._position
            if self._position < len(self._buffer) or not self._read_more():
                return self._buffer[self._position : self._position + 1]

    def value(self) -> Any:
        self.next_mark()
        while True:
            try:
                value, end = DECODER.raw_decode(self._buffer, self._position)
            except (ValueError, RecursionError):
                if self._mend_escapes():
                    continue
                too_long = len(self._buffer) - self._position > limits.MAX_LINE_LENGTH
                if too_long or not self._read_more():
                    raise self._broken() from None
                continue
            # A number may go on in the next block.
            if end < len(self._buffer) - 2 or not self._read_more():
                self._position = end
                return value

    def keys(self) -> Iterator[str]:
        self._take("{")
        while self.next_mark() == '"':
            key = self.value()
            self._take(":")
            yield key
        self._take("}")

    def places(self) -> Iterator[int]:
        """The positions in a list, from 1."""
        self._take("[")
        place = 0
        while self.next_mark() != "]":
            self._item = place = place + 1
            yield place
        self._take("]")

    def items(self) -> Iterator[tuple[int, Any]]:
        return ((place, self.value()) for place in self.places())

    def skip(self, depth: int = 2) -> None:
        mark = self.next_mark()
        if not depth or mark not in ("{", "["):
            self.value()
            return
        for _ in self.keys() if mark == "{" else self.places():
            self.skip(depth - 1)

    def require_end(self) -> None:
        if self.next_mark():
            raise broken_json(self.file, "more text follows its end")

    def _take(self, mark: str) -> None:
        if self.next_mark() != mark:
            raise self._broken()
        self._position += 1

    def _mend_escapes(self) -> bool:
        rest = self._buffer[self._position :]
        self._buffer, self._position = with_json_escapes(rest), 0
        return len(self._buffer) != len(rest)

    def _read_more(self) -> bool:
        more = self._stream.read(_BLOCK)
        if more:
            self._buffer, self._position = self._buffer[self._position :] + more, 0
        return bool(more)

    def _broken(self) -> NetExplorerError:
        place = f"item {self._item:,}" if self._item else "its beginning"
        return broken_json(self.file, f"{place} is broken, cut off or huge")


def with_json_escapes(text: str) -> str:
    """Telegram and others write a control character as \\x0C, which JSON does not allow."""
    if "\\x" not in text:
        return text
    return _BYTE_ESCAPE.sub(lambda found: f"\\u00{found[1]}" if found[1] else found[0], text)


def whole_characters(text: str) -> str:
    """JSON can spell half a character, which no file can hold."""
    return text if text.isascii() else text.encode(errors="replace").decode()


def require_document_size(file: File) -> None:
    """For a file that must be held whole."""
    if file.size > limits.MAX_JSON_DOCUMENT:
        most = f"{limits.MAX_JSON_DOCUMENT / 1e6:g} MB"
        raise broken_json(file, f"as one object it may have {most} at most")


def broken_json(file: File, cause: str) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name} cannot be read as JSON: {cause}. "
        "Export it again; a table is best written as JSON Lines, one message on each line."
    )
