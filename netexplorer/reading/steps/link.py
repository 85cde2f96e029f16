"""The link step: saying which links were used, offering better ones, and asking where they fail."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from netexplorer.arrays import Ints, Texts
from netexplorer.errors import NetExplorerError
from netexplorer.reading.columns.roles import UNDECIDED, Layout
from netexplorer.reading.grouping.links import CHAT_LINKS, Conversations, Reach
from netexplorer.reading.grouping.scan import Scan
from netexplorer.reading.limits import MAX_MEMBERS
from netexplorer.reading.options import LINKS, ReadOptions
from netexplorer.reading.report import PREVIEW_ROWS, Notice, shorten
from netexplorer.words import counted

LINK_WORDS = {
    "recipient": "its recipients",
    "partner": "the other in a chat of two",
    "reply": "the author it replies to",
    "mention": "the people it mentions",
    "turn": "the latest other speaker",
    "members": "the others in its conversation",
}
_WAYS = {
    "recipient": "as its recipient",
    "partner": "in a chat of two",
    "reply": "by a reply",
    "mention": "by a mention",
    "turn": "by a turn",
    "members": "as a member",
}
_CHAT = (
    "Links: in a chat of two, a message goes to the other person; in a group, to the author it "
    "replies to and the people it mentions."
)
_SHARE_OF_A_LIST = 0.8
_GAIN_WORTH_A_NOTICE = 0.25
_MOST_CHOICES = 3


@dataclass(frozen=True)
class Linked:
    reach: Reach | None  # None where every row goes to the recipients that it names
    how: list[str]
    notices: list[Notice]
    account: str = ""  # how many messages each link accounts for


def link_rows(scan: Scan, talk: Conversations, nodes: Texts, options: ReadOptions) -> Linked:
    links = [layout.links for layout in scan.layouts]
    if all(chosen == ("recipient",) for chosen in links):
        return Linked(None, [], [] if options.link else _list_notices(talk, nodes))
    if any("turn" in chosen for chosen in links):
        talk.require_fitting_gap()
    reach = talk.reach(links)
    if UNDECIDED in links or (talk.posts and not reach.total):
        raise _question(scan, talk, nodes)
    how = list(dict.fromkeys(_describe(layout) for layout in scan.layouts))
    if any("members" in chosen for chosen in links) and (large := talk.large_conversations):
        how.append(f"Skipped {counted(large, 'conversation')} of more than {MAX_MEMBERS} people.")
    notices = [*_wider_link_notices(talk, reach, links), *_partner_notices(scan, talk, reach)]
    if any("mention" in (chosen or CHAT_LINKS) for chosen in links):
        notices += [Notice(text, about=("aliases",)) for text in _unknown_mentions(talk)]
    account = _account(talk, reach) if any(len(c) != 1 or "turn" in c for c in links) else ""
    return Linked(reach, [*how, account], notices, account)


def with_turns(links: tuple[str, ...] = CHAT_LINKS) -> str:
    return ",".join(name for name in LINKS if name in links or name == "turn")


def _words(link: str, layout: Layout) -> str:
    by_thread = link == "reply" and layout.reply_to is None and layout.replied_author is None
    return "the author who began its conversation" if by_thread else LINK_WORDS[link]


def _describe(layout: Layout) -> str:
    if not layout.links:
        return _CHAT
    named = [_words(link, layout) for link in layout.links if link not in ("partner", "turn")]
    whom = [" and ".join(named), LINK_WORDS["turn"] if "turn" in layout.links else ""]
    words = ", or else to ".join(filter(None, whom))
    if "partner" not in layout.links:
        return f"Links: a message goes to {words}."
    in_groups = f"; in a group, to {words}" if words else ""
    return f"Links: in a chat of two, a message goes to the other person{in_groups}."


def _account(talk: Conversations, reach: Reach) -> str:
    used = {name: count for name, count in reach.accounted.items() if count}
    if used.keys() <= {"partner"} and reach.total == talk.posts:
        return ""
    ways = ", ".join(f"{count:,} {_WAYS[name]}" for name, count in used.items())
    said = f"Of {counted(talk.posts, 'message')}, {reach.total:,} reach someone: {ways}."
    if "turn" not in used:
        return said
    return (
        f"{said} Turns are inferred: a message that addresses nobody is taken to answer the latest "
        f"other speaker within {talk.gap.span(1)}."
    )


def _wider_link_notices(
    talk: Conversations, reach: Reach, links: list[tuple[str, ...]]
) -> Iterator[Notice]:
    """In a group, most messages neither reply nor mention."""
    if () not in links or not talk.has_groups:
        return
    choices: dict[str, dict[str, Any]] = {}
    text = (
        f"Only {reach.total:,} of the {talk.posts:,} messages reach someone, as in a group that "
        "takes a reply or a mention."
    )
    kept = {name for chosen in links for name in chosen or CHAT_LINKS}
    if not reach.accounted.get("partner"):
        kept -= {"partner"}
    wider = with_turns(tuple(kept))
    gain = talk.reach([tuple(wider.split(","))] * len(links)).total - reach.total
    if gain > _GAIN_WORTH_A_NOTICE * reach.total:
        text += f" A further {gain:,} came within {talk.gap.span(1)} of another speaker."
        choices["Take those as answers to that speaker"] = {"link": wider}
    by_members = len(np.unique(_contacts(talk, "members")[0]))
    if 2 * reach.total < min(talk.posts, by_members):
        choices["Link to the others in each conversation"] = {"link": "members,reply,mention"}
    if choices:
        yield Notice(text, choices)


def _partner_notices(scan: Scan, talk: Conversations, reach: Reach) -> Iterator[Notice]:
    """Links that suit a group lose much of a direct chat."""
    links = scan.layouts[0].links
    if "turn" in links and scan.tables[0].known and "partner" not in links:
        rows = _contacts(talk, "partner")[0]
        if lost := int((reach.recipients.lengths[rows] == 0).sum()):
            yield Notice(
                f"In chats of two, these links leave out {counted(lost, 'message')}.",
                {"Link those to the other person": {"link": with_turns((*links, "partner"))}},
            )


def _unknown_mentions(talk: Conversations) -> Iterator[str]:
    known, unknown = talk.mention_counts
    if unknown:
        missed, example = unknown.total(), shorten(unknown.most_common(1)[0][0])
        yield (
            f"{missed:,} of the {counted(known + missed, 'mention')}, such as @{example}, name "
            "nobody who writes, and were not counted. Give aliases that say whose each number or "
            "name is."
        )


def _contacts(talk: Conversations, name: str) -> tuple[Ints, Ints]:
    """The rows that reach someone else by this link, and whom."""
    link = talk.link(name)
    real = talk.reaches_another(link)
    return link.row[real], link.node[real]


def _question(scan: Scan, talk: Conversations, nodes: Texts) -> NetExplorerError:
    """Only links that find someone in this log are offered."""
    layout, table = scan.layouts[0], scan.tables[0]
    choices: dict[str, Any] = {}
    previews: dict[str, Any] = {}
    for name in _offered_links(layout):
        rows, reached = _contacts(talk, name)
        if len(rows):
            label = f"Link each message to {_words(name, layout)}"
            choices[label] = {**layout.pinned, "link": name}
            first = np.argsort(rows, kind="stable")[:PREVIEW_ROWS]
            ends = zip(nodes[talk.author[rows[first]]], nodes[reached[first]], strict=True)
            previews[label] = [f"{shorten(a, 30)} → {shorten(b, 30)}" for a, b in ends]
    for offer in layout.offers:
        choices[offer.label], previews[offer.label] = offer.options, offer.preview
    cause = _why_unlinked(table.file.name, layout, talk)
    if choices:
        choices = dict(islice(choices.items(), _MOST_CHOICES))
        return NetExplorerError(
            f"{cause} Choose who a message reaches.",
            choices,
            {label: previews[label] for label in choices},
            about=("aliases",) if talk.mention_counts[1] else (),
        )
    if table.known and len(np.unique(talk.author[talk.author >= 0])) == 1:
        return NetExplorerError(
            f"{cause} All its messages have one writer, as in a channel. Add the export of a "
            "chat in which people answer, such as the channel's discussion group."
        )
    if not talk.large_conversations:
        cause += " No message replies to another or mentions anyone."
    else:
        cause += (
            " No message replies to another or mentions anyone, and over "
            f"{MAX_MEMBERS} people share each conversation."
        )
        if table.known:
            return NetExplorerError(
                f"{cause} So the export does not tell who talks to whom. "
                f"Add chats of two, or of groups of at most {MAX_MEMBERS}."
            )
    return NetExplorerError(
        f"{cause} Export it with its recipients or replies, or name the columns that hold them.",
        about=("target", "reply_to", "message_id", "conversation"),
    )


def _offered_links(layout: Layout) -> list[str]:
    fits = {
        "partner": False,  # `members` does the same for a chat of two
        "reply": layout.has_replies,
        "turn": layout.conversation is not None or layout.text is not None,
    }
    return [name for name in LINK_WORDS if fits.get(name, True)]


def _why_unlinked(name: str, layout: Layout, talk: Conversations) -> str:
    if layout.links == UNDECIDED:
        return f"{name} says who wrote each message, but no column clearly says to whom."
    tried = [link for link in layout.links or CHAT_LINKS if link != "partner"] or ["partner"]
    ways = " or ".join(_words(link, layout) for link in tried)
    causes = [f"No message of {name} reaches another person by way of {ways}."]
    if "turn" in tried:
        causes.append(
            "Its messages have no time of day."
            if talk.lacks_time_of_day
            else f"Nobody follows another speaker within {talk.gap.span(1)}."
        )
    return " ".join([*causes, *(_unknown_mentions(talk) if "mention" in tried else ())])


def _list_notices(talk: Conversations, nodes: Texts) -> list[Notice]:
    """Mail to a list says little of who talks to whom; its replies do."""
    rows, reached = _contacts(talk, "recipient")
    if not len(rows):
        return []
    uses = np.bincount(reached)
    hub, mails = int(uses.argmax()), len(np.unique(rows))
    replies, answered = _contacts(talk, "reply")
    is_list = uses[hub] >= _SHARE_OF_A_LIST * mails and (talk.author == hub).sum() <= mails / 20
    if not (is_list and len(replies) and (answered != hub).any()):
        return []
    return [
        Notice(
            f"{uses[hub]:,} of the {mails:,} mails go to {shorten(nodes[hub])}, which looks like a "
            "mailing list. Its members' ties show in who replies to whom.",
            {"Link each mail to the author it replies to": {"link": "reply"}},
        )
    ]
