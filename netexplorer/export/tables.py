"""Tables as CSV that spreadsheets open rightly."""

import codecs

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

# Some East Asian spreadsheets take the full-width signs too. A plain negative number is harmless.
_FORMULA = r"^(?:[=+@\t\r\n＝＋－＠]|-[0-9]*[^0-9]|-$)"
# Spreadsheets can be set to split at semicolons and tabs as well.
_NEEDS_QUOTES = r'[",;\t\r\n]'
_BATCH_ROWS = 100_000


def to_csv(table: pd.DataFrame, raw_names: bool = False, mark_encoding: bool = True) -> bytes:
    """UTF-8. Text that a spreadsheet would run as a formula gets a leading ' unless `raw_names`.

    Excel needs a byte-order mark to read anything but ASCII, and some scripts trip on one, so it is
    written only where it is needed.
    """
    header = pd.DataFrame([table.columns], dtype="str")
    batches = (table.iloc[at : at + _BATCH_ROWS] for at in range(0, len(table), _BATCH_ROWS))
    parts = [_lines(batch, raw_names) for batch in (header, *batches)]
    needs_mark = mark_encoding and not all(part.isascii() for part in parts)
    return b"".join([codecs.BOM_UTF8 if needs_mark else b"", *parts])


def has_formulas(names: pd.DataFrame) -> bool:
    """Whether `to_csv` would guard any of these texts."""
    return any(names[column].str.contains(_FORMULA).any() for column in names)


def _lines(rows: pd.DataFrame, raw_names: bool) -> bytes:
    # Arrow formats numbers many times faster than pandas, but its own writer quotes all text.
    columns = [_as_text(column, raw_names) for _, column in rows.items()]
    lines = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
    return "\n".join([*lines.to_pylist(), ""]).encode()


def _as_text(column: pd.Series, raw_names: bool) -> pa.Array:
    values = pa.array(column.astype("str") if column.dtype == object else column)
    if pa.types.is_boolean(values.type):
        return pc.if_else(values, "True", "False")
    text = values.cast(pa.string())
    if pa.types.is_integer(values.type) or pa.types.is_floating(values.type):
        return text
    if not raw_names:
        text = pc.replace_substring_regex(text, _FORMULA, r"'\0")
    needs_quotes = pc.match_substring_regex(text, _NEEDS_QUOTES)
    if not pc.any(needs_quotes).as_py():
        return text
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return pc.if_else(needs_quotes, quoted, text)
