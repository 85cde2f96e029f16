"""Whether two exported chats are the same one."""

from dataclasses import dataclass
from enum import Enum, auto

from netexplorer.reading.formats.known import UNKNOWN_APP, ChatSigns
from netexplorer.reading.overlap.agreement import Agreement
from netexplorer.reading.overlap.stretches import Stretch

TABLE = "table"  # in place of an app, for a table that is one conversation


class Likeness(Enum):
    SAME_MESSAGES = auto()
    SAME_PAIR = auto()
    SAME_TITLE = auto()
    IN_DOUBT = auto()
    UNRELATED = auto()  # nothing joins them, though a third may
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Chat:
    """One export of a chat, or what a project has of it."""

    stretch: Stretch
    handle: str  # for the user to name it by
    signs: ChatSigns
    members: frozenset[str]
    is_group: bool
    links: tuple[str, ...]

    @property
    def is_pair(self) -> bool:
        return len(self.members) == 2 and not self.is_group


def likeness(one: Chat, other: Chat, agreement: Agreement) -> Likeness:
    a, b = one.signs, other.signs
    if a.app != b.app and (UNKNOWN_APP not in (a.app, b.app) or TABLE in (a.app, b.app)):
        return Likeness.OTHER
    if a.id and a.id == b.id:
        return Likeness.SAME_MESSAGES
    if agreement.conflicts:
        return Likeness.OTHER
    if one.is_pair and other.is_pair and a.app != TABLE:
        return _of_pairs(one, other, agreement)
    if (a.id and b.id) or (_differ_in_kind(one, other) and not _have_same_title(one, other)):
        return Likeness.OTHER
    if not (one.is_group or other.is_group) and len(one.members | other.members) > 2:
        return Likeness.UNRELATED
    if agreement.twins:
        return _by_messages(one, other, agreement)
    return Likeness.UNRELATED if a.app == TABLE else _by_title(one, other, agreement)


def _of_pairs(one: Chat, other: Chat, agreement: Agreement) -> Likeness:
    if one.members == other.members:
        return Likeness.SAME_MESSAGES if agreement.convinces else Likeness.SAME_PAIR
    # Without a title, each may be a quiet spell of one group.
    return Likeness.OTHER if one.signs.is_direct and other.signs.is_direct else Likeness.UNRELATED


def _by_messages(one: Chat, other: Chat, agreement: Agreement) -> Likeness:
    has_same_title = _have_same_title(one, other)
    # Each of two people names their chat after the other, so only a group's title speaks against.
    is_renamed = one.signs.title and other.signs.title and not has_same_title
    if is_renamed and (one.is_group or other.is_group):
        return Likeness.IN_DOUBT if agreement.convinces else Likeness.UNRELATED
    is_alike = has_same_title or _share_people(one, other)
    if agreement.convinces and (is_alike or agreement.is_ample):
        return Likeness.SAME_MESSAGES
    if has_same_title and (agreement.is_contained or agreement.is_instant):
        return Likeness.SAME_TITLE
    return Likeness.IN_DOUBT if is_alike or agreement.is_ample else Likeness.UNRELATED


def _by_title(one: Chat, other: Chat, agreement: Agreement) -> Likeness:
    if _have_same_title(one, other):
        # Where one wrote alone in a group, its title has passed for a second member.
        wrote_alone = _differ_in_kind(one, other) and one.members & other.members
        is_alike = wrote_alone or _share_people(one, other)
        return Likeness.SAME_TITLE if is_alike else Likeness.IN_DOUBT
    # A group may have been renamed, but not while the other was written in.
    may_be_renamed = one.is_group and not agreement.more
    may_be_same = may_be_renamed or not (one.signs.title and other.signs.title)
    return Likeness.IN_DOUBT if may_be_same and _share_people(one, other) else Likeness.UNRELATED


def _have_same_title(one: Chat, other: Chat) -> bool:
    return bool(one.signs.title) and one.signs.title == other.signs.title


def _differ_in_kind(one: Chat, other: Chat) -> bool:
    return (one.signs.is_direct and other.is_group) or (other.signs.is_direct and one.is_group)


def _share_people(one: Chat, other: Chat) -> bool:
    return 2 * len(one.members & other.members) > min(len(one.members), len(other.members))


def changes_links(one: Chat, other: Chat) -> bool:
    """Whether their messages would reach other people if the two were one chat."""
    if "members" in (*one.links, *other.links) and one.members != other.members:
        return True
    seeks_partner = any(not chat.links or "partner" in chat.links for chat in (one, other))
    is_alike = one.is_group == other.is_group and (one.is_group or one.members == other.members)
    return seeks_partner and not is_alike
