"""Tables as CSV that spreadsheets open rightly."""

import codecs

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

_FORMULA_START = r"^([=+\-@\t\r])"
_NEEDS_QUOTES = r'[",;\t\r\n]'


def to_csv(table: pd.DataFrame, raw_names: bool = False, mark_encoding: bool = True) -> bytes:
    """UTF-8. Text that a spreadsheet would run as a formula gets a leading ' unless `raw_names`.

    Excel needs a byte-order mark to read anything but ASCII, and some scripts trip on one, so it is
    written only where it is needed.
    """
    # Arrow formats numbers many times faster than pandas, but its own writer quotes all text.
    columns = [
        _as_text(column, raw_names)
        for column in pa.Table.from_pandas(table, preserve_index=False).columns
    ]
    lines = pc.binary_join_element_wise(*columns, ",", null_handling="replace").to_pylist()
    content = "\n".join([",".join(table.columns), *lines, ""]).encode()
    return codecs.BOM_UTF8 + content if mark_encoding and not content.isascii() else content


def _as_text(column: pa.ChunkedArray, raw_names: bool) -> pa.ChunkedArray:
    if pa.types.is_boolean(column.type):
        return pc.if_else(column, "True", "False")
    text = column.cast(pa.string())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        return text
    if not raw_names:
        text = pc.replace_substring_regex(text, _FORMULA_START, r"'\1")
    needs_quotes = pc.match_substring_regex(text, _NEEDS_QUOTES)
    if not pc.any(needs_quotes).as_py():
        return text
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return pc.if_else(needs_quotes, quoted, text)
