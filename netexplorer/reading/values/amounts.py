"""One amount as people write it. SQL reads its digits, and Python the few ways to frame them.

The *frame* of -€1,200.50 is -€#. A log has millions of amounts, but only a handful of frames.
"""

import re
import unicodedata
from typing import NamedTuple

from netexplorer.reading.values.units import CODES, SHARED_SIGNS, unit_name

_DIGITS = "\x1d"  # stands for the digits in a frame
_BESIDE = "\x1e"  # after it comes the cell of the currency column
_CLOCK = r"\s*(\d+ days?,? )?\d+:[0-5]\d:[0-5]\d(\.\d+)?\s*"
_IN_PARTS = r"\s*(\d+ ?h[a-z]* ?)?(\d+ ?m[a-z]* ?)?(\d+ ?s[a-z]*)?\s*"  # as in 5m 3s
_GAP = r"[ ''’`\x{a0}\x{2009}\x{202f}]"
_NUMBER = rf"[.,]?\d(?:[\d.,]|{_GAP}\d)*(?:[eE][+-]?\d+)?"
# In 12,- the dash stands for no cents and is no minus; in Rs.500 the point is no decimal mark.
_FALSE_MARKS = r"(\d)[.,][-–—]+|(\pL)\."
_LONGEST_FRAME, _LONGEST_UNIT = 40, 70
_MINUS = str.maketrans("−–—‒‐‑△▲", "--------")
_NOTHING = {"", "-", "--", ".", "..", "na", "n/a", "#n/a", "nan", "null", "none", "nil", r"\n"}
_INFINITE = {"∞", "-∞", "+∞"}
_FRAME = re.compile(rf"(?P<before>[^{_DIGITS}]*){_DIGITS}(?P<after>[^{_DIGITS}]*)")


def with_amounts(rows: str, cell: str, unit: str | None, is_typed: bool) -> str:
    """SQL that adds to the rows amount_with_point, amount_with_comma and amount_frame.

    `unit` is the column of currencies, if any. In a column that `is_typed` as numbers, 1.234 has
    only one reading. Plain numbers meet no slow pattern.
    """
    tidied = rf"""SELECT *, try_cast({cell} AS DOUBLE) AS plain,
        contains({cell}, ':') AND regexp_full_match({cell}, '{_CLOCK}') AS is_clock,
        CASE WHEN plain IS NULL THEN regexp_matches({cell}, '[hm][a-z]* ?\d')
            AND regexp_full_match({cell}, '{_IN_PARTS}') END AS is_in_parts,
        CASE WHEN plain IS NOT NULL THEN NULL WHEN regexp_matches({cell}, '{_FALSE_MARKS}')
            THEN regexp_replace({cell}, '{_FALSE_MARKS}', '\1\2', 'g') ELSE {cell} END AS tidy
        FROM ({rows})"""
    cut = f"SELECT *, regexp_extract(tidy, '{_NUMBER}') AS digits FROM ({tidied})"
    plain_with_comma = rf"""CASE WHEN NOT contains({cell}, '.') THEN plain
        WHEN regexp_full_match({cell}, '\s*[+-]?[1-9]\d?\d?\.\d{{3}}\s*')
        THEN try_cast(replace({cell}, '.', '') AS DOUBLE) END"""
    frame = f"""CASE WHEN isnan(plain) THEN '' WHEN plain IS NOT NULL THEN '{_DIGITS}'
        WHEN is_clock THEN '{_DIGITS}minutes' WHEN is_in_parts THEN '{_DIGITS}seconds'
        ELSE left(trim(replace(tidy, digits, '{_DIGITS}')), {_LONGEST_FRAME}) END"""
    beside = f"left(trim(replace({unit}, '{_BESIDE}', '')), {_LONGEST_UNIT})" if unit else "''"
    return f"""SELECT *, concat({frame}, '{_BESIDE}', {beside}) AS amount_frame,
        {_reading(".", ",", "plain")} AS amount_with_point,
        {_reading(",", ".", "plain" if is_typed else plain_with_comma)} AS amount_with_comma
        FROM ({cut})"""


def _reading(decimal: str, thousands: str, of_plain: str) -> str:
    gap = f"(?:[{thousands}]|{_GAP})"
    # In India, the groups before the last have two digits.
    grouped = rf"[1-9]\d?\d?(?:{gap}\d{{3}})+|[1-9]\d?(?:{gap}\d\d)+{gap}\d{{3}}"
    number = rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?(?:[eE][+-]?\d+)?"
    bare = f"replace(replace(digits, '{thousands}', ''), ',', '.')"
    days, hours, minutes, seconds = map(
        _part, (r"(\d+) day", r"(\d+):", r":(\d+):", r":\d+:([\d.]+)")
    )
    h, m, s = (_part(rf"(\d+) ?{letter}") for letter in "hms")
    return f"""CASE WHEN plain IS NOT NULL THEN {of_plain}
        WHEN is_clock THEN 1440 * {days} + 60 * {hours} + {minutes} + {seconds} / 60
        WHEN is_in_parts THEN 3600 * {h} + 60 * {m} + {s}
        WHEN regexp_full_match(digits, '{number}') THEN coalesce(try_cast({bare} AS DOUBLE),
            try_cast(regexp_replace({bare}, '{_GAP}', '', 'g') AS DOUBLE)) END"""


def _part(pattern: str) -> str:
    return f"coalesce(try_cast(regexp_extract(tidy, '{pattern}', 1) AS DOUBLE), 0)"


class Frame(NamedTuple):
    factor: float  # 1 or -1; NaN if the cell cannot be read
    unit: str = ""
    value: float | None = None  # of a cell without digits


_UNREADABLE = Frame(float("nan"))


def read_frame(text: str) -> Frame:
    frame, _, beside = text.rpartition(_BESIDE)
    read = _read_own(unicodedata.normalize("NFKC", frame).translate(_MINUS))
    # The column knows which dollar a $ is. A cell that names its currency knows best.
    if beside and read.unit in ("", *SHARED_SIGNS):
        return read._replace(unit=unit_name(beside) or beside)
    return read


def _read_own(frame: str) -> Frame:
    # Spaces go, and so do the invisible marks around text that runs from right to left.
    frame = "".join(c for c in frame if c == _DIGITS or (c.isprintable() and c != " "))
    if not (parts := _FRAME.fullmatch(frame)):
        return _without_digits(frame)
    before, after = parts["before"].removeprefix("'"), parts["after"]
    if before.startswith('="') and after.endswith('"'):  # so that a spreadsheet keeps it as text
        before, after = before[2:], after[:-1]
    negations = 0
    if before.count("(") == after.count(")") == 1:
        before, after, negations = before.replace("(", ""), after.replace(")", ""), 1
    if (side := after[-2:].upper()) in ("DR", "CR") and not unit_name(after):
        after, negations = after[:-2], negations + (side == "DR")
    after = after.removeprefix("/-")  # as in Rs 500/-
    negations += (before + after).count("-")
    names = {unit_name(mark) for each in (before, after) if (mark := each.strip("+-"))}
    if len(names) == 2 and len(names & CODES) == 1 and names & SHARED_SIGNS:  # $5 CAD
        names &= CODES
    if None in names or len(names) > 1 or negations > 1:
        return _UNREADABLE
    return Frame(-1.0 if negations else 1.0, next(iter(names), None) or "")


def _without_digits(text: str) -> Frame:
    if text in _INFINITE:
        return Frame(1.0, value=float("inf"))
    # Accountants write nothing as a dash beside the currency's sign.
    if text.lower() in _NOTHING or ("-" in text and unit_name(text.strip("-"))):
        return Frame(1.0, value=0.0)
    return _UNREADABLE
