"""From mails to posts. A mail that is found again is marked as a copy."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping
from datetime import datetime

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.mailheader import (
    Person,
    author,
    decoded,
    fields_of,
    message_ids,
    people,
    revealed,
    time_of,
    unknown_zone,
)
from netexplorer.reading.formats.mbox import Mail
from netexplorer.reading.report import Notice, Skip, shorten
from netexplorer.reading.sources.posts import Post
from netexplorer.reading.values.addresses import node_name
from netexplorer.words import counted

_Fields = Mapping[str, list[str]]
_DRAFT_LABEL = re.compile(
    r"(?i)(^|,) ?(drafts?|entw[uü]rfe?|brouillons?|borrador(es)?|bozz[ae]|rascunhos?"
    r"|concepten|черновики?|下書き|草稿) ?(,|$)"
)
_MAILDIR_DRAFT = re.compile(r"[:;!]2,D[A-Za-z]*$")
_GOOGLE_POSTMARK = re.compile(r"From \d+@xxx \w+ (\w+) (\d+) (\S+ [+-]\d{4}) (\d{4})")
_CLOCKS_DIFFER = 60  # seconds by which Exchange's copy in Sent may differ from the delivered one


class MailPosts:
    """For one pass over the mails."""

    def __init__(self, is_list: bool = False) -> None:
        self._is_list = is_list
        self._roots: dict[str, str] = {}
        self._seen: set[bytes] = set()
        self._latest: dict[bytes, tuple[float, object]] = {}
        self._counted = Counter[bytes]()
        self._in_folder = Counter[tuple[bytes, object]]()
        self._unknown_zones = Counter[str]()

    def post(self, file: File, mail: Mail, folder: object) -> Post:
        fields = fields_of(mail.header)
        address, sender = self._sender(fields)
        to, bcc = (
            [person.address for value in values for person in people(value)]
            for values in (fields["to"] + fields["cc"], fields["bcc"])
        )
        time = _time(mail, fields)
        own_id = "".join(message_ids(fields["message-id"])[:1])
        references = message_ids(fields["references"])
        parent = "".join((message_ids(fields["in-reply-to"]) or references)[-1:])
        first = references[0] if references else parent
        root = self._roots.get(first, first) or own_id
        if parent and own_id:
            self._roots[own_id] = root

        skip = _why_no_mail(file, mail, fields, is_addressed=bool(to or bcc))
        if not skip and self._is_copy(mail, fields, folder, own_id, [address, *to], time):
            skip = Skip.DUPLICATE
        if not skip and (zone := unknown_zone("".join(fields["date"][:1]), time)):
            self._unknown_zones[zone] += 1
        return Post(
            file,
            mail.line,
            sender,
            time,
            root,
            own_id,
            parent,
            recipients=to,
            bcc=bcc,
            content=decoded("".join(fields["subject"][:1])),
            skip=skip,
        )

    @property
    def notices(self) -> list[Notice]:
        """For after the last mail."""
        zones = ", ".join(shorten(zone) for zone, _ in self._unknown_zones.most_common(3))
        text = (
            f"The time zone of {counted(self._unknown_zones.total(), 'mail')} is not known, or has "
            f"several meanings: {zones}. Such times are taken to be in the log's own time zone, "
            "and are hours off if that is another."
        )
        return [Notice(text, about=("timezone",))] if zones else []

    def _is_copy(
        self, mail: Mail, fields: _Fields, folder: object, own_id: str, ends: list[str], time: str
    ) -> bool:
        """`ends` are the sender and the recipients. Copies may spell them and the time anew."""
        sender, *to = (end.lower().strip("'") for end in ends)
        between, seconds = "\n".join([sender, *sorted(set(to))]), _seconds(time)
        envelope = f"{between}\n{time.lower() if seconds is None else seconds}"
        is_copy = bool(own_id) and self._is_known(_digest(own_id, envelope))
        if not (mail.body_digest and time):
            return is_copy
        # Enron's corpus names the folder in each mail.
        place = folder, *fields["x-origin"], *fields["x-folder"]
        if own_id and seconds is not None and not is_copy:
            key = _digest(own_id, between)
            then, there = self._latest.get(key, (seconds, folder))
            is_copy = there != folder and abs(seconds - then) <= _CLOCKS_DIFFER
            self._latest[key] = seconds, folder
        content = _digest(envelope, *fields["subject"], mail.body_digest.hex())
        return self._is_in_another_folder(content, place, is_copy) or is_copy

    def _sender(self, fields: _Fields) -> tuple[str, str]:
        """The address, and the same with its owner's name if that leaves the node as it is."""
        written = "".join(fields["from"][:1])
        address, name = author(revealed(written) if self._is_list else written)
        if " via " in name:  # a list may have put its own address in the author's place
            address, name = self._behind_list(Person(address, name), fields)
        named = f"{name} <{address}>"
        is_safe = (
            name and name.isprintable() and "=?" not in name and node_name(named) == address.lower()
        )
        return address, named if is_safe else address

    def _behind_list(self, sender: Person, fields: _Fields) -> Person:
        def named_in(*names: str) -> list[Person]:
            return [one for name in names for value in fields[name] for one in people(value)]

        name, own = sender.name.rpartition(" via ")[0].strip("'"), sender.address.lower()
        stated = named_in("x-original-from", "x-original-sender")
        is_to_itself = any(one.address.lower() == own for one in named_in("to", "cc"))
        if not (self._is_list or stated or is_to_itself):
            return sender  # such as "Ada via LinkedIn"
        stated += [one for one in named_in("reply-to", "cc") if one.name == name]
        others = (one.address for one in stated if one.address.lower() != own)
        return Person(next(others, name), name)

    def _is_known(self, key: bytes) -> bool:
        known = key in self._seen
        self._seen.add(key)
        return known

    def _is_in_another_folder(self, content: bytes, folder: object, has_known_id: bool) -> bool:
        """Equal mails count as often as they occur in the one folder that has most of them."""
        self._in_folder[content, folder] += 1
        if self._in_folder[content, folder] <= self._counted[content]:
            return True
        self._counted[content] += not has_known_id
        return False


def _time(mail: Mail, fields: _Fields) -> str:
    """Google's old chats are dated only by the separator. Others' may tell of the export."""
    if fields["date"]:
        return time_of(fields["date"][0])
    postmark = _GOOGLE_POSTMARK.match(mail.header)
    return time_of(postmark.expand(r"\2 \1 \4 \3")) if postmark else ""


def _why_no_mail(file: File, mail: Mail, fields: _Fields, is_addressed: bool) -> int:
    """Drafts lie among other mail, and so do the lines of Google's old chats."""
    labels = decoded(",".join(fields["x-gmail-labels"]))
    is_unsent = bool(fields["x-mozilla-draft-info"]) or fields["x-unsent"] == ["1"]
    if is_unsent and "\nreceived:" not in f"\n{mail.header}".lower():
        return Skip.UNDELIVERED
    if _DRAFT_LABEL.search(labels) or _MAILDIR_DRAFT.search(file.name):
        return Skip.UNDELIVERED
    return Skip.UNLINKED if "Chat" in labels.split(",") and not is_addressed else 0


def _seconds(time: str) -> float | None:
    """None for a time without a zone, which is compared as it is written."""
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        return None
    return moment.timestamp() if moment.tzinfo else None


def _digest(*parts: str) -> bytes:
    return hashlib.blake2b("\0".join(parts).encode(errors="replace"), digest_size=16).digest()
