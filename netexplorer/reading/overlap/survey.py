"""All that the files of one log have in common, and the scan that counts it once."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from netexplorer.arrays import Ints
from netexplorer.reading.formats.known import ChatSigns, Roster
from netexplorer.reading.grouping.cast import joined_rosters
from netexplorer.reading.grouping.scan import Amendment, Scan
from netexplorer.reading.options import ReadOptions
from netexplorer.reading.overlap.agreement import Agreements
from netexplorer.reading.overlap.chats import SameChats
from netexplorer.reading.overlap.copies import Copies, CopyFinder
from netexplorer.reading.overlap.likeness import TABLE, Chat
from netexplorer.reading.overlap.stretches import NONE, Stretch, Stretches
from netexplorer.reading.overlap.threads import joined_threads
from netexplorer.reading.values.ids import digest

# The options that a survey depends on, beside those that its scan does.
SURVEY_OPTIONS = (
    "overlap", "same_chat", "aliases", "timezone", "date_order", "time_unit", "decimal",
)  # fmt: skip
_HANDLE_LENGTH = 6
_TWINS_THAT_SHOW_A_RENAMING = 10


class Survey:
    """The first `saved` tables of the scan are a project's."""

    def __init__(self, scan: Scan, options: ReadOptions, saved: int = 0) -> None:
        self.scan = scan
        self.roster = joined_rosters([table.known.roster for table in scan.tables if table.known])
        stretches = Stretches(scan, self.roster, options, saved)
        self.stretches, self.clock = stretches.all, stretches.reader.clock
        self._names = stretches.names
        self._aliases = {row[0]: row[1] for row in options.aliases}
        self._conversation_of = np.append(
            joined_threads(scan, stretches, saved), scan.table_conversations
        )
        self._chats: dict[int, Chat] = {}  # by the number of their stretch
        self.same_chats: list[tuple[Chat, ...]] = []
        self.doubts: dict[Chat, list[Chat]] = {}
        self.renamed: list[tuple[Chat, Chat]] = []  # alike in all but their people's names
        self.copies = Copies(np.zeros(0, dtype=bool))
        self._copied_rows: Ints = np.empty(0, np.int64)
        if len(self.stretches) > 1 and len(rows := stretches.rows()):
            self._compare(rows, options)

    def _compare(self, rows: pd.DataFrame, options: ReadOptions) -> None:
        chat = np.array([stretch.chat for stretch in self.stretches])[rows["stretch"]]
        if (is_chat := chat != NONE).any():
            person = self._people()
            rows.loc[is_chat, "sender"] = person[rows["sender"][is_chat]]
            self._match_chats(rows[is_chat], options)
        own = np.where(is_chat, chat, rows["conversation"])
        rows["conversation"] = np.append(self._conversation_of, NONE)[own]
        counts_seconds, takes_all = self.clock != "steps", options.overlap == "once"
        self.copies = CopyFinder(rows, self.stretches, counts_seconds, takes_all).find()
        self._copied_rows = np.sort(rows["row"].to_numpy()[self.copies.is_copy])

    def _people(self) -> Ints:
        """One cell for each person. A contact may have been renamed between two exports."""
        first: dict[str, int] = {}
        named = (self._aliases.get(cell, cell) for cell in self.scan.cells)
        return np.array([first.setdefault(name, at) for at, name in enumerate(named)], np.int32)

    def _match_chats(self, rows: pd.DataFrame, options: ReadOptions) -> None:
        self._chats = {chat.stretch.number: chat for chat in self._described(rows)}
        agreements = Agreements(rows, ["sender", "recipient", "time"], len(self.stretches))
        same = SameChats([*self._chats.values()], agreements, options.same_chat)
        self.same_chats, self.doubts = same.sets, same.doubts()
        for chats in self.same_chats:
            numbers = [chat.stretch.chat for chat in chats]
            self._conversation_of[numbers] = _best_known(chats).stretch.chat
        self._find_renamed(rows, agreements)

    def _find_renamed(self, rows: pd.DataFrame, agreements: Agreements) -> None:
        in_time = Agreements(rows, ["time"], len(self.stretches))
        for numbers in in_time.pairs(_TWINS_THAT_SHOW_A_RENAMING):
            one, other = (self._chats[number] for number in numbers)
            are_saved = one.stretch.is_saved and other.stretch.is_saved
            have_own_names = one.members - other.members and other.members - one.members
            if have_own_names and not are_saved and not (one.signs.id and other.signs.id):
                both = one.stretch, other.stretch
                if in_time.between(*both).is_mutual and not agreements.between(*both).is_contained:
                    self.renamed.append((one, other))

    def _described(self, rows: pd.DataFrame) -> Iterator[Chat]:
        scan, roster = self.scan, self.roster
        for number, senders in rows.groupby("stretch")["sender"].unique().items():
            stretch = self.stretches[number]
            links, file = (
                scan.layouts[stretch.table].links,
                scan.tables[stretch.table].files[0].name,
            )
            if stretch.chat < len(self._names):
                name = self._names[stretch.chat]
                signs, is_group = roster.chats.get(name, ChatSigns()), name in roster.groups
            else:
                name = f"{file} {stretch.table}"
                signs, is_group = (
                    ChatSigns(TABLE, file=file),
                    {"members", "partner"}.isdisjoint(links),
                )
            people = {*roster.members.get(name, ()), *(scan.cells[cell] for cell in senders)}
            members = frozenset(self._aliases.get(person, person) for person in people - {""})
            handle = digest(name)[:_HANDLE_LENGTH]
            yield Chat(stretch, handle, signs, members, is_group or len(members) > 2, links)

    def kinship(self, stretch: Stretch) -> list[object]:
        """Stretches that have one of these in common may hold the same messages."""
        if not (chat := self.chat_of(stretch)) or chat.signs.app == TABLE:
            return [NONE]
        return [int(self._conversation_of[stretch.chat]), chat.members, chat.signs.title or chat]

    def chat_of(self, stretch: Stretch) -> Chat | None:
        return self._chats.get(stretch.number)

    def united(self, drops_copies: bool) -> Scan:
        """The scan with one conversation for each chat."""
        scan, names = copy(self.scan), len(self._names)
        dropped = self._copied_rows if drops_copies else self._copied_rows[:0]
        scan.amendment = Amendment(dropped, self._conversation_of[:names])
        scan.table_conversations = self._conversation_of[names:]
        roster, scan.tables = self._united_roster(), [copy(table) for table in scan.tables]
        for table in scan.tables:
            if table.known:
                table.known, roster = replace(table.known, roster=roster), Roster()
        return scan

    def _united_roster(self) -> Roster:
        roster = joined_rosters([self.roster])
        for chats in self.same_chats:
            if chats[0].stretch.chat >= len(self._names):
                continue
            is_group = any(chat.is_group for chat in chats)
            # A quiet spell of a group can pass for a chat of two, with its title as the partner.
            telling = [chat for chat in chats if chat.is_group == is_group]
            names = {chat: self._names[chat.stretch.chat] for chat in chats}
            members = set[str]().union(*(self.roster.members.get(names[c], ()) for c in telling))
            is_marked = not roster.groups.isdisjoint(names.values())
            for name in names.values():
                roster.members.pop(name, None)
                roster.chats.pop(name, None)
                roster.groups.discard(name)
            name = names[_best_known(chats)]
            roster.members[name] = members
            roster.groups.update([name] if is_marked else [])
            if signs := [chat.signs for chat in telling if names[chat] in self.roster.chats]:
                roster.chats[name] = _latest_signs(signs)
        return roster


def _best_known(chats: tuple[Chat, ...]) -> Chat:
    """The one whose name the others take."""
    return next((chat for chat in chats if chat.signs.id), chats[0])


def _latest_signs(signs: list[ChatSigns]) -> ChatSigns:
    stated: dict[str, Any] = {}
    for each in signs:
        stated |= {name: value for name, value in vars(each).items() if value}
    return ChatSigns(**stated)


def may_overlap(scan: Scan) -> bool:
    """An export of several files has found its own copies, unless its chats have no lasting ids."""
    table = scan.tables[0]
    ids = [signs.id for signs in table.known.roster.chats.values()] if table.known else []
    have_own_ids = all(ids) and len(set(ids)) == len(ids)
    return len(scan.tables) > 1 or (len(table.files) > 1 and not have_own_ids)
