"""Who is who in a Slack export, and whose conversation each folder is."""

import re
import unicodedata
from collections.abc import Iterator

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.report import Skip, shorten
from netexplorer.reading.sources.chats import (
    Record,
    listed,
    open_json,
    record,
    text,
)
from netexplorer.reading.sources.posts import Post

_DIRECT_ID = re.compile(r"D[A-Z0-9]*\d[A-Z0-9]*")
SLACKBOT = "USLACKBOT"  # also stands in for the author of a deleted message, and of a huddle


class Workspace:
    """What the lists of users and of conversations tell."""

    def __init__(self) -> None:
        self.roster = Roster(bots={SLACKBOT})
        self.direct: set[str] = set()
        self._folders: dict[tuple[str, str], str] = {}
        self._listed: dict[str, set[str]] = {}
        self._main_ids: dict[str, str] = {}

    def read_users(self, file: File) -> None:
        for user in _records(file):
            person, profile = text(user.get("id")), record(user.get("profile"))
            # On Enterprise Grid a person has an id in the organisation, and one in each workspace.
            main = text(record(user.get("enterprise_user")).get("id")) or person
            for other in filter(None, (person, text(profile.get("bot_id")))):
                if other != main:
                    self._main_ids[other] = main
            if name := shown_name(user | profile):
                self.roster.names[main] = name
            if user.get("is_bot") is True:
                self.roster.bots.add(main)

    def read_conversations(self, file: File) -> None:
        """The folder of a direct one is named by its id."""
        for entry in _records(file):
            conversation = text(entry.get("id"))
            name = shorten(text(entry.get("name")), 255) or conversation
            self._folders[file.folder, unicodedata.normalize("NFC", name)] = conversation
            members = filter(None, map(text, listed(entry.get("members"))))
            self._listed.setdefault(conversation, set()).update(members)
            if lists_dms(file) and not entry.get("name"):
                self.direct.add(conversation)

    def conversation_of(self, day: File) -> str:
        parent, _, name = day.folder.rpartition("/")
        name = unicodedata.normalize("NFC", name)  # a Mac takes accents apart
        conversation = self._folders.get((parent, name), name or "a channel")
        is_direct = conversation in self.direct or bool(_DIRECT_ID.fullmatch(conversation))
        if not is_direct:
            self.roster.groups.add(conversation)
        own_id = conversation if is_direct or (parent, name) in self._folders else ""
        signs = ChatSigns("Slack", own_id, name, is_direct, day.folder or day.name)
        self.roster.chats[conversation] = signs
        # Only now are all users known, whichever list came first.
        members = self._listed.pop(conversation, ())
        self.roster.members[conversation].update(map(self.person, members))
        return conversation

    def person(self, account: str) -> str:
        return self._main_ids.get(account, account)

    def bot(self, message: Record) -> str:
        """A bridge from another chat writes for many people, each under their name."""
        account, name = text(message.get("bot_id")), text(message.get("username"))
        user = self._main_ids.get(account)
        if user and name.casefold() in ("", self.roster.names.get(user, "").casefold()):
            return user
        return "/".join(filter(None, (account, name)))

    def why_outside(self, post: Post) -> int:
        """A third author, such as a bot that answers a command, must not make a group of two."""
        members = self.roster.members[post.conversation]
        if post.conversation in self.roster.groups or post.author in members:
            return 0
        if post.author in self.roster.bots:
            return Skip.SERVICE
        return Skip.UNLINKED if len(members) == 2 and post.author and not post.skip else 0


def lists_dms(file: File) -> bool:
    return file.name.rpartition("/")[2] == "dms.json"


def _records(file: File) -> Iterator[Record]:
    with open_json(file) as values:
        yield from (record(item) for _, item in values.items())


def shown_name(profile: Record) -> str:
    names = (text(profile.get(key)) for key in ("real_name", "display_name", "name"))
    return next(filter(None, names), "")
