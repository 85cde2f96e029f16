"""What the user is told and asked about an overlap."""

from collections import Counter
from collections.abc import Iterator
from datetime import UTC, datetime

from netexplorer.errors import NetExplorerError
from netexplorer.reading.options import NO_CHAT, ReadOptions
from netexplorer.reading.overlap.copies import Seam
from netexplorer.reading.overlap.likeness import Chat, changes_links
from netexplorer.reading.overlap.stretches import Stretch
from netexplorer.reading.overlap.survey import Survey
from netexplorer.reading.report import Notice, shorten
from netexplorer.words import counted

COUNT_ONCE = {"They are copies: count each once": {"overlap": "once"}}
COUNT_ALL = {"They are different messages: count them all": {"overlap": "keep"}}
_PEOPLE_NAMED, _CHATS_OFFERED, _RENAMINGS_NAMED = 4, 6, 3


def uncounted_notices(survey: Survey) -> Iterator[Notice]:
    """For files that were read as they stand."""
    if twins := survey.copies.found + survey.copies.in_doubt:
        text = f"{shared_rows(survey, twins)} If the files overlap, those now count twice."
        yield Notice(text, COUNT_ONCE)
        return
    sets = [*survey.same_chats, *((chat, *others) for chat, others in survey.doubts.items())]
    for first, *others in sets:
        if other := next((other for other in others if changes_links(first, other)), None):
            yield Notice(
                f"{_file(survey, first)} and {_file(survey, other)} may be exports of one chat, "
                "but were read as two, each with its own members.",
                {"Join the exports of each chat": {"overlap": "once"}},
            )
            return


def shared_rows(survey: Survey, twins: Counter[Seam]) -> str:
    """One sentence, which names the seam with most of them."""
    [(seam, _)] = twins.most_common(1)
    first, second = (_name(survey, stretch) for stretch in seam)
    files = f"{first} and {second}" if first != second else f"Two files named {first}"
    among = ", among others," if len(twins) > 1 else ""
    return f"{files}{among} share {counted(twins.total(), 'row')} with the same people and time."


def renaming_notices(survey: Survey) -> Iterator[Notice]:
    for one, other in survey.renamed[:_RENAMINGS_NAMED]:
        before, after = (
            _people(survey, a.members - b.members) for a, b in ((one, other), (other, one))
        )
        yield Notice(
            f"{_file(survey, one)} and {_file(survey, other)} have messages at the very same "
            f"times, but one has {before} where the other has {after}. If these are the same "
            "people, merge their names: until then the chat counts twice.",
            about=("aliases",),
        )


def require_known_chats(survey: Survey, options: ReadOptions) -> None:
    if not survey.doubts:
        return
    chat, others = next(iter(survey.doubts.items()))

    def answer(text: str) -> dict[str, tuple[str, ...]]:
        return {"same_chat": (*options.same_chat, text)}

    choices, previews = {}, {}
    for number, other in enumerate(others[:_CHATS_OFFERED], 1):
        label = "It continues this chat" if len(others) == 1 else f"It continues chat {number}"
        choices[label] = answer(f"{chat.handle}={other.handle}")
        previews[label] = [f"{_name(survey, other.stretch)}: {_about(survey, other)}"]
    choices["It is another chat"] = answer(f"{chat.handle}={NO_CHAT}")
    if more := len(survey.doubts) - 1:
        choices[f"It is another, as is every other chat in doubt ({more:,} more)"] = answer(NO_CHAT)
    raise NetExplorerError(
        f"It is not clear whether {_file(survey, chat)} ({_about(survey, chat)}) continues an "
        "earlier chat. That decides which messages are copies, and whom they reach.",
        choices,
        previews,
        about=("aliases",) if survey.renamed else (),
    )


def _name(survey: Survey, stretch: Stretch) -> str:
    if stretch.is_saved:
        return "The project"
    if (chat := survey.chat_of(stretch)) and chat.signs.file:
        return chat.signs.file
    return survey.scan.tables[stretch.table].files[0].name


def _file(survey: Survey, chat: Chat) -> str:
    return "the project's chat" if chat.stretch.is_saved else _name(survey, chat.stretch)


def _about(survey: Survey, chat: Chat) -> str:
    stretch = chat.stretch
    first, last = (
        datetime.fromtimestamp(max(time, 0), UTC).date() if survey.clock == "dates" else time
        for time in (stretch.first, stretch.last)
    )
    messages = counted(len(stretch.times), "message")
    return f"{_people(survey, chat.members)}; {messages} from {first} to {last}"


def _people(survey: Survey, members: frozenset[str]) -> str:
    names = sorted(shorten(survey.roster.names.get(person, person), 30) for person in members)
    more = len(names) - _PEOPLE_NAMED
    return ", ".join(names[:_PEOPLE_NAMED]) + (f" and {more:,} more" if more > 0 else "")
