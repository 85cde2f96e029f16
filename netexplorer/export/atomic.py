"""Writing a file whole, or not at all."""

import errno
import os
import shutil
import uuid
from pathlib import Path

from netexplorer.errors import NetExplorerError


def write_whole(path: Path, content: bytes) -> None:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise NetExplorerError(
            f"{path} could not be written: {error.strerror}. Check that its folder exists and has "
            "room, and that no other program has it open."
        ) from None


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):  # replacing would get round that
        raise PermissionError(errno.EACCES, "it is read-only")
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as stream:
            if path.exists():
                shutil.copymode(path, partial)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
