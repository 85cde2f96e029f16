"""Threads in JSON in which each reply lies inside the post that it answers, as on Reddit."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from netexplorer.reading.files.file import File
from netexplorer.reading.formats import jsonlog
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import Text, open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Copies, Record, listed, record, text
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.values.ids import message_id

# In lower case, without marks. Earlier keys are preferred.
_KEYS = {
    "author": """author username authorname user by poster postedby createdby creator owner
        commenter screenname sender from authordisplayname authorid userid
        commentinguser submitteruser""",
    "time": """createdutc createdat creationdate created createdtime timestamp datetime postedat
        publishedat published posted date time createdati indexedat""",
    "id": "id commentid answerid postid questionid uri shortid",
    "parent": "parentid parent parentcommentid replytoid inreplytoid replyto parentcomment",
    "indent": "indentlevel indent depth",
    "text": "body text selftext content comment message textdisplay title",
    "recipient": """to recipient recipients receiver target toid touser recipientid receiverid
        targetid""",
    "name": "username login handle screenname acct name displayname id userid",
}
_BELOW = "replies|children|comments|answers|responses|kids|subcomments|sub_comments|child_?comments"
_HOLDS_REPLIES = re.compile(rf"(?i)(?:{_BELOW})")
_SIGN = re.compile(rf'(?i)"(?:{_BELOW})"\s*:\s*(?:\[\s*)?\{{')
_WRAPPERS = ("post", "comment", "topLevelComment", "snippet")
_DEEPEST_WRAPPING = 3
_GONE = ("", "[deleted]", "[removed]", "None")
_POSTS_JUDGED = 2_000


class _Node(NamedTuple):
    fields: Record
    parent: "_Node | None"  # the post that it lies in
    thread: str


class _Outline:
    """A flat list of comments may show whom each answers only by how far it is indented."""

    def __init__(self) -> None:
        self._holder: _Node | None = None
        self._open: list[tuple[int, _Node]] = []

    def node(self, fields: Record, above: _Node | None) -> _Node:
        thread = above.thread if above else _thread_name(fields)
        indent = _cell(fields, "indent")
        if not indent.isdecimal() or _key(fields, "parent"):
            return _Node(fields, above, thread)
        if above is not self._holder:
            self._holder, self._open = above, []
        level = int(indent[:9])
        while self._open and self._open[-1][0] >= level:
            self._open.pop()
        parent = self._open[-1][1] if self._open else above
        node = _Node(fields, parent, parent.thread if parent else thread)
        self._open.append((level, node))
        return node


def read(files: list[File], options: ReadOptions) -> list[Table]:
    texts = [open_text(file, options.encoding) for file in files if _may_be_tree(file)]
    own = {each.file: each for each in texts if _is_tree(each)}

    def posts() -> Iterator[Post]:
        copies = Copies([*own])
        for file, each in own.items():
            copies.next_file()
            for line, node in enumerate(_nodes(each), 1):
                post = _post(file, line, node)
                yield copies.marked(post, post.id, post.time, post.content)

    description = "threads of nested replies; a line is a post"
    return [table_of_posts([*own], description, posts, links=("reply",))] if own else []


def _may_be_tree(file: File) -> bool:
    return bool(jsonlog.START.match(peek(file, 2_000)) and _SIGN.search(peek(file, 500_000)))


def _is_tree(file: Text) -> bool:
    """One whose posts name their recipients is a table."""
    nodes = [*filter(None, islice(_nodes(file), _POSTS_JUDGED))]
    shapes = {tuple(node.fields) for node in nodes}
    is_addressed = any("recipient" in _keys(keys) for keys in shapes)
    return not is_addressed and any(node.parent for node in nodes)


def _nodes(file: Text) -> Iterator[_Node | None]:
    """Every post, after the one that it lies in; None for a line that is no JSON."""
    submission = None
    for _, value in jsonlog.top_values(file):
        if isinstance(value, str):
            yield None
        outline = _Outline()
        waiting: list[tuple[Any, _Node | None]] = [(value, None)]
        while waiting:
            item, above = waiting.pop()
            if not isinstance(item, dict):
                waiting += [(part, above) for part in reversed(listed(item))]
                continue
            # Reddit lists a thread's comments after its submission, and not inside it.
            kind, fields = item.get("kind"), _fields(item)
            if not _is_post(fields):
                waiting += [(part, above) for part in reversed(item.values())]
                continue
            if kind == "t1" and not above and _belongs_to(fields, submission):
                above = submission
            node = outline.node(fields, above)
            submission = node if kind == "t3" else submission
            yield node
            waiting += [(fields[key], node) for key in _reply_keys(tuple(fields))]


def _fields(item: Record) -> Record:
    """Reddit wraps each post. Others put it beside its replies."""
    if item.get("kind") in ("t1", "t3"):
        return record(item.get("data"))
    if _is_post(item):
        return item
    fields = inner = item
    for _ in range(_DEEPEST_WRAPPING):
        inner = record(next(filter(None, map(inner.get, _WRAPPERS)), None))
        fields = fields | inner
        if _is_post(inner):
            return fields
    return item


def _belongs_to(comment: Record, submission: _Node | None) -> bool:
    link = message_id(text(comment.get("link_id")))
    return submission is not None and link in ("", _id(submission.fields, "id"))


def _is_post(fields: Record) -> bool:
    """A deleted one may have lost its author, but still holds its replies."""
    has_author = _key(fields, "author") or _reply_keys(tuple(fields))
    return bool(has_author and _key(fields, "time"))


def _thread_name(fields: Record) -> str:
    return _id(fields, "id") or f"{_author(fields)} {_cell(fields, 'time')}"


def _post(file: File, line: int, node: _Node | None) -> Post:
    if not node:
        return Post(file, line, "", "", skip=Skip.MALFORMED)
    fields, above, thread = node
    author, own, words = _author(fields), _id(fields, "id"), _cell(fields, "text")
    # A list of comments may be flat, and then each names its parent.
    parent = _id(fields, "parent") or (_id(above.fields, "id") if above else "")
    is_nested = above is not None and parent == _id(above.fields, "id")
    replied_author = _author(above.fields) if above and is_nested else ""
    reply_to = parent
    if above:  # by id only where the nesting does not tell, as posts and comments may share numbers
        reply_to = "" if replied_author else f"{thread}/{'gone' if is_nested else parent}"
    return Post(
        file,
        line,
        author,
        _cell(fields, "time"),
        thread,
        f"{thread}/{own}" if own and above else own,
        reply_to,
        replied_author,
        text=words,
        content=words,
        skip=0 if author else Skip.ANONYMOUS,
    )


def _author(fields: Record) -> str:
    written = fields.get(_key(fields, "author"))
    name = _cell(written, "name") if isinstance(written, dict) else text(written)
    return "" if name in _GONE else name


def _id(fields: Record, role: str) -> str:
    key = message_id(_cell(fields, role))
    return "" if key == "0" and role == "parent" else key


def _cell(fields: Record, role: str) -> str:
    return text(fields.get(_key(fields, role)))


def _key(fields: Record, role: str) -> str:
    return _keys(tuple(fields)).get(role, "")


@lru_cache(maxsize=256)
def _keys(keys: tuple[str, ...]) -> dict[str, str]:
    plain = {re.sub(r"[\W_]", "", key.lower()): key for key in reversed(keys)}
    return {
        role: plain[name]
        for role, names in _KEYS.items()
        for name in reversed(names.split())
        if name in plain
    }


@lru_cache(maxsize=256)
def _reply_keys(keys: tuple[str, ...]) -> list[str]:
    return [key for key in reversed(keys) if _HOLDS_REPLIES.fullmatch(key)]
