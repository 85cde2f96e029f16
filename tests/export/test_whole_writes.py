import errno
import os

import pytest

from netexplorer import NetExplorerError
from netexplorer.export.atomic import write_whole

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_bytes(b"earlier")
    return path


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("trouble", "raised"),
    [
        (OSError(errno.ENOSPC, "No space"), NetExplorerError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_things_as_they_were(earlier, monkeypatch, step, trouble, raised):
    def fail(*arguments):
        raise trouble

    monkeypatch.setattr(os, step, fail)
    for path in (earlier, earlier.with_name("new.csv")):
        with pytest.raises(raised):
            write_whole(path, b"later")
    assert list(earlier.parent.iterdir()) == [earlier]
    assert earlier.read_bytes() == b"earlier"


def test_a_missing_folder_is_explained(tmp_path):
    with pytest.raises(NetExplorerError, match="its folder exists"):
        write_whole(tmp_path / "nowhere/edges.csv", b"later")


def test_a_read_only_file_is_not_replaced(earlier, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anything
    with pytest.raises(NetExplorerError, match="read-only"):
        write_whole(earlier, b"later")
    assert earlier.read_bytes() == b"earlier"


@posix_only
def test_a_private_file_stays_private_and_a_link_stays_a_link(earlier):
    earlier.chmod(0o600)
    link = earlier.with_name("link.csv")
    link.symlink_to(earlier)
    write_whole(link, b"later")
    assert link.is_symlink() and earlier.read_bytes() == b"later"
    assert earlier.stat().st_mode & 0o777 == 0o600


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(pipe, b"later")
        assert reader.read() == b"later" and pipe.is_fifo()
