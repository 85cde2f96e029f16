"""What every source makes of its export: posts, and from those a table with known roles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from netexplorer.reading import limits
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import Known, Roster
from netexplorer.reading.formats.table import (
    LINES_PER_PART,
    LIST_SEPARATOR,
    SAMPLE_ROWS,
    Row,
    Table,
)
from netexplorer.reading.report import Notice

# The first three are a mailbox's released columns, which scripts and recipes may name.
_COLUMNS = {
    "From": "source",
    "To": "target",
    "Date": "time",
    "Conversation": "conversation",
    "Message": "message_id",
    "Reply to": "reply_to",
    "Author replied to": "replied_author",
    "Mentioned": "mentioned",
    "Text with @": "text",
}
STATUS = "Status"  # the heading of the detail that says whether a message got through


class Post(NamedTuple):
    """One message. People are given by id where the export has ids, and else by name."""

    file: File
    line: int
    author: str
    time: str  # as written: it is read like a cell of a table
    conversation: str = ""
    id: str = ""  # unique in the whole export
    reply_to: str = ""  # the id of a post
    replied_author: str = ""  # for when that post is not in the export
    mentions: Sequence[str] = ()
    text: str = ""  # only where mentions must be found in it, as @ and an author's name
    recipients: Sequence[str] = ()
    bcc: Sequence[str] = ()
    content: str = ""  # its text or subject, to be shown among the rows behind an edge
    skip: int = 0  # a Skip, such as SERVICE
    details: Sequence[str] = ()  # for the export's own columns, by which rows can be filtered


def table_of_posts(
    files: Sequence[File],
    description: str,
    posts: Callable[[], Iterator[Post]],
    *,
    roster: Roster | None = None,
    links: tuple[str, ...] = (),
    details: Sequence[str] = (),
    notices: list[Notice] | None = None,
    bytes_per_post: int = 500,
) -> Table:
    """`files` are all that belong to the export, also those without posts. `posts` is called
    several times, and must give the same each time. See `Known` for `links`. `details` heads
    those of the posts. `notices` may be added to while the posts are read."""
    first_lines = {file: at * LINES_PER_PART for at, file in enumerate(files)}

    def rows() -> Iterator[Row]:
        return (Row(first_lines[p.file] + p.line, _fields(p), p.skip) for p in posts())

    more = f" and {len(files) - 1:,} more" if len(files) > 1 else ""
    columns = [*_COLUMNS, "Bcc", "Text", *details]
    shown = tuple(map(columns.index, ("Date", "Text", *details, "Conversation")))
    roles = {role: at for at, role in enumerate(_COLUMNS.values())}
    return Table(
        replace(files[0], name=files[0].name + more),
        description,
        columns,
        True,
        [list(row.fields) for row in islice(rows(), SAMPLE_ROWS) if not row.problem],
        rows=rows,
        expected_rows=sum(file.size for file in files) // bytes_per_post,
        notices=[] if notices is None else notices,
        parts=list(files),
        known=Known(roles, links, roster or Roster(), (columns.index("Bcc"),), shown),
    )


def _fields(post: Post) -> list[str]:
    return [
        post.author,
        _listed(post.recipients),
        post.time,
        post.conversation,
        post.id,
        post.reply_to,
        post.replied_author,
        _listed(post.mentions),
        post.text if "@" in post.text else "",
        _listed(post.bcc),
        post.content[: limits.MAX_TEXT_SHOWN],
        *post.details,
    ]


def _listed(people: Sequence[str]) -> str:
    return LIST_SEPARATOR.join([*people, ""])
