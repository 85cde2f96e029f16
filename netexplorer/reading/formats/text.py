"""Text files: their encoding, and their lines."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TextIO

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.table import line_too_long
from netexplorer.reading.report import Notice, shorten

LEGACY_ENCODINGS = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp850",
    "mac_roman", "koi8_r", "cp932", "euc_jp", "gb18030", "big5", "cp949",
)  # fmt: skip
_CORE = {"cp949": "euc_kr"}  # in full it would fit almost any bytes
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western text has lone accented letters; other scripts, misread, give runs or signs inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][\x80-\x9f£¥¹³¼¾¿±¶‚„†‡ˆ‰‹›ƒ˜][a-z]|[a-z]Ž")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_OTHER_FORMAT = re.compile(r"(?i)%PDF|.PNG|\s*<(\?xml|!doctype|html|table)|\{\\rtf")
_STRAY_BYTES = "netexplorer-stray-bytes"


def _read_as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _read_as_western)


@dataclass(frozen=True)
class Text:
    file: File
    encoding: str
    notices: list[Notice] = field(default_factory=list)
    may_have_quotes: bool = True

    @property
    def is_clean_utf8(self) -> bool:
        return self.encoding == "utf-8" and not self.notices

    def open(self, newline: str | None = None) -> TextIO:
        encoding = "utf-8-sig" if self.encoding == "utf-8" else self.encoding
        return self.file.path.open(encoding=encoding, errors=_STRAY_BYTES, newline=newline)

    def start(self) -> str:
        with self.open() as stream:
            return stream.read(2_000)

    def is_other_format(self) -> bool:
        start = self.start()
        return len(_CONTROL.findall(start)) > len(start) / 20 + 1 or bool(
            _OTHER_FORMAT.match(start)
        )

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines, whatever their ends."""
        with self.open() as stream:
            number = 0
            while line := stream.readline(limits.MAX_LINE_LENGTH + 1):
                number += 1
                if len(line) > limits.MAX_LINE_LENGTH:
                    raise line_too_long(self.file, number)
                yield number, line


def open_text(file: File, encoding: str | None) -> Text:
    head = file.head(4_000)
    is_marked = head.startswith(tuple(_MARKS))
    name = codecs.lookup(encoding or "utf-8").name
    if not is_marked and name not in ("utf-8", "utf-8-sig"):
        return _checked(Text(file, name))
    if wide := _wide_encoding(head):
        return Text(file, wide)
    block, has_quotes = _first_block_not_utf8(file)
    if block:
        return _guess_legacy(file, block, bool(encoding))
    return Text(file, "utf-8", may_have_quotes=has_quotes)


def open_unchecked(file: File) -> TextIO:
    """As UTF-8 unless it is plainly wider, for text whose other bytes do not matter."""
    encoding = _wide_encoding(file.head(400)) or "utf-8-sig"
    return file.path.open(encoding=encoding, errors="replace")


def peek(file: File, size: int = 4_000) -> str:
    """The first bytes as text, cheaply, to tell what a file is."""
    head = file.head(size)
    text = head.decode(_wide_encoding(head) or "utf-8-sig", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(head: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
        return marked
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _checked(text: Text) -> Text:
    try:
        text.start()
    except UnicodeError:
        raise NetExplorerError(
            f"{text.file.name} is not in the encoding {text.encoding}. Choose another."
        ) from None
    return text


def _first_block_not_utf8(file: File) -> tuple[bytes, bool]:
    """Also whether a quotation mark came before it, which would cost another pass to find."""
    decoder, block, has_quotes = codecs.getincrementaldecoder("utf-8")(), b"", False
    try:
        for block in file.blocks():
            has_quotes = has_quotes or b'"' in block
            if not block.isascii() or decoder.getstate()[0]:
                decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return block, has_quotes
    return b"", has_quotes


def _guess_legacy(file: File, block: bytes, utf8_stated: bool) -> Text:
    sample = b"\n".join([line for line in block.splitlines() if not line.isascii()][:300])[:60_000]
    as_utf8 = block.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    sound = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - broken
    if utf8_stated or sound > 2 * broken:
        text = f"{file.name} is UTF-8 with some bytes that are not; those were read as cp1252."
        return Text(file, "utf-8", [Notice(text)])
    is_western = not _NOT_WESTERN.search(sample.decode("cp1252", "replace"))
    encoding = "cp1252" if is_western else _likeliest_encoding(sample)
    words = re.split(r"[,;\t|\n]", sample.decode(encoding, "replace"))
    example = next((word for word in words if not word.isascii()), "")
    notice = Notice(
        f"{file.name} does not say its encoding, and was read as {encoding}. "
        f"If {shorten(example)!r} looks wrong, choose another encoding.",
        about=("encoding",),
    )
    return Text(file, encoding, [notice])


def _likeliest_encoding(sample: bytes) -> str:
    from charset_normalizer import from_bytes

    # Dates and separators say nothing of the language, and ties must not be left to chance.
    cells = dict.fromkeys(cell for cell in re.split(rb'[,;\t\n"]', sample) if not cell.isascii())
    text = b" ".join(cells)
    ranked = [
        (round(match.chaos, 2), -round(match.coherence, 1), -match.multi_byte_usage, order, name)
        for order, name in enumerate(LEGACY_ENCODINGS)
        for match in from_bytes(text, cp_isolation=[_CORE.get(name, name)], enable_fallback=False)
    ]
    return min(ranked)[-1] if ranked else "cp1252"
