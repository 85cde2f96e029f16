"""XML of any size, one record at a time, in constant memory."""

import re
from collections.abc import Iterator
from typing import TextIO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.text import Text, peek

_BLOCK = 1 << 18
_OPENING = 50_000  # bytes in which the root must begin
_NO_ELEMENT = re.compile(r"(?s)<!--.*?(?:-->|\Z)")
_ELEMENT = re.compile(r"<([A-Za-z_][\w.-]*)")
# Android writes each half of a character beyond U+FFFF as a reference of its own.
_REFERENCE = re.compile(r"&#(\d{1,7}|x[0-9A-Fa-f]{1,6});")
_HALVES = re.compile(r"[\ud800-\udfff]+")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A picture or a film, in base64. What is left in its place is found again with the next block.
_MEDIA = re.compile(r' data="[A-Za-z0-9+/=\s&#;]{1000,}+')
_NO_MEDIA = f' data="{"A" * 1_000}'
_HELD_BACK = 1_100


def root_name(file: File) -> str:
    """In lower case; empty if the file is no XML."""
    if not peek(file, 200).lstrip().startswith("<"):
        return ""
    found = _ELEMENT.search(_NO_ELEMENT.sub("", peek(file, _OPENING)))
    return found[1].lower() if found else ""


def records(text: Text) -> Iterator[tuple[int, Element]]:
    """The root's children, numbered from 1. Each is dropped once the next is asked for."""
    with text.open() as stream:
        source, open_elements, number = _Source(text.file, stream), [], 0
        try:
            for event, element in ElementTree.iterparse(source, ("start", "end")):
                if event == "start":
                    open_elements.append(element)
                    if len(open_elements) > limits.MAX_XML_DEPTH:
                        cause = f"it is nested more than {limits.MAX_XML_DEPTH} deep"
                        raise unreadable_xml(text.file, cause)
                    continue
                open_elements.pop()
                if len(open_elements) == 1:
                    number, source.in_record = number + 1, 0
                    yield number, element
                    open_elements[0].clear()
        except ElementTree.ParseError as error:
            raise unreadable_xml(text.file, f"it is broken or cut off ({error})") from None


def refuse_dtd(file: File, text: str) -> None:
    """Its entities could expand without end, or name other files."""
    if "<!DOCTYPE" in text:
        raise unreadable_xml(file, "it has a DTD (<!DOCTYPE ...>), which is never read")


def unreadable_xml(file: File, cause: str) -> NetExplorerError:
    return NetExplorerError(
        f"{file.name} cannot be read as XML: {cause}. Export it again, or as CSV."
    )


class _Source:
    """What the parser reads: the text without media, and without what XML forbids."""

    def __init__(self, file: File, stream: TextIO) -> None:
        self._file, self._stream = file, stream
        self._rest, self._has_begun = "", False
        self.in_record = 0  # characters since the last record ended

    def read(self, _: int = 0) -> str:
        if self.in_record > limits.MAX_LINE_LENGTH:
            cause = f"one record is longer than {limits.MAX_LINE_LENGTH:,} characters"
            raise unreadable_xml(self._file, cause)
        while block := self._stream.read(_BLOCK):
            self._rest = _MEDIA.sub(_NO_MEDIA, self._rest + block)
            refuse_dtd(self._file, self._rest)
            if (end := self._whole_end()) > 0:
                return self._take(end)
        return self._take(len(self._rest))

    def _whole_end(self) -> int:
        """Where the text can be cut: not within a reference, nor between the two of a pair."""
        end = len(self._rest) - _HELD_BACK
        if (start := self._rest.rfind("&#", max(end - 10, 0), max(end + 1, 0))) >= 0:
            end = start
        before = _REFERENCE.fullmatch(self._rest, max(end - 8, 0), max(end, 0))
        return before.start() if before and 0xD800 <= _code(before) < 0xDC00 else end

    def _take(self, end: int) -> str:
        text, self._rest = self._rest[:end], self._rest[end:]
        if not self._has_begun:  # nothing may stand before the declaration
            text, self._has_begun = text.lstrip() or " ", True
        self.in_record += len(text)
        if (mended := _REFERENCE.sub(_character, text)) != text:
            mended = _HALVES.sub(_joined, mended)
        return _CONTROL.sub("\ufffd", mended)


def _code(reference: re.Match[str]) -> int:
    return int(reference[1][1:], 16) if reference[1][0] == "x" else int(reference[1])


def _character(reference: re.Match[str]) -> str:
    """Only those that the parser would refuse are spelled out."""
    code = _code(reference)
    if code in (9, 10, 13) or 32 <= code < 0xD800 or 0xFFFF < code < 0x110000:
        return reference[0]
    return chr(code) if code <= 0xFFFF else "\ufffd"


def _joined(halves: re.Match[str]) -> str:
    return halves[0].encode("utf-16", "surrogatepass").decode("utf-16", "replace")
