"""Posts on X, as its API gives them in either version. Each goes to the account replied to."""

import re
from collections.abc import Iterator
from contextlib import suppress
from email.utils import parsedate_to_datetime
from itertools import islice

from netexplorer.reading.files.file import File
from netexplorer.reading.formats import jsonlog
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.formats.table import Table
from netexplorer.reading.formats.text import Text, open_text, peek
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Skip
from netexplorer.reading.sources.chats import Record, listed, record, text
from netexplorer.reading.sources.posts import Post, table_of_posts

DETAILS = ("Kind",)
_SIGN = re.compile(r'"(in_reply_to_(screen_name|user_id(_str)?)|edit_history_tweet_ids)"\s*:')
_WRAPPERS = ("statuses", "data", "results", "tweets", "tweet")
_RECORDS_JUDGED = 200


class Accounts:
    """People go by id, as they may change their handle; but by handle where some ids are lost."""

    def __init__(self, by_handle: bool = False) -> None:
        self.roster, self.lacks_ids, self._by_handle = Roster(), False, by_handle
        self.stated_ids: dict[str, str] = {}  # by handle, for a post that gives only that

    def person(self, number: object, handle: object) -> str:
        key, name = text(number), text(handle)
        if key.startswith("-"):  # an archive's mention of an account that is gone
            return name
        if name and (self._by_handle or not key):
            self.lacks_ids = True
            return self.stated_ids.get(name, name)
        if name:
            self.lacks_ids |= not key.isdecimal()  # rounded, as in 1.2e+18
            self.roster.names[key] = name
        return key


def read(files: list[File], options: ReadOptions) -> list[Table]:
    texts = [open_text(file, options.encoding) for file in files if _may_hold_tweets(file)]
    trial = Accounts()
    texts = [each for each in texts if _holds_tweets(each, trial)]
    accounts = Accounts(by_handle=trial.lacks_ids)

    def posts() -> Iterator[Post]:
        seen: set[str] = set()
        for each in texts:
            for line, tweet in _tweets(each, accounts):
                post = tweet_post(each.file, line, record(tweet), accounts)
                yield once(post, seen) if _is_tweet(tweet) else _other(post, tweet)

    if not texts:
        return []
    own, description = [each.file for each in texts], "posts on X; a line is a post"
    return [
        table_of_posts(
            own, description, posts, roster=accounts.roster, links=("reply",), details=DETAILS
        )
    ]


def once(post: Post, seen: set[str]) -> Post:
    """Pages of a search overlap, and so do an archive's files."""
    if post.id in seen:
        return post._replace(skip=Skip.DUPLICATE)
    if post.id and not post.skip:
        seen.add(post.id)
    return post


def _may_hold_tweets(file: File) -> bool:
    return bool(jsonlog.START.match(peek(file, 2_000)) and _SIGN.search(peek(file, 200_000)))


def _holds_tweets(file: Text, trial: Accounts) -> bool:
    first = [tweet for _, tweet in islice(_tweets(file, trial), _RECORDS_JUDGED)]
    for tweet in filter(_is_tweet, first):
        tweet_post(file.file, 0, record(tweet), trial)
    return 2 * sum(map(_is_tweet, first)) > len(first)


def _is_tweet(value: object) -> bool:
    tweet = record(value)
    return "created_at" in tweet and bool(record(tweet.get("user")) or tweet.get("author_id"))


def _other(post: Post, value: object) -> Post:
    """A stream also tells of deletions and of its limits."""
    is_notice = isinstance(value, dict) and "created_at" not in value
    return post._replace(skip=Skip.SERVICE if is_notice else 0 if post.time else Skip.MALFORMED)


def _tweets(file: Text, accounts: Accounts) -> Iterator[tuple[int, object]]:
    line = 0
    for _, value in jsonlog.top_values(file):
        page = record(value)
        for user in map(record, listed(record(page.get("includes")).get("users"))):
            accounts.person(user.get("id"), user.get("username"))
        inner = [] if _is_tweet(page) else [page[key] for key in _WRAPPERS if key in page]
        for tweet in (inner[0] if isinstance(inner[0], list) else inner[:1]) if inner else [value]:
            line += 1
            yield line, tweet


def id_of(item: Record, key: str = "id") -> str:
    return text(item.get(f"{key}_str") or item.get(key))


def tweet_post(file: File, line: int, tweet: Record, accounts: Accounts, owner: str = "") -> Post:
    """`owner` wrote those that name no author."""
    user = record(tweet.get("user") or tweet.get("author"))
    handle = user.get("screen_name") or user.get("username")
    author = accounts.person(id_of(user) or tweet.get("author_id"), handle) or owner
    references = {
        text(each.get("type")): id_of(each)
        for each in map(record, listed(tweet.get("referenced_tweets")))
    }
    whole = record(tweet.get("extended_tweet")) or tweet
    words = text(whole.get("full_text") or whole.get("text"))
    answered = tweet.get("in_reply_to_screen_name") or record(tweet.get("in_reply_to_user")).get(
        "username"
    )
    replied_author = accounts.person(id_of(tweet, "in_reply_to_user_id"), answered)
    parent = id_of(tweet, "in_reply_to_status_id") or references.get("replied_to", "")
    is_repost = bool(tweet.get("retweeted_status")) or words.startswith("RT @")
    entities = record(whole.get("entities"))
    mentions = [
        accounts.person(id_of(each), each.get("screen_name") or each.get("username"))
        for each in map(record, listed(entities.get("user_mentions") or entities.get("mentions")))
    ]
    return Post(
        file,
        line,
        author,
        _time(text(tweet.get("created_at"))),
        text(tweet.get("conversation_id")),
        id_of(tweet),
        parent,
        replied_author,
        mentions[:1] if is_repost else mentions,  # its author; the others were that one's choice
        text="" if entities else words,
        content=words,
        details=["repost" if is_repost else "reply" if replied_author or parent else "post"],
    )


def _time(written: str) -> str:
    """As in `Mon Mar 11 08:05:00 +0000 2024`, which is slow to read as a table's cell."""
    with suppress(ValueError, OverflowError):
        _, month, day, clock, zone, year = written.split()
        return parsedate_to_datetime(f"{day} {month} {year} {clock} {zone}").isoformat()
    return written
