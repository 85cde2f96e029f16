"""What a recognised export says about its table, so that nothing has to be guessed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

UNKNOWN_APP = "unknown"


@dataclass(frozen=True)
class ChatSigns:
    """What a chat is known by in another export, beside its members and its messages."""

    app: str = ""  # empty if its name in the rows is all that is needed
    id: str = ""
    title: str = ""
    is_direct: bool = False  # surely between two people
    file: str = ""  # for the user; a project does not keep it


@dataclass(eq=False)
class Roster:
    """Who is who, by id. It may be filled while the rows are read, and is used after the last."""

    names: dict[str, str] = field(default_factory=dict)  # shown in place of the ids
    bots: set[str] = field(default_factory=set)
    # By conversation. Whoever writes in one is a member without being listed.
    members: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    groups: set[str] = field(default_factory=set)  # no chat of two, even if only two write
    chats: dict[str, ChatSigns] = field(default_factory=dict)
    channels: set[str] = field(default_factory=set)  # they write under an id, but are no people
    # Phone numbers and display names that follow an @. Aliases can say whose they are.
    unknown_mentions: set[str] = field(default_factory=set)


@dataclass(frozen=True, eq=False)
class Known:
    roles: Mapping[str, int]  # fields of a Layout
    # Empty for a chat: one of two links to the other person, a group by replies and mentions.
    links: tuple[str, ...] = ("recipient",)
    roster: Roster = field(default_factory=Roster)
    copies: tuple[int, ...] = ()  # recipients that count only with `include_cc`
    # Of a table of posts, the columns that mean something to a user. Else they are the file's own.
    shown: tuple[int, ...] = ()
    recipient_prefix: str = ""  # where senders and recipients are numbered apart
