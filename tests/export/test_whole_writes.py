import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from netexplorer import NetExplorerError
from netexplorer.export.atomic import sole_writer, write_whole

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


@pytest.mark.slow
def test_the_next_write_removes_what_a_killed_one_left(earlier):
    dying = (
        "import os, sys, pathlib; from netexplorer.export.atomic import *\n"
        "os.fsync = lambda _: os._exit(9); path = pathlib.Path(sys.argv[1])\n"
        "with sole_writer(path): write_whole(path, b'half')"
    )
    assert subprocess.run([sys.executable, "-c", dying, earlier]).returncode == 9
    assert len(list(earlier.parent.glob(".*.partial"))) == 1
    (mine := earlier.with_name(".notes.partial")).write_text("mine")
    write_whole(earlier, b"later")
    assert set(earlier.parent.iterdir()) == {earlier, mine}


def test_a_write_that_is_under_way_is_no_leftover(earlier, monkeypatch):
    def write_another(descriptor):
        monkeypatch.undo()
        write_whole(earlier.with_name("other.csv"), b"other")

    monkeypatch.setattr(os, "fsync", write_another)
    write_whole(earlier, b"later")
    assert {path.read_bytes() for path in earlier.parent.iterdir()} == {b"later", b"other"}


def test_writers_take_turns_and_leave_nothing(earlier):
    def add_one(_):
        with sole_writer(earlier):
            write_whole(earlier, earlier.read_bytes() + b"!")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add_one, range(24)))
    assert earlier.read_bytes() == b"earlier" + b"!" * 24
    assert list(earlier.parent.iterdir()) == [earlier]


@posix_only
def test_a_file_system_without_locks_is_still_written_to(earlier, monkeypatch):
    def no_locks(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", no_locks)
    with sole_writer(earlier):
        write_whole(earlier, b"later")
    assert [path.read_bytes() for path in earlier.parent.iterdir()] == [b"later"]
