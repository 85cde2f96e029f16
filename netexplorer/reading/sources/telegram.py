"""Telegram Desktop's result.json, of one chat or of a whole account."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from string import ascii_lowercase

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.jsonstream import JsonStream
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, Skip
from netexplorer.reading.sources.chats import (
    Copies,
    Record,
    chat_messages,
    listed,
    open_json,
    record,
    text,
    utc_time,
)
from netexplorer.reading.sources.posts import Post, table_of_posts
from netexplorer.reading.sources.same_chats import chat_name

_CHAT_TYPE = (
    r'"type"\s*:\s*"(personal_chat|bot_chat|saved_messages'
    r'|(private|public)_(group|supergroup|channel))"'
)
_MESSAGE_LIST = re.compile(r'"messages"\s*:\s*\[')
_MESSAGE = re.compile(r'"(from_id|actor_id)"\s*:')
_ACCOUNT = re.compile(r'"about"\s*:\s*"[^"]*Telegram|"personal_information"\s*:\s*\{\s*"user_id"')
_OF_TWO = ("personal_chat", "bot_chat")
_DELETED = "Deleted Account"
# Telegram's own: its notices under three ids, the login codes of others, and the relay of replies.
_SERVICE_ACCOUNTS = {f"user{n}" for n in (777000, 333000, 42777, 489000, 1271266957)}
_OWN_MESSAGES_ONLY = Notice(
    "Some groups hold only the messages of the account's owner, as Telegram exports them by "
    "default. Their replies reach nobody. Export each such group by itself, from its own menu."
)


def read(files: list[File], options: ReadOptions) -> list[Table]:
    exports, roster = [file for file in files if is_export(file)], Roster()
    if not exports:
        return []

    names = {file: chat_name("export", file) for file in exports}
    notices: list[Notice] = []

    @cache
    def shared_chats() -> dict[str, str]:
        """Whose chat of two it is shows only at its end, so this takes a pass of its own."""
        shared: dict[str, str] = {}
        for file in exports if len(exports) > 1 else []:
            with open_json(file) as values:
                export = _Export(values, names[file], Roster())
                deque(export.posts(), maxlen=0)
            shared |= export.numbered_by_account()
        return shared

    def posts() -> Iterator[Post]:
        copies, of_others, shared = Copies(exports), Copies(exports), shared_chats()
        for file in exports:
            copies.next_file()
            of_others.next_file()
            with open_json(file) as values:
                export = _Export(values, names[file], roster)
                for post in export.posts():
                    post = copies.marked(post, post.id, post.time)
                    chat = shared.get(post.conversation)
                    yield of_others.marked(post, chat, post.time) if chat else post
            if export.has_one_sided_groups and not notices:
                notices.append(_OWN_MESSAGES_ONLY)

    description = "a Telegram export; a line is a message"
    return [
        table_of_posts(
            exports, description, posts, roster=roster, notices=notices, bytes_per_post=350
        )
    ]


def is_export(file: File) -> bool:
    start = peek(file, 8_000)
    if not start.lstrip().startswith("{") or re.search(r'"(to|to_id|recipient)"\s*:', start):
        return False
    is_typed = re.search(_CHAT_TYPE, start) or (
        _MESSAGE.search(start) and re.search(r'"date_unixtime"|"text_entities"', start)
    )
    return bool(_ACCOUNT.search(start) or (is_typed and _MESSAGE_LIST.search(start)))


class _Export:
    def __init__(self, values: JsonStream, name: str, roster: Roster) -> None:
        self._values, self._name, self._roster = values, name, roster
        self._owners: set[str] = set()
        self._unanswered: list[str] = []  # chats of two in which the owner wrote nothing
        self._small_groups: set[str] = set()
        self._lone_writers: set[str] = set()  # of groups
        self._line = self._chats = 0

    def posts(self) -> Iterator[Post]:
        """One chat lies at the top, and those of an account in lists."""
        values = self._values
        top: Record = {}
        for key in (keys := values.keys()):
            if key in ("chats", "left_chats"):
                yield from self._listed_chats()
            elif key == "messages":
                yield from self._chat(top, chain([key], keys))
            elif key == "personal_information":
                owner = record(values.value())
                name = " ".join(text(owner.get(part)) for part in ("first_name", "last_name"))
                self._owners.add(self._person(owner.get("user_id"), name.strip()))
            elif key in ("id", "name", "type"):
                top[key] = values.value()
            else:
                values.skip()
        if len(self._owners) == 1:
            for conversation in self._unanswered:
                self._roster.members[conversation] |= self._owners - {""}

    @property
    def has_one_sided_groups(self) -> bool:
        return not self._lone_writers.isdisjoint(self._owners)

    def numbered_by_account(self) -> dict[str, str]:
        """The chats in which each member's export has other ids for the same messages, with what
        names them in all. For after `posts`."""
        members = self._roster.members
        pairs = {chat: " ".join(sorted(ids)) for chat, ids in members.items() if len(ids) == 2}
        return pairs | {chat: chat for chat in self._small_groups}

    def _listed_chats(self) -> Iterator[Post]:
        for key in self._values.keys():  # noqa: SIM118 (no dictionary)
            if key == "list":
                for _ in self._values.places():
                    yield from self._chat({}, None)
            else:
                self._values.skip()

    def _chat(self, chat: Record, keys: Iterable[str] | None) -> Iterator[Post]:
        self._chats += 1
        writers, topics, conversation = set(), set[str](), ""
        authors: dict[str, str] = {}
        for _, message in chat_messages(self._values, chat, {"type"}, keys):
            if not conversation:
                chat_id = text(chat.get("id")) or f"{text(chat.get('name'))} {self._chats}"
                is_of_two = chat.get("type") in _OF_TWO
                conversation = self._conversation(chat, chat_id, is_of_two)
            post = self._post(message, chat_id, conversation, topics)
            if is_of_two and _user(chat.get("id")) in _SERVICE_ACCOUNTS:
                post = post._replace(author="", skip=Skip.SERVICE)
            if not post.skip and post.author:
                writers.add(post.author)
            if chat.get("type") == "private_group":
                self._small_groups.add(conversation)
                # The message replied to may count in another member's export, under another id.
                authors[post.id] = post.author
                post = post._replace(replied_author=authors.get(post.reply_to, ""))
            yield post
        if conversation and is_of_two:
            self._add_members(chat, conversation, writers)
        elif conversation:
            self._roster.groups.add(conversation)
            if len(writers) == 1 and text(chat.get("type")).endswith("group"):
                self._lone_writers |= writers

    def _conversation(self, chat: Record, chat_id: str, is_of_two: bool) -> str:
        """A chat of two has the other person's id, whoever exported it."""
        if not is_of_two and text(chat.get("id")):
            return chat_id
        conversation, file = f"{chat_id} in {self._name}", self._values.file
        title = text(chat.get("id") or chat.get("name"))
        self._roster.chats[conversation] = ChatSigns("Telegram", "", title, is_of_two, file.name)
        return conversation

    def _post(self, message: Record, chat_id: str, conversation: str, topics: set[str]) -> Post:
        self._line += 1
        file, own_id = self._values.file, text(message.get("id"))
        time = utc_time(message.get("date_unixtime")) or text(message.get("date"))
        is_from_telegram = _user(message.get("from_id")) in _SERVICE_ACCOUNTS
        if is_from_telegram or message.get("type", "message") != "message":
            if message.get("action") == "topic_created":
                topics.add(own_id)
            return Post(file, self._line, "", time, conversation, skip=Skip.SERVICE)
        # Every message under a topic is written as a reply to its creation.
        parent = text(message.get("reply_to_message_id"))
        parent_chat = text(message.get("reply_to_peer_id")).lstrip(ascii_lowercase) or chat_id
        entities = listed(message.get("text_entities")) or listed(message.get("text"))
        mentions, usernames = [], []
        # Whom a forwarded message mentions was someone else's choice.
        for entity in map(record, [] if "forwarded_from" in message else entities):
            if entity.get("type") == "mention_name" and (user := _user(entity.get("user_id"))):
                self._roster.names.setdefault(user, text(entity.get("text")) or user)
                mentions.append(user)
            elif entity.get("type") == "mention":
                usernames.append(text(entity.get("text")))
        return Post(
            file,
            self._line,
            self._person(message.get("from_id"), message.get("from")),
            time,
            conversation,
            f"{chat_id}/{own_id}",
            f"{parent_chat}/{parent}" if parent and parent not in topics else "",
            mentions=mentions,
            text=" ".join(usernames),
            content=text(message.get("text"))
            or "".join(text(record(part).get("text") or part) for part in entities),
        )

    def _person(self, account: object, name: object) -> str:
        person = _user(account)
        if person and (name or person not in self._roster.names):
            self._roster.names[person] = text(name) or _DELETED
        if person.startswith(("channel", "chat")):
            self._roster.channels.add(person)
        return person or text(name)

    def _add_members(self, chat: Record, conversation: str, writers: set[str]) -> None:
        names, name = self._roster.names, text(chat.get("name"))
        if (partner := _user(chat.get("id"))) in _SERVICE_ACCOUNTS:
            return
        if partner not in writers:  # old exports number chats and people differently
            namesakes = [writer for writer in writers if names.get(writer, writer) == name]
            partner = namesakes[0] if namesakes else partner or name
        members = self._roster.members[conversation]
        members |= writers
        if partner and len(writers) < 2:
            members.add(partner)
            names.setdefault(partner, name or _DELETED)
        if partner in members:
            self._owners |= writers - {partner}
        if len(members) < 2:
            self._unanswered.append(conversation)
        if chat.get("type") == "bot_chat":
            self._roster.bots.add(partner)


def _user(account: object) -> str:
    """Authors are written as user123, but chats, mentions and older exports as 123."""
    person = text(account)
    return f"user{person}" if person.isdigit() else person
