"""Which of the exported chats are one. A chat's file has no lasting name, so the evidence decides,
strongest first, and the user is asked where it does not."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from netexplorer.reading.options import NO_CHAT
from netexplorer.reading.overlap.agreement import Agreements
from netexplorer.reading.overlap.likeness import Chat, Likeness, changes_links, likeness

Pair = tuple[Chat, Chat]


class SameChats:
    """`answers` are those of the option `same_chat`."""

    def __init__(self, chats: list[Chat], agreements: Agreements, answers: tuple[str, ...]) -> None:
        self._chats, self._agreements = chats, agreements
        self._sets: dict[Chat, tuple[Chat, ...]] = {chat: (chat,) for chat in chats}
        by_name: dict[int, Chat] = {}
        by_handle = {chat.handle: chat for chat in chats}
        for chat in chats:
            self._join(by_name.setdefault(chat.stretch.chat, chat), chat)
        self._dismissed = set(chats if NO_CHAT in answers else ())
        for first, _, second in (answer.partition("=") for answer in answers):
            if first in by_handle and second == NO_CHAT:
                self._dismissed.add(by_handle[first])
            elif first in by_handle and second in by_handle:
                self._join(by_handle[first], by_handle[second])
        found: dict[Likeness, list[Pair]] = defaultdict(list)
        for pair in self._candidates():
            found[self._likeness(*pair)].append(pair)
        self._in_doubt = found[Likeness.IN_DOUBT]
        for kind in (Likeness.SAME_MESSAGES, Likeness.SAME_PAIR, Likeness.SAME_TITLE):
            self._join_the_clear(found[kind])

    @property
    def sets(self) -> list[tuple[Chat, ...]]:
        """Each is one chat, in several exports."""
        return [each for each in dict.fromkeys(self._sets.values()) if len(each) > 1]

    def doubts(self) -> dict[Chat, list[Chat]]:
        """For each later chat, those that it may be the same as, where the result depends on it."""
        found: dict[Chat, dict[tuple[Chat, ...], Chat]] = defaultdict(dict)
        for pair in self._in_doubt:
            earlier, later = sorted(pair, key=_order)
            has_twins = self._agreements.between(earlier.stretch, later.stretch).twins > 0
            is_open = self._dismissed.isdisjoint(self._sets[later]) and self._may_join(*pair)
            if is_open and (has_twins or changes_links(*pair)):
                found[later].setdefault(self._sets[earlier], earlier)
        return {chat: [*found[chat].values()] for chat in sorted(found, key=_order)}

    def _likeness(self, one: Chat, other: Chat) -> Likeness:
        return likeness(one, other, self._agreements.between(one.stretch, other.stretch))

    def _candidates(self) -> Iterator[Pair]:
        """Not all pairs, as an account has thousands of chats."""
        chats = {chat.stretch.number: chat for chat in self._chats if chat.signs.app}
        pairs = {pair for pair in self._agreements.pairs() if chats.keys() >= set(pair)}
        alike, of_member = defaultdict(list), defaultdict(list)
        for number, chat in chats.items():
            for sign in (chat.signs.id, chat.signs.title, chat.is_pair and chat.members):
                if sign:
                    alike[sign].append(number)
            for member in chat.members:
                of_member[member].append(number)
        pairs.update(pair for numbers in alike.values() for pair in combinations(numbers, 2))
        for number, chat in chats.items():
            if not (chat.signs.id or chat.is_pair):
                others = {other for member in chat.members for other in of_member[member]}
                pairs.update((min(number, at), max(number, at)) for at in others - {number})
        for a, b in sorted(pairs):
            if not (chats[a].stretch.is_saved and chats[b].stretch.is_saved):
                yield chats[a], chats[b]

    def _join_the_clear(self, pairs: list[Pair]) -> None:
        """One that matches two different chats equally well is in doubt."""
        pairs = [pair for pair in pairs if self._may_join(*pair)]
        matches = defaultdict(set)
        for one, other in pairs:
            matches[self._sets[one]].add(self._sets[other])
            matches[self._sets[other]].add(self._sets[one])
        torn = {
            chat
            for chats, others in matches.items()
            if not all(self._may_join(a[0], b[0], *chats) for a, b in combinations(others, 2))
            for chat in chats
        }
        for pair in pairs:
            if torn.isdisjoint(pair) and self._may_join(*pair):
                self._join(*pair)
            else:
                self._in_doubt.append(pair)

    def _may_join(self, one: Chat, other: Chat, *through: Chat) -> bool:
        first, second = self._sets[one], self._sets[other]
        if first is second:
            return False
        has_group = any(chat.is_group for chat in (*first, *second, *through))
        for a, b in product(first, second):
            are_saved = a.stretch.is_saved and b.stretch.is_saved
            if are_saved and (a.members, a.is_group) != (b.members, b.is_group):
                return False
            if not has_group and len(a.members | b.members) > 2:
                return False
            # Where one wrote alone, the title of a group passes for the other's name.
            is_titled_alike = has_group and a.signs.title and a.signs.title == b.signs.title
            are_pairs = a.is_pair and b.is_pair and a.members != b.members
            if self._likeness(a, b) is Likeness.OTHER and not (is_titled_alike and are_pairs):
                return False
        return True

    def _join(self, one: Chat, other: Chat) -> None:
        joined = tuple(sorted({*self._sets[one], *self._sets[other]}, key=_order))
        self._sets |= dict.fromkeys(joined, joined)


def _order(chat: Chat) -> tuple[bool, int, int]:
    return not chat.stretch.is_saved, chat.stretch.first, chat.stretch.number
