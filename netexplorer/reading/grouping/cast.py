"""Everyone in the log: which node each cell stands for, and what is known of the nodes."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from netexplorer.arrays import Flags, Ints
from netexplorer.people import NamesById, inherited
from netexplorer.reading.formats.known import Roster
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.report import Notice, shorten
from netexplorer.reading.values.addresses import display_name, named_addresses
from netexplorer.reading.values.lists import NO_NODE
from netexplorer.reading.values.mentions import aliased_mentions, mention_of, mention_of_number
from netexplorer.reading.values.names import resolve_names
from netexplorer.reading.values.people import identify
from netexplorer.reading.values.phones import international
from netexplorer.reading.values.suspects import (
    alias_notices,
    channel_notices,
    likely_aliases,
    suspect_notices,
)
from netexplorer.words import counted

_SHARE_THAT_MAY_CHANGE = 0.2
_CELLS_SEARCHED = 100_000  # for names beside addresses
_MOST_DISPLAY_NAMES = 8  # of one node; a service writes under thousands


class Cast:
    def __init__(self, scan: Scan, options: ReadOptions) -> None:
        self._scan, self._options = scan, options
        self.roster = joined_rosters([table.known.roster for table in scan.tables if table.known])
        small = (ids for ids in self.roster.members.values() if len(ids) <= MAX_MEMBERS)
        self._aliased = aliased_mentions(self.roster.unknown_mentions, options)
        silent = set[str]().union(*small, self._aliased.values())
        self._cells = scan.cells + sorted(silent - set(scan.cells)) if silent else scan.cells
        more = (0, len(self._cells) - len(scan.cells))
        self._is_sender = np.pad(scan.is_sender, more)
        is_recipient = np.pad(scan.is_recipient, more)
        if scan.layouts[0].links != ("recipient",):
            is_recipient |= self._is_sender
        names = resolve_names(
            self._cells,
            self._is_sender,
            is_recipient,
            options,
            lambda: np.pad(scan.cell_uses(), more),
        )
        self.nodes, self.sender, self.recipients = names.nodes, names.sender, names.recipients
        self.written = names  # before anyone is merged or left out
        self.how, self.notices = names.how, names.notices
        self.merged_names: NamesById = {}
        if people := identify(names.nodes.tolist(), self.roster, options):
            self.nodes, self.sender = people.nodes, people.of_name[names.sender]
            self.recipients = names.recipients.renamed(people.of_name)
            self.merged_names = people.merged_names
            self.how, self.notices = self.how + people.how, self.notices + people.notices
        self.is_emptied: Flags = (names.recipients.lengths > 0) & (self.recipients.lengths == 0)
        self.attributes = self._attributes()
        signed = list(self._senders_display_names())
        self.likely_aliases = likely_aliases(self.nodes, signed)
        self.display_names = _by_node([*signed, *self._recipients_display_names()])
        self.notices += suspect_notices(self.nodes, self._names_of(self.roster.bots), options)
        self.notices += channel_notices(self._names_of(self.roster.channels), options)
        self.notices += alias_notices(self.likely_aliases)

    @cached_property
    def _cell_numbers(self) -> dict[str, int]:
        return {cell: at for at, cell in enumerate(self._cells)}

    def node_of(self, cell: str) -> int:
        at = self._cell_numbers.get(cell)
        return NO_NODE if at is None else int(self.sender[at])

    def _names_of(self, cells: set[str]) -> set[str]:
        return {self.nodes[node] for node in map(self.node_of, cells) if node >= 0}

    def _senders(self) -> Iterator[tuple[str, int]]:
        cells = np.flatnonzero(self._is_sender & (self.sender >= 0))
        return zip(map(self._cells.__getitem__, cells), self.sender[cells].tolist(), strict=True)

    def authors(self) -> dict[str, int]:
        """The ways to mention each author, in lower case. Namesakes have NO_NODE, and so have
        the mentions that are known to name none of them."""
        return dict.fromkeys(self.unknown_mentions, NO_NODE) | self._known_mentions

    @cached_property
    def unknown_mentions(self) -> dict[str, str]:
        """As they were written, by their lower case."""
        unknown = {mention_of(name): name for name in sorted(self.roster.unknown_mentions)}
        # Where a name ends was a guess, which a full name among the aliases corrects.
        full_names = tuple(f"{mention} " for mention in self._aliased if " " in mention)
        return {
            mention: name
            for mention, name in unknown.items()
            if mention not in self._known_mentions and not mention.startswith(full_names)
        }

    @cached_property
    def _known_mentions(self) -> dict[str, int]:
        found: dict[str, int] = {}
        for cell, node in self._senders():
            shown = self.roster.names.get(cell, cell)
            names = (cell, shown, shown.partition("#")[0], self.nodes[node])
            numbers = (mention_of_number(name) for name in names if name.startswith("+"))
            for key in (*map(mention_of, names), *numbers):
                found[key] = node if found.get(key, node) == node else NO_NODE
        return found | {mention: self.node_of(alias) for mention, alias in self._aliased.items()}

    def _senders_display_names(self) -> Iterator[tuple[str, str]]:
        if any("<" in cell or "(" in cell for cell in self._cells[:_CELLS_SEARCHED]):
            for cell, node in self._senders():
                if name := display_name(cell):
                    yield self.nodes[node], name

    def _recipients_display_names(self) -> Iterator[tuple[str, str]]:
        owners = {name: node for node, names in self.merged_names.items() for name in names}
        for at in np.flatnonzero(~self._is_sender)[:_CELLS_SEARCHED].tolist():
            if "@" in (cell := self._cells[at]):
                for address, name in named_addresses(cell):
                    yield owners.get(address, address), name

    def _attributes(self) -> pd.DataFrame:
        """From the log's own columns, and from the node table, which prevails."""
        columns = {}
        for name, traits in self._scan.traits.items():
            values, changing = traits.by_node(self.sender, len(self.nodes))
            is_wanted = name.casefold() == (self._options.group_by or "").casefold()
            if changing <= _SHARE_THAT_MAY_CHANGE * len(self.nodes) or is_wanted:
                columns[name] = values
            if changing and is_wanted:
                text = (
                    f"The {shorten(name)} of {counted(changing, 'node')} varies. The first counts."
                )
                self.notices.append(Notice(text))
        if columns:
            self.how.append(f"Node attributes: {shorten(', '.join(columns), 200)}.")
        header, *rows = self._options.node_table or [()]
        if not (columns or rows):
            return pd.DataFrame()
        frame = pd.DataFrame(columns, pd.Index(self.nodes, dtype="str"), dtype="str")
        for at, name in enumerate(header[1:], 1):
            frame[name] = self._stated({row[0]: row[at] for row in reversed(rows)})
        return frame

    def _stated(self, values: dict[str, str]) -> list[str]:
        """A node table may name people as the log does, or as they are shown."""
        region, nodes = self._options.phone_region, self.nodes
        shown: Ints = np.array([*map(self.node_of, values)], dtype=int)
        stated = {nodes[at]: v for at, v in zip(shown, values.values(), strict=True) if at >= 0}
        stated |= {international(k, region) if region else k: v for k, v in values.items()}
        stated = inherited(stated, self.merged_names)
        return [stated.get(node, "") for node in nodes]


def _by_node(named: list[tuple[str, str]]) -> NamesById:
    names = defaultdict(list)
    for node, name in dict.fromkeys(named):
        names[node].append(name)
    return {node: tuple(own[:_MOST_DISPLAY_NAMES]) for node, own in names.items()}


def joined_rosters(rosters: list[Roster]) -> Roster:
    joined = Roster()
    for roster in rosters:
        joined.names |= roster.names
        joined.bots |= roster.bots
        joined.groups |= roster.groups
        joined.chats |= roster.chats
        joined.channels |= roster.channels
        joined.unknown_mentions |= roster.unknown_mentions
        for conversation, ids in roster.members.items():
            joined.members[conversation] |= ids
    return joined
