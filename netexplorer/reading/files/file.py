"""Paths and file objects, as plain files on disk."""

import hashlib
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from netexplorer.errors import NetExplorerError
from netexplorer.passwords import is_address
from netexplorer.reading.report import shorten

_BLOCK = 1 << 20
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class File:
    name: str  # for messages only, never part of a path
    path: Path
    is_member: bool = False  # of an archive or a folder
    fault: NetExplorerError | None = field(default=None, compare=False)  # why it was not unpacked

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", shorten(self.name, 255))

    @property
    def size(self) -> int:
        return self.path.stat().st_size

    @property
    def folder(self) -> str:
        """The archive or folder that it lies in, with the path inside; empty for a lone file."""
        return self.name.rpartition("/")[0]

    def head(self, size: int) -> bytes:
        with self.path.open("rb", buffering=0) as stream:
            return stream.read(size)

    def tail(self, size: int) -> bytes:
        with self.path.open("rb") as stream:
            stream.seek(max(self.size - size, 0))
            return stream.read()

    def blocks(self) -> Iterator[bytes]:
        with self.path.open("rb") as stream:
            while block := stream.read(_BLOCK):
                yield block

    def sha256(self) -> str:
        digest = hashlib.sha256()
        for block in self.blocks():
            digest.update(block)
        return digest.hexdigest()


def new_path(folder: Path) -> Path:
    descriptor, name = tempfile.mkstemp(dir=folder)
    os.close(descriptor)
    return Path(name)


def as_file(source: Any, scratch: Path) -> File:
    """A file on disk is read in place; a stream is copied to the scratch folder."""
    if hasattr(source, "read"):
        if getattr(source, "closed", False):
            raise NetExplorerError("The file object is closed. Open it again, or give its path.")
        return copy_stream(Path(str(getattr(source, "name", "data"))).name, source, scratch)
    if not isinstance(source, str | os.PathLike):
        raise NetExplorerError(
            f"A {type(source).__name__} cannot be read. Give a path, a file object or a DataFrame."
        )
    path = as_path(source)
    if not path.exists() and is_address(str(source)):
        raise NetExplorerError(
            "An address was given in the place of a file. Download the file first. For a database "
            "use --database URL --table NAME, or in Python ibis.connect(URL).table(NAME)."
        )
    if source == "" or not path.exists():
        raise NetExplorerError(
            f"There is no file {source or repr(source)}. Check its name and folder."
        )
    if path.is_file():
        return on_disk(path.name, path.resolve().as_posix(), scratch)
    with path.open("rb") as pipe:
        return copy_stream(path.name, pipe, scratch)


def as_path(source: str | os.PathLike[str]) -> Path:
    return Path(os.path.expanduser(source))  # noqa: PTH111 (Path's own fails on ~$a.xlsx)


def on_disk(name: str, full_path: str, scratch: Path, is_member: bool = False) -> File:
    path = Path(full_path)
    # DuckDB takes only paths that are valid text, and sees a backslash as a folder.
    if not full_path.isprintable() or "\\" in path.as_posix():
        with path.open("rb") as stream:
            path = copy_stream(name, stream, scratch).path
    return File(name, path, is_member)


def copy_stream(
    name: str, stream: IO[Any], scratch: Path, spend: Callable[[int], Any] = int
) -> File:
    path = new_path(scratch)
    with path.open("wb") as copy:
        while block := stream.read(_BLOCK):
            spend(len(block))
            copy.write(block.encode(errors="replace") if isinstance(block, str) else block)
    return File(name, path)


def is_workbook_zip(file: File) -> bool:
    if not file.head(4).startswith(b"PK\x03\x04"):
        return False
    with zipfile.ZipFile(file.path) as archive:
        return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & {*archive.namelist()})


def is_workbook(file: File) -> bool:
    return file.head(4) == _OLD_EXCEL or is_workbook_zip(file)
