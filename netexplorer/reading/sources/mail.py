"""Mail: mailboxes, list archives, and files of one mail each, as in a maildir."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.mailheader import fields_of, is_header, revealed
from netexplorer.reading.formats.mbox import mails_in, starts_mail, starts_mailbox
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice
from netexplorer.reading.sources.mail_posts import MailPosts
from netexplorer.reading.sources.posts import Post, table_of_posts

_MAILS_JUDGED = 50
_LONG_HEADER = 100_000
_FIRST_FIELD = re.compile(r"(From .*\n)?[A-Za-z][\w.-]{0,80}:")
_MAILDIR_PART = re.compile(r"/(cur|new|tmp)$")
_SENT = re.compile(r"(?i)sent|gesendet|envoy|enviad|inviat|verzonden")


def read(files: list[File], options: ReadOptions) -> list[Table]:
    is_mailbox: dict[File, bool] = {}
    for file in files:
        start = _opening(file)
        if starts_mailbox(start):
            is_mailbox[file] = True
        elif starts_mail(start):
            is_mailbox[file] = _lost_its_first_separator(file, is_alone=len(files) == 1)
    lists = {file: True for file in is_mailbox if is_mailbox[file] and _is_list_archive(file)}
    others = {file: is_mailbox[file] for file in is_mailbox if file not in lists}
    return [_table(group, group is lists) for group in (others, lists) if group]


def _opening(file: File) -> str:
    start = peek(file).lstrip()
    if "\n\n" not in start and _FIRST_FIELD.match(start):  # signatures can fill the first pages
        return peek(file, _LONG_HEADER).lstrip()
    return start


def _lost_its_first_separator(file: File, is_alone: bool) -> bool:
    name = file.name.lower()
    if name.endswith((".eml", ".emlx")) or not (is_alone or name.endswith((".mbox", ".mbx"))):
        return False
    if len(list(islice(mails_in(file, True, False), 2))) > 1:
        return True
    text = peek(file, 10 * _LONG_HEADER)
    if any(is_header(text, gap.end()) for gap in re.finditer(r"\n\n", text)):
        raise NetExplorerError(
            f"{file.name} seems to hold several mails with nothing between them, so they cannot "
            "be told from quoted ones. Export them as mbox, or as a folder of .eml files."
        )
    return False


def _is_list_archive(file: File) -> bool:
    """Its senders are disguised, or it has replies but names no recipients."""
    signs = Counter[str]()
    for mail in islice(mails_in(file, True, False), _MAILS_JUDGED):
        fields = fields_of(mail.header)
        signs["mails"] += 1
        signs["disguised"] += any(revealed(sender) != sender for sender in fields["from"])
        signs["addressed"] += bool(fields["to"] or fields["cc"] or fields["bcc"])
        signs["replies"] += bool(fields["in-reply-to"] or fields["references"])
    is_unaddressed = signs["replies"] > 0 and not signs["addressed"]
    return 2 * signs["disguised"] > signs["mails"] or is_unaddressed


def _table(is_mailbox: dict[File, bool], is_list: bool) -> Table:
    # Of several copies the first counts, and only the sender's own has the Bcc.
    files = sorted(is_mailbox, key=lambda file: not _SENT.search(file.name))
    folders = [_folder(file, is_mailbox[file]) for file in files]
    in_several = len(set(folders)) > 1
    notices: list[Notice] = []

    def posts() -> Iterator[Post]:
        maker = MailPosts(is_list)
        for file, folder in zip(files, folders, strict=True):
            for mail in mails_in(file, is_mailbox[file], with_digests=in_several):
                yield maker.post(file, mail, folder)
        notices[:] = maker.notices

    kind = "an mbox mailbox" if all(is_mailbox.values()) else "mail"
    return table_of_posts(
        files,
        "the archive of a mailing list" if is_list else f"{kind}; the recipients are To and Cc",
        posts,
        links=("reply",) if is_list else ("recipient",),
        notices=notices,
        bytes_per_post=10_000,
    )


def _folder(file: File, is_mailbox: bool) -> object:
    return file if is_mailbox else _MAILDIR_PART.sub("", file.folder)
