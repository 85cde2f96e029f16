"""Messenger and Instagram: a file for each thread, or for each 10,000 of its messages."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from netexplorer.reading.files.file import File
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import (
    ASSISTANT,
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
from netexplorer.reading.sources.same_chats import chat_name, plain_title

_MESSAGES = re.compile(r'"messages"\s*:\s*\[')
_CLASSIC = re.compile(r'"sender_name"\s*:')
_ENCRYPTED = re.compile(r'"senderName"\s*:')
_THREAD = re.compile(r'"(participants|threadName|thread_path)"\s*:')
_ADDRESSED = re.compile(r'(?i)"(to|recipients?|receivers?)(_?name|_?id)?"\s*:')
# "Facebook user", in any language: some write no space, and some add an ending.
_DELETED_ACCOUNT = re.compile(r"^(Facebook|Instagram)(?![a-z])|\b(Facebook|Instagram)\w{0,2}$")
_THREAD_ID = re.compile(r"_(\d{8,})$")
_GROUP_EVENTS = ("Subscribe", "Unsubscribe")
# Newer exports have no types, and write these like any message.
_SERVICE = re.compile(
    r"(.{1,80} )?([Rr]eacted \S{1,40} to your message|[Ll]iked a message) ?"
    r"|You (are now connected on Messenger|can now (message and call|call) each other.*)\.?"
    r"|.{1,80} (created the group|left the group|joined the group|changed the group photo"
    r"|(added .{1,200} to|removed .{1,200} from) the group|named the group .*|pinned a message"
    r"|set (the|your|his own|her own|their own) nickname .*|changed the (chat )?theme.*"
    r"|wasn['’]t notified about this message because they['’]re in (quiet|sleep) mode"
    r"|set the (quick reaction|emoji) to .{1,20}|cleared (the|your|(his|her|their) own) nickname.*"
    r"|(set|turned (on|off)) (the )?disappearing messages?.{0,80}|unpinned a message"
    r"|(started|joined|missed) (a|an|the|your) (call|video chat|audio call|video call))\."
    r"|.{1,80} (started|missed) an? (audio call|video chat|video call)"
    r"|(The )?([Aa]udio call|[Vv]ideo chat|[Vv]ideo call) ended\.?"
)
# A quick test before the slow one.
_SERVICE_ENDINGS = (".", "message", "message ", "Messenger", " call", " chat", " ended")


def read(files: list[File], options: ReadOptions) -> list[Table]:
    exports, roster = [file for file in files if is_export(file)], Roster()
    if not exports:
        return []

    def posts() -> Iterator[Post]:
        copies, of_others = Copies(exports), Copies(exports)
        for file in exports:
            copies.next_file()
            of_others.next_file()
            for post, stamp in _thread(file, roster):
                post = copies.marked(post, post.conversation, stamp)
                # Each of two people's exports names their thread after the other.
                members = roster.members[post.conversation]
                is_of_two = len(members) == 2 and post.conversation not in roster.groups
                yield of_others.marked(post, *sorted(members), stamp) if is_of_two else post

    description = "a Messenger or Instagram export; a line is a message"
    return [table_of_posts(exports, description, posts, roster=roster, bytes_per_post=250)]


def is_export(file: File) -> bool:
    if not peek(file, 200).lstrip().startswith("{"):
        return False
    start = peek(file, 50_000)  # the participants come first
    if not _MESSAGES.search(start) or _ADDRESSED.search(start):
        return False
    if _CLASSIC.search(start):
        return '"timestamp_ms"' in start or bool(_THREAD.search(start))
    return bool(_ENCRYPTED.search(start) and ('"isUnsent"' in start or _THREAD.search(start)))


def _thread(file: File, roster: Roster) -> Iterator[tuple[Post, str]]:
    chat: Record = {}
    conversation = ""
    people: dict[str, str] = {}
    # The classic shape names its thread only after the messages.
    needs = {"participants", "threadName"}
    with open_json(file) as values:
        messages: Iterable[tuple[int, Record]] = chat_messages(values, chat, needs)
        reactions: set[tuple[str, str]] = set()
        if _CLASSIC.search(peek(file, 50_000)):  # newest first, so a reaction follows its notice
            messages = list(messages)
            reactions = _reactions(message for _, message in messages)
        for line, message in messages:
            conversation = conversation or _conversation(chat, roster, file)
            name = text(message.get("sender_name") or message.get("senderName"))
            if name not in people:
                people[name] = _person(name, conversation, roster)
            stamp = text(message.get("timestamp_ms") or message.get("timestamp"))
            content = _repaired(text(message.get("content") or message.get("text")))
            if message.get("type") in _GROUP_EVENTS:
                roster.groups.add(conversation)
            time = utc_time(stamp, 1_000 if len(stamp.partition(".")[0]) > 10 else 1)
            is_notice = (name, stamp[:-3]) in reactions or _is_service(message, content)
            skip = Skip.SERVICE if name == ASSISTANT or is_notice else 0
            post = Post(
                file,
                line,
                people[name],
                time,
                conversation,
                text=content,
                content=content,
                skip=skip,
            )
            yield post, stamp


def _reactions(messages: Iterable[Record]) -> set[tuple[str, str]]:
    """Who reacted, and in which second. Instagram repeats it as a message, in any language."""
    given = (record(each) for message in messages for each in listed(message.get("reactions")))
    return {
        (text(each.get("actor")), text(each["timestamp"])) for each in given if "timestamp" in each
    }


def _is_service(message: Record, content: str) -> bool:
    if message.get("type") in ("Call", *_GROUP_EVENTS) or "call_duration" in message:
        return True
    return content.endswith(_SERVICE_ENDINGS) and bool(_SERVICE.fullmatch(content))


def _conversation(chat: Record, roster: Roster, file: File) -> str:
    names = [text(record(one).get("name") or one) for one in listed(chat.get("participants"))]
    names = [name for name in names if name != ASSISTANT]
    title = text(chat.get("title") or chat.get("threadName"))
    # The path begins with inbox or archived_threads, and a thread can move between them.
    path = text(chat.get("thread_path")).rpartition("/")[2]
    conversation = path or _repaired(", ".join([title, *sorted(names)])) or chat_name("", file)
    roster.members[conversation].update(_person(name, conversation, roster) for name in names)
    if len(names) > 2 or "Group" in text(chat.get("thread_type")) or "joinable_mode" in chat:
        roster.groups.add(conversation)
    # A path is the thread's title and its id. The encrypted download numbers its titles instead.
    thread_id = found[1] if (found := _THREAD_ID.search(path)) else path
    title = plain_title(_repaired(re.sub(r"_\d+$", "", title)))
    is_direct = len(names) == 2 and conversation not in roster.groups
    roster.chats[conversation] = ChatSigns("Messenger", thread_id, title, is_direct, file.name)
    return conversation


def _person(written: str, conversation: str, roster: Roster) -> str:
    """The export has no ids. Deleted accounts share a name, so their thread tells them apart."""
    name = _repaired(written)
    if name and not _DELETED_ACCOUNT.search(name):
        return name
    person = f"deleted in {conversation}"
    roster.names[person] = name or roster.names.get(person, "Deleted account")
    return person


def _repaired(words: str) -> str:
    """The classic export writes each byte of UTF-8 as a character of its own."""
    if not words.isascii():
        with suppress(UnicodeError):
            return words.encode("latin-1").decode()
    return words
