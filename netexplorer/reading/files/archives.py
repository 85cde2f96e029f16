"""Compressed files and archives, as a flat list of plain files."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from netexplorer.errors import NetExplorerError
from netexplorer.reading import limits
from netexplorer.reading.files.file import File, copy_stream, is_workbook_zip
from netexplorer.reading.files.folders import Folder
from netexplorer.reading.files.names import is_hidden, is_no_data, starts_like_project
from netexplorer.reading.report import shorten

_DECOMPRESSORS: dict[re.Pattern[bytes], Callable[[Path], Any]] = {
    re.compile(rb"\x1f\x8b"): gzip.open,
    re.compile(rb"BZh[1-9]1AY&SY"): bz2.open,
    re.compile(rb"\xfd7zXZ\x00"): lzma.open,
}
_DAMAGED = (
    zipfile.BadZipFile, gzip.BadGzipFile, tarfile.TarError, zlib.error, lzma.LZMAError, EOFError,
    RuntimeError, ValueError,
)  # fmt: skip
_NAME_IS_UTF8 = 0x800


def unpacked_limit(size: int) -> int:
    grown = max(limits.MAX_UNPACK_RATIO * size, limits.UNPACK_ALLOWANCE_BYTES)
    return min(grown, limits.MAX_UNPACKED_BYTES)


def _path_in_zip(member: zipfile.ZipInfo) -> str:
    """Slack and macOS write UTF-8 without saying so, and some Windows programs backslashes."""
    name = member.filename
    if not member.flag_bits & _NAME_IS_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


class Unpacker:
    """Opens the archives of one file or folder, nested ones too, within one budget of bytes."""

    def __init__(self, original: File | Folder, scratch: Path) -> None:
        self._original, self._scratch = original, scratch
        self._limit = unpacked_limit(original.size)
        self._spent = self._members = 0
        self.left_out = [*original.left_out] if isinstance(original, Folder) else []

    def files(self) -> list[File]:
        outer = self._original.files if isinstance(self._original, Folder) else [self._original]
        return [inner for file in outer for inner in self._files_in(file, 0)]

    def _files_in(self, file: File, depth: int) -> list[File]:
        """A member keeps its fault for later: it does not matter if it was sent in a chat."""
        try:
            return list(self._unpack(file, depth))
        except NetExplorerError as error:
            fault = error
        except _DAMAGED as error:
            fault = NetExplorerError(
                f"{file.name} is damaged, incomplete or protected by a password "
                f"({shorten(str(error))}). Download it again, or unpack it yourself."
            )
        if not file.is_member:
            raise fault
        return [replace(file, fault=fault)]

    def _unpack(self, file: File, depth: int) -> Iterator[File]:
        if depth > limits.MAX_ARCHIVE_DEPTH:
            raise NetExplorerError(
                f"{self._original.name} holds archives more than {limits.MAX_ARCHIVE_DEPTH} deep. "
                "Unpack it yourself."
            )
        head = file.head(262)
        if starts_like_project(head):
            raise NetExplorerError(
                f"{file.name} is a netexplorer project, which cannot be read in this way. "
                "Open the project's own file, with a name that ends in .netexplorer."
            )
        opener = next((o for magic, o in _DECOMPRESSORS.items() if magic.match(head)), None)
        if opener:
            with opener(file.path) as stream:
                inner = copy_stream(file.name, stream, self._scratch, self._spend)
            yield from self._unpack(replace(inner, is_member=file.is_member), depth + 1)
        elif head.startswith((b"PK\x03\x04", b"PK\x05\x06")) and not is_workbook_zip(file):
            for member in self._zip_members(file):
                yield from self._files_in(member, depth + 1)
        elif head[257:] == b"ustar" and b"\0" in head:
            for member in self._tar_members(file):
                yield from self._files_in(member, depth + 1)
        else:
            yield file

    def _zip_members(self, file: File) -> Iterator[File]:
        with zipfile.ZipFile(file.path) as archive:
            members = sorted(archive.infolist(), key=lambda member: member.filename)
            self._count(len(members))
            # zipfile never reads past the declared sizes, so they can be charged up front.
            self._spend(sum(member.file_size for member in members))
            for member in members:
                name = _path_in_zip(member)
                if not name.endswith("/") and self._may_be_data(name):
                    with archive.open(member) as stream:
                        yield self._copy(file, name, stream)

    def _tar_members(self, file: File) -> Iterator[File]:
        with tarfile.open(file.path, "r:") as archive:
            for member in archive:
                self._count(1)
                if member.isfile() and self._may_be_data(member.name):
                    self._spend(member.size)
                    yield self._copy(file, member.name, archive.extractfile(member))

    def _may_be_data(self, name: str) -> bool:
        if is_hidden(name):
            return False
        if is_no_data(name):
            self.left_out.append(name)
            return False
        return True

    def _copy(self, archive: File, name: str, stream: Any) -> File:
        return replace(copy_stream(f"{archive.name}/{name}", stream, self._scratch), is_member=True)

    def _count(self, members: int) -> None:
        if self._members + members > limits.MAX_ARCHIVE_MEMBERS:
            raise NetExplorerError(
                f"{self._original.name} holds more than {limits.MAX_ARCHIVE_MEMBERS:,} files. "
                "Unpack it yourself, and give the folder."
            )
        self._members += members

    def _spend(self, size: int) -> None:
        if self._spent + size > self._limit:
            raise NetExplorerError(
                f"{self._original.name} unpacks to more than {self._limit / 1e6:,.0f} MB, the "
                "limit for an archive of its size. If it really is a log, unpack it yourself."
            )
        self._spent += size
