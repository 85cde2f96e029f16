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
    if one.is_pair and other.is_pair:
        if one.members != other.members:
            # Without a title, each may be a quiet spell of one group.
            return Likeness.OTHER if a.is_direct and b.is_direct else Likeness.UNRELATED
        if a.app != TABLE:
            return Likeness.SAME_MESSAGES if agreement.convinces else Likeness.SAME_PAIR
    has_same_title = bool(a.title) and a.title == b.title
    is_other_kind = (a.is_direct and other.is_group) or (b.is_direct and one.is_group)
    if (a.id and b.id) or (is_other_kind and not has_same_title):
        return Likeness.OTHER
    if not (one.is_group or other.is_group) and len(one.members | other.members) > 2:
        return Likeness.UNRELATED
    if agreement.twins:
        return _by_messages(one, other, agreement)
    if a.app == TABLE:
        return Likeness.UNRELATED
    if has_same_title:
        # Where one wrote alone in a group, its title has passed for a second member.
        is_alike = _share_people(one, other) or (is_other_kind and one.members & other.members)
        return Likeness.SAME_TITLE if is_alike else Likeness.IN_DOUBT
    # A group may have been renamed, but not while the other was written in.
    may_be_same = not (a.title and b.title) or (one.is_group and not agreement.more)
    return Likeness.IN_DOUBT if may_be_same and _share_people(one, other) else Likeness.UNRELATED


def _by_messages(one: Chat, other: Chat, agreement: Agreement) -> Likeness:
    titles = one.signs.title, other.signs.title
    # Each of two people names their chat after the other, so only a group's title speaks against.
    if all(titles) and titles[0] != titles[1] and (one.is_group or other.is_group):
        return Likeness.IN_DOUBT if agreement.convinces else Likeness.UNRELATED
    has_same_title = all(titles) and titles[0] == titles[1]
    is_alike = has_same_title or _share_people(one, other)
    if agreement.convinces and (is_alike or agreement.is_ample):
        return Likeness.SAME_MESSAGES
    if has_same_title and (agreement.is_contained or agreement.is_instant):
        return Likeness.SAME_TITLE
    return Likeness.IN_DOUBT if is_alike or agreement.is_ample else Likeness.UNRELATED


def _share_people(one: Chat, other: Chat) -> bool:
    return 2 * len(one.members & other.members) > min(len(one.members), len(other.members))


def changes_links(one: Chat, other: Chat) -> bool:
    """Whether their messages would reach other people if the two were one chat."""
    if "members" in (*one.links, *other.links) and one.members != other.members:
        return True
    is_default = not (one.links and other.links)
    is_alike = one.is_group == other.is_group and (one.is_group or one.members == other.members)
    return is_default and not is_alike
