"""The archive that X gives an account's owner: scripts that each assign one JSON list to a name."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache

from netexplorer.errors import NetExplorerError
from netexplorer.reading.files.file import File
from netexplorer.reading.formats.jsonstream import JsonStream
from netexplorer.reading.formats.known import ChatSigns
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import open_unchecked, peek
from netexplorer.reading.options import OWNER, ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Record, listed, record, text
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.tweets import DETAILS, Accounts, id_of, once, tweet_post

_ASSIGNMENT = re.compile(r"\s*(?:window\.YTD\.(\w+)\.part\d+|Grailbird\.data\.(tweets)_\w+)\s*=")
_WITHOUT_ASSIGNMENT = re.compile(r'\s*\[\s*\{\s*"(?:(tweet)|dmConversation)"\s*:\s*\{')
_POSTS = ("tweet", "tweets", "community_tweet")


def read(files: list[File], options: ReadOptions) -> list[Table]:
    kinds = {file: kind for file in files if (kind := _kind(file, options))}
    posts = [file for file in kinds if kinds[file] in _POSTS]
    # The headers repeat the messages without their text, so they come last.
    direct = [file for file in kinds if kinds[file].startswith("direct_message")]
    direct.sort(key=lambda file: "header" in kinds[file])
    others = [file for file in kinds if file not in (*posts, *direct)]
    if others and len(others) == len(files):
        raise NetExplorerError(
            f"{others[0].name} is a part of an X archive that holds no messages. Give the whole "
            "archive, or its tweets.js or direct-messages.js."
        )
    archive = _Archive([file for file in others if kinds[file] == "account"], posts, options)
    tables = []
    if posts:
        description = "the posts in an X archive; a line is a post"
        tables.append(
            table_of_posts(
                posts,
                description,
                archive.posts,
                roster=archive.roster,
                links=("reply",),
                details=DETAILS,
            )
        )
    if direct:
        description = "the direct messages in an X archive; a line is a message"
        tables.append(
            table_of_posts(
                direct, description, lambda: archive.messages(direct), roster=archive.roster
            )
        )
    for table in tables:
        table.has_owner = True
    if tables:
        tables[0].parts += others
    return tables


def _kind(file: File, options: ReadOptions) -> str:
    """People often cut the assignment off, to make plain JSON of it."""
    if found := _ASSIGNMENT.match(start := peek(file, 200)):
        return found[1] or found[2]
    found = None if options.names_any_column else _WITHOUT_ASSIGNMENT.match(start)
    return (found[1] or "direct_messages") if found else ""


def _items(file: File) -> Iterator[tuple[int, Record]]:
    with open_unchecked(file) as stream:
        assignment = _ASSIGNMENT.match(stream.read(200))
        stream.seek(0)
        stream.read(assignment.end() if assignment else 0)
        yield from ((place, record(item)) for place, item in JsonStream(file, stream).items())


def _tweets(file: File) -> Iterator[tuple[int, Record]]:
    return ((line, record(item.get("tweet")) or item) for line, item in _items(file))


class _Archive:
    def __init__(self, accounts: list[File], posts: list[File], options: ReadOptions) -> None:
        self._posts, self._name, self._people = posts, options.owner, Accounts()
        self.roster = self._people.roster
        self._accounts = {
            file.folder: self._people.person(own.get("accountId"), own.get("username"))
            for file in accounts
            for _, item in _items(file)
            if (own := record(item.get("account")))
        }
        self._people.stated_ids = {name: key for key, name in self.roster.names.items()}
        self._threads_author = cache(self._find_threads_author)

    def _find_threads_author(self, folder: str) -> str:
        """Without account.js, the owner is whoever wrote the posts in it that are replied to."""
        own, replied = set(), {}
        for file in (file for file in self._posts if file.folder == folder):
            for _, tweet in _tweets(file):
                own.add(id_of(tweet))
                replied[id_of(tweet, "in_reply_to_status_id")] = id_of(
                    tweet, "in_reply_to_user_id"
                ) or text(tweet.get("in_reply_to_screen_name"))
        authors = Counter(replied[post] for post in sorted(own & replied.keys()) if post)
        return next((author for author, _ in authors.most_common(1)), "")

    def _owner(self, file: File) -> str:
        return self._accounts.get(file.folder) or self._threads_author(file.folder)

    def _name_owner(self, file: File) -> None:
        if self._name and (owner := self._owner(file)):
            self.roster.names[owner] = self._name

    def posts(self) -> Iterator[Post]:
        seen: set[str] = set()
        for file in self._posts:
            owner = self._owner(file) or self._name or OWNER
            for line, tweet in _tweets(file):
                yield once(tweet_post(file, line, tweet, self._people, owner), seen)
        for file in self._posts:
            self._name_owner(file)

    def messages(self, files: list[File]) -> Iterator[Post]:
        seen: set[str] = set()
        for file in files:
            line = 0
            for _, item in _items(file):
                chat = record(item.get("dmConversation"))
                conversation = self._conversation(text(chat.get("conversationId")), file)
                for event in map(record, listed(chat.get("messages"))):
                    line += 1
                    yield once(self._message(file, line, conversation, event), seen)
            self._name_owner(file)

    def _conversation(self, key: str, file: File) -> str:
        """A chat of two is named by the ids of the two."""
        if is_direct := key.count("-") == 1:
            self.roster.members[key].update(key.split("-"))
        else:
            self.roster.groups.add(key)
        self.roster.chats[key] = ChatSigns("X", key, "", is_direct, file.name)
        return key

    def _message(self, file: File, line: int, conversation: str, event: Record) -> Post:
        if not (message := record(event.get("messageCreate") or event.get("welcomeMessageCreate"))):
            joined = record(event.get("joinConversation")).get("participantsSnapshot")
            self.roster.members[conversation].update(filter(None, map(text, listed(joined))))
            return Post(file, line, "", "", conversation, skip=Skip.SERVICE)
        words = text(message.get("text"))
        return Post(
            file,
            line,
            text(message.get("senderId")),
            text(message.get("createdAt")),
            conversation,
            text(message.get("id")),
            text=words,
            recipients=[*filter(None, [text(message.get("recipientId"))])],
            content=words,
        )
