"""Whole mails in one column of a table."""

import io
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from netexplorer.reading.files.file import File
from netexplorer.reading.formats import longcsv
from netexplorer.reading.formats.mbox import mail_of, starts_mail, starts_mailbox
from netexplorer.reading.formats.parquet import rows_of
from netexplorer.reading.formats.quoted import quoted_rows
from netexplorer.reading.formats.table import Row, Table
from netexplorer.reading.formats.text import open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice
from netexplorer.reading.sources.mail_posts import MailPosts
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.vocabulary.headers import count_roles

_ROWS_JUDGED = 20
_QUOTED_MAIL = re.compile(r'(?:^|([,;\t|]))"\s*(?:From .*\n)?[A-Z][\w-]+:[^"\n]*+(?:""|\n)', re.M)


def read_text(files: list[File], options: ReadOptions) -> list[Table]:
    """Delimited text is cut here, as a few long mails show too little of the table's shape."""
    found = {}
    for file in files:
        start = peek(file, 20_000)
        if not (cell := _QUOTED_MAIL.search(start)):
            continue
        separator = cell[1] or max(",;\t|", key=start.partition("\n")[0].count)
        first, *others = _first_rows(start, separator)
        column = _mail_column([first, *others])
        if column is not None and all(count_roles(row) < 3 for row in [first, *others]):
            has_header = column >= len(first) or not _is_mail(first[column])
            text = open_text(file, options.encoding)
            found[file] = partial(quoted_rows, text, separator, has_header), column
    return _tables(found)


def read_tables(tables: list[Table], scratch: Path) -> list[Table]:
    found = {}
    for table in tables:
        column = _mail_column(table.sample[:_ROWS_JUDGED])
        if column is not None and count_roles(table.columns) < 3:
            found[table.file] = partial(rows_of, table, scratch), column
    return _tables(found)


def _first_rows(start: str, separator: str) -> list[list[str]]:
    """The last may be cut off."""
    return list(islice(longcsv.reader(io.StringIO(start), delimiter=separator), _ROWS_JUDGED))


def _is_mail(cell: str) -> bool:
    if "\n" not in cell:
        return False
    text = cell.lstrip().replace("\r\n", "\n")
    return starts_mail(text) or starts_mailbox(text)


def _mail_column(rows: Sequence[Sequence[str]]) -> int | None:
    for column in range(max(map(len, rows), default=0)):
        if 2 * sum(_is_mail(row[column]) for row in rows if column < len(row)) >= len(rows):
            return column
    return None


def _tables(found: dict[File, tuple[partial[Iterator[Row]], int]]) -> list[Table]:
    notices: list[Notice] = []

    def posts() -> Iterator[Post]:
        maker = MailPosts()
        for file, (rows, column) in found.items():
            for line, cells, problem in rows():
                if problem:
                    yield Post(file, line, "", "", skip=problem)
                    continue
                mail = mail_of(line, cells[column] if column < len(cells) else "")
                yield maker.post(file, mail, file)
        notices[:] = maker.notices

    if not found:
        return []
    description = "whole mails in one column; the recipients are To and Cc"
    return [
        table_of_posts(
            [*found],
            description,
            posts,
            links=("recipient",),
            notices=notices,
            bytes_per_post=3_000,
        )
    ]
