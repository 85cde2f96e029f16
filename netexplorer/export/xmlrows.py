"""XML for many rows, made column by column. A tree of elements would take gigabytes."""

from collections.abc import Iterable, Iterator
from string import Formatter
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from netexplorer.arrays import Ints
from netexplorer.export.xmltext import xml_text

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
BATCH_ROWS = 4_000
# A parser would turn these blanks into spaces if they stood in an attribute as they are.
_ENTITIES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
_TEXT = pa.large_string()
_NOTHING = pa.scalar("", _TEXT)


def escaped(text: str) -> str:
    """Fit to stand between tags, or in double quotes."""
    return escape(xml_text(text), _ENTITIES)


def batches(table: pd.DataFrame) -> Iterator[pd.DataFrame]:
    return (table.iloc[at : at + BATCH_ROWS] for at in range(0, len(table), BATCH_ROWS))


def texts(values: pd.Series | np.ndarray) -> pa.Array:
    """Escaped, and null where a value is missing."""
    if values.dtype.kind in "biuf":
        text = pa.array(pd.Series(values)).cast(_TEXT)
        # Gephi reads numbers as Java does.
        return pc.replace_substring(text, "inf", "Infinity") if values.dtype.kind == "f" else text
    places, distinct = pd.factorize(values)
    spelled = pa.array([escaped(str(value)) for value in distinct], _TEXT)
    return spelled.take(pa.array(places, mask=places < 0))


def filled(template: str, **columns: pa.Array) -> pa.Array:
    """The template for each row, as by `str.format`. Null where one of the row's texts is."""
    parts = []
    for literal, name, *_ in Formatter().parse(template):
        parts.append(pa.scalar(literal, _TEXT))
        if name:
            parts.append(columns[name])
    return pc.binary_join_element_wise(*parts, _NOTHING)


def cells(table: pd.DataFrame, template: str, keys: Iterable[str]) -> pa.Array:
    """For each row, the template's `key` and `value` for each cell that has a value."""
    columns = [
        filled(template.replace("{key}", key), value=texts(column))
        for key, (_, column) in zip(keys, table.items(), strict=True)
    ]
    return pc.binary_join_element_wise(*columns, _NOTHING, null_handling="replace")


def gathered(lines: pa.Array, row_of_line: Ints, rows: int) -> pa.Array:
    """Each row's lines as one text. `row_of_line` ascends."""
    bounds = np.searchsorted(row_of_line, np.arange(rows + 1))
    return pc.binary_join(pa.LargeListArray.from_arrays(bounds, lines), _NOTHING)


def encoded(rows: pa.Array) -> bytes:
    return b"".join(rows.cast(pa.large_binary()).to_pylist())
