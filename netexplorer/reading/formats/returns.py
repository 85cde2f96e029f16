"""Carriage returns that stand alone. Most end a line, but one may lie within a cell."""

import re
from collections import Counter
from collections.abc import Iterator

from netexplorer.reading import limits
from netexplorer.reading.formats.table import line_too_long
from netexplorer.reading.formats.text import Text

_QUOTED = re.compile('"[^"]*"')
_CHARACTERS_JUDGED = 50_000


def table_lines(text: Text) -> Iterator[tuple[int, str]]:
    """Numbered lines. Where they end in a line feed, a return between two parts of one row
    becomes a space."""
    with text.open(newline="") as stream:
        start = stream.read(_CHARACTERS_JUDGED).replace("\r\n", "\n")
    lines = start.split("\n")[:-1]
    mark = max("\t;|,", key=lambda mark: sum(line.count(mark) > 1 for line in lines))
    widths = Counter(_QUOTED.sub("", line).count(mark) for line in lines if line.count(mark) > 1)
    if not widths or "\r" in lines[0]:
        return text.lines()
    return _with_rows_whole(text, mark, widths.most_common(1)[0][0])


def _with_rows_whole(text: Text, mark: str, marks_in_a_row: int) -> Iterator[tuple[int, str]]:
    number, held = 0, ""
    with text.open(newline="") as stream:
        while piece := stream.readline(limits.MAX_LINE_LENGTH + 1):
            if held:
                is_one_row = _QUOTED.sub("", held + piece).count(mark) <= marks_in_a_row
                if (
                    is_one_row
                    and len(held) < _CHARACTERS_JUDGED
                    and mark in held
                    and held.count('"') % 2 == 0
                ):
                    piece = f"{held} {piece}"
                else:
                    number += 1
                    yield number, held + "\n"
                held = ""
            if len(piece) > limits.MAX_LINE_LENGTH:
                raise line_too_long(text.file, number + 1)
            if piece[-1] == "\r":
                held = piece[:-1] or " "
            else:
                number += 1
                yield number, piece[:-2] + "\n" if piece[-2:] == "\r\n" else piece
    if held:
        yield number + 1, held + "\n"
