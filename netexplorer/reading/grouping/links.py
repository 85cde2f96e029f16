"""Who a message reached where it names no recipient: by replies, mentions or membership."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netexplorer.arrays import Flags, Ints, run_starts
from netexplorer.reading.grouping.cast import Cast
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.reading.report import Skip
from netexplorer.reading.values.lists import LEFT_OUT, NO_NODE, Lists

_NONE = -1
_WORD_END = re.compile(r"\w(?!\w)|\S(?!\S)")
_AROUND_A_MENTION = str.maketrans("", "", "\u2068\u2069\u200e~")


@dataclass(frozen=True)
class Reach:
    """For each row of the log."""

    recipients: Lists
    why_nobody: Ints  # a Skip


@dataclass(frozen=True)
class Link:
    """What one kind of link finds: rows with a node that each reached, and why others have none."""

    row: Ints
    node: Ints
    why_nobody: Ints


class Conversations:
    """Holds a few numbers for every row, since a reply may lie anywhere in the log."""

    def __init__(self, scan: Scan, cast: Cast, times: Callable[[Batch], Ints]) -> None:
        self._scan, self._cast, self._times = scan, cast, times
        self._rows = sum(scan.table_rows)
        self._table = np.repeat(np.arange(len(scan.tables)), scan.table_rows)
        senders = self._gather(lambda batch: np.where(batch.problem, _NONE, batch.sender))
        self.author: Ints = np.append(cast.sender, NO_NODE)[senders]

    def link(self, name: str) -> Link:
        link: Link = getattr(self, f"_{name}")
        return link

    def reach(self, links: list[tuple[str, ...]]) -> Reach:
        """`links` has an entry for each table. An empty one stands for a chat's default."""
        rows, nodes = [np.empty(0, np.int64)], [np.empty(0, np.int32)]
        why = np.full(self._rows, Skip.UNLINKED, np.int8)
        is_chat = np.array([not chosen for chosen in links])[self._table]
        for name in ("recipient", "mention", "reply", "members"):
            applies = np.array([name in chosen for chosen in links])[self._table]
            if name != "recipient" and is_chat.any():
                applies |= is_chat & (self.is_chat_of_two == (name == "members"))
            if applies.any():
                link = self.link(name)
                rows.append(link.row[applies[link.row]])
                nodes.append(link.node[applies[link.row]])
                why = np.where(applies & (link.why_nobody > 0), link.why_nobody, why)
        alone = np.array([chosen == ("recipient",) for chosen in links])[self._table]
        why[alone & (why == Skip.UNLINKED)] = Skip.NO_RECIPIENT
        return Reach(Lists.of(np.concatenate(rows), np.concatenate(nodes), self._rows), why)

    def _gather(self, take: Callable[[Batch], Ints]) -> Ints:
        return np.concatenate([np.empty(0, np.int32), *map(take, self._scan.batches())])

    def _column(self, role: str) -> Ints:
        """Each row's number in the role's dictionary, or _NONE where it is absent or blank."""
        codes = self._gather(lambda b: b.links.get(role, np.full(len(b.sender), _NONE, np.int32)))
        return np.where(codes == self._scan.dictionaries[role].number_of(""), _NONE, codes)

    def _has(self, *roles: str) -> Flags:
        has = [any(role in layout.roles for role in roles) for layout in self._scan.layouts]
        return np.array(has)[self._table]

    def _listed(self, cell: Ints) -> Link:
        rows = np.flatnonzero(cell != _NONE)
        position, node = self._cast.recipients.spread(cell[rows])
        emptied = np.append(self._cast.is_emptied, False)[cell]
        return Link(rows[position], node, np.where(emptied, Skip.EXCLUDED, 0))

    @cached_property
    def _recipient(self) -> Link:
        return self._listed(self._gather(lambda batch: batch.recipient))

    @cached_property
    def _mention(self) -> Link:
        listed, text = self._listed(self._column("mentioned")), self._column("text")
        rows = np.flatnonzero(text != _NONE)
        if not len(rows):
            return listed
        texts = self._scan.dictionaries["text"].texts()
        position, node = mentioned_authors(texts, self._cast.authors()).spread(text[rows])
        return Link(
            np.append(listed.row, rows[position]), np.append(listed.node, node), listed.why_nobody
        )

    @cached_property
    def _reply(self) -> Link:
        parent = self._column("reply_to")
        node = self._author_of(parent)
        stated = np.append(self._cast.sender, NO_NODE)[self._column("replied_author")]
        node = np.where(node == NO_NODE, stated, node)
        by_thread = self._has("conversation") & ~self._has("reply_to", "replied_author")
        if by_thread.any():
            node = np.where(by_thread, self._thread_authors(), node)
        why = np.where(node == LEFT_OUT, Skip.EXCLUDED, (parent != _NONE) * Skip.PARENT_MISSING)
        return Link(np.flatnonzero(node >= 0), node[node >= 0], why)

    def _author_of(self, parent: Ints) -> Ints:
        """Ids may begin afresh in each conversation. One that two authors share names neither."""
        own = self._column("message_id")
        posts = np.flatnonzero((own != _NONE) & (self.author != NO_NODE))
        ids = len(self._scan.dictionaries["message_id"]) + 1
        places = Lists.of(own[posts], self._conversation[posts], ids)
        asked = parent != _NONE
        # A mail sent to two lists stands in two conversations, but has one author.
        authors = Lists.of(own[posts], self.author[posts] - LEFT_OUT, ids)
        if ((places.lengths > 1) & (authors.lengths > 1)).sum() > len(posts) / 1_000:
            scoped = (self._conversation + 1) * ids + np.array([own, parent])
            distinct, (own, parent) = np.unique(scoped, return_inverse=True)
            authors = Lists.of(own[posts], self.author[posts] - LEFT_OUT, len(distinct))
        found = authors.sole[parent]
        return np.where(asked & (found != NO_NODE), found + LEFT_OUT, NO_NODE)

    def _thread_authors(self) -> Ints:
        """Who wrote first in each row's conversation. The opening post itself answers nobody."""
        thread, time = self._conversation, self._gather(self._times)
        posts = np.flatnonzero((thread != _NONE) & (self.author != NO_NODE))
        posts = posts[np.lexsort((time[posts], thread[posts]))]
        openings = posts[run_starts(thread[posts])]
        opener = np.full(self._conversations + 1, NO_NODE, np.int32)
        opener[thread[openings]] = self.author[openings]
        node = opener[thread]
        node[openings] = NO_NODE
        return node

    @cached_property
    def _conversation(self) -> Ints:
        """A table without such a column is one conversation."""
        whole_table = self._scan.table_conversations[self._table]
        return np.where(self._has("conversation"), self._column("conversation"), whole_table)

    @property
    def _conversations(self) -> int:
        return len(self._scan.dictionaries["conversation"]) + len(self._scan.tables)

    @cached_property
    def _membership(self) -> tuple[Lists, Ints]:
        """Each conversation's members, and how many it has. The last entry is for _NONE."""
        number_of, size = self._scan.dictionaries["conversation"].number_of, self._conversations + 1
        declared = {number_of(name): ids for name, ids in self._cast.roster.members.items()}
        declared.pop(_NONE, None)
        listed = [
            (conversation, self._cast.node_of(member))
            for conversation, ids in declared.items()
            if len(ids) <= MAX_MEMBERS
            for member in ids
        ]
        conversation, node = np.array(listed, dtype=np.int64).reshape(-1, 2).T
        writes = self._conversation != _NONE
        members = Lists.of(
            np.append(conversation, self._conversation[writes]),
            np.append(node, self.author[writes]),
            size,
        )
        sizes = members.lengths.copy()
        sizes[[at for at, ids in declared.items() if len(ids) > MAX_MEMBERS]] = MAX_MEMBERS + 1
        return members, sizes

    @cached_property
    def is_chat_of_two(self) -> Flags:
        is_two = self._membership[1] == 2
        number_of = self._scan.dictionaries["conversation"].number_of
        is_two[[number_of(name) for name in self._cast.roster.groups]] = False
        return np.asarray(is_two[self._conversation])

    @cached_property
    def _members(self) -> Link:
        members, sizes = self._membership
        is_large = (sizes > MAX_MEMBERS)[self._conversation]
        rows = np.flatnonzero(~is_large & (self.author >= 0))
        position, node = members.spread(self._conversation[rows])
        others = node != self.author[rows[position]]
        return Link(rows[position][others], node[others], is_large * Skip.LARGE_CONVERSATION)

    @property
    def large_conversations(self) -> int:
        return int((self._membership[1] > MAX_MEMBERS).sum())


def mentioned_authors(texts: list[str], authors: dict[str, int]) -> Lists:
    """Each text holds what follows its @ signs. The longest name of an author that fits counts."""
    found = []
    for at, text in enumerate(texts):
        for after in text.translate(_AROUND_A_MENTION).casefold().split("@"):
            names = [after[: end.end()] for end in _WORD_END.finditer(after)]
            found += [(at, authors[name]) for name in names if name in authors][-1:]
    owner, node = np.array(found, dtype=np.int64).reshape(-1, 2).T
    return Lists.of(owner, node, len(texts))
