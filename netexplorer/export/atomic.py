"""Writing a file whole or not at all, and one writer at a time.

A writer's hidden files lie beside the target. The system frees its lock however it ends, so the
next writer in that folder can tell what a killed one has left.
"""

import errno
import hashlib
import os
import re
import shutil
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from netexplorer.errors import NetExplorerError

PATIENCE = 600  # seconds
_HIDDEN = re.compile(r"\.([0-9a-f]{32})\.(partial|netexplorer-lock)")
_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


# A large file comes in pieces, so that it is never in memory at once.
Content = bytes | Iterable[bytes]


def pieces_of(content: Content) -> Iterable[bytes]:
    return [content] if isinstance(content, bytes) else content


def write_whole(path: Path, content: Content) -> None:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            with path.open("wb") as stream:
                stream.writelines(pieces_of(content))
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _unwritable(path, error) from None


@contextmanager
def sole_writer(path: Path, on_waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
    """For reading a file and then replacing it. Whoever comes second waits."""
    real = Path(os.path.realpath(path))
    token = hashlib.sha256(os.fsencode(real.name.casefold())).hexdigest()[:32]
    with ExitStack() as held:
        try:
            try:
                held.enter_context(_locked(real.parent, token, 0))
            except TimeoutError:
                on_waiting()
                held.enter_context(_locked(real.parent, token, PATIENCE))
        except TimeoutError:
            raise NetExplorerError(
                f"Another run is still saving {path}. Let it finish, and try again."
            ) from None
        except OSError as error:
            raise _unwritable(path, error) from None
        yield


def _replace(path: Path, content: Content) -> None:
    if path.exists() and not os.access(path, os.W_OK):  # replacing would get round that
        raise PermissionError(errno.EACCES, "it is read-only")
    _remove_leftovers(path.parent)
    token = uuid.uuid4().hex
    partial = path.with_name(f".{token}.partial")
    with _locked(path.parent, token, PATIENCE):
        try:
            with partial.open("xb") as stream:
                if path.exists():
                    shutil.copymode(path, partial)
                stream.writelines(pieces_of(content))
                stream.flush()
                os.fsync(stream.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


def _remove_leftovers(folder: Path) -> None:
    with suppress(OSError):
        names = (_HIDDEN.fullmatch(path.name) for path in folder.iterdir())
        for token in {name[1] for name in names if name}:
            with suppress(OSError), _locked(folder, token, 0) as is_locked:
                if is_locked:
                    (folder / f".{token}.partial").unlink()


@contextmanager
def _locked(folder: Path, token: str, seconds: float) -> Iterator[bool]:
    """Gives False on a file system without locks. Raises TimeoutError if another holds it."""
    from filelock import FileLock  # slow to import, and most runs write no file

    folder.stat()  # filelock would create a missing folder
    path = folder / f".{token}.netexplorer-lock"
    lock = FileLock(path, mode=0o666, fallback_to_soft=False)  # colleagues may share the folder
    try:
        lock.acquire(seconds)
    except OSError as error:
        if error.errno not in _NO_LOCKS:
            raise
    try:
        yield lock.is_locked
    finally:
        # Before letting go, so that a waiter sees that its file is gone, and makes a new one.
        with suppress(OSError):
            path.unlink()
        lock.release()


def _unwritable(path: Path, error: OSError) -> NetExplorerError:
    return NetExplorerError(
        f"{path} could not be written: {error.strerror}. Check that its folder exists and has "
        "room, and that no other program has it open."
    )
