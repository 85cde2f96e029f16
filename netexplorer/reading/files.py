"""Paths, file objects and archives, as a flat list of plain files on disk."""

import bz2
import gzip
import hashlib
import lzma
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits

_BLOCK = 1 << 20
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_DECOMPRESSORS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_NOT_DATA = re.compile(r"(?i)^(readme|licen[cs]e|thumbs\.db)|\.(md|pdf|png|jpe?g|docx?|html?)$")
_DAMAGED = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, lzma.LZMAError, EOFError)


@dataclass(frozen=True)
class File:
    name: str  # for messages only, never part of a path
    path: Path

    def head(self, size: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(size)

    def blocks(self) -> Iterator[bytes]:
        with self.path.open("rb") as stream:
            while block := stream.read(_BLOCK):
                yield block

    def sha256(self) -> str:
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


def new_path(folder: Path) -> Path:
    descriptor, name = tempfile.mkstemp(dir=folder)
    os.close(descriptor)
    return Path(name)


def as_file(source: Any, scratch: Path) -> File:
    """A file on disk is read in place; a stream is copied to the scratch folder."""
    if hasattr(source, "read"):
        return _copy(Path(str(getattr(source, "name", "data"))).name, source, scratch)
    if not isinstance(source, str | os.PathLike):
        raise NetExplorerError(
            f"A {type(source).__name__} cannot be read. Give a path, a file object or a DataFrame."
        )
    path = Path(source).expanduser()
    if path.is_dir():
        raise NetExplorerError(f"{path} is a folder. Name the files in it, or zip it.")
    if not path.exists():
        raise NetExplorerError(f"There is no file {path}. Check its name and folder.")
    if path.is_file():
        return File(path.name, path.resolve())
    with path.open("rb") as pipe:
        return _copy(path.name, pipe, scratch)


def _copy(name: str, stream: IO[Any], scratch: Path, spend: Callable[[int], Any] = int) -> File:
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


class Unpacker:
    """Opens one file's archives, nested ones too, within one budget of bytes."""

    def __init__(self, file: File, scratch: Path) -> None:
        self._file, self._scratch = file, scratch
        grown = limits.MAX_UNPACK_RATIO * file.path.stat().st_size
        self._limit = min(max(grown, limits.UNPACK_ALLOWANCE_BYTES), limits.MAX_UNPACKED_BYTES)
        self._spent = 0
        self.left_out: list[str] = []

    def files(self) -> list[File]:
        try:
            return list(self._unpack(self._file, 0))
        except NetExplorerError:
            raise
        except (*_DAMAGED, NotImplementedError, RuntimeError, ValueError) as error:
            raise NetExplorerError(
                f"{self._file.name} is damaged, incomplete or protected by a password ({error}). "
                "Download it again, or unpack it yourself."
            ) from None

    def _unpack(self, file: File, depth: int) -> Iterator[File]:
        if depth > limits.MAX_ARCHIVE_DEPTH:
            raise NetExplorerError(
                f"{self._file.name} holds archives more than {limits.MAX_ARCHIVE_DEPTH} deep. "
                "Unpack it yourself."
            )
        head = file.head(6)
        opener = next((o for magic, o in _DECOMPRESSORS.items() if head.startswith(magic)), None)
        if opener:
            with opener(file.path) as stream:
                inner = _copy(file.name, stream, self._scratch, self._spend)
            yield from self._unpack(inner, depth + 1)
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not is_workbook_zip(file):
            for member in self._members(file):
                yield from self._unpack(member, depth + 1)
        else:
            yield file

    def _members(self, file: File) -> Iterator[File]:
        with zipfile.ZipFile(file.path) as archive:
            members = sorted(archive.infolist(), key=lambda member: member.filename)
            if len(members) > limits.MAX_ARCHIVE_MEMBERS:
                raise NetExplorerError(
                    f"{file.name} holds more than {limits.MAX_ARCHIVE_MEMBERS:,} files. "
                    "Join them into fewer."
                )
            # zipfile never reads past the declared sizes, so they can be charged up front.
            self._spend(sum(member.file_size for member in members))
            for member in members:
                base = PurePosixPath(member.filename).name
                if member.is_dir() or base.startswith(".") or "__MACOSX" in member.filename:
                    continue
                if _NOT_DATA.search(base):
                    self.left_out.append(member.filename)
                    continue
                with archive.open(member) as stream:
                    yield _copy(f"{file.name}/{member.filename}", stream, self._scratch)

    def _spend(self, size: int) -> None:
        self._spent += size
        if self._spent > self._limit:
            raise NetExplorerError(
                f"{self._file.name} unpacks to more than {self._limit / 1e6:,.0f} MB, the limit "
                "for an archive of its size. If it really is a log, unpack it yourself."
            )
