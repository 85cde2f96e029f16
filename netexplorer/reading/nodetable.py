"""Optional tables about the nodes: their labels and attributes, and their aliases."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile
from pathlib import Path
from typing import Any

import pandas as pd

from netexplorer.arrays import Texts
from netexplorer.errors import NetExplorerError
from netexplorer.people import NamesById, inherited
from netexplorer.reading.files.file import File, is_workbook
from netexplorer.reading.formats import jsonlog, parquet
from netexplorer.reading.formats.delimited import plain_rows
from netexplorer.reading.formats.text import open_text
from netexplorer.reading.formats.workbook import read_sheets, sheet_rows
from netexplorer.reading.log import MessageLog
from netexplorer.reading.options import Rows
from netexplorer.reading.values.addresses import node_name

_ALIAS_HEADERS = ("alias", "address", "email", "phone", "number", "variant", "old", "from", "name")
_PERSON_HEADERS = ("person", "canonical", "owner", "real name", "real_name", "new", "to")


@dataclass(frozen=True, eq=False)
class NodeTable:
    name: str
    labels: dict[str, str]
    attributes: pd.DataFrame  # text, indexed by node name

    def matches(self, nodes: Texts) -> int:
        return int(self.attributes.index.isin(nodes).sum())

    def rows(self, *columns: str) -> Rows:
        """As `ReadOptions.node_table` holds it: these attributes, or else all."""
        kept = self.attributes[list(columns)] if columns else self.attributes
        return (("id", *kept.columns), *kept.itertuples(name=None)) if len(kept.columns) else ()

    def after_merging(self, merged_names: NamesById) -> "NodeTable":
        """Where a person's own row says nothing, that of a name merged into theirs counts."""
        columns = {
            name: inherited(column.to_dict(), merged_names)
            for name, column in (self.attributes.items() if merged_names else ())
        }
        attributes = pd.DataFrame(columns, dtype="str").fillna("") if columns else self.attributes
        return NodeTable(self.name, inherited(self.labels, merged_names), attributes)


def read_node_table(source: Any) -> NodeTable:
    """The id is the column called so, or else the first. Ids are tidied like the log's names."""
    name, rows = _read(source)
    if len(rows) < 2 or len(rows[0]) < 2:
        raise NetExplorerError(
            f"{name} is not a node table. It needs a header, one column with the names used in the "
            "log, and at least one more, such as label or team."
        )
    header = [cell or f"column {at}" for at, cell in enumerate(rows[0], 1)]
    blank = dict.fromkeys(header, "")
    records = [blank | dict(zip(header, row, strict=False)) for row in rows[1:]]
    frame = pd.DataFrame(records, dtype="str")
    by_lower = {column.lower(): column for column in reversed(header)}
    frame.index = pd.Index(frame.pop(by_lower.get("id", header[0])).map(node_name), dtype="str")
    frame = frame[~frame.index.duplicated()]
    label = next((by_lower[key] for key in ("label", "name") if by_lower.get(key) in frame), None)
    labels = {node: text for node, text in frame.pop(label).items() if text} if label else {}
    return NodeTable(name, labels, frame)


def _read(source: Any) -> tuple[str, list[list[str]]]:
    with MessageLog(source) as opened, opened.explaining_errors():
        return opened.name, _rows(opened.files[0], opened.scratch) if opened.files else []


def read_aliases(source: Any) -> Rows:
    """A table of name and person. Without a header that says otherwise, the name comes first."""
    name, rows = _read(source)
    if not rows:
        raise NetExplorerError(
            f"{name} is not a table of aliases. It needs two columns: a name as the log has it, "
            "and the person whom it stands for."
        )
    header = [cell.casefold() for cell in rows[0]]
    alias, person = (
        next((header.index(word) for word in words if word in header), None)
        for words in (_ALIAS_HEADERS, _PERSON_HEADERS)
    )
    if person is None and alias is not None and "name" in header and header[alias] != "name":
        person = header.index("name")
    if alias is not None or person is not None:
        rows = rows[1:]
    alias = int(person == 0) if alias is None else alias
    person = int(alias == 0) if person is None else person
    filled = (row for row in rows if len(row) > max(alias, person) and row[alias] and row[person])
    return tuple((row[alias], row[person]) for row in filled)


def with_tables(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with their tables read. ReadOptions itself opens no file."""
    read = dict(options)
    if isinstance(aliases := options.get("aliases"), Mapping):
        read["aliases"] = tuple((str(name), str(person)) for name, person in aliases.items())
    elif not isinstance(aliases, list | tuple | None):
        read["aliases"] = read_aliases(aliases)
    if not isinstance(options.get("node_table"), list | tuple | None):
        read["node_table"] = read_node_table(options["node_table"]).rows()
    return read


def _rows(file: File, scratch: Path) -> list[list[str]]:
    """From the header on: the first row with two cells."""
    rows = [[cell.strip() for cell in row] for row in _cells(file, scratch) if any(row)]
    return list(dropwhile(lambda row: sum(map(bool, row)) < 2, rows))


def _cells(file: File, scratch: Path) -> Iterable[Sequence[str]]:
    if is_workbook(file):
        filled = [sheet for sheet in read_sheets(file).values() if sheet.start]
        return (row.fields for sheet in filled[:1] for row in sheet_rows(sheet))
    if file.head(4) == parquet.MAGIC:
        return parquet.plain_rows(file, scratch)
    text = open_text(file, None)
    if jsonlog.START.match(text.start()):
        table = jsonlog.open_table(text)
        return (
            [table.columns, *(row.fields for row in table.rows())] if table and table.rows else []
        )
    return [] if text.is_other_format() else (row.fields for row in plain_rows(text))
