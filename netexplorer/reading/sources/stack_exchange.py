"""Stack Exchange's data dump: an answer goes to who asked, and a comment to who wrote the post."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats import xmlstream
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import Text, open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Copies
from netexplorer.reading.sources.posts import Post, table_of_posts

# Each file's root, with an attribute that its rows have.
_SIGNS = {"posts": "PostTypeId", "comments": "PostId", "users": "DisplayName"}
_KINDS = {"1": "question", "2": "answer"}  # the others are the site's own pages
_COMMUNITY = "-1"
_WITHOUT_ZONE = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+")


def read(files: list[File], options: ReadOptions) -> list[Table]:
    roots = {file: root for file in files if (root := _root(file))}
    written = [file for file in roots if roots[file] != "users"]
    if not written:
        return []
    if "posts" not in roots.values():
        raise NetExplorerError(
            f"{written[0].name} does not say who wrote the posts that its comments answer. "
            "Give it together with the same site's Posts.xml."
        )
    texts, roster = {file: open_text(file, options.encoding) for file in roots}, Roster()
    has_sites = _are_of_several_sites([texts[file] for file in written if roots[file] == "posts"])
    sites = {file: f"{file.folder.rpartition('/')[2]}/" if has_sites else "" for file in roots}

    @cache
    def name_users() -> None:
        for file in roots.keys() - written:
            for _, row in xmlstream.records(texts[file]):
                if name := row.get("DisplayName"):
                    roster.names[sites[file] + row.get("Id", "")] = name

    def posts() -> Iterator[Post]:
        copies = Copies(written)
        for file in written:
            copies.next_file()
            roster.bots.add(sites[file] + _COMMUNITY)
            for line, row in xmlstream.records(texts[file]):
                post = _post(file, line, row.attrib, sites[file], roots[file] == "comments")
                yield copies.marked(post, post.id)
        name_users()

    description = "a Stack Exchange dump; a line is a row"
    own = [*written, *(file for file in roots if file not in written)]
    return [
        table_of_posts(own, description, posts, roster=roster, links=("reply",), details=["Kind"])
    ]


def _are_of_several_sites(posts: list[Text]) -> bool:
    """Every site numbers its posts and its users from 1. Two dumps of one site agree on them."""
    first = (row for text in posts for _, row in islice(xmlstream.records(text), 100))
    dated = {(row.get("Id"), row.get("CreationDate")) for row in first}
    return len(dated) > len({number for number, _ in dated})


def _root(file: File) -> str:
    root = xmlstream.root_name(file)
    return root if root in _SIGNS and f" {_SIGNS[root]}=" in peek(file, 100_000) else ""


def _post(file: File, line: int, row: Mapping[str, str], site: str, is_comment: bool) -> Post:
    """An account that was deleted leaves its name, or nothing."""
    role, own = ("User", "comment") if is_comment else ("Owner", "post")
    account = row.get("UserId" if is_comment else "OwnerUserId")
    author = site + account if account else row.get(f"{role}DisplayName", "")
    kind = "comment" if is_comment else _KINDS.get(row.get("PostTypeId", ""), "")
    own_id, parent = f"{site}{own} {row.get('Id')}", row.get("PostId" if is_comment else "ParentId")
    parent = f"{site}post {parent}" if parent else ""
    time, words = row.get("CreationDate", ""), row.get("Text", "")
    return Post(
        file,
        line,
        author if kind else "",
        f"{time}Z" if _WITHOUT_ZONE.fullmatch(time) else time,
        parent or own_id,
        own_id,
        parent,
        text=words,
        content=words or row.get("Title") or row.get("Body", ""),
        skip=Skip.SERVICE if not kind else 0 if author else Skip.ANONYMOUS,
        details=[kind],
    )
