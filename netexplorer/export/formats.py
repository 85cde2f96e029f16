"""The formats in which a result is written, by the ending of the file's name."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from netexplorer.errors import NetExplorerError
from netexplorer.export.atomic import Content, pieces_of

if TYPE_CHECKING:
    from netexplorer.export.changes import ChangePublication
    from netexplorer.export.publication import Publication

# Besides CSV. Each has a function to_ENDING in this module of the package, which is slow to import.
FORMATS = {
    "xlsx": "workbook",
    "graphml": "graphml",
    "gexf": "gexf",
    "svg": "figure",
    "png": "figure",
    "html": "report",
}
CHANGE_FORMATS = {
    "xlsx": "changes_workbook",
    "svg": "figure",
    "png": "figure",
    "html": "report.changes",
}
# CSV under one of these names would not open.
_NOT_WRITTEN = ("gml", "gz", "htm", "json", "ods", "parquet", "pdf", "tsv", "xls", "zip")


def endings(formats: dict[str, str]) -> str:
    return ", ".join(f".{ending}" for ending in formats)


def output_format(output: Path) -> str:
    """A key of FORMATS, or "csv"."""
    ending = output.suffix.lower()[1:]
    if ending in _NOT_WRITTEN:
        raise NetExplorerError(
            f"Files ending in .{ending} are not written. Name one that ends in .csv, or in one of "
            f"{endings(FORMATS)}."
        )
    return ending if ending in FORMATS else "csv"


def changes_format(output: Path) -> str:
    """A key of CHANGE_FORMATS, or "csv"."""
    ending = output.suffix.lower()[1:]
    if ending in {*FORMATS, *_NOT_WRITTEN} - CHANGE_FORMATS.keys():
        raise NetExplorerError(
            f"Changes are not written as .{ending}. Name a file that ends in .csv, or in one of "
            f"{endings(CHANGE_FORMATS)}."
        )
    return output_format(output)


def as_content(published: Publication, ending: str) -> Content:
    return _written(published, FORMATS[ending], ending)


def as_file(published: Publication, ending: str) -> bytes:
    return b"".join(pieces_of(as_content(published, ending)))


def changes_as_file(published: ChangePublication, ending: str) -> bytes:
    return b"".join(pieces_of(_written(published, CHANGE_FORMATS[ending], ending)))


def _written(published: object, module: str, ending: str) -> Content:
    return getattr(import_module(f"{__package__}.{module}"), f"to_{ending}")(published)
