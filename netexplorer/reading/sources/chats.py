"""What the readers of chats share. An export's JSON may hold any kind of value in any place."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.jsonstream import (
    JsonStream,
    require_document_size,
    whole_characters,
)
from netexplorer.reading.formats.text import open_unchecked
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.posts import Post

Record = dict[str, Any]
ASSISTANT = "Meta AI"  # it joins in where it is called, and would make a group of any chat


@contextmanager
def open_json(file: File) -> Iterator[JsonStream]:
    with open_unchecked(file) as stream:
        values = JsonStream(file, stream)
        yield values
        values.require_end()


def chat_messages(
    values: JsonStream, chat: Record, needs: set[str], keys: Iterable[str] | None = None
) -> Iterator[tuple[int, Record]]:
    """The numbered "messages" of the object that comes next. Its other entries go into `chat`.

    Messages are held in memory only if one of the entries in `needs` comes after them.
    """
    held = []
    for key in values.keys() if keys is None else keys:
        if key != "messages":
            chat[key] = values.value()
        elif needs <= chat.keys():
            yield from ((place, record(item)) for place, item in values.items())
        else:
            require_document_size(values.file)
            held = [(place, record(item)) for place, item in values.items()]
    yield from held


def record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def text(value: Any) -> str:
    return whole_characters(value) if isinstance(value, str) else ""


def utc_time(number: Any, per_second: int = 1) -> str:
    """Unix time in ISO form, since exports read together differ in their units."""
    try:
        return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(float(text(number)) / per_second))
    except (ValueError, OverflowError, OSError):
        return ""


class Copies:
    """Finds the messages that an earlier file had too. For one pass over the files.

    The same words may be sent twice in a minute, so each earlier message has one copy at most.
    """

    def __init__(self, files: list[File]) -> None:
        self._is_needed = len(files) > 1
        self._earlier: dict[str, int] = {}
        self._current = Counter[str]()

    def next_file(self) -> None:
        for key, count in self._current.items():
            self._earlier[key] = max(count, self._earlier.get(key, 0))
        self._current.clear()

    def marked(self, post: Post, *identity: str) -> Post:
        if post.skip or not self._is_needed:
            return post
        key = "\0".join([post.author, *identity])
        self._current[key] += 1
        is_copy = self._current[key] <= self._earlier.get(key, 0)
        return post._replace(skip=Skip.DUPLICATE) if is_copy else post
