"""Where a table begins in rows of cells that may open with titles and comments."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from netexplorer.reading.formats.table import Row
from netexplorer.reading.report import Skip
from netexplorer.reading.values.looks import looks_like_date, looks_like_time, mostly
from netexplorer.reading.vocabulary.headers import are_twins, count_roles
from netexplorer.words import counted

_HEADER_WITHIN = 60
_COMMENT_OPENING = re.compile(r"(?i)^[#%\s]*(fields\b:?\s*)?")  # as in server logs


@dataclass(frozen=True)
class Start:
    columns: list[str]
    has_header: bool
    data: list[Row]  # the sample from the first row under the header
    left_out: list[str]  # titles and comments above

    @property
    def sample(self) -> list[list[str]]:
        return [list(row.fields) for row in self.data if not row.problem and _filled(row)]

    def describe(self) -> str:
        lines = counted(len(self.left_out), "title or comment line")
        above = f", {lines} above it" if self.left_out else ""
        return f"{'with a' if self.has_header else 'no'} header{above}"


def find_start(rows: list[Row]) -> Start | None:
    """None if there are no rows of data."""
    rows = [row for row in rows if _filled(row)]
    body = [row for row in rows if row.problem != Skip.COMMENT]
    if not body:
        return None
    full = [row for row in body if _filled(row) >= 3] or body
    width = Counter(len(row.fields) for row in reversed(full)).most_common(1)[0][0]
    header = named_header(rows, width) or _unnamed_header(full, width)
    first_line = header.line + 1 if header else _first_data_line(body, full)
    data = [row for row in rows if row.line >= first_line]
    if all(row.problem == Skip.COMMENT for row in data):
        return None
    names = _header_cells(header) if header else [""] * width
    names = _fit_to_rows(names, [row for row in data if not row.problem])
    columns = [name or f"column {at}" for at, name in enumerate(names, 1)]
    above = [row for row in rows if row.line < first_line and row is not header]
    return Start(columns, bool(header), data, [" ".join(row.fields).strip() for row in above])


def _fit_to_rows(names: list[str], data: list[Row]) -> list[str]:
    """Every row may be longer than the header. R leaves its row numbers without a name."""
    filled = (max(at for at, cell in enumerate(row.fields, 1) if cell.strip()) for row in data)
    extra = min(filled, default=0) - len(names)
    if extra <= 0 or len({len(row.fields) for row in data}) > 1:
        return names
    firsts = [row.fields[0] for row in data]
    numbered = all(map(str.isdecimal, firsts)) and len({*firsts}) == len(firsts) > 2
    return ["", *names] if numbered and extra == 1 else [*names, *[""] * extra]


def named_header(rows: list[Row], width: int) -> Row | None:
    """The first row that names the usual columns. Edge lists often put it in a comment."""
    timed = 0
    for row in rows[:_HEADER_WITHIN]:
        cells = _header_cells(row)
        roles, is_comment = count_roles(cells), row.problem == Skip.COMMENT
        if roles == 1 and any(are_twins(*two) for two in pairwise(cells[:100])):
            roles = 2  # time, user_a, user_b
        if _filled(row) < 3 or (is_comment and len(cells) != width):
            continue
        if any(map(looks_like_date if roles == 3 else looks_like_time, cells)):
            timed += len(cells) == width and not is_comment
            if timed > 3:
                break
        elif roles >= (3 if timed else 2):
            return row
    return None


def _unnamed_header(full: list[Row], width: int) -> Row | None:
    """A row of words just above the first row with a time, unless the words recur as data."""
    timed = _time_columns(full)
    if not timed:
        return None
    first = next(at for at, row in enumerate(full) if _has_time(row, timed))
    if first == 0:
        return None
    above = full[first - 1]
    values = {cell.strip() for row in full[first:] for cell in row.fields} - {""}
    is_data = any(cell in values for cell in _header_cells(above))
    return None if is_data or len(above.fields) < width - 1 else above


def _first_data_line(body: list[Row], full: list[Row]) -> int:
    """Without a header: the first row with a time, or with a name that the table has too."""
    timed = _time_columns(full)
    first = next((row for row in full if _has_time(row, timed)), full[0])
    values = {cell.strip() for row in full if row.line >= first.line for cell in row.fields} - {""}
    for row in body:
        same_shape = len(row.fields) == len(first.fields) and _filled(row) >= 2
        if row is first or (same_shape and values & {*map(str.strip, row.fields)}):
            return row.line
    return first.line


def _time_columns(rows: list[Row]) -> list[int]:
    late = rows[len(rows) // 2 :]
    columns = [[_cell(row, at) for row in late] for at in range(min(len(late[-1].fields), 100))]
    return [at for at, values in enumerate(columns) if mostly(looks_like_time, values)]


def _has_time(row: Row, timed: list[int]) -> bool:
    return 2 * sum(looks_like_time(_cell(row, at)) for at in timed) > len(timed) / 2


def _cell(row: Row, at: int) -> str:
    return row.fields[at].strip() if at < len(row.fields) else ""


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row.fields)


def _header_cells(row: Row) -> list[str]:
    cells = [cell.strip() for cell in row.fields]
    if row.problem == Skip.COMMENT:
        cells[0] = _COMMENT_OPENING.sub("", cells[0])
        return cells if cells[0] else cells[1:]
    return cells
