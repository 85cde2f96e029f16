"""Who a message reached where it names no recipient: by replies, mentions, turns or membership."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from netexplorer.arrays import Flags, Ints, run_starts
from netexplorer.calendar import DAY, Clock, Period
from netexplorer.errors import NetExplorerError
from netexplorer.reading.grouping.cast import Cast
from netexplorer.reading.grouping.scan import Batch, Scan
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.reading.options import TURN_GAP
from netexplorer.reading.report import Skip
from netexplorer.reading.steps.turns import turns
from netexplorer.reading.values.lists import LEFT_OUT, NO_NODE, Lists
from netexplorer.reading.values.mentions import mentioned_authors, mentioned_names

_NONE = -1
CHAT_LINKS = ("partner", "reply", "mention")  # unless others are chosen
UNTIMED = 2**62  # after every time that can be read


@dataclass(frozen=True)
class Reach:
    """For each row of the log."""

    recipients: Lists
    why_nobody: Ints  # a Skip
    accounted: dict[str, int]  # the rows that reach another person, by the first link that does

    @property
    def total(self) -> int:
        return sum(self.accounted.values())


@dataclass(frozen=True)
class Link:
    """What one kind of link finds: rows with a node that each reached, and why others have none."""

    row: Ints
    node: Ints
    why_nobody: Ints


class Conversations:
    """Holds a few numbers for every row, since a reply may lie anywhere in the log."""

    def __init__(
        self, scan: Scan, cast: Cast, times: Callable[[Batch], Ints], clock: Clock, gap: str | None
    ) -> None:
        self._scan, self._cast, self._times, self._clock = scan, cast, times, clock
        self.gap = Period.parse(gap or TURN_GAP)
        self._rows = sum(scan.table_rows)
        self._table = np.repeat(np.arange(len(scan.tables)), scan.table_rows)
        senders = self._gather(lambda batch: np.where(batch.problem, _NONE, batch.sender))
        self.author: Ints = np.append(cast.sender, NO_NODE)[senders]
        self.posts = int((self.author >= 0).sum())

    def link(self, name: str) -> Link:
        link: Link = getattr(self, f"_{name}")
        return link

    def reaches_another(self, link: Link) -> Flags:
        author = self.author[link.row]
        return np.asarray((author >= 0) & (author != link.node))

    def reach(self, links: list[tuple[str, ...]]) -> Reach:
        """`links` has an entry for each table. An empty one stands for a chat's default."""
        rows, nodes = [np.empty(0, np.int64)], [np.empty(0, np.int32)]
        why = np.full(self._rows, Skip.UNLINKED, np.int8)
        is_reached, accounted = np.zeros(self._rows, dtype=bool), {}
        for name in ("recipient", "partner", "reply", "mention", "members", "turn"):
            applies = self._where_chosen(name, links)
            if name == "turn":  # only for a message that addresses nobody, in the log or not
                applies &= ~is_reached & (why == Skip.UNLINKED)
            if applies.any():
                link = self.link(name)
                rows.append(link.row[applies[link.row]])
                nodes.append(link.node[applies[link.row]])
                why = np.where(
                    applies & (link.why_nobody > 0), np.minimum(link.why_nobody, why), why
                )
                before = is_reached.sum()
                is_reached[link.row[applies[link.row] & self.reaches_another(link)]] = True
                accounted[name] = int(is_reached.sum() - before)
        alone = np.array([chosen == ("recipient",) for chosen in links])[self._table]
        why[alone & (why == Skip.UNLINKED)] = Skip.NO_RECIPIENT
        lists = Lists.of(np.concatenate(rows), np.concatenate(nodes), self._rows)
        return Reach(lists, why, accounted)

    def _where_chosen(self, name: str, links: list[tuple[str, ...]]) -> Flags:
        """In a chat of two, the partner takes the place of every other link."""
        chosen, has_partner = (
            np.array([link in (each or CHAT_LINKS) for each in links])[self._table]
            for link in (name, "partner")
        )
        if name in ("recipient", "partner") or not (chosen & has_partner).any():
            return chosen
        return np.asarray(chosen & ~(has_partner & self.is_chat_of_two))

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
    def mention_counts(self) -> tuple[int, Counter[str]]:
        """How many mentions name someone, and how often each known to name nobody occurs."""
        unknown, text = self._cast.unknown_mentions, self._column("text")
        if not unknown:
            return 0, Counter()
        texts = self._scan.dictionaries["text"].texts()
        uses = np.bincount(text[(text != _NONE) & (self.author >= 0)], minlength=len(texts))
        missed = Counter[str]()
        for at, name in set(mentioned_names(texts, self._cast.authors())):
            if name in unknown:
                missed[unknown[name]] += int(uses[at])
        named = Lists.of(self._mention.row, self._mention.node, self._rows).lengths
        return int(named[self.author >= 0].sum()), +missed

    @cached_property
    def _time(self) -> Ints:
        return self._gather(self._times)

    @property
    def _gap_fits(self) -> bool:
        return (self.gap.unit == "step") == (self._clock == "steps")

    def require_fitting_gap(self) -> None:
        if not self._gap_fits:
            in_steps = self._clock == "steps"
            needs = "a number of steps" if in_steps else "a unit, as in 10min"
            usual = Period.parse("1" if in_steps else TURN_GAP)
            raise NetExplorerError(
                f"The gap for turns is {self.gap.span(1)}, but this log's times need {needs}.",
                {f"Use {usual.span(1)}": {"turn_gap": usual.code}},
            )

    @property
    def lacks_time_of_day(self) -> bool:
        """All of a day's messages would then seem to follow each other at once."""
        is_short = self._clock == "dates" and self.gap.size < DAY
        return is_short and not (self._time[self._time != UNTIMED] % DAY).any()

    @cached_property
    def _turn(self) -> Link:
        """Someone who is left out still takes a turn, so the answer goes to nobody else."""
        is_spoken = (self.author != NO_NODE) & (self._time != UNTIMED)
        is_spoken &= (self._conversation != _NONE) & self._gap_fits & (not self.lacks_time_of_day)
        posts = np.flatnonzero(is_spoken)
        later, earlier = turns(
            self._conversation[posts], self._time[posts], self.author[posts], self.gap.size
        )
        node = np.full(self._rows, NO_NODE, np.int32)
        node[posts[later]] = self.author[posts[earlier]]
        why = np.where(node == LEFT_OUT, Skip.EXCLUDED, 0)
        return Link(np.flatnonzero(node >= 0), node[node >= 0], why)

    @cached_property
    def _reply(self) -> Link:
        parent = self._column("reply_to")
        node = self._author_of(parent)
        stated = np.append(self._cast.sender, NO_NODE)[self._column("replied_author")]
        node = np.where(node == NO_NODE, stated, node)
        by_thread = self._has("conversation") & ~self._has("reply_to", "replied_author")
        if by_thread.any():
            node = np.where(by_thread, self._thread_authors(), node)
        is_missing = (parent != _NONE) & (node == NO_NODE)
        why = np.where(node == LEFT_OUT, Skip.EXCLUDED, is_missing * Skip.PARENT_MISSING)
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
        thread, time = self._conversation, self._time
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

    @property
    def has_groups(self) -> bool:
        return bool((~self.is_chat_of_two & (self.author >= 0)).any())

    @cached_property
    def _partner(self) -> Link:
        members, is_of_two = self._members, self.is_chat_of_two[self._members.row]
        return Link(members.row[is_of_two], members.node[is_of_two], np.zeros(self._rows, np.int8))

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
